"""The former name of `calls`, until its last importers have their wrappers."""

from .calls import call, simd_backend

__all__ = ["call", "simd_backend"]

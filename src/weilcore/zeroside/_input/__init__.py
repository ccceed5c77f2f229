"""Ordinates from numbers and from files, read exactly."""

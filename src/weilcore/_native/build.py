"""What the kernel was built with."""

from pathlib import Path

from . import _kernel

FLINT_VERSION = _kernel.FLINT_VERSION
PRIMESIEVE_VERSION = _kernel.PRIMESIEVE_VERSION
KERNEL_FILE = Path(_kernel.__file__)


def simd_backends() -> list[str]:
    """The instruction sets that both the kernel and this processor have, the fastest first."""
    return _kernel.simd_backends()

"""How a kernel function is run: its threads, its SIMD backend and its progress bar."""

import os
from collections.abc import Callable
from typing import Concatenate, ParamSpec, TypeVar

from .._base import arguments, progress
from .._base.precision import released
from . import _kernel

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")
_BACKENDS = _kernel.simd_backends()


def simd_backend() -> str:
    """The instruction set of the kernel: the one that WEILCORE_VECTOR names, or the fastest."""
    named = os.environ.get("WEILCORE_VECTOR")
    return arguments.choice(named, "WEILCORE_VECTOR", _BACKENDS) if named else _BACKENDS[0]


def call(
    stage: str,
    threads: int,
    function: Callable[Concatenate[_kernel.Run, _Arguments], _Result],
    *args: _Arguments.args,
    **kwargs: _Arguments.kwargs,
) -> _Result:
    """Run a kernel function under a progress bar, with our precision lock released.

    With 0 threads it runs here and now, and cannot be interrupted: that is for the briefest calls.
    """
    if not threads:
        return function(_kernel.Run(0, simd_backend(), float), *args, **kwargs)
    with released(), progress.stage(stage) as report:
        return function(_kernel.Run(threads, simd_backend(), report), *args, **kwargs)

"""The one way into the compiled kernel."""

import os
from collections.abc import Callable
from typing import Concatenate, ParamSpec, TypeVar

from .. import _kernel
from . import arguments, progress
from .precision import released

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


def vector_path() -> str:
    """The instruction set of the kernel: the one that WEILCORE_VECTOR names, or the fastest."""
    paths = _kernel.vector_paths()
    return arguments.choice(os.environ.get("WEILCORE_VECTOR") or paths[0], "WEILCORE_VECTOR", paths)


def call(
    stage: str,
    threads: int,
    function: Callable[Concatenate[_kernel.Run, _Arguments], _Result],
    *args: _Arguments.args,
    **kwargs: _Arguments.kwargs,
) -> _Result:
    """Run a kernel function under a progress bar, with our precision lock released."""
    with released(), progress.stage(stage) as report:
        return function(_kernel.Run(threads, vector_path(), report), *args, **kwargs)

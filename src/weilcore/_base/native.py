"""The one way into the compiled kernel."""

from collections.abc import Callable
from typing import Concatenate, ParamSpec, TypeVar

from .. import _kernel
from . import progress
from .precision import released

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


def call(
    stage: str,
    threads: int,
    function: Callable[Concatenate[_kernel.Run, _Arguments], _Result],
    *args: _Arguments.args,
    **kwargs: _Arguments.kwargs,
) -> _Result:
    """Run a kernel function under a progress bar, with our precision lock released."""
    with released(), progress.stage(stage) as report:
        return function(_kernel.Run(threads, report), *args, **kwargs)

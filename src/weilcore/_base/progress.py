"""Progress bars for long stages. They are off unless the command line turns them on."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Report = Callable[[float], None]

_enabled: ContextVar[bool] = ContextVar("progress", default=False)
_QUIET_SECONDS = 1.0
_LAYOUT = "{desc}: {percentage:3.0f}%|{bar}| {elapsed} done, {remaining} left"


@contextmanager
def _switched(on: bool) -> Iterator[None]:
    token = _enabled.set(on)
    try:
        yield
    finally:
        _enabled.reset(token)


@contextmanager
def on_terminal() -> Iterator[None]:
    """Show the stages inside this block, if stderr is a terminal."""
    with _switched(sys.stderr.isatty()):
        yield


@contextmanager
def stage(name: str) -> Iterator[Report]:
    """A function that takes the fraction done. Stages inside this one stay silent."""
    if not _enabled.get():
        yield lambda fraction: None
        return
    from tqdm import tqdm

    bar = tqdm(
        desc=name,
        total=1.0,
        delay=_QUIET_SECONDS,
        leave=False,
        miniters=0,
        smoothing=0,
        bar_format=_LAYOUT,
    )
    with bar, _switched(False):
        yield lambda fraction: bar.update(min(fraction, 1.0) - bar.n)

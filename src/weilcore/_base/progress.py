"""Progress bars for long stages. They are off unless the command line turns them on."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Report = Callable[[float], None]

_enabled: ContextVar[bool] = ContextVar("progress", default=False)
_forecasts: ContextVar[bool] = ContextVar("forecasts", default=False)
_whole: ContextVar[Report | None] = ContextVar("whole", default=None)
_QUIET_SECONDS = 1.0
_LONG_SECONDS = 1800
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
    """Show the stages inside this block, if stderr is a terminal, and forecasts in any case."""
    token = _forecasts.set(True)
    try:
        with _switched(sys.stderr.isatty()):
            yield
    finally:
        _forecasts.reset(token)


def forecast(seconds: float, threads: int) -> None:
    """Says how long the prime sums should take, if that is long. `seconds` are of one thread."""
    if _forecasts.get() and (hours := seconds / threads / 3600) >= _LONG_SECONDS / 3600:
        time = f"{hours:.1f} hours" if hours < 48 else f"{hours / 24:.0f} days"
        cores = f"{threads} threads" if threads > 1 else "one thread"
        print(f"weilcore: the prime sums should take about {time} on {cores}", file=sys.stderr)


@contextmanager
def _reported_to(report: Report | None) -> Iterator[None]:
    token = _whole.set(report)
    try:
        yield
    finally:
        _whole.reset(token)


@contextmanager
def part(report: Report, start: float, stop: float) -> Iterator[None]:
    """The stages inside this block move `report` from `start` to `stop`."""
    with _reported_to(lambda fraction: report(start + (stop - start) * fraction)):
        yield
    report(stop)


@contextmanager
def stage(name: str, outer: bool = False) -> Iterator[Report]:
    """A function that takes the fraction done. Only an `outer` stage shows those inside it."""
    if (whole := _whole.get()) is not None:
        with _reported_to(None):
            yield whole
        return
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
    with bar, _switched(outer):
        yield lambda fraction: bar.update(max(min(fraction, 1.0) - bar.n, 0))

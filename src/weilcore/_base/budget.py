"""Lets a caller say how much memory there is, where the machine's own figure is not the one.

A Dask worker has a limit that the system knows nothing of, and the process that runs a sweep
checks its cells against the memory of its workers.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Gauge = Callable[[], float]  # the bytes that are free at the moment

_gauge: ContextVar[Gauge | None] = ContextVar("gauge", default=None)


@contextmanager
def measured_by(gauge: Gauge) -> Iterator[None]:
    """Inside, this thread's memory checks ask `gauge`."""
    token = _gauge.set(gauge)
    try:
        yield
    finally:
        _gauge.reset(token)


def available(default: Gauge) -> float:
    """The free bytes by the gauge in force, or else by `default`."""
    return (_gauge.get() or default)()


def fits(check: Callable[[], None], room: float) -> bool:
    """Whether the memory checks in `check` pass when `room` bytes are free."""
    try:
        with measured_by(lambda: room):
            check()
    except ValueError:
        return False
    return True

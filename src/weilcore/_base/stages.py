"""Lets a long computation keep its stages, if a caller far above has a checkpoint.

With no store in force, these functions only call what they are given.
"""

import hashlib
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Protocol

from . import progress
from .version import VERSION

Parts = Sequence[bytes]
# Everything that decides a result. What is not bytes counts by its repr, which must be exact.
Key = Iterable[bytes | int | str | tuple[object, ...] | None]

# The time that a run of indices should take, and how fast runs may lengthen to reach it.
RUN_SECONDS = 40.0
_GROWTH = 8


class Store(Protocol):
    def recall(self, name: str, digest: str, compute: Callable[[], Parts]) -> Parts:
        """What is kept under this name and digest, or else the result of `compute`."""


_store: ContextVar[Store | None] = ContextVar("stages", default=None)


@contextmanager
def kept_in(store: Store | None) -> Iterator[None]:
    token = _store.set(store)
    try:
        yield
    finally:
        _store.reset(token)


def active() -> bool:
    return _store.get() is not None


def _digest(key: Key) -> str:
    """The release counts too, since the layout of a stage's result is no promise."""
    digest = hashlib.sha256()
    for item in (VERSION, *key):
        data = item if isinstance(item, bytes) else repr(item).encode()
        digest.update(f"{type(item).__name__} {len(data)} ".encode())
        digest.update(data)
    return digest.hexdigest()


def remembered(name: str, key: Key, compute: Callable[[], Parts]) -> Parts:
    """The result of `compute`, which `name` and `key` must determine. Stages may nest."""
    store = _store.get()
    return compute() if store is None else store.recall(name, _digest(key), compute)


def in_runs(
    name: str,
    key: Key,
    total: int,
    compute: Callable[[range], Parts],
    take: Callable[[Parts], object],
    *,
    grain: int,
    longest: int | None = None,
) -> None:
    """Give `take` the results of `compute` on consecutive runs that make up range(total).

    Runs start at multiples of `grain`, and hold at most `longest` indices, also a multiple.
    With a store their lengths follow the clock, so a result must not depend on them.
    """
    store, longest = _store.get(), longest or max(total, grain)
    size, digest = (longest, "") if store is None else (grain, _digest(key))
    start = recalled = 0
    seconds: list[float] = []

    def timed() -> Parts:
        run, began = range(start, min(start + size, total)), time.monotonic()
        # What was recalled took no time, and would spoil the estimate of the time left.
        ends = ((end - recalled) / (total - recalled) for end in (run.start, run.stop))
        with progress.part(report, *ends):
            parts = compute(run)
        seconds.append(time.monotonic() - began)
        return [b"%d" % run.stop, *parts]

    with progress.stage(name) as report:
        while start < total:
            stop, *parts = remembered(name, (digest, start), timed)
            take(parts)
            if not seconds:
                recalled += int(stop) - start
            elif store is not None:
                growth = RUN_SECONDS / max(seconds.pop(), RUN_SECONDS / _GROWTH)
                size = min(longest, grain * max(1, int(growth * size / grain)))
            start = int(stop)

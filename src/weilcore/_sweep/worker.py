"""What surrounds a task on a worker: a check of the release, and the worker's memory limit."""

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from .._base import budget, limits
from .._base.version import VERSION

Work = Callable[[], Any]
MemoryCheck = Callable[[], None]  # raises ValueError if the work would not fit


def _dask_worker() -> Any:
    """The Dask worker whose task this thread runs, if there is one."""
    distributed = sys.modules.get("distributed")
    try:
        return distributed and distributed.get_worker()
    except ValueError:
        return None


def free_memory(dask_worker: Any = None) -> float:
    """The bytes that this process can take before the system, or Dask's nanny, ends it."""
    worker, free = dask_worker or _dask_worker(), limits.available_memory()
    if not (worker and worker.memory_manager.memory_limit):
        return free
    import dask

    fatal = dask.config.get("distributed.worker.memory.terminate") or 1
    left = fatal * worker.memory_manager.memory_limit - worker.monitor.get_process_memory()
    return max(0.0, min(free, float(left)))


class _Shares:
    """A worker's threads share its memory, so tasks that fit only one at a time take turns."""

    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._taken = 0
        self._free_when_idle = 0.0

    @contextmanager
    def held(self, check: MemoryCheck, total: int) -> Iterator[None]:
        """Hold as many of `total` equal shares as `check` needs, or all if none is enough."""
        with self._changed:
            if not self._taken:
                self._free_when_idle = free_memory()
            share = self._free_when_idle / total
            count = next((k for k in range(1, total) if budget.fits(check, k * share)), total)
            self._changed.wait_for(lambda: self._taken + count <= total)
            self._taken += count
        try:
            yield
        finally:
            with self._changed:
                self._taken -= count
                self._changed.notify_all()


_shares = _Shares()


def run(version: str, work: Work, check: MemoryCheck | None) -> Any:
    """Serialized moments carry no version of their own, so releases must not mix."""
    if version != VERSION:
        raise RuntimeError(f"a worker has weilcore {VERSION}, and the sweep has {version}")
    if not (worker := _dask_worker()):
        return checked(work, check)
    with budget.measured_by(partial(free_memory, worker)):
        if check is None:
            return work()
        with _shares.held(check, worker.state.nthreads):
            return checked(work, check)


def checked(work: Work, check: MemoryCheck | None) -> Any:
    if check is not None:
        check()
    return work()

"""Where tasks run: in this thread, on a `concurrent.futures` executor, or on Dask."""

import logging
import math
import sys
import time
from concurrent.futures import Executor, Future
from contextlib import suppress
from functools import cached_property
from typing import Any

from .._base import arguments, budget, limits
from .._base.version import VERSION
from . import worker
from .worker import MemoryCheck, Work

# An executor need not say how many workers it has.
_ASSUMED_WORKERS = 1024
_RECOUNT_SECONDS = 5


class Pool:
    """This thread. The kernel spreads each task over `threads` threads."""

    shared = False  # whether several tasks run at once

    def __init__(self, threads: int) -> None:
        self.threads = threads

    def capacity(self) -> int:
        """How many tasks may be out at once."""
        return 1

    def workers(self) -> int:
        """How many tasks run at once."""
        return 1

    def free_memory(self) -> float:
        """The most bytes that a task can have, where the tasks run."""
        return limits.available_memory()

    def submit(self, work: Work, check: MemoryCheck | None = None) -> Future[Any]:
        """Any failure, even to hand the task over, is in the future."""
        try:
            return self._start(work, check)
        except Exception as error:
            failed: Future[Any] = Future()
            failed.set_exception(error)
            return failed

    def _start(self, work: Work, check: MemoryCheck | None) -> Future[Any]:
        done: Future[Any] = Future()
        done.set_result(worker.checked(work, check))
        return done


class _ExecutorPool(Pool):
    shared = True

    def __init__(self, executor: Executor, threads: int) -> None:
        super().__init__(threads)
        self._executor = executor

    def capacity(self) -> int:
        # Enough that no worker waits for us, and so few that a cell never queues for long.
        return 2 * self.workers() + 2

    def free_memory(self) -> float:
        return self._free_on_one_worker

    @cached_property
    def _free_on_one_worker(self) -> float:
        try:
            return float(self.submit(worker.free_memory).result())
        except Exception:  # the cells' own tasks will report what is wrong with the executor
            return math.inf

    def workers(self) -> int:
        return getattr(self._executor, "_max_workers", None) or _ASSUMED_WORKERS

    def _start(self, work: Work, check: MemoryCheck | None) -> Future[Any]:
        return self._executor.submit(worker.run, VERSION, work, check)


class _DaskPool(_ExecutorPool):
    def __init__(self, client: Any, threads: int) -> None:
        super().__init__(client.get_executor(pure=False), threads)
        self._client = client
        self._threads_of, self._counted = client.nthreads(), time.monotonic()
        self._free: dict[str, float | None] = {}  # by address; None if the worker did not say
        if not self._threads_of:
            logging.getLogger("weilcore").warning("the cluster has no workers yet; waiting")

    def workers(self) -> int:
        """Batch jobs join and leave as the sweep runs."""
        if time.monotonic() - self._counted > _RECOUNT_SECONDS and self._client.status == "running":
            self._threads_of, self._counted = self._client.nthreads(), time.monotonic()
        return int(sum(self._threads_of.values()))

    def _free_on_each_worker(self) -> dict[str, float]:
        """As it was when each was first asked, which is before it had a cell of this sweep."""
        if new := [address for address in self._threads_of if address not in self._free]:
            self._free |= dict.fromkeys(new)
            with suppress(Exception):  # a worker that is gone; each task checks for itself too
                self._free |= self._client.run(worker.free_memory, workers=new, on_error="ignore")
        known = ((address, self._free[address]) for address in self._threads_of)
        return {address: free for address, free in known if free is not None}

    def free_memory(self) -> float:
        # With no worker yet, a task is also what makes an adaptive cluster start one.
        free = self._free_on_each_worker()
        return max(free.values()) if free else super().free_memory()

    def _executor_for(self, check: MemoryCheck | None) -> Any:
        """One that prefers the workers with room, if some have too little."""
        free = self._free_on_each_worker() if check else {}
        if check is None or budget.fits(check, min(free.values(), default=math.inf)):
            return self._executor
        large = [address for address, room in free.items() if budget.fits(check, room)]
        return self._client.get_executor(
            pure=False, workers=large or None, allow_other_workers=bool(large)
        )

    def _start(self, work: Work, check: MemoryCheck | None) -> Future[Any]:
        import dask

        # A window's moments are tens of megabytes. Scattering them, as Dask would advise, loses
        # them with their worker; inside the task they are sent again.
        with dask.config.set({"distributed.admin.large-graph-warning-threshold": "2GB"}):
            future: Future[Any] = self._executor_for(check).submit(worker.run, VERSION, work, check)
        return future


def _is_dask_client(executor: Any) -> bool:
    """Whoever has a client has imported Dask, so there is no need to."""
    return isinstance(executor, getattr(sys.modules.get("distributed"), "Client", ()))


def pool_of(executor: Any, threads: Any) -> Pool:
    """By default this process uses every core, and each task of an executor uses one."""
    if executor is None:
        return Pool(arguments.thread_count(threads))
    threads = arguments.thread_count(1 if threads is None else threads)
    if isinstance(executor, Executor):
        return _ExecutorPool(executor, threads)
    if _is_dask_client(executor):
        if executor.status != "running" or executor.asynchronous:
            raise ValueError("the Dask client must be running, and not asynchronous")
        return _DaskPool(executor, threads)
    raise TypeError(
        "executor must be a concurrent.futures.Executor or a Dask client, "
        f"not {arguments.shown(executor)}"
    )

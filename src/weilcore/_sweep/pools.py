"""Where tasks run: in this thread, on a `concurrent.futures` executor, or on Dask."""

import logging
import sys
import time
from collections.abc import Callable
from concurrent.futures import Executor, Future
from typing import Any

from .._base import arguments
from .._base.version import VERSION

Work = Callable[[], Any]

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

    def submit(self, work: Work) -> Future[Any]:
        """Any failure, even to hand the task over, is in the future."""
        try:
            return self._start(work)
        except Exception as error:
            failed: Future[Any] = Future()
            failed.set_exception(error)
            return failed

    def _start(self, work: Work) -> Future[Any]:
        done: Future[Any] = Future()
        done.set_result(work())
        return done


def _on_worker(version: str, work: Work) -> Any:
    """Packed moments carry no version of their own, so releases must not mix."""
    if version != VERSION:
        raise RuntimeError(f"a worker has weilcore {VERSION}, and the sweep has {version}")
    return work()


class _ExecutorPool(Pool):
    shared = True

    def __init__(self, executor: Executor, threads: int) -> None:
        super().__init__(threads)
        self._executor = executor

    def capacity(self) -> int:
        # Enough that no worker waits for us, and so few that a cell never queues for long.
        return 2 * self._workers() + 2

    def _workers(self) -> int:
        return getattr(self._executor, "_max_workers", None) or _ASSUMED_WORKERS

    def _start(self, work: Work) -> Future[Any]:
        return self._executor.submit(_on_worker, VERSION, work)


class _DaskPool(_ExecutorPool):
    def __init__(self, client: Any, threads: int) -> None:
        super().__init__(client.get_executor(pure=False), threads)
        self._client = client
        self._count, self._counted = sum(client.nthreads().values()), time.monotonic()
        if not self._count:
            logging.getLogger("weilcore").warning("the cluster has no workers yet; waiting")

    def _workers(self) -> int:
        """Batch jobs join and leave as the sweep runs."""
        if time.monotonic() - self._counted > _RECOUNT_SECONDS and self._client.status == "running":
            self._count, self._counted = sum(self._client.nthreads().values()), time.monotonic()
        return self._count

    def _start(self, work: Work) -> Future[Any]:
        import dask

        # A window's moments are tens of megabytes. Scattering them, as Dask would advise, loses
        # them with their worker; inside the task they are sent again.
        with dask.config.set({"distributed.admin.large-graph-warning-threshold": "2GB"}):
            return super()._start(work)


def _is_dask_client(executor: Any) -> bool:
    """Whoever has a client has imported Dask, so there is no need to."""
    return isinstance(executor, getattr(sys.modules.get("distributed"), "Client", ()))


def pool_of(executor: Any, threads: Any) -> Pool:
    """By default this process uses every core, and each task of an executor uses one."""
    if executor is None:
        return Pool(arguments.thread_count(threads))
    team = arguments.thread_count(1 if threads is None else threads)
    if isinstance(executor, Executor):
        return _ExecutorPool(executor, team)
    if _is_dask_client(executor):
        if executor.status != "running" or executor.asynchronous:
            raise ValueError("the Dask client must be running, and not asynchronous")
        return _DaskPool(executor, team)
    raise TypeError(
        "executor must be a concurrent.futures.Executor or a Dask client, "
        f"not {arguments.shown(executor)}"
    )

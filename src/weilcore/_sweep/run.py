"""Takes a sweep from ranges to generators to cells, and stores each result as it arrives.

This process stores ranges and cells, so workers need no shared disk; those that have one keep
their long stages there. Plans and windows are made from all the cells, finished or not, so a
resumed sweep gives the balls of an unbroken one.
"""

from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future
from dataclasses import dataclass, replace
from functools import partial
from queue import Empty, SimpleQueue
from typing import Any

from .._arithmetic import sequences
from .._base import budget, progress
from .._base.precision import released
from .._solvers.generators import Generators
from .._spectra.request import Request
from .._spectra.result import Spectrum
from .._spectra.source import Origin, generators_from
from .._storage.folder import Checkpoint
from ..lfunctions._function import LFunction
from . import solving
from .cells import FailedCell, Outcome
from .passes import Window, windows_of
from .pieces import Completed, Missing, Piece, Scheduler, Stored
from .pools import Pool
from .worker import MemoryCheck, Work

# For the progress bar, a cell counts as this much work on the primes.
_CELL_SECONDS = 1
_WAKE_SECONDS = 0.25


@dataclass(frozen=True)
class _Task:
    work: Work
    then: Callable[[Any], None]
    otherwise: Callable[[Exception], None]
    check: MemoryCheck | None = None


class _Run:
    def __init__(self, checkpoint: Checkpoint | None, pool: Pool) -> None:
        self.outcomes: dict[Request, Outcome] = {}
        self._checkpoint, self._pool = checkpoint, pool
        self._schedulers: dict[LFunction, Scheduler] = {}
        self._ready: deque[_Task] = deque()  # these go before any further range
        self._passes: deque[Iterator[Piece]] = deque()
        self._running: dict[Future[Any], _Task] = {}
        self._finished: SimpleQueue[Future[Any]] = SimpleQueue()
        self._cells = 0
        self._seconds = self._stored_seconds = self._seconds_done = 0.0  # of work on the primes

    def begin(self, requests: Iterable[Request]) -> None:
        cells = {request: request.first_precision() for request in requests}
        self._cells = len(cells)
        for request in cells:
            if self._checkpoint and (stored := self._checkpoint.result(request)):
                self.outcomes[request] = replace(stored, lfunction=request.lfunction)
                self._checkpoint.stages(request).remove()
        by_lfunction: dict[LFunction, dict[Request, int]] = defaultdict(dict)
        for request, prec in cells.items():
            by_lfunction[request.lfunction][request] = prec
        for lfunction, own in by_lfunction.items():
            if self._unfinished(own):
                self._schedulers[lfunction] = Scheduler(lfunction, self._checkpoint, self._pool)
                self._add_pass(own, borrow=True)
        if self._passes:
            threads = self._pool.threads * max(self._pool.workers(), 1)
            progress.forecast(self._seconds - self._stored_seconds, threads)

    def finish(self, report: progress.Report) -> None:
        try:
            while self._ready or self._passes or self._running:
                # What has finished is stored before more is handed out.
                has_room = self._finished.empty() and len(self._running) < self._pool.capacity()
                if has_room and self._ready:
                    self._submit(self._ready.popleft())
                elif has_room and self._passes:
                    self._advance()
                else:
                    self._collect()
                done = self._seconds_done + _CELL_SECONDS * len(self.outcomes)
                report(done / (self._seconds - self._stored_seconds + _CELL_SECONDS * self._cells))
        finally:
            for future in self._running:
                future.cancel()

    def _submit(self, task: _Task) -> None:
        future = self._pool.submit(task.work, task.check)
        self._running[future] = task
        future.add_done_callback(self._finished.put)

    def _collect(self) -> None:
        try:
            future = self._finished.get(timeout=_WAKE_SECONDS)
        except Empty:
            return
        task = self._running.pop(future)
        try:
            value = future.result()
        except Exception as error:
            task.otherwise(error)
        else:
            task.then(value)

    def _fits(self, request: Request, prec: int) -> bool:
        """A cell too large for memory must not set the size of what others share."""
        try:
            with budget.measured_by(self._pool.free_memory):
                sequences.require_memory(request.N, prec)
                request.require_memory(prec)
        except ValueError as error:
            self._fail([request], error)
            return False
        return True

    def _unfinished(self, cells: Iterable[Request]) -> list[Request]:
        return [request for request in cells if request not in self.outcomes]

    def _add_pass(self, cells: dict[Request, int], borrow: bool) -> None:
        windows = windows_of({cell: prec for cell, prec in cells.items() if self._fits(cell, prec)})
        if not windows:
            return
        scheduler = self._schedulers[next(iter(cells)).lfunction]
        for schedule in scheduler.schedules(windows, lambda x: self._unfinished(x.cells), borrow):
            self._passes.append(schedule.pieces)
            self._seconds += schedule.seconds
            self._stored_seconds += schedule.stored_seconds

    def _advance(self) -> None:
        """Take the next piece of the oldest pass from the checkpoint, or hand it out."""
        piece = next(self._passes[0], None)
        if piece is None:
            self._passes.popleft()
        elif isinstance(piece, Stored):
            self._complete(piece.completed)
        else:
            gathered, lost = partial(self._gathered, piece), partial(self._lost, piece)
            self._submit(_Task(piece.work, gathered, lost, piece.check))

    def _gathered(self, piece: Missing, result: Any) -> None:
        self._seconds_done += piece.seconds
        self._complete(piece.then(result))

    def _lost(self, piece: Missing, error: Exception) -> None:
        for window in piece.abandon():
            self._fail(window.cells, error)

    def _complete(self, completed: Completed) -> None:
        for window, primes in completed:
            work = partial(
                generators_from, primes, window.N, window.length, window.prec, self._pool.threads
            )
            last = self._unfinished(window.cells)[-1]  # the last to be solved
            check = partial(sequences.require_memory, window.N, window.prec)
            done, failed = partial(self._generated, window), partial(self._fail, window.cells)
            self._ready.append(_Task(self._staged(work, last), done, failed, check))

    def _staged(self, work: Work, request: Request) -> Work:
        """`work`, with its stages kept until that cell is stored."""
        return partial(self._checkpoint.stages(request).run, work) if self._checkpoint else work

    def _generated(self, window: Window, generated: tuple[Generators, Origin]) -> None:
        for request in reversed(self._unfinished(window.cells)):
            start = window.cells[request]
            work = partial(solving.solve, request, start, *generated, self._pool.threads)
            check = partial(request.require_memory, start)
            done, failed = partial(self._solved, request), partial(self._fail, [request])
            self._ready.appendleft(_Task(self._staged(work, request), done, failed, check))

    def _solved(self, request: Request, answer: Spectrum | int) -> None:
        if isinstance(answer, int):
            # The prediction fell short, which is rare. The cell gets a pass of its own and
            # borrows nothing, so that its balls do not depend on which others got there first.
            self._add_pass({request: answer}, borrow=False)
            return
        if self._checkpoint:
            self._checkpoint.store_result(request, answer)
            self._checkpoint.stages(request).remove()
        self.outcomes[request] = answer

    def _fail(self, cells: Iterable[Request], error: Exception) -> None:
        error.__traceback__ = None  # its frames would keep the primes alive
        for request in self._unfinished(cells):
            length = request.length
            self.outcomes[request] = FailedCell(
                request.N, length.L, length.cutoff, error, request.lfunction
            )


def outcomes_of(requests: list[Request], checkpoint: Any, pool: Pool) -> list[Outcome]:
    run = _Run(None if checkpoint is None else Checkpoint(checkpoint), pool)
    with released(), progress.stage("sweep", outer=True) as report:
        run.begin(requests)
        run.finish(report)
    return [run.outcomes[request] for request in requests]

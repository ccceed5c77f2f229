"""The work on the primes that some windows need, as pieces that are stored or can run anywhere.

The shorter windows share one pass of the sieve. Each of the others has sublinear sums of its own.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from .._arithmetic.primes import costs, ways
from .._arithmetic.primes.plan import Plan
from .._arithmetic.primes.sublinear import Part, Sublinear
from .._spectra.source import Gathered, gather
from .._storage.folder import Checkpoint
from .._storage.ranges import Range
from ..lfunctions._function import LFunction
from . import grid
from .passes import Pass, Window, stretches_of
from .pools import Pool
from .worker import MemoryCheck, Work

Completed = Iterable[tuple[Window, ways.Primes]]


@dataclass(frozen=True)
class Stored:
    seconds: float  # what it would have taken
    completed: Completed


@dataclass(frozen=True)
class Missing:
    seconds: float
    work: Work
    then: Callable[[Any], Completed]  # stores the result
    abandon: Callable[[], Iterable[Window]]  # those that cannot do without it
    check: MemoryCheck | None = None


Piece = Stored | Missing


@dataclass(frozen=True)
class Schedule:
    seconds: float  # of one thread, for all the pieces
    stored_seconds: float
    pieces: Iterator[Piece]


class Scheduler:
    """For the windows of one L-function."""

    def __init__(self, lfunction: LFunction, checkpoint: Checkpoint | None, pool: Pool) -> None:
        self._lfunction, self._checkpoint, self._pool = lfunction, checkpoint, pool
        self._shelf = grid.Shelf(checkpoint, lfunction)

    def schedules(
        self, windows: Sequence[Window], wanted: Callable[[Window], object], borrow: bool
    ) -> Iterator[Schedule]:
        """The choices are made from all the windows, so that resuming does not change them."""
        own = [self._sublinear(window, borrow) for window in windows]
        shared = self._shared_count(windows, own, borrow)
        if sieved := [window for window in windows[:shared] if wanted(window)]:
            spans = [x for x in stretches_of(windows[:shared]) if x.last <= sieved[-1].last]
            yield Schedule(
                sum(map(_seconds, spans)),
                sum(self._stored_share(span, borrow) * _seconds(span) for span in spans),
                self._ranges(Pass(sieved), spans, borrow),
            )
        for window, way in zip(windows[shared:], own[shared:], strict=True):
            if way and wanted(window):
                seconds = sum(task.seconds for task in way.tasks())
                yield Schedule(seconds, self._stored_seconds(way), self._tasks(window, way))

    def _sublinear(self, window: Window, borrow: bool) -> Sublinear | None:
        """With `borrow`, stored tasks of a stronger plan serve too, if that leaves less work."""
        way = ways.sublinear_way(window.last, window.plan) if self._lfunction._is_zeta else None
        if not (way and borrow and self._checkpoint):
            return way
        stored = (replace(way, identity=each) for each in self._checkpoint.identities(window.last))
        return min([way, *(each for each in stored if each.covers(way))], key=self._seconds_left)

    def _stored_seconds(self, way: Sublinear) -> float:
        tasks = self._checkpoint.stored_tasks(way) if self._checkpoint else []
        return sum(task.seconds for task in tasks)

    def _seconds_left(self, way: Sublinear | None) -> float:
        return way.seconds - self._stored_seconds(way) if way else math.inf

    def _stored_share(self, span: Range, borrow: bool) -> float:
        return self._shelf.stored_width(span, borrow) / span.width

    def _shared_count(
        self, windows: Sequence[Window], own: Sequence[Sublinear | None], borrow: bool
    ) -> int:
        """How many windows share the sieve, for the least time in all."""
        best, least = len(windows), math.inf
        if not any(own):
            return best
        plans, evaluations = [Plan(1, 1, 1)], [0.0]  # for the first k windows
        for window in windows:
            plan, before = window.plan, plans[-1]
            plans.append(
                Plan(max(plan.bits, before.bits), max(plan.frequency, before.frequency), 1)
            )
            evaluations.append(evaluations[-1] + costs.forest_seconds(window.last, plan))
        apart = 0.0
        for k in range(len(windows), -1, -1):
            seconds = apart + evaluations[k]
            if k:
                span = Range(1, windows[k - 1].last, plans[k])
                seconds += _seconds(span) * (1 - self._stored_share(span, borrow))
            if seconds < least:
                best, least = k, seconds
            if not k or (apart := apart + self._seconds_left(own[k - 1])) >= least:
                break
        return best

    def _ranges(self, current: Pass, spans: Sequence[Range], borrow: bool) -> Iterator[Piece]:
        for span in spans:
            for piece in self._shelf.pieces(span, borrow):
                for each in (
                    grid.cut(piece, self._pool.shared) if isinstance(piece, Range) else [piece]
                ):
                    if not current.needs(each.first):
                        return
                    seconds = _seconds(span) * (each.last - each.first + 1) / span.width
                    if isinstance(each, Range):
                        yield self._missing_range(current, each, seconds)
                    else:
                        yield Stored(seconds, current.add(each))

    def _missing_range(self, current: Pass, span: Range, seconds: float) -> Missing:
        def then(primes: Gathered) -> Completed:
            if self._checkpoint:
                self._checkpoint.store_primes(span, primes)
            return current.add(primes)

        work = partial(
            gather, self._lfunction, span.first, span.last, span.plan, self._pool.threads
        )
        return Missing(seconds, work, then, partial(current.abandon, span.first))

    def _tasks(self, window: Window, way: Sublinear) -> Iterator[Piece]:
        tasks, waiting, threads = way.tasks(), [window], self._pool.threads
        parts: list[Part] = []

        def add(part: Part) -> Completed:
            parts.append(part)
            return [(window, way.combined(parts))] if len(parts) == len(tasks) else []

        def then(part: Part) -> Completed:
            if self._checkpoint:
                self._checkpoint.store_part(part)
            return add(part)

        def abandon() -> Iterator[Window]:
            while waiting:
                yield waiting.pop()

        for task in tasks:
            if not waiting:
                return
            if part := self._checkpoint and self._checkpoint.part(task):
                yield Stored(task.seconds, add(part))
            else:
                check = partial(task.require_memory, threads)
                yield Missing(task.seconds, partial(task.run, threads), then, abandon, check)


def _seconds(span: Range) -> float:
    return costs.sieve_seconds(span.first, span.last, span.plan)

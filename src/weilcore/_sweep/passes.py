"""One pass over the primes, which hands each window its prime powers as it gets there."""

from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from .._arithmetic.primes.plan import Plan
from .._base.length import Length
from .._spectra.request import Request
from .._spectra.source import Gathered, joined
from .._storage.ranges import Range


@dataclass(frozen=True)
class Window:
    """The cells of one length. They share generators of the largest N and precision."""

    length: Length
    last: int  # the last integer under e^L
    cells: dict[Request, int]  # each with the precision to start from

    @property
    def N(self) -> int:
        return max(request.N for request in self.cells)

    @property
    def prec(self) -> int:
        return max(self.cells.values())

    @property
    def plan(self) -> Plan:
        return Plan.for_cell(self.N, self.length, self.prec)


def windows_of(cells: dict[Request, int]) -> list[Window]:
    """Ascending in L."""
    by_length: dict[Length, dict[Request, int]] = defaultdict(dict)
    for request, prec in cells.items():
        by_length[request.length][request] = prec
    windows = [Window(length, length.last_integer(), each) for length, each in by_length.items()]
    return sorted(windows, key=lambda window: window.last)


def stretches_of(windows: Sequence[Window]) -> list[Range]:
    """From each window's end to the next, with a plan that serves all the windows beyond."""
    stretches = []
    bits = frequency = modes = uses = 0
    starts = [1, *(window.last + 1 for window in windows)]
    for first, window in reversed(list(zip(starts, windows, strict=False))):
        own = window.plan
        bits, frequency = max(bits, own.bits), max(frequency, own.frequency)
        modes, uses = modes + own.modes, uses + 1
        if first <= window.last:
            plan = Plan(bits, frequency, modes // uses, uses=uses)
            stretches.append(Range(first, window.last, plan))
    return stretches[::-1]


class Pass:
    """Takes ranges in any order, and folds them into the prime powers from 1 up."""

    def __init__(self, windows: Sequence[Window]) -> None:
        self._waiting = deque(windows)
        self._early: dict[int, Gathered] = {}  # by first integer; a range before is still out
        self._reached = 0
        # Consecutive parts, each with the number of ranges in it. Joining only equals, as in a
        # binary counter, copies a range log n times and not n.
        self._folded: list[tuple[Gathered, int]] = []

    def needs(self, first: int) -> bool:
        return bool(self._waiting) and first <= self._waiting[-1].last

    def add(self, part: Gathered) -> Iterator[tuple[Window, Gathered]]:
        """The windows that `part` completes, each with its prime powers."""
        self._early[part.first] = part
        while self._waiting and self._reached + 1 in self._early:
            self._fold(self._early.pop(self._reached + 1))
            while self._waiting and self._waiting[0].last == self._reached:
                yield self._waiting.popleft(), self._whole()

    def abandon(self, first: int) -> Iterator[Window]:
        """The windows that cannot do without the range from `first`."""
        while self.needs(first):
            yield self._waiting.pop()

    def _fold(self, part: Gathered) -> None:
        self._reached = part.last
        parts, ranges = [part], 1
        while self._folded and self._folded[-1][1] <= ranges:
            earlier, more = self._folded.pop()
            parts.insert(0, earlier)
            ranges += more
        self._folded.append((joined(parts) if parts[1:] else part, ranges))

    def _whole(self) -> Gathered:
        return joined([part for part, _ in self._folded])

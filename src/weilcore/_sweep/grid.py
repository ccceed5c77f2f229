"""Where the integers are cut into ranges. The cuts never affect a result."""

import math
from bisect import bisect_left
from collections.abc import Iterator

from .._arithmetic.primes.plan import Plan
from .._spectra.source import Gathered
from .._storage.folder import Checkpoint
from .._storage.ranges import Range
from ..lfunctions._function import LFunction

# The octaves below this one are too quick to be worth a file each.
_FIRST_OCTAVE = 20
# The most work in a range: some 20 s of one thread, which is what a kill can cost it. Much less,
# and one process could not collect the ranges of a thousand workers.
_MOST_CYCLES = 8e10
# Workers finish together if no range is wider than 2^-5 of the last octave. Narrower ones would
# only add tasks and rebuild the leaves' table, and one below 2^25 is mostly such overhead.
_SHARING_LEVELS, _LEAST_SHARED_LEVEL = 5, 25


def _cycles_per_integer(plan: Plan, octave: int) -> float:
    """A rough upper estimate: the sieve, the leaves' table, and the merges just above them."""
    sieve = 6 * 2 ** (max(0, octave - 50) / 5)  # its primes outgrow the caches
    if (shape := plan.shape(octave)) is None:
        return sieve
    order, level = shape.orders[0], shape.leaf_level
    return sieve + level * order**2 * (1 / (200 * octave) + order / 2 ** (level + 5))


def _range_end(first: int, plan: Plan, top_level: int) -> int:
    """Ranges are aligned powers of two, whose moments merge into a few nodes."""
    octave = first.bit_length() - 1
    if octave < _FIRST_OCTAVE:
        return 2**_FIRST_OCTAVE - 1
    affordable = int(math.log2(_MOST_CYCLES / _cycles_per_integer(plan, octave)))
    return first | (2 ** min(octave, affordable, top_level) - 1)


def cut(span: Range, shared: bool) -> Iterator[Range]:
    """`span` along the grid, which is finer when the ranges are `shared` among workers."""
    first, top_level = span.first, span.last.bit_length() - 1
    if shared:
        top_level = max(top_level - _SHARING_LEVELS, _LEAST_SHARED_LEVEL)
    while first <= span.last:
        last = min(span.last, _range_end(first, span.plan, top_level))
        yield Range(first, last, span.plan)
        first = last + 1


class Shelf:
    """The ranges of one L-function that a checkpoint held when the sweep began."""

    def __init__(self, checkpoint: Checkpoint | None, lfunction: LFunction) -> None:
        self._checkpoint, self._lfunction = checkpoint, lfunction
        self._ranges = sorted(checkpoint.ranges(lfunction) if checkpoint else [], key=_start)

    def _fitting(self, span: Range, borrow: bool) -> list[Range]:
        """Those that can be part of `span`. Where several start together, the best is first."""
        low, high = (bisect_left(self._ranges, x, key=_start) for x in (span.first, span.last + 1))
        fitting = [
            each
            for each in self._ranges[low:high]
            if each.last <= span.last
            and (each.plan.covers(span.plan) if borrow else each.plan == span.plan)
        ]
        return sorted(
            fitting,
            key=lambda x: (x.first, x.plan != span.plan, x.plan.bits, -x.last, x.file_name()),
        )

    def stored_width(self, span: Range, borrow: bool) -> int:
        """How many integers of `span` the names of the files promise."""
        first, width = span.first, 0
        for stored in self._fitting(span, borrow):
            if stored.first >= first:
                first, width = stored.last + 1, width + stored.width
        return width

    def pieces(self, span: Range, borrow: bool) -> Iterator[Gathered | Range]:
        """`span` in order: the parts that are stored, and the gaps between them.

        With `borrow`, ranges that were gathered by a stronger plan serve too.
        """
        first = span.first
        for stored in self._fitting(span, borrow):
            if stored.first < first or self._checkpoint is None:
                continue
            if (primes := self._checkpoint.primes(stored, self._lfunction)) is not None:
                if first < stored.first:
                    yield Range(first, stored.first - 1, span.plan)
                yield primes
                first = stored.last + 1
        if first <= span.last:
            yield Range(first, span.last, span.plan)


def _start(span: Range) -> int:
    return span.first

"""The roots s = (μ·L/2π)² of the secular function, enclosed by sign changes."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from flint import arb

from ..._base.balls import log2_magnitude
from ..._base.errors import UndecidedError
from ..._base.length import Length
from ..._native.secular import Secular
from ..._native.structured import Nodes
from ..._native.vectors import BallVector

# A vector z, and a ball around z·e.
Known = tuple[BallVector, arb]

_MOST_WIDENINGS = 6
# A short search is quick, and finds all roots but those that nearly meet or lie very far apart.
_SEARCH_BITS = (128, 512, 2048)


@dataclass(frozen=True, eq=False)
class SecularVector:
    """What is proved about the vector e of F(s) = Σ g_n·e_n/(s − x_n).

    It is within `distance` of `vector`, so f·e is within ‖f‖·distance of f·vector. That is far too
    wide where the gap is tiny. But `known_near(f)` gives a z close to f whose z·e is known, and
    then only ‖f − z‖ counts. It costs a solve.
    """

    g: Sequence[arb]
    vector: Sequence[arb]
    distance: arb
    prec: int
    threads: int
    known_near: Callable[[BallVector], Known] | None = None
    nodes: Nodes | None = None  # the x_n; by default n², from 0
    real_rooted: bool = False  # whether p(s) = F(s)·Π(s − x_n) is proved to have real roots only

    @cached_property
    def _native(self) -> Secular:
        nodes = self.nodes or Nodes(0, len(self.g))
        return Secular(nodes, self.g, self.vector, self.distance, self.threads)

    def functional(self, s: arb) -> BallVector:
        return self._native.functional(s, self.prec)

    def values(self, points: Sequence[arb], known: Known | None = None) -> list[arb]:
        """At exact points, balls around numbers that have the sign of p(s)."""
        z, product = known or ([], arb(0))
        return [value + product for value in self._native.values(points, z, self.prec)]

    def approx_roots(
        self, count: int, refined: int, bits: int, search_bits: int
    ) -> tuple[list[arb], list[arb]]:
        """The least positive roots, fewer if there are no more, and slopes at the refined ones."""
        return self._native.approx_roots(count, refined, bits, self.prec, search_bits)

    def has_no_other_root(self, roots: list[arb]) -> bool:
        """Whether it is proved that these disjoint balls hold all the roots from 0 to the last.

        If all roots r are real, each adds a positive term to Σ 1/(s − r)². So where the sum over
        the other roots is below 1/ρ², none of them is within ρ of s.
        """
        prec = round(min(self.prec, max(0, -log2_magnitude(self.distance)) + 64))
        intervals = [(arb(0), roots[-1].upper())]
        for _ in range(2 * len(roots) + 4 if self.real_rooted else 0):
            low, high = intervals.pop()
            s = _shortened((low + high) / 2)
            known = sum((1 / ((s - root) * (s - root)) for root in roots), arb(0))
            reach = abs(s - low).max(abs(high - s))
            share = (self._native.reciprocal_squares(s, prec) - known) * reach * reach
            if not share < 1:
                if not share.rad() < 0.25:
                    return False
                intervals += [(low, s), (s, high)]
            if not intervals:
                return True
        return False


def _shortened(x: arb) -> arb:
    """An exact number of few bits near x, since dividing by a short number is quick."""
    mantissa, exponent = x.mid().man_exp()
    dropped = max(0, mantissa.bit_length() - 64)
    return arb((mantissa >> dropped, exponent + dropped))


def _reach(root: arb, value: arb, slope: arb, bits: int) -> arb:
    """How far from `root` the sign should show."""
    return (2 * value.abs_upper() / abs(slope)).max(abs(root) * arb((1, 2 - bits))).upper()


def _ends(root: arb, reach: arb) -> list[arb]:
    return [(root - reach).mid(), (root + reach).mid()]


def _changes_sign(left: arb, right: arb) -> bool:
    return (left < 0 < right) or (right < 0 < left)


def _plain_enclosures(
    secular: SecularVector, roots: list[arb], slopes: list[arb], bits: int
) -> list[arb | None]:
    values = secular.values(roots)
    reaches = [_reach(*each, bits) for each in zip(roots, values, slopes, strict=True)]
    found: list[arb | None] = [None] * len(roots)
    for _ in range(_MOST_WIDENINGS):
        missing = [j for j, ball in enumerate(found) if ball is None and reaches[j] < roots[j]]
        ends = [_ends(roots[j], reaches[j]) for j in missing]
        signs = secular.values([end for pair in ends for end in pair]) if missing else []
        for j, (left, right), *pair in zip(missing, ends, signs[::2], signs[1::2], strict=True):
            found[j] = left.union(right) if _changes_sign(*pair) else None
            reaches[j] *= 4
    return found


def _sharp_enclosure(
    secular: SecularVector,
    known_near: Callable[[BallVector], Known],
    root: arb,
    slope: arb,
    bits: int,
) -> arb | None:
    known = known_near(secular.functional(root))
    reach = _reach(root, secular.values([root], known)[0], slope, bits)
    for _ in range(_MOST_WIDENINGS):
        if not reach < root:
            break
        ends = _ends(root, reach)
        signs = secular.values(ends, known)
        for i, end in enumerate(ends):
            if signs[i].contains(0):  # the solve at the root does not serve this far from it
                signs[i] = secular.values([end], known_near(secular.functional(end)))[0]
        if _changes_sign(*signs):
            return ends[0].union(ends[1])
        reach *= 16
    return None


def _enclosures(
    secular: SecularVector, count: int, total: int, bits: int, search_bits: int
) -> tuple[list[arb], arb | None]:
    """Disjoint ascending balls with a root in each, and a point above them if there are more."""
    wanted, bits = min(count + 1, total), min(bits + 8, secular.prec - 8)
    roots, slopes = secular.approx_roots(wanted, count, bits, search_bits)
    if len(roots) < wanted:
        raise UndecidedError(f"mu_{len(roots) + 1} could not be located")
    balls = []
    for j, ball in enumerate(_plain_enclosures(secular, roots[:count], slopes, bits)):
        if secular.known_near and (ball is None or ball.rel_accuracy_bits() < bits - 8):
            sharp = _sharp_enclosure(secular, secular.known_near, roots[j], slopes[j], bits)
            ball = ball if sharp is None else sharp
        if ball is None:
            raise UndecidedError(f"mu_{j + 1} could not be enclosed")
        balls.append(ball)
    beyond = [((roots[-2] + roots[-1]) / 2).mid()] if wanted > count else []
    for j, (ball, following) in enumerate(pairwise(balls + beyond), start=1):
        if not ball < following:
            raise UndecidedError(f"mu_{j} and mu_{j + 1} are not separated")
    return balls, beyond[0] if beyond else None


def enclose_roots(
    secular: SecularVector,
    count: int,
    bits: int,
    count_above: Callable[[arb], int] = lambda point: 0,
    positive: int | None = None,
) -> list[arb]:
    """Balls around the least `count` roots, in ascending order.

    `count_above(s)` says how many roots are proved to exceed s, which shows that none was skipped.
    It is the last resort: all N roots need no proof, and `has_no_other_root` is cheaper.
    `positive` is the proved number of positive roots, where there are negative ones too.
    """
    total = len(secular.g) - 1 if positive is None else positive

    def found(search_bits: int) -> list[arb]:
        balls, beyond = _enclosures(secular, count, total, bits, search_bits)
        if beyond is None or secular.has_no_other_root(balls):
            return balls
        if count + count_above(beyond) < total:
            raise UndecidedError(f"it is not proved that mu_{count} has that index")
        return balls

    *shorter, longest = [each for each in _SEARCH_BITS if each < 4 * secular.prec]
    for search_bits in shorter:
        with suppress(UndecidedError):
            return found(search_bits)
    return found(longest)


def frequencies(roots: list[arb], length: Length) -> list[arb]:
    """The μ of these roots. A definite pencil has real μ, so no root is negative."""
    step = length.step()
    return [step * root.nonnegative_part().sqrt() for root in roots]

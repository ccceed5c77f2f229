"""When the Gram vectors of a zero set are independent, and what to say when they are not.

A point z gives the vector v⁻(z). Off the nodes it is a multiple of a Cauchy column; at a node
ν_n it is a coordinate vector if |n| ≤ N, and 0 beyond. Any 2N + 1 such vectors that are not 0
and belong to distinct points are independent, by Cauchy's determinant (§5, §7).
"""

from collections.abc import Iterator
from itertools import pairwise

from flint import acb, arb

from ..._base.balls import log2_magnitude
from ..._base.precision import working_precision
from .._input.ordinates import Ordinate
from .transforms import guarded, nearest_node
from .zero_set import ZeroSet

# A near miss is worth naming once it costs this share of the precision.
_NOTABLE_SHARE = 1 / 8


def distinct(zeros: ZeroSet) -> dict[int, Ordinate]:
    """The ordinates by index, less those proved to repeat an earlier one."""
    first: dict[object, int] = {}
    for k, point in enumerate(zeros.ordinates):
        first.setdefault(point.identity, k)
    return {k: zeros.ordinates[k] for k in first.values()}


def dimension(zeros: ZeroSet) -> int:
    """Half the number of points, at most: balls may hide further repeats."""
    return sum(point.dimension for point in distinct(zeros).values())


def shortage(zeros: ZeroSet) -> str | None:
    """The cause, if the rank is proved to be below 2N. The unshifted pencil is then singular."""
    kept, matched = distinct(zeros), dimension(zeros)
    if matched >= zeros.N:
        return None
    cause = f"there are too few ordinates for N = {zeros.N}"
    if repeats := [k for k in range(len(zeros.ordinates)) if k not in kept]:
        k = repeats[0]
        cause = f"ordinates[{k}] = {zeros.ordinates[k]} is repeated, which only adds to its weight"
    return (
        f"the pencil is singular: {cause}, so S has rank at most {2 * matched} and its eigenvalue "
        f"0 is not simple; the matched dimension is N = {matched}"
    )


def _separations(zeros: ZeroSet) -> Iterator[tuple[arb, bool, str]]:
    """What must not vanish: its size, whether exact input proves that it does not, its meaning."""
    points = distinct(zeros)
    exact = {k: isinstance(point.identity, tuple) for k, point in points.items()}
    with working_precision(zeros.prec):
        step = zeros.length.step()
        balls = {k: acb(point.ball()) for k, point in points.items()}
        balls = {k: acb(z.real, abs(z.imag)) for k, z in balls.items()}
        # In the order of their lower ends, balls can meet only if the real parts of neighbours do.
        order = sorted(balls, key=lambda k: balls[k].real.lower())
        pairs = list(pairwise(order))
        if any(balls[j].real.overlaps(balls[k].real) for j, k in pairs) and not zeros.is_real:
            pairs = [(j, k) for i, j in enumerate(order) for k in order[i + 1 :]]
        gaps = [(j, k, abs(balls[j] - balls[k]) / step) for j, k in pairs]
    for j, k, gap in gaps:
        meaning = f"ordinates[{min(j, k)}] and ordinates[{max(j, k)}] are repeated or nearly so"
        yield gap, exact[j] and exact[k], meaning
    for k, point in points.items():
        if not point.is_real:
            yield balls[k].imag, exact[k], f"ordinates[{k}] is on the real line or nearly so"
        with working_precision(guarded(zeros.prec, point, zeros.length)):
            u = acb(point.ball() / zeros.length.step())
            node = max(nearest_node(u), zeros.N + 1)
            distance = abs(u - node)
        # A rational γ is never a node: π is irrational, and so is e^π to any rational power.
        meaning = f"ordinates[{k}] = {point} is at or near resonance with ν_{node}"
        yield distance, exact[k], f"{meaning}, beyond N = {zeros.N}"


def doubt(zeros: ZeroSet) -> str | None:
    """None once the points of `distinct` are proved to differ, and not to resonate beyond N."""
    unproved = (meaning for size, exact, meaning in _separations(zeros) if not (exact or size > 0))
    return next(unproved, None)


def near_miss(zeros: ZeroSet) -> str | None:
    """The likely cause, if the pencil is close to singular."""
    depth, meaning = min(
        (log2_magnitude(size) if size > 0 else -zeros.prec, meaning)
        for size, _, meaning in _separations(zeros)
    )
    if -2 * depth < _NOTABLE_SHARE * zeros.prec:
        return None
    return f"{meaning}, where the pencil is singular"

"""Every root of F(s) = Σ w_n/(s − x_n), real or not. It needs no hypothesis on the pencil."""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from flint import acb, arb

from ..._base.errors import UndecidedError
from ..._base.length import Length
from ..._native import lfunctions as native

# A short search is quick, and tells apart all roots but those that nearly meet.
_SEARCH_BITS = (64, 256, 1024)


class Roots(NamedTuple):
    """The real roots on each side, from 0 outward, and the others above the real axis."""

    positive: list[arb]
    negative: list[arb] | None
    nonreal: list[acb]


def _worth_refining(guesses: list[acb], above: int, below: int, bits: int) -> list[int]:
    flat = [abs(s.imag) < abs(s.real) * arb((1, -5 * bits // 8)) for s in guesses]
    real = sorted((j for j, yes in enumerate(flat) if yes), key=lambda j: abs(guesses[j].real))
    positive = [j for j in real if guesses[j].real > 0]
    negative = [j for j in real if guesses[j].real < 0]
    upper = [j for j, yes in enumerate(flat) if not yes and guesses[j].imag >= 0]
    return positive[:above] + negative[:below] + upper


def _classified(squares: list[acb]) -> tuple[list[arb], list[acb]]:
    """A root is real if its mirror image, which is a root too, can lie in no other square."""
    real, upper = [], []
    for i, square in enumerate(squares):
        on_axis = square.imag.contains(0)
        hull = square.union(square.conjugate(exact=True)) if on_axis else square
        others = squares[:i] + squares[i + 1 :]
        if not square.is_finite() or any(map(hull.overlaps, others)):
            raise UndecidedError("the pencil's eigenvalues are not proved distinct")
        if on_axis:
            real.append(square.real)
        elif square.imag > 0:
            upper.append(square)
    if any(root.contains(0) for root in real):
        raise UndecidedError("the sign of the mu nearest to 0 is not decided")
    return sorted(real, key=arb.mid), sorted(upper, key=lambda s: s.real.mid())


def _roots(
    weights: Sequence[arb], nodes: list[int], above: int, below: int, prec: int, threads: int
) -> tuple[list[arb], list[arb], list[acb]]:
    def found(bits: int) -> tuple[list[arb], list[arb], list[acb]]:
        guesses = native.approx_all_roots(weights, nodes, bits, prec, threads)
        refined = _worth_refining(guesses, above, below, bits)
        squares = native.root_squares(weights, nodes, guesses, refined, prec, threads)
        real, upper = _classified(squares)
        return [s for s in real if s > 0][:above], [s for s in real if s < 0][::-1][:below], upper

    if len(nodes) < 2:
        return [], [], []
    *shorter, longest = [bits for bits in _SEARCH_BITS if bits <= max(prec, 64)]
    for bits in shorter:
        with suppress(UndecidedError):
            return found(bits)
    return found(longest)


def paired(
    weights: Sequence[arb], first: int, count: int, length: Length, prec: int, threads: int
) -> Roots:
    """The μ of real data, for the nodes n² from n = `first`. Those off the axis have Re μ ≥ 0."""
    nodes = [n * n for n in range(first, first + len(weights))]
    positive, negative, upper = _roots(weights, nodes, count, len(nodes), prec, threads)
    step = length.step()
    nonreal = [acb(0, step * (-s).sqrt()) for s in negative] + [step * s.sqrt() for s in upper]
    nonreal.sort(key=lambda mu: mu.real.mid())
    return Roots([step * s.sqrt() for s in positive], None, nonreal)


def unpaired(weights: Sequence[arb], count: int, length: Length, prec: int, threads: int) -> Roots:
    """The μ of complex data, for the nodes −N..N."""
    N, step = len(weights) // 2, length.step()
    positive, negative, upper = _roots(weights, list(range(-N, N + 1)), count, count, prec, threads)
    return Roots(
        [step * s for s in positive], [step * s for s in negative], [step * s for s in upper]
    )

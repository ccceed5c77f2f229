"""The transforms of §3 at one point z, in forms that stay finite at the nodes.

The functions take u = z/ν_1 = Lz/2π, an arb or an acb, so the nodes are the integers and
sin(Lz/2) = sin(πu). They work at the working precision.
"""

from typing import Any

from flint import acb, arb

from ..._base.balls import log2_magnitude
from ..._base.length import Length
from ..._base.precision import working_precision
from .._input.ordinates import Ordinate

_GUARD = 32


def guarded(prec: int, point: Ordinate, length: Length) -> int:
    """The working precision at which sin(πu) keeps `prec` bits."""
    with working_precision(_GUARD):
        return prec + _GUARD + int(log2_magnitude(1 + abs(point.ball() / length.step())))


def nearest_node(u: Any) -> int:
    return int((acb(u).real.mid() + 0.5).mid().floor().mid().fmpq())


def cardinal(u: Any, n: int) -> Any:
    """sin(πu)/π(u − n), which is entire."""
    value = (u - n).sinc_pi()
    return -value if n % 2 else value


def cardinal_vector(u: Any, N: int) -> list[Any]:
    """√2·v⁻(z) on n = −N..N. Reversed, it is √2·v⁺(z)."""
    sine, node = u.sin_pi() / arb.pi(), nearest_node(u)
    narrow = acb(u).real.rad() < 0.25
    return [sine / (u - n) if narrow and n != node else cardinal(u, n) for n in range(-N, N + 1)]


def atom_generators(u: Any, N: int) -> tuple[list[Any], list[Any]]:
    """H^A_n(z) and H^B_n(z) for n = 0..N: the diagonal of v⁺v⁺ᵀ + v⁻v⁻ᵀ, and n times row 0."""
    vector = cardinal_vector(u, N)
    pairs = list(zip(vector[N:], vector[N::-1], strict=True))
    half_centre = vector[N] / 2
    return (
        [(x * x + y * y) / 2 for x, y in pairs],
        [(x + y) * half_centre * n for n, (x, y) in enumerate(pairs)],
    )

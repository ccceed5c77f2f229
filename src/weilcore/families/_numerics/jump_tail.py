"""The tail of the zero sum that a jump of F causes, which converges only conditionally.

A jump at x = ±u puts e^(±uz)/z into the transform, where z = ρ − 1/2. Counting zeros cannot bound
the sum of those over |γ| ≥ T, so it is written as the integral of X(z) e^(uz)/z, with
X(z) = (ξ′/ξ)(1/2 + z), round the two half-strips |Re z| ≤ c = 1/2 + η, |Im z| ≥ T. Since X is odd,
the left edges fold onto the right ones, where

    X(z) = Γ(z) − Σ Λ(n) n^(−1/2−z),  Γ(z) = 1/s + 1/(s − 1) + (ψ(s/2) − log π)/2,  s = 1/2 + z.

For η ≤ 1/2 and t = |Im z| ≥ 14, |ψ(w) − log w| ≤ 1/Re w and |ψ′(w)| ≤ 1/|w|² + π/(2|Im w|) give
|Γ| ≤ (log t)/2 + 2 and |Γ′| ≤ 2/t. The Dirichlet series is at most 1/η.
"""

from flint import arb

from ..._arithmetic.zero_counting import ZERO_FREE_HEIGHT
from .points import Point


def _cross_edges(u: arb, eta: arb, height: arb) -> arb:
    """The two edges at Im z = ±T, with their factor 1/2π.

    With w = c + iT, X(z) = X(w) + Σ_ζ (1/(z − ζ) − 1/(w − ζ)) over the zeros ζ. For each ζ, bend
    the edge by η away from it. There |z − ζ| ≥ η|w − ζ|/Re(w − ζ), so that term is at most
    |z − w|/η times Re 1/(w − ζ); and those real parts add up to Re X(w).
    """
    c = eta + 0.5
    at_corner = height.log() / 2 + 2 + 1 / eta
    lengths = 2 * c + 2 * (c + eta) * (4 * c * c + eta * eta).sqrt() / eta
    return at_corner * lengths * (u * c).exp() / (arb.pi() * (height - eta))


def _resonances(jump: Point, eta: arb) -> arb:
    """A bound on Σ Λ(n) n^(−1/2) (x/n)^c/|log(x/n)| over x/2 < n < 2x, n ≠ x = e^u, and the
    same for n = x with 1 in place of 1/|log(x/n)|.

    There Λ(n) n^(−1/2) (x/n)^c ≤ 2^(1+η) log(2x)/√x, and |log(x/n)| ≥ |x − n|/2x.
    """
    x, below = jump.ball().exp(), jump.last_integer()
    nearest = arb(2) if jump.exact_integer() else 1 / (x - below) + 1 / (below + 1 - x)
    harmonic = nearest + 2 * (1 + x.log())
    return 2 ** (1 + eta) * (2 * x).log() * x.rsqrt() * (2 * x * harmonic + 1)


def jump_tail(jump: Point, height: arb) -> arb:
    """A bound on |Σ e^(uz)/z| over the zeros with |γ| ≥ height, for u = jump > 0.

    On the right edges each e^(vz)/z integrates by parts to at most 2 e^(vc)/(|v|T), or to c/T
    for the two edges together when v = 0; and Γ(z) e^(vz)/z to e^(vc) (log T + 6.5)/(|v|T).
    """
    u, height = jump.ball(), height.lower().max(arb(ZERO_FREE_HEIGHT))
    eta = arb(1 / max(2.0, float(jump)))
    both_signs = 2 * (u * (eta + 0.5)).cosh()
    gamma = both_signs * (height.log() + 6.5) / u
    primes = 2 * (both_signs / (eta * arb.const_log2()) + _resonances(jump, eta))
    return _cross_edges(u, eta, height) + (gamma + primes) / (arb.pi() * height)

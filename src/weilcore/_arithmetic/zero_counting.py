"""Explicit bounds on the number of zeta zeros, and on sums over the zeros beyond a height.

Everything rests on Bellotti and Wong, "Improved estimates for the argument and zero-counting of
Riemann zeta-function" (arXiv 2412.15470): for T ≥ e,

    |N(T) − (T/2π) log(T/2πe)| ≤ E(T) = 0.10076 log T + 0.24460 log log T + 8.1,

with their last constant rounded up. Zeros count with multiplicity, on the critical line or off
it. The functions work at the working precision.
"""

from flint import arb

# Every zero has |γ| > 14.
ZERO_FREE_HEIGHT = 14

_LOG_FACTOR = "0.10076"
_LOG_LOG_FACTOR = "0.24460"
_CONSTANT = "8.1"


def _count_error(height: arb) -> arb:
    log = height.log()
    return arb(_LOG_FACTOR) * log + arb(_LOG_LOG_FACTOR) * log.log() + arb(_CONSTANT)


def zero_count(height: arb) -> arb:
    """A ball that contains N(height), the number of zeros with 0 < γ ≤ height."""
    if height <= ZERO_FREE_HEIGHT:
        return arb(0)
    height = height.max(arb(ZERO_FREE_HEIGHT))
    turns = height / (2 * arb.pi())
    return turns * (turns.log() - 1) + arb(0, _count_error(height).upper())


def inverse_power_tail(height: arb, power: int) -> arb:
    """An exact upper bound on Σ |γ|^−power over the zeros with |γ| ≥ height, of both signs.

    Write k for the power, T for the height, and R for N minus its main term. On each side,

        ∫_T^∞ t^−k dN = ∫_T^∞ t^−k log(t/2π) dt/2π − R(T−) T^−k + k ∫_T^∞ R t^(−k−1) dt,

    and by parts k ∫_T^∞ E t^(−k−1) dt ≤ (E(T) + T E′(T)/k) T^−k, since t E′(t) decreases.
    """
    if power < 2:
        raise ValueError(f"the sum of |γ|^-{power} over the zeros diverges")
    height = height.lower().max(arb(ZERO_FREE_HEIGHT))
    turns = height / (2 * arb.pi())
    main = turns * (turns.log() + arb(1) / (power - 1)) / (power - 1)
    slope = arb(_LOG_FACTOR) + arb(_LOG_LOG_FACTOR) / height.log()
    return (2 * (main + 2 * _count_error(height) + slope / power) / height**power).upper()

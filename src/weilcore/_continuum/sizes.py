"""How many modes and bits a window needs. These are guesses, and cannot affect what is proved."""

import math
from dataclasses import dataclass, replace

from .._base import limits
from .window import Window

# The kernel's nodes must be exact in doubles, which allows a little more than this.
MOST_MODES = 5_000_000
# The far modes are summed up to this multiple of the middle's end.
FAR_FACTOR = 3

_LEAST_FAR_DIAGONAL = 0.6
_BYTES_PER_MODE = 2400  # of the middle, with its far modes
_SECONDS_PER_ENTRY = 1e-9  # of the elimination, on one core with AVX2
_ERROR_PER_MODE = 3e-14  # of the elimination, over the square of the cutoff


@dataclass(frozen=True)
class Sizes:
    core: int  # the modes that are held at full precision
    upper: int  # those of the upper bound
    middle: int  # those up to the far ones, in the lower bound
    prec: int


def _ratio(window: Window) -> float:
    """c/q. The least eigenvalue is about exp(−4π) to this power."""
    return math.exp(float(window.length)) / window.lfunction.conductor


def _refusal(window: Window, tolerance: float, reason: str) -> ValueError:
    return ValueError(f"{window.length} at tolerance {tolerance:g} is out of reach: {reason}")


def _require_reach(window: Window, tolerance: float, log_modes: float) -> None:
    if log_modes <= math.log(MOST_MODES):
        return
    if log_modes > 40:
        cost = f"about 10^{log_modes / math.log(10):.3g} modes"
    else:
        hours = 1.5 * math.exp(2 * log_modes) * _SECONDS_PER_ENTRY / 3600
        cost = f"about {math.exp(log_modes):.2g} modes and {hours:.2g} hours of processor time"
    raise _refusal(window, tolerance, f"it needs {cost}, and the limit is {MOST_MODES:.0e} modes")


def required(window: Window, tolerance: float, sizes: Sizes) -> Sizes:
    """`sizes`, unless they are out of reach."""
    _require_reach(window, tolerance, math.log(sizes.middle))
    error = _ERROR_PER_MODE * sizes.middle * (3 + _ratio(window)) ** 2
    if error > tolerance / 32:
        reason = f"it needs about {sizes.middle:.2g} modes, whose rounding errors reach {error:.1g}"
        raise _refusal(window, tolerance, reason)
    factors = 0.75 * sizes.core**2 * sizes.prec / 8
    what = f"{window.length} at tolerance {tolerance:g}, with {sizes.middle} modes,"
    limits.require_bytes(_BYTES_PER_MODE * sizes.middle + factors, what)
    return sizes


def _log_far_start(window: Window, loss: float) -> float:
    """The logarithm of the mode k from which log(kq/L), about ω(ν), exceeds `loss` by enough."""
    return math.log(float(window.length) / window.lfunction.conductor) + loss + _LEAST_FAR_DIAGONAL


def first(window: Window, tolerance: float) -> Sizes:
    """Sizes that usually do. They are fitted to ζ at cutoffs from 2 to 80."""
    L, ratio = float(window.length), _ratio(window)
    if L > 9:  # too many primes to list, and the norm of their operator is above e^(L/2)/2
        _require_reach(window, tolerance, _log_far_start(window, math.exp(L / 2) / 2))
    _require_reach(window, tolerance, log_far := _log_far_start(window, float(window.prime_norm)))
    _require_reach(window, tolerance, log_slow := math.log(ratio + 2) - math.log(tolerance))
    # Beyond the mode `turn` the zeros are denser than the modes. The ground state settles into its
    # final decay near turn², and from there the eigenvalue is off by about ratio/N.
    turn = ratio * L
    core = math.ceil(2.6 * turn) + 24
    decayed = (0.6 + 0.4 * min(1, 20 / ratio)) * turn**2 / tolerance ** (1 / 3)
    middle = settled = max(decayed, math.exp(log_slow), 16 * core)
    # The core takes about this much from the far modes.
    while math.log(middle) < log_far + (x := turn**2 / middle) / 2 * math.cosh(2.6 * x):
        middle *= 1.02
    sizes = Sizes(
        core=core,
        upper=math.ceil(settled / 2),
        middle=math.ceil(middle),
        prec=64 * math.ceil((29 * ratio + 160) / 64),
    )
    return required(window, tolerance, sizes)


def above(window: Window, tolerance: float, sizes: Sizes, eigenvalue: float) -> Sizes:
    """With enough modes for the far ones to lie above an `eigenvalue` that is not small."""
    log_far = _log_far_start(window, float(window.prime_norm) + eigenvalue)
    _require_reach(window, tolerance, log_far)
    middle = max(sizes.middle, math.ceil(math.exp(log_far)))
    return (
        sizes
        if middle < 1.05 * sizes.middle
        else required(window, tolerance, replace(sizes, middle=middle))
    )


def enlarged(window: Window, tolerance: float, sizes: Sizes, failures: int) -> Sizes:
    """After that many failed proofs. The upper bound is the likeliest cause, then the core."""
    core = sizes.core * (2 if failures >= 2 else 1)
    middle = max(math.ceil(sizes.middle * (2 if failures >= 2 else 1.4)), 16 * core)
    return required(
        window, tolerance, Sizes(core, min(middle, 3 * sizes.upper), middle, sizes.prec)
    )

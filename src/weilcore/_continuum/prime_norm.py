"""The norm of the primes' operator on the window, by Schur's test."""

from collections.abc import Sequence

from flint import arb

_CELLS = 2**15
_ITERATIONS = 40


def prime_norm(terms: Sequence[tuple[arb, arb]], cells: int = _CELLS) -> arb:
    """An exact bound on the norm of f ↦ Σ w·(f(x + t) + f(x − t)) on L²(0, 1), for pairs (t, w).

    Each t is positive. A positive φ gives the bound sup Σ |w|·(φ(x + t) + φ(x − t))/φ(x).
    Ours is symmetric and constant on cells, and the power method brings it near the best one.
    """
    import numpy as np

    shifts = []
    for t, w in terms:
        ends = (t * cells).lower().floor(), (t * cells).upper().ceil()
        least, most = (min(cells, int(float(end))) for end in ends)
        shifts.append((max(least, 0), most, float(np.nextafter(float(w.abs_upper()), np.inf))))

    def image(phi: np.ndarray) -> np.ndarray:
        padded, ahead = np.concatenate([phi, np.zeros(cells)]), np.zeros(cells)
        for least, most, weight in shifts:
            # The cell i, shifted, lies within the cells i + least to i + most.
            largest = padded[least : least + cells]
            for j in range(least + 1, most + 1):
                largest = np.maximum(largest, padded[j : j + cells])
            ahead += weight * largest
        return ahead + ahead[::-1]

    phi = np.ones(cells)
    with np.errstate(all="ignore"):
        for _ in range(_ITERATIONS):
            phi = image(phi) + phi / 2  # adding φ damps the negative end of the spectrum
            phi = np.maximum(phi / phi.max(), 2.0**-30)
        ratio = float((image(phi) / phi).max())
    # No term is negative, and none meets more than len(terms) + 3 roundings.
    return (arb(ratio) * (1 + arb(len(terms) + 3) / 2**52) + arb(2) ** -500).upper()

"""L-functions, for the `lfunction=` of `spectrum`, `weil_matrix`, `prime_sums` and `sweep`.

>>> import weilcore
>>> found = weilcore.spectrum(12, cutoff=20, lfunction=weilcore.lfunctions.dirichlet(4, 3))
>>> print(found.mu[0].str(10, radius=False))
6.020948905
"""

from ._catalogue import (
    davenport_heilbronn,
    dedekind_quadratic,
    dirichlet,
    elliptic_curve,
    ramanujan_delta,
    zeta,
)
from ._function import LFunction

__all__ = [
    "LFunction",
    "davenport_heilbronn",
    "dedekind_quadratic",
    "dirichlet",
    "elliptic_curve",
    "ramanujan_delta",
    "zeta",
]

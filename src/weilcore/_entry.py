"""The functions that start from the primes."""

import os
from dataclasses import dataclass
from typing import Any

from flint import arb

from ._arithmetic import sequences
from ._arithmetic.primes.plan import METHODS
from ._arithmetic.primes.weighted import WeightedPowers
from ._base import arguments
from ._base.length import Length
from ._base.text import fields_text
from ._continuum.request import WindowRequest
from ._continuum.result import Continuum
from ._spectra import driver
from ._spectra.matrix import WeilMatrix
from ._spectra.request import Request
from ._spectra.result import Spectrum
from ._spectra.source import arithmetic_generators, primes_of_cell
from ._storage.folder import checkpointed_window
from ._sweep.entry import checkpointed_spectrum
from .lfunctions import _labels


def spectrum(
    N: int,
    L: Any = None,
    *,
    cutoff: Any = None,
    lfunction: Any = None,
    count: int | None = 3,
    digits: int = 30,
    shifted: bool = True,
    method: str = "auto",
    max_prec: int | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    threads: int | None = None,
) -> Spectrum:
    """The least `count` positive pencil eigenvalues of the Weil matrix, or all N for None.

    The window is given by its length `L`, or by the `cutoff` e^L. Either is any exact real number.
    `lfunction` is one from `weilcore.lfunctions`, or a label such as "dirichlet:5.2"; None is ζ.

    Each ball contains the true value for the finite matrix, and has `digits` certified digits. The
    precision rises until that holds, up to `max_prec` bits, by default 8 times the prediction; then
    UndecidedError is raised. HypothesisError means that λ1 was proved not simple, or G not
    definite. For other L-functions than ζ, an odd ground state and an indefinite G are solved too.

    `method` is "structured" (pivoting), "superfast" (halving), the dense "pencil" or "lemke", or
    "auto" for the fastest. The finished parts of the prime sums, the long stages and the result are
    kept in the folder `checkpoint`, and the same call goes on from them.

    >>> spectrum(5, 5).mu[0].str(10, radius=False)
    '14.13472633'
    """
    choices = count, digits, shifted, method, max_prec, lfunction
    request = Request.parse(N, Length.parse(L, cutoff), *choices)
    threads = arguments.thread_count(threads)
    if checkpoint is not None:
        return checkpointed_spectrum(request, checkpoint, threads)
    return driver.certified_spectrum(
        request,
        lambda prec: arithmetic_generators(
            request.N, request.length, prec, threads, request.lfunction
        ),
        threads,
    )


def continuum(
    L: Any = None,
    *,
    cutoff: Any = None,
    tolerance: Any = 0.1,
    lfunction: Any = None,
    checkpoint: str | os.PathLike[str] | None = None,
    threads: int | None = None,
) -> Continuum:
    """Balls around the limits, as N → ∞, of the two least even eigenvalues and the least odd one.

    They are the eigenvalues of Weil's form on this one window, in the scale of S. The width of each
    ball is at most `tolerance` times its size. `lfunction` may be ζ, a real Dirichlet character or
    Davenport and Heilbronn's function. A request that is out of reach raises ValueError with an
    estimate. The folder `checkpoint` keeps each finished eigenvalue, and the result.

    >>> w = continuum(cutoff=3, tolerance=0.01)
    >>> print(w.positive, 4.9e-8 < w.lambda1 < 5.1e-8)
    True True
    """
    request = WindowRequest.parse(L, cutoff, tolerance, lfunction)
    threads = arguments.thread_count(threads)
    if checkpoint is not None:
        return checkpointed_window(request, checkpoint, threads)
    return request.answer(threads)


def weil_matrix(
    N: int,
    L: Any = None,
    *,
    cutoff: Any = None,
    lfunction: Any = None,
    prec: int = 256,
    threads: int | None = None,
) -> WeilMatrix:
    """The Weil matrix of the prime powers up to e^L, in balls of radius about 2^−prec.

    `lfunction` is as in `spectrum`.

    >>> weil_matrix(2, 2).a[0].str(8, radius=False)
    '0.026670562'
    """
    N, length, prec = arguments.size(N), Length.parse(L, cutoff), arguments.precision(prec)
    threads, f = arguments.thread_count(threads), _labels.parse(lfunction)
    return WeilMatrix._of(*arithmetic_generators(N, length, prec, threads, f))


@dataclass(frozen=True, eq=False, repr=False)
class PrimeSums:
    """Balls around the sums P^A_n and P^B_n for n = 0..N, and the number of prime powers in them.

    >>> prime_sums(2, cutoff=10).count  # 2, 3, 4, 5, 7, 8 and 9
    7
    """

    cosine: list[arb]
    sine: list[arb]
    count: int

    def __repr__(self) -> str:
        return fields_text(self, digits=30)


@dataclass(frozen=True, eq=False, repr=False)
class ComplexPrimeSums(PrimeSums):
    """The sums of complex coefficients, with P^A_−n and P^B_−n for n = 0..N as well."""

    negative_cosine: list[arb]
    negative_sine: list[arb]


def prime_sums(
    N: int,
    L: Any = None,
    *,
    cutoff: Any = None,
    lfunction: Any = None,
    prec: int = 256,
    method: str = "auto",
    threads: int | None = None,
) -> PrimeSums:
    """Σ Λ(q)·q^(−1/2)·(L − log q)·cos(ν_n·log q) and Σ Λ(q)·q^(−1/2)·sin(ν_n·log q), q ≤ e^L.

    `method` is "direct" for one Arb term for each prime power, "moments" for block moments,
    "sublinear" for an identity that lists no primes near e^L, or "auto" for the fastest. A window
    too short for that identity is sieved. The balls contain the exact sums, for n = 0..N, and
    their radii are about 2^−prec or less.

    With an `lfunction`, Λ is that of its −L′/L, and only characters have block moments. Where Λ is
    complex, the terms are the real and imaginary parts of conj(Λ(q))·q^(−1/2 + iν_n), and the
    result has `negative_cosine` and `negative_sine` for −n.

    >>> prime_sums(2, cutoff=10).cosine[0].str(10, radius=False)
    '2.724553705'
    """
    N, length, prec = arguments.size(N), Length.parse(L, cutoff), arguments.precision(prec)
    method, threads = arguments.choice(method, "method", METHODS), arguments.thread_count(threads)
    f = _labels.parse(lfunction)
    if method == "sublinear" and not f._is_zeta:
        raise ValueError(f"the sublinear sums are for ζ alone, not {f.name}: use the method 'auto'")
    if method == "moments" and f._series.classes is None:
        raise ValueError(
            f"block moments need a character of order below 255 and modulus up to 2^24, which "
            f"{f.name} lacks: use the method 'auto'"
        )
    primes = primes_of_cell(N, length, prec, threads, method, f)
    two_sided = primes.imaginary is not None
    cosine, sine = map(
        list, sequences.prime_terms(primes, N, length, prec, threads, two_sided=two_sided)
    )
    if two_sided:
        return ComplexPrimeSums(cosine[N:], sine[N:], primes.count, cosine[N::-1], sine[N::-1])
    return PrimeSums(cosine, sine, primes.count)


def large_frequency(
    N: int, L: Any = None, *, cutoff: Any = None, prec: int = 256, threads: int | None = None
) -> tuple[dict[int, arb], dict[int, arb]]:
    """The paper's large-frequency expansions of a_n and of b_n, keyed by n = 1..N.

    The balls hold the expansions. They do not hold a_n and b_n, which differ from them by
    O(ν^−4) and O(ν^−5) with constants that the paper does not give.

    >>> a, b = large_frequency(40, 2)
    >>> a[40].str(6, radius=False), weil_matrix(40, 2).a[40].str(6, radius=False)
    ('0.953599', '0.953599')
    """
    N, length, prec = arguments.size(N), Length.parse(L, cutoff), arguments.precision(prec)
    threads = arguments.thread_count(threads)
    primes = primes_of_cell(N, length, prec, threads)
    assert not isinstance(primes, WeightedPowers)
    a, b = sequences.asymptotic(primes, N, length, prec, threads)
    return dict(enumerate(a, start=1)), dict(enumerate(b, start=1))

"""Other L-functions, beside ζ at the same N, cutoff and bits."""

from functools import partial

import pytest
from measure import best, in_turns, seconds

import weilcore
from weilcore.lfunctions import _critical_line

slow = pytest.mark.slow


def whole_cell(lfunction):
    """The matrix, its spectrum and the errors, at about the bits that ζ needs."""
    _critical_line.line_zeros.cache_clear()
    return weilcore.weil_matrix(400, cutoff=1000, lfunction=lfunction, prec=2816).spectrum()


@pytest.mark.parametrize(
    ("label", "target"), [("dirichlet:5.4", 1.3), ("dirichlet:4.3", 1.3), ("dirichlet:5.2", 4.0)]
)
def test_a_character(benchmark, label, target):
    zeta = in_turns(benchmark, partial(whole_cell, label), partial(whole_cell, None), 3)
    benchmark.extra_info.update(zeta_seconds=zeta, times_zeta=best(benchmark) / zeta, target=target)


@slow
@pytest.mark.parametrize("label", ["dirichlet:5.4", "dirichlet:5.2"])
def test_a_characters_prime_sums(benchmark, label):
    """ζ's baseline also lists every prime. Its default, the sublinear method, is shown too."""
    sums = partial(weilcore.prime_sums, 22, 22, prec=512)
    zeta = in_turns(benchmark, partial(sums, lfunction=label), partial(sums, method="moments"), 2)
    benchmark.extra_info.update(
        zeta_seconds=zeta,
        times_zeta=best(benchmark) / zeta,
        target=2.0,
        zeta_default_seconds=seconds(sums),
    )


def test_a_curve_at_a_large_cutoff(benchmark):
    cell = partial(weilcore.spectrum, 100, cutoff=10**6)
    benchmark.pedantic(cell, kwargs={"lfunction": "curve:0,-1,1,-10,-20"}, rounds=1)
    benchmark.extra_info.update(zeta_seconds=seconds(cell), target_seconds=30)


@slow
def test_a_thousand_digits_of_a_zero(benchmark):
    cell = partial(weilcore.spectrum, 920, cutoff=2000, count=1, lfunction="dirichlet:4.3")
    digits = -float(abs(benchmark.pedantic(cell, rounds=1).errors[0]).log()) / 2.302585
    benchmark.extra_info.update(matching_digits=int(digits))
    assert digits > 1000

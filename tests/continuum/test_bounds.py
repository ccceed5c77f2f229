"""The intervals themselves: published values, large truncations, and controls that must fail."""

import pytest
from continuum.truncations import checked_random_window, sector
from flint import arb, ctx

import weilcore
from weilcore._continuum import search, sizes, upper
from weilcore._continuum.core import Core
from weilcore._continuum.lower import is_lower_bound
from weilcore._native.continuum import Rows

# For L times the least even, the second even and the least odd eigenvalue.
PUBLISHED = {
    "1.6": (("1.4330e-17", "1.674e-17"), ("0", "8.4228e-12"), ("1.3857e-14", "1")),
    "2.38": (("7.823e-48", "8.712e-48"), ("1.2336e-40", "1"), ("3.9196e-44", "1")),
    "3": (("0", "3.8511e-97"), ("2.736e-89", "1"), ("5.479e-93", "8.2178e-93")),
}


def assert_narrow(w):
    for ball in (*w.even, *w.odd, w.lambda1):
        assert ball.is_finite() and 2 * ball.rad() <= float(w.tolerance) * ball.abs_lower()


@pytest.mark.parametrize(("L", "tolerance"), [("1.6", "0.01"), ("2.38", "0.02"), ("3", "0.1")])
def test_published_intervals(L, tolerance):
    w = weilcore.continuum(L, tolerance=tolerance)
    assert_narrow(w)
    assert w.positive is True and w.simple_and_even is True
    for ball, (low, high) in zip((*w.even, *w.odd), PUBLISHED[L], strict=True):
        assert (ball * arb(L)).lower() < arb(high) and (ball * arb(L)).upper() > arb(low)


@pytest.mark.parametrize("seed", range(3))
def test_random_windows_against_a_large_truncation(seed):
    assert_narrow(checked_random_window(seed, 2000))


@pytest.mark.parametrize(("odd", "j"), [(False, 0), (False, 1), (True, 0)])
def test_a_bound_above_a_truncation_is_not_proved(odd, j):
    of, middle = sector(odd, cutoff=7), 3000
    matrix = weilcore.weil_matrix(1500, cutoff=7, prec=256)
    finite = matrix.eigenvalues(j + 1, "odd" if odd else "even")[j]
    with ctx.workprec(416):
        core, rows = Core(of, 50, 384), of.rows(50, 3 * middle)
        above, below = ((finite * arb(7).log() * x).mid() for x in (1.01, 0.97))
        assert above < core.eigenvalue(j)  # so the core alone does not refute it
        assert not is_lower_bound(of, core, rows, j, above, middle, 1e-6)
        assert is_lower_bound(of, core, rows, j, below, middle, 1e-6)
        assert is_lower_bound(of, core, rows, j, below, middle, 0)  # the margin has to be raised
        assert not is_lower_bound(of, core, rows, j, (2 * core.eigenvalue(j)).mid(), middle, 1e-6)


@pytest.fixture
def small():
    of = sector(False, cutoff=3)
    with ctx.workprec(224):
        yield of, Core(of, 12, 192), of.rows(12, 900)


def test_rounding_errors_beyond_the_margin_prove_nothing(small, monkeypatch):
    shift = (small[1].eigenvalue(0) / 2).mid()
    assert is_lower_bound(*small, 0, shift, 300, 1e-6)
    monkeypatch.setattr(Rows, "count_negatives", lambda _, margin, allowed: (0, 1.5 * margin))
    assert not is_lower_bound(*small, 0, shift, 300, 1e-6)


def test_an_estimate_that_is_too_low_is_no_upper_bound(small, monkeypatch):
    honest, solve = upper.upper_bound(*small, 0, 300, 1e-3), upper._approx_solve
    proved = (honest * 0.99).mid()
    assert honest < small[1].eigenvalue(0) and is_lower_bound(*small, 0, proved, 300, 1e-6)
    monkeypatch.setattr(upper, "_approx_solve", lambda *given: 3 * solve(*given))
    assert upper.upper_bound(*small, 0, 300, 1e-3) > proved


def test_davenport_heilbronn_is_not_positive_at_31():
    w = weilcore.continuum(cutoff=31, lfunction="davenport-heilbronn")
    assert_narrow(w)
    assert w.positive is False
    matrix = weilcore.weil_matrix(1000, cutoff=31, lfunction=w.lfunction, prec=320)
    assert w.lambda1.lower() < matrix.eigenvalues(1)[0] < 0


def test_an_odd_ground_state():
    w = weilcore.continuum(cutoff=10, lfunction="dirichlet:163.162")
    assert w.positive is True and w.simple_and_even is False
    assert w.lambda1 is w.odd[0]


def test_close_eigenvalues_are_undecided_until_the_tolerance_parts_them():
    assert weilcore.continuum("0.05", tolerance=1).simple_and_even is None
    assert weilcore.continuum("0.05", tolerance="0.1").simple_and_even is True


def test_poor_first_sizes_are_raised(monkeypatch):
    expected = weilcore.continuum(cutoff=5, tolerance="0.02")
    monkeypatch.setattr(
        sizes, "first", lambda *_: sizes.Sizes(core=14, upper=40, middle=90, prec=64)
    )
    w = weilcore.continuum(cutoff=5, tolerance="0.02")
    assert_narrow(w)
    assert w.precision > 64 and w.modes > 90
    assert all(
        x.overlaps(y) for x, y in zip(w.even + w.odd, expected.even + expected.odd, strict=True)
    )


def test_a_proof_that_keeps_failing_is_undecided(monkeypatch):
    monkeypatch.setattr(search, "is_lower_bound", lambda *_: False)
    with pytest.raises(weilcore.UndecidedError, match=r"even eigenvalue 1 at L = 0\.5 is at most"):
        weilcore.continuum("0.5")

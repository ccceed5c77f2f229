"""`weilcore.spectrum`, against independent values and against itself at more digits."""

import pickle

import pytest
from flint import arb, ctx
from hypothesis import given
from hypothesis import strategies as st
from support import assert_digits, cell_name, identical, length_of, reference

import weilcore
from weilcore._spectra import driver, request

ROWS = reference("spectra")


def numbers(result):
    return [result.lambda1, result.lambda2, result.gap, result.overlap, *result.mu, *result.errors]


def cases():
    for row in ROWS:
        for method in ("structured", "pencil", "lemke") if row["N"] <= 20 else ("auto",):
            yield pytest.param(row, method, id=f"{cell_name(row)}-{method}")


@pytest.mark.parametrize(("row", "method"), list(cases()))
def test_the_reference_spectra(row, method):
    choices = {**length_of(row), "count": len(row["mu"]), "digits": 38, "method": method}
    found = weilcore.spectrum(row["N"], **choices)
    assert found.prime_powers == row["prime_powers"]
    assert_digits(found.lambda1, row["even0"], 35)
    assert_digits(found.lambda2, min(row["odd0"], row["even1"], key=float), 35)
    assert_digits(found.overlap, row["overlap"], 35)
    unshifted = weilcore.spectrum(row["N"], **choices, shifted=False)
    for name, balls in {
        "mu": found.mu,
        "error": found.errors,
        "mu_unshifted": unshifted.mu,
    }.items():
        for ball, expected in zip(balls, row[name], strict=True):
            assert_digits(ball, expected, 35)


@pytest.mark.parametrize(
    ("row", "digits"),
    [(reference("large")["cutoff"][0], 13), (reference("large")["diagonal"][0], 3)],
    ids=["cutoff", "diagonal"],
)
def test_the_first_large_cells(row, digits):
    """The larger ones are checked where they are timed, in benchmarks/test_spectrum.py."""
    found = weilcore.spectrum(row["N"], **length_of(row), count=1, digits=15)
    assert_digits(found.lambda1, row["lambda1"], digits)
    assert_digits(found.errors[0], row["error1"], digits)


@given(
    st.integers(1, 25),
    st.fractions("1/4", 10, max_denominator=100),
    st.integers(1, 60),
    st.booleans(),
)
def test_every_number_has_its_digits_and_holds_a_finer_midpoint(N, L, digits, shifted):
    coarse, fine = (
        weilcore.spectrum(N, L, digits=each, shifted=shifted) for each in (digits, 2 * digits + 90)
    )
    for ball, inner in zip(numbers(coarse), numbers(fine), strict=True):
        assert ball.contains(inner.mid())
        with ctx.workprec(1000):
            assert ball.is_finite() and ball.rad() < abs(ball) / arb(10) ** digits


def test_threads_do_not_change_a_bit():
    one, many = (weilcore.spectrum(90, cutoff=17, threads=n) for n in (1, 4))
    assert identical(numbers(one), numbers(many))


@pytest.mark.parametrize(("count", "expected"), [(1, 1), (3, 3), (99, 5), (None, 5)])
def test_count(count, expected):
    found = weilcore.spectrum(5, 5, count=count)
    assert len(found.mu) == len(found.errors) == expected


@pytest.mark.parametrize("cell", [(13, 13, None), (100, None, 13), (200, None, 100), (3, 9, None)])
def test_the_usual_case_takes_one_pass_near_the_depth(cell, monkeypatch):
    passes, attempt = [], driver.attempt
    monkeypatch.setattr(driver, "attempt", lambda *each: passes.append(1) or attempt(*each))
    found = weilcore.spectrum(cell[0], cell[1], cutoff=cell[2])
    depth_in_bits = -float(found.lambda1.log() / arb(2).log())
    assert len(passes) == 1
    assert found.precision < 1.06 * depth_in_bits + 280


def test_a_bad_prediction_costs_only_passes(monkeypatch):
    expected = weilcore.spectrum(11, 11)
    monkeypatch.setattr(request, "predicted_depth", lambda *_: 0)
    for ball, other in zip(numbers(weilcore.spectrum(11, 11)), numbers(expected), strict=True):
        assert_digits(ball, other, 30)


def test_zeta_zeros_do_not_steer_mu(monkeypatch):
    expected = weilcore.spectrum(9, 7)
    monkeypatch.setattr("weilcore._native.zeta.ordinates", lambda count, *_: [arb(1)] * count)
    assert identical(weilcore.spectrum(9, 7).mu, expected.mu)


@pytest.mark.parametrize("method", ["auto", "structured", "pencil", "lemke"])
def test_too_low_a_limit_is_undecided(method):
    with pytest.raises(weilcore.UndecidedError, match="max_prec = 128 bits"):
        weilcore.spectrum(13, 13, max_prec=128, method=method)


def test_a_fixed_matrix_says_how_many_bits_it_lacks():
    with pytest.raises(weilcore.UndecidedError, match=r"about \d+ more bits"):
        weilcore.weil_matrix(5, 5, prec=128).spectrum(digits=60)


def test_results_and_matrices_pickle_exactly():
    found, matrix = weilcore.spectrum(4, "3.3"), weilcore.weil_matrix(4, cutoff=9)
    assert identical(numbers(pickle.loads(pickle.dumps(found))), numbers(found))
    copy = pickle.loads(pickle.dumps(matrix))
    assert identical(copy.a + copy.b, matrix.a + matrix.b) and copy.cutoff == 9

"""The matrices Q and R."""

import mpmath
import pytest
from families.explicit_cases import TERMS, assert_digits, assert_same
from flint import arb

from weilcore import explicit_formula
from weilcore._base.precision import working_precision
from weilcore.families import ModeMatrix

kinds = pytest.mark.parametrize("kind", ["Q", "R"])


def assert_spectrum(values, matrix):
    with mpmath.workdps(50), working_precision(200):
        rows = [[mpmath.mpf(entry.mid()) for entry in row] for row in matrix.tolist()]
        expected = mpmath.eigsy(mpmath.matrix(rows), eigvals_only=True)
        for value, other in zip(values, expected, strict=True):
            assert abs(value - arb(other)) < 1e-30


@kinds
def test_every_entry_is_its_own_explicit_formula(kind):
    matrix = ModeMatrix(kind, 2, L="5.5" if kind == "Q" else "2.8")
    whole, at, transform = matrix.weil(), matrix.at("0.7"), matrix.transform("1.9")
    for m in range(-2, 3):
        for n in range(-2, 3):
            f = matrix.entry(m, n)
            assert_same(at[m + 2, n + 2], f("0.7"), "1e-30")
            assert_same(transform[m + 2, n + 2], f.transform("1.9"), "1e-30")
            entry = explicit_formula(f, 10)
            for name in TERMS:
                assert_digits(getattr(whole, name)[m + 2, n + 2], 30)
                assert_same(getattr(whole, name)[m + 2, n + 2], getattr(entry, name), "1e-10")


@kinds
@pytest.mark.parametrize("N", [0, 2])
def test_spectra(kind, N):
    matrix = ModeMatrix(kind, N, cutoff=11)
    for x in (0, "0.7", 9):
        assert_spectrum(matrix.eigenvalues(x), matrix.at(x))
        assert_spectrum(matrix.transform_eigenvalues(x), matrix.transform(x))
    values = matrix.weil_eigenvalues()
    assert_spectrum(values, matrix.weil().total)
    for value in values:
        assert_digits(value, 30)


def test_the_weil_matrix_of_R_is_indefinite():
    assert -5.95e-8 < ModeMatrix("R", 1, cutoff=13).weil_eigenvalues(5)[0] < -5.85e-8


@kinds
def test_the_tail_bound_holds_in_the_operator_norm(kind):
    matrix = ModeMatrix(kind, 2, cutoff=13)
    bound = matrix.tail_bound(80)
    with working_precision(128), mpmath.workdps(30):
        tail = matrix.weil().total - matrix.zero_sum(80)
        rows = [[mpmath.mpf(entry.mid()) for entry in row] for row in tail.tolist()]
        norm = arb(max(map(abs, mpmath.eigsy(mpmath.matrix(rows), eigvals_only=True))))
        assert norm < bound < 10**4 * norm


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: ModeMatrix("S", 1, 2), "kind"),
        (lambda: ModeMatrix("Q", 10**6, 2), "N must"),
        (lambda: ModeMatrix("R", 1, 30), "support"),
        (lambda: ModeMatrix("Q", 1, 2).entry(0, 2), "n must"),
    ],
)
def test_bad_input(call, words):
    with pytest.raises(ValueError, match=words):
        call()

"""Dense certificates against exact rational results."""

import random

import pytest
from flint import arb, arb_mat, ctx, fmpq, fmpq_mat, fmpz_mat
from hypothesis import given
from hypothesis import strategies as st
from support import assert_overlap, identical

from weilcore._base.errors import HypothesisError, UndecidedError
from weilcore._native.dense import Matrix, certified_eigenvalues
from weilcore._solvers.dense import linalg as dense
from weilcore._solvers.dense.whitening import Whitener

seeds = st.integers(0, 2**32)


def integers(rng, rows, columns):
    return fmpz_mat([[rng.randint(-9, 9) for _ in range(columns)] for _ in range(rows)])


def rotation(rng, n):
    """A rational orthogonal matrix, by Cayley's transform."""
    A = fmpq_mat(integers(rng, n, n))
    one, skew = A**0, A - A.transpose()
    return (one - skew) * (one + skew).inv()


def with_spectrum(left, values, right):
    n = len(values)
    middle = fmpq_mat([[values[i] if i == j else 0 for j in range(n)] for i in range(n)])
    return left * middle * right.transpose()


def rounded(matrix, prec):
    with ctx.workprec(prec):
        return arb_mat(matrix)


def assert_encloses(balls, values, radius_bits):
    with ctx.workprec(4000):
        for ball, value in zip(balls, values, strict=True):
            assert_overlap(ball, arb(value), radius_bits)


@given(seeds, st.integers(1, 9), st.integers(2, 300))
def test_eigenvalues_that_are_multiple_and_graded(seed, n, prec):
    rng = random.Random(seed)
    values = sorted(fmpq(rng.randint(-2, 2), 10 ** rng.choice([0, 0, 20, 60])) for _ in range(n))
    Q = rotation(rng, n)
    found = dense.symmetric_eigenvalues(rounded(with_spectrum(Q, values, Q), prec), prec, 1)
    assert_encloses(found, values, prec - 8)


@given(seeds, st.integers(1, 10))
def test_eigenvalues_are_the_roots_of_the_characteristic_polynomial(seed, n):
    A = integers(random.Random(seed), n, n)
    A += A.transpose()
    with ctx.workprec(300):
        roots = [z.real for z, times in A.charpoly().complex_roots() for _ in range(times)]
    assert_encloses(dense.symmetric_eigenvalues(arb_mat(A), 200, 1), sorted(roots), 200)


def test_a_diagonal_matrix_has_exact_eigenvalues():
    assert dense.symmetric_eigenvalues(dense.diagonal([3, 0, 3, -1]), 64, 1) == [-1, 0, 3, 3]


def test_the_input_radii_are_in_the_eigenvalues():
    # The ball holds the matrix of ones, whose eigenvalue 5 is five times any radius.
    largest = dense.symmetric_eigenvalues(arb_mat(5, 5, [arb(0, 1)] * 25), 64, 1)[-1]
    assert largest.contains(5) and largest < 6


def certified(A, guesses, V):
    return certified_eigenvalues(Matrix.of(A, 64), guesses, Matrix.of(V, 64), 64, 1)


def test_the_certificate_sees_wrong_guesses_and_dependent_vectors():
    A = dense.diagonal([1, 2])
    wrong = certified(A, [arb(1), arb(2.25)], dense.identity(2))
    assert wrong[1].contains(2) and wrong[1].rad() < 0.26
    # Both columns are exact eigenvectors for 1, so the residual alone would miss 2.
    twice = certified(A, [arb(1), arb(1)], arb_mat([[1, 1], [0, 0]]))
    assert not twice[1].is_finite()
    short = certified(A, [arb(1), arb(1)], dense.diagonal([1, arb(0.5)]))
    assert short[1].contains(2) and short[1].is_finite()


@given(seeds, st.integers(2, 7), st.integers(90, 300))
def test_eigenvectors_and_their_functionals(seed, n, prec):
    rng = random.Random(seed)
    Q, index = rotation(rng, n), rng.randrange(n)
    A = with_spectrum(Q, [fmpq(1, 2 ** (10 * (n - j))) for j in range(n)], Q)
    system = dense.symmetric_eigensystem(rounded(A, prec), prec, 1)
    found = dense.unit_eigenvector(system, index, prec, 1, [[arb(1)] * n])
    true = [Q[i, index] for i in range(n)]
    sign = 1 if sum(x * arb(y) for x, y in zip(found, true, strict=False)) > 0 else -1
    assert_encloses(found, [sign * x for x in [*true, sum(true)]], prec - 10 * n - 8)


def test_a_multiple_eigenvalue_has_no_eigenvector_of_its_own():
    system = dense.symmetric_eigensystem(arb_mat(3, 3, [1] * 9), 64, 1)
    assert dense.unit_eigenvector(system, 0, 64, 1) is None
    assert dense.unit_eigenvector(system, 2, 64, 1) is not None


@given(seeds, st.integers(1, 7), st.integers(10, 200))
def test_singular_values(seed, n, prec):
    rng = random.Random(seed)
    values = sorted(rng.randint(0, 4) for _ in range(n))
    A = with_spectrum(rotation(rng, n), values, rotation(rng, n))
    found = dense.singular_values(rounded(A, prec), prec, 1)
    assert_encloses(found, values, (prec if values[0] else prec // 2) - 8)


@pytest.mark.parametrize("shape", [(1, 1, 1), (3, 0, 2), (70, 5, 130), (65, 66, 1)])
def test_products_across_tiles(shape):
    rows, inner, columns = shape
    rng = random.Random(1)
    A = fmpz_mat(rows, inner, [rng.randint(-9, 9) for _ in range(rows * inner)])
    B = fmpz_mat(inner, columns, [rng.randint(-9, 9) for _ in range(inner * columns)])
    assert dense.product(arb_mat(A), arb_mat(B), 64, 2) == arb_mat(A * B)


def test_bad_shapes_and_entries_are_refused():
    with pytest.raises(ValueError, match="shapes"):
        dense.product(arb_mat(2, 3), arb_mat(2, 3), 64, 1)
    with pytest.raises(ValueError, match="shape"):
        dense.symmetric_eigenvalues(arb_mat(2, 3), 64, 1)
    with pytest.raises(ValueError, match="not finite"):
        dense.symmetric_eigenvalues(arb_mat([[arb.nan()]]), 64, 1)
    with pytest.raises(ValueError, match="memory"):
        dense.symmetric_eigenvalues(arb_mat(1000, 1000), 2**22, 1)


def test_results_do_not_depend_on_the_threads():
    A = integers(random.Random(2), 70, 70)
    A = arb_mat(A * A.transpose())
    one, three = (dense.symmetric_eigensystem(A, 64, threads) for threads in (1, 3))
    assert identical(one.values + one.vectors.entries(), three.values + three.vectors.entries())
    one, three = (Whitener.of(A, "A", 64, threads) for threads in (1, 3))
    assert (one.rough, one.correction) == (three.rough, three.correction)


@given(seeds, st.integers(1, 8))
def test_whitening_inverts_the_upper_cholesky_factor(seed, n):
    rng = random.Random(seed)
    R = fmpq_mat(n, n)
    for i in range(n):
        for j in range(i, n):
            R[i, j] = fmpq(rng.randint(1, 9) if i == j else rng.randint(-9, 9), 7)
    G = R.transpose() * R
    whitener = Whitener.of(rounded(G, 200), "G", 200, 1)
    assert_encloses(whitener.unwhiten(dense.identity(n)).entries(), R.inv().entries(), 120)
    assert_encloses(whitener.solve(dense.identity(n)).entries(), G.inv().entries(), 100)


def test_whitening_loses_only_the_condition_number():
    hilbert = rounded(fmpq_mat.hilbert(40, 40), 300)  # its least eigenvalue is about 2^-195
    whitener = Whitener.of(hilbert, "H", 300, 1)
    assert_encloses(whitener.whiten(hilbert, whitener).entries(), dense.identity(40).entries(), 90)


def test_whitening_tells_false_from_undecided():
    with pytest.raises(HypothesisError, match="not positive definite"):
        Whitener.of(arb_mat([[1, 2], [2, 1]]), "G", 64, 1)
    with pytest.raises(UndecidedError, match="not proved positive definite"):
        Whitener.of(rounded(fmpq_mat.hilbert(40, 40), 100), "G", 100, 1)
    # The midpoint is definite, but not every matrix in the ball.
    with pytest.raises(UndecidedError):
        Whitener.of(arb_mat([[1, arb(0, 2)], [arb(0, 2), 1]]), "G", 64, 1)

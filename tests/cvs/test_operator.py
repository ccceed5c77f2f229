"""The matrix, its ground state and its roots, against the certified route and mpmath."""

import math

import mpmath
import pytest
from flint import ctx
from hypothesis import given
from hypothesis import strategies as st

import weilcore
from weilcore import cvs

pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture(scope="module")
def vector():
    return cvs.compute_ground_state(cvs.build_galerkin_matrix(13, 8, dps=40))[1]


def test_the_three_steps_give_the_certified_numbers_and_leave_mpmath_alone():
    Q = cvs.build_galerkin_matrix(c=13, N=30, T=60, dps=90)
    least, vector = cvs.compute_ground_state(Q)
    zeros = cvs.extract_zeros(vector, c=13, n_zeros=3, dps=90)
    assert (mpmath.mp.dps, ctx.prec) == (15, 53)
    r = weilcore.spectrum(30, cutoff=13).to_mpmath()
    with mpmath.workdps(90):
        assert abs(least / (mpmath.log(13) * r.lambda1) - 1) < 1e-29
        for zero, error in zip(zeros, r.errors, strict=True):
            assert abs(zero["error"] / error - 1) < 1e-29
            assert abs(zero["gamma_detected"] - zero["gamma_true"] - error) < 1e-29 * error


@given(st.integers(1, 4), st.randoms(use_true_random=False))
def test_a_matrix_without_the_structure(N, rng):
    with mpmath.workdps(30):
        A = mpmath.matrix(
            [[rng.randint(-9, 9) for _ in range(2 * N + 1)] for _ in range(2 * N + 1)]
        )
        A += A.T
        Q = (A + mpmath.matrix([row[::-1] for row in A.tolist()[::-1]])) / 7
        Q -= mpmath.eye(2 * N + 1) * mpmath.pi
        least, vector = cvs.compute_ground_state(Q)
        odd = mpmath.eye(Q.rows) - mpmath.matrix(mpmath.eye(Q.rows).tolist()[::-1])
        assert abs(least - min(mpmath.eigsy(Q + 100 * odd, eigvals_only=True))) < 1e-26
        assert mpmath.norm(Q * vector - least * vector) < 1e-27
        assert abs(mpmath.norm(vector) - 1) < 1e-29


def test_a_cutoff_between_integers():
    Q = cvs.build_galerkin_matrix("12.5", 3, dps=40)
    with mpmath.workdps(60):
        L = mpmath.log(12.5)
        assert mpmath.mnorm(Q - L * weilcore.weil_matrix(3, L).to_mpmath(), "f") < 1e-41
        near = cvs.build_galerkin_matrix(13 - mpmath.mpf(10) ** -55, 3, dps=40)
        assert mpmath.mnorm(near - cvs.build_galerkin_matrix("13", 3, dps=40), "f") < 1e-41


def test_too_few_digits_give_a_warning():
    with pytest.warns(RuntimeWarning, match="larger dps"):
        cvs.compute_ground_state(cvs.build_galerkin_matrix(13, 20, dps=20))


def test_a_rounded_L_gives_a_warning(vector):
    for L in (math.log(13), mpmath.log(13)):
        with pytest.warns(UserWarning, match="pass c"):
            cvs.extract_zeros(vector, L, 1, 40)
    with mpmath.workdps(40):
        by_L = cvs.extract_zeros(vector, mpmath.log(13), 1, 40)[0]["error"]
        assert abs(by_L - cvs.extract_zeros(vector, None, 1, 40, 13)[0]["error"]) < 1e-38


def test_zeros_that_the_vector_does_not_detect(vector):
    with pytest.warns(RuntimeWarning, match="did not converge") as caught:
        zeros = cvs.extract_zeros(vector, c=13, dps=40)
    assert [zero["converged"] for zero in zeros] == [True] * 3 + [False] * 7 and len(caught) == 7
    assert zeros[9]["gamma_detected"] is zeros[9]["error"] is zeros[9]["residual"] is None
    with pytest.raises(ValueError, match="zeta zero 4: no root"):
        cvs.extract_zeros(vector, c=13, dps=40, strict=True)
    with pytest.raises(ValueError, match="exceeds tol"):
        cvs.extract_zeros(vector, c=13, n_zeros=1, dps=40, tol="1e-60", strict=True)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: cvs.build_galerkin_matrix(1), "c must be from 2"),
        (lambda: cvs.build_galerkin_matrix(13, T=0), "T must be"),
        (lambda: cvs.build_galerkin_matrix(13, dps=14), "dps must be"),
        (lambda: cvs.build_galerkin_matrix(13, 10**6), "GiB of memory"),
        (lambda: cvs.compute_ground_state(mpmath.eye(4)), "odd size"),
        (lambda: cvs.compute_ground_state(mpmath.diag([1, 2, 3])), "centrosymmetric"),
        (lambda: cvs.compute_ground_state(mpmath.diag([1, 2j, 1])), "real"),
        (lambda: cvs.compute_ground_state(mpmath.diag([1, mpmath.nan, 1])), "finite"),
        (lambda: cvs.compute_ground_state(mpmath.matrix([[1, 2, 1]] * 3)), "be symmetric"),
        (lambda: cvs.extract_zeros(mpmath.matrix([1, 2, 3]), c=13), "even"),
        (lambda: cvs.extract_zeros(mpmath.zeros(3, 1), c=13), "not be zero"),
        (lambda: cvs.extract_zeros(mpmath.ones(3, 1)), "exactly one"),
        (lambda: cvs.extract_zeros(mpmath.ones(3, 1), L=-1), "positive"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()

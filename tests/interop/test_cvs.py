"""weilcore.cvs against the real connes-cvs, in both directions."""

import inspect
import math
from importlib.metadata import metadata

import mpmath
import pytest
from flint import ctx
from hypothesis import given
from hypothesis import strategies as st

import weilcore
from weilcore import cvs

theirs = pytest.importorskip("connes_cvs")
pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture(autouse=True)
def restored_precision():
    """connes-cvs sets both precisions."""
    with mpmath.workdps(15), ctx.workprec(53):
        yield


@pytest.fixture(scope="module")
def vector():
    return cvs.compute_ground_state(cvs.build_galerkin_matrix(13, 8, dps=40))[1]


def distance_up_to_sign(u, v):
    return min(mpmath.norm(u - v), mpmath.norm(u + v))


@pytest.mark.parametrize("name", cvs.__all__)
def test_the_arguments_are_the_same(name):
    def arguments(module):
        parameters = inspect.signature(getattr(module, name)).parameters.values()
        return [(each.name, each.default, each.kind) for each in parameters]

    assert arguments(cvs) == arguments(theirs)


def test_the_example_in_their_readme_runs_after_a_change_of_import(capsys):
    blocks = metadata("connes-cvs")["Description"].split("```")
    example = next(each for each in blocks if each.startswith("python\nfrom connes_cvs import"))
    exec(example.removeprefix("python").replace("from connes_cvs", "from weilcore.cvs"), {})
    assert "14.1347251417" in capsys.readouterr().out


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


def test_their_solver_on_our_matrix():
    Q = cvs.build_galerkin_matrix(13, 8, dps=50)
    least, vector = cvs.compute_ground_state(Q)
    zeros = cvs.extract_zeros(vector, c=13, n_zeros=3, dps=50)
    mpmath.mp.dps = 50
    their_least, their_vector = theirs.compute_ground_state(Q)
    assert (type(least), type(vector)) == (type(their_least), type(their_vector))
    assert abs(least - their_least) < 1e-49 and distance_up_to_sign(vector, their_vector) < 1e-30
    for zero, other in zip(zeros, theirs.extract_zeros(vector, None, 3, 50, 13), strict=True):
        assert {key: type(x) for key, x in zero.items()} == {k: type(x) for k, x in other.items()}
        assert zero["tolerance"] == other["tolerance"] >= zero["residual"]
        for key in ("k", "gamma_true", "gamma_detected", "error"):
            assert abs(zero[key] - other[key]) < 1e-40


def test_their_matrix_nears_ours_as_T_grows_and_our_solver_takes_it():
    ours = cvs.build_galerkin_matrix(5, 1, dps=20)
    cut = {T: theirs.build_galerkin_matrix(5, 1, T, dps=20) for T in (10, 40, 80)}
    errors = [mpmath.mnorm(Q - ours, "f") for Q in cut.values()]
    # To leading order, the integral beyond T adds this to each of the nine entries.
    tails = [2 * (math.log(T / (2 * math.pi)) + 1) / (math.pi * math.log(5) * T) for T in cut]
    assert errors[0] > errors[1] > errors[2]
    assert errors == pytest.approx([3 * tail for tail in tails], rel=0.05)
    (least, vector), (other, its) = (x.compute_ground_state(cut[40]) for x in (cvs, theirs))
    assert abs(least - other) < 1e-20 and distance_up_to_sign(vector, its) < 1e-15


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
        assert abs(least - theirs.compute_ground_state(Q)[0]) < 1e-27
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

"""§5: the zero-side matrix, its rank and null vector, and exact reconstruction."""

import random
from fractions import Fraction

import pytest
from flint import arb, ctx
from hypothesis import given
from hypothesis import strategies as st
from support import assert_digits
from zeroside import paper_formulas as paper
from zeroside.paper_formulas import assert_all_enclose, assert_encloses, assert_printed, mp, number

import weilcore
from weilcore import HypothesisError, UndecidedError, zero_side_matrix
from weilcore.zeroside import Signature, ZeroSide

ordinate_lists = st.lists(
    st.fractions(1, 60, max_denominator=50), min_size=1, max_size=4, unique=True
)
lengths = st.sampled_from(["0.7", "3", "3.3", "13"])


def node(n, L, prec=256):
    with ctx.workprec(prec + 32):
        return 2 * arb.pi() * n / L


@given(ordinate_lists, lengths, st.integers(1, 5), st.data())
def test_the_matrix_and_its_rank_for_any_K_and_N(ordinates, L, N, data):
    weights = [data.draw(st.sampled_from([1, 2, "0.5"])) for _ in ordinates]
    side = ZeroSide(ordinates, L, N=N, weights=weights)
    expected = paper.zero_side(ordinates, N, L, weights)
    assert_all_enclose(side.matrix.dense(), expected, 1e-70)
    rank = sum(value > 1e-100 for value in paper.eigenvalues(expected))
    assert (side.rank(), side.nullity()) == (rank, 2 * N + 1 - rank)


def test_a_cutoff_stands_for_its_logarithm():
    expected = paper.zero_side([14, 21], 2, mp.log(13))
    assert_all_enclose(zero_side_matrix([14, 21], cutoff=13).dense(), expected)


@pytest.mark.parametrize("N", [1, 2, 3, 5, 8, 13, 21, 30])
@pytest.mark.parametrize("L", ["3.3", "30"])
def test_reconstruction_to_a_hundred_digits(N, L):
    rng = random.Random(N)
    ordinates = [Fraction(rng.randrange(10**110, 10**112), 10**110) for _ in range(N)]
    weights = [rng.randint(1, 3) for _ in range(N)]
    matrix = zero_side_matrix(ordinates, L, weights=weights, prec=500 + 70 * N)
    result = matrix.spectrum(count=None, digits=100, shifted=False)
    assert result.errors is None and result.lambda1.contains(0)
    for mu, gamma in zip(result.mu, sorted(ordinates), strict=True):
        assert_digits(mu, gamma, 101)


@given(ordinate_lists, lengths, st.sampled_from(["structured", "pencil", "lemke"]), st.booleans())
def test_every_method_reconstructs(ordinates, L, method, shifted):
    matrix = zero_side_matrix(ordinates, L, prec=600)
    mu = matrix.spectrum(count=None, shifted=shifted, method=method).mu
    assert_all_enclose(mu, sorted(map(number, ordinates)), 1e-30)


@given(ordinate_lists, lengths)
def test_the_null_vector_and_the_eigenvectors(ordinates, L):
    weights = list(range(1, len(ordinates) + 1))
    side, N = ZeroSide(ordinates, L, weights=weights), len(ordinates)
    S, nu = paper.zero_side(ordinates, N, L, weights), paper.nodes(N, L)
    # The null vector by linear algebra: (S + δδᵀ)e = δ.
    with mp.workdps(250):
        delta = mp.ones(2 * N + 1, 1) / mp.sqrt(number(L))
        e = mp.lu_solve(paper.zero_side(ordinates, N, L, weights) + delta * delta.T, delta)
    assert_all_enclose(side.null_vector(), e)

    points = [-number(x) for x in reversed(ordinates)] + [number(x) for x in ordinates]
    r = mp.matrix([[x / (n - z) for z in points] for x, n in zip(e, nu, strict=True)])
    assert_all_enclose(side.points(), points)
    assert_all_enclose(side.eigenvectors(), r)
    metric = r.T * S * r
    assert_all_enclose(side.spectral_weights(), [metric[N + k, N + k] / (k + 1) for k in range(N)])

    for found, top in zip(
        side.parity_eigenvectors(), (lambda n, z: z, lambda n, z: n), strict=True
    ):
        rows = zip(e, nu, strict=True)
        y = [[2 * top(n, z) * x / (n**2 - z**2) for z in points[N:]] for x, n in rows]
        assert_all_enclose(found, mp.matrix(y))


@pytest.mark.parametrize("ordinates", [["14.1", 21], ["5+0.2i", 9]])
def test_the_tail_matrix(ordinates):
    side, tail, weights = ZeroSide(ordinates, 3, prec=400), [30, "33.3", "40+0.1i"], [1, 2, 3]
    r = paper.matrix(side.eigenvectors())
    expected = r.T * paper.zero_side(tail, side.N, 3, weights) * r
    assert_all_enclose(side.tail_matrix(tail, weights), expected)
    whole = zero_side_matrix(ordinates + tail, 3, N=side.N, weights=[1, 1, *weights])
    assert_all_enclose(ZeroSide(ordinates, 3).tail_matrix(whole), expected)


def test_the_tail_of_zeta_from_its_primes_and_from_its_zeros():
    zeros = paper.zeta_ordinates(40)
    side = ZeroSide(zeros[:3], "3.3")
    whole = paper.matrix(side.tail_matrix(weilcore.weil_matrix(3, "3.3")))
    rest = whole - paper.matrix(side.tail_matrix(zeros[3:]))
    assert paper.eigenvalues(rest)[0] > 0
    assert mp.norm(rest) < mp.norm(whole) / 2


@given(st.lists(st.fractions(1, 40, max_denominator=9), min_size=3, max_size=3, unique=True))
def test_the_closed_forms_for_three_ordinates(ordinates):
    side, L = ZeroSide(ordinates, "3.3"), number("3.3")
    alpha, gammas = 2 * mp.pi / L, list(map(number, ordinates))
    c = [
        mp.fprod(n * n * alpha**2 - g**2 for g in gammas) / (divisor * alpha**6)
        for n, divisor in enumerate([-36, 48, -120, 720])
    ]
    assert_all_enclose(side.null_vector(), [mp.sqrt(L) * x for x in c[:0:-1] + c])
    with ctx.workprec(256):
        coefficients = side.quotient_matrix().charpoly().coeffs()
    x, y, z = (g * g for g in gammas)
    expected = [-x * y * z, 0, x * y + y * z + z * x, 0, -(x + y + z), 0, 1]
    assert_all_enclose(coefficients, expected, 1e-30)


def test_the_quotient_matrix_carries_G_to_K():
    side = ZeroSide([5, "7.5", 11], 3)
    C, S = paper.difference_basis(3), paper.zero_side([5, "7.5", 11], 3, 3)
    expected = (C.T * S * C) ** -1 * (C.T * S * mp.diag(paper.nodes(3, 3)) * C)
    assert_all_enclose(side.quotient_matrix(), expected)


def test_the_numbers_printed_in_section_five():
    zeros = paper.zeta_ordinates(4)
    mu = zero_side_matrix(zeros[:3], "3.3").spectrum(shifted=False).mu
    fourth = zero_side_matrix(zeros, "3.3").spectrum(count=4, shifted=False).mu[3]
    squares = ["199.7904548323869", "441.9261505740825", "625.5429968943311"]
    with ctx.workprec(200):
        for value, printed in zip(mu, squares, strict=True):
            assert_printed(value * value, printed)
        assert_printed(mu[2], "25.0108575801")
        assert_printed(fourth, "30.4248761259")
        assert_printed(mu[2].log(), "3.21931")
        assert_printed(fourth.log(), "3.41526")
    window = weilcore.zeroside.finite_zero_comparison(3, "3.3")
    assert_printed(window.height, "27.1126389206579")
    assert window.zeros == 3


@pytest.mark.parametrize("n", [1, 2, 3, 7])
@pytest.mark.parametrize("offset", ["0", "1e-10", "-1e-40", "1e-70"])
def test_the_matrix_at_and_near_resonance(n, offset):
    with ctx.workprec(300):
        gamma = node(n, 3) + arb(offset)
    with mp.workdps(400):
        beside = 2 * mp.pi * n / 3 + number(offset) + mp.mpf(10) ** -120
        expected = paper.zero_side([beside, 9], 2, 3)
    assert_all_enclose(zero_side_matrix([gamma, 9], 3).dense(), expected, 1e-70)


@pytest.mark.parametrize("n", [1, 2])
def test_resonance_within_the_window_is_harmless(n):
    side = ZeroSide([node(n, 3), 9], 3)
    assert_all_enclose(side.matrix.spectrum(shifted=False).mu, [2 * mp.pi * n / 3, 9], 1e-30)
    r, S = paper.matrix(side.eigenvectors()), paper.matrix(side.matrix.dense())
    weight = number(side.spectral_weights()[0])
    assert side.rank() == 4 and weight > 0 and abs((r.T * S * r)[2, 2] / weight - 1) < 1e-60


@pytest.mark.parametrize("shifted", [False, True])
def test_a_singular_pencil_names_the_cause(shifted):
    cases = [
        ([node(3, 3), 9], {}, UndecidedError, r"ordinates\[0\].*resonance with ν_3"),
        ([5, 5], {}, HypothesisError, r"ordinates\[1\] = 5.* is repeated"),
        ([5, 9], {"N": 3}, HypothesisError, "too few ordinates"),
        ([5, 5 + Fraction(1, 10**60)], {}, UndecidedError, "repeated or nearly so"),
    ]
    for ordinates, options, error, cause in cases:
        with pytest.raises(error, match=cause):
            zero_side_matrix(ordinates, 3, **options).spectrum(shifted=shifted)


def test_more_bits_decide_a_near_resonance():
    gamma = node(3, 3).str(60, radius=False)
    with pytest.raises(UndecidedError, match="resonance"):
        zero_side_matrix([gamma, 9], 3).spectrum(shifted=False)
    mu = zero_side_matrix([gamma, 9], 3, prec=1200).spectrum(shifted=False).mu
    assert_encloses(mu[0], number(gamma), 1e-30)
    assert ZeroSide([gamma, 9], 3).inertia() == Signature(0, 1, 4)


def test_balls_that_hide_the_rank():
    for ordinates in ([node(3, 3), 9], [arb(5, 1e-9), 5]):
        with pytest.raises(UndecidedError, match="rank"):
            ZeroSide(ordinates, 3).rank()


def test_wide_ordinates_give_a_matrix_that_holds_each_of_their_points():
    wide = zero_side_matrix([arb(4.25, 0.125), arb(20, 3)], 3).dense()
    for pair in ([4.125, 17], [4.1875, 21], [4.375, 23]):
        assert_all_enclose(wide, paper.zero_side(pair, 2, 3), 100)


@pytest.mark.parametrize(
    ("ordinates", "options", "error", "message"),
    [
        ([], {}, ValueError, "empty"),
        ("14.1", {}, TypeError, "sequence"),
        ([0], {}, ValueError, "positive"),
        ([float("nan")], {}, ValueError, "finite"),
        ([5, "x"], {}, ValueError, r"ordinates\[1\]"),
        ([0.5 + 14.1j], {}, ValueError, "looks like a zero"),
        (["1e200"], {}, ValueError, "below"),
        ([5], {"weights": [1, 2]}, ValueError, "2 weights"),
        ([5], {"weights": [0]}, ValueError, "positive"),
        ([5], {"N": 0}, ValueError, "N must"),
        ([5], {"prec": 1}, ValueError, "prec"),
        ([5], {"N": 10**6, "prec": 2**22}, ValueError, "memory"),
    ],
)
def test_bad_input(ordinates, options, error, message):
    with pytest.raises(error, match=message):
        zero_side_matrix(ordinates, 3, **options)


def test_interpolation_needs_the_matched_dimension():
    with pytest.raises(HypothesisError, match="matched dimension, N = 2"):
        ZeroSide([5, 9], 3, N=3).null_vector()

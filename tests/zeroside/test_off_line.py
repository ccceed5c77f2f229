"""§7 and §9: quartets off the line, and one zeta zero moved there."""

from fractions import Fraction

import pytest
from flint import acb, arb, ctx
from hypothesis import given
from hypothesis import strategies as st
from zeroside import paper_formulas as paper
from zeroside.paper_formulas import assert_all_enclose, assert_encloses, assert_printed, mp, number

import weilcore
from weilcore import HypothesisError, UndecidedError, zero_side_matrix
from weilcore.zeroside import Quartet, Signature, ZeroSide, indefinite_spectrum, move_off_line

heights = st.fractions(2, 30, max_denominator=10)
quartets = st.builds(Quartet, heights, st.integers(1, 49).map(lambda k: Fraction(k, 100)))


def value(z):
    return mp.mpc(number(z.real), number(z.imag)) if z.imag else number(z)


def assert_all_printed(balls, texts):
    for ball, text in zip(balls, texts.split(), strict=True):
        assert_printed(ball, text)


def test_the_numbers_printed_in_section_seven():
    unmatched = zero_side_matrix(["5+0.2i", "8+0.3i"], 3, N=2)
    printed = "-0.0030113153 -0.0008375509 0.0000442287 1.0187426489 1.7303127802"
    assert_all_printed(unmatched.eigenvalues(5), printed)
    assert ZeroSide(["5+0.2i", "8+0.3i"], 3, N=2).inertia() == Signature(2, 0, 3)

    matrix = zero_side_matrix([5 + 0.2j], 3)
    printed = "-0.0067786872 -0.0009888654 0.0000000000 1.0155972361 1.7057342987"
    assert_all_printed(matrix.eigenvalues(5), printed)
    quartet = map(number, ["-5-0.2i", "-5+0.2i", "5-0.2i", "5+0.2i"])
    assert_all_enclose(indefinite_spectrum(matrix).eigenvalues, quartet)


def test_the_numbers_printed_in_section_nine_as_corrected():
    matrix = zero_side_matrix(["5+0.2i"], 3)
    levels, result = matrix.eigenvalues(5), matrix.spectrum()
    printed = (
        "-0.00677868721833 -0.000988865435683 0.000000000000 1.01559723607201 1.70573429868629"
    )
    assert_all_printed(levels, printed)
    assert_printed(result.lambda1, "-0.00677868721833097")
    assert_all_printed(result.mu, "1.217895631397 5.056960388720")
    with ctx.workprec(200):
        assert_all_printed([mu * mu for mu in result.mu], "1.483269768977 25.572848373080")
        modulus = abs(indefinite_spectrum(matrix).eigenvalues[-1])
        assert_all_printed([modulus, modulus * modulus], "5.003998401279 25.040000000000")
    misprints = ["-0.00677868721833123", "1.01559723607200", "1.70573429868628"]
    for ball, text in zip([levels[0], *levels[3:]], misprints, strict=True):
        with pytest.raises(AssertionError):
            assert_printed(ball, text)


@pytest.mark.parametrize(("z", "N"), [("3+0.2i", 2), ("5+0.2i", 5)])
def test_an_odd_ground_state_makes_the_shifted_pencil_singular(z, N):
    with pytest.raises(HypothesisError, match="ground state is odd"):
        zero_side_matrix([z], 3, N=N).spectrum()


@given(quartets)
def test_the_closed_forms_for_one_quartet(z):
    side, alpha = ZeroSide([z], 3), 2 * mp.pi / 3
    g, h = number(z.real) ** 2, number(z.imag) ** 2
    c2 = ((4 * alpha**2 - (g - h)) ** 2 + 4 * g * h) / (24 * alpha**4)
    c1 = -((alpha**2 - (g - h)) ** 2 + 4 * g * h) / (6 * alpha**4)
    c0 = (g + h) ** 2 / (4 * alpha**4)
    assert_all_enclose(side.null_vector(), [mp.sqrt(3) * c for c in (c2, c1, c0, c1, c2)])
    with ctx.workprec(256):
        coefficients = side.quotient_matrix().charpoly().coeffs()
    assert_all_enclose(coefficients, [(g + h) ** 2, 0, -2 * (g - h), 0, 1], 1e-40)


@given(st.lists(quartets | heights, min_size=1, max_size=3, unique=True), st.integers(1, 7))
def test_the_matrix_and_its_inertia(ordinates, N):
    side, expected = ZeroSide(ordinates, 3, N=N), paper.zero_side(map(value, ordinates), N, 3)
    assert_all_enclose(side.matrix.dense(), expected)
    levels = paper.eigenvalues(expected)
    negative, positive = sum(x < -1e-100 for x in levels), sum(x > 1e-100 for x in levels)
    assert side.inertia() == (negative, len(levels) - negative - positive, positive)


@given(st.lists(quartets | heights, min_size=1, max_size=4, unique=True))
def test_the_indefinite_pencil_gives_back_its_points(ordinates):
    found = indefinite_spectrum(zero_side_matrix(ordinates, 3, prec=600))
    points = {s * w for z in map(value, ordinates) for w in (z, mp.conj(z)) for s in (1, -1)}
    in_order = sorted(points, key=lambda z: (z.real, z.imag))
    assert_all_enclose(found.eigenvalues, in_order, 1e-30)
    squares = sorted({z * z for z in points}, key=lambda z: (z.real, z.imag))
    assert_all_enclose(found.squares, squares, 1e-30)
    assert [isinstance(mu, arb) for mu in found.eigenvalues] == [not z.imag for z in in_order]
    negative = 2 * sum(isinstance(z, Quartet) for z in ordinates)
    assert found.inertia == (negative, 0, len(points) - negative)


def test_the_spectral_weights_beside_a_quartet():
    side = ZeroSide(["5+0.2i", 7], 3, prec=400)
    r, weights = paper.matrix(side.eigenvectors()), ZeroSide(["5+0.2i", 7], 3).spectral_weights()
    metric = r.T * paper.zero_side(["5+0.2i", 7], 3, 3) * r
    assert_all_enclose(weights, [metric[k, k] for k in (3, 4, 5)])
    assert list(map(type, weights)) == [acb, acb, arb]


def test_an_unmatched_pencil_against_a_dense_eigensolver():
    ordinates = ["5+0.2i", "8+0.3i", 2]
    C, S = paper.difference_basis(3), paper.zero_side(ordinates, 3, 3)
    quotient = (C.T * S * C) ** -1 * C.T * S * mp.diag(paper.nodes(3, 3)) * C
    expected = mp.eig(quotient, right=False)
    found = indefinite_spectrum(zero_side_matrix(ordinates, 3, N=3)).eigenvalues
    for z in expected:
        assert_encloses(min(found, key=lambda mu, z=z: abs(number(mu) - z)), z)


def test_a_definite_pencil_has_the_usual_spectrum():
    matrix = weilcore.weil_matrix(5, 5, prec=400)
    usual = matrix.spectrum(count=None, shifted=False).mu
    found = indefinite_spectrum(matrix).eigenvalues[5:]
    assert all(x.overlaps(y) and x.rad() < 1e-30 for x, y in zip(found, usual, strict=True))


def test_what_the_indefinite_pencil_refuses():
    with pytest.raises(UndecidedError, match="too few ordinates"):
        indefinite_spectrum(zero_side_matrix(["5+0.2i"], 3, N=3))
    with pytest.raises(UndecidedError, match="real line"):
        indefinite_spectrum(zero_side_matrix([acb(5, "1e-60")], 3))
    with pytest.raises(UndecidedError, match="200 certified digits"):
        indefinite_spectrum(zero_side_matrix(["5+0.2i"], 3), digits=200)
    with pytest.raises(TypeError, match="WeilMatrix"):
        indefinite_spectrum([5])
    with pytest.raises(HypothesisError, match="not positive definite"):
        zero_side_matrix(["5+0.2i"], 3).spectrum(shifted=False)


@pytest.mark.parametrize(
    ("eta", "index", "weight", "positive"),
    [
        ("0.1", 1, "0.5", False),
        ("1e-12", 1, "0.5", True),
        (0, 2, "0.5", True),
        ("-0.3", 2, 1, None),
    ],
)
def test_one_zeta_zero_moved(eta, index, weight, positive):
    moved = move_off_line(5, 5, eta=eta, index=index, weight=weight)
    gamma = number(paper.zeta_ordinates(index)[-1])
    z = mp.mpc(gamma, number(eta))
    S = paper.matrix(weilcore.weil_matrix(5, 5, prec=400).dense()) - 2 * paper.atom(gamma, 5, 5)
    S += 2 * number(weight) * (paper.atom(z, 5, 5) + paper.atom(mp.conj(z), 5, 5))
    levels = paper.eigenvalues(S)
    assert_all_enclose(moved.matrix.dense(), S, 1e-30)
    assert_encloses(moved.lambda1, levels[0], abs(levels[0]) * 1e-10)
    assert moved.inertia.negative == sum(x < 0 for x in levels)
    assert moved.positive == (levels[0] > 0) and positive in (None, moved.positive)
    assert ("stays positive" in repr(moved)) == moved.positive


def test_what_the_experiment_refuses():
    with pytest.raises(ValueError, match="eta"):
        move_off_line(5, 5, eta=0.6)
    with pytest.raises(ValueError, match="index"):
        move_off_line(5, 5, eta=0.1, index=0)
    with pytest.raises(UndecidedError, match="max_prec"):
        move_off_line(5, 5, eta=0, max_prec=50)

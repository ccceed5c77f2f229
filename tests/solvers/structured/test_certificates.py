"""The certificates can fail, and where they do the answer is "undecided", never wrong."""

import dataclasses
import random
from itertools import product

import pytest
from flint import arb, ctx, fmpq, fmpq_mat
from solvers.structured import hard_cases
from solvers.structured.hard_cases import CHECKS, FAMILIES, Case, hard_case
from solvers.structured.rational import Truth, fraction, holds_root
from support import assert_digits, assert_overlap

import weilcore
from weilcore import HypothesisError, UndecidedError
from weilcore._base.precision import working_precision
from weilcore._native.vectors import BallVector
from weilcore._solvers.dense import linalg as dense
from weilcore._solvers.structured import eigensolver as ladder
from weilcore._solvers.structured import secular
from weilcore._solvers.structured.factors import Factors, PivotedFactors
from weilcore._solvers.structured.loewner import Loewner, wide


def name(function):
    return function.__name__


@pytest.mark.parametrize("family", FAMILIES, ids=name)
def test_with_ample_bits_every_answer_is_given_and_right(family):
    for seed in range(6):
        case = hard_case(seed, family, ample=True, most_N=4)
        assert [name(check) for check in CHECKS if not check(case)] == [], seed


@pytest.mark.parametrize("family", FAMILIES, ids=name)
def test_with_few_bits_no_answer_is_wrong(family):
    cases = (hard_case(seed, family, most_N=5) for seed in range(100, 120))
    assert {check(case) for case in cases for check in CHECKS} == {True, False}


def assert_some_answer_is_wrong(check):
    with pytest.raises(AssertionError):
        for seed in range(200):
            check(hard_case(seed, hard_cases.arithmetic, most_N=4))


def test_inertia_is_wrong_without_the_input_radii(monkeypatch):
    factor = Loewner.factor
    monkeypatch.setattr(Loewner, "noise", property(lambda self: arb((1, self.tolerance))))
    monkeypatch.setattr(
        Loewner, "factor", lambda *x, **y: dataclasses.replace(factor(*x, **y), error=arb(0))
    )
    assert_some_answer_is_wrong(hard_cases.check_inertia)


@pytest.mark.parametrize("check", [hard_cases.check_ground_state, hard_cases.check_shifted])
def test_answers_are_wrong_without_the_distance_to_the_eigenvector(monkeypatch, check):
    level = ladder.Eigenpair
    monkeypatch.setattr(
        ladder, "Eigenpair", lambda value, vector=None, _=0: level(value, vector, arb(0))
    )
    assert_some_answer_is_wrong(check)


def random_loewner(rng):
    """A structured matrix with long integer generators, and the same as a rational matrix."""
    first, size = rng.randint(0, 1), rng.randint(2, 12)
    g, h, d = (
        [rng.randint(-(2**90), 2**90) >> rng.choice([0, 0, 40, 99]) for _ in range(size)]
        for _ in range(3)
    )
    d = [x << rng.choice([0, 90]) for x in d]

    def entry(i, j):
        nodes = (first + i) ** 2 - (first + j) ** 2
        return fmpq(h[i] * g[j] - g[i] * h[j], nodes) if nodes else d[i]

    exact = fmpq_mat([[entry(i, j) for j in range(size)] for i in range(size)])
    return Loewner(first, *([*map(arb, v)] for v in (g, h, d)), 64, 1), exact


@pytest.mark.parametrize("seed", range(40))
def test_the_backward_error_covers_the_roundings(seed):
    """At a shift next to an eigenvalue, the roundings alone decide the count."""
    rng = random.Random(seed)
    matrix, exact = random_loewner(rng)
    polynomial = exact.charpoly()
    with working_precision(600):
        values = [z.real for z, m in polynomial.numer().complex_roots() for _ in range(m)]
        values.sort(key=arb.mid)
        for value in values:
            factors = matrix.factor(value.mid(), keep=False)
            k = factors.negatives
            assert all(x < factors.shift + factors.error for x in values[:k])
            assert all(x > factors.shift - factors.error for x in values[k:])
        vector = [rng.randint(-(2**200), 2**200) >> rng.choice([0, 150]) for _ in values]
        image = (exact * fmpq_mat([[x] for x in vector])).entries()
        for ball, x in zip(matrix.times([*map(arb, vector)]), image, strict=True):
            assert abs(fraction(ball.mid()) - x) <= fraction(ball.rad())
            assert ball.rad() < matrix.norm_bound * 2 ** (210 - wide(64))


@pytest.mark.parametrize("shifted", [True, False])
@pytest.mark.parametrize("skipped", [0, 1, 2])
def test_a_skipped_root_is_noticed(monkeypatch, shifted, skipped):
    search = secular.SecularVector.approx_roots

    def skipping(self, count, refined, *bits):
        found = search(self, count + 1, refined + 1, *bits)
        return [each[:skipped] + each[skipped + 1 :] for each in found]

    monkeypatch.setattr(secular.SecularVector, "approx_roots", skipping)
    with pytest.raises(UndecidedError, match="mu_3 has that index"):
        weilcore.weil_matrix(8, 3, prec=300).spectrum(shifted=shifted, method="structured")


def test_a_root_found_twice_is_noticed(monkeypatch):
    search = secular.SecularVector.approx_roots
    monkeypatch.setattr(
        secular.SecularVector,
        "approx_roots",
        lambda *arguments: [each[:1] + each[:-1] for each in search(*arguments)],
    )
    with pytest.raises(UndecidedError, match="mu_1 and mu_2 are not separated"):
        weilcore.weil_matrix(4, 3).spectrum(count=None, method="structured")


@pytest.mark.parametrize("bits", [3, 20, 60])
def test_the_iterations_are_not_trusted(monkeypatch, bits):
    solve, iterate, rng = PivotedFactors.approx_solve, Factors.approx_eigenpair, random.Random(bits)

    def spoilt(vector):
        return BallVector.of(x * (1 + arb(rng.uniform(-1, 1)) / 2**bits) for x in vector).mid()

    def spoilt_pair(*arguments, **options):
        value, vector, _ = iterate(*arguments, **options)
        return value, spoilt(vector), True

    monkeypatch.setattr(
        PivotedFactors, "approx_solve", lambda *arguments: spoilt(solve(*arguments))
    )
    monkeypatch.setattr(Factors, "approx_eigenpair", spoilt_pair)
    cases = (hard_case(seed, hard_cases.arithmetic, ample=True, most_N=3) for seed in range(4))
    assert {check(case) for case in cases for check in CHECKS} == {True, False}


@pytest.mark.parametrize(
    "ordinates",
    [[3, "7", "7." + "0" * 59 + "1"], [3, 7, 10**40], ["1e-40", 3, 7]],
    ids=["close", "huge", "tiny"],
)
@pytest.mark.parametrize("method", ["structured", "lemke"])
def test_roots_that_nearly_meet_or_lie_far_apart(ordinates, method):
    matrix = weilcore.zero_side_matrix(ordinates, 2, prec=4000)
    found = matrix.spectrum(digits=100, shifted=False, method=method)
    for mu, ordinate in zip(found.mu, ordinates, strict=True):
        assert_digits(mu, ordinate, 100)


def test_a_multiple_eigenvalue_costs_no_level_its_digits():
    case = hard_case(0, lambda rng, N: hard_cases.zero_side(5, [(fmpq(9, 8), 1)]), ample=True)
    for matrix in (case.matrix, weilcore.zero_side_matrix([3, 7], 2, N=6, prec=700)):
        values = matrix.eigenvalues(2 * matrix.N + 1)
        assert all(ball.rad() < abs(values[-1]) / 2 ** (matrix.prec - 30) for ball in values)
    values = case.matrix.eigenvalues(11)
    assert all(holds_root(x, case.truth.polynomials[None], j) for j, x in enumerate(values))


def test_a_level_is_found_beside_a_neighbour_that_draws_the_iteration():
    # The two highest odd levels share 390 bits, more than plain bisection has steps for.
    matrix = weilcore.WeilMatrix(
        [-0.5, 0.5, -0.5, 0.5, 0], [0, 0, arb((-1, -195)), 0, 0], 1, prec=1080
    )
    expected = dense.symmetric_eigenvalues(matrix.parity_blocks()[1], 1080, 1)
    for ball, other in zip(matrix.eigenvalues(4, "odd"), expected, strict=True):
        assert_overlap(ball, other, 1050)


def test_the_smallest_matrices_with_their_zero_pivots_are_decided():
    for entries in product(range(-2, 3), repeat=3):
        a, b = [*entries[:2]], [0, entries[2]]
        truth = Truth([*map(fmpq, a)], [*map(fmpq, b)], bits=700)
        case = Case(weilcore.WeilMatrix(a, b, 1, prec=128), truth, random.Random(str(entries)))
        assert hard_cases.check_eigenvalues(case) and hard_cases.check_ground_state(case), entries


@pytest.mark.parametrize("prec", [300, 1200])
def test_a_multiple_level_among_zero_pivots_keeps_a_third_of_the_bits(prec):
    values = weilcore.WeilMatrix([0, 0, 0, 1, 0], [0, 0, 0, -3, 0], 1, prec=prec).eigenvalues(9)
    assert sum(value.contains(0) for value in values) == 5
    assert all(value.rad() < arb((1, -prec // 3)) for value in values)


def test_a_block_with_a_zero_diagonal():
    value, _ = weilcore.WeilMatrix([0, 1], [0, -1], 1).ground_state()
    with ctx.workprec(300):
        assert_digits(value, -arb(2).sqrt(), 70)


@pytest.mark.parametrize(
    ("a", "b", "shifted", "cause"),
    [
        ([1, 1, 1], [0, 0, 0], True, "not simple"),
        ([0, 0], [0, 0], False, "exactly singular"),
        ([5, 0], [0, 1], True, "ground state is odd"),
        ([5, 0], [0, 1], False, "negative eigenvalue"),
        ([-9, 2], [0, 1], False, "negative eigenvalue"),
    ],
)
def test_a_false_hypothesis_is_named(a, b, shifted, cause):
    with pytest.raises(HypothesisError, match=cause):
        weilcore.WeilMatrix(a, b, 1).spectrum(shifted=shifted, method="structured")


def test_a_double_ground_state_in_balls_is_undecided():
    with ctx.workprec(256):
        matrix = weilcore.WeilMatrix([arb.pi()] * 3, [0] * 3, 1)
    for question in (matrix.ground_state, lambda: matrix.spectrum(method="structured")):
        with pytest.raises(UndecidedError, match="not proved simple"):
            question()

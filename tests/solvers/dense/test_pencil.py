"""The dense pencil on small matrices, against the paper's definitions written out in full."""

import random
from fractions import Fraction

import pytest
from flint import arb, arb_mat, ctx, fmpq
from hypothesis import given, settings
from hypothesis import strategies as st
from support import assert_overlap

from weilcore._base.errors import HypothesisError, UndecidedError
from weilcore._base.length import Length
from weilcore._solvers import blocks, exact
from weilcore._solvers.dense import contrast, pencil
from weilcore._solvers.dense import linalg as dense
from weilcore._solvers.generators import Generators
from weilcore._solvers.solution import Question

PREC = 200
cells = given(st.integers(0, 2**32), st.integers(1, 6), st.booleans())


@pytest.fixture(autouse=True)
def reference_precision():
    with ctx.workprec(2 * PREC):
        yield


def generators(a, b, prec=PREC):
    return Generators(tuple(map(arb, a)), tuple(map(arb, b)), Length(L=Fraction(33, 10)), prec)


def random_generators(seed, N, prec=PREC):
    """A definite S whose ground state is even, since a_0 lies well below the other a_n."""
    rng = random.Random(seed)
    a = [10, *(rng.uniform(20, 30) for _ in range(N))]
    return generators(a, [0, *(rng.uniform(0.1, 1) for _ in range(N))], prec)


def solve(source, shifted=True):
    return pencil.solve(source, Question(source.N, shifted, PREC, PREC, 1))


def assert_all_overlap(balls, others, bits=PREC - 30):
    for ball, other in zip(balls, others, strict=True):
        assert_overlap(ball, arb(other), bits)


def real_spectrum(matrix):
    """By Arb's general eigensolver."""
    return sorted(z.real for z in matrix.eig())


@cells
def test_the_parity_blocks_split_the_spectrum(seed, N, _):
    source = random_generators(seed, N)
    split = [x for block in blocks.parity_blocks(source) for x in real_spectrum(block)]
    assert_all_overlap(sorted(split), real_spectrum(blocks.dense(source)))


@cells
def test_the_difference_basis_has_the_entries_of_the_paper(seed, N, shifted):
    source = random_generators(seed, N)
    S, step = blocks.dense(source), source.length.step()
    shift = real_spectrum(S)[0] if shifted else 0
    pairs = [(m, n) for m in range(2 * N + 1) for n in range(2 * N + 1) if N not in (m, n)]
    G = [S[m, n] - S[m, N] - S[N, n] + S[N, N] - shift * ((m == n) + 1) for m, n in pairs]
    K = [step * (n - N) * (S[m, n] - S[N, n] - shift * (m == n)) for m, n in pairs]
    found = contrast.pencil(source, shifted, "difference", 1)
    assert_all_overlap(found.G.entries() + found.K.entries(), G + K)


@cells
def test_both_bases_give_the_spectrum_that_solve_gives(seed, N, shifted):
    source = random_generators(seed, N)
    mu = solve(source, shifted).mu
    for basis in ("helmert", "difference"):
        found = contrast.pencil(source, shifted, basis, 1)
        assert_all_overlap(real_spectrum(found.G.solve(found.K)), [-x for x in mu[::-1]] + mu)
        assert_all_overlap(real_spectrum(found.positive_square()), [x * x for x in mu])


def test_the_helmert_basis_is_orthonormal():
    found = contrast.pencil(generators([1] * 6, [0] * 6), False, "helmert", 1)
    assert_all_overlap(found.G.entries(), dense.identity(10).entries())
    assert repr(found) == "<Pencil: N = 5, L = 3.3, unshifted, helmert basis, 200 bits>"


@cells
def test_mu_are_the_roots_of_the_secular_function(seed, N, shifted):
    source = random_generators(seed, N)
    solution, step = solve(source, shifted), source.length.step()
    e = solution.ground if shifted else pencil.unshifted_vector(source, 1)
    total = e[0] + 2 * sum(e[1:])
    assert_overlap(total, solution.overlap * arb("3.3").sqrt() if shifted else arb(1), PREC - 30)
    for mu in solution.mu:
        assert_overlap(sum(e[abs(n)] / (mu - step * n) for n in range(-N, N + 1)), arb(0), 140)


@cells
def test_the_levels_and_the_ground_state(seed, N, shifted):
    source = random_generators(seed, N)
    solution, S = solve(source, shifted), blocks.dense(source)
    assert_all_overlap([solution.lambda1, solution.lambda2], real_spectrum(S)[:2])
    e = arb_mat([[solution.ground[abs(n)]] for n in range(-N, N + 1)])
    assert_all_overlap((S * e).entries(), (e * solution.lambda1).entries())
    assert_all_overlap((e.transpose() * e).entries(), [1])


@cells
def test_an_affine_map_of_S_leaves_mu_unchanged(seed, N, _):
    source, scale = random_generators(seed, N), arb(fmpq(7, 3 * 10**40))
    moved = generators([scale * (x - 123) for x in source.a], [scale * x for x in source.b])
    assert_all_overlap(solve(moved).mu, solve(source).mu)


@cells
def test_a_low_precision_ball_holds_the_high_precision_one(seed, N, shifted):
    prec = 20 + seed % 40
    rough, fine = (solve(random_generators(seed, N, bits), shifted) for bits in (prec, PREC))
    for name in ("mu", "ground"):
        assert_all_overlap(getattr(rough, name), getattr(fine, name), prec - 16)
    assert_overlap(rough.overlap, fine.overlap, prec - 16)


def test_the_identity_has_an_unshifted_spectrum():
    # The μ are then the critical points of Π(z − ν_n): for N = 1, ν_1/√3.
    source = generators([1, 1], [0, 0])
    solution = solve(source, shifted=False)
    assert_all_overlap(solution.mu, [source.length.step() / arb(3).sqrt()])
    assert solution.ground is None
    assert solution.overlap.contains(0) and solution.overlap.contains((3 / arb("3.3")).sqrt())


def test_an_odd_ground_state_stops_only_the_shifted_pencil():
    source = generators([5, 3], [0, 1])
    with pytest.raises(HypothesisError, match="ground state is odd"):
        solve(source)
    assert contrast.pencil(source, True, "helmert", 1).G_minus[0, 0].contains(0)
    solution = solve(source, shifted=False)
    assert solution.lambda1 == 2 and solution.overlap.is_zero() and solution.ground is None


def test_a_singular_S_gives_its_null_vector():
    source = generators([0, 1, 2], [0, 0, 0])
    assert_all_overlap(pencil.unshifted_vector(source, 1), [1, 0, 0])
    assert_all_overlap(solve(source, False).mu, [source.length.step() * n for n in (1, 2)])


@pytest.mark.parametrize(
    ("a", "b", "shifted", "cause"),
    [
        ([1, 1, 1], [0, 0, 0], True, "not simple"),
        ([0, 0, 0], [0, 0, 0], True, "not simple"),
        ([0, 0], [0, 1], True, "not simple"),  # the matrix of ones, less I
        ([1, 1, 1, 1], [0, 1, 2, 3], False, "not positive definite"),
        ([-1, 2], [0, 0], False, "exactly singular"),
        ([-5, 2], [0, 0], False, "not positive definite"),
    ],
)
def test_failed_hypotheses_are_proved(a, b, shifted, cause):
    with pytest.raises(HypothesisError, match=cause):
        solve(generators(a, b), shifted)


def test_inexact_equalities_stay_undecided():
    third = arb(1) / 3
    with pytest.raises(UndecidedError, match="lambda1 is not proved simple"):
        solve(generators([third] * 3, [0] * 3))
    with pytest.raises(UndecidedError, match="not proved positive definite"):
        pencil.unshifted_vector(generators([-third, 2 * third], [0, 0]), 1)


@settings(max_examples=150)
@cells
def test_refutation_and_proof_are_complementary_on_small_integers(seed, N, shifted):
    rng = random.Random(seed)
    a, b = [rng.randint(0, 4) for _ in range(N + 1)], [rng.randint(-1, 1) for _ in range(N)]
    source = generators(a, [0, *b])
    try:
        solve(source, shifted)
    except HypothesisError:
        with pytest.raises(HypothesisError):
            exact.refute(source, shifted)
    else:
        exact.refute(source, shifted)


def test_a_size_past_memory_is_refused_first():
    source = generators([1] * 200_001, [0] * 200_001)
    for build in (blocks.dense, blocks.parity_blocks, solve):
        with pytest.raises(ValueError, match="memory"):
            build(source)
    exact.refute(source, True)

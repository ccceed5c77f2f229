"""The structured solver on arithmetic matrices, against the dense one and the stored spectra."""

import random

import pytest
from flint import arb_mat, ctx
from support import assert_digits, assert_overlap, identical, length_of, reference

import weilcore
from weilcore._solvers.dense import linalg as dense
from weilcore._solvers.structured import spectrum as structured


def random_cell(seed):
    rng = random.Random(seed)
    length = rng.choice([{"L": f"{rng.randint(1, 800)}/100"}, {"cutoff": rng.randint(2, 60)}])
    N = rng.randint(1, 16)
    return N, length, rng.choice([1, N, rng.randint(1, N)])


def assert_same_spectra(N, length, **options):
    found, expected = (
        weilcore.spectrum(N, **length, **options, method=method)
        for method in ("structured", "pencil")
    )
    assert (found.method, expected.method) == ("structured", "pencil")
    lists = ([*r.mu, *r.errors, r.lambda1, r.lambda2, r.gap, r.overlap] for r in (found, expected))
    for ball, other in zip(*lists, strict=True):
        assert ball.overlaps(other)
        assert_digits(ball, other, 30)


@pytest.mark.parametrize("shifted", [True, False])
@pytest.mark.parametrize("seed", range(16))
def test_random_cells_agree_with_the_pencil(seed, shifted):
    N, length, count = random_cell(seed)
    assert_same_spectra(N, length, count=count, shifted=shifted)


@pytest.mark.parametrize(("count", "shifted"), [(25, False), (None, True)])
def test_many_roots_by_the_plain_bound_agree_with_the_pencil(count, shifted):
    assert not structured.solves_for_each_root(65, count or 65)
    assert_same_spectra(65, {"cutoff": 3}, count=count, shifted=shifted)


@pytest.mark.parametrize("shifted", [True, False])
@pytest.mark.parametrize("row", reference("spectra"), ids=lambda r: f"{r['N']}-{length_of(r)}")
def test_every_stored_spectrum(row, shifted):
    expected = row["mu" if shifted else "mu_unshifted"]
    options = {"count": len(expected), "digits": 36, "shifted": shifted, "method": "structured"}
    found = weilcore.spectrum(row["N"], **length_of(row), **options)
    balls = [*found.mu, found.lambda1, found.lambda2, found.overlap]
    texts = [*expected, row["even0"], row["odd0"], row["overlap"]]
    for ball, text in zip(balls, texts, strict=True):
        assert_digits(ball, text, 35)


def test_the_stored_row_at_five_hundred():
    row = next(row for row in reference("large")["cutoff"] if row["N"] == 500)
    found = weilcore.spectrum(row["N"], cutoff=row["cutoff"], count=1, digits=16)
    assert_digits(found.lambda1, row["lambda1"], 14)
    assert_digits(found.errors[0], row["error1"], 14)


@pytest.mark.parametrize("seed", range(8))
def test_the_levels_the_inertia_and_the_ground_state(seed):
    N, length, count = random_cell(seed)
    matrix = weilcore.weil_matrix(N, **length, prec=500)
    S, (even, odd) = matrix.dense(), matrix.parity_blocks()
    for parity, block in ("even", even), ("odd", odd), (None, S):
        values, vectors = dense.symmetric_eigensystem(block, 500, 1)
        for ball, other in zip(matrix.eigenvalues(count, parity), values[:count], strict=True):
            assert_overlap(ball, other, 470)
    value, ground = matrix.ground_state()
    assert_overlap(value, values[0], 470)
    with ctx.workprec(600):
        along = (arb_mat([ground]) * vectors)[0, 0]
        assert_digits(abs(along), 1, 50)
        assert max(ground[N:], key=lambda x: abs(x.mid())) > 0
        between = (values[count - 1] + values[count]) / 2
    assert matrix.inertia(between) == (count, 0, 2 * N + 1 - count)
    assert matrix.inertia(values[count]) == (count, 1, 2 * N - count)


def test_too_few_bits_leave_the_small_eigenvalues_undecided():
    counts = [weilcore.weil_matrix(13, 9, prec=prec).inertia() for prec in (2, 53, 128, 320)]
    assert all(count.negative == 0 for count in counts)
    undecided = [count.undecided for count in counts]
    assert undecided[0] > undecided[1] > undecided[2] > undecided[3] == 0


@pytest.mark.parametrize("shifted", [True, False])
def test_the_first_roots_lose_the_depth_of_lambda1_only_once(shifted):
    # λ1 is about 2^-197, so a second loss of that size would leave nothing of 350 bits.
    matrix = weilcore.weil_matrix(100, cutoff=13, prec=350)
    assert matrix.spectrum(shifted=shifted, method="structured").mu[2].rel_accuracy_bits() > 110


def test_results_do_not_depend_on_the_threads():
    matrix = weilcore.weil_matrix(100, cutoff=5, prec=256)
    one, three = (matrix.spectrum(method="structured", threads=n) for n in (1, 3))
    assert identical([*one.mu, one.lambda1, one.overlap], [*three.mu, three.lambda1, three.overlap])

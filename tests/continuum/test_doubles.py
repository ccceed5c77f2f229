"""The completed square and the elimination, on random generators."""

import math
import random

import mpmath
import numpy as np
import pytest
from continuum.truncations import dense, floats
from flint import arb, ctx
from hypothesis import given
from hypothesis import strategies as st

import weilcore
from weilcore._native import _kernel
from weilcore._native.continuum import FarWeights, Rows

seeds = st.integers(0, 10**6)


def random_rows(seed, count, step=1, radius=0, threads=1):
    numbers = random.Random(seed)
    a, b = (
        [arb(numbers.uniform(*ends), radius) for _ in range(count)] for ends in ((0, 8), (-1, 1))
    )
    return Rows.of_weil(5, step, a, b, arb(1), threads)


def square(rows, middle):
    return rows.completed_square(
        middle, FarWeights([len(rows)], [arb(0.5), arb(0)], arb(0), arb(0))
    )


def entries(rows, step):
    *pairs, d = map(list, rows.generators())

    def entry(i, j):
        products = (h[i] * g[j] - g[i] * h[j] for g, h in zip(pairs[::2], pairs[1::2], strict=True))
        return d[i] if i == j else sum(products) / ((5 + step * i) ** 2 - (5 + step * j) ** 2)

    return entry


@given(seeds, st.integers(2, 40), st.integers(1, 200), st.sampled_from([1, 2]))
def test_the_square_contains_the_true_one(seed, middle, beyond, step):
    rows = random_rows(seed, middle + beyond, step)
    with ctx.workprec(200):
        given, ours = entries(rows, step), entries(square(rows, middle), step)
        for i, j in ((0, 0), (0, middle - 1), (middle - 1, middle - 2), (middle - 1, middle - 1)):
            far = range(middle, len(rows))
            expected = given(i, j) - sum(given(i, k) * given(j, k) for k in far) / 2
            assert ours(i, j).contains(expected.mid()) and ours(i, j).rad() < 1e-10


@pytest.mark.parametrize(("size", "step"), [(1, 1), (7, 2), (128, 1), (131, 2), (700, 1)])
def test_the_count_against_dense_eigenvalues(size, step):
    matrix = square(random_rows(size, size + 30, step), size)
    values = np.linalg.eigvalsh(dense(matrix.generators(), 5, step))
    for margin in (values[0] - 0.01, values[0] + 0.01, 0.5):
        negatives, error = matrix.count_negatives(margin, size)
        assert error < 1
        assert (values < margin - error).sum() <= negatives <= (values < margin + error).sum()
    assert matrix.count_negatives(values[0] - 0.01, 0)[1] < 1e-6
    assert matrix.count_negatives(values[0] + 0.01, 0) == (1, math.inf)


@pytest.mark.parametrize("seed", range(3))
def test_the_error_covers_the_place_where_rounding_decides(seed):
    size = 12
    matrix = square(random_rows(seed, size + 5), size)
    with ctx.workprec(200), mpmath.workprec(200):
        entry, every = entries(matrix, 1), range(size)
        rows = [[weilcore.to_mpmath(entry(i, j).mid()) for j in every] for i in every]
        value = min(mpmath.eigsy(mpmath.matrix(rows), eigvals_only=True))
    below, above = -50.0, 50.0
    while below < (middle := (below + above) / 2) < above:
        below, above = (below, middle) if matrix.count_negatives(middle, 0)[0] else (middle, above)
    counts = (matrix.count_negatives(below - 2.0**-k, 0) for k in range(30, 60))
    errors = [error for _, error in counts if error < 1]
    assert 0 < abs(below - value) < min(errors) < 1e-7


def test_a_small_pivot_raises_the_error():
    matrix = square(random_rows(3, 17), 12)
    first = float(matrix.generators()[-1][0])
    tame, grown = (matrix.count_negatives(margin, 12)[1] for margin in (-50, first - 1e-3))
    assert 1e4 * tame < grown


def test_the_rows_beyond_take_what_the_proof_says():
    rows, middle, g_norm, h_norm = random_rows(0, 30), 20, 0.01, 0.5
    far = FarWeights([30], [arb(0), arb(2)], arb(g_norm), arb(h_norm))
    (G, H), x = (floats(each[:middle]) for each in rows.generators()[:2]), np.arange(5, 25) ** 2
    z = (h_norm * abs(G) + g_norm * abs(H)) * x / (35**2 - x[-1])
    taken = 1.25 * h_norm**2 * np.outer(G, G) + 10 * g_norm**2 * np.outer(H, H)
    expected = dense(rows.generators(), 5, 1)[:middle, :middle] - 2 * (
        taken + 10 * z.sum() * np.diag(z)
    )
    found = dense(rows.completed_square(middle, far).generators(), 5, 1)
    assert abs(found - expected).max() < 1e-10


def test_wide_and_infinite_balls_prove_nothing():
    assert square(random_rows(0, 30, radius=1e-3), 20).count_negatives(-50, 0)[1] > 1e-3
    huge = Rows.of_weil(5, 1, [arb(1)] * 9, [arb(10) ** 200] * 9, arb(1), 1)
    assert square(huge, 5).count_negatives(0, 5)[1] == math.inf


def test_every_backend_and_thread_count_gives_the_same_bits(monkeypatch):
    found = set()
    for threads, backend in enumerate(_kernel.simd_backends(), start=1):
        monkeypatch.setenv("WEILCORE_VECTOR", backend)
        found.add(square(random_rows(1, 4510, threads=threads), 4501).count_negatives(-9, 0))
    ((negatives, error),) = found
    assert negatives == 0 and 0 < error < 1e-4


def test_the_kernel_refuses_bad_shapes():
    rows, one = random_rows(0, 9), [arb(1)]
    for call in (
        lambda: Rows.of_weil(2**25, 1, one, one, arb(1), 1),
        lambda: rows.schur(10, 0, [one] * 4, arb(0), 64),
        lambda: rows.schur(9, 0, [one * 6] * 4, arb(0), 64),
        lambda: rows.completed_square(4, FarWeights([8], one * 2, arb(0), arb(0))),
        lambda: square(rows, 9),
        lambda: rows.count_negatives(0, 0),
    ):
        with pytest.raises(ValueError):
            call()

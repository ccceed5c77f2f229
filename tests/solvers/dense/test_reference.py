"""The dense method on the arithmetic matrix, against the stored spectra."""

import pytest
from flint import arb, ctx
from support import assert_digits, assert_overlap, length_of, reference

import weilcore
from weilcore._solvers.dense import linalg as dense

ROWS = [row for row in reference("spectra") if row["N"] <= 20]


@pytest.mark.parametrize("row", ROWS, ids=lambda row: f"{row['N']}-{length_of(row)}")
@pytest.mark.parametrize("shifted", [True, False])
def test_every_row(row, shifted):
    expected = row["mu" if shifted else "mu_unshifted"]
    found = weilcore.spectrum(
        row["N"], **length_of(row), count=len(expected), digits=36, shifted=shifted, method="pencil"
    )
    levels = [found.lambda1, found.lambda2, found.overlap]
    second = min(row["odd0"], row["even1"], key=float)
    for ball, text in zip(
        found.mu + levels, [*expected, row["even0"], second, row["overlap"]], strict=True
    ):
        assert_digits(ball, text, 35)


def test_an_affine_map_leaves_mu_unchanged():
    matrix = weilcore.weil_matrix(7, 7, prec=400)
    with ctx.workprec(400):
        scale = arb(1000) / 7
        a, b = [scale * x - 5 for x in matrix.a], [scale * x for x in matrix.b]
    moved = weilcore.WeilMatrix(a, b, 7, prec=400)
    spectra = (each.spectrum(count=None, method="pencil").mu for each in (matrix, moved))
    for mu, other in zip(*spectra, strict=True):
        assert_overlap(mu, other, 240)


@pytest.mark.parametrize("basis", ["helmert", "difference"])
def test_only_the_depth_of_lambda1_is_lost(basis):
    # λ1 is about 2^-233, and a second loss of that size would leave nothing of 400 bits.
    pencil = weilcore.weil_matrix(13, 13, prec=400).pencil(basis=basis)
    row = next(row for row in ROWS if (row["N"], row.get("L")) == (13, "13"))
    for ball, text in zip(
        dense.singular_values(pencil.whitened_block(), 400, 1), row["mu"], strict=False
    ):
        assert_digits(ball, text, 35)

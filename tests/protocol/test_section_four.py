"""Every number that the paper prints in §4."""

from decimal import Decimal
from functools import cache

import pytest
from flint import arb, arb_mat, ctx
from support import assert_digits, assert_overlap

import weilcore
from weilcore._solvers.dense import linalg as dense


@cache
def report(N):
    return weilcore.verify(N, N, working_digits=180)


def assert_rounds_to(ball, printed):
    with ctx.workprec(200):
        unit = arb(10) ** Decimal(printed).as_tuple().exponent
        assert abs(ball - arb(printed)) < unit / 2, (ball.str(25), printed)


# The paper's q⁻¹ is off by one in its last digit at N = 5, 11 and 13; these are rounded correctly.
@pytest.mark.parametrize(
    ("N", "printed"),
    [
        (2, "1.1682e-8 2.1418e-6 4.5305e-4 3.4900e3"),
        (5, "2.6600e-24 2.8724e-21 1.1438e-11 1.2967e11"),
        (7, "2.0168e-35 5.7728e-32 3.8868e-17 3.7662e16"),
        (11, "1.0679e-58 7.7043e-55 1.3366e-28 1.0819e28"),
        (13, "7.2193e-71 5.7976e-67 1.0838e-34 1.3298e34"),
    ],
)
def test_the_conditioning_table(N, printed):
    assert report(N).passed
    columns = ("lambda1", "gap", "overlap", "projector_norm")
    for name, text in zip(columns, printed.split(), strict=True):
        assert_rounds_to(report(N)[name].value, text)


@pytest.mark.parametrize(
    ("j", "gamma", "mu", "noise", "error"),
    [
        (0, "14.134725141734693790", "14.134725141734693790", "1.66e-73", "1.54e-27"),
        (1, "21.022039638771554993", "21.022039638771555145", "8.27e-68", "1.52e-16"),
        (2, "25.010857580145688763", "25.010857580162843125", "5.23e-63", "1.72e-11"),
    ],
)
def test_the_comparison_with_lemke(j, gamma, mu, noise, error):
    found, lemke = report(13), weilcore.spectrum(13, 13, digits=75, method="lemke")
    assert_rounds_to(found.mu[j], mu)
    assert_rounds_to(lemke.mu[j], mu)
    assert_rounds_to(found.errors[j], error)
    with ctx.workprec(600):
        assert_rounds_to(found.mu[j] - found.errors[j], gamma)
        # The paper's differences are rounding noise: the true ones are 0.
        difference = found.mu[j] - lemke.mu[j]
        assert difference.contains(0) and abs(difference) < arb(noise)


def test_the_figures_in_the_text():
    assert report(13).prime_powers == 37308
    assert_rounds_to(report(13)["projector_norm"].value, "1.33e34")
    assert report(13)["lemke_abs"].value < arb("1e-62")


def test_the_metric_at_thirteen():
    assert_rounds_to(report(13)["lambda_min_G"].value, "6.5e-72")
    assert_rounds_to(report(13)["kappa_G_plus"].value, "3.4e66")
    # λ2 is the lowest odd level, so this is the gap over itself.
    assert_digits(report(13)["lambda_min_G_minus"].value, 1, 50)


@pytest.mark.parametrize(
    ("N", "printed"),
    [(2, "28.33"), (5, "5.714e4"), (7, "2.241e6"), (11, "1.068e11"), (13, "2.363e13")],
)
def test_the_transfer_norm_grows_and_fails_nothing(N, printed):
    assert_rounds_to(report(N)["transfer_norm"].value, printed)
    assert report(N)["transfer_norm"].verdict == "figure"


def test_the_norm_of_the_oblique_projector():
    _, e = weilcore.weil_matrix(5, 5, prec=400).ground_state()
    with ctx.workprec(400):
        projector = dense.identity(11) - arb_mat([[x] * 11 for x in e]) / sum(e)
    largest = dense.singular_values(projector, 400, 1)[-1]
    assert_overlap(largest, report(5)["projector_norm"].value, 100)

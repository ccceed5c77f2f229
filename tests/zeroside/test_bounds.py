"""The zeros against the primes: §3's tail bounds, §4's transfer norm and §6's bounds on λ1."""

import pytest
from flint import arb, ctx
from support import assert_digits
from zeroside import paper_formulas as paper
from zeroside.paper_formulas import assert_all_enclose, assert_encloses, mp, number

import weilcore
from weilcore import HypothesisError, UndecidedError
from weilcore.zeroside import finite_zero_comparison, lambda1_bounds, transfer_norm


def log_xi(s):
    return mp.log(s * (s - 1) * mp.pi ** (-s / 2) * mp.gamma(s / 2) * mp.zeta(s))


@pytest.fixture(scope="module")
def zeros():
    return [number(gamma) for gamma in paper.zeta_ordinates(30)]


@pytest.mark.parametrize("N", [1, 2, 3, 5, 7, 11, 13, 16])
def test_the_bounds_lie_above_the_certified_lambda1_on_the_diagonal(N):
    bounds = lambda1_bounds(N, N, zeros=N + 10)
    lambda1 = weilcore.spectrum(N, N, count=1, digits=5).lambda1
    for bound in (bounds.crude, bounds.product, bounds.envelope):
        assert 0 < lambda1 < bound and bounds.rayleigh < bound
    assert lambda1 < bounds.rayleigh.upper() and not bounds.product > bounds.envelope
    assert "conditional on the Riemann hypothesis" in repr(bounds)


@pytest.mark.parametrize(("N", "L"), [(2, 2), (5, 5), (3, "3.3"), (4, 2)])
def test_the_rayleigh_bound_holds_the_quotient_that_the_primes_give(N, L, zeros):
    e = mp.matrix(list(map(number, weilcore.zeroside.ZeroSide(zeros[:N], L).null_vector())))
    quotient = (e.T * paper.matrix(weilcore.weil_matrix(N, L).dense()) * e)[0] / mp.norm(e) ** 2
    coarse, fine = (lambda1_bounds(N, L, zeros=count).rayleigh for count in (N, 60))
    assert_encloses(coarse, quotient, 1)
    assert_encloses(fine, quotient, number(coarse.rad()) / 2)


def test_the_other_bounds_are_the_papers(zeros):
    bounds, first = lambda1_bounds(5, 5, zeros=5), zeros[:5]
    tail = mp.diff(log_xi, 0.5, 2) / 2 - sum(gamma**-2 for gamma in first)
    product = mp.fprod(2 * mp.pi * j / (5 * gamma) for j, gamma in enumerate(first, 1)) ** 4
    for found, factor in [
        (bounds.zero_tail, 1),
        (bounds.crude, mp.mpf(88) / 25),
        (bounds.product, 8 * product / 25),
        (bounds.envelope, 8 * (2 * mp.pi / first[0]) ** 20 / 25),
    ]:
        assert_digits(found, mp.nstr(factor * tail, 30), 22)


def test_the_node_condition():
    """2π·9/4 = 14.137 is just above γ_1."""
    with pytest.raises(HypothesisError, match="node condition"):
        lambda1_bounds(9, 4)
    cap = ctx.cap
    assert lambda1_bounds(9, "4.001", zeros=9).product > 0 and ctx.cap == cap


@pytest.mark.parametrize(("N", "L", "height"), [(2, 2, None), (3, 4, None), (6, 2, 100), (1, 1, 7)])
def test_the_finite_zero_matrix(N, L, height, zeros):
    found = finite_zero_comparison(N, L, height=height, prec=128)
    T = height or mp.exp(L)
    below = [gamma for gamma in zeros if gamma < T]
    finite = paper.zero_side(below, N, L)
    whole = paper.matrix(weilcore.weil_matrix(N, L).dense())
    assert found.zeros == len(below)
    assert_all_enclose(found.finite.dense(), finite, 1e-30)
    shifts = mp.matrix(paper.eigenvalues(whole)) - mp.matrix(paper.eigenvalues(finite))
    errors = [max(map(abs, whole - finite)), paper.eigenvalues(whole - finite)[-1], max(shifts)]
    balls = [found.entry_error, found.norm_error, found.eigenvalue_error]
    assert_all_enclose(balls, errors, 1e-25)
    assert found.entry_error < found.entry_bound and found.norm_error < found.norm_bound
    entry_shape = (mp.log(T + 2) + 1) / (mp.sqrt(T) * L**2)
    assert 0 <= number(found.entry_constant) * entry_shape / number(found.entry_bound) - 1 < 1e-9
    assert 0 <= number(found.norm_constant) / mp.sqrt(T) / number(found.norm_bound) - 1 < 1e-9
    assert f"{len(below)} zeros below" in repr(found)


def test_what_the_comparison_refuses():
    with pytest.raises(ValueError, match="above the last frequency"):
        finite_zero_comparison(10, 2)
    with pytest.raises(ValueError, match="lower height"):
        finite_zero_comparison(13, 13)


@pytest.mark.parametrize(
    ("N", "printed"),
    [(2, "28.33"), (5, "5.714e4"), (7, "2.241e6"), (11, "1.068e11"), (13, "2.363e13")],
)
def test_the_transfer_norm_at_the_origin(N, printed):
    assert transfer_norm(N, N).str(4, radius=False) == arb(printed).str(4, radius=False)


@pytest.mark.parametrize("radius", [0, 1, 20, 5000])
def test_the_transfer_norm_over_a_disc(radius, zeros):
    """Against symmetric square roots in the difference basis, sampled around the whole circle."""
    S, first = paper.matrix(weilcore.weil_matrix(2, 2).dense()), paper.zero_side(zeros[:2], 2, 2)
    C, rest = paper.difference_basis(2), S - first - paper.eigenvalues(S)[0] * mp.eye(5)
    levels, Q = mp.eigsy(C.T * first * C)
    root = Q * mp.diag([x**-0.5 for x in levels]) * Q.T
    G, K = (root * C.T * rest * D * C * root for D in (mp.eye(5), mp.diag(paper.nodes(2, 2))))
    with mp.workdps(25):
        circle = (radius * mp.expjpi(mp.mpf(k) / 16) for k in range(32))
        sampled = max(max(mp.svd_c(K - z * G, compute_uv=False)) for z in circle)
    assert -1e-9 < number(transfer_norm(2, 2, radius=radius)) / sampled - 1 < 1e-3


def test_what_the_transfer_norm_refuses():
    with pytest.raises(ValueError, match="radius"):
        transfer_norm(2, 2, radius=-1)
    with pytest.raises(UndecidedError, match="max_prec"):
        transfer_norm(7, 7, max_prec=64)

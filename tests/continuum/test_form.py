"""The matrices of the two sectors are those of Weil's form, and the primes' norm is bounded."""

import math

import numpy as np
import pytest
from continuum.truncations import block, dense, sector
from flint import arb, ctx
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import digamma
from support import assert_digits

from weilcore._continuum.core import Core
from weilcore._continuum.prime_norm import prime_norm

NODES, WEIGHTS = np.polynomial.legendre.leggauss(70)


def integral(function, start, stop):
    half = (stop - start) / 2
    return half * WEIGHTS @ function(start + half * (NODES + 1))


def form_by_quadrature(L, k, j, q, kappa, pole, coefficients):
    def mode(k):
        scale = math.sqrt((2 if k else 1) / L)
        return lambda x: scale * np.cos(2 * math.pi * k * (x / L + 0.5))

    f, g, beta = mode(k), mode(j), 0.5 + kappa

    @np.vectorize
    def correlation(t):
        return integral(lambda x: f(x) * g(x + t), -L / 2, L / 2 - t)

    def kernel(t):
        return 2 * np.exp(-beta * t) / -np.expm1(-2 * t)

    def moment(u, weight):
        return integral(lambda x: u(x) * weight(x / 2), -L / 2, L / 2)

    constant = digamma(beta / 2) + math.log(q / math.pi) + integral(kernel, L, L + 70)
    gamma = integral(lambda t: ((k == j) - correlation(t)) * kernel(t), 0, L) + (k == j) * constant
    poles = moment(f, np.cosh) * moment(g, np.cosh) - moment(f, np.sinh) * moment(g, np.sinh)
    primes = sum(x / math.sqrt(m) * correlation(math.log(m)) for m, x in coefficients.items())
    return gamma + 2 * pole * poles - 2 * primes


LOG = {m: math.log(p) for m, p in {2: 2, 3: 3, 4: 2, 5: 5, 7: 7}.items()}
DATA = {
    None: (1, 0, 1, LOG),
    "dirichlet:3.2": (3, 1, 0, {m: x * (0, 1, -1)[m % 3] for m, x in LOG.items()}),
    "dirichlet:5.4": (5, 0, 0, {m: x * (0, 1, -1, -1, 1)[m % 5] for m, x in LOG.items()}),
}


@pytest.mark.parametrize("odd", [False, True])
@pytest.mark.parametrize("lfunction", DATA)
def test_the_entries_against_quadrature(lfunction, odd):
    of, modes = sector(odd, 2, lfunction=lfunction), np.arange(4) + odd / 2
    expected = np.array(
        [[form_by_quadrature(2, k, j, *DATA[lfunction]) for k in modes] for j in modes]
    )
    with ctx.workprec(128):
        core = Core(of, 4, 96).matrix
        assert abs(dense([core.g, core.h, core.d], of.root(0), of.step) - expected).max() < 1e-11
        assert abs(block(of, 1, 4) - expected[1:, 1:]).max() < 1e-11


@pytest.mark.parametrize("odd", [False, True])
@pytest.mark.parametrize("lfunction", DATA)
def test_high_modes_against_the_closed_form(lfunction, odd):
    """Formula (2) of docs/continuum-proof.md, at L = 2."""
    (q, kappa, pole, coefficients), start, sign = DATA[lfunction], 4000, 1 if odd else -1
    nu, beta = np.pi * (np.arange(start, start + 3) + odd / 2), 2 * np.arange(10**5) + 0.5 + kappa
    factors = beta / np.add.outer(nu**2, beta**2)
    gamma = (factors * (1 + sign * np.exp(-2 * beta))) @ factors.T
    gamma += 1 / (2 * (end := beta[-1] + 1)) - np.add.outer(nu**2, nu**2) / (6 * end**3)
    poles = -(sign * math.cosh(1) + 1) / 2 * pole / np.outer(nu**2 + 0.25, nu**2 + 0.25)
    symbol = digamma(beta[0] / 2 + 0.5j * nu).real + math.log(q / math.pi)
    expected = np.diag(symbol) + 2 * (gamma + poles)
    for m, value in coefficients.items():
        t, w = math.log(m), value / math.sqrt(m)
        waves = nu * np.sin(nu * t)
        primes = (
            -2 * np.subtract.outer(waves, waves) / (np.subtract.outer(nu**2, nu**2) + np.eye(3))
        )
        np.fill_diagonal(primes, (2 - t) * np.cos(nu * t) - np.sin(nu * t) / nu)
        expected -= w * primes
    with ctx.workprec(128):
        found = block(sector(odd, 2, lfunction=lfunction), start, start + 3)
    assert abs(found - expected).max() < 1e-9


def test_the_published_first_odd_entry():
    with ctx.workprec(128):
        assert_digits(Core(sector(True, 4), 2, 96).matrix.d[0], "0.05743040559929145908", 19)


def galerkin_norm(terms, cells=400):
    """The norm on the step functions, which is at most the true one."""
    offsets = np.subtract.outer(np.arange(cells), np.arange(cells))
    shift = sum(w * np.maximum(0, 1 - abs(offsets - t * cells)) for t, w in terms)
    return abs(np.linalg.eigvalsh(shift + shift.T)).max()


@given(st.lists(st.tuples(st.floats(0.01, 1), st.floats(-3, 3)), min_size=1, max_size=5))
def test_the_prime_norm_is_an_upper_bound(terms):
    bound = prime_norm([(arb(t), arb(w)) for t, w in terms], cells=256)
    assert galerkin_norm(terms, 101) <= float(bound) * (1 + 1e-12)
    assert bound <= 2.001 * sum(abs(w) for _, w in terms) + 1e-100


@pytest.mark.parametrize("cutoff", [3, 13, 16, 55])
def test_the_prime_norm_is_sharp(cutoff):
    window = sector(False, cutoff=cutoff).window
    below = galerkin_norm([(float(t), float(w)) for t, w in window.terms])
    assert below < window.prime_norm * (1 + 1e-12) < 1.02 * below

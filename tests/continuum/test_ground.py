"""The ground state as a function, against quadrature and the spectrum."""

from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pytest
from flint import acb, arb, ctx
from support import assert_digits

import weilcore
from weilcore._continuum import xi


@pytest.fixture(scope="module")
def f():
    return weilcore.ground_function(12, 2)


def integral(function, edge=1.0, points=80):
    nodes, weights = np.polynomial.legendre.leggauss(points)
    return edge * sum(w * function(edge * x) for x, w in zip(nodes, weights, strict=True))


def phi(x):
    y = np.pi * np.arange(1, 9) ** 2 * np.exp(2 * abs(x))
    return np.exp(abs(x) / 2) * ((2 * y - 3) * y * np.exp(-y)).sum()


def test_it_is_a_unit_function_on_the_window(f):
    assert f(0) > 0 and f("0.3").overlaps(f("-0.3"))
    assert integral(lambda x: float(f(x)) ** 2) == pytest.approx(1, abs=1e-13)
    assert f("1.0001").is_zero() and f(-7).is_zero()
    assert f(arb(1, 1e-3)).contains(0) and f(arb(1, 1e-3)).contains(f(1))


@pytest.mark.parametrize("L", [2, Fraction(7, 3)])
def test_its_edge_is_the_overlap(L):
    edge = weilcore.ground_function(12, L)(Fraction(L, 2))
    with ctx.workprec(200):
        assert_digits(abs(edge), weilcore.spectrum(12, L).overlap, 29)


@pytest.mark.parametrize("lfunction", [None, "dirichlet:163.162", "dirichlet:5.2"])
def test_the_transform_against_quadrature(lfunction):
    f = weilcore.ground_function(6, 2, digits=16, lfunction=lfunction)  # even, odd and complex
    assert isinstance(f("0.5"), arb if lfunction is None else acb)
    for z in (0, 2.5, np.pi, 3 + 2j, -40):
        expected = integral(lambda x, z=z: complex(f(x)) * np.exp(-1j * z * x))
        assert isinstance(f.transform(z), acb if isinstance(z, complex) else arb)
        assert complex(f.transform(z)) == pytest.approx(expected, abs=1e-12)


def test_the_zeros_and_the_removable_poles(f):
    for mu in weilcore.spectrum(12, 2).mu:
        assert f.transform(mu).contains(0) and f.transform(mu).rad() < 1e-28
    with ctx.workprec(300):
        node = 3 * arb.pi()
        assert f.transform(node).rel_accuracy_bits() > 100
        assert f.transform(node + arb(0, 1e-3)).contains(f.transform(node))


def test_a_tiny_value_gets_its_digits():
    gamma = "14.134725141734693790457251983562470270784257115699243175685567460149963"
    value = weilcore.ground_function(40, cutoff=13, digits=10).transform(gamma)
    assert abs(value) < 1e-40 and value.rel_accuracy_bits() > 34


def test_the_overlap_with_riemanns_function(f):
    size = integral(lambda x: phi(x) ** 2, 2.0, 120) ** 0.5
    assert float(f.xi_overlap) == pytest.approx(
        integral(lambda x: float(f(x)) * phi(x)) / size, 1e-12
    )
    assert_digits(weilcore.ground_function(46, cutoff=11).xi_overlap, "0.9996407", 7)
    assert weilcore.ground_function(3, 2, lfunction="dirichlet:4.3").xi_overlap is None


@pytest.mark.parametrize("prec", [8, 30, 64])
def test_the_omitted_terms_of_phi_are_in_the_balls(prec, monkeypatch):
    def values():
        return (
            xi.phi_norm(),
            xi.phi_coefficient(arb(3), arb(1.25)),
            xi.phi_coefficient(arb(0), arb(9)),
        )

    with ctx.workprec(300):
        expected = values()
        assert_digits(4 * expected[0], "1.130932026", 10)
        monkeypatch.setattr(xi, "ctx", SimpleNamespace(prec=prec))  # it sets the number of terms
        for ball, better in zip(values(), expected, strict=True):
            assert ball.contains(better) and ball.rad() < 2.0 ** (5 - prec)


def test_bad_points(f):
    for call in (f, f.transform):
        for point in (float("nan"), "one", None, arb("inf")):
            with pytest.raises((TypeError, ValueError), match=r"[xz] must"):
                call(point)

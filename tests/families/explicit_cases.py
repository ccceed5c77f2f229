"""The paper's formulas written out with mpmath, and random parameters for every family."""

import json
import random
from fractions import Fraction
from pathlib import Path

import mpmath
from flint import acb, arb

from weilcore._base.precision import bits_for, working_precision
from weilcore.families._functions.catalogue import FAMILIES

REFERENCE = json.loads((Path(__file__).parents[1] / "data/explicit.json").read_text())["cases"]
TERMS = ("pole", "archimedean", "prime", "total")

mp = mpmath.mp.clone()
mp.dps = 30


def case_name(case):
    return "-".join([case["family"], *map(str, case["parameters"].values())])


def assert_digits(ball, digits):
    assert ball.is_finite()
    assert ball.rel_accuracy_bits() >= bits_for(digits)


def assert_same(left, right, radius):
    """Two enclosures of one number, each no wider than `radius`."""
    with working_precision(1024):
        left, right = acb(left), acb(right)
        assert left.rad() < arb(radius) and right.rad() < arb(radius)
        assert left.overlaps(right)


def random_parameters(family, seed):
    rng = random.Random(f"{family} {seed}")
    narrow = 2 if family.startswith("hermite") else 0.6
    draws = {
        "a": f"{rng.uniform(narrow, 6):.3f}",
        "delta": f"{rng.uniform(0.2, 1.2):.3f}",
        "r": rng.randint(1, 7),
        "k": rng.randint(1, 3),
        "m": rng.randint(-3, 3),
        "n": rng.randint(-3, 3) if "L" in FAMILIES[family].parameters else rng.randint(0, 5),
        "L": f"{rng.uniform(0.5, 4):.3f}",
    }
    parameters = {name: draws[name] for name in FAMILIES[family].parameters}
    if "L" in parameters and seed % 2:
        del parameters["L"]
        parameters["cutoff"] = rng.choice([2, 7, 8, 10, 13, 25, 36])
    return parameters


def _spline(r, delta, x):
    u = x / delta + mp.mpf(r) / 2
    powers = ((-1) ** j * mp.binomial(r, j) * (u - j) ** (r - 1) for j in range(r + 1) if u > j)
    return mp.fsum(powers) / (delta * mp.factorial(r - 1))


def _convolution(f, g, x, L):
    if abs(x) >= 2 * L:
        return 0
    return mp.quad(lambda y: f(y) * g(x - y), mp.linspace(max(-L, x - L), min(L, x + L), 5))


def paper_value(family, x, n=0, m=0, r=0, k=0, a=1, delta=1, L=1, cutoff=None):
    """F(x) away from the jumps."""
    x, a, delta = (mp.mpf(Fraction(v).numerator) / Fraction(v).denominator for v in (x, a, delta))
    L = mp.log(cutoff) if cutoff else mp.mpf(L)
    u = a * abs(x)

    def ell(y):
        norm = mp.sqrt(2 * a * mp.factorial(n) / mp.factorial(n + 4))
        return norm * (2 * a * y) ** 2 * mp.exp(-a * y) * mp.laguerre(n, 4, 2 * a * y) * (y > 0)

    def wave(j, y):
        return mp.expjpi(2 * j * y / L)

    def psi(j):
        return lambda y: wave(j, y) * mp.cospi(y / (2 * L)) ** 2 / L * (abs(y) < L)

    return {
        "laguerre": lambda: mp.sqrt(2 * a) * mp.exp(-u) * mp.laguerre(n, 0, 2 * u) * (x > 0),
        "regularised_laguerre": lambda: ell(x),
        "regularised_laguerre_even": lambda: (ell(x) + ell(-x)) / mp.sqrt(2),
        "regularised_laguerre_odd": lambda: (ell(x) - ell(-x)) / mp.sqrt(2),
        "hermite_gaussian": lambda: mp.hermite(n, x) * mp.exp(-x * x),
        "hermite_gaussian_autocorrelation": lambda: (
            mp.sqrt(mp.pi / 2) * mp.hermite(2 * n, x / mp.sqrt(2)) * mp.exp(-x * x / 2) / (-2) ** n
        ),
        "hermite_function": lambda: (
            mp.hermite(n, a * x)
            * mp.exp(-u * u / 2)
            * mp.sqrt(a / (mp.sqrt(mp.pi) * 2**n * mp.factorial(n)))
        ),
        "hermite_autocorrelation": lambda: mp.exp(-u * u / 4) * mp.laguerre(n, 0, u * u / 2),
        "g_a": lambda: mp.sqrt(a) * mp.exp(-u),
        "E_a": lambda: (1 + u) * mp.exp(-u),
        "K_a": lambda: (u**3 + 6 * u**2 + 15 * u + 15) * mp.exp(-u) / 15,
        "sech": lambda: mp.sech(u),
        "C_a": lambda: u / mp.sinh(u),
        "bspline": lambda: _spline(r, delta, x),
        "bump": lambda: mp.exp(-1 / (1 - (x / L) ** 2)) if abs(x) < L else 0,
        "sharp_mode": lambda: wave(n, x) / L * (abs(x) < L),
        "sharp_autocorrelation": lambda: max(2 * L - abs(x), 0) * wave(n, x) / L**2,
        "raised_cosine_mode": lambda: psi(n)(x),
        "raised_cosine_autocorrelation": lambda: _convolution(psi(n), psi(n), x, L),
        "spline_windowed_mode": lambda: wave(n, x) * _spline(2 * k, L / k, x),
        "Q_entry": lambda: (psi(n)(x) * psi(-m)(x)).real,
        "R_entry": lambda: mp.re(_convolution(psi(n), psi(-m), x, L)),
    }[family]()

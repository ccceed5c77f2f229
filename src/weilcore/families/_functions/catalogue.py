"""The families of Appendix A and the smooth bump, declared over the shapes.

A declaration's argument names are its parameters, with `L` standing for L or cutoff, and its
docstring is its formula.
"""

import inspect
import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any

from flint import arb, fmpq, fmpq_poly, fmpz_poly

from ..._base import arguments
from ..._base.arguments import rational_ball
from ..._base.length import Length
from ..._base.text import rational_text
from .._numerics import inputs
from .._numerics.points import Placement, Point
from . import windows
from .bump import Bump
from .exponentials import exponential
from .function import Factor, Term, TestFunction, admitted
from .gaussian import Gaussian, exact_rational
from .hyperbolic import Hyperbolic
from .segments import Exponent
from .shape import Shape
from .splines import spline

MAX_MODE = 10**4
_MAX_DEGREE = 100
_MAX_ORDER = 64
_LEAST_SCALE = Fraction(1, 1000)
_MOST_SCALE = 10**4


@dataclass(frozen=True)
class Declared:
    build: Callable[[Placement], Shape]
    amplitude: Factor = lambda: arb(1)
    hermitian: bool = True
    autocorrelation: Callable[[], TestFunction] | None = None


@dataclass(frozen=True)
class Family:
    declare: Callable[..., Declared]
    ranges: dict[str, tuple[int, int]]  # of the integer parameters

    @property
    def parameters(self) -> list[str]:
        return list(inspect.signature(self.declare).parameters)


FAMILIES: dict[str, Family] = {}
_DEGREE = (0, _MAX_DEGREE)
_MODE = (-MAX_MODE, MAX_MODE)


def _family(**ranges: tuple[int, int]) -> Callable[[Callable[..., Declared]], Any]:
    def register(declare: Callable[..., Declared]) -> Callable[..., Declared]:
        FAMILIES[declare.__name__] = Family(declare, ranges)
        return declare

    return register


def _root(value: Fraction, power_of_pi: Fraction = Fraction(0)) -> Factor:
    """√(value·π^power)."""
    return lambda: (rational_ball(value) * arb.pi() ** rational_ball(power_of_pi)).sqrt()


def _laguerre(n: int, order: int, argument: fmpq_poly) -> fmpq_poly:
    terms = (fmpq((-1) ** k * math.comb(n + order, n - k), math.factorial(k)) for k in range(n + 1))
    return fmpq_poly(list(terms))(argument)


def _hermite(n: int, scale: Fraction = Fraction(1)) -> fmpq_poly:
    poly = fmpz_poly([1])
    for _ in range(n):
        poly = fmpz_poly([0, 2]) * poly - poly.derivative()
    return fmpq_poly(poly)(fmpq_poly([0, exact_rational(scale)]))


@_family(n=_DEGREE)
def laguerre(n: int, a: Fraction) -> Declared:
    """√(2a) e^(−ax) L_n(2ax) for x > 0"""
    poly = _laguerre(n, 0, fmpq_poly([0, 2]))
    return Declared(partial(exponential, poly, a, 0, smooth=False), _root(2 * a), hermitian=False)


def _regularised(n: int, a: Fraction, parity: int) -> Declared:
    poly = fmpq_poly([0, 0, 4]) * _laguerre(n, 4, fmpq_poly([0, 2]))
    norm = 2 * a / math.perm(n + 4, 4) / (1 + abs(parity))
    return Declared(partial(exponential, poly, a, parity, smooth=True), _root(norm), parity == 1)


@_family(n=_DEGREE)
def regularised_laguerre(n: int, a: Fraction) -> Declared:
    """ℓ(x) = √(2a·n!/(n+4)!) (2ax)² e^(−ax) L_n^(4)(2ax) for x > 0"""
    return _regularised(n, a, 0)


@_family(n=_DEGREE)
def regularised_laguerre_even(n: int, a: Fraction) -> Declared:
    """(ℓ(x) + ℓ(−x))/√2"""
    return _regularised(n, a, 1)


@_family(n=_DEGREE)
def regularised_laguerre_odd(n: int, a: Fraction) -> Declared:
    """(ℓ(x) − ℓ(−x))/√2"""
    return _regularised(n, a, -1)


@_family(n=_DEGREE)
def hermite_gaussian(n: int) -> Declared:
    """q_n(x) = H_n(x) e^(−x²)"""
    return Declared(
        partial(Gaussian, _hermite(n), Fraction(1)),
        hermitian=n % 2 == 0,
        autocorrelation=partial(named, "hermite_gaussian_autocorrelation", n=n),
    )


@_family(n=_DEGREE)
def hermite_gaussian_autocorrelation(n: int) -> Declared:
    """√(π/2) (−1/2)^n H_2n(x/√2) e^(−x²/2)"""
    # H_2n is a polynomial in the square of its argument, so √2 drops out.
    even = fmpq_poly(_hermite(2 * n).coeffs()[::2])(fmpq_poly([0, 0, fmpq(1, 2)]))
    poly = even * fmpq(-1, 2) ** n
    return Declared(partial(Gaussian, poly, Fraction(1, 2)), _root(Fraction(1, 2), Fraction(1)))


@_family(n=_DEGREE)
def hermite_function(n: int, a: Fraction) -> Declared:
    """√(a/(√π 2^n n!)) H_n(ax) e^(−a²x²/2)"""
    return Declared(
        partial(Gaussian, _hermite(n, a), a * a / 2),
        _root(a / (2**n * math.factorial(n)), Fraction(-1, 2)),
        hermitian=n % 2 == 0,
        autocorrelation=partial(named, "hermite_autocorrelation", n=n, a=a),
    )


@_family(n=_DEGREE)
def hermite_autocorrelation(n: int, a: Fraction) -> Declared:
    """e^(−a²x²/4) L_n(a²x²/2)"""
    poly = _laguerre(n, 0, fmpq_poly([0, 0, exact_rational(a * a / 2)]))
    return Declared(partial(Gaussian, poly, a * a / 4))


@_family()
def g_a(a: Fraction) -> Declared:
    """√a e^(−a|x|)"""
    build = partial(exponential, fmpq_poly([1]), a, 1, smooth=False)
    return Declared(build, _root(a), autocorrelation=partial(named, "E_a", a=a))


@_family()
def E_a(a: Fraction) -> Declared:
    """(1 + a|x|) e^(−a|x|)"""
    build = partial(exponential, fmpq_poly([1, 1]), a, 1, smooth=True)
    return Declared(build, autocorrelation=lambda: named("K_a", a=a) * (5 / (2 * a)))


@_family()
def K_a(a: Fraction) -> Declared:
    """(15 + 15a|x| + 6a²x² + a³|x|³) e^(−a|x|)/15"""
    return Declared(partial(exponential, fmpq_poly([15, 15, 6, 1], 15), a, 1, smooth=True))


@_family()
def sech(a: Fraction) -> Declared:
    """1/cosh ax"""
    return Declared(partial(Hyperbolic, 0, a), autocorrelation=lambda: named("C_a", a=a) * (2 / a))


@_family()
def C_a(a: Fraction) -> Declared:
    """ax/sinh ax"""
    return Declared(partial(Hyperbolic, 1, a))


@_family(r=(1, _MAX_ORDER))
def bspline(r: int, delta: Fraction) -> Declared:
    """B_{r,δ}, the convolution of r boxes of width δ and area 1"""
    doubled = partial(named, "bspline", r=2 * r, delta=delta)
    return Declared(partial(spline, r, Point(delta), Exponent()), autocorrelation=doubled)


@_family()
def bump(L: Length) -> Declared:
    """exp(−1/(1 − (x/L)²)) on |x| < L"""
    return Declared(partial(Bump, Point.at(L)))


@_family(n=_MODE)
def sharp_mode(n: int, L: Length) -> Declared:
    """e^(2πinx/L)/L on |x| < L"""
    return Declared(
        partial(windows.windowed, windows.sharp(n), Point.at(L), smooth=False),
        autocorrelation=partial(named, "sharp_autocorrelation", n=n, **L.keyword()),
    )


@_family(n=_MODE)
def sharp_autocorrelation(n: int, L: Length) -> Declared:
    """(2L − |x|) e^(2πinx/L)/L² on |x| < 2L"""
    pair = (windows.sharp(n), windows.sharp(n))
    return Declared(partial(windows.convolved, [pair], Point.at(L), smooth=False))


@_family(n=_MODE)
def raised_cosine_mode(n: int, L: Length) -> Declared:
    """ψ_n(x) = e^(2πinx/L) cos²(πx/2L)/L on |x| < L"""
    return Declared(
        partial(windows.windowed, windows.raised_cosine(n), Point.at(L), smooth=True),
        autocorrelation=partial(named, "raised_cosine_autocorrelation", n=n, **L.keyword()),
    )


@_family(n=_MODE)
def raised_cosine_autocorrelation(n: int, L: Length) -> Declared:
    """ψ_n ∗ ψ_n"""
    pair = (windows.raised_cosine(n), windows.raised_cosine(n))
    return Declared(partial(windows.convolved, [pair], Point.at(L), smooth=True))


@_family(n=_MODE, k=(1, _MAX_ORDER // 2))
def spline_windowed_mode(n: int, k: int, L: Length) -> Declared:
    """e^(2πinx/L) B_{2k,L/k}(x)"""
    wave = Exponent(harmonic=Fraction(2 * n), period=Point.at(L))
    delta = Point.at(L) * Fraction(1, k)

    def autocorrelation() -> TestFunction:
        label = f"spline_windowed_mode(n={n}, k={k}, {L}).autocorrelation()"
        term = Term(partial(spline, 4 * k, delta, wave), hermitian=True)
        return TestFunction([admitted(term)], label)

    return Declared(partial(spline, 2 * k, delta, wave), autocorrelation=autocorrelation)


def _mode_pairs(m: int, n: int) -> list[tuple[windows.Window, windows.Window]]:
    return [(windows.raised_cosine(s * n), windows.raised_cosine(-s * m)) for s in (1, -1)]


@_family(m=_MODE, n=_MODE)
def Q_entry(m: int, n: int, L: Length) -> Declared:
    """(ψ_n ψ_−m + ψ_−n ψ_m)/2"""
    window = windows.mean_product(_mode_pairs(m, n))
    build = partial(windows.windowed, window, Point.at(L), smooth=True)
    return Declared(build, lambda: 1 / L.ball())


@_family(m=_MODE, n=_MODE)
def R_entry(m: int, n: int, L: Length) -> Declared:
    """(ψ_n ∗ ψ_−m + ψ_−n ∗ ψ_m)/2"""
    return Declared(partial(windows.convolved, _mode_pairs(m, n), Point.at(L), smooth=True))


def _checked(name: str, family: Family, given: dict[str, Any]) -> dict[str, Any]:
    expected = family.parameters
    if {"L" if key == "cutoff" else key for key in given} != set(expected):
        listed = ", ".join("L or cutoff" if key == "L" else key for key in expected)
        raise TypeError(f"{name} takes {listed}, and was given {', '.join(given) or 'nothing'}")
    values: dict[str, Any] = {}
    for key in expected:
        if key == "L":
            values[key] = Length.parse(given.get("L"), given.get("cutoff"))
        elif key in family.ranges:
            values[key] = arguments.integer(given[key], key, *family.ranges[key])
        else:
            values[key] = inputs.rational(given[key], key, _LEAST_SCALE, _MOST_SCALE)
    return values


def named(family: str, **parameters: Any) -> TestFunction:
    """The member of one of the families that the parameters pick.

    `a`, `delta` and `L` are exact, as everywhere in weilcore. A window takes either `L` or an
    exact `cutoff`, for L = log cutoff. `weilcore explicit --list` shows the families.

    >>> from weilcore import families
    >>> f = families.named("hermite_gaussian", n=0)
    >>> f(1).str(5, radius=False)
    '0.36788'
    """
    name = arguments.choice(family, "family", list(FAMILIES))
    values = _checked(name, FAMILIES[name], parameters)
    declared = FAMILIES[name].declare(**values)
    term = Term(declared.build, (declared.amplitude,), hermitian=declared.hermitian)
    listed = ", ".join(
        str(value).replace(" ", "") if key == "L" else f"{key}={rational_text(Fraction(value))}"
        for key, value in values.items()
    )
    return TestFunction([admitted(term)], f"{name}({listed})", declared.autocorrelation)

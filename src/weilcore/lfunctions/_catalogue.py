"""The built-in L-functions, and the checks on what names them."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from flint import dirichlet_char

from .._base import arguments
from ._function import MAX_CONDUCTOR, LFunction
from ._modular import Curve, Delta
from ._numbers import Exact, in_order
from ._periodic import Character, DavenportHeilbronn, QuadraticField
from ._series import Series
from ._weierstrass import Model, conductor_exponent, prime_factors, valuation

_MAX_MODULUS = 10**9
_MAX_COEFFICIENT = 10**200
_MAX_FACTORED = 10**45  # FLINT factors anything smaller within a second or so


def _built_in(
    label: str,
    series: Series,
    conductor: int,
    shifts: Sequence[Exact],
    pole_order: int = 0,
    weight: int = 0,
) -> LFunction:
    data = LFunction(
        conductor=conductor,
        gamma_shifts=shifts,
        pole_order=pole_order,
        weight=weight,
        euler_factor={},
    )
    return data._with(_label=label, _name=label, _series=series)


ZETA = _built_in("zeta", Character(1, 1, 1, 0), 1, [0], pole_order=1)


def zeta() -> LFunction:
    """Riemann's ζ, which `lfunction=None` also means.

    >>> import weilcore
    >>> weilcore.spectrum(5, 5).lfunction == weilcore.lfunctions.zeta()
    True
    """
    return ZETA


def _character(q: int, n: int) -> Character:
    chi = dirichlet_char(q, n)
    if (conductor := int(chi.conductor())) != q:
        raise ValueError(
            f"the character ({q}, {n}) is imprimitive: it is induced by one of conductor "
            f"{conductor}, and only that one's L-function has a functional equation"
        )
    return Character(q, n, int(chi.order()), int(chi.parity()))


def dirichlet(q: int, n: int) -> LFunction:
    """L(s, χ) for the primitive character of Conrey label (q, n), as in the LMFDB.

    >>> import weilcore
    >>> weilcore.lfunctions.dirichlet(5, 2).gamma_shifts
    (1,)
    """
    q = arguments.integer(q, "the modulus q", 1, _MAX_MODULUS)
    n = arguments.integer(n, "the index n", 1, max(q - 1, 1))
    if math.gcd(q, n) != 1:
        raise ValueError(f"({q}, {n}) is no Conrey label: n must be coprime to q")
    if q == 1:
        return ZETA
    character = _character(q, n)
    return _built_in(f"dirichlet:{q}.{n}", character, q, [character.kappa])


def dedekind_quadratic(D: int) -> LFunction:
    """The Dedekind zeta function of the quadratic field of fundamental discriminant D.

    >>> import weilcore
    >>> weilcore.lfunctions.dedekind_quadratic(-4)
    <LFunction: quadratic:-4>
    """
    D = arguments.integer(D, "D", -_MAX_MODULUS, _MAX_MODULUS)
    if D >= 0 and math.isqrt(D) ** 2 == D:
        raise ValueError(f"{D} is not a fundamental discriminant: it is a square")
    core = math.prod((p for p in prime_factors(D) if valuation(D, p) % 2), start=D // abs(D))
    if (fundamental := core if core % 4 == 1 else 4 * core) != D:
        raise ValueError(
            f"{D} is not a fundamental discriminant: that of Q(sqrt({D})) is {fundamental}"
        )
    # Kronecker's symbol has the Conrey index −1 at each odd prime, and 3 or 5 at 2.
    q, even = abs(D), 2 ** valuation(D, 2)
    odd = q // even
    at_two = 5 if even == 8 and D // 8 % 4 == 1 else 3
    n = next(n for n in range(odd - 1, q, odd) if (n - at_two) % even == 0)
    character = _character(q, n)
    return _built_in(f"quadratic:{D}", QuadraticField(character), q, [0, character.kappa], 1)


def _bad_primes(model: Model, conductor: int | None) -> list[int]:
    """The primes of the discriminant. A conductor spares us from factoring it."""
    rest = abs(model.discriminant)
    primes = [] if conductor is None or conductor > _MAX_FACTORED else prime_factors(conductor)
    for p in primes:
        rest //= p ** valuation(rest, p)
    if rest <= _MAX_FACTORED:
        return primes + prime_factors(rest)
    if not primes:
        raise ValueError("the discriminant is too long to factor: give a conductor below 10^45")
    raise ValueError(
        f"the conductor {conductor} does not fit the discriminant, which has other primes: "
        "it is wrong, or the model is not minimal"
    )


def elliptic_curve(coefficients: Any, conductor: int | None = None) -> LFunction:
    """The L-function of the curve over Q with the minimal model [a1, a2, a3, a4, a6].

    The conductor is found by Tate's algorithm. If one is given, it must agree.

    >>> import weilcore
    >>> weilcore.lfunctions.elliptic_curve([0, -1, 1, -10, -20]).conductor
    11
    """
    listed = in_order(coefficients, "coefficients")
    if len(listed) != len(Model._fields):
        raise ValueError(f"a curve has five coefficients [a1, a2, a3, a4, a6], not {len(listed)}")
    pairs = zip(listed, Model._fields, strict=True)
    model = Model(*(arguments.integer(*a, -_MAX_COEFFICIENT, _MAX_COEFFICIENT) for a in pairs))
    if conductor is not None:
        conductor = arguments.integer(conductor, "conductor", 1, MAX_CONDUCTOR)
    if model.discriminant == 0:
        raise ValueError(f"the curve {list(model)} is singular: its discriminant is 0")
    found = 1
    for p in _bad_primes(model, conductor):
        if (exponent := conductor_exponent(model, p)) is None:
            raise ValueError(f"the model {list(model)} is not minimal at {p}")
        found *= p**exponent
    if conductor not in (None, found):
        raise ValueError(
            f"the conductor {conductor} does not fit the discriminant {model.discriminant}: "
            f"this curve's conductor is {found}"
        )
    label = f"curve:{','.join(map(str, model))}:{found}"
    return _built_in(label, Curve(model, found), found, [Fraction(1, 2), Fraction(3, 2)], weight=1)


def ramanujan_delta() -> LFunction:
    """The L-function of Ramanujan's Δ, the cusp form of weight 12 and level 1.

    >>> import weilcore
    >>> weilcore.lfunctions.ramanujan_delta().weight
    11
    """
    return _built_in("delta", Delta(), 1, [Fraction(11, 2), Fraction(13, 2)], weight=11)


def davenport_heilbronn() -> LFunction:
    """Davenport and Heilbronn's function, which has a functional equation and zeros off the line.

    >>> import weilcore
    >>> f = weilcore.lfunctions.davenport_heilbronn()
    >>> weilcore.weil_matrix(60, cutoff=31, lfunction=f).inertia()
    Inertia(negative=1, undecided=0, positive=120)
    """
    return _built_in("davenport-heilbronn", DavenportHeilbronn(), 5, [1])

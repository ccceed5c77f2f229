"""A Weierstrass model with integer coefficients, and its conductor by Tate's algorithm."""

from collections.abc import Callable
from itertools import product
from typing import NamedTuple

from flint import fmpz


def valuation(n: int, p: int) -> int:
    """Of a nonzero integer."""
    count = 0
    while n % p == 0:
        n, count = n // p, count + 1
    return count


def prime_factors(n: int) -> list[int]:
    return [int(p) for p, _ in fmpz(n).factor()]


class Model(NamedTuple):
    """y² + a1·xy + a3·y = x³ + a2·x² + a4·x + a6."""

    a1: int
    a2: int
    a3: int
    a4: int
    a6: int

    @property
    def b(self) -> tuple[int, int, int, int]:
        """b2, b4, b6 and b8."""
        a1, a2, a3, a4, a6 = self
        b2, b4, b6 = a1 * a1 + 4 * a2, 2 * a4 + a1 * a3, a3 * a3 + 4 * a6
        return b2, b4, b6, (b2 * b6 - b4 * b4) // 4

    @property
    def c(self) -> tuple[int, int]:
        """c4 and c6."""
        b2, b4, b6, _ = self.b
        return b2 * b2 - 24 * b4, 36 * b2 * b4 - b2**3 - 216 * b6

    @property
    def discriminant(self) -> int:
        c4, c6 = self.c
        return (c4**3 - c6 * c6) // 1728

    def moved(self, r: int = 0, s: int = 0, t: int = 0) -> "Model":
        """After x → x + r and y → y + sx + t."""
        a1, a2, a3, a4, a6 = self
        return Model(
            a1 + 2 * s,
            a2 - s * a1 + 3 * r - s * s,
            a3 + r * a1 + 2 * t,
            a4 - s * a3 + 2 * r * a2 - (t + r * s) * a1 + 3 * r * r - 2 * s * t,
            a6 + r * a4 + r * r * a2 + r**3 - t * a3 - t * t - r * t * a1,
        )


def _repeated_root(p: int, *coefficients: int) -> int | None:
    """Modulo p, of the quadratic or cubic with these coefficients, the constant first."""
    for x in range(p):
        value = sum(c * x**k for k, c in enumerate(coefficients))
        slope = sum(k * c * x ** (k - 1) for k, c in enumerate(coefficients) if k)
        if value % p == slope % p == 0:
            return x
    return None


def _normalised(models: Callable[[int, int], Model], p: int, powers: tuple[int, ...]) -> Model:
    """The first model of the family whose coefficients these powers of p divide."""
    return next(
        model
        for model in (models(i, j) for i, j in product(range(p), repeat=2))
        if all(a % p**k == 0 for a, k in zip(model, powers, strict=True))
    )


def _components(model: Model, p: int) -> int | None:
    """Of the special fibre at a small prime of additive reduction; None if it is not minimal."""
    cusp = _normalised(lambda r, t: model.moved(r=r, t=t), p, (0, 0, 1, 1, 1))
    _, _, b6, b8 = cusp.b
    for components, rest in enumerate((cusp.a6 % p**2, b8 % p**3, b6 % p**3), start=1):
        if rest:
            return components  # the types II, III and IV
    e = _normalised(lambda s, t: cusp.moved(s=s, t=t * p), p, (1, 1, 2, 2, 3))
    root = _repeated_root(p, e.a6 // p**3, e.a4 // p**2, e.a2 // p, 1)
    if root is None:
        return 5  # I*_0
    e = e.moved(r=root * p)
    if e.a2 % p**2:  # I*_m
        m, x, y = 1, p * p, p * p
        while True:
            if m % 2:
                root = _repeated_root(p, -e.a6 // (x * y), e.a3 // y, 1)
            else:
                root = _repeated_root(p, e.a6 // (x * y), e.a4 // (p * x), e.a2 // p)
            if root is None:
                return 5 + m
            e, x, y = (e.moved(t=root * y), x, y * p) if m % 2 else (e.moved(r=root * x), x * p, y)
            m += 1
    root = _repeated_root(p, -e.a6 // p**4, e.a3 // p**2, 1)
    if root is None:
        return 7  # IV*
    e = e.moved(t=root * p * p)
    return 8 if e.a4 % p**4 else 9 if e.a6 % p**6 else None  # III* and II*


def conductor_exponent(model: Model, p: int) -> int | None:
    """The power of p in the conductor, or None if the model is not minimal at p."""
    order, (c4, _) = valuation(model.discriminant, p), model.c
    if order == 0 or c4 % p:
        return min(order, 1)
    if p >= 5:
        return None if order >= 12 and c4 % p**4 == 0 else 2
    components = _components(model, p)
    return components and order + 1 - components  # Ogg's formula

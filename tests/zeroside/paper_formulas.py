"""The paper's formulas as it prints them, in mpmath: an oracle that shares no code with ours."""

from fractions import Fraction

import mpmath
from flint import acb, arb, ctx

mp = mpmath.mp.clone()
mp.dps = 120


def number(value):
    """Text such as "3.3" or "5+0.2i", a rational, or a ball's midpoint."""
    if isinstance(value, acb):
        return mp.mpc(number(value.real), number(value.imag))
    if isinstance(value, arb):
        return mp.ldexp(*map(int, value.mid().man_exp()))
    if isinstance(value, Fraction):
        return mp.mpf(value.numerator) / value.denominator
    return mp.mpmathify(value.replace("i", "j") if isinstance(value, str) else value)


def matrix(balls):
    return mp.matrix([[number(entry) for entry in row] for row in balls.tolist()])


def assert_encloses(ball, value, radius=1e-50):
    """The ball holds `value`, up to the oracle's own rounding, and is tight."""
    size = max(1, abs(value))
    for part, expected in ((ball.real, mp.re(value)), (ball.imag, mp.im(value))):
        assert part.is_finite() and number(part.rad()) < radius * size, ball
        assert abs(number(part) - expected) <= number(part.rad()) + 1e-95 * size, (ball, value)


def assert_all_enclose(balls, values, radius=1e-50):
    if hasattr(balls, "entries"):
        balls, values = balls.entries(), [x for row in values.tolist() for x in row]
    for ball, value in zip(balls, values, strict=True):
        assert_encloses(ball, value, radius)


def assert_printed(ball, text):
    """The ball rounds to `text`, in its last printed place."""
    half_unit = mp.mpf(10) ** -len(text.partition(".")[2]) / 2
    assert abs(number(ball) - number(text)) + number(ball.rad()) <= half_unit, (ball, text)


def nodes(N, L):
    return [2 * mp.pi * n / number(L) for n in range(-N, N + 1)]


def atom(z, N, L):
    z, L, nu = number(z), number(L), nodes(N, L)
    factor = 4 * mp.sin(L * z / 2) ** 2 / L**2
    return mp.matrix(
        [[factor * (z**2 + m * n) / ((z**2 - m**2) * (z**2 - n**2)) for n in nu] for m in nu]
    )


def zero_side(ordinates, N, L, weights=None):
    total = mp.zeros(2 * N + 1)
    for k, z in enumerate(map(number, ordinates)):
        points = {z, mp.conj(z)}
        for point in points:
            total += 2 * number(weights[k] if weights else 1) * atom(point, N, L)
    return total.apply(mp.re)


def eigenvalues(symmetric):
    return sorted(mp.eigsy(symmetric.apply(mp.re), eigvals_only=True))


def difference_basis(N):
    others = [n for n in range(-N, N + 1) if n]
    return mp.matrix([[(m == n) - (m == 0) for n in others] for m in range(-N, N + 1)])


def ratio(t, ordinates, L):
    """Q(t)/P(t)."""
    poles = mp.fprod(t - nu for nu in nodes(len(ordinates), L))
    return mp.fprod(t**2 - number(gamma) ** 2 for gamma in ordinates) / poles


def zeta_ordinates(count):
    with ctx.workprec(420):
        return [rho.imag for rho in acb.zeta_zeros(1, count)]

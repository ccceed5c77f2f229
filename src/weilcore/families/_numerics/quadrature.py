"""Arb's rigorous integration, and the archimedean finite part by its means."""

from collections.abc import Callable

from flint import acb, arb, ctx

from ..._base.precision import working_precision

Holomorphic = Callable[[acb, bool], acb]

_LEAST_BISECTIONS = 40
_MISSES_PER_BIT = 32
# Arb finds a rule's nodes in one call that Ctrl-C cannot stop, and its own limit allows seconds.
_MOST_NODES_TIMES_BITS = 1_900_000


def disc(radius: arb) -> acb:
    """A box around 0 that contains every z with |z| ≤ radius."""
    error = arb(0, radius.abs_upper()) if radius.is_finite() else arb.nan()
    return acb(error, error)


def _narrow() -> arb:
    """The relative width below which a ball counts as a point."""
    return arb((1, -max(ctx.prec // 2, _LEAST_BISECTIONS)))


def _not_holomorphic(x: acb) -> ValueError:
    place = f"|x| = {abs(float(x.real)):.6g}"
    return ValueError(f"a piece is not holomorphic near {place}, or has no finite ball there")


def integral(f: Holomorphic, start: arb, end: arb, tolerance: arb) -> acb:
    """A ball around ∫ f from start to end, whose radius aims at `tolerance`.

    python-flint cannot pass an exception through Arb's integrator, not even Ctrl-C. So the first
    one is kept, the integrand becomes 0 to end the work, and the exception is raised afterwards.
    """
    failures: list[BaseException] = []
    narrow, misses = _narrow(), 0

    def checked(x: acb, analytic: bool) -> acb:
        # In either case Arb would go on bisecting for a long time, and to no end.
        nonlocal misses
        value = f(x, analytic)
        if analytic:
            misses = 0 if value.is_finite() else misses + 1
        unbounded = not (analytic or value.is_finite()) and x.rad() < narrow * x.abs_lower()
        if unbounded or misses > _MISSES_PER_BIT * max(ctx.prec, 64):
            raise _not_holomorphic(x)
        return value

    def guarded(x: acb, analytic: bool) -> acb:
        try:
            return acb(0) if failures else checked(x, analytic)
        except BaseException as failure:
            failures.append(failure)
            return acb(0)

    try:
        nodes = min(ctx.prec // 2 + 60, max(60, _MOST_NODES_TIMES_BITS // ctx.prec))
        with working_precision(ctx.prec):  # FLINT's own threads must never call Python
            result = acb.integral(guarded, start, end, abs_tol=tolerance, deg_limit=nodes)
    except SystemError as failure:  # Ctrl-C arrived just outside the guard, and was wrapped
        cause: BaseException = failure
        while isinstance(cause, SystemError) and cause.__cause__ is not None:
            cause = cause.__cause__
        failures.append(cause)
    if failures:
        raise failures[0]
    return result


def _kernel(x: acb) -> acb:
    """K(x) = e^(x/2)/(2 sinh x), in a form that stays finite on wide balls."""
    return (-x / 2).exp() / -(-2 * x).expm1()


def kernel_integral(f: Holomorphic, start: arb, end: arb, tolerance: arb) -> acb:
    """∫ f·K from start > 0 to end."""
    return integral(lambda x, analytic: f(x, analytic) * _kernel(x), start, end, tolerance)


def finite_part(f: Holomorphic, end: arb, tolerance: arb) -> acb:
    """f(0) log(2π)/2 + PF ∫_0^end f·K, which is

    (log 4π + γ_E + log tanh(end/2)) f(0)/2 + ∫_0^end (f(x) e^(x/2) − f(0))/(2 sinh x) dx.
    """
    if not f(disc(_narrow() * end), True).is_finite():
        raise _not_holomorphic(acb(0))
    at_origin = f(acb(0), False)

    def numerator(x: acb, analytic: bool) -> acb:
        return f(x, analytic) * (x / 2).exp() - at_origin

    def integrand(x: acb, analytic: bool) -> acb:
        if not x.contains(0):
            return numerator(x, analytic) * (-x).exp() / -(-2 * x).expm1()
        # The numerator h vanishes at 0, so on a disc |h(x)/x| ≤ max|h|/radius (Schwarz's lemma).
        radius = x.abs_upper()
        quotient = numerator(disc(radius), True).abs_upper() / radius
        return disc(quotient) / (2 * (1j * x).sinc())

    constant = (4 * arb.pi() * (end / 2).tanh()).log() + arb.const_euler()
    return constant * at_origin / 2 + integral(integrand, arb(0), end, tolerance)

"""All the roots of p(s) = F(s)·Π(s − n²), where F(s) = Σ w_n/(s − n²) and Σ w_n = 1, n = 0..N.

So p is real and monic of degree N. Aberth's iteration finds the roots, and Weierstrass's
corrections prove them, at the working precision. `acb_poly.roots` is faster, but Ctrl-C cannot stop
it, and it does not prove a root real.
"""

import math
from collections.abc import Sequence

from flint import acb, arb, ctx

from .._base.balls import log2_magnitude
from .._base.errors import UndecidedError


def _value(weights: Sequence[arb], s: acb) -> tuple[acb, acb]:
    """p(s) and p′(s), with no division, since a root may be a node."""
    value, slope, nodes, nodes_slope = acb(0), acb(0), acb(1), acb(0)
    for n, weight in enumerate(weights):
        factor = s - n * n
        value, slope = (
            value * factor + weight * nodes,
            slope * factor + value + weight * nodes_slope,
        )
        nodes, nodes_slope = nodes * factor, nodes_slope * factor + nodes
    return value, slope


def _starts(weights: Sequence[arb]) -> list[acb]:
    """Spaced like the nodes, off the real axis, and with about the roots' product |p(0)|."""
    N = len(weights) - 1
    scale = arb(2) ** (max(log2_magnitude(weights[0]), -N) / N)
    return [(scale * n * n * acb(1, (-1) ** n / (n + 0.5))).mid() for n in range(1, N + 1)]


def _approx_roots(weights: Sequence[arb]) -> list[acb]:
    roots, centres = _starts(weights), [weight.mid() for weight in weights]
    pending = set(range(len(roots)))
    # A cluster draws the iterates in at about a bit a sweep, until they tell its roots apart.
    for _ in range(ctx.prec + 10 * len(roots)):
        for i in sorted(pending):
            value, slope = _value(centres, roots[i])
            repulsion = sum((1 / (roots[i] - s) for j, s in enumerate(roots) if j != i), acb(0))
            step = (value.mid() / (slope.mid() - value.mid() * repulsion.mid())).mid()
            # Near a real root the imaginary part shrinks for ever, and never contains 0.
            if abs(value.mid()) <= 2 * value.rad() or not step.is_finite():
                pending.remove(i)
                continue
            roots[i] = (roots[i] - step).mid()
            if abs(step) < abs(roots[i]) * arb((1, 8 - ctx.prec)):
                pending.remove(i)
        if not pending:
            break
    return roots


def certified_roots(weights: Sequence[arb]) -> tuple[list[arb], list[acb]]:
    """The real roots, and those above the real axis, each proved simple.

    For distinct s_i, p is the characteristic polynomial of diag(s) − W·1ᵀ, where
    W_i = p(s_i)/Π_{j≠i}(s_i − s_j). By Gershgorin's theorem, if the discs of radius N·|W_i| about
    the s_i are disjoint, each holds one root. That root is real if its mirror image can lie in no
    other disc.
    """
    centres, boxes = _approx_roots(weights), []
    for i, s in enumerate(centres):
        others = math.prod((s - t for j, t in enumerate(centres) if j != i), start=acb(1))
        radius = (len(centres) * _value(weights, s)[0] / others).abs_upper()
        boxes.append(acb(arb(s.real, radius), arb(s.imag, radius)))
    real, upper = [], []
    for i, box in enumerate(boxes):
        rest, on_axis = boxes[:i] + boxes[i + 1 :], box.imag.contains(0)
        images = [box, box.conjugate(exact=True)] if on_axis else [box]
        if not box.is_finite() or any(image.overlaps(other) for image in images for other in rest):
            raise UndecidedError("the pencil's eigenvalues are not proved distinct")
        if on_axis:
            real.append(box.real)
        elif box.imag > 0:
            upper.append(box)
    return real, upper

"""The roots of a secular polynomial, against roots that were planted."""

import math

import pytest
from flint import acb, arb

from weilcore import UndecidedError
from weilcore._base.precision import working_precision
from weilcore.zeroside import _complex_roots
from weilcore.zeroside._complex_roots import certified_roots

TINY = arb((1, -100))


def weights_for(roots):
    """The residues of Π(s − root)/Π(s − n²)."""
    nodes = [n * n for n in range(len(roots) + 1)]
    return [
        math.prod(acb(x - root) for root in roots).real / math.prod(x - y for y in nodes if y != x)
        for x in nodes
    ]


@pytest.mark.parametrize(
    "planted",
    [
        lambda: ([arb(7)], []),
        lambda: ([arb(0), arb(4), arb(-3)], []),  # on the nodes
        lambda: ([arb(5), 5 + TINY, 5 + 2 * TINY], [acb(2, 1)]),
        lambda: ([arb(3)], [acb(5, TINY)]),
        lambda: ([TINY, -TINY, 1 / TINY], [acb(-1 / TINY, 1)]),
        lambda: ([arb(k * k + 200) for k in range(12)], [acb(300, k) for k in range(1, 4)]),
    ],
)
def test_planted_roots_are_enclosed(planted):
    with working_precision(1200):
        real, upper = planted()
        found = certified_roots(weights_for(real + upper + [z.conjugate() for z in upper]))
        for roots, balls in zip((real, upper), found, strict=True):
            assert len(balls) == len(roots)
            assert all(any(ball.contains(root) for ball in balls) for root in roots)
            assert all(ball.rad() < TINY**4 for ball in balls)


@pytest.mark.parametrize("roots", [[2, 2], [2, 2, 7], [0, 0, 0, 5]])
def test_a_multiple_root_is_undecided(roots):
    with working_precision(256), pytest.raises(UndecidedError, match="distinct"):
        certified_roots(weights_for(roots))


def test_the_search_stops_at_the_rounding_noise(monkeypatch):
    calls, value = [], _complex_roots._value
    monkeypatch.setattr(_complex_roots, "_value", lambda *each: calls.append(1) or value(*each))
    with working_precision(1000):
        real, _ = certified_roots(weights_for([arb(k * k + 200) / 3 for k in range(12)]))
    assert len(real) == 12 and len(calls) < 12 * 60

"""The moments are evaluated at the midpoint of the step, so its radius needs a bound of its own."""

import pytest
from flint import arb, ctx

from weilcore._arithmetic.primes.plan import Plan
from weilcore._arithmetic.primes.prime_powers import PrimePowers

# No proper power lies here, so no term reaches the direct loop, which carries the radius itself.
FIRST, LAST = 2**20 + 1, 2**20 + 10000
N, PREC, RADIUS = 40, 150, 2.0**-50


def sums(step, method):
    primes = PrimePowers.between(FIRST, LAST, Plan.serving(PREC, N / 4, N + 1, method), 1)
    assert bool(primes.moments) == (method == "moments")
    return primes.sums(step, N, [arb(20), arb(-1)], [arb(1)], PREC, 1)


@pytest.mark.parametrize("end", [-1, 1])
def test_the_sums_hold_those_at_each_end_of_the_step(end):
    with ctx.workprec(300):
        wide, exact = arb(0.25, RADIUS), arb(0.25) + end * RADIUS
    for found, true in zip(sums(wide, "moments"), sums(exact, "direct"), strict=True):
        assert all(ball.contains(x) for ball, x in zip(found, true, strict=True))
        with ctx.workprec(300):
            moved = max(abs(ball.mid() - x).mid() for ball, x in zip(found, true, strict=True))
        assert 2.0**-60 < moved < found[N].rad() < 100 * moved

"""The explicit bounds on N(T) and on tails over the zeros."""

import pytest
from flint import acb, arb

from weilcore._arithmetic.zero_counting import inverse_power_tail, zero_count
from weilcore._base.precision import working_precision


@pytest.mark.parametrize("height", [1, 14, 15, 100, 1000, 54321, 10**6])
def test_the_count_is_enclosed(height):
    with working_precision(64):
        count = zero_count(arb(height))
        assert count.contains(arb(height).zeta_nzeros())
        assert count.rad() < 11


def test_the_tail_of_inverse_squares_is_bounded_at_every_zero():
    with working_precision(64):
        # Σ 1/(1/4 + γ²) over all zeros is 2 + γ_E − log 4π on the line, and Σ γ^-2 is larger.
        tail = 2 + arb.const_euler() - (4 * arb.pi()).log()
        for zero in acb.zeta_zeros(1, 100):
            assert tail < inverse_power_tail(zero.imag, 2) < 5 * tail
            tail -= 2 / (zero.imag**2 + 0.25)


@pytest.mark.parametrize("power", [3, 6, 40])
def test_tails_of_higher_powers(power):
    with working_precision(64):
        ordinates = [zero.imag for zero in acb.zeta_zeros(1, 100)]
        for index in range(30):
            part = 2 * sum(gamma**-power for gamma in ordinates[index:])
            assert part < inverse_power_tail(ordinates[index], power) < 20 * part


def test_a_divergent_tail_is_refused():
    with pytest.raises(ValueError, match="diverges"):
        inverse_power_tail(arb(20), 1)

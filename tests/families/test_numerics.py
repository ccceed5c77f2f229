"""The quick routes to ζ′/ζ and to long prime sums, against one term at a time."""

import pytest
from flint import acb, arb
from hypothesis import given, settings
from hypothesis import strategies as st

from weilcore._base.precision import working_precision
from weilcore.families._numerics import zeta_on_a_line
from weilcore.families._numerics.direct_sums import direct_sum
from weilcore.families._numerics.interpolated_sums import weighted_sum
from weilcore.families._numerics.log_derivative import mangoldt_series
from weilcore.families._numerics.workspace import Workspace

quick = settings(max_examples=25, deadline=None, derandomize=True, database=None)


@quick
@given(st.integers(1, 200), st.integers(0, 64))
def test_the_bound_on_deflated_zeta(radius, angle):
    with working_precision(128):
        s = radius * (acb(angle) / 64 + 2.0**-10).exp_pi_i()
        assert abs(s.zeta() - 1 / (s - 1)) < zeta_on_a_line._size(arb(radius))


@pytest.mark.parametrize("sigma", [1.25, 6])
def test_one_series_gives_the_whole_line(sigma, monkeypatch):
    if sigma > 2:  # near the pole the series loses digits, and some points are taken alone
        monkeypatch.setattr(zeta_on_a_line, "mangoldt_series", None)
    demands = [(0.0, 400), (1.0, 380), (3.0, 200), (6.0, 50)]
    with working_precision(400):
        along = zeta_on_a_line.log_derivative_along(arb(sigma), demands)
        for t, bits in demands:
            with working_precision(bits):
                value = along(arb(t))
            assert value.rad() < 2.0 ** (16 - bits)
            assert value.overlaps(mangoldt_series(acb(sigma, t), 0)[0])


@settings(quick, max_examples=12)
@given(st.integers(4000, 30000), st.integers(-4, 4), st.integers(10, 150))
def test_an_interpolated_sum_contains_the_direct_one(first, frequency, bits):
    def f(x, analytic=False):
        return (-x * x / 16 + 1j * frequency * x).exp() / (x - 4)

    with working_precision(200):
        direct = direct_sum(f, first, 2 * first)
        total = weighted_sum(f, first, 2 * first, arb((1, -bits)), Workspace(1))
        assert total.rad() < 2.0 ** (4 - bits) and total.overlaps(direct)

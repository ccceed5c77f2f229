"""The residual bound, against exact rational arithmetic."""

from fractions import Fraction

import mpmath
import pytest
from hypothesis import given
from hypothesis import strategies as st

from weilcore import cvs
from weilcore.cvs import arb_eigenpair_residual_bound as certify

reals = st.floats(-1e30, 1e30)


@given(reals, reals, reals, reals.filter(bool), reals, reals)
def test_the_bound_holds_and_is_tight(a, b, d, x, y, value):
    proof = certify(mpmath.matrix([[a, b], [b, d]]), mpmath.matrix([x, y]), value, dps=1200)
    a, b, d, x, y, value = map(Fraction, (a, b, d, x, y, value))
    square = (((a - value) * x + b * y) ** 2 + (b * x + (d - value) * y) ** 2) / (x * x + y * y)
    parts = proof["residual_bound_dyadic"]
    exact = int(parts["mantissa_hex"], 16) * Fraction(2) ** parts["exponent_base_2"]
    assert (
        square
        <= exact**2
        <= Fraction(proof["residual_bound"]) ** 2
        <= square * (1 + Fraction("1e-22"))
    )


def test_no_input_is_rounded_to_the_precision_of_mpmath():
    Q = cvs.build_galerkin_matrix(13, 6, dps=90)
    least, vector = cvs.compute_ground_state(Q)
    assert 0 < float(certify(Q, vector, least)["residual_bound"]) < 1e-89


@pytest.mark.parametrize(
    ("Q", "vector", "message"),
    [
        ([[1, 2], [3, 1]], [1, 1], "symmetric"),
        ([[1, 2]], [1], "square"),
        ([[1]], [1, 1], "column of 1"),
        ([[1]], [0], "nonzero"),
        ([[mpmath.inf]], [1], "finite"),
    ],
)
def test_bad_input(Q, vector, message):
    with pytest.raises(ValueError, match=message):
        certify(mpmath.matrix(Q), mpmath.matrix(vector), 1)

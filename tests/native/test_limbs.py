"""Balls cross to serialized limbs, through the kernel and back, bit for bit."""

import struct

import pytest
from flint import acb, arb, arb_mat, ctx
from hypothesis import given, settings
from hypothesis import strategies as st
from support import identical

from weilcore._native import _kernel, limbs

LIMIT = 2**60
exponents = st.integers(-200, 200) | st.integers(-LIMIT // 2, LIMIT // 2)
mantissas = st.integers(-(2**70), 2**70) | st.integers(-(2**5000), 2**5000)


def serialized(kind, words, exponent, radius=0, radius_exponent=0):
    header = struct.pack("<QQqQq", kind, len(words), exponent, radius, radius_exponent)
    return header + struct.pack(f"<{len(words)}Q", *words)


def value(mantissa, exponent):
    return arb((mantissa, exponent))


def test_the_layout():
    ball = arb(value(-(2**64 + 3), -7), (5, -90))
    assert limbs.serialize([ball]) == serialized(1, [3, 1], -7, 5, -90)


@settings(max_examples=300)
@given(mantissas, exponents, st.integers(0, 2**30 - 1), exponents, st.sampled_from([2, 53, 999]))
def test_any_ball_at_any_precision(mantissa, exponent, radius, radius_exponent, prec):
    words = [abs(mantissa) >> shift & 2**64 - 1 for shift in range(0, mantissa.bit_length(), 64)]
    data = serialized(mantissa < 0, words, exponent, radius, radius_exponent)
    with ctx.workprec(prec):
        [ball] = limbs.deserialize(data)
        again = limbs.deserialize(_kernel.round_trip(limbs.serialize([ball])))
    assert ball.mid() == value(mantissa, exponent) and ball.rad() == value(radius, radius_exponent)
    assert identical([ball], again)


@pytest.mark.parametrize("radius", [2**29, 2**29 + 1, 2**30 - 1])
def test_a_full_radius_is_not_widened(radius):
    [ball] = limbs.deserialize(_kernel.round_trip(serialized(0, [1], 0, radius, -99)))
    assert ball.rad() == value(radius, -99)


def test_special_values():
    balls = [arb.pos_inf(), arb.neg_inf(), arb(0), arb(3, arb.pos_inf()), arb.nan()]
    *ordered, nan = limbs.deserialize(_kernel.round_trip(limbs.serialize(balls)))
    assert identical(ordered, balls[:-1]) and nan.is_nan()


@given(st.integers(0, 4), st.integers(0, 4))
def test_matrices(rows, columns):
    with ctx.workprec(300):
        matrix = arb_mat(rows, columns, [arb(k).sqrt() for k in range(rows * columns)])
    again = limbs.deserialize_matrix(limbs.serialize_matrix(matrix), rows, columns)
    assert (again.nrows(), again.ncols()) == (rows, columns)
    assert identical(again.entries(), matrix.entries())
    with pytest.raises(ValueError, match="matrix"):
        limbs.deserialize_matrix(limbs.serialize_matrix(matrix), rows + 1, columns + 1)


@pytest.mark.parametrize("read", [limbs.deserialize, _kernel.round_trip])
@pytest.mark.parametrize(
    "data",
    [
        serialized(0, [1], 0)[:39],
        serialized(0, [1], 0)[:-1],
        serialized(5, [], 0),
        serialized(0, [1], 0, 2**30),
        struct.pack("<5Q", 0, 2**61, 0, 0, 0),
        serialized(0, [1], -(2**63)),
        serialized(0, [1], 0, 1, 2**63 - 1),
        # These could once be read and not written again.
        serialized(0, [2**63], LIMIT - 30),
        serialized(0, [1], 0, 2**20, LIMIT - 1),
    ],
)
def test_both_readers_refuse(read, data):
    with pytest.raises(ValueError, match="serialized limbs"):
        read(data)


@pytest.mark.parametrize(
    ("data", "middle", "radius"),
    [
        (serialized(0, [], 2**62, 0, -(2**62)), (0, 0), (0, 0)),
        (serialized(0, [1], -LIMIT, 1, -LIMIT), (1, -LIMIT), (1, -LIMIT)),
        (serialized(0, [0, 1, 0], LIMIT - 65), (1, LIMIT - 1), (0, 0)),
    ],
)
def test_both_readers_accept_the_ends_of_the_range(data, middle, radius):
    for [ball] in (limbs.deserialize(data), limbs.deserialize(_kernel.round_trip(data))):
        assert ball.mid() == value(*middle) and ball.rad() == value(*radius)


def test_what_cannot_be_packed():
    with pytest.raises(ValueError, match="exponent"):
        limbs.serialize([value(1, 2**70)])
    with pytest.raises(TypeError, match="acb"):
        limbs.serialize([acb(1)])

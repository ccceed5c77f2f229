"""What the tests share: reference data, and comparisons that a NaN or a wide ball cannot pass."""

import json
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

from flint import arb, ctx, fmpq

DATA = Path(__file__).parent / "data"


def reference(name):
    return json.loads((DATA / f"{name}.json").read_text())


def length_of(row):
    """The L or cutoff of a reference row, as a keyword argument."""
    return {key: row[key] for key in ("L", "cutoff") if key in row}


def cell_name(row):
    return "-".join(f"{key}{row[key]}" for key in ("N", "L", "cutoff") if key in row)


def as_ball(value):
    if isinstance(value, Fraction):
        return arb(fmpq(value.numerator, value.denominator))
    return arb(value)


def assert_digits(ball, expected, digits):
    """Every point of `ball` agrees with `expected` to `digits` significant digits."""
    with ctx.workprec(4 * digits + 64):
        target = as_ball(expected)
        assert ball.is_finite()
        assert abs(ball - target) < abs(target) * arb(10) ** (1 - digits), (ball, expected)


def assert_overlap(ball, other, radius_bits):
    """The balls meet, and both have a radius below 2^-radius_bits."""
    assert ball.is_finite() and other.is_finite()
    assert ball.overlaps(other), (ball.str(40), other.str(40))
    assert max(ball.rad(), other.rad()) < arb((1, -radius_bits)), (ball.rad(), other.rad())


def identical(balls, others):
    """Whether two lists hold the same midpoints and radii, bit for bit."""
    pairs = zip(balls, others, strict=True)
    return all(x.mid() == y.mid() and x.rad() == y.rad() for x, y in pairs)


def run_command(*arguments, **options):
    """The command line, in a process of its own."""
    command = [sys.executable, "-m", "weilcore", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=300, **options)

"""The precision rises until a question is decided, and extreme input gets a true answer."""

import json
from fractions import Fraction

import pytest
from flint import arb
from support import assert_digits, reference

import weilcore
from weilcore._cli.main import main
from weilcore._spectra import request

FIVE = next(row for row in reference("spectra") if (row["N"], row.get("L")) == (5, "5"))


@pytest.mark.parametrize("shifted", [True, False])
def test_a_short_prediction_costs_only_passes(monkeypatch, shifted):
    expected = weilcore.spectrum(9, 7, digits=10, shifted=shifted, method="pencil")
    monkeypatch.setattr(request, "predicted_depth", lambda *_: 0)
    found = weilcore.spectrum(9, 7, digits=10, shifted=shifted, method="structured")
    assert found.precision > 128
    for ball, other in zip(
        [*found.errors, found.gap], [*expected.errors, expected.gap], strict=True
    ):
        assert_digits(ball, other, 10)


@pytest.mark.parametrize("max_prec", [2, 40, 90, 150])
def test_too_low_a_limit_is_undecided(max_prec):
    with pytest.raises(weilcore.UndecidedError, match=f"max_prec = {max_prec} bits"):
        weilcore.spectrum(5, 5, method="structured", max_prec=max_prec)


def inertia(capsys, *flags):
    code = main(["inertia", "-N", "5", "-L", "5", "--json", *flags])
    data = json.loads(capsys.readouterr().out)
    return code, data["negative"], data["undecided"], data["positive"]


@pytest.mark.parametrize("side", [-1, 1])
def test_the_command_decides_a_shift_next_to_lambda1(capsys, side):
    shift = f"--shift={Fraction(FIVE['even0']) * (1 + Fraction(side, 10**32))}"
    assert inertia(capsys, shift) == (0, int(side > 0), 0, 11 - (side > 0))
    assert inertia(capsys, shift, "--max-prec", "128") == (1, 0, 1, 10)


HUGE, TINY = arb((1, 300000)), arb((1, -300000))


@pytest.mark.parametrize(
    ("a", "b", "shift", "expected"),
    [
        ([0, 0], [0, 0], 0, (0, 3, 0)),
        ([0, 0], [0, 0], TINY, (3, 0, 0)),
        ([0, 0], [0, TINY], 0, (2, 0, 1)),
        ([0, 0], [0, HUGE], 0, (2, 0, 1)),
        ([HUGE, HUGE], [0, TINY], 0, (0, 0, 3)),
        ([HUGE, TINY], [0, 0], 0, (0, 1, 2)),
        ([1, 2], [0, 0], -HUGE, (0, 0, 3)),
        ([1, 2], [0, 0], arb(0, HUGE), (0, 3, 0)),
        ([1, 2], [0, 0], arb(1, 0.5), (0, 1, 2)),
        ([1, arb(0, HUGE)], [0, 1], 0, (0, 3, 0)),
    ],
)
def test_extreme_scales_and_radii(a, b, shift, expected):
    matrix = weilcore.WeilMatrix(a, b, 1)
    assert matrix.inertia(shift) == expected
    values = matrix.eigenvalues(3)
    assert all(value.is_finite() for value in values)
    assert not any(value >= shift for value in values[: expected[0]])
    assert not any(value <= shift for value in values[3 - expected[2] :])

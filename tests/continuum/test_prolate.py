"""The prolate defect, against published values, a quadrature and Fuchs's law."""

import math

import numpy as np
import pytest
from flint import arb, ctx
from hypothesis import given
from hypothesis import strategies as st
from support import assert_digits

import weilcore
from weilcore._continuum import prolate

REFERENCE = {
    (4, 5): "1.2983880087183625604e-18",
    (6, 5): "2.0261398898200287559e-15",
    (4, 13): "2.4854679568384275625e-60",
    (0, 13): "3.5954382552739178574e-70",
    (1, 3): "9.2045523057539935043e-14",
}


@pytest.mark.parametrize(("n", "cutoff"), REFERENCE)
def test_reference_values(n, cutoff):
    assert_digits(weilcore.prolate_defect(n, cutoff=cutoff), REFERENCE[n, cutoff], 20)


@given(st.integers(0, 40), st.integers(1, 200))
def test_against_the_sinc_kernel(n, hundredths):
    cutoff = math.exp(hundredths / 100)
    x, weights = np.polynomial.legendre.leggauss(120)
    kernel = 2 * cutoff * np.sinc(2 * cutoff * np.subtract.outer(x, x))
    concentration = np.linalg.eigvalsh(kernel * np.sqrt(np.outer(weights, weights)))[-1 - n]
    defect = weilcore.prolate_defect(n, hundredths / 100, digits=15)
    assert defect.rel_accuracy_bits() > 50
    assert abs(float(1 - defect) ** 2 - concentration) < 1e-12


def test_fuchs_law_at_a_wide_window():
    n, cutoff = 4, 300
    with ctx.workprec(64):
        c = 2 * arb.pi() * cutoff
        law = 2 * arb.pi().sqrt() * 8**n * c ** (n + 0.5) * (-2 * c).exp() / math.factorial(n)
        assert 0.99 < weilcore.prolate_defect(n, cutoff=cutoff) / law < 1


@pytest.mark.parametrize("n", [4, 5])
def test_too_few_rows_only_widen_the_ball(n, monkeypatch):
    length, start = prolate.Length.parse(None, 5), prolate._approx_start
    expected = weilcore.prolate_defect(n, cutoff=5, digits=70)
    monkeypatch.setattr(prolate, "_approx_start", lambda *x: (*start(*x)[:2], 30))
    with ctx.workprec(300):
        found = 1 - prolate._root_of_concentration(n, length, 300)
    assert found.contains(expected) and 1e-30 < found.rad() < 1e-3


def test_a_count_needs_the_later_rows_to_be_positive():
    diagonal, beside = [arb(-1), arb(9)], [arb(1), arb(5)]
    assert prolate._count_below(diagonal, beside, arb(0), 4) == 1
    assert prolate._count_below(diagonal, beside, arb(0), 1) is None
    assert prolate._count_below(diagonal, [arb(1), arb(11)], arb(0), 4) is None


def test_another_eigenvalue_is_not_taken_for_it(monkeypatch):
    start = prolate._approx_start
    monkeypatch.setattr(prolate, "_approx_start", lambda n, *rest: start(n + 2, *rest))
    with pytest.raises(weilcore.UndecidedError, match="not isolated"):
        weilcore.prolate_defect(4, cutoff=3)


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        ((-1, 2), ValueError, "n must"),
        ((1.5, 2), TypeError, "n must"),
        ((4,), TypeError, "exactly one"),
        ((4, 40), ValueError, "GiB"),
    ],
)
def test_bad_input(arguments, error, words):
    with pytest.raises(error, match=words):
        weilcore.prolate_defect(*arguments)

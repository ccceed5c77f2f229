"""The pictures show the numbers that they were given."""

import math
import sys
from decimal import Decimal

import numpy
import pytest

import weilcore
from weilcore import plots


@pytest.fixture(scope="module")
def diagonal():
    return weilcore.sweep([{"N": n, "L": n} for n in range(2, 7)], digits=8, count=None)


def exponent(ball):
    return float(abs(Decimal(ball.str(15, radius=False))).log10())


def test_levels_are_drawn_below_the_least_double(mixed):
    ground, gap = plots.levels(mixed).axes[0].lines
    assert list(ground.get_xdata()) == [2, 180]
    assert ground.get_ydata()[1] == pytest.approx(exponent(mixed[1].lambda1))
    assert ground.get_ydata()[1] < gap.get_ydata()[1] < -324


def test_a_grid_has_a_curve_for_each_value_of_the_other_coordinate():
    grid = weilcore.sweep([{"N": N, "L": L} for N in (2, 3, 4) for L in (3, 5)], digits=5)
    by_size, by_length = (plots.levels(grid, against=x).axes[0].lines[::2] for x in (None, "L"))
    assert [list(line.get_xdata()) for line in by_size] == 2 * [[2, 3, 4]]
    assert [list(line.get_xdata()) for line in by_length] == 3 * [[3, 5]]
    matching = plots.matching_digits(grid).axes[0]
    assert len(matching.lines) == 6 and len(matching.get_legend().texts) == 2


def test_matching_digits(mixed, diagonal):
    (curve,) = plots.matching_digits(mixed[1]).axes[0].lines
    assert curve.get_ydata()[0] == pytest.approx(
        math.log10(14.134725) - exponent(mixed[1].errors[0])
    )
    curves = plots.matching_digits(diagonal, against="N").axes[0].lines
    assert [len(each.get_xdata()) for each in curves] == [5, 5, 4, 3, 2, 1]


def test_the_spectrum_lies_over_the_zeros(diagonal):
    lines, dots = plots.pencil_spectrum(diagonal).axes[0].collections
    zeros = [segment[0][0] for segment in lines.get_segments()]
    assert zeros[:3] == pytest.approx([14.134725, 21.022040, 25.010858])
    assert list(dots.get_offsets()[:, 0]) == [float(mu) for each in diagonal for mu in each.mu]


def test_the_ground_state_has_unit_norm_and_the_overlap_at_its_edges(diagonal, mixed):
    for result in (diagonal[-1], mixed[1]):
        x, f = plots.ground_state(result).axes[0].lines[0].get_data()
        assert numpy.dot(f[1:], f[1:]) * (x[1] - x[0]) == pytest.approx(1)
        assert numpy.argmax(f) == len(f) // 2
    sizes = plots.ground_state(diagonal[0]).axes[1].lines[0].get_ydata()
    assert sizes[0] == sizes[-1] == pytest.approx(exponent(diagonal[0].overlap))


def test_what_cannot_be_drawn_is_refused(mixed):
    for draw in (plots.levels, plots.matching_digits, plots.pencil_spectrum):
        with pytest.raises(ValueError, match="no finished cell"):
            draw(mixed[2:])
        with pytest.raises(TypeError, match="results must be"):
            draw([1.5])
    with pytest.raises(TypeError, match="must be a Spectrum"):
        plots.ground_state(mixed)
    with pytest.raises(ValueError, match="against must be"):
        plots.levels(mixed, against="j")


def test_a_missing_matplotlib_is_named(monkeypatch, diagonal):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    with pytest.raises(ImportError, match="pip install matplotlib"):
        plots.levels(diagonal)

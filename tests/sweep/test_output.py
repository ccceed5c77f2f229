"""Tables, pictures and the two commands."""

import csv
import io
import json
import math
import sys
from decimal import Decimal

import numpy
import pytest
from flint import arb, ctx
from support import assert_digits

import weilcore
from weilcore import plots
from weilcore._sweep import tables


@pytest.fixture(scope="module")
def mixed():
    """A plain cell, one whose λ1 is far below the least double, and one that fails."""
    cells = [{"N": 2, "L": "10/3"}, {"N": 180, "cutoff": 200}, {"N": 9, "L": 9, "max_prec": 64}]
    return weilcore.sweep(cells, digits=12)


@pytest.fixture(scope="module")
def diagonal():
    return weilcore.sweep([{"N": n, "L": n} for n in range(2, 7)], digits=8, count=None)


def exponent(ball):
    return float(abs(Decimal(ball.str(15, radius=False))).log10())


def test_csv_has_a_logarithm_beside_each_tiny_number(mixed):
    plain, deep, failed = csv.DictReader(io.StringIO(tables.as_csv(mixed)))
    assert float(deep["lambda1"]) == 0
    assert_digits(mixed[1].lambda1, deep["lambda1"], 12)
    for name in ("lambda1", "lambda2", "gap", "overlap", "error_1", "error_3"):
        expected = float(abs(Decimal(deep[name])).log10())
        assert float(deep[f"log10_{name}"]) == pytest.approx(expected, abs=1e-8)
    assert (float(plain["L"]), float(deep["L"])) == (10 / 3, math.log(200))
    assert (plain["cutoff"], plain["mu_3"], plain["failure"]) == ("", "", "")
    assert (failed["L"], failed["lambda1"], failed["failure"]) == ("9", "", mixed[2].reason)


def test_json_encloses_each_number(mixed):
    plain, deep, failed = json.loads(tables.as_json(mixed))
    with ctx.workprec(200):
        assert arb(deep["lambda1"]).contains(mixed[1].lambda1)
        assert arb(deep["lambda1"]).rel_accuracy_bits() > 33
    assert plain["L"] == "10/3"
    assert failed == {"N": 9, "L": "9", "failure": mixed[2].reason}


def test_the_terminal_and_latex_keep_a_row_for_each_cell(mixed):
    header, _, deep, failed = tables.as_text(mixed).splitlines()
    assert header.split()[:4] == ["N", "L", "cutoff", "lambda1"]
    assert_digits(mixed[1].lambda1, deep[header.index("lambda1") :].split()[0], 6)
    assert failed.endswith(f"failed: {mixed[2].reason}")

    latex = tables.as_latex(mixed)
    rows = [line for line in latex.splitlines() if line.endswith(r"\\")]
    assert [row.count("&") for row in rows] == [8, 8, 8, 3]
    assert rf"\times 10^{{{math.floor(exponent(mixed[1].lambda1))}}}" in rows[2]
    assert r"max\_prec" in rows[3]
    assert latex.isascii() and latex.count("{") == latex.count("}")


def test_the_command_writes_what_it_can_print(command, tmp_path):
    cells = ["--diagonal", "2..6:2", "--cutoff", "13, 17", "-N", "3,4", "-L", "2.5", "--digits", 5]
    for flags, suffix in (
        ([], "txt"),
        (["--csv"], "csv"),
        (["--latex"], "tex"),
        (["--json"], "json"),
    ):
        code, out, err = command("sweep", *cells, "--out", tmp_path, *flags)
        assert (code, out, err) == (0, (tmp_path / f"results.{suffix}").read_text(), "")
    places = [(each["N"], each.get("L") or each["cutoff"]) for each in json.loads(out)]
    product = [(N, length) for length in ("2.5", 13, 17) for N in (3, 4)]
    assert places == [(2, "2"), (4, "4"), (6, "6"), *product]


def test_a_failed_cell_sets_the_exit_code(command):
    code, out, err = command("sweep", "--diagonal", "9,2", "--max-prec", 128, "--digits", 10)
    assert (code, err) == (1, "weilcore: 1 of 2 cells failed\n")
    assert ["failed: UndecidedError" in line for line in out.splitlines()] == [False, True, False]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("sweep", "give --diagonal"),
        ("sweep -N 3", "give --diagonal"),
        ("sweep --diagonal 3 -L 4", "give --diagonal"),
        ("sweep --diagonal 9..2", "rising run"),
        ("sweep --diagonal 2..9:0", "rising run"),
        ("sweep --diagonal 2,,3", "rising run"),
        ("sweep --diagonal 2.5", "expected integers"),
        ("sweep --diagonal 2..45", "L must be from"),
        ("sweep --diagonal 1..99999999999999999999", "at most 100000 cells"),
        ("sweep -N 1..9999 --cutoff 2..9999", "at most 100000 cells"),
        ("sweep -N 3 -L x", "L must be a number"),
        ("sweep --diagonal 3 --scheduler=", "needs an address"),
        ("sweep --diagonal 3 --csv --json", "not allowed with"),
    ],
)
def test_bad_arguments_get_one_line(command, arguments, message):
    code, out, err = command(*arguments.split())
    assert (code, out, err.count("\n")) == (2, "", 1) and message in err


def test_a_missing_extra_is_named(command, monkeypatch, diagonal):
    for name in ("distributed", "matplotlib.figure"):
        monkeypatch.setitem(sys.modules, name, None)
    assert (
        "pip install distributed"
        in command("sweep", "--diagonal", 3, "--scheduler", "unused://")[2]
    )
    with pytest.raises(ImportError, match="pip install matplotlib"):
        plots.levels(diagonal)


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


def test_the_plot_command(command, tmp_path):
    command("sweep", "--diagonal", "2..4", "--digits", 5, "--out", tmp_path)
    code, out, err = command("plot", tmp_path)
    assert (code, err) == (0, "")
    assert sorted(out.split()) == sorted(map(str, tmp_path.glob("*.png")))
    assert [path.read_bytes()[:4] for path in tmp_path.glob("*.png")] == 4 * [b"\x89PNG"]

    command("plot", tmp_path, "-N", 3, "--format", "svg", "--out", tmp_path / "one")
    assert "$N = L = 3$" in (tmp_path / "one" / "ground-state.svg").read_text()
    assert command("plot", tmp_path, "-L", 9) == (2, "", f"weilcore: {tmp_path} has no such cell\n")

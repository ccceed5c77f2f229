"""`weilcore sweep` and `weilcore plot`."""

import json
import sys

import pytest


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


def test_a_missing_dask_is_named(command, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    _, _, err = command("sweep", "--diagonal", 3, "--scheduler", "unused://")
    assert "pip install distributed" in err


def test_the_plot_command(command, tmp_path):
    command("sweep", "--diagonal", "2..4", "--digits", 5, "--out", tmp_path)
    code, out, err = command("plot", tmp_path)
    assert (code, err) == (0, "")
    assert sorted(out.split()) == sorted(map(str, tmp_path.glob("*.png")))
    assert [path.read_bytes()[:4] for path in tmp_path.glob("*.png")] == 4 * [b"\x89PNG"]

    command("plot", tmp_path, "-N", 3, "--format", "svg", "--out", tmp_path / "one")
    assert "$N = L = 3$" in (tmp_path / "one" / "ground-state.svg").read_text()
    assert command("plot", tmp_path, "-L", 9) == (2, "", f"weilcore: {tmp_path} has no such cell\n")


def test_the_plot_command_refuses_windows(command, tmp_path):
    command("continuum", "--cutoff", 2, "--checkpoint", tmp_path)
    for source in (tmp_path, *tmp_path.glob("windows/*.json")):
        code, out, err = command("plot", source)
        assert (code, out) == (2, "")
        assert "holds results of continuum" in err

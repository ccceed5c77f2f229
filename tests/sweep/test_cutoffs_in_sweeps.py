"""Cutoffs between the integers on the command line, in files, in tables and in pictures."""

import csv
import dataclasses
import json
import shutil
from fractions import Fraction

import pytest
from support import DATA, assert_digits

import weilcore
from weilcore._storage.results import RESULT

SAMPLES = DATA / "formats"


def test_every_spelling_is_one_cell_and_one_file(tmp_path):
    cells = [{"N": 2, "cutoff": c} for c in (13, 13.0, "1.3e1", 12.5, "25/2", "1.25e1")]
    found = weilcore.sweep(cells, digits=5, checkpoint=tmp_path)
    assert len(set(map(id, found))) == 2
    files = {p.name.split("-")[1]: json.loads(p.read_text()) for p in tmp_path.glob("cells/*")}
    stored = {name: (x["version"], x["parameters"]["cutoff"]) for name, x in files.items()}
    assert stored == {"cutoff13": (1, 13), "cutoff12.5": (2, "12.5")}
    assert [repr(each.cutoff) for each in weilcore.load(tmp_path)] == ["Fraction(25, 2)", "13"]


def test_an_integer_cutoff_keeps_its_file_name(tmp_path, gathered):
    folder = shutil.copytree(SAMPLES / "1", tmp_path / "copy")
    choices = {"count": 1, "shifted": False, "method": "pencil", "max_prec": 999, "digits": 10}
    weilcore.spectrum(3, cutoff="1.3e1", checkpoint=folder, **choices)
    assert len(weilcore.load(folder)) == 2 and not gathered


def test_the_sample_of_version_2_resumes_and_a_reader_of_version_1_refuses_it(tmp_path, gathered):
    folder = shutil.copytree(SAMPLES / "2", tmp_path / "copy")
    stored = weilcore.spectrum(8, cutoff=12.5, digits=20, checkpoint=folder)
    assert stored.cutoff == Fraction(25, 2) and not gathered
    assert_digits(stored.lambda1, "3.6219421270644163320e-23", 19)
    with pytest.raises(ValueError, match=r"format version 2.*upgrade"):
        dataclasses.replace(RESULT, version=1).read(next(folder.glob("cells/*")))


@pytest.mark.parametrize(("text", "value"), [("12.5", "12.5"), ("1e3", 1000), ("13.0", 13)])
@pytest.mark.parametrize("name", ["spectrum", "inertia", "calibrate"])
def test_the_flag(command, name, text, value):
    code, out, err = command(name, "-N", 2, "--cutoff", text, "--json")
    assert (code, json.loads(out)["cutoff"]) == (0, value), err


@pytest.mark.parametrize(
    ("flag", "text", "expected"),
    [
        ("--cutoff", "12..13:0.5", [12, "12.5", 13]),
        ("--cutoff", "1.1..1.3:0.1", ["1.1", "1.2", "1.3"]),
        ("--cutoff", "2 .. 2.9 : 1/3, 1e1", [2, "7/3", "8/3", 10]),
        ("--cutoff", "2.5..4", ["2.5", "3.5"]),
        ("-L", "0.5..1:0.25", ["0.5", "0.75", "1"]),
    ],
)
def test_runs_step_exactly(command, flag, text, expected):
    code, out, _ = command("sweep", "-N", 1, flag, text, "--digits", 3, "--json")
    assert (code, [each[flag.lstrip("-")] for each in json.loads(out)]) == (0, expected)


@pytest.mark.parametrize(
    "text", ["2...5", "2..3:-1", "2..3:", "2..3..4", "2..nan", "2..3:1e-9", "2..1e99999:1e99995"]
)
def test_a_bad_run_gets_one_line(command, text):
    code, out, err = command("sweep", "-N", 1, "--cutoff", text)
    assert (code, out, err.count("\n")) == (2, "", 1) and "--cutoff" in err


def test_tables_and_pictures(command, tmp_path):
    code, out, _ = command("sweep", "-N", 2, "--cutoff", "12.5,13,40/3", "--out", tmp_path)
    assert code == 0 and [row.split()[1] for row in out.splitlines()[1:]] == ["12.5", "13", "40/3"]
    rows = csv.DictReader((tmp_path / "results.csv").read_text().splitlines())
    assert [row["cutoff"] for row in rows] == ["12.5", "13", repr(40 / 3)]
    assert "$12.5$" in (tmp_path / "results.tex").read_text()

    pytest.importorskip("matplotlib")
    spectra = weilcore.load(tmp_path)
    axes = weilcore.plots.levels(spectra, against="cutoff").axes[0]
    assert list(axes.lines[0].get_xdata()) == [12.5, 13, 40 / 3]
    labels = weilcore.plots.pencil_spectrum(spectra).axes[0].get_yticklabels()
    assert {"$N = 2$, $c = 12.5$", "$N = 2$, $c = 40/3$"} < {each.get_text() for each in labels}
    assert command("plot", tmp_path, "--cutoff", "25/2", "--against", "cutoff")[0] == 0
    assert "no such cell" in command("plot", tmp_path, "--cutoff", "12.25")[2]


def test_a_failed_cell_keeps_its_cutoff():
    (failed,) = weilcore.sweep([{"N": 9, "cutoff": 12.5, "max_prec": 32}])
    assert failed.cutoff == Fraction(25, 2) and "cutoff = 12.5" in repr(failed)

"""`weilcore explicit`."""

import json

import pytest
from families.explicit_cases import REFERENCE, TERMS
from flint import arb, ctx
from support import assert_digits

from weilcore._cli.main import main
from weilcore.families._functions.catalogue import FAMILIES

FIRST_ZEROS = "14.134725142\n21.022039639\n25.010857580\n30.424876126\n"


@pytest.fixture
def run(capsys):
    def command(line, *more):
        code = main(["explicit", *line.split(), *map(str, more)])
        return code, *capsys.readouterr()

    return command


@pytest.mark.parametrize("case", REFERENCE[::6], ids=lambda case: case["family"])
def test_json_encloses_the_reference(run, case):
    assignments = (f"{name}={value}" for name, value in case["parameters"].items())
    code, out, _ = run(case["family"], *assignments, "--json")
    printed = json.loads(out)
    assert code == 0 and printed["parameters"] == case["parameters"]
    for name in TERMS:
        with ctx.workprec(256):
            assert_digits(arb(printed[name]), case[name], 29)


def test_the_table(run):
    code, out, _ = run("laguerre n=0 a=1 --digits 10")
    assert code == 0 and out.split()[-2:] == ["total", "0.06524605518"]


def test_the_list(run):
    assert list(json.loads(run("--list --json")[1])) == list(FAMILIES)
    assert all(name in run("--list")[1] for name in FAMILIES)


def test_the_zero_side_from_a_file(run, tmp_path):
    (tmp_path / "zeros").write_text(FIRST_ZEROS)
    line = "sech a=2 --T1 26 -T 100 --json"
    given = json.loads(run(line, "--zeros", tmp_path / "zeros")[1])["truncation"]
    computed = json.loads(run(line)[1])["truncation"]
    assert given["zero_count"] == 3 and arb(given["zero_sum"]).contains(arb(computed["zero_sum"]))
    assert abs(arb(given["discrepancy"])) < arb(given["bound"]) < 0.1


def test_wrong_zeros_are_found_out(run, tmp_path):
    (tmp_path / "zeros").write_text(FIRST_ZEROS.replace("14.13", "14.23"))
    code, _, err = run("hermite_function n=0 a=4 --T1 31 --zeros", tmp_path / "zeros")
    assert code == 1 and "exceeds its bound" in err


def test_the_plot(run, tmp_path):
    assert run("bspline r=4 delta=1 --T1 30 -T 20 --plot", tmp_path / "sides.svg")[0] == 0
    assert "<svg" in (tmp_path / "sides.svg").read_text()


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("cosh a=1", "family must be one of"),
        ("sech", "takes a"),
        ("sech 2", "name=value"),
        ("sech a=1 a=2", "each parameter once"),
        ("sech a=0.5", "outside Weil's class"),
        ("laguerre n=x a=1", "n must be an integer"),
        ("sech a=1 -T 10", "need --T1"),
        ("sech a=1 --T1 20 --zeros missing.txt", "cannot read"),
    ],
)
def test_bad_input(run, line, words):
    code, out, err = run(line)
    assert (code, out) == (2, "") and words in err and err.count("\n") == 1


def test_the_column_of_a_file_is_named_and_reported(run, tmp_path):
    path = tmp_path / "zeros.csv"
    path.write_text("a,b\n15.5,14.134725142\n22.5,21.022039639\n")
    code, _, err = run("K_a a=2 --T1 24 --column b --zeros", path)
    assert code == 0 and "read 2 ordinates from column 'b'" in err and "last 21.022039639" in err

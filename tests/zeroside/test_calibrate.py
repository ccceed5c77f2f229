"""`calibrate`, as a function and as a command."""

import json
from dataclasses import replace
from fractions import Fraction

import pytest
from flint import arb, ctx
from support import assert_digits, run_command
from zeroside import paper_formulas as paper
from zeroside.paper_formulas import assert_all_enclose, number

from weilcore import HypothesisError, UndecidedError
from weilcore._cli.main import main
from weilcore.zeroside import calibrate
from weilcore.zeroside._model import zero_set


@pytest.fixture
def command(tmp_path, capsys):
    def command(text, *flags):
        path = tmp_path / "zeros.csv"
        path.write_text(text, encoding="utf-16")
        return main(["calibrate", "-L", "3.3", "--zeros", str(path), *flags]), *capsys.readouterr()

    return command


def test_the_zeros_of_zeta():
    result = calibrate(L="3.3", count=5, digits=60)
    assert result.passed
    assert_all_enclose(result.mu, map(number, paper.zeta_ordinates(5)), 1e-60)


def test_a_ball_stands_for_its_midpoint():
    result = calibrate([arb(5, 1e-3), 7], 3)
    assert result.passed and result.ordinates[0] == 5
    assert_all_enclose(result.mu, [5, 7], 1e-30)


def test_the_order_given_is_kept():
    ordinates = [30, "5-0.2i", "1e6", "0.001", "30.000000000000000000001"]
    result = calibrate(ordinates, 3)
    assert result.passed and result.N == 6
    assert_all_enclose(result.mu, map(number, ordinates), 1e-30)


def test_a_wrong_matrix_fails(monkeypatch, command):
    sound = zero_set.atom_generators
    monkeypatch.setattr(zero_set, "atom_generators", lambda u, N: sound(u + arb("1e-20"), N))
    code, out, _ = command("14\n21\n")
    assert code == 1 and "FAILED" in out


@pytest.mark.parametrize("name", ["null_residual", "normalisation_residual"])
def test_each_residual_counts(name):
    assert not replace(calibrate([5, 9], 3), **{name: arb("1e-90")}).passed


def test_refusals():
    with pytest.raises(HypothesisError, match="repeated"):
        calibrate([5, 9, 5], 3)
    with pytest.raises(UndecidedError, match="max_prec"):
        calibrate([5, 9], 3, max_prec=64)
    with pytest.raises(ValueError, match="at most 500"):
        calibrate(range(1, 600), 3)


def test_the_command_in_a_process_of_its_own():
    done = run_command("calibrate", "-L", "3.3")
    assert done.returncode == 0 and not done.stderr
    assert done.stdout.count("25.0108575801456887632137909926") == 2 and "passed" in done.stdout


def test_json_keeps_every_digit_of_the_file(command):
    long = "14." + "1234567891" * 8
    code, out, _ = command(f"n;gamma\r\n1;{long.replace('.', ',')}\r\n2;21,5\r\n", "--json")
    report = json.loads(out)
    assert code == 0 and report["passed"] and (report["N"], report["L"]) == (2, "3.3")
    with ctx.workprec(400):
        assert_digits(arb(report["mu"][0]), Fraction(long), 82)
        assert all(arb(text).contains(0) for text in report["residuals"])


def test_only_the_first_N_are_read(command):
    code, out, _ = command("".join(f"{n}.5\n" for n in range(10, 30)) + "broken", "-N", "3")
    assert code == 0 and out.startswith("N = 3,") and "12.5000" in out


def test_the_command_says_what_it_read(command):
    code, out, err = command("old,new\n5.5,6.25\n7.5,8.5\n9.5,11.75\n", "--column", "new", "--json")
    assert code == 0 and json.loads(out)["N"] == 3
    assert "read 3 ordinates from column 'new' of" in err and "first 6.25, last 11.75" in err


def test_offsets_are_calibrated_as_whole_heights(command):
    code, _, err = command(f"Values of gamma - {7 * 10**20}\n311.0625\n311.15\n")
    assert code == 0 and f"offsets from {7 * 10**20}: first 700000000000000000311.0625," in err


def test_a_column_needs_a_file(capsys):
    assert main(["calibrate", "-L", "3", "--column", "2"]) == 2
    assert "needs --zeros" in capsys.readouterr().err


def test_a_long_file_is_cut_at_the_stated_limit(command):
    code, out, err = command("".join(f"{2 * n}.5\n" for n in range(1, 200)))
    assert code == 0 and out.startswith("N = 100,") and "first 100" in err


@pytest.mark.parametrize(
    ("text", "flags", "cause"),
    [
        ("14.1\nx21\n", [], "line 2"),
        ("14.1\n", ["-N", "2"], "only 1"),
        ("14.1\n", ["-N", "0"], "N must be from 1 to 500"),
        ("14.1\n", ["--digits", "0"], "digits"),
        ("", [], "no ordinates"),
    ],
)
def test_bad_input_is_one_line_and_exit_code_two(command, text, flags, cause):
    code, out, err = command(text, *flags)
    assert (code, out, err.count("\n")) == (2, "", 1) and cause in err

"""The protocol as users call it."""

import json

import mpmath
import pytest
from flint import arb, ctx
from hypothesis import given, settings
from hypothesis import strategies as st
from support import assert_digits, reference, run_command

import weilcore
from weilcore._cli.main import main
from weilcore._protocol import entries, run


def names(checks):
    return [check.name for check in checks]


@pytest.fixture(scope="module")
def five():
    return weilcore.verify(5, 5)


def test_the_report_agrees_with_the_reference(five):
    row = next(row for row in reference("spectra") if (row["N"], row.get("L")) == (5, "5"))
    assert five.passed and five and not five.failures
    assert (five.N, five.L, five.cutoff, five.prime_powers) == (5, 5, None, row["prime_powers"])
    assert_digits(five["lambda1"].value, row["even0"], 35)
    for found, expected in [
        (five.mu, row["mu"]),
        (five.mu_unshifted, row["mu_unshifted"]),
        (five.errors[: len(row["error"])], row["error"]),
    ]:
        for ball, text in zip(found, expected, strict=True):
            assert_digits(ball, text, 30)


@pytest.mark.parametrize(
    ("N", "length"),
    [(1, {"L": 1}), (1, {"L": "0.01"}), (4, {"L": "0.5"}), (3, {"cutoff": 2}), (12, {"cutoff": 9})],
)
def test_edge_cells_pass(N, length):
    assert weilcore.verify(N, **length).failures == []


def test_sixty_digits_leave_the_gap_undecided(five):
    report = weilcore.verify(13, 13, working_digits=60)
    assert not report.passed and not report
    for name in ("gap", "q_lambda", "lambda_min_G_plus", "r_gev", "lemke_rel"):
        assert report[name].verdict == "undecided"
    assert all(check.verdict != "fail" for check in report.checks)
    assert names(report.checks) == names(five.checks)
    assert report.mu == [] and report["r_sym"].verdict == "pass"
    assert "NOT PASSED: N = 13, L = 13, 60 working digits" in str(report)


@settings(max_examples=15)
@given(st.integers(1, 5), st.integers(1, 60), st.integers(1, 60))
def test_too_few_digits_never_refute_a_true_claim(N, tenths, digits):
    report = weilcore.verify(N, f"{tenths}/10", working_digits=digits)
    assert [check for check in report.checks if check.verdict == "fail"] == []
    assert json.loads(json.dumps(report.as_json()))["passed"] == report.passed
    assert ("NOT PASSED" in str(report)) != report.passed


def test_the_precision_rises_when_the_prediction_is_short(monkeypatch):
    monkeypatch.setattr(run, "predicted_depth", lambda *_: 0)
    monkeypatch.setattr(run, "_LEAST_DIGITS", 0)
    report = weilcore.verify(7, 7)
    assert report.passed and report.working_digits > 40


def test_a_long_window_is_compared_with_other_moments(monkeypatch):
    monkeypatch.setattr(entries, "_MOST_DIRECT_TERMS", 0)
    report = weilcore.verify(2, 9)
    assert report.passed and report.as_json()["entries_checked_by"] == "moments"


def test_only_the_entry_checks_see_a_wrong_entry():
    matrix = weilcore.weil_matrix(4, 4, prec=400)
    assert weilcore.verify(matrix)["r_a"].verdict == "pass"
    a = matrix.a
    with ctx.workprec(400):
        a[2] += arb("1e-60")
    wrong = weilcore.WeilMatrix(a, matrix.b, 4, prec=400)
    assert names(weilcore.verify(wrong, arithmetic=True).failures) == ["r_a"]
    unclaimed = weilcore.verify(wrong)
    assert unclaimed.passed and unclaimed.errors == [] and "r_a" not in names(unclaimed.checks)
    assert "not checked against the primes" in str(unclaimed)


def test_a_zero_side_matrix_passes():
    report = weilcore.verify(weilcore.zero_side_matrix([3, 7, "11.5"], 2, prec=400))
    assert report.passed
    assert_digits(report.mu[2], "11.5", 80)


def test_an_odd_ground_state_is_a_failure():
    report = weilcore.verify(weilcore.zero_side_matrix([3 + 0.2j], 3))
    for name in ("parity_gap", "lambda_min_G_minus", "r_gev"):
        assert report[name].verdict == "fail"
    assert "ground state is odd" in report["r_gev"].note and "ground state is odd" in str(report)


@pytest.mark.parametrize("diagonal", [0, 1])
def test_a_multiple_ground_state_is_a_failure(diagonal):
    report = weilcore.verify(weilcore.WeilMatrix([diagonal] * 3, [0] * 3, 1))
    assert report["lambda_min_G_plus"].verdict == "fail"
    assert "not simple" in report["lambda_min_G_plus"].note


def test_the_json_encloses_every_value(five):
    data = json.loads(json.dumps(five.as_json()))
    assert (data["N"], data["L"], data["accuracy_goal"]) == (5, "5", 25)
    with ctx.workprec(400):
        assert_digits(arb(data["T"]), arb(5).exp(), 28)
        for item, check in zip(data["checks"], five.checks, strict=True):
            assert (item["name"], item["verdict"]) == (check.name, check.verdict)
            assert arb(item["value"]).is_finite() and arb(item["value"]).contains(check.value)
            assert (item["threshold"] is None) == (check.verdict == "figure")
    for column in ("mu", "mu_unshifted", "e_abs", "e_rel", "r_gev"):
        assert len(data[column]) == 5


def test_the_global_precisions_are_neither_read_nor_changed(five):
    with ctx.workprec(7), mpmath.workprec(7):
        data, text = (again := weilcore.verify(5, 5)).as_json(), str(again)
        assert (ctx.prec, mpmath.mp.prec) == (7, 7)
    assert data["mu"] == five.as_json()["mu"]
    assert text.split("\n\n")[0] == str(five).split("\n\n")[0]
    assert repr(again["gap"]) == repr(five["gap"])


@pytest.mark.parametrize(
    ("arguments", "options", "error", "cause"),
    [
        ((0, 5), {}, ValueError, "N must"),
        ((5,), {}, TypeError, "L and cutoff"),
        ((5, -1), {}, ValueError, "L must"),
        ((5, 5), {"working_digits": 0}, ValueError, "working_digits"),
        ((5, 5), {"working_digits": 60.5}, TypeError, "working_digits"),
        ((5, 5), {"arithmetic": False}, TypeError, "arithmetic"),
        ((10**5, 5), {}, ValueError, "memory"),
    ],
)
def test_bad_arguments(arguments, options, error, cause):
    with pytest.raises(error, match=cause):
        weilcore.verify(*arguments, **options)


def test_bad_arguments_beside_a_matrix(five):
    matrix = weilcore.zero_side_matrix([3], 100)
    with pytest.raises(TypeError, match="its own"):
        weilcore.verify(matrix, working_digits=50)
    with pytest.raises(ValueError, match="L must"):
        weilcore.verify(matrix, arithmetic=True)
    with pytest.raises(KeyError, match="r_nothing"):
        five["r_nothing"]


def test_the_command_prints_the_moving_table():
    done = run_command("verify")
    assert (done.returncode, done.stderr) == (0, "")
    header, *rows = [line.split() for line in done.stdout.split("\n\n")[0].splitlines()]
    assert len(header) == 11 and [row[0] for row in rows] == ["2", "5", "7", "11", "13"]
    assert rows[0][-1] == "-" and rows[4][2] == "7.2193e-71"
    assert done.stdout.count("\nPASSED") == 5


def test_the_moving_table_keeps_its_failures(capsys):
    assert main(["verify", "--working-digits", "60"]) == 1
    text = capsys.readouterr().out
    assert "\nPASSED: N = 2" in text and "NOT PASSED: N = 13" in text and "UNDECIDED" in text
    assert main(["verify", "--working-digits", "60", "--json"]) == 1
    data = json.loads(capsys.readouterr().out)
    assert not data["passed"] and data["table"][4]["mu_1"] is None and len(data["reports"]) == 5


@pytest.mark.parametrize(
    ("flags", "code"),
    [
        ("-N 2 --cutoff 7", 0),
        ("-N 13 -L 13 --working-digits 60", 1),
        ("-N 2", 2),
        ("-L 2", 2),
        ("-N 2 -L 2 --working-digits 0", 2),
    ],
)
def test_exit_codes(capsys, flags, code):
    assert main(["verify", *flags.split(), "--json"]) == code
    out, err = capsys.readouterr()
    if code == 2:
        assert out == "" and len(err.splitlines()) == 1
    else:
        assert json.loads(out)["passed"] == (code == 0)

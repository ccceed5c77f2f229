"""The commands spectrum, inertia and info, as a user runs them."""

import contextlib
import fcntl
import json
import os
import pty
import select
import signal
import struct
import subprocess
import sys
import termios

import pytest
from flint import arb, ctx
from support import run_command

import weilcore
from weilcore._cli.main import main


@pytest.fixture
def command(capsys):
    def run(line):
        try:
            code = main(line.split())
        except SystemExit as stop:
            code = stop.code
        return code, *capsys.readouterr()

    return run


def test_the_papers_result():
    done = run_command("spectrum", "-N", 13, "-L", 13)
    assert (done.returncode, done.stderr) == (0, "")
    lines = {line.split()[0]: line.split()[1:] for line in done.stdout.splitlines() if line}
    assert lines["1"][0].startswith("14.13472514173469379045725198")
    assert lines["1"][2].startswith("1.5398") and lines["1"][2].endswith("e-27")
    assert {"lambda1", "gap", "2", "3"} <= lines.keys()


def test_the_table_has_every_digit(command):
    _, out, _ = command("spectrum -N 4 --cutoff 9 --digits 77 --count 2 --threads 1")
    rows = [line.split() for line in out.splitlines()[-2:]]
    assert [row[0] for row in rows] == ["1", "2"]
    assert all(len(row[1].replace(".", "")) == 77 for row in rows)


def test_json_encloses_numbers_that_a_float_cannot_hold(command):
    code, out, _ = command("spectrum -N 260 --cutoff 200 --count 1 --digits 9 --unshifted --json")
    data = json.loads(out)
    fine = weilcore.spectrum(260, cutoff=200, count=1, digits=60, shifted=False)
    assert code == 0 and data["shifted"] is False and float(fine.lambda1) == 0
    texts = [data["lambda1"], data["gap"], data["mu"][0], data["errors"][0]]
    with ctx.workprec(2000):
        for text, ball in zip(texts, [fine.lambda1, fine.gap, *fine.mu, *fine.errors], strict=True):
            assert arb(text).contains(ball) and arb(text).rel_accuracy_bits() > 25


@pytest.mark.parametrize(
    ("line", "named"),
    [
        ("spectrum -N 0 -L 3", "N must"),
        ("spectrum -N x -L 3", "-N"),
        ("spectrum -N 3 -L nan", "L must"),
        ("spectrum -N 3 -L 45", "L must"),
        ("spectrum -N 3", "--cutoff"),
        ("spectrum -N 3 -L 3 --cutoff 5", "--cutoff"),
        ("spectrum -N 3 -L 3 --count none", "--count"),
        ("spectrum -N 999999 -L 30", "memory"),
        ("inertia -N 3 -L 3 --shift tiny", "shift must"),
        ("spectra", "invalid choice"),
    ],
)
def test_bad_input_is_one_line_and_exit_code_2(command, line, named):
    code, out, err = command(line)
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert named in err


def test_an_undecided_spectrum_is_one_line_and_exit_code_1(command):
    code, out, err = command("spectrum -N 13 -L 13 --max-prec 100")
    assert (code, out, err.count("\n")) == (1, "", 1)
    assert "undecided" in err


@pytest.mark.parametrize(
    ("flags", "code", "counts"),
    [("", 0, (0, 0, 11)), ("--shift=-1", 0, (0, 0, 11)), ("--shift 100", 0, (11, 0, 0))],
)
def test_inertia(command, flags, code, counts):
    found, out, _ = command(f"inertia -N 5 -L 5 --json {flags}")
    data = json.loads(out)
    assert (found, (data["negative"], data["undecided"], data["positive"])) == (code, counts)


def test_inertia_raises_the_precision_until_it_decides(command):
    lambda1 = weilcore.spectrum(5, 5, digits=200).lambda1
    with ctx.workprec(1000):
        above = (lambda1 * (1 + arb(10) ** -150)).str(190, radius=False)
    code, out, _ = command(f"inertia -N 5 -L 5 --json --shift {above}")
    assert (code, json.loads(out)["negative"]) == (0, 1)
    code, out, _ = command(f"inertia -N 5 -L 5 --max-prec 256 --shift {above}")
    assert code == 1 and "undecided at this precision" in out


def test_info_names_the_path_that_is_forced(command, monkeypatch):
    monkeypatch.setenv("WEILCORE_VECTOR", "portable")
    data = json.loads(command("info --json")[1])
    assert (data["weilcore"], data["vector path"]) == (weilcore.__version__, "portable")
    assert data["cores"] >= 1


def test_a_terminal_shows_the_time_left_and_takes_ctrl_c():
    screen, terminal = pty.openpty()
    fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("4H", 24, 100, 0, 0))
    line = [sys.executable, "-m", "weilcore", "spectrum", "-N", "26", "-L", "26", "--threads", "1"]
    with subprocess.Popen(line, stdout=subprocess.PIPE, stderr=terminal) as process:
        os.close(terminal)
        try:
            shown = b""
            while b" left" not in shown:
                assert select.select([screen], [], [], 120)[0], shown
                shown += os.read(screen, 4096)
            process.send_signal(signal.SIGINT)
            with contextlib.suppress(OSError):  # Linux ends a terminal with an error
                while more := os.read(screen, 4096):
                    shown += more
            assert (process.wait(60), process.stdout.read()) == (130, b"")
        finally:
            process.kill()
            os.close(screen)
    assert b"primes" in shown and b"interrupted" in shown and b"Traceback" not in shown

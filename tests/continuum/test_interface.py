"""What surrounds the proof: refusals, text, JSON, files, Ctrl-C and pictures."""

import json
import pickle
import signal
import subprocess
import sys
from fractions import Fraction

import pytest
from flint import arb, ctx
from support import DATA, identical

import weilcore
from weilcore import lfunctions, plots
from weilcore._base import budget
from weilcore._continuum import search
from weilcore._storage import stages

SAMPLE = DATA / "formats" / "continuum-1.json"


@pytest.fixture(scope="module")
def w():
    return weilcore.continuum(cutoff=5)


def same(one, other):
    return identical(one.even + one.odd, other.even + other.odd) and repr(one) == repr(other)


@pytest.mark.parametrize(
    ("asked", "words"),
    [
        ({"cutoff": 1000}, r"out of reach: it needs about .* modes"),
        ({"cutoff": 200}, r"modes and .* hours"),
        ({"L": 44}, r"about 10\^"),
        ({"cutoff": 13, "tolerance": "1e-9"}, "tolerance 1e-09 is out of reach"),
        ({"cutoff": 13, "tolerance": "1e-5"}, "rounding errors"),
        ({"L": 1, "tolerance": 0}, "tolerance must"),
        ({"L": 1, "tolerance": 2}, "tolerance must"),
        ({"L": 1, "lfunction": "dirichlet:5.2"}, "only for zeta, real Dirichlet"),
        ({"L": 1, "lfunction": "quadratic:-4"}, "not for quadratic:-4"),
        ({"L": 1, "lfunction": lfunctions.ramanujan_delta()}, "not for delta"),
    ],
)
def test_refusals_come_before_any_work(asked, words, monkeypatch):
    monkeypatch.setattr(search, "Core", None)
    with pytest.raises(ValueError, match=words):
        weilcore.continuum(**asked)


def test_too_little_memory():
    with budget.measured_by(lambda: 2**24), pytest.raises(ValueError, match="GiB of memory"):
        weilcore.continuum(4)


def test_threads_and_the_callers_precision_change_nothing(w):
    with ctx.workprec(10):
        assert same(weilcore.continuum(cutoff=5, threads=3), w)
    assert same(pickle.loads(pickle.dumps(w)), w)


def test_the_table_rounds_outward(w, command):
    code, text, _ = command("continuum", "--cutoff", 5)
    assert code == 0 and text == f"{w}\n" and "Riemann" not in text
    for line, ball in zip(text.splitlines()[3:6], w.even + w.odd, strict=True):
        lower, upper, lower_Q, upper_Q = map(arb, line.split()[2:])
        assert lower < ball < upper < 1.1 * lower
        assert lower_Q < ball * arb(5).log() < upper_Q < 1.1 * lower_Q
        assert f">{line.split()[2]}<" in w._repr_html_()


def test_json_keeps_the_promise(w, command):
    data = json.loads(command("continuum", "--cutoff", 5, "--json")[1])
    assert data["positive"] is data["simple_and_even"] is True
    assert (data["cutoff"], data["tolerance"], data["lfunction"]) == (5, "0.1", "zeta")
    texts = [data["lambda1"], *data["even"], *data["odd"]]
    for ball, text in zip((w.lambda1, *w.even, *w.odd), texts, strict=True):
        assert arb(text).contains(ball) and 2 * arb(text).rad() < 0.1 * arb(text).lower()


def test_the_command_refuses_in_one_line(command):
    code, _, complaint = command("continuum", "-L", 8)
    assert code == 2 and complaint.count("\n") == 1 and "out of reach" in complaint


def test_an_interrupted_run_keeps_its_finished_eigenvalues(w, tmp_path, monkeypatch):
    proofs, prove = [], search.is_lower_bound

    def interrupted(sector, *rest):
        proofs.append(sector.odd)
        if len(proofs) == 3:
            raise KeyboardInterrupt
        return prove(sector, *rest)

    monkeypatch.setattr(stages, "QUICK_SECONDS", 0)
    monkeypatch.setattr(search, "is_lower_bound", interrupted)
    with pytest.raises(KeyboardInterrupt):
        weilcore.continuum(cutoff=5, checkpoint=tmp_path)
    for _ in range(2):
        assert same(weilcore.continuum(cutoff=5, checkpoint=tmp_path), w)
        assert proofs == [False, False, True, True]
    assert list(tmp_path.rglob("*.stage")) == []
    (path,) = (tmp_path / "windows").iterdir()
    assert same(weilcore.load(path), w) and same(*weilcore.load(tmp_path / "windows"), w)


def test_a_damaged_file_is_computed_again(tmp_path, caplog):
    expected = weilcore.continuum(1, lfunction="dirichlet:4.3", checkpoint=tmp_path)
    (path,) = (tmp_path / "windows").iterdir()
    path.write_text(path.read_text().replace("0x", "-0x", 1))
    with pytest.raises(ValueError, match="damaged"):
        weilcore.load(path)
    assert same(weilcore.continuum(1, lfunction="dirichlet:4.3", checkpoint=tmp_path), expected)
    assert "damaged" in caplog.text


def test_the_sample_of_the_format(w):
    stored = weilcore.load(SAMPLE)
    assert (stored.cutoff, stored.tolerance, stored.positive) == (5, Fraction(1, 10), True)
    for ball, other in zip(stored.even + stored.odd, w.even + w.odd, strict=True):
        assert ball.overlaps(other) and ball.rad() < 0.05 * ball


def test_ctrl_c_stops_a_long_elimination():
    script = """
import sys
from flint import arb
from weilcore._native.continuum import FarWeights, Rows
from weilcore._native.limbs import BallSequence, serialize
a, b = (BallSequence(serialize([arb(x)]) * 400001) for x in (1, 0))
far = FarWeights([400001], [arb(1)] * 2, arb(0), arb(0))
matrix = Rows.of_weil(9, 1, a, b, arb(1), 1).completed_square(400000, far)
try:
    print("started", flush=True)
    matrix.count_negatives(0, 0)
except KeyboardInterrupt:
    sys.exit(7)
"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as process:
        assert process.stdout.readline() == b"started\n"
        with pytest.raises(subprocess.TimeoutExpired):
            process.wait(0.3)
        process.send_signal(signal.SIGINT)
        assert process.wait() == 7


def test_the_picture_of_the_limit(w):
    (axes,) = plots.limit(w, [20, 80, 320]).axes
    heights, band = axes.lines[0].get_ydata(), axes.patches[0].get_bbox()
    assert heights[0] > heights[1] > heights[2] > band.y0
    assert band.y1 == pytest.approx(float(w.lambda1.upper()) * 1e18)


def test_the_picture_of_the_ratios(w):
    (axes,) = plots.prolate_ratios([w, weilcore.continuum(1)]).axes
    cutoffs, ratios = axes.containers[2].lines[0].get_data()
    assert cutoffs[1] == pytest.approx(5)
    assert ratios[1] == pytest.approx(float(w.odd[0] * arb(5).log()) / 2.02613988982e-15)


def test_the_picture_of_the_transform():
    ours, riemann = (
        plots.transform(weilcore.ground_function(30, cutoff=11, digits=8), 30).axes[0].lines
    )
    assert 0 < abs(ours.get_ydata() - riemann.get_ydata()).max() < 0.05


def test_pictures_refuse_other_things(w):
    other = weilcore.continuum(1, lfunction="dirichlet:4.3")
    for draw in (plots.limit, plots.prolate_ratios, plots.transform):
        with pytest.raises(TypeError):
            draw([3])
    for draw in (lambda: plots.limit(w, []), lambda: plots.prolate_ratios(other)):
        with pytest.raises(ValueError):
            draw()

"""Stages kept in a checkpoint: what is written, what is read back, and what a bad file costs."""

import signal
import subprocess
import sys

import pytest
from support import DATA

import weilcore
from weilcore._base import progress, stages
from weilcore._native import _kernel, generators, limbs, zeta
from weilcore._storage import stages as files


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs some work as a new process would, where no stage is too quick to keep."""
    monkeypatch.setattr(files, "QUICK_SECONDS", 0)
    return lambda work: files.StageFolder(tmp_path / "stages" / "cell").run(work)


def kept(folder):
    return sorted(folder.rglob("*.stage"))


def remembering(*parts, key=(1,)):
    return lambda: list(stages.remembered("A stage", key, lambda: parts))


def test_the_sample_opens():
    assert files.read(DATA / "formats" / "stage-1.stage", "0" * 64) == [b"one\n", b"", b"\x00\xff"]


def test_only_the_same_key_is_recalled(run):
    assert run(remembering(b"first", b"")) == run(remembering(b"second")) == [b"first", b""]
    for index, key in enumerate([(2,), ("1",), (b"1",), (1, None), (b"ab", b"c"), (b"a", b"bc")]):
        assert run(remembering(b"%d" % index, key=key)) == [b"%d" % index]


def test_without_a_store_the_key_is_not_read():
    assert remembering(b"x", key=(1 // 0 for _ in "x"))() == [b"x"]


def test_quick_stages_are_written_once_they_add_up(tmp_path, monkeypatch):
    clock = [0]
    monkeypatch.setattr(files.time, "monotonic", lambda: clock[0])

    def two_seconds():
        clock[0] += 2
        return []

    folder = files.StageFolder(tmp_path / "stages" / "cell")
    folder.run(lambda: [stages.remembered("quick", [k], two_seconds) for k in range(20)])
    assert len(kept(tmp_path)) == 6  # all but the first 28 seconds
    folder.remove()
    assert not list(tmp_path.iterdir())


def test_a_stage_supersedes_those_inside_it(run, tmp_path):
    run(lambda: stages.remembered("outer", [], remembering(b"inner")))
    assert [path.name.split("-")[0] for path in kept(tmp_path)] == ["outer"]


def test_any_damage_is_named_and_computed_again(run, tmp_path, caplog):
    run(remembering(b"old", b"er"))
    (path,) = kept(tmp_path)
    data = path.read_bytes()
    flipped = [data[:k] + bytes([data[k] ^ 1]) + data[k + 1 :] for k in range(0, len(data), 3)]
    for damaged in [*flipped, b"", data[:-1], data + b"\n", b"[]\n", b'{"sizes": [-1]}\n']:
        path.write_bytes(damaged)
        caplog.clear()
        assert run(remembering(b"new")) == [b"new"] and path.name in caplog.text
    assert run(remembering(b"newer")) == [b"new"]


def test_a_stage_that_cannot_be_written_is_still_returned(run, tmp_path, caplog):
    (tmp_path / "stages").touch()
    assert run(remembering(b"x")) == [b"x"] and "going on without it" in caplog.text


def test_runs_go_on_where_they_stopped(run):
    computed, taken = [], []

    def work(fatal):
        def compute(indices):
            if fatal in indices:
                raise KeyboardInterrupt
            computed.extend(indices)
            return [bytes(indices)]

        taken.clear()
        stages.in_runs("bytes", [], 250, compute, taken.extend, grain=4, longest=64)

    with pytest.raises(KeyboardInterrupt):
        run(lambda: work(200))
    run(lambda: work(None))
    assert computed == list(b"".join(taken)) == list(range(250))


def test_runs_share_one_bar_with_the_time_left(monkeypatch, capsys):
    def compute(indices):
        with progress.stage("inner") as report:
            report(0.5)
        return []

    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0)
    monkeypatch.setattr(
        "tqdm.tqdm.update", lambda bar, step: [setattr(bar, "n", bar.n + step), bar.refresh()]
    )
    with progress._switched(True), progress.stage("sweep", outer=True):
        stages.in_runs("prime sums", [], 2, compute, print, grain=1, longest=1)
    shown = capsys.readouterr().err
    assert all(f"prime sums: {share:3}%" in shown for share in (25, 50, 75, 100))
    assert " left" in shown and "inner" not in shown


# Dies without warning at the second call of a kernel function, with every stage worth keeping.
KILLED = """
import os, signal, sys, weilcore
from weilcore._native import _kernel, generators
from weilcore._storage import stages
stages.QUICK_SECONDS, generators.RUN_SECONDS = 0, 1e-3
weilcore._arithmetic.sequences._SHORTEST_RUN = 16
function, calls = getattr(_kernel, sys.argv[2]), []
def fatal(*arguments):
    if calls:
        os.kill(os.getpid(), signal.SIGKILL)
    calls.append(1)
    return function(*arguments)
setattr(_kernel, sys.argv[2], fatal)
weilcore.spectrum(34, 11, digits=5, checkpoint=sys.argv[1])
"""
STAGED = ["direct_sums", "moment_sums", "gamma_terms", "zeta_ordinates"]


@pytest.mark.parametrize("fatal", STAGED)
def test_a_killed_cell_goes_on_inside_its_stage(fatal, tmp_path, monkeypatch, bits):
    killed = subprocess.run([sys.executable, "-c", KILLED, tmp_path, fatal], check=False)
    assert killed.returncode == -signal.SIGKILL and kept(tmp_path)
    monkeypatch.setattr(generators, "RUN_SECONDS", 1e-3)
    unbroken, calls = weilcore.spectrum(34, 11, digits=5), []
    zeta._kept.cache_clear()
    for name in STAGED:
        function = getattr(_kernel, name)
        monkeypatch.setattr(
            _kernel, name, lambda *a, n=name, f=function: calls.append((n, a)) or f(*a)
        )
    resumed = weilcore.spectrum(34, 11, digits=5, checkpoint=tmp_path)
    assert bits([resumed]) == bits([unbroken]) and not (tmp_path / "stages").exists()
    name, arguments = calls[0]
    assert name == fatal  # no earlier stage runs again, nor the start of this one
    if fatal == "gamma_terms":
        assert len(limbs.BallSequence(getattr(_kernel, fatal)(*arguments)[0])) == 35 - 16
    else:
        assert arguments[{"direct_sums": 2, "moment_sums": 4, "zeta_ordinates": 1}[fatal]] > 0

"""Work that is stored is used again, and nothing that happens to the folder gives a wrong ball."""

import errno
import math
import os
import resource
import signal
import subprocess
import sys
import time

import pytest
from support import assert_digits, assert_overlap, run_command

import weilcore
from weilcore._arithmetic.primes.plan import Plan
from weilcore._arithmetic.primes.prime_powers import PrimePowers
from weilcore._storage.folder import Checkpoint
from weilcore._storage.ranges import Range

CELLS = [{"N": 3, "L": L} for L in (4, 9, 15)]
LONG_CELLS = [{"N": 3, "L": L} for L in (4, 12, 16, 19)]
LONG_SWEEP = ["sweep", "-N", "3", "-L", "4,12,16,19", "--digits", "5", "--threads", "1"]


def stored(folder):
    """Each stored file, with what would change if it were written again."""
    return {path: (path.stat().st_ino, path.stat().st_mtime_ns) for path in folder.glob("*/*.json")}


def start(*arguments):
    command = [sys.executable, "-m", "weilcore", *map(str, arguments)]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


def stop_after(files, folder, process, how):
    """Sends the signal once the folder has that many files. Returns what went to stderr."""
    try:
        while len(stored(folder)) < files and process.poll() is None:
            time.sleep(0.002)
        process.send_signal(how)
        return process.communicate(timeout=60)[1]
    finally:
        process.kill()


@pytest.fixture(scope="module")
def unbroken():
    return weilcore.sweep(LONG_CELLS, digits=5)


def test_a_checkpoint_changes_no_ball(tmp_path, bits):
    alone = bits([weilcore.spectrum(4, 16, digits=10)])
    for _ in range(2):
        assert bits([weilcore.spectrum(4, 16, digits=10, checkpoint=tmp_path)]) == alone
    assert bits(weilcore.load(tmp_path)) == alone


def test_kills_lose_nothing_stored_and_change_no_ball(tmp_path, unbroken, bits):
    kept = {}
    for more in (1, 1, 2, 3, 3):
        process = start(*LONG_SWEEP, "--out", tmp_path)
        assert not stop_after(len(kept) + more, tmp_path, process, signal.SIGKILL)
        assert process.returncode == -signal.SIGKILL
        assert kept.items() < stored(tmp_path).items()
        kept = stored(tmp_path)
    done = run_command(*LONG_SWEEP, "--out", tmp_path)
    assert (done.returncode, done.stderr) == (0, "")
    assert kept.items() < stored(tmp_path).items()
    assert bits(weilcore.load(tmp_path)) == bits(unbroken)


def test_a_killed_spectrum_lists_only_the_primes_that_it_lacks(tmp_path, gathered, bits):
    command = ["spectrum", "-N", 3, "-L", 18.5, "--digits", 5, "--threads", 1]
    stop_after(4, tmp_path, start(*command, "--checkpoint", tmp_path), signal.SIGKILL)
    reached = max(int(path.name.split("-")[1]) for path in stored(tmp_path))
    resumed = weilcore.spectrum(3, 18.5, digits=5, checkpoint=tmp_path)
    assert gathered[0][0] == reached + 1
    assert bits([resumed]) == bits([weilcore.spectrum(3, 18.5, digits=5)])


def test_ctrl_c_ends_a_sweep_of_hours(tmp_path):
    process = start(
        "sweep", "-N", 2, "-L", "3,43", "--digits", 5, "--threads", 1, "--out", tmp_path
    )
    forecast, end = stop_after(2, tmp_path, process, signal.SIGINT).splitlines()
    assert forecast.startswith("weilcore: the prime sums should take about")
    assert forecast.endswith("hours on one thread") and end == "weilcore: interrupted"
    assert [each.L for each in weilcore.load(tmp_path)] == [3]


def test_two_runs_share_a_folder(tmp_path, unbroken, bits):
    processes = [start(*LONG_SWEEP, "--out", tmp_path) for _ in range(2)]
    first, second = (process.communicate(timeout=300) for process in processes)
    assert first == second and first[1] == ""
    assert [process.returncode for process in processes] == [0, 0]
    assert bits(weilcore.load(tmp_path)) == bits(unbroken)
    assert not list(tmp_path.rglob(".*"))


def test_any_subset_of_the_files_resumes_to_the_same_balls(tmp_path, bits):
    cells = [*CELLS, {"N": 12, "L": 9}]
    expected = bits(weilcore.sweep(cells, digits=5, checkpoint=tmp_path))
    for offset in range(3):
        for path in sorted(stored(tmp_path))[offset::3]:
            path.unlink()
        assert bits(weilcore.sweep(cells, digits=5, checkpoint=tmp_path)) == expected


def test_a_finished_sweep_does_no_work(tmp_path, gathered, bits):
    expected = bits(weilcore.sweep(CELLS, digits=5, checkpoint=tmp_path))
    before = stored(tmp_path)
    gathered.clear()
    assert bits(weilcore.sweep(CELLS[::-1], digits=5, checkpoint=tmp_path)) == expected[::-1]
    assert not gathered and stored(tmp_path) == before


@pytest.mark.parametrize(
    "other",
    [{"digits": 6}, {"count": 1}, {"shifted": False}, {"method": "pencil"}, {"max_prec": 999}],
)
def test_a_cell_answers_only_its_own_request(tmp_path, other):
    for choices in ({}, other):
        weilcore.spectrum(3, 3, checkpoint=tmp_path, **{"digits": 5, **choices})
    assert len(weilcore.load(tmp_path)) == 2


def test_other_lengths_use_the_ranges_whose_plan_allows_it(tmp_path, gathered):
    def first_listed(L, digits):
        gathered.clear()
        found = weilcore.spectrum(3, L, digits=digits, checkpoint=tmp_path)
        first = gathered[0][0]
        alone = weilcore.spectrum(3, L, digits=digits)
        assert found.prime_powers == alone.prime_powers
        assert_digits(found.lambda1, alone.lambda1.mid(), digits)
        return first

    assert first_listed(15, 40) == 1
    assert first_listed(16, 10) == math.floor(math.exp(15)) + 1
    assert first_listed(14.8, 10) == 2**21
    assert first_listed(16, 80) == 1


def test_a_range_keeps_its_own_shape_when_the_cost_model_changes(tmp_path, monkeypatch, gathered):
    """The old and the new shape meet inside one octave, and in fact inside one leaf."""
    alone = weilcore.spectrum(3, 13, digits=10)
    shape, plan = Plan.shape, Plan.for_cell(3, alone._length, alone.precision)

    def retuned(plan, octave):
        return shape(Plan(plan.bits + 200, plan.frequency, 1, "moments"), octave)

    assert retuned(plan, 18).orders != shape(plan, 18).orders
    with monkeypatch.context() as earlier_release:
        earlier_release.setattr(Plan, "shape", retuned)
        old = PrimePowers.between(1, 300_001, plan, 1)
    Checkpoint(tmp_path).store_primes(Range(1, 300_001, plan), old)
    gathered.clear()
    found = weilcore.spectrum(3, 13, digits=10, checkpoint=tmp_path)
    assert gathered == [(300_002, 442_413)] and found.precision == alone.precision
    for ball, other in zip([found.lambda1, *found.mu], [alone.lambda1, *alone.mu], strict=True):
        assert_overlap(ball, other, 80)


def cut_short(data):
    return data[: len(data) // 2]


def one_digit_changed(data):
    at = data.index(b"1", len(data) // 2)
    return data[:at] + b"3" + data[at + 1 :]


@pytest.mark.parametrize("damage", [cut_short, one_digit_changed, lambda data: b""])
def test_a_damaged_file_is_named_and_computed_again(tmp_path, damage, caplog, gathered, bits):
    expected = bits(weilcore.sweep(CELLS, digits=5, checkpoint=tmp_path))
    victims = [*tmp_path.glob("cells/N3-L15-*"), *tmp_path.glob("primes/1048576-*")]
    for path in victims:
        path.write_bytes(damage(path.read_bytes()))
    gathered.clear()
    assert bits(weilcore.sweep(CELLS, digits=5, checkpoint=tmp_path)) == expected
    assert gathered == [(2**20, 2**21 - 1)]
    assert [message.split()[0] for message in caplog.messages] == list(map(str, victims))
    assert bits(weilcore.load(tmp_path)) == expected


def test_a_file_under_another_name_is_not_believed(tmp_path, caplog, bits):
    expected = bits(weilcore.sweep(CELLS, digits=5, checkpoint=tmp_path))
    for kind in ("cells", "primes"):
        victim, *_, other = sorted((tmp_path / kind).iterdir())
        victim.write_bytes(other.read_bytes())
    assert bits(weilcore.sweep(CELLS, digits=5, checkpoint=tmp_path)) == expected
    assert caplog.text.count("does not hold what its name says") == 2


@pytest.mark.parametrize(
    "fields",
    [
        {"count": 0},
        {"count": 2**64},
        {"moments": "AAAA"},
        {"moments": 7},
        {"direct": [[2, 2**60]]},
        {"direct": [[2, 50], [40, 60]]},
        {"plan": []},
    ],
)
def test_nonsense_behind_a_good_checksum_is_damage(tmp_path, fields, resign, caplog, bits):
    expected = bits([weilcore.spectrum(2, 12, digits=5, checkpoint=tmp_path)])
    next(tmp_path.glob("cells/*")).unlink()
    resign(next(tmp_path.glob("primes/*")), **fields)
    assert bits([weilcore.spectrum(2, 12, digits=5, checkpoint=tmp_path)]) == expected
    assert "is damaged" in caplog.text


@pytest.mark.parametrize("kind", ["cells", "primes"])
def test_a_newer_format_is_refused_and_left_alone(tmp_path, kind, resign):
    weilcore.spectrum(3, 3, checkpoint=tmp_path)
    (path,) = (tmp_path / kind).iterdir()
    resign(path, version=99)
    if kind == "primes":
        next(tmp_path.glob("cells/*")).unlink()
    before = stored(tmp_path)
    with pytest.raises(ValueError, match=f"{path.name} has format version 99.*upgrade weilcore"):
        weilcore.sweep([{"N": 3, "L": 3}], checkpoint=tmp_path)
    assert stored(tmp_path) == before


def test_a_full_disk_is_reported_and_harms_nothing(tmp_path, monkeypatch, bits):
    expected = bits(weilcore.sweep(CELLS[:1], digits=5, checkpoint=tmp_path))
    before = sorted(tmp_path.rglob("*"))

    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match=f"cannot write {tmp_path}.*No space left") as raised:
        weilcore.sweep(CELLS, digits=5, checkpoint=tmp_path)
    assert raised.value.errno == errno.ENOSPC
    assert sorted(tmp_path.rglob("*")) == before
    assert bits(weilcore.load(tmp_path)) == expected


def test_a_write_that_the_system_cuts_short_leaves_no_file(tmp_path, unbroken, bits, caplog):
    def small_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (8000, 8000))

    failed = run_command(*LONG_SWEEP, "--out", tmp_path, preexec_fn=small_files)
    assert failed.returncode == 1
    assert failed.stderr.count("\n") == 1 and f"cannot write {tmp_path}" in failed.stderr
    assert bits(weilcore.load(tmp_path)) == bits(unbroken[:1])
    assert bits(weilcore.sweep(LONG_CELLS, digits=5, checkpoint=tmp_path)) == bits(unbroken)
    assert not caplog.messages and not list(tmp_path.rglob(".*"))


def test_only_old_drafts_are_cleared(tmp_path):
    old, fresh, foreign = (
        tmp_path / f".{x}" for x in ("a.weilcore-draft", "b.weilcore-draft", "c")
    )
    for path in (old, fresh, foreign):
        path.touch()
    for path in (old, foreign):
        os.utime(path, (0, 0))
    weilcore.sweep([], checkpoint=tmp_path)
    assert sorted(tmp_path.glob(".*")) == [fresh, foreign]


def test_a_file_is_no_checkpoint(tmp_path):
    (tmp_path / "taken").touch()
    with pytest.raises(OSError, match=r"cannot make the folder .*taken"):
        weilcore.sweep(CELLS, checkpoint=tmp_path / "taken")

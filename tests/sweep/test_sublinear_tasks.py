"""Sweeps choose between the sieve and the sublinear sums, and store and hand out their tasks."""

import multiprocessing
import shutil
from concurrent.futures import ProcessPoolExecutor

import pytest
from flint import arb
from support import DATA, assert_digits

import weilcore
from weilcore._arithmetic.primes import costs, ways
from weilcore._arithmetic.primes.sublinear import Sublinear, Task
from weilcore._base import budget, progress
from weilcore._base.length import Length
from weilcore._storage.folder import Checkpoint

CELLS = [{"N": 3, "L": L} for L in (4, 9, 15, 16)]


@pytest.fixture
def slow_sieve(monkeypatch):
    """Makes the sublinear sums the cheaper from L = 14 on."""
    monkeypatch.setattr(ways, "_LEAST_SUBLINEAR", 10**6)
    monkeypatch.setattr(costs, "sieve_seconds", lambda first, last, plan: (last - first) * 1e-6)


@pytest.fixture
def ran(monkeypatch):
    tasks, run = [], Task.run

    def recording(task, threads):
        tasks.append(task)
        return run(task, threads)

    monkeypatch.setattr(Task, "run", recording)
    return tasks


def task_files(folder):
    return sorted(folder.glob("primes/x*/*.json"))


def test_short_windows_share_the_sieve_and_long_ones_do_not(request, gathered, ran):
    sieved = weilcore.sweep(CELLS, digits=10)
    assert not ran
    gathered.clear()
    request.getfixturevalue("slow_sieve")
    for found, expected in zip(weilcore.sweep(CELLS, digits=10), sieved, strict=True):
        assert found.prime_powers == expected.prime_powers
        assert_digits(found.lambda1, expected.lambda1.mid(), 10)
    assert gathered[-1][1] == 8103
    assert {task.identity.x for task in ran} == {3269017, 8886110}


def test_many_windows_share_the_sieve_where_one_would_not(slow_sieve, gathered, ran):
    weilcore.spectrum(2, 14.5, digits=5)
    assert ran and not gathered
    ran.clear()
    weilcore.sweep([{"N": 2, "cutoff": 2 * 10**6 + i} for i in range(12)], digits=5)
    assert gathered and not ran


def test_resuming_runs_only_what_is_lacking(slow_sieve, tmp_path, ran, bits, caplog):
    expected = bits([weilcore.spectrum(3, 15, digits=5)])
    assert bits([weilcore.spectrum(3, 15, digits=5, checkpoint=tmp_path)]) == expected
    lost, damaged, *_ = task_files(tmp_path)
    lost.unlink()
    damaged.write_bytes(damaged.read_bytes()[:-50])
    shutil.rmtree(tmp_path / "cells")
    ran.clear()
    assert bits([weilcore.spectrum(3, 15, digits=5, checkpoint=tmp_path)]) == expected
    assert len(ran) == 2 and damaged.name in caplog.text


@pytest.mark.parametrize("fields", [{"records": "AAAA"}, {"task": "ends"}, {"identity": {"x": 5}}])
def test_nonsense_behind_a_good_checksum_is_damage(slow_sieve, tmp_path, ran, resign, fields):
    weilcore.spectrum(2, 14.5, digits=5, checkpoint=tmp_path)
    resign(task_files(tmp_path)[0], **fields)
    shutil.rmtree(tmp_path / "cells")
    (tmp_path / "primes" / "x1982759-u1-v1-q1-s1-b1").mkdir()
    ran.clear()
    weilcore.spectrum(2, 14.5, digits=5, checkpoint=tmp_path)
    assert len(ran) == 1


def test_the_tasks_of_a_stronger_plan_serve_a_weaker(slow_sieve, tmp_path, ran):
    strong = weilcore.spectrum(4, 15, digits=30, checkpoint=tmp_path)
    ran.clear()
    weak = weilcore.spectrum(3, 15, digits=5, checkpoint=tmp_path)
    assert not ran and weak.prime_powers == strong.prime_powers
    weilcore.spectrum(3, 15, digits=70, checkpoint=tmp_path)
    assert ran


def test_stored_ranges_are_resumed_if_that_is_cheaper(request, tmp_path, gathered, ran):
    weilcore.spectrum(3, "15.99", digits=20, checkpoint=tmp_path)
    gathered.clear()
    request.getfixturevalue("slow_sieve")
    weilcore.spectrum(3, 16, digits=5, checkpoint=tmp_path)
    assert gathered == [(8797693, 8886110)] and not ran


def test_a_lost_task_fails_only_its_window(slow_sieve, monkeypatch):
    run = Task.run

    def failing(task, threads):
        if task.identity.x == 3269017 and task.kind == "short_m":
            raise MemoryError
        return run(task, threads)

    monkeypatch.setattr(Task, "run", failing)
    failed = [isinstance(each, weilcore.FailedCell) for each in weilcore.sweep(CELLS, digits=5)]
    assert failed == [False, False, True, False]


def test_other_processes_give_the_same_balls(slow_sieve, bits):
    expected = bits(weilcore.sweep(CELLS, digits=5))
    with ProcessPoolExecutor(2, mp_context=multiprocessing.get_context("spawn")) as executor:
        assert bits(weilcore.sweep(CELLS, digits=5, executor=executor)) == expected


def test_dask_gives_the_same_balls(slow_sieve, bits, tmp_path):
    distributed = pytest.importorskip("distributed")
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        found = weilcore.sweep(CELLS, digits=5, executor=client, checkpoint=tmp_path)
    assert bits(found) == bits(weilcore.sweep(CELLS, digits=5)) and task_files(tmp_path)


def test_the_sample_of_the_format_gives_the_sums(tmp_path):
    folder = shutil.copytree(DATA / "formats" / "sublinear-1", tmp_path / "copy")
    checkpoint = Checkpoint(folder)
    (identity,) = checkpoint.identities(20000)
    way = Sublinear(identity)
    records = way.combined([checkpoint.part(task) for task in way.tasks()])
    length = Length(cutoff=20000)
    found, _ = records.sums(length.step(), 1, [length.ball(), arb(-1)], [arb(1)], 50, 1)
    expected = weilcore.prime_sums(1, cutoff=20000, method="direct")
    assert all(
        x.contains(y) and x.rad() < 1e-6 for x, y in zip(found, expected.cosine, strict=True)
    )


def test_a_job_too_large_for_the_memory_is_refused_at_once():
    with (
        budget.measured_by(lambda: 2**28),
        pytest.raises(ValueError, match=r"prime sums to .* GiB"),
    ):
        weilcore.prime_sums(5, 40)


def test_only_the_command_line_forecasts_and_only_long_runs(capsys):
    progress.forecast(10**6, 2)
    with progress.on_terminal():
        for seconds, threads in [(1000, 1), (10**6, 1000), (36000, 4), (10**6, 1)]:
            progress.forecast(seconds, threads)
    assert capsys.readouterr().err.splitlines() == [
        "weilcore: the prime sums should take about 2.5 hours on 4 threads",
        "weilcore: the prime sums should take about 12 days on one thread",
    ]

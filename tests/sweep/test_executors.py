"""Real worker processes give the balls that this process does, even when one is killed."""

import multiprocessing
import os
import signal
import socket
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pytest
from support import identical, run_command

import weilcore
from weilcore._cli import sweep as sweep_command
from weilcore._cli.main import main
from weilcore._sweep import pools

CELLS = [{"N": 3, "L": L} for L in (19.5, 4, 12)] + [{"N": N, "cutoff": 13} for N in (5, 20)]


@pytest.fixture(scope="module")
def alone():
    return weilcore.sweep(CELLS, digits=5)


@pytest.fixture(scope="module")
def client():
    distributed = pytest.importorskip("distributed")
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        yield client


def test_a_pool_of_processes(alone, bits):
    with ProcessPoolExecutor(2, mp_context=multiprocessing.get_context("spawn")) as executor:
        assert bits(weilcore.sweep(CELLS, digits=5, executor=executor)) == bits(alone)
        (failed,) = weilcore.sweep([{"N": 9, "L": 9, "max_prec": 64}], executor=executor)
    assert isinstance(failed.error, weilcore.UndecidedError)


def test_a_pool_of_threads(alone, bits):
    with ThreadPoolExecutor(3) as executor:
        assert bits(weilcore.sweep(CELLS, digits=5, executor=executor)) == bits(alone)


def test_an_executor_that_is_shut_down_fails_the_cells():
    executor = ThreadPoolExecutor(1)
    executor.shutdown()
    assert all("shutdown" in each.reason for each in weilcore.sweep(CELLS, executor=executor))


def test_the_cluster_listens_on_the_loopback_alone(client):
    psutil = pytest.importorskip("psutil")
    processes = map(psutil.Process, [os.getpid(), *client.run(os.getpid).values()])
    sockets = [each for process in processes for each in process.net_connections()]
    assert {each.laddr.ip for each in sockets if each.status == "LISTEN"} == {"127.0.0.1"}


def test_matrices_and_spectra_travel_exactly(client, bits):
    matrix = weilcore.weil_matrix(4, cutoff=13)
    returned = client.submit(weilcore.weil_matrix, 4, cutoff=13).result()
    assert identical(returned.a + returned.b, matrix.a + matrix.b)
    remote = client.submit(weilcore.WeilMatrix.spectrum, matrix).result()
    assert bits([remote]) == bits([matrix.spectrum()])


def test_a_worker_of_another_release_is_refused(client, monkeypatch):
    monkeypatch.setattr(pools, "VERSION", "0.0.1")
    (failed,) = weilcore.sweep([{"N": 2, "L": 2}], executor=client)
    assert f"a worker has weilcore {weilcore.__version__}, and the sweep has 0.0.1" in failed.reason


def test_a_scheduler_that_does_not_answer_gets_one_line(monkeypatch, capsys):
    pytest.importorskip("distributed")
    monkeypatch.setattr(sweep_command, "_CONNECT_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        assert main(["sweep", "--diagonal", "2", "--scheduler", address]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert address in line


def test_a_dask_worker_is_killed_mid_run(client, alone, bits, tmp_path):
    pids = client.run(os.getpid)
    with ThreadPoolExecutor(1) as background:
        sweep = background.submit(
            weilcore.sweep, CELLS, digits=5, executor=client, checkpoint=tmp_path
        )
        busy = []
        while not (busy and any(tmp_path.glob("primes/1048576-*"))):
            assert not sweep.done(), sweep.result()
            time.sleep(0.005)
            busy = [worker for worker, tasks in client.processing().items() if tasks]
        os.kill(pids[busy[0]], signal.SIGKILL)
        assert not sweep.done()
        assert bits(sweep.result(timeout=300)) == bits(alone)
    assert busy[0] not in client.nthreads()


def test_the_command_line_joins_a_scheduler(client):
    command = ["sweep", "--diagonal", "2..5", "--json"]
    with pytest.importorskip("distributed").get_task_stream(client) as stream:
        remote = run_command(*command, "--scheduler", client.scheduler.address)
    assert remote.returncode == 0, remote.stderr
    assert remote.stdout == run_command(*command).stdout
    assert len(stream.data) == 12  # a range, the generators and a solution for each cell


def test_a_client_that_closes_fails_the_cells_and_keeps_the_work(client, tmp_path):
    second = type(client)(client.scheduler.address, set_as_default=False)
    cells = [{"N": 2, "L": 3}, {"N": 2, "L": 30}]
    with ThreadPoolExecutor(1) as background:
        sweep = background.submit(weilcore.sweep, cells, executor=second, checkpoint=tmp_path)
        while not any(tmp_path.glob("cells/*.json")) and not sweep.done():
            time.sleep(0.005)
        second.close()
        near, far = sweep.result(timeout=60)
    assert isinstance(near, weilcore.Spectrum) and isinstance(far, weilcore.FailedCell)
    with pytest.raises(ValueError, match="must be running"):
        weilcore.sweep(cells, executor=second)

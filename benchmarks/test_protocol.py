"""The protocol, and the dense linear algebra that it spends its time in."""

import time

import pytest
from support import run_command

import weilcore
from weilcore._solvers.dense import linalg as dense


def test_the_moving_table_takes_under_ten_seconds(benchmark):
    """Cold: a process of its own, with its imports."""

    def timed():
        start = time.perf_counter()
        assert run_command("verify").returncode == 0
        return time.perf_counter() - start

    assert benchmark.pedantic(timed, rounds=1) < 10


def test_verify_thirteen(benchmark):
    assert benchmark.pedantic(weilcore.verify, (13, 13), {"threads": 1}, rounds=3).passed


def test_dense_pencil_thirteen(benchmark):
    matrix = weilcore.weil_matrix(13, 13, prec=384)
    options = {"count": None, "method": "pencil", "threads": 1}
    assert len(benchmark.pedantic(matrix.spectrum, kwargs=options, rounds=5).mu) == 13


@pytest.mark.parametrize(("N", "prec"), [(13, 384), (120, 700)])
def test_dense_eigenvalues(benchmark, N, prec):
    even, _ = weilcore.weil_matrix(N, cutoff=13, prec=prec).parity_blocks()
    values = benchmark.pedantic(dense.symmetric_eigenvalues, (even, prec, 1), rounds=2)
    assert values[0] > 0

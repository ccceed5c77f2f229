"""The zero side: building its matrix, reconstructing ordinates, and reading them from files."""

import pytest

import weilcore
from weilcore import zeroside


@pytest.fixture(scope="module")
def million(tmp_path_factory):
    path = tmp_path_factory.mktemp("zeros") / "million.txt"
    path.write_text("".join(f"{n + 14}.134725142\n" for n in range(10**6)))
    return path


def test_the_matrix_of_a_thousand_ordinates(benchmark):
    ordinates = [f"{n + 14}.1" for n in range(1000)]
    matrix = benchmark.pedantic(weilcore.zero_side_matrix, (ordinates, 13), {"N": 100}, rounds=3)
    assert matrix.a[0] > 0


@pytest.mark.parametrize(("count", "digits"), [(3, 30), (30, 100), (100, 30)])
def test_calibrating_on_zeta(benchmark, count, digits):
    options = {"L": "3.3", "count": count, "digits": digits, "threads": 1}
    assert benchmark.pedantic(zeroside.calibrate, kwargs=options, rounds=2).passed


def test_ten_quartets(benchmark):
    ordinates = [f"{3 * n}+0.2i" for n in range(1, 11)]
    assert benchmark.pedantic(zeroside.calibrate, (ordinates, 3), {"threads": 1}, rounds=3).passed


def test_the_transfer_norm_over_a_disc(benchmark):
    options = {"radius": 30, "threads": 1}
    assert benchmark.pedantic(zeroside.transfer_norm, (13, 13), options, rounds=1) > 0


def test_the_first_three_of_a_million(benchmark, million):
    assert len(benchmark(zeroside.read_ordinates, million, 3)) == 3


@pytest.mark.slow
def test_all_of_a_million(benchmark, million):
    assert len(benchmark.pedantic(zeroside.read_ordinates, (million,), rounds=1)) == 10**6

"""`spectrum` with its defaults, from the paper's cell to the record."""

import itertools

import plain_loop
import pytest
from flint import arb, ctx
from measure import best, in_new_process, seconds
from support import assert_digits, cell_name, reference

import weilcore

LARGE = reference("large")


def command(benchmark, row, *flags):
    """Cold: the command line, in a process of its own."""
    length = ("-L", row["L"]) if "L" in row else ("--cutoff", row["cutoff"])
    line = "-m", "weilcore", "spectrum", "-N", row["N"], *length, "--json", *flags
    data, memory = benchmark.pedantic(in_new_process, line, rounds=1)
    matching = int(-float(arb(data["errors"][0]).abs_upper().log() / arb(10).log()))
    benchmark.extra_info.update(MiB=round(memory), bits=data["precision"], decimals=matching)
    return data


def test_the_papers_cell_against_a_plain_loop(benchmark):
    found = benchmark.pedantic(weilcore.spectrum, (13, 13), rounds=10, warmup_rounds=1)
    assert_digits(found.mu[0], plain_loop.least_mu(13, 13, 240), 30)
    plain = seconds(plain_loop.least_mu, 13, 13, 240)
    benchmark.extra_info.update(plain_seconds=plain, times_faster=plain / best(benchmark))


@pytest.mark.parametrize(("N", "cutoff"), [(2, 7), (100, 13), (500, 100)])
def test_cutoff(benchmark, N, cutoff):
    found = benchmark.pedantic(weilcore.spectrum, (N,), {"cutoff": cutoff}, rounds=3)
    assert found.lambda1 > 0


def test_doubling_N_at_a_fixed_precision(benchmark):
    def solve(N):
        weilcore.weil_matrix(N, cutoff=13, prec=512).spectrum()

    times = [seconds(solve, N, rounds=3) for N in (250, 500, 1000)]
    benchmark.pedantic(solve, (2000,), rounds=2)
    ratios = [y / x for x, y in itertools.pairwise([*times, best(benchmark)])]
    benchmark.extra_info.update(zip(("to_500", "to_1000", "to_2000"), ratios, strict=True))


@pytest.mark.slow
@pytest.mark.parametrize("row", LARGE["cutoff"] + LARGE["diagonal"], ids=cell_name)
def test_large_reference(benchmark, row):
    data, digits = command(benchmark, row), 3 if "L" in row else 14
    with ctx.workprec(200):
        assert_digits(arb(data["lambda1"]), row["lambda1"], digits)
        assert_digits(arb(data["errors"][0]), row["error1"], digits)


@pytest.mark.slow
def test_cutoff_2500(benchmark):
    assert arb(command(benchmark, {"N": 2000, "cutoff": 2500})["lambda1"]) > 0


@pytest.mark.slow
def test_record(benchmark):
    data = command(benchmark, {"N": 2550, "cutoff": 50000}, "--count", 1)
    assert abs(arb(data["errors"][0])) < arb("1e-5000")
    benchmark.extra_info.update(lambda1=data["lambda1"], error=data["errors"][0])


@pytest.mark.peer
def test_against_connes_cvs(benchmark):
    import connes_cvs

    def peer():
        matrix = connes_cvs.build_galerkin_matrix(c=13, N=100, T=400, dps=80)
        least, vector = connes_cvs.compute_ground_state(matrix)
        connes_cvs.extract_zeros(vector, c=13, n_zeros=3, dps=80)
        benchmark.extra_info["peer_least"] = float(least)

    found = benchmark.pedantic(weilcore.spectrum, (100,), {"cutoff": 13}, rounds=10)
    assert_digits(found.lambda1 * arb(13).log(), "3.72090e-59", 6)
    theirs = seconds(peer)
    benchmark.extra_info.update(peer_seconds=theirs, times_faster=theirs / best(benchmark))

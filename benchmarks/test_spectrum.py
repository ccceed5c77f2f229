"""`spectrum` with its defaults, on the paper's cells and the published ones."""

import plain_loop
import pytest
from flint import arb, ctx
from measure import best, command, seconds
from support import assert_digits, cell_name, reference

import weilcore

LARGE = reference("large")
DIAGONAL = [row for row in LARGE["diagonal"] if row["N"] <= 35]  # 40 takes hours


def test_the_papers_cell_against_a_plain_loop(benchmark):
    found = benchmark.pedantic(weilcore.spectrum, (13, 13), rounds=10, warmup_rounds=1)
    assert_digits(found.mu[0], plain_loop.least_mu(13, 13, 240), 30)
    plain = seconds(plain_loop.least_mu, 13, 13, 240)
    benchmark.extra_info.update(plain_seconds=plain, times_faster=plain / best(benchmark))


@pytest.mark.parametrize(("N", "cutoff"), [(2, 7), (100, 13), (500, 100)])
def test_cutoff(benchmark, N, cutoff):
    found = benchmark.pedantic(weilcore.spectrum, (N,), {"cutoff": cutoff}, rounds=3)
    assert found.lambda1 > 0


@pytest.mark.slow
@pytest.mark.parametrize("row", LARGE["cutoff"] + DIAGONAL, ids=cell_name)
def test_large_reference(benchmark, row):
    data, digits = command(benchmark, row), 3 if "L" in row else 14
    with ctx.workprec(200):
        assert_digits(arb(data["lambda1"]), row["lambda1"], digits)
        assert_digits(arb(data["errors"][0]), row["error1"], digits)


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

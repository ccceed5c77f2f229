"""`continuum` and `prolate_defect`, beside their targets and the published times."""

import pytest
from flint import arb, ctx
from measure import in_new_process

import weilcore

slow = pytest.mark.slow
# Published bounds on L times the least even, the second even and the least odd eigenvalue.
PUBLISHED = {
    3: (("0", "3.8511e-97"), ("2.736e-89", "1"), ("5.479e-93", "8.2178e-93")),
    4: (("0", "1.8468e-283"), ("1.365e-273", "1"), ("2.159e-278", "3.2382e-278")),
}


@pytest.mark.parametrize(
    ("flag", "value", "tolerance", "target_seconds"),
    [
        ("--cutoff", 13, "0.1", 10),
        ("--cutoff", 13, "0.01", 300),
        ("-L", 3, "0.1", 30),
        pytest.param("-L", 4, "0.1", 300, marks=slow),
        pytest.param("--cutoff", 64, "0.1", 3600, marks=slow),
    ],
)
def test_window(benchmark, flag, value, tolerance, target_seconds):
    line = "-m", "weilcore", "continuum", flag, value, "--tolerance", tolerance, "--json"
    data, memory = benchmark.pedantic(in_new_process, line, rounds=1)
    benchmark.extra_info.update(MiB=round(memory), modes=data["modes"], target=target_seconds)
    assert data["positive"] and data["simple_and_even"]
    with ctx.workprec(64):
        published = PUBLISHED[value] if flag == "-L" else ()
        for text, (lower, upper) in zip(data["even"] + data["odd"], published, strict=False):
            assert (value * arb(text)).overlaps(arb(lower).union(arb(upper)))


def test_prolate_defect(benchmark):
    defect = benchmark.pedantic(weilcore.prolate_defect, (4,), {"cutoff": 300}, rounds=3)
    benchmark.extra_info.update(target=5)
    assert defect.rel_accuracy_bits() > 100

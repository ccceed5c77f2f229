"""The explicit formula, on one thread. Each time is of one run, with Arb's constants cached."""

import time

import pytest
from families.explicit_cases import REFERENCE, TERMS, case_name
from support import assert_digits

from weilcore import explicit_formula
from weilcore.families import ModeMatrix, custom, named


def timed(family, parameters):
    start = time.perf_counter()
    result = explicit_formula(named(family, **parameters), threads=1)
    return result, time.perf_counter() - start


@pytest.mark.parametrize("case", REFERENCE, ids=case_name)
def test_a_reference_case_takes_under_five_seconds(benchmark, case):
    result, seconds = benchmark.pedantic(timed, (case["family"], case["parameters"]), rounds=1)
    for name in TERMS:
        if case[name] == "0":
            assert getattr(result, name).is_zero()
        else:
            assert_digits(getattr(result, name), case[name], 29)
    assert seconds < 5


def test_half_of_the_reference_cases_take_under_a_fifth_of_a_second(benchmark):
    def every_time():
        return sorted(timed(case["family"], case["parameters"])[1] for case in REFERENCE)

    assert benchmark.pedantic(every_time, rounds=1)[len(REFERENCE) // 2] < 0.2


@pytest.mark.parametrize(
    ("family", "parameters"),
    [
        ("sharp_mode", {"n": 3, "L": 20}),
        ("raised_cosine_mode", {"n": 20, "L": 20}),
        ("spline_windowed_mode", {"n": 5, "k": 5, "L": 20}),
        ("R_entry", {"m": -7, "n": 9, "L": 10}),
    ],
)
def test_the_primes_up_to_e_to_the_twenty_take_seconds(benchmark, family, parameters):
    assert benchmark.pedantic(timed, (family, parameters), rounds=1)[1] < 10


def test_a_wide_gaussian_takes_under_two_seconds(benchmark):
    case = "hermite_function", {"n": 0, "a": "0.3"}
    result, seconds = benchmark.pedantic(timed, case, rounds=1)
    assert_digits(result.total, "6.21479771495169628853102332953e-482", 29)
    assert seconds < 2


def test_a_wide_custom_gaussian(benchmark):
    f = custom([(None, None, lambda x, analytic: (-x * x / 2).exp())], decay=(1, "1/2", 2))
    total = benchmark.pedantic(explicit_formula, (f,), {"threads": 1}, rounds=1).total
    same = named("hermite_function", n=0, a=1)
    assert total.overlaps(explicit_formula(same / same(0, 512)).total)


@pytest.mark.parametrize(("kind", "L"), [("Q", 13), ("R", "6.5")])
def test_a_whole_matrix(benchmark, kind, L):
    matrix = ModeMatrix(kind, 13, L)
    assert len(benchmark.pedantic(matrix.weil_eigenvalues, kwargs={"threads": 1}, rounds=1)) == 27

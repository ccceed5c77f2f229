"""The sums in x^(2/3), against the block moments and published values."""

import math
from dataclasses import replace

import pytest
from chebyshev import assert_published
from flint import arb, ctx
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import weilcore
from weilcore._arithmetic import sequences
from weilcore._arithmetic.primes import ways
from weilcore._arithmetic.primes.plan import Plan
from weilcore._arithmetic.primes.sublinear import Records, Sublinear
from weilcore._base import limits
from weilcore._base.length import Length
from weilcore._native import _kernel, sublinear
from weilcore._native.sublinear import Identity

# θ(x) from the table in danaj/Math-Prime-Util, and π(x).
PUBLISHED = [
    (10**10, "9999939830.6577573841592219954033850595228736", 455052511),
    (2**40, "1099510565082.05800550569923209414874779035972", 41203088796),
]


def records_of(identity, threads=1):
    return ways.gathered(Sublinear(identity), threads)


def sums_of(records, N, prec):
    cosine, sine = sequences.prime_terms(records, N, Length(cutoff=records.identity.x), prec, 1)
    return [*cosine, *sine]


def sieved(N, x, prec):
    found = weilcore.prime_sums(N, cutoff=x, prec=prec, method="moments", threads=1)
    return found.cosine + found.sine, found.count


def assert_agree(found, expected, bits):
    for x, y in zip(found, expected, strict=True):
        assert x.overlaps(y) and x.rad() < arb(2) ** -bits


@pytest.mark.parametrize(("x", "digits", "primes"), PUBLISHED)
def test_published_theta_and_pi(x, digits, primes):
    assert_published(x, digits, primes)


@settings(max_examples=8)
@given(st.integers(1, 30), st.integers(1400, 1750), st.integers(2, 400))
def test_random_cells_agree_with_the_block_moments(N, hundredths, prec):
    cell = {"N": N, "L": f"{hundredths}/100", "prec": prec, "threads": 1}
    found, expected = (weilcore.prime_sums(**cell, method=m) for m in ("sublinear", "moments"))
    assert found.count == expected.count
    assert_agree(found.cosine + found.sine, expected.cosine + expected.sine, prec)


@settings(max_examples=20)
@given(st.integers(3 * 10**5, 6 * 10**6), st.integers(15, 400), st.floats(0, 1), st.floats(0, 1))
def test_any_u_v_and_split_give_the_same_sums(x, u, v_share, split_share):
    assume(x // (500 * u) >= 15)
    v = round(15 * (x // (500 * u) / 15) ** v_share)
    split = round(v * ((x // (u + 1) - 1) / v) ** split_share)
    records, (expected, count) = records_of(Identity(x, u, v, split, 4, 120)), sieved(2, x, 100)
    assert_agree(sums_of(records, 2, 100), expected, 80)
    assert records.count == count


# A prime, the square of a prime, a square, powers of 2 and of 3, and a product of two primes.
@pytest.mark.parametrize("centre", [1000003, 1009**2, 1155**2, 2**20, 3**13, 1009 * 1013])
def test_at_and_beside_special_ends(centre):
    for x in (centre - 1, centre, centre + 1):
        root = math.isqrt(centre)
        records, (expected, count) = (
            records_of(Identity(x, 21, 49, root, 4, 120)),
            sieved(1, x, 100),
        )
        assert_agree(sums_of(records, 1, 100), expected, 80)
        assert records.count == count


@pytest.mark.parametrize(("N", "prec"), [(150, 40), (1, 1000)])
def test_high_frequencies_and_high_precision(N, prec):
    x = 3 * 10**6
    records = ways.gathered(
        ways.chosen(x, Plan.for_cell(N, Length(cutoff=x), prec, "sublinear")), 1
    )
    assert isinstance(records, Records)
    assert_agree(sums_of(records, N, prec), sieved(N, x, prec)[0], prec)


@pytest.mark.parametrize(
    ("u", "v", "accuracy"),
    [(30, 100, 1), (30, 100, 8), (30, 100, 20), (30, 100, 45), (900, 2000, 120), (2000, 4000, 120)],
)
def test_too_few_moments_give_wide_balls_that_hold_the_truth(u, v, accuracy):
    """In the last two, Euler–Maclaurin's series turns before it is small enough."""
    x = 10**7
    found = sums_of(records_of(Identity(x, u, v, 4000, 4, accuracy)), 4, 128)
    truth, _ = sieved(4, x, 200)
    assert all(ball.is_finite() and ball.contains(y) for ball, y in zip(found, truth, strict=True))
    with ctx.workprec(256):
        assert max(abs(ball.mid() - y) for ball, y in zip(found, truth, strict=True)) > 2.0**-100


def test_a_count_that_is_not_decided_is_refused():
    with pytest.raises(weilcore.UndecidedError, match="number of prime powers"):
        _ = records_of(Identity(10**6, 15, 30, 1000, 2, 10)).count


def test_threads_backends_and_the_order_of_tasks_change_no_bit(monkeypatch):
    way = Sublinear.planned(2 * 10**8, Plan(64, 2, 2))
    parts = [task.run(1) for task in way.tasks()]
    for backend in _kernel.simd_backends():
        monkeypatch.setenv("WEILCORE_VECTOR", backend)
        assert [task.run(3) for task in way.tasks()] == parts
    one, other = (sums_of(way.combined(each), 2, 64) for each in (parts, parts[::-1]))
    assert [x.mid().man_exp() for x in one] == [x.mid().man_exp() for x in other]


def test_a_missing_repeated_or_foreign_task_is_refused():
    way = Sublinear(Identity(10**6, 20, 40, 1000, 4, 60))
    parts = [task.run(1) for task in way.tasks()]
    for i, part in enumerate(parts):
        for wrong in (parts[:i] + parts[i + 1 :], [*parts, part]):
            with pytest.raises(ValueError, match="missing or repeated"):
                sums_of(way.combined(wrong), 1, 32)
    with pytest.raises(ValueError, match="other parameters"):
        sums_of(Sublinear(replace(way.identity, x=10**6 + 1)).combined(parts), 1, 32)
    with pytest.raises(ValueError, match="beyond the plan"):
        sums_of(way.combined(parts), 6, 32)
    with pytest.raises(ValueError, match="ends too early"):
        sublinear.check_records(way.identity, parts[0].records[:-8])


def test_end_terms_may_be_cut_in_q_and_in_d():
    way = Sublinear(Identity(4 * 10**6, 40, 130, 2000, 4, 120))
    ends, *others = way.tasks()
    cut = [
        replace(ends, cuts=q, divisors=d)
        for q in [(1, 2), (2, 27), (27, 130)]
        for d in [(0, 1), (1, 8), (8, 9), (9, 40)]
    ]
    records = way.combined([task.run(2) for task in cut + others])
    assert_agree(sums_of(records, 2, 100), sieved(2, 4 * 10**6, 100)[0], 80)


@pytest.mark.parametrize(
    "change",
    [{"u": 14}, {"v": 1001}, {"split": 50000}, {"size": 1}, {"accuracy": 0}, {"x": 2**64 - 1}],
)
def test_impossible_parameters_are_refused(change):
    with pytest.raises(ValueError, match="impossible"):
        replace(Identity(10**6, 20, 40, 1000, 4, 60), **change).native()


@given(st.integers(1, limits.MAX_CUTOFF), st.integers(1, 64), st.integers(18, 6000))
def test_every_plan_is_one_that_the_kernel_accepts(x, shift, bits):
    if way := Sublinear.planned(max(1, x >> shift - 1), Plan(bits, 8, 10)):
        way.identity.native()


@pytest.mark.parametrize(("L", "prec"), [(25, 704), (35, 1024), (40, 1152)])
def test_no_task_is_long(L, prec):
    length = Length.parse(L, None)
    way = ways.chosen(length.last_integer(), Plan.for_cell(L, length, prec))
    assert isinstance(way, Sublinear)
    assert max(task.seconds for task in way.tasks()) < 60


def test_short_windows_and_other_l_functions_are_not_summed_this_way():
    assert weilcore.prime_sums(2, cutoff=10, method="sublinear").count == 7
    assert isinstance(ways.chosen(10**7, Plan(512, 8, 17)), ways.Sieving)
    with pytest.raises(ValueError, match="for ζ alone"):
        weilcore.prime_sums(2, 3, method="sublinear", lfunction=weilcore.lfunctions.dirichlet(5, 4))

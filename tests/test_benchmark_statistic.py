"""The rule of `make bench`, on a simulated machine. Nothing here is timed."""

import math
import random

import pytest
from comparison import statistic
from measure import turns


def simulated(seed, slowdown):
    """An attempt on a machine that drifts, jitters by 3%, and stalls in one call of ten."""
    generator, drift = random.Random(seed), 0

    def call(cost):
        nonlocal drift
        drift = 0.99 * drift + generator.gauss(0, 0.03)  # by a fifth, over a hundred calls
        stall = generator.uniform(1, 3) if generator.random() < 0.1 else 1
        return cost * stall * math.exp(drift + generator.gauss(0, 0.03))

    return lambda number, pairs: turns(lambda: call(slowdown), lambda: call(1), pairs)


def failures(slowdown, pairs):
    return sum(statistic.judge(simulated(seed, slowdown), pairs)[0] for seed in range(300))


@pytest.mark.parametrize("pairs", [statistic.FEWEST_PAIRS, 20])
def test_unchanged_code_passes_and_a_fifth_more_time_fails(pairs):
    assert failures(1, pairs) == failures(0.8, pairs) == 0
    assert failures(1.2, pairs) >= 0.95 * 300


def test_the_ratio_is_the_median_of_the_pairs():
    assert statistic.ratio([2, 30, 400], [1, 10, 4]) == 3


def test_the_order_alternates_and_so_cancels_steady_drift():
    clock = iter(range(100, 108))
    times, base_times = turns(clock.__next__, clock.__next__, 4)
    assert (times, base_times) == ([101, 102, 105, 106], [100, 103, 104, 107])
    assert statistic.ratio(times, base_times) == pytest.approx(1, abs=1e-3)


@pytest.mark.parametrize(
    ("ratios", "slower"),
    [([1.09], False), ([1.5, 1.0], False), ([1.5, 1.5, 1.1], False), ([1.11, 1.11, 1.11], True)],
)
def test_only_a_slowdown_in_every_attempt_is_reported(ratios, slower):
    asked = []

    def attempt(number, pairs):
        asked.append(pairs)
        return [ratios[number]] * pairs, [1] * pairs

    assert statistic.judge(attempt, 8) == (slower, ratios)
    assert asked == [8, 16, 16][: len(ratios)]


def test_the_pairs_fill_the_time_within_limits():
    assert [statistic.pairs_for(seconds) for seconds in (1e-6, 0.095, 60)] == [100, 22, 8]

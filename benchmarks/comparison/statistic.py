"""The rule that calls a benchmark slower. docs/performance.md states it."""

from statistics import median

# About halfway, as a ratio, between no change and the 20% that must be caught.
THRESHOLD = 1.10
ATTEMPTS = 3
SECONDS = 2.0  # for the first attempt at a benchmark
FEWEST_PAIRS, MOST_PAIRS = 8, 100


def pairs_for(seconds_a_pair):
    """An even number, so that each tree goes first equally often."""
    return min(max(2 * round(SECONDS / seconds_a_pair / 2), FEWEST_PAIRS), MOST_PAIRS)


def ratio(times, base_times):
    """Drift cancels within a pair, and the median ignores the pairs that a burst of load hit."""
    return median(time / base for time, base in zip(times, base_times, strict=True))


def judge(attempt, pairs, threshold=THRESHOLD):
    """Whether every attempt finds a slowdown, and the ratio that each one found.

    `attempt(number, pairs)` returns the times of both trees. A retry has twice the first's pairs.
    """
    ratios = []
    for number in range(ATTEMPTS):
        ratios.append(ratio(*attempt(number, 2 * pairs if number else pairs)))
        if ratios[-1] <= threshold:
            return False, ratios
    return True, ratios

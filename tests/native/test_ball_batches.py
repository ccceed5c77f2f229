"""The arithmetic of batches, against exact rationals, on every vector path."""

import itertools
from random import Random

import pytest
from flint import arb, fmpq
from hypothesis import given, settings
from hypothesis import strategies as st
from support import identical

import weilcore
from weilcore._native import _kernel, limbs

PATHS = _kernel.simd_backends()


def on_every_path(function, *arguments):
    runs = (_kernel.Run(1, path, lambda fraction: None) for path in PATHS)
    (serialized,) = {function(run, *arguments) for run in runs}
    return limbs.deserialize(serialized)


def rational(exact):
    mantissa, exponent = exact.man_exp()
    return mantissa * fmpq(2) ** int(exponent)


def ends(ball):
    middle, radius = rational(ball.mid()), rational(ball.rad())
    return middle - radius, middle + radius


def some_batch(random, bits, blurred):
    """Lanes of mixed sizes, zeros, and the worst for carries: digits all of 2^21, or all ones."""
    scale = random.randint(-bits, bits) if random.random() < 0.3 else 0

    def lane():
        length = random.choice([bits, bits, random.randint(1, bits)])
        halves = 2**21 * (2 ** (22 * (length // 22)) - 1) // (2**22 - 1)
        mantissa = random.choice([random.getrandbits(length)] * 3 + [0, 2**length - 1, halves])
        middle = random.choice([-1, 1]) * mantissa, scale - bits
        return arb(middle, (random.randint(0, 3), scale - bits // 2) if blurred else 0)

    return [lane() for _ in range(16)]


def largest(balls):
    return max(abs(end) for ball in balls for end in ends(ball))


def check_dot(start, xs, ys, prec, tight):
    serialized = limbs.serialize(start), [*map(limbs.serialize, xs)], [*map(limbs.serialize, ys)]
    check_products(on_every_path(_kernel.batch_dot, *serialized, prec), start, xs, ys, prec, tight)


def check_combination(xs, y, prec, tight):
    serialized = [*map(limbs.serialize, xs)], limbs.serialize(y)
    found = on_every_path(_kernel.batch_combination, *serialized, prec)
    negated = [[each.neg(exact=True)] * 16 for each in y]
    check_products(found, [arb(0)] * 16, xs, negated, prec - 1 - len(y).bit_length(), tight)


def check_products(found, start, xs, ys, prec, tight):
    """`found` must hold start − Σ x·y."""
    for lane, ball in enumerate(found):
        low, high = ends(start[lane])
        for x, y in zip(xs, ys, strict=True):
            corners = [a * b for a, b in itertools.product(ends(x[lane]), ends(y[lane]))]
            low, high = low - max(corners), high - min(corners)
        assert ends(ball)[0] <= low and high <= ends(ball)[1]
    if tight:
        size = max(
            [largest(start), *(largest(x) * largest(y) for x, y in zip(xs, ys, strict=True))]
        )
        assert rational(found[0].rad()) <= 8 * size / 2**prec


@settings(max_examples=120)
@given(st.integers(8, 900), st.integers(2, 2000), st.integers(0, 4), st.booleans(), st.integers())
def test_a_sum_of_products_holds_every_corner(bits, prec, count, blurred, seed):
    random = Random(seed)
    start, *factors = (some_batch(random, bits, blurred) for _ in range(2 * count + 1))
    check_dot(start, factors[::2], factors[1::2], prec, tight=not blurred and prec > 8)


@settings(max_examples=120)
@given(st.integers(8, 900), st.integers(2, 2000), st.integers(0, 16), st.booleans(), st.integers())
def test_a_combination_holds_every_corner(bits, prec, count, blurred, seed):
    random = Random(seed)
    y, *xs = (some_batch(random, bits, blurred) for _ in range(count + 1))
    check_combination(xs, y[:count], prec, tight=not blurred and prec > 16)


@pytest.mark.parametrize(("places", "count"), [(1024, 3), (1025, 1), (1400, 2), (130, 40)])
def test_the_largest_digits_stay_exact(places, count):
    """Up to the longest schoolbook product, past it, and with carries between the terms."""
    worst = [arb((2**21 * (2 ** (22 * places) - 1) // (2**22 - 1), 0))] * 16
    mixed = some_batch(Random(places), 22 * places, False)
    for prec in (22 * places, 50 * places):
        check_dot(mixed, [worst] * count + [mixed], [worst] * (count + 1), prec, tight=True)
        check_combination([worst] * count + [mixed], worst[:1] * (count + 1), prec, tight=True)


def test_a_factor_may_be_longer_than_a_double_can_sum():
    worst = arb((2**21 * (2 ** (22 * 2100) - 1) // (2**22 - 1), 0))
    check_combination([[worst] * 16], [worst], 22 * 4300, tight=True)


@settings(max_examples=120)
@given(st.integers(8, 900), st.integers(2, 900), st.integers(1, 30), st.booleans(), st.integers())
def test_a_quotient_holds_both_ends(bits, prec, divisor_bits, blurred, seed):
    random = Random(seed)
    x, most = some_batch(random, bits, blurred), 2**divisor_bits
    first, second = (
        [random.choice([1, -1]) * random.choice([1, 2, most, random.randint(1, most)]) for _ in x]
        for _ in range(2)
    )
    found = on_every_path(_kernel.batch_quotient, limbs.serialize(x), first, second, prec)
    for ball, dividend, a, b in zip(found, x, first, second, strict=True):
        assert all(ends(ball)[0] <= end / (a * b) <= ends(ball)[1] for end in ends(dividend))
        assert blurred or rational(ball.rad()) <= 8 * largest(x) / 2**prec


def test_every_path_gives_the_same_spectrum(monkeypatch):
    found = []
    for path in PATHS:
        monkeypatch.setenv("WEILCORE_VECTOR", path)
        result = weilcore.spectrum(40, 11)
        found.append([result.lambda1, result.lambda2, result.overlap, *result.mu])
    assert all(identical(found[0], other) for other in found[1:])

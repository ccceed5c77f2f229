"""Cauchy sums, and so the convolutions under them, against exact rationals."""

import random

import pytest
from flint import arb, fmpq
from hypothesis import example, given
from hypothesis import strategies as st
from solvers.structured.rational import fraction

from weilcore._native import _kernel, limbs


def sums(targets, sources, left, right, prec, *, powers=1, backend=None, threads=1):
    run = _kernel.Run(threads, backend or _kernel.simd_backends()[0], float)
    nodes = (_kernel.Nodes(*each) for each in (targets, sources))
    vectors = map(limbs.serialize, (left, right))
    return _kernel.cauchy_sums(run, *nodes, *vectors, powers, prec)[:powers]


def points(first, step, count, squared):
    return [k * k if squared else k for k in range(first, first + step * count, step)]


def some_integers(count, bits, rng, blurred, extreme=False):
    """Midpoints below 2^bits, their radii, and the balls."""
    top = 2**bits - 1
    middles = [
        top if extreme else rng.randint(-top, top) >> rng.choice([0, 0, 70]) for _ in range(count)
    ]
    blurs = [blurred << (bits // 2 + rng.choice([0, 3 * k.bit_length()])) for k in range(count)]
    return middles, blurs, [arb(arb(x), arb(r)) for x, r in zip(middles, blurs, strict=True)]


def check(targets, sources, prec, rng, *, blurred, extreme=False):
    """The true values lie at a corner of the balls, where a radius that is too small shows."""
    xs, ks = points(*targets), points(*sources)
    *left, left_balls = some_integers(len(ks), prec + 90, rng, blurred, extreme)
    *right, right_balls = some_integers(len(ks), prec, rng, blurred, extreme)
    middles = [a * b for a, b in zip(left[0], right[0], strict=True)]
    blurs = [(abs(a) + r) * s + r * abs(b) for a, r, b, s in zip(*left, *right, strict=True)]
    powers = 1 if set(xs) & set(ks) else 2
    found = sums(targets, sources, left_balls, right_balls, prec, powers=powers, threads=2)
    for power, row in enumerate(map(limbs.deserialize, found), start=1):
        for i in {0, len(xs) - 1, *rng.sample(range(len(xs)), min(3, len(xs)))}:
            own = fmpq(1, 4 * xs[i]) if targets[3] and xs[i] else 0
            weights = [fmpq(1, (xs[i] - k) ** power) if k != xs[i] else own for k in ks]
            exact = sum(w * y for w, y in zip(weights, middles, strict=True))
            spread = sum(abs(w) * blur for w, blur in zip(weights, blurs, strict=True))
            radius = fraction(row[i].rad())
            assert abs(fraction(row[i].mid()) - exact) + spread <= radius
            assert blurred or radius < 2 ** (prec + 94) * len(ks)


@given(
    counts=st.tuples(st.integers(1, 70), st.integers(1, 70)),
    firsts=st.tuples(*[st.sampled_from([0, 1, 2, 5, 40, 10**6])] * 2),
    step=st.sampled_from([1, 2, 64]),
    squared=st.booleans(),
    prec=st.sampled_from([2, 64, 150, 500, 1000]),
    blurred=st.booleans(),
)
@example((64, 64), (0, 0), 1, True, 64, True)
@example((40, 41), (2, 1), 2, True, 64, True)
@example((50, 50), (0, 0), 1, False, 64, True)
def test_any_two_ranges(counts, firsts, step, squared, prec, blurred):
    shift = 0 if squared else 20
    nodes = [(a - shift, step, n, squared) for a, n in zip(firsts, counts, strict=True)]
    check(*nodes, prec, random.Random(str((counts, firsts, prec))), blurred=blurred)


@pytest.mark.parametrize("extreme", [False, True])
@pytest.mark.parametrize(
    ("targets", "sources", "prec"),
    [(30, 1500, 100), (1500, 30, 100), (3000, 3000, 64), (33, 30, 4000), (200, 190, 30000)],
    ids=["cut sources", "cut targets", "long", "transformed digits", "shared transforms"],
)
def test_each_way_of_convolving(targets, sources, prec, extreme):
    for first in (0, 1):
        nodes = (0, 2, targets, True), (first, 2, sources, True)
        check(*nodes, prec, random.Random(prec), blurred=False, extreme=extreme)


@given(st.integers(1, 60), st.integers(0, 2), st.booleans(), st.booleans(), st.integers())
def test_a_product_with_the_matrix_holds_a_corner(size, first, squared, blurred, seed):
    rng, nodes = random.Random(seed), (first, 1, size, squared)
    given = [some_integers(size, 200, rng, blurred) for _ in "ghdx"]
    g, h, d, x = (
        [a + rng.choice([-r, r]) for a, r in zip(*each[:2], strict=True)] for each in given
    )
    *generators, vector = (limbs.serialize(each[2]) for each in given)
    matrix = _kernel.Loewner(_kernel.Nodes(*nodes), *generators)
    run = _kernel.Run(2, _kernel.simd_backends()[0], float)
    found = _kernel.multiply(run, matrix, limbs.serialize([arb(7)]), vector, 150)
    ks = points(*nodes)
    for i, ball in enumerate(limbs.deserialize(found)):
        others = (j for j in range(size) if j != i)
        exact = sum(fmpq((h[i] * g[j] - g[i] * h[j]) * x[j], ks[i] - ks[j]) for j in others)
        assert abs(fraction(ball.mid()) - exact - (d[i] - 7) * x[i]) <= fraction(ball.rad())
        assert blurred or ball.rad() < 2**462


@pytest.mark.parametrize("prec", [100, 700, 6000])
def test_every_backend_and_any_threads_give_the_same_bits(prec):
    rng, nodes = random.Random(prec), ((0, 2, 90, True), (1, 2, 90, True))
    balls = [arb(rng.randint(-(2**prec), 2**prec)) for _ in range(90)]
    backends = enumerate(_kernel.simd_backends(), start=1)
    found = {
        sums(*nodes, balls, balls, prec, powers=2, backend=name, threads=threads)
        for threads, name in backends
    }
    assert len(found) == 1


def test_zeros_give_exact_zeros():
    found = sums((0, 1, 50, True), (0, 1, 50, True), [arb(0)] * 50, [arb(1)] * 50, 64)
    assert all(x.is_zero() for row in found for x in limbs.deserialize(row))


@pytest.mark.parametrize(
    ("sources", "balls", "cause"),
    [
        ((0, 2, 20, True), [arb(1)] * 20, "one kind"),
        ((0, 1, 20, True), [arb(1)] * 19, "bad vector"),
        ((0, 1, 20, True), [arb.nan()] * 20, "bad vector"),
        ((0, 1, 20, True), [arb((1, 2**55))] * 20, "far too large"),
        ((-1, 1, 20, True), [arb(1)] * 20, "out of range"),
        ((0, 2**29, 2**29, True), [], "out of range"),
    ],
)
def test_bad_input(sources, balls, cause):
    with pytest.raises(ValueError, match=cause):
        sums((0, 1, 20, True), sources, balls, balls, 64)


def test_squares_need_the_targets_apart_from_the_sources():
    with pytest.raises(ValueError, match="apart"):
        sums((0, 2, 20, True), (38, 2, 20, True), [arb(1)] * 20, [arb(1)] * 20, 64, powers=2)

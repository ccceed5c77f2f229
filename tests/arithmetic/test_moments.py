"""The integer moments, against Python's own integers."""

import math
import struct
from itertools import pairwise

import pytest
from flint import fmpz
from hypothesis import given
from hypothesis import strategies as st

from weilcore._arithmetic.primes.plan import Plan
from weilcore._arithmetic.primes.prime_powers import PrimePowers
from weilcore._native import _kernel

PATHS = _kernel.simd_backends()


def call(function, *arguments, path=PATHS[0]):
    return function(_kernel.Run(1, path, lambda fraction: None), *arguments)


def finished(serialized):
    return call(_kernel.merge_moments, serialized, True)[0]


def nodes_of(serialized):
    """{(level, start): moments}, read as csrc/primes/moments/forest.hpp describes the bytes."""
    nodes, at = {}, 0
    while at < len(serialized):
        _, leaf_level, levels = struct.unpack_from("<3Q", serialized, at)
        *orders, level, start = struct.unpack_from(f"<{levels + 2}Q", serialized, at + 24)
        at += 8 * (levels + 5)
        widths = [(level - 1) * (k + 1) + 1 for k in range(orders[level - leaf_level])]
        size = 8 * (sum(widths) // 64 + 1)
        node, at = int.from_bytes(serialized[at : at + size], "little"), at + size
        nodes[level, start] = [(node >> sum(widths[:k])) % 2**w for k, w in enumerate(widths)]
    return nodes


def expected_leaf(shape, offsets):
    level, order = shape.leaf_level, shape.orders[0]
    drops = [max(0, (level - 1) * k - (shape.octave - level) * (order - k)) for k in range(order)]
    return [sum(u**k >> drop << drop for u in offsets) for k, drop in enumerate(drops)]


def expected_node(shape, level, offsets):
    """The binomial theorem, level by level, with the moments that a child lacks taken as 0."""
    if level == shape.leaf_level:
        return expected_leaf(shape, offsets)
    half, order = 2 ** (level - 2), shape.orders[level - shape.leaf_level]
    left = expected_node(shape, level - 1, [u for u in offsets if u < half])
    right = expected_node(shape, level - 1, [u - half for u in offsets if u >= half])
    return [
        sum(left[k : k + 1])
        + sum(math.comb(k, i) * half ** (k - i) * m for i, m in enumerate(right[: k + 1]))
        for k in range(order)
    ]


@st.composite
def shapes(draw):
    leaf_level, levels = draw(st.integers(3, 12)), draw(st.integers(1, 4))
    orders = sorted(draw(st.lists(st.integers(1, 70), min_size=levels, max_size=levels)))
    return _kernel.TreeParameters(draw(st.integers(leaf_level + levels, 34)), leaf_level, orders)


@given(shapes(), st.data())
def test_every_path_gives_the_moments_of_the_definition(shape, data):
    top = shape.leaf_level + len(shape.orders) - 1
    start = data.draw(st.integers(2 ** (shape.octave - top), 2 ** (shape.octave - top + 1) - 1))
    start <<= top
    first = start + data.draw(st.integers(0, 2**top - 1))
    last = data.draw(st.integers(first, start + 2**top - 1))
    offsets = [(p - start) // 2 for p in range(first | 1, last + 1, 2) if fmpz(p).is_prime()]
    expected = {(top, start): expected_node(shape, top, offsets)}
    for path in PATHS:
        gathered, _ = call(_kernel.gather_moments, [(shape, first, last)], path=path)
        assert nodes_of(finished(gathered)) == expected, path


@pytest.mark.parametrize("path", PATHS)
@pytest.mark.parametrize("level", [3, 11, 17])
def test_no_lane_overflows_in_the_densest_leaf(level, path):
    shape, every_odd_number = _kernel.TreeParameters(30, level, [12]), list(range(2 ** (level - 1)))
    serialized = call(_kernel.synthetic_moments, shape, every_odd_number, 1, True, path=path)
    assert nodes_of(serialized) == {(level, 2**30): expected_leaf(shape, every_odd_number)}


@pytest.mark.parametrize("path", PATHS)
def test_no_lane_overflows_in_the_densest_tree(path):
    shape = _kernel.TreeParameters(60, 7, [90, 100, 131])
    serialized = call(_kernel.synthetic_moments, shape, list(range(64)), 4, True, path=path)
    assert nodes_of(serialized) == {(9, 2**60): expected_node(shape, 9, range(256))}


def test_the_environment_forces_a_path_and_all_agree(monkeypatch):
    plan, found = Plan.serving(300, 7, 10), set()
    for path in PATHS:
        monkeypatch.setenv("WEILCORE_VECTOR", path)
        found.add(PrimePowers.between(2**28 - 10**6, 2**28 + 10**7, plan, 1))
    assert len(found) == 1 and found.pop().moments
    monkeypatch.setenv("WEILCORE_VECTOR", "mmx")
    with pytest.raises(ValueError, match=r"WEILCORE_VECTOR.*portable"):
        PrimePowers.between(2, 1000, plan, 1)


@given(st.lists(st.integers(2, 3 * 10**6), max_size=4, unique=True), st.integers(1, 5))
def test_neither_cuts_nor_threads_change_the_moments(cuts, threads):
    plan, last = Plan.serving(64, 7, 3, "moments"), 3 * 10**6 + 1
    ends = [1, *sorted(cuts), last]
    parts = [PrimePowers.between(a + 1, b, plan, threads) for a, b in pairwise(ends)]
    joined, whole = PrimePowers.joined(parts), PrimePowers.between(2, last, plan, 1)
    assert (joined.count, joined.direct) == (whole.count, whole.direct)
    assert finished(joined.moments) == finished(whole.moments)


@pytest.mark.parametrize(
    "arguments",
    [(20, 2, [5]), (20, 18, [5]), (10, 9, [5, 6]), (20, 8, []), (20, 8, [6, 5]), (64, 8, [5])],
)
def test_an_impossible_shape_is_refused(arguments):
    with pytest.raises(ValueError, match="impossible"):
        _kernel.TreeParameters(*arguments)

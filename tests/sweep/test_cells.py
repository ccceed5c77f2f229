"""A sweep gives what its cells give alone, and shares their work."""

import math
import pickle
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise

import numpy
import pytest
from flint import arb, ctx
from hypothesis import given
from hypothesis import strategies as st
from support import assert_digits, length_of, reference

import weilcore
from weilcore._arithmetic import sequences
from weilcore._arithmetic.primes import ways
from weilcore._arithmetic.primes.plan import Plan
from weilcore._arithmetic.primes.prime_powers import PrimePowers
from weilcore._base.length import Length
from weilcore._spectra.request import Request
from weilcore._storage.ranges import Range
from weilcore._sweep import grid
from weilcore._sweep.passes import Pass, Window


def numbers(spectrum):
    levels = [spectrum.lambda1, spectrum.lambda2, spectrum.gap, spectrum.overlap]
    return [*levels, *spectrum.mu, *spectrum.errors]


def assert_as_alone(cells, results, digits, **choices):
    for cell, found in zip(cells, results, strict=True):
        alone = weilcore.spectrum(**{"digits": digits, **choices, **cell})
        assert (found.N, found.L, found.cutoff) == (alone.N, alone.L, alone.cutoff)
        assert found.prime_powers == alone.prime_powers
        for ball, other in zip(numbers(found), numbers(alone), strict=True):
            assert ball.overlaps(other)
            assert_digits(ball, other.mid(), alone.digits)


def test_each_cell_agrees_with_itself_alone():
    cells = [
        {"N": 8, "L": 12},
        {"N": 20, "cutoff": 13},
        {"N": 2, "L": "0.5"},  # no prime at all
        {"N": 5, "cutoff": 13, "count": None, "digits": 50},
        {"N": 3, "L": "2.6"},  # the same primes as cutoff 13
        {"N": numpy.int64(3), "cutoff": 8, "shifted": False},
        {"N": 4, "cutoff": 2**20},
        {"N": 8, "L": 12},
    ]
    assert_as_alone(cells, weilcore.sweep(iter(cells), digits=20), 20)


@given(st.lists(st.tuples(st.integers(1, 6), st.integers(2, 400)), max_size=4))
def test_any_cells_agree_with_themselves_alone(pairs):
    cells = [{"N": N, "cutoff": cutoff} for N, cutoff in pairs]
    assert_as_alone(cells, weilcore.sweep(cells, digits=8, count=1, threads=1), 8, count=1)


def test_reference_values():
    rows = [row for row in reference("spectra") if row["N"] <= 13]
    results = weilcore.sweep([{"N": row["N"], **length_of(row)} for row in rows], digits=20)
    assert len(rows) >= 3
    for row, found in zip(rows, results, strict=True):
        assert_digits(found.lambda1, row["even0"], 15)


def test_the_primes_are_listed_once(gathered):
    weilcore.sweep([{"N": 3, "L": L} for L in range(15, 1, -1)], digits=5)
    assert gathered[0][0] == 1 and gathered[-1][1] == math.floor(math.exp(15))
    assert all(left[1] + 1 == right[0] for left, right in pairwise(gathered))


def test_cells_of_one_length_share_their_generators(monkeypatch):
    sizes, terms = [], sequences.compensated
    monkeypatch.setattr(
        sequences, "compensated", lambda p, N, *r: sizes.append(N) or terms(p, N, *r)
    )
    small, large, _ = weilcore.sweep([{"N": N, "cutoff": 13} for N in (4, 60, 9)])
    assert sizes == [60]
    assert small.precision < large.precision


def test_a_cell_that_needs_more_bits_gets_them(monkeypatch, tmp_path, bits):
    monkeypatch.setattr(Request, "first_precision", lambda self: 64)
    alone = weilcore.spectrum(7, 7)
    assert alone.precision > 128
    assert bits([weilcore.spectrum(7, 7, checkpoint=tmp_path)]) == bits([alone])
    cells = [{"N": 7, "L": 7}, {"N": 2, "L": 7}, {"N": 3, "L": 4}]
    assert_as_alone(cells, weilcore.sweep(cells), 30)


def test_a_failed_cell_keeps_its_place_and_its_reason():
    huge = {"N": 10**6, "L": 5, "digits": 10**5}
    cells = [{"N": 9, "L": 9, "max_prec": 64}, huge, {"N": 5, "L": 5}]
    undecided, too_large, fine = weilcore.sweep(cells)
    assert isinstance(undecided.error, weilcore.UndecidedError)
    assert (undecided.N, undecided.L, undecided.cutoff) == (9, 9, None)
    assert repr(undecided).startswith("<FailedCell: N = 9, L = 9: UndecidedError: ")
    assert pickle.loads(pickle.dumps(undecided)).reason == undecided.reason
    assert "memory" in too_large.reason
    assert_as_alone(cells[2:], [fine], 30)


def test_a_lost_range_fails_only_the_cells_beyond_it(monkeypatch):
    between = PrimePowers.between

    def failing(first, last, plan, threads):
        if first <= 1000 <= last:
            raise MemoryError
        return between(first, last, plan, threads)

    monkeypatch.setattr(PrimePowers, "between", failing)
    monkeypatch.setattr(ways, "sublinear_way", lambda last, plan: None)
    with ThreadPoolExecutor(2) as threads:
        for executor in (None, threads):
            near, *far = weilcore.sweep([{"N": 2, "L": L} for L in (5, 8, 44)], executor=executor)
            assert isinstance(near, weilcore.Spectrum)
            assert [each.reason for each in far] == ["MemoryError"] * 2


def test_a_checkpointed_spectrum_raises_what_a_plain_one_does(tmp_path):
    with pytest.raises(weilcore.UndecidedError, match="max_prec = 64"):
        weilcore.spectrum(9, 9, max_prec=64, checkpoint=tmp_path)


@pytest.mark.parametrize(
    ("cells", "options", "message"),
    [
        ({"N": 3, "L": 3}, {}, "cells must be a sequence"),
        ([(3, 3)], {}, r"cells\[0\]: a cell is a dict"),
        ([{"N": 3, "L": 40}, {"N": 0, "L": 3}], {}, r"cells\[1\]: N must be from 1"),
        ([{"L": 3}], {}, "N is missing"),
        ([{"N": 3}], {}, "exactly one of L and cutoff"),
        ([{"N": 3, "l": 3}], {}, "a key must be one of"),
        (iter(lambda: {"N": 3, "L": 3}, None), {}, "at most 100000"),
        ([], {"digits": 0}, "^digits must be"),
        ([], {"executor": "tcp://127.0.0.1:8786"}, "executor must be"),
        ([], {"checkpoint": True}, "checkpoint must be a path"),
        ([], {"checkpoint": ""}, "checkpoint must be a path"),
        ([], {"threads": 0}, "threads must be"),
    ],
)
def test_bad_input_is_refused_before_any_work(cells, options, message, gathered):
    with pytest.raises((TypeError, ValueError), match=message):
        weilcore.sweep(cells, **options)
    assert not gathered


def test_the_global_precision_neither_matters_nor_changes(bits, tmp_path):
    cells = [{"N": N, "L": 4} for N in (2, 30)]
    expected = bits(weilcore.sweep(cells))
    with ctx.workprec(7):
        assert bits(weilcore.sweep(cells, checkpoint=tmp_path)) == expected
        assert bits(weilcore.load(tmp_path)) == expected
        assert ctx.prec == 7


@given(st.integers(1, 2**63), st.integers(0, 2**34), st.sampled_from([64, 1000]), st.booleans())
def test_the_grid_covers_a_span_once(first, width, bits, shared):
    ranges = list(grid.cut(Range(first, first + width, Plan(bits, 8, 10)), shared))
    assert (ranges[0].first, ranges[-1].last) == (first, first + width)
    assert all(left.last + 1 == right.first for left, right in pairwise(ranges))
    assert all(0 <= each.last - each.first < 2**34 for each in ranges)


@given(st.sets(st.integers(1, 4999), max_size=12), st.randoms(use_true_random=False))
def test_ranges_may_arrive_in_any_order(cuts, rng):
    plan, ends = Plan(40, 1, 2, "moments"), sorted(cuts | {700, 5000})
    parts = [PrimePowers.between(a + 1, b, plan, 1) for a, b in pairwise([0, *ends])]
    rng.shuffle(parts)
    current = Pass([Window(Length(cutoff=last), last, {}) for last in (700, 5000)])
    found = [primes for part in parts for _, primes in current.add(part)]

    def sums(primes):
        cosine, _ = primes.sums(arb(1), 1, [arb(1)], [arb(1)], 40, 1)
        return primes.count, [each.mid().man_exp() for each in cosine]

    assert list(map(sums, found)) == [sums(PrimePowers.between(2, x, plan, 1)) for x in (700, 5000)]

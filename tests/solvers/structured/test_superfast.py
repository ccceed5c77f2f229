"""Elimination by halves, with and without a tail: against other methods and exact rationals."""

import dataclasses
import random
import signal
import threading
from itertools import product

import pytest
from flint import arb, fmpq, fmpq_mat
from solvers.structured import hard_cases
from solvers.structured.hard_cases import CHECKS, FAMILIES, hard_case
from solvers.structured.rational import fraction
from support import assert_digits, assert_overlap, identical, reference

import weilcore
from weilcore._base.precision import working_precision
from weilcore._native import _kernel, limbs
from weilcore._native.structured import InversionPlan, Matrix
from weilcore._native.vectors import BallVector
from weilcore._solvers.structured import costs, secular
from weilcore._solvers.structured.costs import Strategy
from weilcore._solvers.structured.eigensolver import Eigensolver
from weilcore._solvers.structured.factors import InverseFactors
from weilcore._solvers.structured.loewner import Loewner, wide
from weilcore._storage import stages


@pytest.fixture
def plans(monkeypatch):
    """The rows and the plan of each elimination by halves, and whether it succeeded."""
    seen, invert = [], Matrix.invert

    def watched(self, shift, plan):
        found = invert(self, shift, plan)
        seen.append((self._nodes.size, plan, found is not None))
        return found

    monkeypatch.setattr(Matrix, "invert", watched)
    return seen


def assert_same(N, other, **options):
    found, expected = (weilcore.spectrum(N, **options, method=m) for m in ("superfast", other))
    assert (found.method, expected.method) == ("superfast", other)
    lists = ([*r.mu, *r.errors, r.lambda1, r.lambda2, r.gap, r.overlap] for r in (found, expected))
    for ball, same in zip(*lists, strict=True):
        assert ball.overlaps(same)
        assert_digits(ball, same, 30)


@pytest.mark.parametrize("seed", range(12))
def test_small_cells_agree_with_the_pencil(seed):
    rng = random.Random(seed)
    N, length = rng.randint(1, 24), f"{rng.randint(1, 800)}/100"
    assert_same(N, "pencil", L=length, count=rng.choice([1, 3, N]), shifted=seed % 3 > 0)


@pytest.mark.parametrize("seed", range(6))
def test_cells_with_a_tail_agree_with_pivoting(seed, plans):
    rng = random.Random(seed)
    N, cutoff = rng.randint(110, 180), f"{rng.randint(11, 60)}/10"
    assert_same(N, "structured", cutoff=cutoff, count=rng.choice([1, 5, 26]), shifted=seed % 3 > 0)
    assert any(plan.core < rows and done for rows, plan, done in plans)


def test_a_deep_cell_agrees_with_pivoting_after_one_elimination_of_each_block(plans):
    assert_same(150, "structured", cutoff=400)
    assert [(rows, plan.core) for rows, plan, _ in plans] == [(150, 150), (151, 151)]


def test_many_digits_take_few_eliminations(plans):
    assert_same(20, "structured", cutoff=13, digits=500, count=1)
    assert len(plans) < 12


def test_four_thousand_modes(plans):
    row = reference("large")["many_modes"][0]
    found = weilcore.spectrum(row["N"], cutoff=row["cutoff"], count=1, digits=14)
    assert found.method == "superfast"
    assert_digits(found.lambda1, row["lambda1"], 13)
    assert_digits(found.lambda2, row["odd"], 13)
    assert [done for rows, _, done in plans if rows >= row["N"]] == [True, True]


def test_the_methods_of_a_matrix_take_the_tail_too(plans):
    matrix = weilcore.weil_matrix(400, cutoff=5, prec=160)
    values, (least, vector) = matrix.eigenvalues(3), matrix.ground_state()
    assert matrix.inertia() == (0, 0, 801) and matrix.inertia(values[1].mid() * 2) == (2, 0, 799)
    assert sum(plan.core < rows and done for rows, plan, done in plans) >= 10
    pivoted = matrix.spectrum(count=1, digits=10, method="structured")
    for ball, other in zip(
        [least, *values], [pivoted.lambda1] * 2 + [pivoted.lambda2], strict=False
    ):
        assert_overlap(ball, other, 140)
    for ball, other in zip(vector[400:], pivoted._ground, strict=True):
        assert_overlap(abs(ball), abs(other), 40)


def test_a_core_that_is_too_small_is_enlarged(plans):
    generators = weilcore.weil_matrix(400, cutoff=13, prec=300)._generators
    with working_precision(wide(300)):
        matrix = Loewner.block(generators, "even", 1)
        matrix.strategy = Strategy("superfast", core=2)
        factors = matrix.factor(arb("1e-57").mid(), keep=False)
    assert factors.negatives == 1 and factors.error < arb("1e-80") and not plans[0][2]


def test_results_do_not_depend_on_the_threads():
    matrix = weilcore.weil_matrix(300, cutoff=5, prec=256)
    one, three = (matrix.spectrum(method="superfast", threads=n) for n in (1, 3))
    assert identical([*one.mu, one.lambda1, one.overlap], [*three.mu, three.lambda1, three.overlap])


@pytest.fixture(params=["whole", "tail"])
def always_by_halves(request, monkeypatch):
    def plan(self, rows, bits, keep):
        core = rows if request.param == "whole" else (rows + 1) // 2
        return InversionPlan(core, costs.halving_bits(bits), 128, costs.halving_bits(bits) * keep)

    monkeypatch.setattr(Strategy, "plan", plan)
    monkeypatch.setattr(costs, "pivoting_is_bearable", lambda *_: False)


@pytest.mark.parametrize("family", FAMILIES, ids=lambda family: family.__name__)
def test_no_answer_about_a_hard_matrix_is_wrong(always_by_halves, family):
    cases = (hard_case(seed, family, ample=seed % 3 == 0, most_N=4) for seed in range(300, 306))
    assert True in {check(case) for case in cases for check in CHECKS[:-1]}


def assert_some_answer_is_wrong(check, **options):
    with pytest.raises(AssertionError):
        for seed in range(200):
            check(hard_case(seed, hard_cases.arithmetic, most_N=4, **options))


def spoil(monkeypatch, **changes):
    factor = Loewner.factor

    def spoilt(*arguments, **options):
        found = factor(*arguments, **options)
        return dataclasses.replace(found, **{k: f(getattr(found, k)) for k, f in changes.items()})

    monkeypatch.setattr(Loewner, "factor", spoilt)


def test_inertia_is_wrong_without_the_backward_error(always_by_halves, monkeypatch):
    monkeypatch.setattr(Loewner, "noise", property(lambda self: arb((1, self.tolerance))))
    spoil(monkeypatch, error=lambda _: arb(0))
    assert_some_answer_is_wrong(hard_cases.check_inertia)


@pytest.mark.parametrize("spoilt", [False, True])
def test_the_trace_bounds_the_second_eigenvalue_and_a_smaller_one_does_not(monkeypatch, spoilt):
    matrix = weilcore.weil_matrix(20, cutoff=7, prec=300)
    first, second = matrix.eigenvalues(2, "odd")
    if spoilt:
        spoil(monkeypatch, inverse_trace=lambda trace: trace - 0.5 / second)
    with working_precision(wide(300)):
        solver = Eigensolver(Loewner.block(matrix._generators, "odd", 1, "superfast"))
        assert solver.level(0).value.overlaps(first) or spoilt
        assert (second * 0.99 < solver.brackets.lower(1) < second) != spoilt


def exact_negatives(rows):
    """By elimination in rationals. The matrices here meet no zero pivot."""
    count = 0
    while rows:
        (pivot, *top), *rest = rows
        count += pivot < 0
        rows = [[x - r[0] * y / pivot for x, y in zip(r[1:], top, strict=True)] for r in rest]
    return count


def random_matrix(rng, size, lifted):
    """A structured matrix on any nodes, and its rational entries. Its tail may be made easy."""
    squared, step = rng.random() < 0.7, rng.choice([1, 2])
    first = rng.randint(0, 2) if squared else -rng.randrange(size)
    x = [k * k if squared else k for k in range(first, first + step * size, step)]
    g, h, d = ([rng.choice([-1, 1]) * rng.randint(1, 99) for _ in x] for _ in range(3))
    d = [100 * each + 10**8 * (i >= lifted) for i, each in enumerate(d)]
    rows = [
        [
            fmpq(h[i] * g[j] - g[i] * h[j], x[i] - x[j]) if i != j else fmpq(d[i])
            for j in range(size)
        ]
        for i in range(size)
    ]
    balls = ([*map(arb, v)] for v in (g, h, d))
    return Loewner(first, *balls, 64, 1, step=step, squared=squared), rows


@pytest.mark.parametrize("seed", range(16))
def test_inertia_next_to_an_eigenvalue_with_any_bits(seed):
    """There the roundings alone decide the count. 30 rows are enough for the convolutions."""
    rng = random.Random(seed)
    size = rng.choice([7, 30])
    core = size if seed % 2 else size // 2
    matrix, rows = random_matrix(rng, size, core)
    with working_precision(300):
        roots = fmpq_mat(rows).charpoly().numer().complex_roots()
        values = sorted((z.real for z, m in roots for _ in range(m)), key=arb.mid)
        decided = 0
        for prec, offset in product((8, 30, 64, 128, 200), (0, -1)):
            shift = values[rng.randrange(core)].mid() + offset
            found = matrix._native.invert(shift.mid(), InversionPlan(core, prec, 128, 0))
            if found is not None:
                decided += found.error < 1e-6
                assert all(x < shift + found.error for x in values[: found.negatives])
                assert all(x > shift - found.error for x in values[found.negatives :])
    assert decided


@pytest.mark.parametrize("seed", range(6))
def test_the_inertia_and_the_trace_are_those_of_the_rational_matrix(seed):
    matrix, rows = random_matrix(random.Random(seed), 28, 28)
    found = matrix._native.invert(arb(0), InversionPlan(28, 400, 128, 400))
    assert found.negatives == exact_negatives(rows) and found.error < arb((1, -250))
    inverse = fmpq_mat(rows).inv()
    trace = sum(inverse[i, i] for i in range(28))
    assert abs(fraction(found.trace.mid()) - trace) < fmpq(1, 2**200)
    assert found.trace.rad() < arb((1, -200))


@pytest.mark.parametrize("side", [-1, 1])
@pytest.mark.parametrize("bits", [10, 60, 100, 127, 140, 190])
def test_a_tail_that_is_barely_indefinite_is_refused(bits, side):
    matrix, rows = random_matrix(random.Random(bits), 28, 4)
    with working_precision(400):
        roots = fmpq_mat(rows).charpoly().numer().complex_roots()
        fifth = sorted((z.real for z, _ in roots), key=arb.mid)[4]
        shift = (fifth * (1 + arb((side, -bits)))).mid()
    assert (shift > fifth) if side > 0 else (shift < fifth)
    found = matrix._native.invert(shift, InversionPlan(4, 400, 128, 0))
    assert found is None or (side < 0 and found.negatives == 4)
    assert found is not None or (bits, side) != (10, -1)


@pytest.mark.parametrize(("cutoff", "prec"), [(5, 200), (5, 900), (13, 400)])
def test_a_value_without_its_vector_takes_fewer_bits_and_loses_no_digit(cutoff, prec):
    generators = weilcore.weil_matrix(500, cutoff=cutoff, prec=prec)._generators
    with working_precision(wide(prec)):
        whole, sparing = (Eigensolver(Loewner.block(generators, "odd", 2)) for _ in range(2))
        sparing.value_only = True
        expected, found = whole.level(0).value, sparing.level(0).value
    assert sparing.factors().prec < whole.factors().prec and sparing._factored == 1
    assert found.overlaps(expected) and found.rad() < 4 * expected.rad()


def test_a_root_is_indexed_without_a_factorisation_and_a_gap_is_noticed(monkeypatch):
    verdicts, test = [], secular.SecularVector.has_no_other_root

    def watched(self, roots):
        verdicts.extend(test(self, roots[:j] + roots[j + 1 :]) for j in range(len(roots) - 1))
        verdicts.append(test(self, roots))
        return verdicts[-1]

    monkeypatch.setattr(secular.SecularVector, "has_no_other_root", watched)
    weilcore.spectrum(40, cutoff=13, count=6)
    assert verdicts == [False] * 5 + [True]


def test_a_checkpoint_keeps_each_elimination(tmp_path, monkeypatch):
    made, invert = [], _kernel.invert

    def dying(*arguments):
        made.append(None)
        if len(made) == 3:  # after the odd block's core, and that block
            raise KeyboardInterrupt
        return invert(*arguments)

    expected = weilcore.spectrum(300, cutoff=5, method="superfast")
    monkeypatch.setattr(stages, "QUICK_SECONDS", 0)
    monkeypatch.setattr(_kernel, "invert", dying)
    with pytest.raises(KeyboardInterrupt):
        weilcore.spectrum(300, cutoff=5, method="superfast", checkpoint=tmp_path)
    found = weilcore.spectrum(300, cutoff=5, method="superfast", checkpoint=tmp_path)
    assert len(made) == 4 and identical(found.mu, expected.mu)


def test_ctrl_c_stops_an_elimination(monkeypatch):
    finished, invert = [], _kernel.invert

    def interrupted(*arguments):
        threading.Timer(0.01, signal.raise_signal, [signal.SIGINT]).start()
        finished.append(invert(*arguments))

    size = 200_000  # more than a minute's work, were it not stopped
    ones = BallVector(limbs.serialize([arb(1)]) * size)
    matrix = Loewner(1, ones, BallVector.approx_random(size, 0), ones, 600, 2)
    monkeypatch.setattr(_kernel, "invert", interrupted)
    with pytest.raises(KeyboardInterrupt):
        matrix._native.invert(arb(-9), InversionPlan(size, 600, 128, 0))
    assert not finished


def test_at_a_fixed_precision_the_default_turns_to_pivoting(monkeypatch):
    matrix = weilcore.weil_matrix(250, cutoff=5, prec=200)
    assert matrix.spectrum().method == "superfast"
    monkeypatch.setattr(InverseFactors, "approx_solve", lambda self, right, bits=None: right)
    with pytest.raises(weilcore.UndecidedError):
        matrix.spectrum(digits=48, method="superfast")
    assert matrix.spectrum(digits=48).method == "structured"

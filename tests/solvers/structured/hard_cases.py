"""Seeded matrices that are hard to certify, and the checks that no answer about them is wrong.

Each check returns whether the solver decided the question.
"""

import math
import random
from dataclasses import dataclass

from flint import arb, ctx, fmpq
from solvers.structured.rational import Truth, fraction, holds_root, root_counts

import weilcore
from weilcore import HypothesisError, UndecidedError
from weilcore._solvers import methods
from weilcore._solvers.solution import Question


def small_integers(rng, N):
    """Full of zero pivots and equal eigenvalues."""
    most, lift = rng.choice([1, 2, 9]), rng.choice([0, 0, 3, 30])
    a = [lift + rng.randint(-most, most) for _ in range(N + 1)]
    return a, [0] + [rng.choice([0, rng.randint(-most, most)]) for _ in range(N)]


def graded(rng, N):
    def entry():
        return rng.randint(-999, 999) << rng.randrange(spread)

    spread = rng.choice([1, 20, 120])
    a, b = [entry() for _ in range(N + 1)], [0] + [entry() for _ in range(N)]
    return ([abs(x) << 6 for x in a] if rng.random() < 0.5 else a), b


def zero_side(N, weighted_points):
    """Integer generators of a multiple of Σ weight/((m ± z)(n ± z)), whose μ are 2πz/L."""
    a, b = [fmpq(0)] * (N + 1), [fmpq(0)] * (N + 1)
    for z, weight in weighted_points:
        for n in range(N + 1):
            a[n] += weight * (1 / (n - z) ** 2 + 1 / (n + z) ** 2)
            b[n] -= weight * (1 / (n - z) + 1 / (n + z))
    common = math.lcm(*(int(x.q) for x in a + b))
    return [int(x * common) for x in a], [int(x * common) for x in b]


def point(rng, N):
    return fmpq(2 * rng.randrange(8 * N) + 1, 8)


def low_rank(rng, N):
    """With K points the eigenvalue 0 is simple if K = N, and multiple if K is less."""
    K = max(1, N + rng.choice([-1, 0, 0, 1]))
    return zero_side(N, [(point(rng, N), rng.choice([1] * 9 + [5, -1])) for _ in range(K)])


def awkward_roots(rng, N):
    """One μ is next to another, or to a pole of the secular function, or is tiny or huge."""
    N, tiny = min(N, 3), fmpq(1, 2 ** rng.randint(1, 110))
    points = [point(rng, N) for _ in range(N)]
    points[0] = rng.choice([points[-1] + tiny, rng.randint(0, N) + tiny, (1 + tiny**2) / tiny])
    return zero_side(N, [(z, 1) for z in points])


def arithmetic(rng, N):
    matrix = weilcore.weil_matrix(N, rng.randint(1, 7), prec=200, threads=1)
    bits = rng.choice([30, 100, 190])
    return ([int((fraction(x.mid()) * 2**bits).floor()) for x in v] for v in (matrix.a, matrix.b))


def crossing(rng, N):
    """Where the least even level nearly meets the least odd one. Only the even one sees a_0."""
    (a, b), bits = rng.choice([small_integers, graded])(rng, N), rng.choice([20, 70, 150])
    a, b = ([x << bits for x in v] for v in (a, b))
    low, high = -(size := 8 * max(map(abs, a + b))), size
    blocks = [Truth([*map(fmpq, [x, *a[1:]])], [*map(fmpq, b)], 0).polynomials for x in (0, 1)]
    with ctx.workprec(size.bit_length() + 64):
        level = min(z.real.mid() for z, _ in blocks[0]["odd"].numer().complex_roots())
    at_zero, at_one = (each["even"](fraction(level)) for each in blocks)
    if at_zero != at_one:
        a[0] = max(low, min(high, int((at_zero / (at_zero - at_one)).floor())))
    return a, b


FAMILIES = [small_integers, graded, low_rank, awkward_roots, arithmetic, crossing]


def perturbed(rng, a, b):
    """As it is, or moved by a little, or with λ1 brought next to 0."""
    kind, bits = (
        rng.choice(["same", "same", "entry", "all", "shift", "singular"]),
        rng.randrange(150),
    )
    if kind == "same":
        return a, b
    a, b = ([x << bits for x in v] for v in (a, b))
    if kind == "entry":
        rng.choice([a, b])[rng.randrange(1, len(a))] += rng.choice([-1, 1])
    elif kind == "all":
        a, b = [x + rng.randint(-9, 9) for x in a], [0] + [x + rng.randint(-9, 9) for x in b[1:]]
    else:
        shift = rng.randint(-1, 1)
        if kind == "singular":
            truth = Truth([*map(fmpq, a)], [*map(fmpq, b)], bit_size(a + b) + 64)
            shift += int(fraction(truth.ground[0].mid()).floor())
        a = [x - shift for x in a]
    return a, b


def bit_size(integers):
    return max(map(abs, integers)).bit_length()


@dataclass
class Case:
    matrix: weilcore.WeilMatrix
    truth: Truth  # of one matrix in its balls
    rng: random.Random


def hard_case(seed, family=None, ample=False, most_N=6):
    """With `ample` bits, everything but an exact equality can be decided."""
    rng = random.Random(seed)
    N = rng.randint(1, most_N)
    a, b = perturbed(rng, *(family or rng.choice(FAMILIES))(rng, N))
    size = bit_size(a + b)
    prec = 4 * size + 300 if ample else rng.choice([2, 10, 53, rng.randint(2, size + 100)])
    scale = rng.choice([0, -size, -size, -700, 700])
    blur = 0 if ample else rng.choice([0, 1 << max(0, size - prec)])

    def ball(x):
        # The true matrix is a corner of the balls, where a radius that is too small shows.
        return arb((x + rng.choice([-blur, blur]), scale), (blur, scale))

    balls = [*map(ball, a)], [arb(0), *map(ball, b[1:])]
    exact = ([x * fmpq(2) ** scale for x in v] for v in (a, b))
    truth = Truth(*exact, bits=2 * (prec + size) + 400)
    return Case(weilcore.WeilMatrix(*balls, 1, prec=prec), truth, rng)


def check_inertia(case):
    truth, rng = case.truth, case.rng
    with ctx.workprec(rng.choice([8, 53, max(2, case.matrix.prec // 4)])):
        shift = (+rng.choice([arb(0), truth.ground[0], rng.choice(case.matrix.a)])).mid()
    below, at, above = root_counts(truth.polynomials[None], fraction(shift))
    found = case.matrix.inertia(shift, threads=1)
    assert found.negative <= below and found.positive <= above and sum(found) == 2 * truth.N + 1
    return found == (below, at, above)


def check_eigenvalues(case):
    parity = case.rng.choice([None, "even", "odd"])
    polynomial, count = case.truth.polynomials[parity], case.rng.randint(1, 2 * case.truth.N + 2)
    found = case.matrix.eigenvalues(count, parity, threads=1)
    assert len(found) == min(count, polynomial.degree())
    assert all(holds_root(ball, polynomial, j) for j, ball in enumerate(found))
    tight = max(map(abs, case.truth.S.entries())) / 2 ** (case.matrix.prec * 9 // 10)
    return all(fraction(ball.rad()) <= tight for ball in found)


def is_along(balls, vector):
    """Whether the balls hold the vector or its negative."""
    return any(
        all(ball.overlaps(x) for ball, x in zip(balls, side, strict=True))
        for side in (vector, [x.neg(exact=True) for x in vector])
    )


def check_ground_state(case):
    truth = case.truth
    try:
        value, vector = case.matrix.ground_state(threads=1)
    except HypothesisError:
        assert truth.ground[1] > 1
        return True
    except UndecidedError:
        return truth.ground[1] > 1
    assert truth.ground[1] == 1 and holds_root(value, truth.polynomials[None], 0)
    assert all(x.is_finite() for x in vector) and is_along(vector, truth.ground_vector)
    return True


def check_spectrum(case, shifted, method="structured"):
    """This asks the solver itself, since `spectrum` would withhold balls that are wide."""
    truth, prec = case.truth, case.matrix.prec
    question = Question(case.rng.randint(1, truth.N), shifted, prec, prec, 1)
    try:
        _, found = methods.solve(method, case.matrix._generators, question)
    except HypothesisError:
        assert not truth.is_definite(shifted)
        return True
    except UndecidedError:
        if not truth.is_definite(shifted):
            return True
        squares = truth.squares(shifted)
        return squares.gcd(squares.derivative()).degree() > 0  # a double root has no sign change
    assert truth.is_definite(shifted) and len(found.mu) == question.count
    assert holds_root(found.lambda1, truth.polynomials[None], 0)
    assert holds_root(found.lambda2, truth.polynomials[None], 1)
    squares = truth.squares(shifted)
    with ctx.workprec(truth.bits):
        for j, mu in enumerate(found.mu):
            ends = [(x / (2 * arb.pi())) for x in (mu.lower().max(0), mu.upper())]
            assert holds_root((ends[0] * ends[0]).union(ends[1] * ends[1]), squares, j)
        if truth.ground[1] == 1:
            assert found.overlap.overlaps(abs(sum(truth.ground_vector)))
        if found.ground is not None:
            assert is_along(found.ground, truth.ground_vector[truth.N :])
    return all(mu.rel_accuracy_bits() > prec // 4 for mu in found.mu)


def check_shifted(case):
    return check_spectrum(case, True)


def check_unshifted(case):
    return check_spectrum(case, False)


def check_other_methods(case):
    return check_spectrum(case, case.rng.random() < 0.5, case.rng.choice(["pencil", "lemke"]))


CHECKS = [
    check_inertia,
    check_eigenvalues,
    check_ground_state,
    check_shifted,
    check_unshifted,
    check_other_methods,
]

"""Generators, prime sums, point counts and conductors, against slow or outside computations."""

import math
import random
from fractions import Fraction

import pytest
from flint import acb, arb, ctx, dirichlet_char
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from lfunctions import slow_oracle as oracle
from lfunctions.pari import needs_gp, printed
from support import assert_overlap, identical

import weilcore
from weilcore import lfunctions
from weilcore._native import lfunctions as native
from weilcore._native.primes import primes_between
from weilcore.lfunctions._weierstrass import Model

LAST = 70


def gaussian(p):
    return [1, -[0, 1, 1j, -1j, -1][p % 5]]


def own(*shifts):
    return lfunctions.LFunction(conductor=5, gamma_shifts=shifts, euler_factor=gaussian)


SERIES = [
    (lfunctions.dirichlet(7, 3), lambda: oracle.character(7, 3, LAST)),
    (lfunctions.dirichlet(16, 5), lambda: oracle.character(16, 5, LAST)),
    (lfunctions.dirichlet(1009, 11), lambda: oracle.character(1009, 11, LAST)),
    (lfunctions.dedekind_quadratic(-24), lambda: oracle.quadratic_field(-24, LAST)),
    (lfunctions.dedekind_quadratic(40), lambda: oracle.quadratic_field(40, LAST)),
    (lfunctions.ramanujan_delta(), lambda: oracle.eta_product([(1, 24)], 11, LAST)),
    (
        lfunctions.elliptic_curve([0, -1, 1, 0, 0]),
        lambda: oracle.eta_product([(1, 2), (11, 2)], 1, LAST),
    ),
    (
        lfunctions.elliptic_curve([0, 0, 1, 0, 0]),
        lambda: oracle.eta_product([(3, 2), (9, 2)], 1, LAST),
    ),
    (lfunctions.davenport_heilbronn(), lambda: oracle.davenport_heilbronn(LAST)),
    (own("1/4+3i"), lambda: oracle.character(5, 2, LAST)),
    (own("-0.25", 2j, -2j), lambda: oracle.character(5, 2, LAST)),
]


@pytest.mark.parametrize(("f", "series"), SERIES, ids=lambda x: getattr(x, "name", ""))
def test_the_generators_are_the_formulas(f, series):
    matrix = weilcore.weil_matrix(3, cutoff=LAST + 0.5, lfunction=f, prec=128)
    with ctx.workprec(200):
        L, u = arb(LAST + 0.5).log(), series()
        shifts = [acb(float(k.real), float(k.imag)) for k in f.gamma_shifts]
        found = {
            n: oracle.generators(u, f.conductor, shifts, f.pole_order, n, L) for n in (0, 3, -2)
        }
        ours = {0: (matrix.a[0], matrix.b[0]), 3: (matrix.a[3], matrix.b[3])}
        ours[-2] = matrix.a_negative[2], matrix.b_negative[2]
        for n, (a, b) in found.items():
            assert_overlap(ours[n][0], a, 120)
            assert_overlap(ours[n][1], b - found[0][1], 120)
        listed = dict(zip(*f._coefficients(LAST, 128, 1), strict=True))
        for m, value in enumerate(oracle.from_dirichlet_series(u)):
            assert abs(value - listed.get(m, 0)) < 2.0**-120


def test_real_factors_with_conjugate_shifts_have_parity():
    f = lfunctions.LFunction(
        conductor=1, gamma_shifts=["9i", "-9i"], euler_factor=lambda p: [1, 1, 1]
    )
    matrix = weilcore.weil_matrix(2, cutoff=3.5, lfunction=f, prec=128)
    assert identical(matrix.a, matrix.a_negative) and len(matrix.parity_blocks()) == 2
    with ctx.workprec(200):
        a, b = oracle.generators(
            [acb(x) for x in (0, 1, -1, -1)], 1, [acb(9j), acb(-9j)], 0, -2, arb(3.5).log()
        )
    assert_overlap(matrix.a_negative[2], a, 120)
    assert_overlap(matrix.b_negative[2], b, 120)


def all_sums(sums):
    return (
        sums.cosine
        + sums.sine
        + getattr(sums, "negative_cosine", [])
        + getattr(sums, "negative_sine", [])
    )


def assert_methods_agree(f, N, cutoff, prec):
    cell = {"N": N, "cutoff": cutoff, "prec": prec}
    direct, moments = (
        weilcore.prime_sums(**cell, lfunction=f, method=x) for x in ("direct", "moments")
    )
    assert direct.count == moments.count == weilcore.prime_sums(**cell).count
    for x, y in zip(all_sums(direct), all_sums(moments), strict=True):
        assert_overlap(x, y, prec - 2)


@settings(max_examples=8)
@given(
    st.integers(3, 90),
    st.integers(2, 89),
    st.integers(1, 20),
    st.integers(60, 9000),
    st.integers(20, 200),
)
def test_a_characters_moments_agree_with_the_direct_loop(q, n, N, cutoff, prec):
    assume(n < q and math.gcd(q, n) == 1 and dirichlet_char(q, n).is_primitive())
    assert_methods_agree(lfunctions.dirichlet(q, n), N, cutoff, prec)


@pytest.mark.parametrize("label", ["dirichlet:5.2", "quadratic:-4099", "dirichlet:4099.4098"])
def test_so_do_wide_leaves_and_ramified_primes_inside_them(label):
    assert_methods_agree(label, 2, 300_000, 64)


def test_wide_ranges_do_not_depend_on_the_threads():
    one, many = (
        weilcore.prime_sums(2, 16, lfunction="dirichlet:7.2", prec=64, threads=k) for k in (1, 3)
    )
    assert identical(all_sums(one), all_sums(many))


def traces(curve, primes):
    return native.frobenius_traces([*curve, *Model(*curve).c], primes, 1)


@settings(max_examples=10)
@given(st.lists(st.integers(-50, 50), min_size=5, max_size=5))
def test_point_counts_are_those_of_trying_every_point(curve):
    primes = [2, 3, 5, 7, 229, 233]
    assert traces(curve, primes) == [p - oracle.points(curve, p) for p in primes]


@needs_gp
@pytest.mark.parametrize(
    "curve",
    [
        [0, -1, 1, -10, -20],
        [0, 0, 1, 0, 0],
        [0, 0, 0, -1, 0],
        [1, 0, 0, -1070, 7812],
        [0, 0, 1, -7, 6],
        [0, 0, 0, 0, 257],
    ],
)
def test_point_counts_are_paris(curve):
    """Complex multiplication and torsion give points of small order, which could mislead."""
    primes = primes_between(2, 20000) + primes_between(10**12, 10**12 + 200)
    lines = printed(f"E = ellinit({curve}); apply(p -> print(ellap(E, p)), {primes});")
    assert traces(curve, primes) == list(map(int, lines))


@needs_gp
def test_conductors_and_minimality_are_paris():
    rng, curves = random.Random(1), []
    while len(curves) < 1500:
        p = rng.choice([2, 2, 2, 3, 3, 5])
        scaled = Model(*(rng.randint(-6, 6) * p ** rng.randint(k // 2, k) for k in (1, 2, 3, 4, 6)))
        if scaled.discriminant:
            curves.append(list(scaled.moved(*(rng.randint(-9, 9) for _ in range(3)))))
    script = "apply(c -> my(r = ellglobalred(ellinit(c))); print(if(r[2][1] == 1, r[1], 0)), {});"
    for curve, line in zip(curves, printed(script.format(curves)), strict=True):
        if line == "0":
            with pytest.raises(ValueError, match="not minimal"):
                lfunctions.elliptic_curve(curve)
        else:
            assert lfunctions.elliptic_curve(curve).conductor == int(line)


def test_the_weight_only_normalises():
    def cell(weight, scale):
        def factor(p):
            return [1, Fraction(scale(p), 3), -(scale(p) ** 2)]

        f = lfunctions.LFunction(
            conductor=7, gamma_shifts=[0, 1], weight=weight, euler_factor=factor
        )
        return weilcore.weil_matrix(3, cutoff=40, lfunction=f).a

    for x, y in zip(cell(0, lambda p: 1), cell(4, lambda p: p * p), strict=True):
        assert_overlap(x, y, 240)

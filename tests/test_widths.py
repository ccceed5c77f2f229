"""Every public function that takes `prec` or `digits` gives balls as narrow as it says.

Each ball must also meet that of a run at a higher precision, or of a second algorithm.
"""

import inspect
import math
from dataclasses import is_dataclass
from fractions import Fraction
from functools import cache

import pytest
from flint import acb, acb_mat, arb, arb_mat, ctx
from hypothesis import example, given, settings
from hypothesis import strategies as st

import weilcore
from weilcore import WeilMatrix, families, weil_matrix, zeroside

COVERED = set()
# These return a picture, and no ball.
PICTURES = {"convergence"}

precisions = st.integers(2, 64) | st.integers(65, 600)
formula_precisions = st.integers(32, 300)
digit_counts = st.integers(1, 8) | st.integers(9, 80)
few = settings(max_examples=8)


def lengths(shortest, longest):
    hundredths = st.integers(round(100 * shortest), round(100 * longest))
    return hundredths.map(lambda x: Fraction(x, 100))


windows = st.fixed_dictionaries({"L": lengths(0.01, 9)}) | st.fixed_dictionaries(
    {"cutoff": st.integers(2, 5000)}
)
ordinate_lists = st.lists(lengths(1, 500), min_size=1, max_size=4, unique=True)
FUNCTIONS = [
    families.named("K_a", a=2),
    families.named("laguerre", n=12, a=1),
    families.named("sech", a=1),
    families.named("hermite_gaussian", n=6),
    families.named("bspline", r=4, delta="0.01"),
    families.named("raised_cosine_mode", n=300, L=3),
    families.named("sharp_autocorrelation", n=40, L=2),
]
functions = st.sampled_from(FUNCTIONS)


def covers(*names):
    COVERED.update(names)
    return lambda test: test


def takers():
    """The public callables with such an argument. A result only records its `digits`."""
    modules = [weilcore, zeroside, families, weilcore.plots]
    for item in (getattr(module, name) for module in modules for name in module.__all__):
        members = inspect.getmembers(item, inspect.isfunction) if inspect.isclass(item) else []
        for name, function in [("__call__", item), *members]:
            is_public = name in ("__init__", "__call__") or not name.startswith("_")
            is_record = name == "__init__" and is_dataclass(item)
            if not inspect.isfunction(function) or not is_public or is_record:
                continue
            if {"prec", "digits", "working_digits"} & {*inspect.signature(function).parameters}:
                yield function.__qualname__.removesuffix(".__init__")


def test_no_function_is_forgotten():
    assert set(takers()) - PICTURES == COVERED


def balls(value):
    if isinstance(value, arb | acb):
        return [value]
    if isinstance(value, WeilMatrix):
        value = value.a + value.b
    elif isinstance(value, arb_mat | acb_mat):
        value = value.entries()
    elif isinstance(value, dict):
        value = value.values()
    return [ball for item in value for ball in balls(item)]


def assert_narrow(found, better, bits, floor=0):
    """Each radius is at most 2^−bits times the larger of `floor` and the true value."""
    pairs = list(zip(balls(found), balls(better), strict=True))
    assert pairs
    with ctx.workprec(64):
        for index, (ball, other) in enumerate(pairs):
            assert ball.is_finite() and other.is_finite(), index
            assert acb(ball).overlaps(acb(other)), (index, ball, other)
            size = max(other.abs_upper(), arb(floor))
            allowed = (size * arb((1, -bits))).upper()
            assert max(ball.rad(), other.rad()) <= allowed, (index, ball, other)


def assert_bits(compute, prec, slack, floor=1):
    """No more than `slack` bits are lost, against the largest entry or `floor`."""
    better = balls(compute(prec + 100))
    size = max(arb(floor), *(ball.abs_upper() for ball in better))
    assert_narrow(compute(prec), better, prec - slack, size)


def assert_certified(compute, digits, floor=0):
    assert_narrow(compute(digits), compute(digits + 15), math.ceil(digits * math.log2(10)), floor)


@covers("prolate_defect")
@few
@given(st.integers(0, 60), lengths(0.01, 3.5), digit_counts)
def test_prolate_defect(n, L, digits):
    assert_certified(lambda d: weilcore.prolate_defect(n, L, digits=d), digits)


@covers("ground_function", "GroundFunction")
@few
@given(st.integers(1, 12), lengths(0.01, 5), lengths(-0.5, 0.5), lengths(-60, 60), digit_counts)
def test_ground_function(N, L, x, z, digits):
    def values(d):
        f = weilcore.ground_function(N, L, digits=d)
        return [f(x * L), f.transform(z), f.transform(complex(z, 1)), f.xi_overlap]

    assert_certified(values, digits)


@covers("prime_sums")
@settings(max_examples=15)
@given(st.integers(1, 150), windows, precisions, st.sampled_from(["auto", "direct", "moments"]))
@example(500, {"L": "0.7"}, 16, "moments")
def test_prime_sums(N, window, prec, method):
    found = weilcore.prime_sums(N, **window, prec=prec, method=method)
    # The direct sum is the second algorithm. It is slow, so it checks the lowest modes only.
    direct = weilcore.prime_sums(min(N, 20), **window, prec=prec + 40, method="direct")
    better = weilcore.prime_sums(N, **window, prec=prec + 100)
    for name in ("cosine", "sine"):
        sums = getattr(found, name)
        assert_narrow(sums, getattr(better, name), prec - 2, 1)
        assert_narrow(sums[:21], getattr(direct, name), prec - 2, 1)
        assert max(x.rad() for x in sums) <= arb((1, 2 - prec))


@covers("weil_matrix")
@settings(max_examples=15)
@given(st.integers(1, 150), windows, precisions)
@example(1000, {"L": "0.01"}, 8)
@example(30, {"L": 16}, 2)
def test_weil_matrix(N, window, prec):
    found, better = (weil_matrix(N, **window, prec=bits) for bits in (prec, prec + 60))
    assert_narrow(found, better, prec - 2, 1)


@cache
def large_matrix(N, cutoff, prec):
    return weil_matrix(N, cutoff=cutoff, prec=prec)


@pytest.mark.parametrize(
    ("N", "cutoff", "prec"), [(2000, 10**6, 64), (500, 10**6, 256), (287, 52000, 54)]
)
def test_a_matrix_with_high_modes_and_many_primes(N, cutoff, prec):
    m = large_matrix(N, cutoff, prec)
    assert all(x.rad() <= arb((1, 2 - prec)) * max(1, x.abs_lower()) for x in [*m.a, *m.b])


def test_the_highest_of_many_sines():
    found = weilcore.prime_sums(2000, cutoff=10**6, prec=64).sine[2000]
    assert found.rad() < 2.0**-62 and abs(found - arb("0.691016307963648")) < 2e-15


@pytest.mark.filterwarnings("error")
def test_the_operator_of_many_modes_is_the_matrix_to_double_precision():
    N, m, better = 2000, large_matrix(2000, 10**6, 64), large_matrix(500, 10**6, 256)
    assert_narrow([m.a[:501], m.b[:501]], [better.a, better.b], 62, 1)
    column = m.to_scipy() @ ([0] * 2 * N + [1])
    expected = [(m.b[N] - m.b[n]) / (N - n) for n in range(N)] + [m.a[N]]
    assert column[N:].tolist() == pytest.approx([*map(float, expected)], rel=0, abs=1e-14)


@pytest.mark.parametrize(("N", "cutoff", "prec"), [(1000, 3000, 2), (600, 10000, 54)])
def test_moments_at_high_modes(N, cutoff, prec):
    found = weilcore.prime_sums(N, cutoff=cutoff, prec=prec, method="moments")
    direct = weilcore.prime_sums(N, cutoff=cutoff, prec=prec + 20, method="direct")
    assert_narrow([found.cosine, found.sine], [direct.cosine, direct.sine], prec - 2, 1)


@covers("large_frequency")
@few
@given(st.integers(1, 150), windows, precisions)
@example(1000, {"cutoff": 52000}, 20)
@example(500, {"L": "0.01"}, 8)
@example(3, {"L": 16}, 30)
def test_large_frequency(N, window, prec):
    found, better = (weilcore.large_frequency(N, **window, prec=x) for x in (prec, prec + 60))
    assert_narrow(found, better, prec - 2, 1)


@covers("WeilMatrix")
@given(st.lists(st.fractions(), min_size=2, max_size=6), precisions)
def test_a_matrix_of_exact_generators(a, prec):
    def matrix(bits):
        return WeilMatrix(a, [0, *a[:-1]], 1, prec=bits)

    assert_narrow(matrix(prec), matrix(prec + 60), prec - 2)
    assert_bits(lambda bits: [matrix(bits).dense(), matrix(bits).parity_blocks()], prec, 5, 0)


@few
@given(st.integers(1, 10), lengths(0.01, 8), st.integers(200, 500))
def test_what_a_matrix_computes(N, L, prec):
    def results(bits):
        m = weil_matrix(N, L, prec=bits)
        pencil = m.pencil()
        return [m.eigenvalues(2 * N + 1), m.ground_state()[0], pencil.G, pencil.K]

    assert_bits(results, prec, 16)


def numbers(r):
    return [r.mu, r.errors, r.lambda1, r.lambda2, r.gap, r.overlap]


@covers("spectrum")
@settings(max_examples=15)
@given(
    st.integers(1, 12),
    lengths(0.01, 9),
    digit_counts,
    st.booleans(),
    st.sampled_from(["auto", "pencil", "lemke"]),
)
@example(120, Fraction(1), 1, True, "auto")
@example(20, Fraction(13), 2, True, "auto")
def test_spectrum(N, L, digits, shifted, method):
    found = weilcore.spectrum(N, L, digits=digits, shifted=shifted, method=method)
    better = weilcore.spectrum(N, L, digits=digits + 15, shifted=shifted)
    assert_narrow(numbers(found), numbers(better), math.ceil(digits * math.log2(10)))


@covers("sweep")
@few
@given(
    st.lists(st.tuples(st.integers(1, 12), lengths(0.01, 9)), min_size=1, max_size=3), digit_counts
)
def test_sweep(cells, digits):
    found = weilcore.sweep([{"N": N, "L": L} for N, L in cells], digits=digits)
    better = [weilcore.spectrum(N, L, digits=digits + 15) for N, L in cells]
    bits = math.ceil(digits * math.log2(10))
    assert_narrow([*map(numbers, found)], [*map(numbers, better)], bits)


@covers("WeilMatrix.spectrum", "indefinite_spectrum")
@few
@given(st.integers(1, 6), lengths(0.01, 8), digit_counts)
def test_spectra_at_a_fixed_precision(N, L, digits):
    m = weil_matrix(N, L, prec=700)
    assert_certified(lambda d: m.spectrum(count=None, digits=d).mu, digits)
    found = zeroside.indefinite_spectrum(m, digits=digits).eigenvalues[N:]
    better = m.spectrum(count=None, digits=digits + 15, shifted=False).mu
    assert_narrow(found, better, math.ceil(digits * math.log2(10)))


@covers("verify")
@pytest.mark.parametrize(("N", "L", "digits"), [(2, 2, 60), (4, 5, 120)])
def test_verify(N, L, digits):
    found = weilcore.verify(N, L, working_digits=digits)
    better = weilcore.spectrum(N, L, count=len(found.mu), digits=digits)
    lost = -2 * math.floor(math.log2(better.lambda1))
    assert_narrow(found.mu, better.mu, math.floor(digits * math.log2(10)) - lost - 16)


@covers("zero_side_matrix")
@given(ordinate_lists, lengths(0.01, 40), st.integers(1, 200), precisions)
@example([Fraction(10**9)], Fraction(10**4), 2000, 8)
@example(["14+0.4i", "1e-6"], Fraction(100), 50, 16)
def test_zero_side_matrix(ordinates, L, N, prec):
    assert_bits(lambda bits: weilcore.zero_side_matrix(ordinates, L, N=N, prec=bits), prec, 3, 0)


@covers("ZeroSide")
@given(ordinate_lists, lengths(0.01, 40), st.integers(30, 400))
def test_zero_side(ordinates, L, prec):
    for method in ("null_vector", "points", "eigenvectors", "spectral_weights", "quotient_matrix"):
        assert_bits(
            lambda bits, name=method: getattr(zeroside.ZeroSide(ordinates, L, prec=bits), name)(),
            *(prec, 16, 0),
        )


@covers("Atom")
@given(
    st.sampled_from(["14.1", "1e-9", "1e12", "5+0.2i", "1000-0.49i"]),
    lengths(0.01, 40),
    st.integers(1, 8),
    precisions,
)
def test_atom(z, L, N, prec):
    for size, method, *arguments in [
        (N, "matrix"),
        (N, "difference_forms"),
        (30 * N, "vectors"),
        (30 * N, "kernel", L / 3, L / 7),
        (N, "eigenvalues"),
        (None, "paired_eigenvalues"),
    ]:

        def compute(bits, size=size, method=method, arguments=arguments):
            return getattr(zeroside.Atom(z, L, N=size, prec=bits), method)(*arguments)

        assert_bits(compute, prec, 4)
    # The odd eigenfunction is divided by its norm, which vanishes with z.
    if z != "1e-9":
        assert_bits(lambda bits: zeroside.Atom(z, L, prec=bits).eigenfunctions(L / 3), prec, 4)


@covers("calibrate")
@few
@given(ordinate_lists, lengths(0.01, 40), digit_counts)
def test_calibrate(ordinates, L, digits):
    with ctx.workprec(1000):
        exact = [arb(x.numerator) / x.denominator for x in ordinates]
    found = zeroside.calibrate(ordinates, L, digits=digits).mu
    assert_narrow(found, exact, math.ceil(digits * math.log2(10)))


@covers("finite_zero_comparison")
@few
@given(st.integers(1, 4), lengths(2, 5), st.integers(20, 200))
def test_finite_zero_comparison(N, L, prec):
    def compute(bits):
        found = zeroside.finite_zero_comparison(N, L, height=40, prec=bits)
        errors = [found.entry_error, found.norm_error, found.eigenvalue_error]
        return [found.finite, found.arithmetic, errors]

    assert_bits(compute, prec, 10)


@covers("move_off_line", "transfer_norm")
@few
@given(st.integers(1, 4), lengths(1, 6), st.integers(1, 25))
def test_the_zeros_against_the_primes(N, L, digits):
    assert_certified(lambda d: zeroside.move_off_line(N, L, eta="0.1", digits=d).lambda1, digits)
    assert_certified(lambda d: zeroside.transfer_norm(N, L, digits=d), digits)


def terms(r):
    return [r.pole, r.archimedean, r.prime, r.total]


@covers("explicit_formula", "truncation")
@pytest.mark.parametrize("f", FUNCTIONS, ids=str)
@settings(max_examples=2)
@given(st.integers(1, 30))
def test_explicit_formula(f, digits):
    zero = arb(10) ** -50
    assert_certified(lambda d: terms(weilcore.explicit_formula(f, d)), digits, zero)
    assert_certified(lambda d: families.truncation(f, 500, 15, digits=d).prime_sum, digits, zero)


@covers("TestFunction.__call__", "TestFunction.transform")
@settings(max_examples=100)
@given(functions, lengths(-3, 3), lengths(-700, 700), formula_precisions)
def test_values_and_transforms(f, x, t, prec):
    # `prec` is the working precision here, so a high degree or frequency costs some bits.
    assert_bits(lambda bits: f(x, bits), prec, 26)
    assert_bits(lambda bits: f.transform(t, bits), prec, 26)


@covers(
    *(f"ModeMatrix.{x}" for x in ("at", "eigenvalues", "transform", "transform_eigenvalues")),
    "ModeMatrix.zero_sum",
)
@few
@given(
    st.sampled_from("QR"), st.integers(0, 2), lengths(0.01, 20), lengths(-1, 1), formula_precisions
)
def test_mode_matrices(kind, N, L, x, prec):
    m = families.ModeMatrix(kind, N, L)
    for method in (m.at, m.eigenvalues, m.transform, m.transform_eigenvalues):
        assert_bits(lambda bits, method=method: method(x * L, bits), prec, 12)
    assert_bits(lambda bits: m.zero_sum(22, prec=bits), prec, 12)


@covers("ModeMatrix.weil", "ModeMatrix.weil_eigenvalues")
@settings(max_examples=3)
@given(st.sampled_from("QR"), lengths(0.5, 3), st.integers(1, 25))
def test_the_weil_matrices_of_modes(kind, L, digits):
    m = families.ModeMatrix(kind, 1, L)
    assert_certified(lambda d: terms(m.weil(d)), digits, arb(10) ** -50)
    assert_certified(m.weil_eigenvalues, digits)

"""Complex data, an odd ground state and an indefinite S, by every method."""

import random

import pytest
from flint import acb, arb, ctx
from hypothesis import given, settings
from hypothesis import strategies as st
from lfunctions import slow_oracle as oracle
from support import assert_digits, assert_overlap

import weilcore
from weilcore import lfunctions
from weilcore._base.precision import missing_bits
from weilcore._spectra.depth import predicted_depth

METHODS = ["structured", "superfast", "pencil", "lemke"]
DH = lfunctions.davenport_heilbronn()


def numbers(found):
    parts = [part for z in found.mu_complex for part in (z.real, z.imag)]
    roots = found.mu + (found.mu_negative or []) + parts
    errors = (found.errors or []) + (found.errors_negative or [])
    return [found.lambda1, found.lambda2, found.gap, found.overlap, *roots, *errors]


def whole_spectrum(found):
    roots = [*map(acb, found.mu + (found.mu_negative or [])), *found.mu_complex]
    roots += [z.conjugate() for z in found.mu_complex]
    if found.mu_negative is None:
        roots += [-z for z in roots if not z.real.is_zero()]
        roots += [acb(0)] * (found.shifted and found.parity == "odd")
    return roots


def assert_is_the_pencils_spectrum(found, f):
    """All the roots are returned, and each is one of those of the dense pencil."""
    assert all(missing_bits(x, found.digits) == 0 for x in numbers(found))
    matrix = weilcore.weil_matrix(found.N, cutoff=found.cutoff, lfunction=f, prec=600)
    with ctx.workprec(600):
        least = min(z.real.mid() for z in matrix.dense().mid().eig(algorithm="approx"))
        assert abs(found.lambda1 - least) < abs(least) * 1e-20
        odd = found.shifted and found.parity == "odd"
        expected = oracle.pencil_eigenvalues(
            matrix.dense(), least * found.shifted, arb(found.cutoff).log(), odd
        )
        roots = whole_spectrum(found)
        assert len(roots) == len(expected)
        for z in expected:
            assert sum(abs(z - root) < 1e-20 * abs(root) + 1e-90 for root in roots) == 1


@pytest.mark.parametrize("shifted", [True, False])
@pytest.mark.parametrize(
    ("label", "N", "cutoff", "parity"),
    [
        ("dirichlet:5.2", 7, 30, None),
        ("dirichlet:101.32", 4, 300, None),
        ("curve:0,0,1,-1,0", 7, 200, "odd"),
        ("curve:0,1,1,-2,0", 6, 900, "odd"),
        ("curve:0,0,1,-1,0", 1, 200, "odd"),
        ("dirichlet:163.162", 6, 20, "odd"),
    ],
)
def test_true_lfunctions(label, N, cutoff, parity, shifted):
    cell = {"N": N, "cutoff": cutoff, "lfunction": label, "shifted": shifted}
    whole = weilcore.spectrum(**cell, count=None)
    assert_is_the_pencils_spectrum(whole, label)
    for method, count in zip(METHODS, (1, 2, 2 * N, 2 * N), strict=True):
        found = weilcore.spectrum(**cell, count=count, method=method)
        assert (found.parity, found.method, found.mu_complex) == (parity, method, [])
        assert all(missing_bits(x, 30) == 0 for x in numbers(found))
        expected = [
            whole.lambda1,
            whole.lambda2,
            *whole.mu[:count],
            *(whole.mu_negative or [])[:count],
        ]
        ours = [found.lambda1, found.lambda2, *found.mu, *(found.mu_negative or [])]
        assert all(x.overlaps(y) for x, y in zip(ours, expected, strict=True))
        assert found.overlap.overlaps(whole.overlap)


@settings(max_examples=24)
@given(
    st.integers(0, 10**6), st.integers(1, 6), st.booleans(), st.booleans(), st.sampled_from(METHODS)
)
def test_made_up_data(seed, N, real, shifted, method):
    """Random Euler factors make S indefinite, with either parity and many roots off the axis."""
    rng = random.Random(seed)
    factors = {
        p: [1, complex(rng.randint(-3, 3), 0 if real else rng.choice([-2, 1]))] for p in range(40)
    }
    f = lfunctions.LFunction(conductor=rng.randint(1, 30), gamma_shifts=[0], euler_factor=factors)
    found = weilcore.spectrum(N, cutoff=37, lfunction=f, count=None, shifted=shifted, method=method)
    assert_is_the_pencils_spectrum(found, f)


def test_the_positive_roots_need_not_number_n():
    found = weilcore.spectrum(4, cutoff=300, lfunction="dirichlet:101.32", count=None)
    assert (len(found.mu), len(found.mu_negative), len(found.errors)) == (3, 5, 3)


def test_the_conjugate_character_has_the_opposite_roots():
    one, other = (weilcore.spectrum(20, cutoff=49, lfunction=f"dirichlet:5.{n}") for n in (2, 3))
    for x, y in zip(one.mu + one.errors, other.mu_negative + other.errors_negative, strict=True):
        assert_digits(x, y.neg(exact=True), 30)


def test_a_central_zero_splits_when_unshifted():
    found = weilcore.spectrum(30, cutoff=1000, lfunction="curve:0,0,1,-1,0", shifted=False)
    assert_digits(found.mu[0], "2.5e-20", 2)
    assert_digits(found.mu[1], "5.00317001400665869534627315", 25)


def test_davenport_heilbronn_turns_indefinite():
    counts = [weilcore.weil_matrix(N, cutoff=31, lfunction=DH).inertia() for N in (59, 60)]
    assert counts == [(0, 0, 119), (1, 0, 120)]


def test_the_unshifted_roots_locate_the_zero_off_the_line():
    found = weilcore.spectrum(80, cutoff=50, lfunction=DH, shifted=False, digits=12)
    assert found.lambda1 < 0 and abs(found.errors[0]) < 1e-45
    mu = min(found.mu_complex, key=lambda z: abs(z.real - 85).mid())
    with ctx.workprec(100):
        u = oracle.davenport_heilbronn(4)

        def value(t):
            return sum(u[k] * (acb(0.5) + acb(1j) * t).zeta(arb(k) / 5) for k in range(1, 5))

        # A step of the secant method on the function itself hardly moves it.
        step = value(mu) * 1e-6 / (value(mu + 1e-6) - value(mu))
        assert abs(step) < 1e-8 and abs(mu - acb(85.6993484854, 0.3085171825)) < 1e-8


def test_zeta_and_a_users_matrix_raise_as_before():
    odd = weilcore.weil_matrix(7, cutoff=200, lfunction="curve:0,0,1,-1,0")
    assert odd.spectrum().parity == "odd"
    with pytest.raises(weilcore.HypothesisError, match="odd"):
        weilcore.WeilMatrix(odd.a, odd.b, cutoff=200).spectrum()


def test_a_complex_matrix_has_its_methods():
    matrix = weilcore.weil_matrix(4, cutoff=10, lfunction="dirichlet:7.3")
    least, vector = matrix.ground_state()
    with ctx.workprec(256):
        values = sorted((z.real for z in matrix.dense().eig()), key=arb.mid)
        for x, y in zip(matrix.eigenvalues(9), values, strict=True):
            assert_overlap(x, y, 150)
        for row, x in zip(matrix.dense().tolist(), vector, strict=True):
            assert_overlap(sum(s * e for s, e in zip(row, vector, strict=True)), least * x, 150)
        assert matrix.inertia((values[2] + values[3]) / 2) == (3, 0, 6)
    entries = [float(x) for x in matrix.dense().entries()]
    assert matrix.to_numpy().ravel().tolist() == pytest.approx(entries, abs=1e-14)
    assert (matrix.to_scipy() @ ([1] + [0] * 8)).tolist() == pytest.approx(entries[:9], abs=1e-14)


@pytest.mark.parametrize(
    "use",
    [
        weilcore.WeilMatrix.parity_blocks,
        weilcore.WeilMatrix.pencil,
        lambda matrix: matrix.eigenvalues(1, "even"),
        weilcore.verify,
        weilcore.zeroside.indefinite_spectrum,
    ],
)
def test_what_needs_parity_refuses_complex_data(use):
    with pytest.raises(ValueError, match="complex data have no parity"):
        use(weilcore.weil_matrix(2, 2, lfunction="dirichlet:5.2"))


def test_the_protocol_does_not_take_a_character_for_zeta():
    assert weilcore.verify(weilcore.weil_matrix(3, 3, lfunction="dirichlet:3.2")).passed


@pytest.mark.parametrize("label", ["dirichlet:5.2", "quadratic:-4", "delta", "curve:0,0,1,-1,0"])
def test_the_predicted_depth_is_close(label):
    found = weilcore.spectrum(25, cutoff=400, lfunction=label, count=1, digits=3)
    depth = -float(found.lambda1.log()) / 2.302585
    assert depth - 1 < predicted_depth(25, float(found._length), found.lfunction) < depth + 12

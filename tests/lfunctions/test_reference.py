"""Published and independent values of whole spectra."""

import pytest
from flint import arb, ctx
from lfunctions.pari import needs_gp, printed
from support import assert_digits, assert_overlap, length_of, reference

import weilcore
from weilcore import lfunctions


def lfunction_of(row):
    given = {
        key.removesuffix("s") if "euler" in key else key: x for key, x in row["parameters"].items()
    }
    return getattr(lfunctions, row["kind"])(**given)


@pytest.mark.parametrize(
    "row", reference("l_functions"), ids=lambda row: str(lfunction_of(row).name)
)
def test_the_reference_rows(row):
    cell = {"N": row["N"], **length_of(row), "lfunction": lfunction_of(row)}
    found, matrix = weilcore.spectrum(**cell), weilcore.weil_matrix(**cell, prec=320)
    assert (found.parity, matrix.inertia().negative) == (row["parity"], row["negative"])
    assert (found.errors is None) == (cell["lfunction"].weight > 0 or row["kind"] == "LFunction")
    assert found.index_proved is (None if found.errors is None else True)
    pairs = [
        (found.lambda1, row["lambda1"]),
        (matrix.a[-1], row["a_N"]),
        (matrix.b[-1], row["b_N"]),
    ]
    pairs += zip(found.mu, row["mu"], strict=True)
    pairs += zip(found.errors or [], row["error"], strict=False)
    pairs += zip(found.mu_negative or [], row.get("mu_negative", []), strict=True)
    if row["parity"] is None:
        pairs += [
            (matrix.a_negative[-1], row["a_minus_N"]),
            (matrix.b_negative[-1], row["b_minus_N"]),
        ]
    for ball, expected in pairs:
        assert_digits(ball, expected, 30)


def test_zeta_as_a_users_lfunction_is_the_built_in():
    own = lfunctions.LFunction(
        conductor=1, gamma_shifts=[0], pole_order=1, euler_factor=lambda p: [1, -1]
    )
    ours, theirs = (weilcore.weil_matrix(12, 7, lfunction=f) for f in (own, None))
    for x, y in zip(ours.a + ours.b, theirs.a + theirs.b, strict=True):
        assert_overlap(x, y, 245)
    for x, y in zip(ours.spectrum().mu, theirs.spectrum().mu, strict=True):
        assert_overlap(x, y, 90)
    assert lfunctions.dirichlet(1, 1) == lfunctions.zeta() == theirs.lfunction


@pytest.mark.parametrize(("D", "n"), [(-4, 3), (5, 4), (8, 5), (-8, 3), (-23, 22), (24, 11)])
def test_a_quadratic_fields_matrix_is_zetas_plus_its_characters(D, n):
    factors = lfunctions.dedekind_quadratic(D), None, lfunctions.dirichlet(abs(D), n)
    field, zeta, character = (weilcore.weil_matrix(4, 11, lfunction=f).dense() for f in factors)
    with ctx.workprec(300):
        for x, y in zip(field.entries(), (zeta + character).entries(), strict=True):
            assert_overlap(x, y, 240)


@needs_gp
@pytest.mark.parametrize(
    ("label", "cutoff", "source", "digits"),
    [
        ("dirichlet:4.3", 50, "lfuncreate(-4)", 33),
        ("dirichlet:7.3", 100, "lfuncreate([znstar(7, 1), 3])", 33),
        ("quadratic:5", 200, "lfuncreate(quadpoly(5))", 30),
        ("delta", 100, "lfunetaquo(Mat([1, 24]))", 40),
        ("curve:0,-1,1,-10,-20", 300, "lfuncreate(ellinit([0, -1, 1, -10, -20]))", 30),
        ("curve:0,1,1,-2,0", 3000, "lfuncreate(ellinit([0, 1, 1, -2, 0]))", 20),
    ],
)
def test_the_zeros_agree_with_paris(label, cutoff, source, digits):
    found = weilcore.spectrum(30, cutoff=cutoff, lfunction=label, digits=15)
    heights = "[-19, 19]" if found.mu_negative else 19
    lines = printed(f"\\p 60\napply(x -> print(x), lfunzeros({source}, {heights}));")
    with ctx.workprec(300):
        zeros = [arb(line) for line in lines if line[-1].isdigit()]
        sides = [x for x in zeros if x > 1e-9], [x for x in reversed(zeros) if x < -1e-9]
        for roots, errors, side in zip(
            (found.mu, found.mu_negative or []),
            (found.errors, found.errors_negative),
            sides,
            strict=True,
        ):
            for j, mu in enumerate(roots):
                assert abs(mu - side[j]) < arb(10) ** -digits
                assert errors is None or abs(mu - side[j] - errors[j]) < 1e-48

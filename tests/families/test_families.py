"""Each family against the reference, the paper's formulas, its own transform and the zeros."""

from fractions import Fraction

import pytest
from families.explicit_cases import (
    REFERENCE,
    TERMS,
    assert_digits,
    assert_same,
    case_name,
    mp,
    paper_value,
    random_parameters,
)
from flint import acb, arb

from weilcore import explicit_formula, families
from weilcore._arithmetic.zeta import zeta_ordinates
from weilcore._base.precision import working_precision
from weilcore.families._functions.catalogue import FAMILIES
from weilcore.families._functions.function import Combination, terms_of

ORDINATES = zeta_ordinates(80, 400, 1)  # all those below 200, and one more

every_family = pytest.mark.parametrize("family", FAMILIES)
seeds = pytest.mark.parametrize("seed", [0, 1])


def member(family, seed):
    return families.named(family, **random_parameters(family, seed))


@pytest.mark.parametrize("case", REFERENCE, ids=case_name)
def test_reference(case):
    f = families.named(case["family"], **case["parameters"])
    result = explicit_formula(f)
    with working_precision(256):
        assert abs(f(0) - arb(case["F0"])) < 1e-28
        for name in TERMS:
            ball, expected = getattr(result, name), arb(case[name])
            assert isinstance(ball, arb)
            assert abs(ball - expected) <= abs(expected) * 1e-29
            assert_digits(ball, 30)


@every_family
@seeds
def test_values_are_the_papers(family, seed):
    parameters = random_parameters(family, seed)
    f = families.named(family, **parameters)
    for x in ("-2.3", "-0.41", "0.07", "1.57"):
        expected = mp.mpc(paper_value(family, x, **parameters))
        with working_precision(128):
            assert abs(f(x) - acb(str(expected.real), str(expected.imag))) < 1e-20


@every_family
@seeds
def test_the_transform_is_the_integral(family, seed):
    f = member(family, seed).shifted(Fraction(seed, 3)).dilated(1 - Fraction(seed * 7, 4))
    z = 3.5 * seed - 1.25 + 0.25j
    with working_precision(80):
        ((factor, shape),) = Combination(terms_of(f)).parts
        total = acb(0)
        for branch in shape.branches:
            # Beyond 200 even the slowest of these has fallen below 1e-20.
            start, end = branch.interval.start, branch.interval.end
            total += acb.integral(
                lambda x, analytic, b=branch: b.f(x, analytic) * (1j * x * z).exp(),
                -200 if start is None else start.ball(),
                200 if end is None else end.ball(),
            )
        assert abs(factor * total - f.transform(z)) < 1e-13


@every_family
@seeds
def test_the_total_is_the_zero_sum_within_its_bound(family, seed):
    f = member(family, seed)
    total = explicit_formula(f).total
    cut = families.truncation(f, 50, 200, zeros=ORDINATES)
    with working_precision(400):
        assert total.rad() < 1e-25 and cut.zero_sum.rad() < 1e-25 and cut.bound.is_finite()
        assert (total - cut.zero_sum).abs_lower() <= cut.zero_tail
        assert cut.discrepancy.abs_lower() <= cut.bound
        assert cut.theorem_bound is None or cut.bound <= cut.theorem_bound * (1 + 1e-9)


@pytest.mark.parametrize("family", [name for name in FAMILIES if name != "bump"])
def test_the_two_archimedean_forms_agree(family):
    f = member(family, 1)
    one, other = (explicit_formula(f, 15, form=form) for form in ("finite_part", "digamma"))
    assert_same(one.archimedean, other.archimedean, "1e-13")


@pytest.mark.parametrize(
    "family",
    [
        "hermite_gaussian",
        "hermite_function",
        "g_a",
        "E_a",
        "sech",
        "bspline",
        "sharp_mode",
        "raised_cosine_mode",
        "spline_windowed_mode",
    ],
)
def test_an_autocorrelation_has_the_squared_transform(family):
    for f in (member(family, 0), (2 - 1j) * member(family, 1).dilated("-0.8").shifted(1) / 3):
        with working_precision(128):
            value = acb(f.transform("1.7"))
            assert_same(f.autocorrelation().transform("1.7"), value * value.conjugate(), "1e-20")


def test_a_jump_takes_the_mean_of_its_limits():
    box = families.named("bspline", r=1, delta=2)
    assert [float(box(x)) for x in (0, 1, -1, "1.0001")] == [0.5, 0.25, 0.25, 0]
    across = box(arb(1, 1e-9))
    assert across.contains(0) and across.contains(0.5) and across.rad() < 1


def test_removable_points_of_the_transform():
    with working_precision(128):
        z = -4 * arb.pi() / 3
        assert_same(families.named("sharp_mode", n=2, L=3).transform(z), 2, "1e-30")
        assert_same(families.named("Q_entry", m=1, n=1, L=3).transform(0), 0.25, "1e-30")

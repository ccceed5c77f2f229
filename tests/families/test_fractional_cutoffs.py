"""A cutoff between the integers is the window L = log c itself, and not that of its floor."""

import json
from decimal import Decimal
from fractions import Fraction

import pytest
from families.explicit_cases import TERMS, assert_same, mp, paper_value
from flint import acb, arb, ctx

from weilcore import explicit_formula, families
from weilcore._cli.main import main
from weilcore.families._functions.catalogue import FAMILIES
from weilcore.families._numerics.points import Point

WINDOWS = [name for name, family in FAMILIES.items() if "L" in family.parameters]
PRIME_OF = {p**k: p for p in (2, 3, 5, 7, 11) for k in (1, 2, 3) if p**k < 13}


def logarithm(cutoff):
    """A rational L within 10^−50 of log c, which takes the other path through the code."""
    with mp.workdps(60):
        return mp.nstr(mp.log(mp.mpf(cutoff)), 55)


def modes(family):
    return {k: v for k, v in {"n": 1, "m": 2, "k": 2}.items() if k in FAMILIES[family].parameters}


def assert_near(ball, value, error=1e-25):
    with ctx.workprec(256):
        assert abs(acb(ball) - value) < error


@pytest.mark.parametrize("family", WINDOWS)
@pytest.mark.parametrize("cutoff", ["12.5", "1.5", "9/4"])
def test_every_window_has_the_papers_values_and_the_formula_of_its_logarithm(family, cutoff):
    f = families.named(family, **modes(family), cutoff=cutoff)
    value = mp.mpc(paper_value(family, "0.3", **modes(family), cutoff=mp.mpf(cutoff)))
    with ctx.workprec(256):
        assert_near(f("0.3"), acb(str(value.real), str(value.imag)))
    found = explicit_formula(f, 28)
    near = explicit_formula(families.named(family, **modes(family), L=logarithm(cutoff)), 28)
    for term in TERMS:
        assert_near(getattr(found, term), getattr(near, term))


def test_the_box_in_closed_form():
    found = explicit_formula(families.named("sharp_mode", n=0, cutoff="12.5"), 30)
    with ctx.workprec(256):
        L = arb("12.5").log()
        assert_same(found.pole, 8 * (L / 2).sinh() / L, 1e-28)
        primes = sum(arb(p).log() / arb(q).sqrt() for q, p in PRIME_OF.items())
        assert_same(abs(found.prime), 2 * primes / L, 1e-28)


def test_a_prime_has_half_its_weight_only_at_the_very_edge():
    below, at, above = (
        explicit_formula(families.named("sharp_mode", n=0, cutoff=13 + k * Fraction(1, 10**60)))
        for k in (-1, 0, 1)
    )
    with ctx.workprec(256):
        half = 1 / arb(13).sqrt()
        assert_near(abs(at.prime - below.prime), half)
        assert_near(abs(above.prime - at.prime), half)


def test_equal_logarithms_are_one_point():
    assert Point.log(Fraction(3, 2) ** 12) == Point.log(Fraction(27, 8)) * 4
    assert Point.log(Fraction(64)) == Point.log(4) * 3
    assert Point.log(Fraction(9, 8)) < Point.log(Fraction(9, 4)) * Fraction(1, 2)
    twice = Point.log(Fraction(25, 2)) * 2
    assert (twice.last_integer(), twice.exact_integer()) == (156, None)


@pytest.mark.parametrize("cutoff", [12.5, "1.25e1", "25/2", Fraction(25, 2), Decimal("12.50")])
def test_spellings_and_autocorrelations(cutoff):
    f = families.named("sharp_mode", n=0, cutoff=cutoff)
    assert str(f) == "sharp_mode(n=0, cutoff=12.5)"
    with ctx.workprec(256):
        assert_same(f.autocorrelation()(0), 2 / arb("12.5").log(), 1e-30)


@pytest.mark.parametrize("end", ["log(12.5)", "log(25/2)"])
def test_the_end_of_a_piece(end):
    box = families.custom([(f"-{end}", end, lambda x, _: acb(1))])
    with ctx.workprec(256):
        assert_same(box.transform(0), 2 * arb("12.5").log(), 1e-25)


@pytest.mark.parametrize("kind", "QR")
def test_mode_matrices(kind):
    found = families.ModeMatrix(kind, 1, cutoff="3.5").weil(28).total
    near = families.ModeMatrix(kind, 1, logarithm("3.5")).weil(28).total
    for x, y in zip(found.entries(), near.entries(), strict=True):
        assert_near(x, y)


def test_the_zeros_agree_within_their_bound():
    cut = families.truncation(families.named("raised_cosine_mode", n=0, cutoff="3.5"), 10, 60)
    assert abs(cut.discrepancy) < cut.bound < 0.02


@pytest.mark.parametrize(("text", "held"), [("12.5", "12.5"), ("1.3e1", 13), ("13.0", 13)])
def test_the_command(capsys, text, held):
    assert main(["explicit", "sharp_mode", "n=0", f"cutoff={text}", "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert printed["parameters"] == {"n": 0, "cutoff": held}
    with ctx.workprec(256):
        L = arb(text).log()
        assert_same(arb(printed["pole"]), 8 * (L / 2).sinh() / L, 1e-25)

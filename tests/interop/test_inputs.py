"""Numbers of numpy, mpmath, gmpy2 and flint mean what Python's own would, and results print."""

from decimal import Decimal
from fractions import Fraction
from xml.etree import ElementTree

import flint
import gmpy2
import mpmath
import numpy as np
import pytest
from support import assert_digits, identical

import weilcore

INTEGERS = [np.int8, np.int64, np.uint64, np.array, gmpy2.mpz, gmpy2.xmpz, flint.fmpz]
REALS = [
    *(np.float16, np.float32, np.float64, np.longdouble, np.array, Decimal, str),
    *(mpmath.mpf, mpmath.mpc, gmpy2.mpfr, gmpy2.mpq, flint.arb, flint.arf, flint.acb),
    lambda x: flint.fmpq(*x.as_integer_ratio()),
]


def generators(m):
    return m.a + m.b


@pytest.mark.parametrize("kind", INTEGERS)
def test_integers(kind):
    m = weilcore.weil_matrix(kind(3), cutoff=kind(13), prec=kind(100), threads=kind(1))
    assert identical(generators(m), generators(weilcore.weil_matrix(3, cutoff=13, prec=100)))
    assert (type(m.N), type(m.cutoff), type(m.prec)) == (int, int, int)
    assert weilcore.weil_matrix(1, kind(3)).L == 3


@pytest.mark.parametrize("kind", REALS)
def test_reals(kind):
    assert Fraction(5, 2) == weilcore.weil_matrix(1, kind(2.5)).L
    m = weilcore.WeilMatrix([kind(0.5), kind(-1.25)], [kind(0.0), kind(0.25)], 1)
    assert generators(m) == [0.5, -1.25, 0, 0.25]
    assert m.inertia(kind(-8.0)) == (0, 0, 3)
    ours, plain = (weilcore.zero_side_matrix([z], 2) for z in (kind(14.5), "14.5"))
    assert all(x.overlaps(y) for x, y in zip(generators(ours), generators(plain), strict=True))


@pytest.mark.parametrize("kind", [np.float32, np.float64, mpmath.mpf, gmpy2.mpfr, flint.arb])
@pytest.mark.parametrize("value", ["nan", "inf", "-inf"])
def test_what_is_not_finite_is_refused(kind, value):
    with pytest.raises(ValueError, match="finite"):
        weilcore.WeilMatrix([1, kind(value)], [0, 1], 1)


@pytest.mark.parametrize("value", [mpmath.mpc(2, 1), flint.acb(2, 1), 2 + 1j, np.array([2.0, 3.0])])
def test_what_is_not_real_is_refused(value):
    with pytest.raises(TypeError, match="L must be a real number"):
        weilcore.weil_matrix(1, value)


def test_a_float_is_its_shortest_decimal_and_a_long_number_keeps_its_bits():
    assert Fraction(33, 10) == weilcore.weil_matrix(1, np.float32(3.3)).L
    long = Fraction(2**400 + 1, 2**399)
    with mpmath.workprec(500):
        numbers = [mpmath.mpf(long.numerator) / long.denominator, gmpy2.mpfr(long, 500)]
    assert [weilcore.weil_matrix(1, x).L for x in numbers] == [long, long]
    with pytest.raises(TypeError, match="constant"):
        weilcore.weil_matrix(1, mpmath.pi)


@pytest.mark.parametrize("kind", [np.array, mpmath.matrix, lambda x: flint.arb_mat([x]), iter])
def test_containers(kind):
    assert generators(weilcore.WeilMatrix(kind([1, 2]), kind([0, 3]), 1)) == [1, 2, 0, 3]


def test_jupyter_shows_what_the_terminal_does():
    r = weilcore.spectrum(4, cutoff=13)
    page = ElementTree.fromstring(f"<div>{r._repr_html_()}</div>")
    assert " ".join(page.itertext()).split() == repr(r).split()
    assert r.mu[0].str(30, radius=False) in [cell.text for cell in page.iter("td")]


def test_other_results_print_as_tables_of_their_certified_digits():
    sums = weilcore.prime_sums(1, 3)
    digits = [x.str(30, radius=False) for x in (*sums.cosine, sums.sine[1])]
    assert repr(sums).split() == ["cosine", *digits[:2], "sine", "0", digits[2], "count", "12"]
    formula = weilcore.explicit_formula(weilcore.families.named("sech", a=1), digits=50)
    shown = dict(map(str.split, repr(formula).splitlines()))
    assert_digits(formula.total, shown["total"], 50)
    assert len(repr(weilcore.families.ModeMatrix("Q", 1, 2).weil(5)).splitlines()) == 4 * 3 + 1

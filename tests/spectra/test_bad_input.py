"""Bad input is refused at once, by name."""

from decimal import Decimal
from fractions import Fraction

import pytest
from support import identical

import weilcore

ENTRIES = [weilcore.spectrum, weilcore.weil_matrix, weilcore.prime_sums, weilcore.large_frequency]


@pytest.mark.parametrize("function", ENTRIES)
@pytest.mark.parametrize(
    ("arguments", "error", "named"),
    [
        ({"N": 0, "L": 3}, ValueError, "N must"),
        ({"N": 10**7, "L": 3}, ValueError, "N must"),
        ({"N": 2.5, "L": 3}, TypeError, "N must"),
        ({"N": "3", "L": 3}, TypeError, "N must"),
        ({"N": True, "L": 3}, TypeError, "N must"),
        ({"N": 3, "L": 0}, ValueError, "L must"),
        ({"N": 3, "L": -1}, ValueError, "L must"),
        ({"N": 3, "L": "0.009"}, ValueError, "L must be from 0.01 to 44"),
        ({"N": 3, "L": 44.01}, ValueError, "L must be from 0.01 to 44"),
        ({"N": 3, "L": float("nan")}, ValueError, "L must"),
        ({"N": 3, "L": float("inf")}, ValueError, "L must"),
        ({"N": 3, "L": "three"}, ValueError, "L must"),
        ({"N": 3, "L": "1e999999999"}, ValueError, "L has"),
        ({"N": 3, "L": 3j}, TypeError, "L must"),
        ({"N": 3}, TypeError, "one of L and cutoff"),
        ({"N": 3, "L": 3, "cutoff": 20}, TypeError, "one of L and cutoff"),
        ({"N": 3, "cutoff": 1}, ValueError, "cutoff must"),
        ({"N": 3, "cutoff": [13]}, TypeError, "cutoff must"),
        ({"N": 3, "cutoff": 2**64}, ValueError, "cutoff must"),
        ({"N": 3, "L": 40, "threads": 0}, ValueError, "threads must"),
    ],
)
def test_a_bad_cell(function, arguments, error, named):
    with pytest.raises(error, match=named):
        function(**arguments)


@pytest.mark.parametrize(
    "choice",
    [{"count": 0}, {"digits": 0}, {"digits": 1.5}, {"method": "qr"}, {"shifted": "no"}],
    ids=str,
)
def test_a_bad_choice_is_refused_before_the_primes(choice):
    with pytest.raises((ValueError, TypeError), match=f"{next(iter(choice))} must"):
        weilcore.spectrum(3, 40, **choice)


@pytest.mark.parametrize(
    "call",
    [
        lambda: weilcore.spectrum(10**6, 40),
        lambda: weilcore.spectrum(20000, cutoff=1000, method="pencil"),
        lambda: weilcore.weil_matrix(10**6, 40, prec=2**22),
        lambda: weilcore.prime_sums(10**6, 40, prec=2**22),
    ],
)
def test_what_cannot_fit_is_refused_with_an_estimate(call):
    with pytest.raises(ValueError, match=r"needs about \S+ GiB of memory"):
        call()


def test_every_way_to_write_a_length_means_the_same_number():
    first, *others = (
        weilcore.weil_matrix(2, L) for L in (Fraction(33, 10), 3.3, "3.3", "33/10", Decimal("3.3"))
    )
    assert all(identical(first.a, other.a) for other in others)


@pytest.mark.parametrize(
    ("cell", "prime_powers"),
    [({"L": "0.01"}, 0), ({"L": "0.693"}, 0), ({"L": "0.694"}, 1), ({"cutoff": 2}, 1)],
)
def test_the_smallest_cells_are_valid(cell, prime_powers):
    found = weilcore.spectrum(1, **cell)
    assert found.prime_powers == prime_powers
    assert len(found.mu) == 1 and found.mu[0] > 0

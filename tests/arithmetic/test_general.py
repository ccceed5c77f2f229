"""Generators of other L-functions and at half-integer frequencies, against their formulas."""

from fractions import Fraction

import pytest
from flint import acb, arb, ctx
from hypothesis import given
from hypothesis import strategies as st
from support import assert_digits, assert_overlap

from weilcore._arithmetic import sequences
from weilcore._arithmetic.primes.terms import Terms
from weilcore._base.length import Length
from weilcore._spectra.source import primes_of_cell

eighths = st.integers(-40, 40).map(lambda k: k / 8)
shifts = st.builds(acb, st.integers(-3, 60).map(lambda k: k / 8), st.just(0) | eighths)


def gamma_formula(shift, k, L):
    """I^A and I^B. The Lerch series, for L ≥ 1/2, are cut where the rest is below twice a term."""
    z = (0.5 + shift + acb(0, 2 * arb.pi() * k / L)) / 2
    first, second, power, j = acb(0), acb(0), (-2 * L * z).exp(), 0
    while j == 0 or abs(power) > arb((1, -ctx.prec)):
        first, second = first + power / (z + j), second + power / (z + j) ** 2
        power, j = power * (-2 * L).exp(), j + 1
    psi, rest = z.digamma(), arb(0, 2 * abs(power))
    diagonal = L / 2 * (arb.pi().log() - psi) + (second - z.polygamma(1)) / 4
    return diagonal.real + rest, (psi + first).imag / 2 + rest


def formula(terms, gamma_shifts, pole_order, conductor, k, L):
    nu = 2 * arb.pi() * k / L
    parts = [gamma_formula(shift, k, L) for shift in gamma_shifts]
    for m, value in terms:
        term = value.conjugate() * acb(m) ** acb(-0.5, nu)
        parts.append(((L - arb(m).log()) * term.real, term.imag))
    A, B = map(sum, zip(*parts, strict=True))
    square = -((L / 4).cosh() ** 2) if k % 1 else (L / 4).sinh() ** 2
    h = 8 * pole_order * square / (L * (nu * nu + 0.25)) ** 2
    a = h * (0.25 - nu * nu) + arb(conductor).log() / L - 2 * A / L**2
    return a, h * (nu * nu + 0.25) * k + B / (arb.pi() * L)


@given(
    st.lists(st.tuples(st.integers(2, 40), st.builds(acb, eighths, st.just(0) | eighths))),
    st.lists(shifts, min_size=1, max_size=2),
    st.integers(0, 2),
    st.integers(1, 40),
    st.booleans(),
    st.integers(2, 300),
)
def test_any_data_on_both_sides(terms, gamma_shifts, pole_order, N, half, prec):
    length, source = Length(cutoff=40), Terms([m for m, _ in terms], [x for _, x in terms])
    data = {"gamma_shifts": gamma_shifts, "pole_order": pole_order, "conductor": 11}
    a, b = sequences.general(source, N, length, prec, 2, **data, half=half, two_sided=True)
    assert len(a) == len(b) == 2 * N + 1
    with ctx.workprec(2 * prec + 64):
        origin = 0 if half else formula(terms, *data.values(), 0, length.ball())[1]
        for n in {-N, -1, 0, 1, N}:
            diagonal, odd = formula(terms, *data.values(), n + half / 2, length.ball())
            assert_overlap(a[n + N], diagonal, prec - 10)
            assert_overlap(b[n + N], odd - origin, prec - 10)


def test_the_published_first_entry_of_the_odd_sector():
    length = Length(L=Fraction(4))
    a, b = sequences.general(primes_of_cell(3, length, 128, 1), 3, length, 128, 1, half=True)
    with ctx.workprec(128):
        assert_digits(4 * (a[0] + 2 * b[0]), "0.05743040559929145908", 18)


@pytest.mark.parametrize("shift", [arb(-0.5), acb(-1, 2), arb.nan()])
def test_a_shift_with_poles_in_the_strip_is_refused(shift):
    with pytest.raises(ValueError, match="real part above"):
        sequences.gamma_terms(shift, 3, Length(cutoff=5), 64, 1)


@pytest.mark.parametrize("half", [False, True])
@pytest.mark.parametrize(
    ("shift", "L", "N", "prec"),
    [
        (0, "5/2", 40000, 200),
        (5.5, "7", 900, 600),
        (-0.375, "1/2", 300, 100),
        (0.25 - 3j, "3", 300, 150),
    ],
)
def test_low_and_high_modes_hold_the_formula(shift, L, N, prec, half):
    length = Length(L=Fraction(L))
    diagonal, odd = sequences.gamma_terms(acb(shift), N, length, prec, 2, half=half)
    with ctx.workprec(2 * prec + 64):
        for n in {1, N, *range(15, 290, 16), *range(16, 290, 16), min(N, 5800)}:
            expected = gamma_formula(acb(shift), n + half / 2, length.ball())
            for ball, value in zip((diagonal[n], odd[n]), expected, strict=True):
                assert ball.contains(value) and ball.rad() < arb((1, 2 - prec))


@pytest.mark.parametrize(
    ("gamma_shifts", "distinct"), [([1], 1), ([0, 0, 1], 2), ([2j, -2j], 2), ([2j, 1], 3)]
)
def test_the_sides_share_the_terms_of_each_shift(gamma_shifts, distinct, monkeypatch):
    asked, original = [], sequences.generators.gamma_terms

    def recorded(L, shift, constant, modes, *rest):
        asked.append(modes)
        return original(L, shift, constant, modes, *rest)

    monkeypatch.setattr(sequences.generators, "gamma_terms", recorded)
    data = {"gamma_shifts": list(map(acb, gamma_shifts)), "two_sided": True}
    sequences.general(Terms([2], [acb(0, 1)]), 5, Length(cutoff=3), 64, 1, **data)
    assert asked.count(range(6)) == distinct

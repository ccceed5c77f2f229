"""A certified spectrum, as users get it, and its forms as text and as JSON."""

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from types import SimpleNamespace
from typing import Any

from flint import arb

from .._base.length import HasLength, Length
from .._base.precision import working_precision
from .._base.text import digits_text, enclosing_text, html_table, table
from .._interop.doubles import Doubles
from .._interop.multiprecision import Multiprecision
from .._interop.walk import namespace
from .._native import limbs


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Spectrum(HasLength):
    """The least positive eigenvalues of a contrast pencil, and the ground state of its S.

    Every ball contains the true value for the finite matrix. `mu` is ascending, and `errors` holds
    μ_j − γ_j, or is None unless the matrix came from primes. `lambda1` and `lambda2` are the two
    least eigenvalues of S, and `gap` is λ2 − λ1. `overlap` is |δ·e| for the unit ground vector e,
    where δ has 1/√L in each entry. `precision` is the number of bits finally used.

    >>> import weilcore
    >>> found = weilcore.spectrum(5, 5)
    >>> print(found.lambda1.str(5, radius=False), found.errors[0].str(5, radius=False))
    2.6600e-24 1.1904e-6
    """

    N: int
    mu: list[arb]
    errors: list[arb] | None
    lambda1: arb
    lambda2: arb
    gap: arb
    overlap: arb
    prime_powers: int | None
    precision: int
    digits: int
    shifted: bool
    method: str
    _length: Length
    _ground: list[arb] | None = field(default=None)  # as Solution.ground; may be wide

    def __repr__(self) -> str:
        return "\n\n".join([_heading(self), table(_level_rows(self)), table(_mu_rows(self))])

    def _repr_html_(self) -> str:
        header, *rows = _mu_rows(self)
        return html_table(_level_rows(self), caption=_heading(self)) + html_table(rows, header)

    def to_mpmath(self) -> SimpleNamespace:
        """The same names, with each ball's midpoint as an mpmath number that has every digit.

        >>> import weilcore
        >>> print(f"{float(weilcore.spectrum(5, 5).to_mpmath().mu[0]):.6f}")
        14.134726
        """
        with Multiprecision() as converter:
            return namespace(self, converter)

    def to_numpy(self) -> SimpleNamespace:
        """The same names, as doubles and arrays, with a RuntimeWarning for what they lose.

        >>> import weilcore
        >>> weilcore.spectrum(5, 5).to_numpy().mu.round(3).tolist()
        [14.135, 21.042, 29.368]
        """
        with Doubles() as doubles:
            if self.errors is not None:
                doubles.compare(self.mu, self.errors, "mu_j - gamma_j")
            return namespace(self, doubles)

    def __reduce__(self) -> tuple[Callable[..., "Spectrum"], tuple[Any, ...]]:
        # python-flint's balls do not pickle, so they travel as serialized limbs.
        values = {each.name: getattr(self, each.name) for each in fields(self)}
        single = {name: limbs.serialize([x]) for name, x in values.items() if isinstance(x, arb)}
        listed = {name: limbs.serialize(x) for name, x in values.items() if isinstance(x, list)}
        plain = {name: x for name, x in values.items() if not isinstance(x, arb | list)}
        return _unpacked, (plain, single, listed)


def _unpacked(
    plain: dict[str, Any], single: dict[str, bytes], listed: dict[str, bytes]
) -> Spectrum:
    values = dict(plain)
    values.update({name: limbs.deserialize(serialized)[0] for name, serialized in single.items()})
    values.update({name: limbs.deserialize(serialized) for name, serialized in listed.items()})
    return Spectrum(**values)


def levels(spectrum: Spectrum) -> dict[str, arb]:
    return {name: getattr(spectrum, name) for name in ("lambda1", "lambda2", "gap", "overlap")}


def ordinates(spectrum: Spectrum) -> list[arb]:
    with working_precision(spectrum.precision):
        return [mu - error for mu, error in zip(spectrum.mu, spectrum.errors or [], strict=False)]


def _heading(spectrum: Spectrum) -> str:
    parts = [f"N = {spectrum.N}", str(spectrum._length)]
    if spectrum.prime_powers is not None:
        parts.append(f"{spectrum.prime_powers} prime powers")
    parts.append("shifted pencil" if spectrum.shifted else "unshifted pencil")
    return ", ".join([*parts, f"{spectrum.precision} bits"])


def _level_rows(spectrum: Spectrum) -> list[list[str]]:
    return [[name, digits_text(ball, spectrum.digits)] for name, ball in levels(spectrum).items()]


def _mu_rows(spectrum: Spectrum) -> list[list[str]]:
    """A header, then a row for each μ."""
    columns = {"mu_j": spectrum.mu}
    if spectrum.errors is not None:
        columns |= {"gamma_j": ordinates(spectrum), "mu_j - gamma_j": spectrum.errors}
    rows = [
        [str(j), *(digits_text(ball, spectrum.digits) for ball in balls)]
        for j, balls in enumerate(zip(*columns.values(), strict=True), start=1)
    ]
    return [["j", *columns], *rows]


def as_json(spectrum: Spectrum) -> dict[str, Any]:
    """Plain data in which each ball is decimal text that still contains it."""

    def texts(balls: list[arb]) -> list[str]:
        return [enclosing_text(ball, spectrum.digits) for ball in balls]

    return {
        "N": spectrum.N,
        **spectrum._length.keyword(),
        "shifted": spectrum.shifted,
        "method": spectrum.method,
        "digits": spectrum.digits,
        "precision": spectrum.precision,
        "prime_powers": spectrum.prime_powers,
        **{name: enclosing_text(x, spectrum.digits) for name, x in levels(spectrum).items()},
        "mu": texts(spectrum.mu),
        "gamma": None if spectrum.errors is None else texts(ordinates(spectrum)),
        "errors": None if spectrum.errors is None else texts(spectrum.errors),
    }

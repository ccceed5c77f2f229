"""A certified spectrum, as users get it."""

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from types import SimpleNamespace
from typing import Any

from flint import arb

from .._base.length import HasLength, Length
from .._interop.doubles import Doubles
from .._interop.multiprecision import Multiprecision
from .._interop.walk import namespace
from .._native import limbs
from . import report


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Spectrum(HasLength):
    """The least positive eigenvalues of a contrast pencil, and the ground state of its S.

    Every ball contains the true value for the finite matrix.
    """

    N: int
    mu: list[arb]  # ascending
    errors: list[arb] | None  # μ_j − γ_j; None unless the matrix came from primes
    lambda1: arb
    lambda2: arb
    gap: arb  # λ2 − λ1
    overlap: arb  # |δ · unit ground vector|, where δ has 1/√L in each entry
    prime_powers: int | None
    precision: int  # the bits finally used
    digits: int
    shifted: bool
    method: str
    _length: Length
    _ground: list[arb] | None = field(default=None)  # as Solution.ground; may be wide

    def __repr__(self) -> str:
        return report.as_text(self)

    def _repr_html_(self) -> str:
        return report.as_html(self)

    def to_mpmath(self) -> SimpleNamespace:
        """The same names, with each ball's midpoint as an mpmath number that has every digit."""
        with Multiprecision() as converter:
            return namespace(self, converter)

    def to_numpy(self) -> SimpleNamespace:
        """The same names, as doubles and arrays, with a RuntimeWarning for what they lose."""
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

"""A user's own Euler factors: the rule that gives them, and the checked table up to a cutoff."""

import hashlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from flint import fmpq_poly, fmpz, fmpz_poly

from .._base import arguments
from .._native.primes import primes_between
from . import _numbers
from ._numbers import Exact, Gaussian
from ._series import EulerProduct, Number, newton_sum

Factor = tuple[Exact, ...]  # c_1, c_2, … of 1/L_p, without the zeros at the end

_ADVICE = "pass the original LFunction"


def _checked(given: Any, p: int, degree: int) -> Factor:
    name = f"the Euler factor at {p}"
    if isinstance(given, fmpz_poly | fmpq_poly):
        given = given.coeffs()
    items = _numbers.in_order(given, name)
    factor = [_numbers.exact(c, f"a coefficient of {name}", floats=False) for c in items]
    if factor[:1] != [1]:
        raise ValueError(
            f"{name} must list 1/L_p from its constant term, which is 1, "
            f"not {arguments.shown(given)}"
        )
    while factor[-1] == 0:
        factor.pop()
    if len(factor) - 1 > degree:
        raise ValueError(
            f"{name} has the degree {len(factor) - 1}, which exceeds the number of gamma shifts, "
            f"{degree}"
        )
    return tuple(factor[1:])


def _tabulated(factors: dict[int, Factor], last: int) -> "Table":
    digest, real = hashlib.sha256(), True
    for p, factor in factors.items():
        parts = (c if isinstance(c, Gaussian) else (c,) for c in factor)
        texts = ("i".join(f"{x.numerator:x}/{x.denominator:x}" for x in each) for each in parts)
        digest.update(f"{p}:{','.join(texts)};".encode())
        real = real and not any(isinstance(c, Gaussian) for c in factor)
    return Table(digest.hexdigest(), real, last, factors)


@dataclass(frozen=True)
class Table(EulerProduct):
    """The factors at the primes up to `last`. One that was read from a result has only a digest."""

    digest: str
    is_real: bool
    last: int = field(compare=False)
    factors: Mapping[int, Factor] | None = field(compare=False, repr=False)

    @property
    def real(self) -> bool:
        return self.is_real

    def up_to(self, last: int) -> "Table":
        if any(fmpz(m).is_prime() for m in range(self.last + 1, last + 1)):
            raise ValueError(
                f"this needs the Euler factors up to {last}, and the LFunction of a result holds "
                f"only those up to {self.last}: {_ADVICE}"
            )
        if last >= self.last or self.factors is None:
            return self
        return _tabulated({p: factor for p, factor in self.factors.items() if p <= last}, last)

    def power_sums(self, primes: list[int], k: int, threads: int) -> Sequence[Number]:
        if (factors := self.factors) is None:
            raise ValueError(f"a stored result holds no Euler factors: {_ADVICE}")
        return [newton_sum([*map(_numbers.ball, factors[p][:k])], k) for p in primes]


class Rule(EulerProduct):
    """The user's function or mapping. It is asked once for each prime."""

    def __init__(self, euler_factor: Callable[[int], Any] | Mapping[int, Any], degree: int) -> None:
        if not (callable(euler_factor) or isinstance(euler_factor, Mapping)):
            raise TypeError(
                "euler_factor must be a function of p, or a mapping from primes, "
                f"not {arguments.shown(euler_factor)}"
            )
        self._rule = dict(euler_factor) if isinstance(euler_factor, Mapping) else euler_factor
        self._degree = degree
        self._known: dict[int, Factor] = {}
        self._latest: Table | None = None

    def _given(self, p: int) -> Any:
        if isinstance(self._rule, dict):
            if (key := p if p in self._rule else str(p)) not in self._rule:
                raise ValueError(f"the Euler factor at {p} is missing")
            return self._rule[key]
        try:
            return self._rule(p)
        except Exception as error:
            raise ValueError(
                f"the Euler factor at {p} failed with {type(error).__name__}: {error}"
            ) from error

    def _factor(self, p: int) -> Factor:
        if p not in self._known:
            self._known[p] = _checked(self._given(p), p, self._degree)
        return self._known[p]

    def up_to(self, last: int) -> Table:
        if (table := self._latest) is None or table.last != last:
            factors = {p: self._factor(p) for p in primes_between(2, max(last, 1))}
            self._latest = table = _tabulated(factors, last)
        return table

    def power_sums(self, primes: list[int], k: int, threads: int) -> Sequence[Number]:
        return self.up_to(max(primes, default=1)).power_sums(primes, k, threads)

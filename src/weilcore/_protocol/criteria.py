"""One line of the report, and the rules by which a ball earns a verdict."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from flint import arb

from .._base.text import digits_text

PASS, FAIL, UNDECIDED, FIGURE = "pass", "fail", "undecided", "figure"


@dataclass(frozen=True, eq=False, repr=False)
class Check:
    """An item of the protocol's report.

    `verdict` is "pass" or "fail" where that is proved, "undecided" where the precision falls short,
    and "figure" for a number that is reported without a criterion. `value` is None if it could not
    be computed, and `note` then says why.

    >>> import weilcore
    >>> check = weilcore.verify(2, 2)["r_sym"]
    >>> check.verdict, check.value < check.threshold
    ('pass', True)
    """

    section: str
    name: str
    value: arb | None
    relation: str  # of the value to the threshold: "<", ">", or "" for a figure
    threshold: arb | None
    verdict: str
    note: str = ""

    @property
    def passed(self) -> bool:
        """Whether the check is proved to hold, or has no criterion."""
        return self.verdict in (PASS, FIGURE)

    def _cells(self) -> list[str]:
        value = "-" if self.value is None else digits_text(self.value, 10 if self.passed else 5)
        limit = "" if self.threshold is None else self.threshold.mid().str(3, radius=False)
        return [self.name, value, f"{self.relation} {limit}" if limit else "", self.verdict]

    def __repr__(self) -> str:
        name, *claim, verdict = self._cells()
        note = f" ({self.note})" if self.note else ""
        return f"{name} = {' '.join(claim).strip()}: {verdict}{note}"


class Criterion(NamedTuple):
    relation: str
    judge: Callable[[arb, arb], str]  # the verdict on a value, given the threshold


def _verdict(proved: bool, refuted: bool) -> str:
    return FAIL if refuted else PASS if proved else UNDECIDED


BELOW = Criterion("<", lambda value, limit: _verdict(value < limit, value >= limit))

# The residual of an identity. Its true value is 0, so a ball without 0 fails however small it is.
VANISHES = Criterion("<", lambda value, limit: _verdict(value < limit, value > 0))

# Positive by more than the rounding error. Falling short of that margin refutes nothing.
RESOLVED = Criterion(">", lambda value, margin: _verdict(value > margin, value <= 0))

# A radius, which only more precision can improve.
NARROW = Criterion("<", lambda value, limit: _verdict(value < limit, False))

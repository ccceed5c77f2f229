"""The outcome of the protocol, as users get it, and its forms as text and as JSON."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from flint import arb

from .._base import arguments
from .._base.length import HasLength, Length
from .._base.precision import bits_for, working_precision
from .._base.text import digits_text, enclosing_text, table
from .criteria import FAIL, PASS, UNDECIDED, Check
from .evidence import SAFETY_FACTOR

_JSON_DIGITS, _MU_DIGITS, _VALUE_DIGITS = 30, 20, 5


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Verification(HasLength):
    """The pass–fail report of §10. `report["r_sym"]` is the check of that name.

    The balls in `mu`, `mu_unshifted` and `errors` contain the true values for the finite matrix. A
    list is empty where it could not be computed, and a check then says why.

    >>> import weilcore
    >>> report = weilcore.verify(2, 2)
    >>> report.failures, report.mu[0].str(10, radius=False)
    ([], '14.31624053')
    """

    N: int
    working_digits: int
    precision: int  # in bits
    prime_powers: int | None
    checks: list[Check]
    mu: list[arb]  # all N, ascending
    mu_unshifted: list[arb]
    errors: list[arb]  # μ_j − γ_j; empty unless the matrix is arithmetic
    _length: Length
    _goal_digits: int
    _second_method: str | None  # of the prime sums, if the matrix is arithmetic
    _relative_errors: list[arb]
    _pair_residuals: list[arb]

    @property
    def failures(self) -> list[Check]:
        """The checks that failed or are undecided."""
        return [check for check in self.checks if not check.passed]

    @property
    def passed(self) -> bool:
        """Whether no check failed or is undecided."""
        return not self.failures

    def __bool__(self) -> bool:
        # Otherwise `assert verify(...)` would hold for a report that failed.
        return self.passed

    def __getitem__(self, name: str) -> Check:
        for check in self.checks:
            if check.name == name:
                return check
        raise KeyError(f"no check is named {arguments.shown(name)}")

    __iter__ = None  # Python would otherwise iterate by calling __getitem__ with integers

    def as_json(self) -> dict[str, Any]:
        """Plain data in which each ball is decimal text that still contains it.

        >>> import weilcore
        >>> weilcore.verify(2, 2).as_json()["passed"]
        True
        """
        return _as_json(self)

    def __repr__(self) -> str:
        return _as_text(self)


def shown(name: str, ball: arb | None) -> str:
    digits = _MU_DIGITS if name.startswith("mu") else _VALUE_DIGITS
    return "-" if ball is None else digits_text(ball, digits)


def encoded(ball: arb | None) -> str | None:
    return None if ball is None else enclosing_text(ball, _JSON_DIGITS)


def _top(result: Verification) -> arb:
    """T = e^L."""
    with working_precision(bits_for(_JSON_DIGITS) + 16):
        cutoff = result.cutoff
        return result._length.ball().exp() if cutoff is None else arguments.rational_ball(cutoff)


def _columns(result: Verification) -> dict[str, list[arb]]:
    """What is reported for each j."""
    with working_precision(result.precision):
        absolute = [abs(error) for error in result.errors]
    return {
        "mu": result.mu,
        "mu_unshifted": result.mu_unshifted,
        "e_abs": absolute,
        "e_rel": result._relative_errors,
        "r_gev": result._pair_residuals,
    }


def _cell(result: Verification) -> str:
    precision = f"{result.working_digits} working digits ({result.precision} bits)"
    return f"N = {result.N}, {result._length}, {precision}"


def _heading(result: Verification) -> str:
    goal, counted = result._goal_digits, result.prime_powers
    top = result._length.keyword().get("cutoff") or digits_text(_top(result), 10)
    first = f"{_cell(result)}, T = {top}"
    origin = "not checked against the primes or the zeta zeros"
    if result._second_method:
        origin = f"entries checked against a second pass over the primes ({result._second_method})"
    return (
        f"{first}{'' if counted is None else f', {counted} prime powers'}\n"
        f"accuracy and precision goals {goal} digits, tau_res = 1e-{goal}, "
        f"C_eig = {SAFETY_FACTOR * (2 * result.N + 1)}\n{origin}"
    )


def check_table(checks: Sequence[Check]) -> str:
    """Many checks can share an obstacle, so each is spelled out once, below the table."""
    notes = list(dict.fromkeys(check.note for check in checks if check.note))
    rows = [["", "check", "value", "threshold", "verdict"]]
    for section, members in groupby(checks, lambda check: check.section):
        for index, check in enumerate(members):
            *cells, verdict = check._cells()
            mark = f" [{notes.index(check.note) + 1}]" if check.note else ""
            verdict = verdict if check.passed else verdict.upper()
            rows.append(["" if index else section, *cells, verdict + mark])
    return "\n".join([table(rows), *(f"[{k}] {note}" for k, note in enumerate(notes, start=1))])


def _mu_table(result: Verification) -> list[str]:
    columns = {name: balls for name, balls in _columns(result).items() if balls}
    rows = [
        [str(j), *map(shown, columns, balls)]
        for j, balls in enumerate(zip(*columns.values(), strict=True), start=1)
    ]
    return [table([["j", *columns], *rows])] if rows else []


def outcome(result: Verification) -> str:
    counts = Counter(check.verdict for check in result.checks)
    tally = f"{counts[PASS]} passed, {counts[FAIL]} failed, {counts[UNDECIDED]} undecided"
    return f"{'PASSED' if result.passed else 'NOT PASSED'}: {_cell(result)}: {tally}"


def _as_text(result: Verification) -> str:
    parts = [_heading(result), check_table(result.checks), *_mu_table(result), outcome(result)]
    return "\n\n".join(parts)


def _as_json(result: Verification) -> dict[str, Any]:
    def described(check: Check) -> dict[str, Any]:
        balls = {"value": encoded(check.value), "threshold": encoded(check.threshold)}
        return vars(check) | balls

    return {
        "passed": result.passed,
        "N": result.N,
        **result._length.keyword(),
        "T": encoded(_top(result)),
        "working_digits": result.working_digits,
        "precision": result.precision,
        "accuracy_goal": result._goal_digits,
        "precision_goal": result._goal_digits,
        "C_eig": SAFETY_FACTOR * (2 * result.N + 1),
        "prime_powers": result.prime_powers,
        "entries_checked_by": result._second_method,
        "checks": [described(check) for check in result.checks],
        **{name: list(map(encoded, balls)) for name, balls in _columns(result).items()},
    }

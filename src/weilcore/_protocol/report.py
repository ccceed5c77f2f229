"""The protocol's reports as text and as JSON."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby, zip_longest
from typing import TYPE_CHECKING, Any

from flint import arb

from .._base.arguments import rational_ball
from .._base.precision import bits_for, working_precision
from .._base.text import digits_text, enclosing_text, table
from .criteria import FAIL, PASS, UNDECIDED, Check
from .evidence import SAFETY_FACTOR

if TYPE_CHECKING:
    from .result import Verification

_JSON_DIGITS, _MU_DIGITS, _FIGURE_DIGITS = 30, 20, 5
_MOVING_CHECKS = (
    "lambda1",
    "gap",
    "lambda_min_G_plus",
    "lambda_min_G_minus",
    "kappa_G_plus",
    "kappa_G_minus",
)


def _shown(ball: arb | None, digits: int) -> str:
    return "-" if ball is None else digits_text(ball, digits)


def _encoded(ball: arb | None) -> str | None:
    return None if ball is None else enclosing_text(ball, _JSON_DIGITS)


def _top(result: "Verification") -> arb:
    """T = e^L."""
    with working_precision(bits_for(_JSON_DIGITS) + 16):
        cutoff = result.cutoff
        return result._length.ball().exp() if cutoff is None else rational_ball(cutoff)


def _columns(result: "Verification") -> dict[str, list[arb]]:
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


def _cell(result: "Verification") -> str:
    precision = f"{result.working_digits} working digits ({result.precision} bits)"
    return f"N = {result.N}, {result._length}, {precision}"


def _heading(result: "Verification") -> str:
    goal, counted = result._goal_digits, result.prime_powers
    top = result._length.keyword().get("cutoff") or _shown(_top(result), 10)
    first = f"{_cell(result)}, T = {top}"
    origin = "not checked against the primes or the zeta zeros"
    if result._second_method:
        origin = f"entries checked against a second pass over the primes ({result._second_method})"
    return (
        f"{first}{'' if counted is None else f', {counted} prime powers'}\n"
        f"accuracy and precision goals {goal} digits, tau_res = 1e-{goal}, "
        f"C_eig = {SAFETY_FACTOR * (2 * result.N + 1)}\n{origin}"
    )


def _check_table(checks: Sequence[Check]) -> str:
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


def _mu_table(result: "Verification") -> list[str]:
    columns = {name: balls for name, balls in _columns(result).items() if balls}
    digits = [_MU_DIGITS if name.startswith("mu") else _FIGURE_DIGITS for name in columns]
    rows = [
        [str(j), *map(_shown, balls, digits)]
        for j, balls in enumerate(zip(*columns.values(), strict=True), start=1)
    ]
    return [table([["j", *columns], *rows])] if rows else []


def _outcome(result: "Verification") -> str:
    counts = Counter(check.verdict for check in result.checks)
    tally = f"{counts[PASS]} passed, {counts[FAIL]} failed, {counts[UNDECIDED]} undecided"
    return f"{'PASSED' if result.passed else 'NOT PASSED'}: {_cell(result)}: {tally}"


def as_text(result: "Verification") -> str:
    parts = [_heading(result), _check_table(result.checks), *_mu_table(result), _outcome(result)]
    return "\n\n".join(parts)


def as_json(result: "Verification") -> dict[str, Any]:
    def described(check: Check) -> dict[str, Any]:
        balls = {"value": _encoded(check.value), "threshold": _encoded(check.threshold)}
        return vars(check) | balls

    return {
        "passed": result.passed,
        "N": result.N,
        **result._length.keyword(),
        "T": _encoded(_top(result)),
        "working_digits": result.working_digits,
        "precision": result.precision,
        "accuracy_goal": result._goal_digits,
        "precision_goal": result._goal_digits,
        "C_eig": SAFETY_FACTOR * (2 * result.N + 1),
        "prime_powers": result.prime_powers,
        "entries_checked_by": result._second_method,
        "checks": [described(check) for check in result.checks],
        **{name: list(map(_encoded, balls)) for name, balls in _columns(result).items()},
    }


def _moving_row(result: "Verification") -> dict[str, arb | None]:
    """There is no μ_3 at N = 2."""
    row = {name: result[name].value for name in _MOVING_CHECKS}
    return row | dict(zip_longest(("mu_1", "mu_2", "mu_3"), result.mu[:3]))


def moving_table(results: Sequence["Verification"]) -> str:
    """A row for each cell, then its outcome, with every check that did not pass."""
    rows = [["N", "L", *_moving_row(results[0])]]
    for result in results:
        cells = [
            _shown(ball, _MU_DIGITS if name.startswith("mu") else _FIGURE_DIGITS)
            for name, ball in _moving_row(result).items()
        ]
        rows.append([str(result.N), str(result.L), *cells])
    outcomes = [
        _outcome(result) + ("" if result.passed else f"\n{_check_table(result.failures)}")
        for result in results
    ]
    return "\n".join([table(rows), "", *outcomes])


def moving_json(results: Sequence["Verification"]) -> dict[str, Any]:
    def row(result: "Verification") -> dict[str, Any]:
        cells = {name: _encoded(ball) for name, ball in _moving_row(result).items()}
        return {"N": result.N, **result._length.keyword(), **cells}

    return {
        "passed": all(result.passed for result in results),
        "table": list(map(row, results)),
        "reports": list(map(as_json, results)),
    }

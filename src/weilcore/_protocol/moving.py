"""The paper's moving table: the chief results of several verified cells, side by side."""

from collections.abc import Sequence
from itertools import zip_longest
from typing import Any

from flint import arb

from .._base.text import table
from .result import Verification, check_table, encoded, outcome, shown

_MOVING_CHECKS = (
    "lambda1",
    "gap",
    "lambda_min_G_plus",
    "lambda_min_G_minus",
    "kappa_G_plus",
    "kappa_G_minus",
)


def _moving_row(result: Verification) -> dict[str, arb | None]:
    """There is no μ_3 at N = 2."""
    row = {name: result[name].value for name in _MOVING_CHECKS}
    return row | dict(zip_longest(("mu_1", "mu_2", "mu_3"), result.mu[:3]))


def moving_table(results: Sequence[Verification]) -> str:
    """A row for each cell, then its outcome, with every check that did not pass."""
    rows = [["N", "L", *_moving_row(results[0])]]
    for result in results:
        cells = [shown(name, ball) for name, ball in _moving_row(result).items()]
        rows.append([str(result.N), str(result.L), *cells])
    outcomes = [
        outcome(result) + ("" if result.passed else f"\n{check_table(result.failures)}")
        for result in results
    ]
    return "\n".join([table(rows), "", *outcomes])


def moving_json(results: Sequence[Verification]) -> dict[str, Any]:
    def row(result: Verification) -> dict[str, Any]:
        cells = {name: encoded(ball) for name, ball in _moving_row(result).items()}
        return {"N": result.N, **result._length.keyword(), **cells}

    return {
        "passed": all(result.passed for result in results),
        "table": list(map(row, results)),
        "reports": [result.as_json() for result in results],
    }

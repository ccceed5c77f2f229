"""The outcomes of a sweep as a table for the terminal, and as CSV, JSON and LaTeX."""

import csv
import io
import json
import re
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

from flint import arb

from .._base.precision import working_precision
from .._base.text import digits_text, rational_text, table
from .._spectra import result
from .._spectra.result import Spectrum, levels
from .cells import FailedCell, Outcome

# The two tables for the eye are summaries. CSV and JSON have every digit of every number.
_SHOWN_DIGITS, _SHOWN_MU_DIGITS, _SHOWN_ERRORS = 6, 16, 3

_LATEX_ESCAPES = str.maketrans(
    {character: f"\\{character}" for character in "#$%&_{}"}
    | {"\\": r"\textbackslash{}", "^": r"\^{}", "~": r"\~{}", "<": "$<$", ">": "$>$", "|": "$|$"}
    | {"λ": r"$\lambda$", "μ": r"$\mu$", "δ": r"$\delta$", "γ": r"$\gamma$", "−": "$-$"}
)


def _spectra(outcomes: Sequence[Outcome]) -> list[Spectrum]:
    return [each for each in outcomes if isinstance(each, Spectrum)]


def _most_mu(outcomes: Sequence[Outcome]) -> int:
    return max((len(spectrum.mu) for spectrum in _spectra(outcomes)), default=0)


def _name(outcome: Outcome) -> str:
    return result.other_name(outcome.lfunction) or "zeta"


def _only_zeta(outcomes: Sequence[Outcome]) -> bool:
    return not any(result.other_name(each.lfunction) for each in outcomes)


def _place(outcome: Outcome) -> dict[str, str]:
    """The columns that name a cell."""
    (name, length), *_ = outcome._length.keyword().items()
    return {"lfunction": _name(outcome), "N": str(outcome.N), name: str(length)}


def _summary(outcomes: Sequence[Outcome]) -> tuple[list[str], list[str], list[dict[str, str]]]:
    """The columns that name the cells, those of the numbers, and the rows, which may lack some."""
    most = max((len(each.errors or ()) for each in _spectra(outcomes)), default=0)
    errors = [f"mu_{j} - gamma_{j}" for j in range(1, min(most, _SHOWN_ERRORS) + 1)]
    rows = list(map(_place, outcomes))
    for row, each in zip(rows, outcomes, strict=True):
        if isinstance(each, Spectrum):
            balls = {"lambda1": each.lambda1, "gap": each.gap}
            balls |= zip(errors, each.errors or [], strict=False)
            digits = min(each.digits, _SHOWN_DIGITS)
            row |= {name: digits_text(ball, digits) for name, ball in balls.items()}
            if each.mu:
                row["mu_1"] = digits_text(each.mu[0], min(each.digits, _SHOWN_MU_DIGITS))
    places = [name for name in ("N", "L", "cutoff") if any(name in row for row in rows)]
    if not _only_zeta(outcomes):
        places.insert(0, "lfunction")
    return places, ["lambda1", "gap", "mu_1", *errors], rows


def as_text(outcomes: Sequence[Outcome]) -> str:
    places, numbers, rows = _summary(outcomes)
    columns = places + numbers
    body = [[row.get(name, "") for name in columns] for row in rows]
    header, *lines = table([columns, *body]).split("\n")
    for i, each in enumerate(outcomes):
        if isinstance(each, FailedCell):
            lines[i] = f"{lines[i].ljust(header.index(numbers[0]))}failed: {each.reason}"
    return "\n".join([header, *lines, ""])


def _latex_name(name: str) -> str:
    symbols = {
        "lfunction": r"L\mbox{-function}",
        "cutoff": "c",
        "lambda1": r"\lambda_1",
        "gap": r"\lambda_2 - \lambda_1",
    }
    return symbols.get(name) or re.sub("(mu|gamma)", r"\\\1", name)


def _latex_number(text: str) -> str:
    return "$" + re.sub(r"e\+?(-?[0-9]+)", r" \\times 10^{\1}", text) + "$" if text else ""


def _latex_text(text: str) -> str:
    return text.translate(_LATEX_ESCAPES).encode("ascii", "replace").decode()


def as_latex(outcomes: Sequence[Outcome]) -> str:
    """A `tabular` that needs no package."""
    places, numbers, rows = _summary(outcomes)
    lines = []
    for row, each in zip(rows, outcomes, strict=True):
        entries = [_latex_number(row.get(name, "")) for name in places + numbers]
        if "lfunction" in places:
            entries[0] = rf"\mbox{{{_latex_text(row['lfunction'])}}}"
        if isinstance(each, FailedCell):
            reason = _latex_text(each.reason)
            failure = rf"\multicolumn{{{len(numbers)}}}{{p{{0.6\linewidth}}}}{{failed: {reason}}}"
            entries[len(places) :] = [failure]
        lines.append(" & ".join(entries) + r" \\")
    header = " & ".join(f"${_latex_name(name)}$" for name in places + numbers) + r" \\"
    opening = rf"\begin{{tabular}}{{{'r' * len(places)}{'l' * len(numbers)}}}"
    rule = r"\hline"
    return "\n".join([opening, rule, header, rule, *lines, rule, r"\end{tabular}", ""])


def _with_logarithm(name: str, ball: arb, digits: int) -> dict[str, str]:
    """A spreadsheet reads 1e-400 as 0, so log10 of the absolute value goes beside it."""
    with working_precision(64):
        logarithm = abs(ball).log() / arb(10).log()
        text = digits_text(logarithm, 12) if logarithm.is_finite() else ""
    return {name: digits_text(ball, digits), f"log10_{name}": "" if "[" in text else text}


def _decimal(value: Fraction | int) -> str:
    """Exact if it ends. A spreadsheet would take 10/3 for a date."""
    exact = rational_text(Fraction(value))
    return repr(float(value)) if "/" in exact else exact


def _csv_row(outcome: Outcome) -> dict[str, Any]:
    L = repr(float(outcome._length)) if outcome.L is None else _decimal(outcome.L)
    row = {
        "lfunction": _name(outcome),
        "N": outcome.N,
        "L": L,
        "cutoff": outcome.cutoff and _decimal(outcome.cutoff),
    }
    if isinstance(outcome, FailedCell):
        return row | {"failure": outcome.reason}
    row |= {name: getattr(outcome, name) for name in ("prime_powers", "precision", "digits")}
    for name, ball in levels(outcome).items():
        row |= _with_logarithm(name, ball, outcome.digits)
    sides = (
        ("", outcome.mu, outcome.errors),
        ("minus_", outcome.mu_negative, outcome.errors_negative),
    )
    for sign, roots, errors in sides:
        for j, mu in enumerate(roots or [], start=1):
            row[f"mu_{sign}{j}"] = digits_text(mu, outcome.digits)
        for j, error in enumerate(errors or [], start=1):
            row |= _with_logarithm(f"error_{sign}{j}", error, outcome.digits)
    for j, z in enumerate(outcome.mu_complex, start=1):
        row[f"mu_complex_{j}_real"] = digits_text(z.real, outcome.digits)
        row[f"mu_complex_{j}_imag"] = digits_text(z.imag, outcome.digits)
    return row | {"parity": outcome.parity, "index_proved": outcome.index_proved}


def _other_columns(spectra: list[Spectrum]) -> list[str]:
    """Those that ζ has no use for."""
    columns = ["parity", "index_proved"]
    for j in range(1, max((len(each.mu_negative or ()) for each in spectra), default=0) + 1):
        columns += [f"mu_minus_{j}", f"error_minus_{j}", f"log10_error_minus_{j}"]
    for j in range(1, max((len(each.mu_complex) for each in spectra), default=0) + 1):
        columns += [f"mu_complex_{j}_real", f"mu_complex_{j}_imag"]
    return columns


def as_csv(outcomes: Sequence[Outcome]) -> str:
    columns = ["N", "L", "cutoff", "prime_powers", "precision", "digits"]
    for name in ("lambda1", "lambda2", "gap", "overlap"):
        columns += [name, f"log10_{name}"]
    for j in range(1, _most_mu(outcomes) + 1):
        columns += [f"mu_{j}", f"error_{j}", f"log10_error_{j}"]
    if not _only_zeta(outcomes):
        columns = ["lfunction", *columns, *_other_columns(_spectra(outcomes))]
    text = io.StringIO()
    writer = csv.DictWriter(text, [*columns, "failure"], extrasaction="ignore", lineterminator="\n")
    writer.writeheader()
    writer.writerows(map(_csv_row, outcomes))
    return text.getvalue()


def as_json(outcomes: Sequence[Outcome]) -> str:
    """A list of what `weilcore spectrum --json` prints, or of the cell and its failure."""
    records = [
        result.as_json(each)
        if isinstance(each, Spectrum)
        else {
            **({} if _only_zeta([each]) else {"lfunction": _name(each)}),
            "N": each.N,
            **each._length.keyword(),
            "failure": each.reason,
        }
        for each in outcomes
    ]
    return json.dumps(records, indent=2) + "\n"


BY_SUFFIX: dict[str, Callable[[Sequence[Outcome]], str]] = {
    "txt": as_text,
    "csv": as_csv,
    "json": as_json,
    "tex": as_latex,
}

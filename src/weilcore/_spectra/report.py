"""A spectrum as text and as JSON."""

from typing import TYPE_CHECKING, Any

from flint import arb

from .._base.precision import working_precision
from .._base.text import digits_text, enclosing_text, html_table, table

if TYPE_CHECKING:
    from .result import Spectrum


def levels(spectrum: "Spectrum") -> dict[str, arb]:
    return {name: getattr(spectrum, name) for name in ("lambda1", "lambda2", "gap", "overlap")}


def _ordinates(spectrum: "Spectrum") -> list[arb]:
    with working_precision(spectrum.precision):
        return [mu - error for mu, error in zip(spectrum.mu, spectrum.errors or [], strict=False)]


def heading(spectrum: "Spectrum") -> str:
    parts = [f"N = {spectrum.N}", str(spectrum._length)]
    if spectrum.prime_powers is not None:
        parts.append(f"{spectrum.prime_powers} prime powers")
    parts.append("shifted pencil" if spectrum.shifted else "unshifted pencil")
    return ", ".join([*parts, f"{spectrum.precision} bits"])


def level_rows(spectrum: "Spectrum") -> list[list[str]]:
    return [[name, digits_text(ball, spectrum.digits)] for name, ball in levels(spectrum).items()]


def mu_rows(spectrum: "Spectrum") -> list[list[str]]:
    """A header, then a row for each μ."""
    columns = {"mu_j": spectrum.mu}
    if spectrum.errors is not None:
        columns |= {"gamma_j": _ordinates(spectrum), "mu_j - gamma_j": spectrum.errors}
    rows = [
        [str(j), *(digits_text(ball, spectrum.digits) for ball in balls)]
        for j, balls in enumerate(zip(*columns.values(), strict=True), start=1)
    ]
    return [["j", *columns], *rows]


def as_text(spectrum: "Spectrum") -> str:
    return "\n\n".join([heading(spectrum), table(level_rows(spectrum)), table(mu_rows(spectrum))])


def as_html(spectrum: "Spectrum") -> str:
    header, *rows = mu_rows(spectrum)
    return html_table(level_rows(spectrum), caption=heading(spectrum)) + html_table(rows, header)


def as_json(spectrum: "Spectrum") -> dict[str, Any]:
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
        "gamma": None if spectrum.errors is None else texts(_ordinates(spectrum)),
        "errors": None if spectrum.errors is None else texts(spectrum.errors),
    }

"""Numbers and tables as text."""

import html
from collections.abc import Sequence
from dataclasses import fields
from fractions import Fraction
from typing import Any

from flint import acb, arb, arb_mat, fmpz


def enclosing_text(ball: arb | acb, digits: int) -> str:
    """Decimal text such as "[1.25e-9 +/- 3e-12]" that contains the ball; `arb()` reads it."""
    return ball.str(digits).replace("±", "+/-")  # whatever `ctx.unicode` says


def digits_text(ball: arb, digits: int) -> str:
    """Up to `digits` certified digits, right to a unit in the last place; or "[+/- r]" if none."""
    if ball.is_zero():
        return "0"
    certain = ball.is_finite() and ball.rel_accuracy_bits() > 4
    return ball.str(digits, radius=False) if certain else enclosing_text(ball, digits)


def rational_text(value: Fraction) -> str:
    """An exact decimal where there is one, and "p/q" otherwise."""
    numerator, denominator = fmpz(value.numerator), fmpz(value.denominator)
    places = denominator.bit_length()
    scaled, rest = divmod(abs(numerator) * fmpz(10) ** places, denominator)
    if rest:
        return f"{numerator}/{denominator}"
    digits = str(scaled).zfill(places + 1)
    decimal = f"{digits[:-places]}.{digits[-places:]}".rstrip("0").rstrip(".")
    return f"-{decimal}" if value < 0 else decimal


def table(rows: Sequence[Sequence[str]]) -> str:
    """Rows of equal length, in left-aligned columns."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def fields_text(result: Any, digits: int) -> str:
    """A table of a dataclass's fields. Unlike its own repr, it does not depend on `ctx.prec`."""

    def lines(value: Any) -> list[str]:
        if isinstance(value, arb_mat):
            return table([[*map(text, row)] for row in value.tolist()]).splitlines()
        return list(map(text, value)) if isinstance(value, list) else [text(value)]

    def text(value: Any) -> str:
        if isinstance(value, arb):
            return digits_text(value, digits)
        return enclosing_text(value, digits) if isinstance(value, acb) else str(value)

    return table(
        [
            ["" if i else each.name, line]
            for each in fields(result)
            for i, line in enumerate(lines(getattr(result, each.name)))
        ]
    )


def html_table(rows: Sequence[Sequence[str]], header: Sequence[str] = (), caption: str = "") -> str:
    """A table for Jupyter, whose own style would align the digits to the right."""

    def line(cells: Sequence[str], tag: str) -> str:
        style = "text-align:left;font-family:monospace;overflow-wrap:anywhere"
        inside = "".join(f'<{tag} style="{style}">{html.escape(x)}</{tag}>' for x in cells)
        return f"<tr>{inside}</tr>"

    parts = [
        caption and f'<caption style="caption-side:top">{html.escape(caption)}</caption>',
        f"<thead>{line(header, 'th')}</thead>" if header else "",
        f"<tbody>{''.join(line(row, 'td') for row in rows)}</tbody>",
    ]
    return f"<table>{''.join(parts)}</table>"

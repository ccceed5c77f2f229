"""Matrices as source text for Mathematica, PARI/GP and Sage.

Every name starts with "weil", since Mathematica and Sage have their own N and K.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from flint import arb, arb_mat

from .._base import arguments, limits
from .._base.precision import working_precision
from .._base.version import VERSION
from .doubts import Doubts


class _Syntax(NamedTuple):
    comment: str
    preamble: str
    number: Callable[[str, int], str]  # of decimal text, and its count of digits
    scalar: str
    row: str
    between_rows: str
    matrix: str


def _mathematica_number(text: str, digits: int) -> str:
    mantissa, _, exponent = text.partition("e")
    if mantissa == "0":
        return mantissa
    return f"{mantissa}`{digits}" + (f"*^{int(exponent)}" if exponent else "")


_SYNTAXES = {
    "mathematica": _Syntax(
        comment="(* {} *)",
        preamble="",
        number=_mathematica_number,
        scalar="{name} = {value};",
        row="{{{}}}",
        between_rows=",\n",
        matrix="{name} = {{\n{rows}\n}};",
    ),
    # gp gives a literal as many bits as its digits need, whatever `realprecision` is.
    "gp": _Syntax(
        comment="\\\\ {}",
        preamble="",
        number=lambda text, digits: text,
        scalar="{name} = {value};",
        row="{}",
        between_rows=";\n",
        matrix="{{\n{name} = [\n{rows}\n];\n}}",
    ),
    # Strings, so that the file means the same with Sage's preparser and without it.
    "sage": _Syntax(
        comment="# {}",
        preamble="from sage.all import RealField, matrix\nweilField = RealField({bits})",
        number=lambda text, digits: f'"{text}"',
        scalar="{name} = weilField({value})",
        row="[{}]",
        between_rows=",\n",
        matrix="{name} = matrix(weilField, [[weilField(x) for x in row] for row in [\n{rows}\n]])",
    ),
}
FORMATS = tuple(_SYNTAXES)


def checked_format(format: object) -> str:
    return arguments.choice(format, "format", FORMATS)


def _rows(matrix: arb_mat) -> Iterator[list[arb]]:
    return ([matrix[i, j] for j in range(matrix.ncols())] for i in range(matrix.nrows()))


def _extent(matrices: Mapping[str, arb_mat]) -> tuple[int, arb, arb]:
    """The longest mantissa, the largest radius and a bound on the largest entry."""
    bits, radius, size = 0, arb(0), arb(0)
    for matrix in matrices.values():
        for row in _rows(matrix):
            with working_precision(64):
                # The built-in max is sound here, since radii and bounds are exact.
                bits = max(bits, *(x.bits() for x in row))
                radius = max(radius, *(x.rad() for x in row))
                size = max(size, *(x.abs_upper() for x in row))
    return bits, radius, size


def source_text(matrices: Mapping[str, arb_mat], format: str, title: str, prec: int) -> str:
    """Text that defines each matrix, and `weilRadius`, which bounds the error of every entry."""
    syntax = _SYNTAXES[format]
    longest, radius, size = _extent(matrices)
    bits = max(prec, longest, 64)
    # Arb prints to within a unit in the last place. With three digits to spare, rounding the
    # text to `bits` bits gives back the midpoint.
    digits = math.ceil(bits * math.log10(2)) + 3
    entries = sum(matrix.nrows() * matrix.ncols() for matrix in matrices.values())
    limits.require_bytes(4 * entries * (digits + 20), f"the text of {entries} entries")
    with Doubts(prec) as doubts:
        for name, matrix in matrices.items():
            doubts.check_matrix(matrix, name)
    with working_precision(64):
        # 2^(2 − bits) covers the printing, and the reader's own rounding to `bits` bits or more.
        # The last factor outweighs the rounding of the bound itself to four digits.
        bound = ((radius + size * arb((1, 2 - bits))) * 101 / 100).upper()

    def number(ball: arb, digits: int) -> str:
        return syntax.number(ball.mid().str(digits, radius=False), digits)

    lines = [
        syntax.comment.format(f"weilcore {VERSION}: {title}"),
        syntax.comment.format("Every entry is within weilRadius of the true one."),
        syntax.preamble.format(bits=bits),
        syntax.scalar.format(name="weilRadius", value=number(bound, 4)),
    ]
    for name, matrix in matrices.items():
        rows = (", ".join(number(x, digits) for x in row) for row in _rows(matrix))
        joined = syntax.between_rows.join(map(syntax.row.format, rows))
        lines.append(syntax.matrix.format(name=f"weil{name}", rows=joined))
    return "".join(f"{line}\n" for line in lines if line)

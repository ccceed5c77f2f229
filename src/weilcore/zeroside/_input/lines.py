"""A text file as numbered lines, whatever its encoding, with comments set apart."""

import codecs
import io
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from ..._base import arguments

_MAX_LINE = 2**26  # characters; a list of 10^6 zeros may be one line
_MAX_LINES = 10**8
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
# A spreadsheet's #N/A is a missing value, and no comment.
# Nor is PARI's "%1 =", or the # of "Zero #1:" and "| # | gamma |".
_COMMENT = re.compile(
    r"#(?!N/A|[A-Z/0]{3,5}[!?])|^\s*+(?:!|```)|(?<!\d\])//|\\\\|(?<!\S)%(?!\d++ = )|\(\*"
)
_NUMBER_SIGN = re.compile(r"^(\s*+(?:[^\W\d]|[ |\"])++)#(?=\d++\s*+[:=]|\"?+ *+[|,;\t])")
# Separators, the rules of a table, and the footers that pandas and psql print.
_DECORATION = re.compile(
    r"[\s,;|\"']*+|(?=.*?[-=]{2}|\|)[-\s|:+=]++|\s*+\\(?:hline|\w+rule|begin\{|end\{).*+"
    r"|(?:Name: .*)?dtype: \w++|\[\d++ rows x \d++ columns\]|\(\d++ rows?\)"
)
# Invisible marks go. Of the bytes that are not UTF-8, only a code page's hard space matters.
_CLEANED = str.maketrans(
    dict.fromkeys("\ufeff\u200b\u200e\u200f\x1a", "")
    | dict.fromkeys("\xa0\u2009\u202f\u3000\udca0", " ")
    | {chr(0xFEE0 + code): chr(code) for code in range(0x21, 0x7F)}  # full-width forms
    | dict.fromkeys(map(chr, range(0x2500, 0x2580)), "-")  # the frame of a table
    | dict.fromkeys("│┃┆║", "|")
)
# A number this long may go on in the next line, and a run of digits this long is no ordinate.
_WRAPPED_DECIMALS, _CONTINUING_DIGITS = 40, 20


class Line(NamedTuple):
    place: int | str  # its number, or words for a place in a file that has no lines
    text: str
    comment: str = ""

    def fault(self, cause: str) -> ValueError:
        place = f"line {self.place}" if isinstance(self.place, int) else self.place
        shown = arguments.shown(self.text.strip() or self.comment.strip())
        return ValueError(f"{place}, {shown}: {cause}")


def _encoding(head: bytes) -> str:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    if head.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0")):
        raise ValueError("this is a workbook or an archive: save the zeros as text or CSV")
    # Unmarked UTF-16 has a zero in every other byte of ASCII text.
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 > 4 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    if even or odd:
        raise ValueError("this is not a text file")
    return "utf-8"


def physical_lines(stream: Any) -> Iterator[Line]:
    encoding = _encoding(stream.peek(256)[:256])
    errors = "surrogateescape" if encoding == "utf-8" else "replace"
    with io.TextIOWrapper(stream, encoding, errors) as text:
        for number in range(1, _MAX_LINES + 1):
            if not (line := text.readline(_MAX_LINE)):
                return
            if len(line) == _MAX_LINE:
                raise ValueError(f"line {number} is longer than {_MAX_LINE} characters")
            yield Line(number, line.translate(_CLEANED).rstrip("\n"))
    raise ValueError(f"there are more than {_MAX_LINES} lines")


def _uncommented(lines: Iterator[Line]) -> Iterator[Line]:
    """Sets apart what follows #, % or //, and what lies within Mathematica's (* and *)."""
    opened: Line | None = None
    for line in lines:
        if "#" in line.text:
            line = Line(line.place, _NUMBER_SIGN.sub(r"\1no ", line.text))
        kept, start, mark = [], 0, None
        while True:
            if opened:
                if (start := line.text.find("*)", start) + 2) < 2:
                    break
                opened = None
            mark = _COMMENT.search(line.text, start)
            kept.append(line.text[start : mark.start() if mark else None])
            if not mark or mark.group() != "(*":
                break
            opened, start = line, mark.end()
        yield Line(line.place, " ".join(kept), line.text[mark.end() :] if mark else "")
    if opened:
        raise opened.fault("the comment is never closed")


def _ends_in_long_decimal(text: str) -> bool:
    decimals = text.rstrip().rpartition(".")[2]
    return "." in text and len(decimals) >= _WRAPPED_DECIMALS and decimals.isdigit()


def _unwrapped(lines: Iterator[Line]) -> Iterator[Line]:
    """Joins a line that ends in a backslash, or within a long number, to the next."""
    line = next(lines, None)
    while line:
        pieces, following = [line.text.rstrip(" ")], None
        is_open = _ends_in_long_decimal(line.text)
        while is_open or pieces[-1].endswith("\\"):
            if not (following := next(lines, None)):
                break
            piece = following.text.strip()
            if pieces[-1].endswith("\\"):
                pieces[-1], is_open = pieces[-1][:-1], False
            elif not piece.isdigit():
                break
            elif len(pieces) == 1 and len(piece) < _CONTINUING_DIGITS:
                raise following.fault(
                    "this is an ordinate or the end of the line above: add '.0', or join the lines"
                )
            else:
                is_open = len(piece) >= _CONTINUING_DIGITS
            pieces.append(piece)
            following = None
        yield Line(line.place, "".join(pieces), line.comment)
        line = following or next(lines, None)


def content_lines(lines: Iterator[Line]) -> Iterator[Line]:
    """The lines that hold something, which may be a comment alone. Reads no further than asked."""
    for line in _unwrapped(_uncommented(lines)):
        if not _DECORATION.fullmatch(line.text):
            yield line
        elif line.comment:
            yield Line(line.place, "", line.comment)

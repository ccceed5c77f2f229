"""Finds where the data of a text file begin, and brings them to a table."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import chain, islice

from . import cells, documents, lists, names, titles
from .cells import DECIMAL, LABELS, SPACES, TABS, WHOLE, WORD, split, value_of
from .lines import Line, content_lines
from .names import Role
from .table import SAMPLE_ROWS, Row, Table

_MAX_TITLE_LINES = 1000
_JSON_HEAD_LINES = 50
_PANDAS_HEADER = re.compile(r"[,;\t]?0|\s++0|[,;\t]0[,;\t]1(?:[,;\t]\d)*+")
_MISSING = {"nan", "inf", "-inf", "infinity", "na", "n/a", "#n/a", "null", "none"}
_PROMPT = re.compile(r"\s*+(?:>>>|\?|gp ?>|sage:|julia>|In ?\[\d++\]:)")
_TITLE_WORD = re.compile(r"(?i)(?<!\S)(?:zeroe?s|roots|ordinates|heights|riemann)(?!\S)")
_OPEN_LIST = re.compile(r"[(\[{] ?\d++\.\d++$")
_LIST_LABEL = re.compile(r"\s*+[^\d=:]{1,80}+[=:]")
_BRACKETED = re.compile(r"\s*+[\[({]([^\[\](){}]*+)[\])}],?\s*+")
_NUMBERS = re.compile(r"[-+]?\d++(?:[.,]\d++)?+(?:[eE][-+]?\d++)?+(?:st|nd|rd|th)?+|[\s₀-₉]")
# Between semicolons a comma is decimal.
_ITEM, _SEMICOLON_ITEM = re.compile(r"[^\s,]++"), re.compile(r"[^\s;]++")


def _is_row(line: Line) -> bool:
    """Whether this is data, sound or damaged, rather than a title or a header."""
    delimiter = cells.delimiter_of(line.text)
    row = [cell for cell in split(line, delimiter) if cell]
    numeric = [cell.lower() in _MISSING or value_of(cell) is not None for cell in row]
    if _PANDAS_HEADER.fullmatch(line.text) or titles.is_setting(line) or _PROMPT.match(line.text):
        return False
    if not any(character.isdigit() for character in line.text):
        return bool(row) and all(cell.lower() in _MISSING for cell in row)
    if all(numeric) or (DECIMAL.search(line.text) and not WORD.search(line.text)):
        return "=" not in line.text or bool(titles.LONG_DECIMAL.search(line.text))
    if delimiter == SPACES:
        # A title may hold a number too, but does not open with a decimal or an index and one.
        row = row[: 2 if numeric[0] else 1]
        return any(DECIMAL.search(cell.lstrip("+-")[:24]) and cell[0].isdigit() for cell in row)
    # A remark in a comma-separated row may hold any of the other delimiters.
    return any(DECIMAL.search(cell) and value_of(cell) for cell in row + split(line, ","))


def _wording(line: Line) -> str:
    return _NUMBERS.sub("", line.text).rstrip(",;.").lower()


def _is_labelled(line: Line, following: Line | None) -> bool:
    """Whether this is like "Zero 1: 14.13": its words recur below, or it is alone and names one."""
    wording = _wording(line)
    if not (DECIMAL.search(line.text) and re.search(r"[^\W\d_]", wording)):
        return False
    has_label = re.search(r"[^\W\d_].{0,20}?[=:≈]\s*+[-+(]?\d", line.text[:200])
    is_prose = cells.delimiter_of(line.text) == SPACES and line.text.lstrip()[0].isalpha()
    if not (has_label or is_prose) or (_is_row(line) and not is_prose and "=" not in line.text):
        return False
    if following is None:
        return names.role_of(wording) in names.ORDINATE_ROLES
    return wording == _wording(following)


def _spaced_shape(line: Line | None) -> list[bool]:
    """Which words of a line are numbers, if one of them is a decimal."""
    if line is None or cells.delimiter_of(line.text) != SPACES:
        return []
    row = split(line, SPACES)
    return [bool(value_of(x)) for x in row] if any("." in x and value_of(x) for x in row) else []


def _labelled_table(lines: Iterator[Line]) -> Table:
    first = next(lines)
    labels = ["", *("" if value_of(cell) else cell for cell in split(first, LABELS)[:-1])]
    labels = [label.rstrip("0123456789_[]()") or label for label in labels]

    def row(line: Line) -> Row:
        found = split(line._replace(text=line.text.rstrip(" ,;.")), LABELS)
        # A line in other words is kept whole, to be taken as a note or a total, or else refused.
        return Row(line, found if _wording(line) == _wording(first) else ["", line.text])

    return Table(map(row, chain([first], lines)), labels)


def _items(line: Line) -> Iterator[Row]:
    """The cells of a line as rows, one at a time, for there may be a million."""
    pattern = _SEMICOLON_ITEM if ";" in line.text else _ITEM
    return (Row(Line(line.place, x.group()), [x.group()]) for x in pattern.finditer(line.text))


def _is_run(lines: list[Line], least: int) -> bool:
    """Whether these are ascending ordinates, with `least` or more on the first line."""
    rows = [[value_of(x.cells[0]) for x in islice(_items(line), SAMPLE_ROWS)] for line in lines]
    reals = [value[0] for row in rows for value in row if value]
    if len(rows[0]) < least or len(reals) < sum(map(len, rows)):
        return False
    return reals[0].denominator > 1 and reals[0] >= 1 and cells.is_ascending(reals)


def _comma_is_decimal(rows: list[Line], header: Line | None) -> bool:
    """Tells "14,134725" from an index and a whole ordinate, or refuses to."""
    pairs = [re.fullmatch(r"(\d+),(\d+)([eE][+-]?\d+)?", row.text.strip()) for row in rows]
    if not pairs[0] or (header and len(split(header, ",")) == 2):
        return False
    found = [pair for pair in pairs if pair]
    firsts = [parts for pair in found if (parts := value_of(pair[1]))]
    if not firsts or cells.is_index(firsts) or all(len(pair[2]) in (1, 3) for pair in found):
        raise rows[0].fault(
            "the comma may be decimal, group digits or part two columns: "
            "use a decimal point, or name two columns in a header"
        )
    return True


def _names_in(title: Line, delimiter: str, sample: list[list[str]]) -> list[str]:
    """The names that a title or a comment gives the columns, if it has one for each."""
    line = Line(title.place, title.text or re.sub(r"(?i)^[#\s]*columns?:", "", title.comment))
    width, own = len(sample[0]), split(line, delimiter)
    if len(own) >= width > 1 and delimiter != SPACES and title.text:
        return [] if names.is_sentence(own) else own
    counters = [
        j
        for j in range(width)
        if cells.is_index([x for row in sample if j < len(row) and (x := value_of(row[j]))])
    ]
    for found in (own, split(line), re.split(r"\s{2,}", line.text.strip())):
        if len(found) == width - 1 > 0 and 0 in counters and title.text and delimiter == SPACES:
            found = ["", *found]  # R and pandas give the index no name
        if len(found) != width or (width == 1 and len(names.words_of(found[0])) > 2):
            continue
        # "gamma values" is a title, though it has a word for each column of an index and a value.
        roles = [names.role_of(name) for name in found]
        is_foreign = delimiter != SPACES and found != own and width - roles.count(Role.UNKNOWN) < 2
        if is_foreign or names.is_sentence(found):
            continue
        is_prose = " ".join(found).strip() == line.text.strip() and {Role.VALUE, Role.UNKNOWN} & {
            *roles
        }
        names_a_counter = any(roles[j] in (*names.ORDINATE_ROLES, Role.REAL) for j in counters)
        if not (is_prose and (names_a_counter or (width > 1 and _TITLE_WORD.search(line.text)))):
            return found
    return []


def _header(above: list[Line], delimiter: str, sample: list[list[str]]) -> list[str]:
    """Of the last titles and comments, the one that names most. A line of units may follow it."""
    near = [line for line in above if line.text][:-3:-1]
    near += [line for line in above if not line.text][:-4:-1] if len(sample[0]) > 1 else []
    found = [_names_in(line, delimiter, sample) for line in near[: 1 if len(sample[0]) < 2 else 5]]

    def score(header: list[str]) -> tuple[int, bool]:
        return min(2, sum(names.role_of(name) is not Role.UNKNOWN for name in header)), bool(header)

    return max(found, key=score, default=[])


def _is_damaged_row(title: Line, delimiter: str, first: list[str]) -> bool:
    """Whether the line above the first row has its shape, and a number where it has one."""
    top = split(title, delimiter)
    if (
        len(top) != len(first)
        or len(top) < 2
        or titles.is_setting(title)
        or names.is_sentence(top[:2])
    ):
        return False
    is_alike = any(
        value_of(x) and value_of(y) for x, y in zip(top, first, strict=True) if not x.isalpha()
    )
    return is_alike and not _PANDAS_HEADER.fullmatch(title.text)


def _delimited_table(lines: Iterator[Line], above: list[Line]) -> Table:
    head = list(islice(lines, SAMPLE_ROWS))
    last = next((line for line in reversed(above) if line.text), None)
    ((delimiter, _),) = Counter(cells.delimiter_of(line.text) for line in head).most_common(1)
    if delimiter == "," and _comma_is_decimal(head, last):
        delimiter = WHOLE
    # Tabs also serve to align, so an empty cell counts only where a header has as many of them.
    if delimiter == TABS and last and len({x.text.count("\t") for x in (last, *head)}) == 1:
        delimiter = "\t"
    sample = [split(line, delimiter) for line in head]
    header = _header(above, delimiter, sample)
    is_wrapped = len(sample[0]) > 3 or head[0].text.rstrip().endswith(",") or len(head) == 1
    if is_wrapped and not any(header) and delimiter != WHOLE and _is_run(head, 2):
        return Table(chain.from_iterable(map(_items, chain(head, lines))))
    if not header and any(_OPEN_LIST.search(cell) for cell in sample[0]):
        raise head[0].fault("what stands around this list is not understood: keep the list alone")
    if last and _is_damaged_row(last, delimiter, sample[0]):
        raise titles.unreadable(last)

    def row(line: Line) -> Row:
        if line.text.count('"') % 2:
            raise line.fault("a quoted cell must end on its own line")
        return Row(line, split(line, delimiter))

    return Table(map(row, chain(head, lines)), header, is_spaced=delimiter in (SPACES, TABS))


def _unbracketed(line: Line) -> Line:
    found = _BRACKETED.fullmatch(line.text)
    return line._replace(text=found[1]) if found else line


def _table_from(
    line: Line, rest: Iterator[Line], above: list[Line], column: str | int | None
) -> Table | None:
    """The table that begins at `line`, if one does. The first of `rest` has the next content."""
    following = next(rest, None)
    lines = (x for x in chain([line], [following] if following else [], rest) if x.text)
    if following and all("," in x.text and _BRACKETED.fullmatch(x.text) for x in (line, following)):
        return _delimited_table(map(_unbracketed, lines), above)
    if lists.opens_list(line):
        return lists.list_table(lines, column)
    label = None if following and _is_labelled(line, following) else _LIST_LABEL.match(line.text)
    run = Line(line.place, line.text[label.end() :]) if label else line
    if _is_run([run], 2 if label and not following else SAMPLE_ROWS):
        return Table(chain.from_iterable(map(_items, chain([run], islice(lines, 1, None)))))
    shape = _spaced_shape(line)
    is_repeated = (
        bool(shape) and shape == _spaced_shape(following) and not re.search("[=:]", line.text)
    )
    # Under a header, the words that recur are a column and no label.
    tops = [(x.text or x.comment).split() for x in above[-1:]] if is_repeated else []
    is_headed = any(len(top) == len(shape) and not names.is_sentence(top) for top in tops)
    if _is_labelled(line, following) and not is_headed:
        return _labelled_table(lines)
    is_data = is_headed or (is_repeated and shape[0]) or _is_row(line)
    return _delimited_table(lines, above) if is_data else None


def _json_table(head: list[Line], rest: Iterator[Line], column: str | int | None) -> Table | None:
    is_blank = [line.text.lstrip()[:1] in ("", "#", "/", "`") for line in head]
    first = is_blank.index(False) if False in is_blank else len(head)
    if not (start := documents.JSON_START.match("\n".join(x.text[:999] for x in head[first:]))):
        return None
    text = "\n".join(line.text for line in chain(head[first:], rest))
    return documents.json_table(text[start.end() :].rstrip("`;\n "), first + 1, column)


def text_table(physical: Iterator[Line], column: str | int | None) -> Table:
    head = list(islice(physical, _JSON_HEAD_LINES))
    if table := _json_table(head, physical, column):
        return table
    content = content_lines(chain(head, physical))
    lines = (Line(line.place, cells.plain(line.text), line.comment) for line in content)
    above: list[Line] = []
    base, waiting = Fraction(0), list[Line]()
    while line := waiting.pop(0) if waiting else next(lines, None):
        if line.text and not titles.is_example(line, base):
            while not (waiting and waiting[-1].text) and (ahead := next(lines, None)):
                waiting = [*waiting[-_JSON_HEAD_LINES:], ahead]
            rest = chain([x for x in waiting if x.text], (x for x in lines if x.text))
            if table := _table_from(line, rest, above, column):
                return replace(table, titles=above, base=titles.base_of(above))
        base = base or titles.stated_base(line) or base
        above.append(line)
        if len(above) > _MAX_TITLE_LINES:
            if sum(bool(x.text) for x in above) > _MAX_TITLE_LINES // 2:
                break
            del above[next(k for k in range(100, len(above)) if not above[k].text)]
    if texts := [line for line in above if line.text]:
        raise texts[-1].fault("there is no row of numbers up to here")
    return Table(iter([]))

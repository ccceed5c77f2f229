"""The page that maps the paper to the library names only what exists."""

import re
from operator import attrgetter
from pathlib import Path

import weilcore
import weilcore.families

PAGE = Path(__file__).parents[2] / "docs" / "paper.md"


def test_every_section_has_a_function_that_exists():
    rows = re.findall(r"^\| ([\dA, ]+) \|.*\| (.*) \|$", PAGE.read_text("utf-8"), re.MULTILINE)
    assert {section for section, _ in rows} >= {*map(str, range(2, 11)), "A"}
    for _, functions in rows:
        for name in re.findall(r"`(.*?)`", functions):
            assert attrgetter(re.sub(r"^m\.", "WeilMatrix.", name))(weilcore)

"""The file of a finished task of the sublinear sums."""

import base64
import re
from dataclasses import asdict, astuple, fields

from .._arithmetic.primes.sublinear import Task
from .._base import arguments
from .._native.sublinear import Identity, check_records
from .envelope import Content, Format

_FOLDER = re.compile(r"x{0}-u{0}-v{0}-q{0}-s{0}-b{0}".format("([1-9][0-9]{0,19})"))
_WORD = 2**64 - 1

Key = tuple[Identity, str]  # and the name of the file


def folder_name(identity: Identity) -> str:
    return "x{}-u{}-v{}-q{}-s{}-b{}".format(*astuple(identity))


def identity_named(name: str) -> Identity | None:
    """None unless the name is that of an identity that the kernel accepts."""
    if (match := _FOLDER.fullmatch(name)) is None:
        return None
    identity = Identity(*map(int, match.groups()))
    try:
        check_records(identity, b"")
    except (TypeError, ValueError):
        return None
    return identity


def file_name(task: Task) -> str:
    ranges = [task.cuts, task.divisors] if task.kind == "ends" else [task.cuts]
    return "-".join([task.kind, *(f"{ends[0] + 1}-{ends[-1]}" for ends in ranges)]) + ".json"


def _encode(stored: tuple[Key, bytes]) -> Content:
    (identity, name), records = stored
    text = base64.b64encode(records).decode()
    return {"identity": asdict(identity), "task": name.removesuffix(".json"), "records": text}


def _decode(content: Content) -> tuple[Key, bytes]:
    names = [field.name for field in fields(Identity)]
    identity = Identity(*(arguments.integer(content["identity"][x], x, 1, _WORD) for x in names))
    records = base64.b64decode(content["records"], validate=True)
    check_records(identity, records)
    return (identity, content["task"] + ".json"), records


TASK: Format[tuple[Key, bytes]] = Format("weilcore.sublinear", 1, _encode, _decode)

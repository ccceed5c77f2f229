"""What every stored file has around its content: a format, a version and a checksum.

These three never change their form, so any release can tell a newer file from a damaged one.
"""

import hashlib
import json
import stat
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, TypeVar

import flint

from .._base import limits
from .._base.arguments import shown
from .._base.version import VERSION
from .._native import build
from . import atomic, stale

Content = dict[str, Any]
_Value = TypeVar("_Value")

# The text, the parsed values and the canonical text are all in memory at once.
_COPIES = 8


class DamagedFile(ValueError):
    """The file is not what was written, and may be replaced."""


class OtherFormat(ValueError):
    """A sound file of the format `name`, which is not the one expected."""

    name: object = None


def checksum(document: Content) -> str:
    """Of the values and not their layout, so that a change of line ends or encoding is harmless."""
    signed = {key: value for key, value in document.items() if key != "sha256"}
    canonical = json.dumps(signed, sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(canonical.encode()).hexdigest()


def _libraries() -> dict[str, str]:
    return {
        "weilcore": VERSION,
        "flint": build.FLINT_VERSION,
        "primesieve": build.PRIMESIEVE_VERSION,
        "python-flint": flint.__version__,
    }


def _damaged(path: Path, cause: object) -> DamagedFile:
    return DamagedFile(f"{path} is damaged: {cause}")


def _bytes_of(path: Path) -> bytes:
    status = path.stat()
    if not stat.S_ISREG(status.st_mode):
        raise ValueError(f"{path} is not a regular file")
    limits.require_memory(_COPIES, 8 * status.st_size, f"reading {path}")
    return path.read_bytes()


@dataclass(frozen=True)
class Format(Generic[_Value]):
    name: str
    version: int  # the newest
    encode: Callable[[_Value], Content]
    decode: Callable[[Content], _Value]  # raises KeyError, TypeError or ValueError
    # A file gets the oldest version that can hold its value, so that most releases can read it.
    version_for: Callable[[_Value], int] | None = None

    def write(self, path: Path, value: _Value) -> None:
        with suppress(FileNotFoundError, DamagedFile):
            self._verified(path)  # a newer release may share the folder
        version = self.version_for(value) if self.version_for else self.version
        head = {"format": self.name, "version": version, "libraries": _libraries()}
        document = head | self.encode(value)
        document["sha256"] = checksum(document)
        atomic.write(path, json.dumps(document, indent=1).encode() + b"\n")

    def read(self, path: Path) -> _Value:
        """Raises DamagedFile, or a plain ValueError for a sound file that is not ours to read."""
        document = self._verified(path)
        try:
            return self.decode(document)
        except KeyError as error:
            raise _damaged(path, f"it has no {error}") from None
        except (TypeError, ValueError) as error:
            raise _damaged(path, error) from None

    def _verified(self, path: Path) -> Content:
        data = stale.retried(lambda: _bytes_of(path), path)
        try:
            document = json.loads(data)
            signed = isinstance(document, dict) and "sha256" in document
            sound = signed and document["sha256"] == checksum(document)
        except (ValueError, RecursionError):
            raise _damaged(path, "it is cut short, or is not JSON") from None
        if not signed:
            raise DamagedFile(f"{path} has no checksum: it is damaged, or no {self.name} file")
        if not sound:
            raise _damaged(path, "its checksum does not match")
        name, version = document.get("format"), document.get("version")
        if name != self.name:
            other = OtherFormat(f"{path} has the format {shown(name)}, not {self.name!r}")
            other.name = name
            raise other
        if type(version) is not int or version < 1:
            raise _damaged(path, f"its format version is {shown(version)}")
        if version > self.version:
            raise ValueError(
                f"{path} has format version {shown(version)}, and weilcore {VERSION} reads up to "
                f"version {self.version}: upgrade weilcore"
            )
        return document

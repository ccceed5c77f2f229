"""The files of the finished stages of one unfinished task.

A file is a line of JSON, then the parts whose sizes that line gives, then the SHA-256 of both.
"""

import hashlib
import json
import logging
import re
import shutil
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from .._base import stages
from .._base.stages import Parts
from . import atomic, stale
from .envelope import DamagedFile

FORMAT, VERSION = "weilcore.stage", 1

# A quicker stage is not worth a file, until the work that no file holds adds up.
QUICK_SECONDS = 3.0
_MOST_UNSAVED_SECONDS = 30.0
_LONGEST_HEAD = 2**24


def _checksum(chunks: Parts) -> bytes:
    checksum = hashlib.sha256()
    for chunk in chunks:
        checksum.update(chunk)
    return checksum.digest()


def write(path: Path, digest: str, parts: Parts) -> None:
    head = {"format": FORMAT, "version": VERSION, "key": digest, "sizes": list(map(len, parts))}
    chunks = [json.dumps(head).encode() + b"\n", *parts]
    atomic.write(path, *chunks, _checksum(chunks))


def read(path: Path, digest: str) -> Parts:
    """Raises DamagedFile, or a plain ValueError for a sound file of a later release."""
    with path.open("rb") as file:
        line = file.readline(_LONGEST_HEAD)
        try:
            head = json.loads(line)
            sizes, version, label = head["sizes"], head["version"], (head["format"], head["key"])
            whole = min([0, *sizes]) == 0 and len(line) + sum(sizes) + 32 == path.stat().st_size
            parts = [file.read(size) for size in sizes] if whole else None
        except (KeyError, TypeError, ValueError, RecursionError):
            parts = None
        if parts is None or file.read() != _checksum([line, *parts]):
            raise DamagedFile(f"{path} is damaged: it is cut short, or its checksum does not match")
    if version != VERSION:
        raise ValueError(f"{path} has format version {version}: upgrade weilcore")
    if label != (FORMAT, digest):
        raise DamagedFile(f"{path} is damaged: it does not hold what its name says")
    return parts


class StageFolder:
    """The stages only save time, so a failure to keep one is a warning and the task goes on."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._files: list[Path] = []  # read or written, and not yet superseded
        self._began = self._saved_seconds = 0.0

    def run(self, work: Callable[[], Any]) -> Any:
        """`work` with its stages kept here, unless this machine does not see the checkpoint."""
        self._began = time.monotonic()
        with stages.kept_in(self if stale.is_folder(self._folder.parents[1]) else None):
            return work()

    def remove(self) -> None:
        shutil.rmtree(self._folder, ignore_errors=True)
        with suppress(OSError):
            self._folder.parent.rmdir()

    def recall(self, name: str, digest: str, compute: Callable[[], Parts]) -> Parts:
        path = self._folder / f"{re.sub('[^a-z0-9]+', '-', name.lower())}-{digest[:32]}.stage"
        try:
            parts = stale.retried(lambda: read(path, digest), path)
            self._files.append(path)
            return parts
        except (FileNotFoundError, NotADirectoryError):
            pass
        except (DamagedFile, OSError) as error:
            logging.getLogger("weilcore").warning("%s; computing it again", error)
        earlier, began, saved = len(self._files), time.monotonic(), self._saved_seconds
        parts = compute()
        now = time.monotonic()
        unsaved = now - self._began - self._saved_seconds
        if now - began >= QUICK_SECONDS or unsaved >= _MOST_UNSAVED_SECONDS:
            self._keep(path, digest, parts, earlier)
            self._saved_seconds = saved + time.monotonic() - began
        return parts

    def _keep(self, path: Path, digest: str, parts: Parts, earlier: int) -> None:
        """The files from `earlier` on are of stages inside this one, which it supersedes."""
        try:
            atomic.prepare(self._folder)
            write(path, digest, parts)
        except OSError as error:
            logging.getLogger("weilcore").warning("%s; going on without it", error)
            return
        for inner in self._files[earlier:]:
            with suppress(OSError):
                inner.unlink()
        self._files[earlier:] = [path]

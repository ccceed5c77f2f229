"""A checkpoint folder: results in `cells/` and `windows/`, and work in `primes/` and `stages/`.

A file's name fixes its meaning and it appears whole, so runs that share a folder need no lock.
"""

import logging
import os
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

from .._arithmetic.primes.sublinear import Part, Sublinear, Task
from .._arithmetic.primes.weighted import WeightedPowers
from .._continuum.request import WindowRequest
from .._continuum.result import Continuum
from .._native.sublinear import Identity
from .._spectra.request import Request
from .._spectra.result import Spectrum, other_name
from .._spectra.source import Gathered
from ..lfunctions._catalogue import ZETA
from ..lfunctions._function import LFunction
from . import atomic, results, stale, tasks, windows
from .character_ranges import CHARACTER_RANGE, folder_name
from .envelope import DamagedFile, Format, OtherFormat
from .ranges import RANGE, Range
from .results import RESULT
from .stages import StageFolder
from .windows import WINDOW

_Key = TypeVar("_Key")
_Value = TypeVar("_Value")

_CELLS, _PRIMES, _STAGES, _WINDOWS = "cells", "primes", "stages", "windows"


def _fetch(form: Format[tuple[_Key, _Value]], path: Path, key: _Key) -> _Value | None:
    """What is stored for `key`. A damaged file is named, and set aside."""
    try:
        found, value = form.read(path)
        if found != key:
            raise DamagedFile(f"{path} is damaged: it does not hold what its name says")
        return value
    except FileNotFoundError:
        return None
    except DamagedFile as error:
        logging.getLogger("weilcore").warning("%s; computing it again", error)
        with suppress(OSError):
            path.replace(path.with_suffix(".damaged"))
        return None


class Checkpoint:
    def __init__(self, folder: Any) -> None:
        root = atomic.as_path(folder, "checkpoint").absolute()
        self._cells, self._primes = root / _CELLS, root / _PRIMES
        for each in (root, self._cells, self._primes):
            atomic.prepare(each)

    def result(self, request: Request) -> Spectrum | None:
        return _fetch(RESULT, self._cells / results.file_name(request), request)

    def store_result(self, request: Request, spectrum: Spectrum) -> None:
        RESULT.write(self._cells / results.file_name(request), (request, spectrum))

    def stages(self, request: Request) -> StageFolder:
        """For the work on one cell, or on the generators of the window that it stands for."""
        name = results.file_name(request).removesuffix(".json")
        return StageFolder(self._cells.parent / _STAGES / name)

    def _folder(self, lfunction: LFunction) -> Path:
        return self._primes if lfunction._is_zeta else self._primes / folder_name(lfunction)

    def ranges(self, lfunction: LFunction = ZETA) -> list[Range]:
        """The ranges that the names of the files promise. Only ζ and characters have any."""
        if lfunction._series.classes is None or not (
            lfunction._is_zeta or self._folder(lfunction).exists()
        ):
            return []
        names = stale.names_in(self._folder(lfunction))
        return [span for name in names if (span := Range.named(name))]

    def primes(self, span: Range, lfunction: LFunction = ZETA) -> Gathered | None:
        path = self._folder(lfunction) / span.file_name()
        if lfunction._is_zeta:
            return _fetch(RANGE, path, span)
        found = _fetch(CHARACTER_RANGE, path, (lfunction.name, span))
        return found and replace(found, lfunction=lfunction)

    def store_primes(self, span: Range, primes: Gathered) -> None:
        if not isinstance(primes, WeightedPowers):
            RANGE.write(self._primes / span.file_name(), (span, primes))
        elif primes.moments:
            atomic.prepare(folder := self._folder(primes.lfunction))
            CHARACTER_RANGE.write(
                folder / span.file_name(), ((primes.lfunction.name, span), primes)
            )

    def identities(self, x: int) -> list[Identity]:
        """Those of the sublinear sums up to x that have been begun."""
        names = sorted(name for name in stale.names_in(self._primes) if name.startswith(f"x{x}-"))
        return [identity for name in names if (identity := tasks.identity_named(name))]

    def _task_path(self, task: Task) -> Path:
        return self._primes / tasks.folder_name(task.identity) / tasks.file_name(task)

    def stored_tasks(self, way: Sublinear) -> list[Task]:
        """Those that the names of the files promise."""
        folder = self._primes / tasks.folder_name(way.identity)
        names = set(stale.names_in(folder)) if folder.is_dir() else set()
        return [task for task in way.tasks() if tasks.file_name(task) in names] if names else []

    def part(self, task: Task) -> Part | None:
        path = self._task_path(task)
        records = _fetch(tasks.TASK, path, (task.identity, path.name))
        return None if records is None else Part(task, records)

    def store_part(self, part: Part) -> None:
        atomic.prepare((path := self._task_path(part.task)).parent)
        tasks.TASK.write(path, ((part.task.identity, path.name), part.records))


def checkpointed_window(request: WindowRequest, folder: Any, threads: int) -> Continuum:
    """The stored answer, or else a new one, which goes on from any finished eigenvalues."""
    root = atomic.as_path(folder, "checkpoint").absolute()
    path = root / _WINDOWS / windows.file_name(request)
    for each in (root, path.parent):
        atomic.prepare(each)
    if (found := _fetch(WINDOW, path, request)) is None:
        stages = StageFolder(root / _STAGES / path.stem)
        found = stages.run(lambda: request.answer(threads))
        WINDOW.write(path, (request, found))
        stages.remove()
    return found


def _result_in(path: Path) -> Spectrum | Continuum:
    try:
        return RESULT.read(path)[1]
    except OtherFormat as other:
        if other.name != WINDOW.name:
            raise
    return WINDOW.read(path)[1]


def _files_in(folder: Path) -> list[Path]:
    names = sorted(stale.names_in(folder))
    return [folder / x for x in names if x.endswith(".json") and not x.startswith(".")]


def load(path: str | os.PathLike[str]) -> Any:
    """The `Spectrum` in a stored file, or the list of all those in a checkpoint folder.

    The list is ordered by L-function, L and N. The balls are those that were computed, bit for bit.
    A file that is damaged, or whose format is newer than this release, raises ValueError.
    The results of `continuum` come likewise from their files, or from the folder `windows/`.

    >>> import tempfile, weilcore
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     found = weilcore.spectrum(2, 2, checkpoint=folder)
    ...     [stored.N for stored in weilcore.load(folder)]
    [2]
    """
    where = atomic.as_path(path, "path")
    if not stale.is_folder(where):
        return _result_in(where)
    for inner in (_CELLS, _WINDOWS):
        if stale.is_folder(where / inner):
            where /= inner
            break
    else:
        if (inner := stale.retried(where.resolve, where).name) not in (_CELLS, _WINDOWS):
            raise ValueError(f"{where} is no checkpoint folder: it has no {_CELLS}/ inside")
    if inner == _WINDOWS:
        found = (WINDOW.read(file)[1] for file in _files_in(where))
        return sorted(found, key=lambda x: (x.lfunction.name, float(x._length), x.tolerance))
    return sorted((RESULT.read(file)[1] for file in _files_in(where)), key=_order)


def _order(each: Spectrum) -> tuple[str, float, int, int]:
    return other_name(each.lfunction) or "", float(each._length), each.N, each.digits

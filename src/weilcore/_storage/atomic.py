"""Writes that either happen whole or leave the old file alone."""

import os
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

from .._base.arguments import shown
from . import stale

# No write takes this long, so an older draft belongs to a process that was killed.
_ABANDONED_SECONDS = 24 * 3600


def as_path(value: Any, name: str) -> Path:
    if not isinstance(value, str | os.PathLike):
        raise TypeError(f"{name} must be a path, not {shown(value)}")
    if not os.fspath(value):
        raise ValueError(f"{name} must be a path, not empty text")
    return Path(os.fsdecode(value)).expanduser()


def _failure(action: str, path: Path, error: OSError) -> OSError:
    return OSError(error.errno, f"cannot {action} {path}: {error.strerror or error}")


def _make(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except FileExistsError:
        if not stale.is_folder(folder):
            raise


def prepare(folder: Path) -> None:
    """Make the folder, and clear it of abandoned drafts."""
    try:
        stale.retried(lambda: _make(folder), folder)
    except OSError as error:
        raise _failure("make the folder", folder, error) from None
    for draft in stale.retried(lambda: list(folder.glob(".*.weilcore-draft")), folder):
        with suppress(OSError):
            if time.time() - draft.stat().st_mtime > _ABANDONED_SECONDS:
                draft.unlink()


def _replace(path: Path, chunks: tuple[bytes, ...]) -> None:
    """Each writer has a draft of its own, so any number of them may race for one path."""
    draft = path.with_name(f".{os.urandom(12).hex()}.weilcore-draft")
    try:
        with draft.open("xb") as file:
            file.writelines(chunks)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        with suppress(OSError):
            draft.unlink()


def write(path: Path, *chunks: bytes) -> None:
    try:
        stale.retried(lambda: _replace(path, chunks), path)
    except OSError as error:
        raise _failure("write", path, error) from None

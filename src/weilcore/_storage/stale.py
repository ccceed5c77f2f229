"""Access to files that another machine may replace at any moment.

NFS answers ESTALE when a file or folder has been replaced since this machine looked it up.
Going by the path again finds the new one.
"""

import errno
import os
import stat
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

_Value = TypeVar("_Value")

# The seconds before each further attempt.
_PAUSES = (0, 0.01, 0.1, 0.5, 1, 2)


def retried(action: Callable[[], _Value], path: Path) -> _Value:
    """The result of `action`, which must start from `path` and be safe to repeat."""
    pauses = iter(_PAUSES)
    while True:
        try:
            return action()
        except OSError as error:
            if error.errno != errno.ESTALE:
                raise
            if (pause := next(pauses, None)) is None:
                raise OSError(error.errno, error.strerror, str(path)) from None
        time.sleep(pause)


def names_in(folder: Path) -> list[str]:
    return retried(lambda: os.listdir(folder), folder)


def is_folder(path: Path) -> bool:
    """Some versions of `Path.is_dir` take a stale handle for a no."""
    try:
        return stat.S_ISDIR(retried(path.stat, path).st_mode)
    except (FileNotFoundError, NotADirectoryError):
        return False

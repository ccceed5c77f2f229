"""The memory and the cores that the machine leaves to this process.

No library is used, because the usual ones miss the limits of a batch job. psutil reads no control
group (cgroup). Dask and loky read the root cgroup or the process's own, and not those between,
where SLURM and systemd put their limits; nor do they subtract the memory in use.
"""

import math
import os
import re
import resource
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path, PurePosixPath

_ROOT = Path("/")


def _text(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8", errors="surrogateescape")
    except OSError:
        return ""


def _number(path: Path, position: int = 0) -> int | None:
    """One word of a file as a count. None stands for "max", −1 or a missing file."""
    words = _text(path).split()
    return int(words[position]) if position < len(words) and words[position].isdecimal() else None


def _counts(path: Path) -> dict[str, int]:
    """A file whose lines each have a name and a count."""
    rows = (line.split() for line in _text(path).splitlines())
    return {row[0]: int(row[1]) for row in rows if len(row) > 1 and row[1].isdecimal()}


def _unescaped(field: str) -> str:
    return re.sub(r"\\([0-7]{3})", lambda match: chr(int(match[1], 8)), field)


def _mounts(root: Path, controller: str) -> dict[str, str]:
    """Each mount point of a hierarchy, with the cgroup that it shows. Version 2 is named ""."""
    mounts = {f"/sys/fs/cgroup/{controller}".rstrip("/"): "/"}
    for line in _text(root / "proc/self/mountinfo").splitlines():
        place, _, system = (part.split() for part in line.partition(" - "))
        if len(place) < 5 or len(system) < 3:
            continue
        version_1 = system[0] == "cgroup" and controller in system[-1].split(",")
        if version_1 or (system[0] == "cgroup2" and not controller):
            mounts[_unescaped(place[4])] = _unescaped(place[3])
    return mounts


@lru_cache(maxsize=8)
def _folders(root: Path, membership: str, controller: str) -> tuple[Path, ...]:
    folders = []
    for _, controllers, name in re.findall(r"^(\d+):([^:\n]*):(.*)$", membership, re.MULTILINE):
        if controllers and controller not in controllers.split(","):
            continue
        group = PurePosixPath(name)
        for point, top in _mounts(root, controller if controllers else "").items():
            visible = group.is_relative_to(top) and ".." not in group.parts
            inner = group.relative_to(top) if visible else PurePosixPath()
            folders += [root / point.lstrip("/") / each for each in (inner, *inner.parents)]
    return tuple(folder for folder in folders if folder.is_dir())


def _cgroups(controller: str) -> tuple[Path, ...]:
    """The folders of this process's cgroup and of every one above it, in both versions."""
    return _folders(_ROOT, _text(_ROOT / "proc/self/cgroup"), controller)


def _cpu_quotas() -> Iterator[float]:
    for folder in _cgroups("cpu"):
        if quota := _number(folder / "cpu.max"):
            period = _number(folder / "cpu.max", 1)
        elif quota := _number(folder / "cpu.cfs_quota_us"):
            period = _number(folder / "cpu.cfs_period_us")
        if quota and period:
            yield quota / period


def cores() -> int:
    """The cores that this process may run on, or its least CPU quota rounded up if that is less."""
    allowed = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min([allowed or 1, *map(math.ceil, _cpu_quotas())])


def _cgroup_rooms() -> Iterator[int]:
    """Each cap, less the memory in use under it. Linux drops cached files before it kills."""
    for folder in _cgroups("memory"):
        stat = _counts(folder / "memory.stat")
        if (cap := _number(folder / "memory.max")) is not None:
            used = _number(folder / "memory.current")
            reclaimable = ["active_file", "inactive_file", "slab_reclaimable"]
        elif (cap := _number(folder / "memory.limit_in_bytes")) is not None:
            # This also tells of the caps above a container, whose folders it cannot see.
            cap = min(cap, stat.get("hierarchical_memory_limit", cap))
            used = _number(folder / "memory.usage_in_bytes")
            reclaimable = ["total_active_file", "total_inactive_file"]
        else:
            continue
        yield cap - max(0, (used or 0) - sum(stat.get(name, 0) for name in reclaimable))


def _ulimit_rooms() -> Iterator[int]:
    for limit, position in ((resource.RLIMIT_AS, 0), (resource.RLIMIT_DATA, 5)):
        if (cap := resource.getrlimit(limit)[0]) != resource.RLIM_INFINITY:
            pages = _number(_ROOT / "proc/self/statm", position) or 0
            yield cap - pages * resource.getpagesize()


def available_memory() -> int:
    """Bytes left to this process: the least room in the machine, its cgroups and its ulimits."""
    kib = _counts(_ROOT / "proc/meminfo").get("MemAvailable:")
    free = resource.getpagesize() * os.sysconf("SC_PHYS_PAGES") if kib is None else 1024 * kib
    return max(0, min([free, *_cgroup_rooms(), *_ulimit_rooms()]))

"""The sizes that weilcore accepts, and the memory and cores that the machine offers."""

import os
import resource
from fractions import Fraction
from pathlib import Path

MIN_L = Fraction(1, 100)
MAX_L = 44  # e^44 < 2^64, where primesieve ends
MAX_CUTOFF = 12851600114359308275  # floor(e^44)
MAX_N = 10**6
MIN_PREC = 2
MAX_PREC = 2**22
MAX_DIGITS = 10**5
MAX_THREADS = 1024

_BALL_OVERHEAD = 96  # Arb's struct, the allocator's header and a pointer


def cores() -> int:
    """The cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _first_number(path: str, label: str = "") -> int | None:
    try:
        lines = Path(path).read_text().splitlines()
        return next(int(s.removeprefix(label).split()[0]) for s in lines if s.startswith(label))
    except (OSError, ValueError, StopIteration):
        return None


def available_memory() -> int:
    """Bytes left to this process: the least of free memory, its cgroup's cap and its ulimit."""
    page = os.sysconf("SC_PAGE_SIZE")
    free_kib = _first_number("/proc/meminfo", "MemAvailable:")
    caps = [
        page * os.sysconf("SC_PHYS_PAGES") if free_kib is None else 1024 * free_kib,
        _first_number("/sys/fs/cgroup/memory.max"),
        _first_number("/sys/fs/cgroup/memory/memory.limit_in_bytes"),
    ]
    address_space = resource.getrlimit(resource.RLIMIT_AS)[0]
    if address_space != resource.RLIM_INFINITY:
        caps.append(max(0, address_space - page * (_first_number("/proc/self/statm") or 0)))
    return min(cap for cap in caps if cap is not None)


def require_memory(balls: float, prec: float, what: str) -> None:
    """Refuse `what` if that many balls of `prec` bits would not fit: FLINT aborts when out."""
    require_bytes(balls * (_BALL_OVERHEAD + prec / 8), what)


def require_bytes(needed: float, what: str) -> None:
    if needed > 2**24 and needed > (available := available_memory()):
        raise ValueError(
            f"{what} needs about {needed / 2**30:.3g} GiB of memory, "
            f"and {available / 2**30:.3g} GiB is available"
        )

"""Print versions, the SIMD backend and the cores, for bug reports."""

import argparse
import platform
from importlib import metadata

from .._base import limits
from .._base.text import table
from .._base.version import VERSION
from .._native import build, calls
from . import options

_PACKAGES = ("python-flint", "numpy", "scipy", "mpmath", "matplotlib", "distributed")


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_json(parser)


def _version(package: str) -> str:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return "not installed"


def run(args: argparse.Namespace) -> int:
    facts = {
        "weilcore": VERSION,
        "python": platform.python_version(),
        "platform": platform.platform(),
        "kernel": build.FLINT_VERSION,
        "primesieve": build.PRIMESIEVE_VERSION,
        **{package: _version(package) for package in _PACKAGES},
        "vector path": calls.simd_backend(),
        "vector paths": " ".join(build.simd_backends()),
        "cores": limits.cores(),
        "free memory": f"{limits.available_memory() / 2**30:.1f} GiB",
    }
    if args.json:
        options.print_json(facts)
    else:
        print(table([[name, str(value)] for name, value in facts.items()]))
    return 0

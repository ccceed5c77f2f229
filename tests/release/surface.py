"""Describes the installed weilcore's public surface, through nothing but that surface.

`python tests/release/surface.py > tests/release/COMMIT.json` records a release.
"""

import argparse
import contextlib
import csv
import importlib
import inspect
import io
import json
import pkgutil
import runpy
import sys
import tempfile
import warnings
from pathlib import Path
from unittest import mock

import weilcore

_OPERATORS = "call bool len iter getitem neg add radd sub rsub mul rmul truediv"
_SPECIAL = {f"__{name}__" for name in _OPERATORS.split()} | {"_repr_html_"}
_CELLS = "-N 2,13 -L 2 --cutoff 13 --max-prec 256"
_COMMAND_LINES = [
    "spectrum -N 3 -L 3",
    "spectrum -N 3 --cutoff 13",
    "inertia -N 3 -L 3",
    "inertia -N 3 --cutoff 13",
    f"sweep {_CELLS}",
    "sweep -N 13 -L 3 --max-prec 16",
    "verify",
    "verify -N 2 -L 2",
    "verify -N 2 --cutoff 7",
    "calibrate -L 3.3",
    "calibrate --cutoff 13 --zeros zeros.txt",
    "explicit --list",
    "explicit K_a a=2 --digits 5 -T 10 --T1 15",
    "info",
]


def run(line):
    """What `python -m weilcore` prints, without the cost of a new process."""
    with (
        mock.patch.object(sys, "argv", ["weilcore", *line.split()]),
        contextlib.redirect_stdout(io.StringIO()) as output,
        contextlib.suppress(SystemExit),
    ):
        runpy.run_module("weilcore", run_name="__main__")
    return output.getvalue()


def parameters(function):
    """Each is [name, kind, the repr of its default or None]."""
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(function).parameters.values()
    ]


def _ours(value):
    return getattr(value, "__module__", "").partition(".")[0] == "weilcore"


def _members(cls):
    names = {name for base in cls.__mro__ for name in inspect.get_annotations(base)}
    names |= {name for base in cls.__mro__ if _ours(base) for name in vars(base)}
    for name in sorted(n for n in names if not n.startswith("_") or n in _SPECIAL):
        member = getattr(cls, name, None)
        yield name, _described(member if callable(member) else None)


def _described(value):
    if inspect.ismodule(value):
        return {"is": "module"}
    if inspect.isclass(value):
        found = {"is": "class", "bases": [b.__name__ for b in value.__mro__ if not _ours(b)]}
        if issubclass(value, tuple):
            found["fields"] = list(value._fields)
        if not issubclass(value, BaseException):
            found["parameters"] = parameters(value)
        return found
    return (
        {"is": "function", "parameters": parameters(value)} if callable(value) else {"is": "value"}
    )


def names():
    inner = [each.name for each in pkgutil.iter_modules(weilcore.__path__)]
    found = {}
    for path in ["weilcore", *(f"weilcore.{name}" for name in inner if not name.startswith("_"))]:
        module = importlib.import_module(path)
        for name in module.__all__:
            value = getattr(module, name)
            found[f"{path}.{name}"] = _described(value)
            if inspect.isclass(value):
                found |= {f"{path}.{name}.{key}": member for key, member in _members(value)}
    return found


def _flags(parser):
    found, position = {}, 0
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for name, command in action.choices.items():
                found[name] = {"is": "command"}
                found |= {f"{name} {flag}": each for flag, each in _flags(command).items()}
            continue
        position += not action.option_strings
        for flag in action.option_strings or [f"argument {position}"]:
            found[flag] = {
                "nargs": action.nargs,
                "default": repr(action.default),
                "required": action.required and action.nargs != "*",
                "choices": action.choices and list(action.choices),
            }
    return found


def flags():
    """Read from the parser that the program builds, since its help leaves out the defaults."""
    target = argparse.ArgumentParser, "parse_known_args"
    with mock.patch.object(*target, autospec=True, side_effect=SystemExit) as parse:
        run("--help")
    return _flags(parse.call_args.args[0])


def keys(value, path=""):
    """Every path into some JSON, with the type found there."""
    found = {f"{path}: {type(value).__name__}"}
    if isinstance(value, dict):
        return found.union(*(keys(each, f"{path}.{key}") for key, each in value.items()))
    if isinstance(value, list):
        return found.union(*(keys(each, f"{path}[]") for each in value))
    return found


def _columns(text):
    return next(csv.reader(io.StringIO(text)))


def _returned():
    matrix = weilcore.weil_matrix(3, 3)
    _, vector = weilcore.cvs.compute_ground_state(weilcore.cvs.build_galerkin_matrix(13, 8, dps=40))
    zeros = weilcore.cvs.extract_zeros(vector, c=13, n_zeros=1, dps=40)
    yield "cvs.extract_zeros", sorted(zeros[0])
    yield "Verification.as_json", sorted(keys(weilcore.verify(2, 2).as_json()))
    for value in (matrix.spectrum(), matrix.pencil()):
        for method in ("to_mpmath", "to_numpy"):
            yield f"{type(value).__name__}.{method}", sorted(vars(getattr(value, method)()))


def outputs():
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        Path("zeros.txt").write_text("14.1\n21+0.2i\n")
        found = {line: sorted(keys(json.loads(run(f"{line} --json")))) for line in _COMMAND_LINES}
        found["sweep --csv"] = _columns(run(f"sweep {_CELLS} --csv --out out"))
        found["results.csv"] = _columns(Path("out/results.csv").read_text())
        found["the files of a sweep"] = sorted(path.name for path in Path("out").iterdir())
        for pattern in ("results.json", "cells/*.json", "primes/*.json"):
            files = [json.loads(path.read_text()) for path in Path("out").glob(pattern)]
            found[pattern] = sorted(set().union(*map(keys, files)))
    with warnings.catch_warnings(action="ignore"):
        return found | dict(_returned())


if __name__ == "__main__":
    parts = []
    for part in (names, flags, outputs):
        lines = (f"  {json.dumps(key)}: {json.dumps(each)}" for key, each in part().items())
        parts.append(f'"{part.__name__}": {{\n' + ",\n".join(lines) + "\n}")
    print("{\n" + ",\n".join(parts) + "\n}")

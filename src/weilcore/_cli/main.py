"""Dispatches to the commands, and turns errors into one line and an exit code."""

import argparse
import importlib
import os
import signal
import sys
from collections.abc import Sequence
from typing import NoReturn

from .._base import progress
from .._base.errors import HypothesisError, UndecidedError
from .._base.version import VERSION

# Each is a module beside this one, with a docstring, configure(parser) and run(args).
COMMANDS = [
    "spectrum",
    "sweep",
    "plot",
    "inertia",
    "continuum",
    "verify",
    "calibrate",
    "explicit",
    "export",
    "info",
]

_FAILED, _BAD_INPUT = 1, 2


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(_BAD_INPUT, f"{self.prog}: {message}\n")


def _parser(names: Sequence[str] = COMMANDS) -> argparse.ArgumentParser:
    parser = _Parser(prog="weilcore", description="Certified spectra of finite Weil matrices.")
    parser.add_argument("--version", action="version", version=f"weilcore {VERSION}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for name in names:
        module = importlib.import_module(f".{name}", __package__)
        summary = (module.__doc__ or "").partition("\n")[0]
        # An abbreviation that works today would break when a similar flag arrives.
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        module.configure(command)
        command.set_defaults(run=module.run)
    return parser


def _complain(message: object, code: int) -> int:
    print("weilcore:", *str(message).split(), file=sys.stderr)
    return code


def main(argv: Sequence[str] | None = None) -> int:
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")  # a legacy locale has no Greek
    words = sys.argv[1:] if argv is None else argv
    # One command need not load the code of the others.
    parser = _parser([words[0]] if words and words[0] in COMMANDS else COMMANDS)
    args = parser.parse_args(words)
    if "run" not in args:
        parser.print_help()
        return _BAD_INPUT
    try:
        with progress.on_terminal():
            code: int = args.run(args)
        sys.stdout.flush()
        return code
    except (ValueError, TypeError, ImportError) as error:
        return _complain(error, _BAD_INPUT)
    except BrokenPipeError:
        # The reader left, as `head` does. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 128 + signal.SIGPIPE
    except (HypothesisError, UndecidedError, OSError) as error:
        return _complain(error, _FAILED)
    except MemoryError:
        return _complain("out of memory", _FAILED)
    except KeyboardInterrupt:
        return _complain("interrupted", 128 + signal.SIGINT)

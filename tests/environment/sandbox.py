"""Evaluates one call in a forked child, under caps on memory and time, and says what went wrong.

A call that runs long gets Ctrl-C, and must stop within a second. Time is processor time, so that
a busy machine fails nothing. Only a fresh interpreter with one thread should import this.
"""

import faulthandler
import gc
import os
import resource
import signal
import tempfile
import time
import traceback
import warnings
from decimal import Decimal
from fractions import Fraction
from itertools import count
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import flint
import gmpy2
import mpmath
import numpy

import weilcore
import weilcore.plots

SPARE_MEMORY = 2**30
MOST_SECONDS_TO_STOP = 1.0
DEADLOCK_SECONDS = 240
REFUSALS = (ValueError, TypeError, OSError, weilcore.HypothesisError, weilcore.UndecidedError)
NAMES = {
    **{name: getattr(weilcore, name) for name in [*weilcore.__all__, "plots"]},
    **{name: getattr(flint, name) for name in ("arb", "acb", "arf", "arb_mat", "fmpz", "fmpq")},
    **{each.__name__: each for each in (Decimal, Fraction, count, gmpy2, mpmath, numpy, weilcore)},
}


def _cap(seconds):
    used = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    resource.setrlimit(resource.RLIMIT_AS, (used + SPARE_MEMORY,) * 2)
    resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds + 1))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:2])
    signal.alarm(DEADLOCK_SECONDS)
    faulthandler.enable()
    faulthandler.register(signal.SIGXCPU, chain=True)


def _outcome(source, patience):
    """One of "returned", "refused" and "interrupted", or else a complaint."""
    signal.signal(signal.SIGPROF, lambda *_: signal.raise_signal(signal.SIGINT))
    signal.signal(signal.SIGINT, signal.default_int_handler)
    due, outcome, place = time.process_time() + patience, "returned", ""
    try:
        try:
            signal.setitimer(signal.ITIMER_PROF, patience)
            result = eval(source, dict(NAMES))
            repr(result)
        finally:
            signal.setitimer(signal.ITIMER_PROF, 0)
    except KeyboardInterrupt:
        outcome, place = "interrupted", traceback.format_exc(-4)
    except REFUSALS:
        outcome, place = "refused", traceback.format_exc(-3)
    if (late := time.process_time() - due) > MOST_SECONDS_TO_STOP:
        return f"took {late:.1f} s to heed Ctrl-C\n{place}"
    if (flint.ctx.prec, mpmath.mp.prec) != (53, 53):
        return f"left the precisions at {flint.ctx.prec} and {mpmath.mp.prec}"
    if not weilcore.spectrum(3, 5, digits=5).mu[0].overlaps(NAMES["mu"]):
        return "spoiled the next call"
    return outcome


def attempt(source, patience):
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile("w+") as report:
        if (child := os.fork()) == 0:
            try:
                os.chdir(folder)
                Path("zeros.txt").write_text("14.1347\n21.0220\n")
                os.dup2(report.fileno(), 1), os.dup2(report.fileno(), 2)
                warnings.simplefilter("ignore")
                gc.callbacks.clear()  # hypothesis has one, which would swallow Ctrl-C
                _cap(int(patience) + 6)
                os.write(1, _outcome(source, patience).encode(errors="replace"))
            except BaseException:
                os.write(1, traceback.format_exc(-4).encode(errors="replace"))
            finally:
                os._exit(0)
        code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        report.seek(0)
        return (f"died of {signal.Signals(-code).name}\n" if code else "") + report.read(1500)


NAMES["mu"] = weilcore.spectrum(3, 5, digits=5).mu[0]

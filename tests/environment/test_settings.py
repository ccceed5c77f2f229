"""No global setting of another package changes a result, and no call changes a setting."""

import json
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from flint import acb, ctx

from weilcore import explicit_formula, families
from weilcore._base import arguments

CALLBACKS = """
import os, signal, threading
from flint import ctx
from weilcore import explicit_formula, families

callers = set()

def total(meddle):
    def piece(x, analytic):
        callers.add(threading.get_ident())
        value = (x * x).cos()
        meddle()
        return value
    return explicit_formula(families.custom([(0, 1, piece)]), 40).total.repr()

def meddle():
    ctx.prec, ctx.threads = 10, 4

expected = total(lambda: None)
ctx.threads = 4
assert total(lambda: None) == expected == total(meddle)
assert callers == {threading.get_ident()} and (ctx.prec, ctx.threads) == (53, 4)
if not os.fork():  # the child has FLINT's pool without its threads
    signal.alarm(100)
    os._exit(total(lambda: None) != expected)
assert os.wait()[1] == 0
"""


def test_hostile_settings_change_no_bit():
    printed = subprocess.check_output([sys.executable, Path(__file__).with_name("hostile.py")])
    assert json.loads(printed) == {}


def test_an_integrand_is_never_called_from_flints_threads():
    subprocess.run([sys.executable, "-c", CALLBACKS], check=True)


@pytest.mark.parametrize("failure", [ZeroDivisionError, KeyboardInterrupt, SystemExit, SystemError])
def test_an_exception_inside_the_integrator_reaches_the_caller(failure):
    def piece(x, analytic):
        frame = sys._getframe()
        while frame := frame.f_back:
            if frame.f_code.co_name == "integral":
                raise failure("mine") from ValueError()
        return acb(1)

    before = repr(ctx)
    with pytest.raises(failure, match="mine"):
        explicit_formula(families.custom([(0, 1, piece)]))
    assert repr(ctx) == before


@pytest.mark.parametrize(
    ("kind", "text"),
    [(np.float64, "3.141592653589793"), (np.float32, "3.1415927"), (np.float16, "3.14")],
)
def test_a_numpy_float_is_its_shortest_decimal_under_legacy_printing(kind, text):
    with np.printoptions(legacy="1.13"):
        assert arguments.exact(kind(np.pi), "L") == Fraction(text)

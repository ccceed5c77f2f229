"""No conversion passes off the midpoint of a wide ball as a value, and ordinary ones are quiet."""

import re
import warnings
from operator import methodcaller

import numpy as np
import pytest
from flint import acb, acb_mat, arb, arb_mat
from support import run_command

import weilcore
from weilcore import PrecisionWarning, WeilMatrix, weil_matrix, zeroside
from weilcore._interop.export import FORMATS

pytestmark = pytest.mark.filterwarnings("error")

FUNCTIONS = [weilcore.to_numpy, weilcore.to_mpmath]
OF_PENCILS = [*FUNCTIONS, *(methodcaller("export", format) for format in FORMATS)]
OF_MATRICES = [*OF_PENCILS, methodcaller("to_scipy")]
WIDE = arb(1, 1e-3)


def the_warning(convert, value):
    with pytest.warns(PrecisionWarning) as caught:
        convert(value)
    assert [each.filename for each in caught] == [__file__]
    return str(caught[0].message)


def advised(message):
    return int(re.search(r"prec[= ](\d+)", message)[1])


@pytest.mark.parametrize("convert", OF_MATRICES)
@pytest.mark.parametrize("prec", [2, 10, 40])
def test_the_advised_precision_does_for_a_matrix(convert, prec):
    enough = advised(the_warning(convert, weil_matrix(3, cutoff=2, prec=prec)))
    assert enough < 80
    convert(weil_matrix(3, cutoff=2, prec=enough))


@pytest.mark.parametrize("convert", OF_PENCILS)
def test_the_advised_precision_does_for_a_pencil(convert):
    enough = advised(the_warning(convert, weil_matrix(3, cutoff=2, prec=30).pencil()))
    convert(weil_matrix(3, cutoff=2, prec=enough).pencil())


@pytest.mark.parametrize("convert", OF_MATRICES)
@pytest.mark.parametrize(
    ("a", "b"), [([5, arb(0, 2.0**228)], [0, 1]), ([5, 7], [0, WIDE]), ([WIDE, 7], [0, 1])]
)
def test_one_wide_generator_is_enough(convert, a, b):
    assert "S has radius" in the_warning(convert, WeilMatrix(a, b, 1))


@pytest.mark.parametrize("convert", OF_MATRICES)
def test_a_tight_ball_around_zero_is_judged_against_the_matrix(convert):
    convert(WeilMatrix([5, 7], [0, arb(0, 1e-30)], 1))
    convert(weil_matrix(6, cutoff=2, prec=53))
    the_warning(convert, WeilMatrix(["5e-29", "7e-29"], [0, arb(0, 1e-30)], 1))


@pytest.mark.parametrize("convert", FUNCTIONS)
@pytest.mark.parametrize(
    "make",
    [
        lambda: WIDE,
        lambda: arb(0, 1e-70),
        lambda: arb.nan(),
        lambda: arb(1, arb.pos_inf()),
        lambda: acb(1, WIDE),
        lambda: acb_mat([[1, acb(0, WIDE)]]),
        lambda: {"x": [WIDE, "text"], "y": (WIDE, WIDE)},
        lambda: [WIDE, weil_matrix(2, 1, prec=10), weil_matrix(2, 1, prec=20)],
        lambda: weil_matrix(8, 8, prec=64).eigenvalues(17),
        lambda: weil_matrix(2, 2, prec=30).ground_state(),
        lambda: weil_matrix(5, 5, prec=110).spectrum(digits=13, count=1),
        lambda: weilcore.prime_sums(2, 3, prec=4),
    ],
)
def test_every_kind_of_value_warns_once(convert, make):
    assert "more bits" in the_warning(convert, make())


@pytest.mark.parametrize("convert", FUNCTIONS)
@pytest.mark.parametrize(
    "make",
    [
        lambda: [arb(0), arb.pi(), acb(1, arb(0, 1e-20))],
        lambda: arb_mat([[1, arb(0, 1e-20)]]),
        lambda: weilcore.spectrum(3, 2, digits=2),
        lambda: weil_matrix(3, 2, prec=64).spectrum(digits=2),
        lambda: weilcore.prime_sums(3, cutoff=2),
        lambda: weil_matrix(20, cutoff=13, prec=200).ground_state(),
        lambda: WeilMatrix([9, 1, 5], [0, 0, "1e-100"], 1).eigenvalues(2),
        lambda: zeroside.calibrate(L="3.3"),
    ],
)
def test_ordinary_values_are_quiet(convert, make):
    convert(make())


def test_the_worst_item_gives_the_advice():
    message = the_warning(weilcore.to_numpy, [arb(1, 2.0**-30), arb(1, 2.0**-10), arb(1, 2.0**-20)])
    assert "about 50 more bits" in message


def test_a_warning_made_an_error_leaves_later_calls_alone():
    with pytest.raises(RuntimeWarning):
        weilcore.to_numpy(WIDE)
    the_warning(weilcore.to_numpy, WIDE)
    with warnings.catch_warnings(action="ignore"):
        assert np.array_equal(weilcore.to_numpy([WIDE]), [1])


def test_the_command_warns_in_one_line():
    done = run_command("export", "-N2", "-L2", "--format=gp", "--prec=20")
    assert done.returncode == 0 and "weilS" in done.stdout
    assert done.stderr.startswith("weilcore: warning:") and done.stderr.count("\n") == 1
    again = run_command("export", "-N2", "-L2", "--format=gp", "--prec", advised(done.stderr))
    assert (again.returncode, again.stderr) == (0, "")

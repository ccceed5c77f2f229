"""Each error names its cause."""

from fractions import Fraction

import mpmath
import pytest
from flint import acb, arb, fmpq, fmpz_poly
from support import identical

import weilcore
from weilcore import lfunctions
from weilcore.lfunctions import LFunction, dedekind_quadratic, dirichlet, elliptic_curve

CURVE = [0, -1, 1, -10, -20]


def own(euler_factor=lambda p: [1, -1], **data):
    return LFunction(**{"conductor": 1, "gamma_shifts": [0], "euler_factor": euler_factor} | data)


def matrix(f):
    return weilcore.weil_matrix(2, cutoff=10, lfunction=f)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: dirichlet(8, 7), "imprimitive.*conductor 4"),
        (lambda: dirichlet(5, 1), "imprimitive.*conductor 1"),
        (lambda: dirichlet(2, 1), "imprimitive"),
        (lambda: dirichlet(6, 3), "coprime"),
        (lambda: dirichlet(5, 7), "index n must be from 1 to 4"),
        (lambda: dirichlet(0, 1), "modulus"),
        (lambda: dirichlet(10**30, 1), "modulus"),
        (lambda: dedekind_quadratic(-1), "not a fundamental discriminant.*is -4"),
        (lambda: dedekind_quadratic(20), "not a fundamental discriminant.*is 5"),
        (lambda: dedekind_quadratic(-16), "not a fundamental discriminant.*is -4"),
        (lambda: dedekind_quadratic(1), "square"),
        (lambda: dedekind_quadratic(0), "square"),
        (lambda: elliptic_curve([0, 0, 0, -3, 2], conductor=1), "singular"),
        (lambda: elliptic_curve([0, 0, 0, -16, 0], conductor=32), "not minimal at 2"),
        (lambda: elliptic_curve([0, 0, 0, -(7**4), 0], conductor=32), "not minimal at 7"),
        (lambda: elliptic_curve(CURVE, conductor=13), "13 does not fit the discriminant.*is 11"),
        (lambda: elliptic_curve(CURVE, conductor=121), "does not fit"),
        (lambda: elliptic_curve([0, 0, 0, 1, 10**40 + 1], conductor=11), "does not fit"),
        (lambda: elliptic_curve([0, 0, 0, 1, 10**40 + 1]), "too long to factor"),
        (lambda: elliptic_curve([-1, 0]), "five coefficients"),
        (lambda: own(gamma_shifts=[]), "at least one"),
        (lambda: own(gamma_shifts=[0, -0.5]), r"gamma_shifts\[1\].*above"),
        (lambda: own(gamma_shifts=["nan"]), "finite"),
        (lambda: own(conductor=0), "conductor"),
        (lambda: own(name="a\nb"), "name"),
        (lambda: matrix(own(lambda p: [1, 1 // (p - 5)])), "at 5 failed with ZeroDivisionError"),
        (lambda: matrix(own({2: [1], 3: [1], 5: [1]})), "at 7 is missing"),
        (lambda: matrix(own(lambda p: [1, p**-0.5])), "at 2 must be exact"),
        (lambda: matrix(own(lambda p: [1, 0.6 + 0.8j])), "at 2 must be exact"),
        (lambda: matrix(own(lambda p: [1, mpmath.sqrt(p)])), "at 2 must be exact"),
        (lambda: matrix(own(lambda p: [1, arb(p).sqrt()])), "at 2 must be exact"),
        (lambda: matrix(own(lambda p: [1, acb(p, 1).sqrt()])), "at 2 must be exact"),
        (lambda: matrix(own(lambda p: [1, float("nan")])), "at 2 must be exact"),
        (lambda: matrix(own(lambda p: [-1, 1])), "constant term"),
        (lambda: matrix(own(lambda p: [1, 1, 1])), "degree 2"),
        (lambda: matrix(own(lambda p: [1, "1 2i"])), "at 2 must be a number"),
        (lambda: matrix("dirichlet:5"), "label is like"),
        (lambda: matrix("dirichlet:1 3.2"), "label is like"),
        (lambda: matrix("curve:0,-1,1,-1  0,-20"), "label is like"),
        (
            lambda: weilcore.prime_sums(2, 2, lfunction="delta", method="moments"),
            "need a character",
        ),
        (lambda: weilcore.spectrum(5, 2, lfunction=own().with_zeros([14])), "only 1 positive"),
        (
            lambda: weilcore.sweep([{"N": 2, "L": 2, "lfunction": "dirichlet:9.8"}]),
            r"cells\[0\].*imprim",
        ),
        (lambda: weilcore.spectrum(2, 3, lfunction=matrix(own()).lfunction), "original LFunction"),
    ],
)
def test_bad_values(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: dirichlet(5.0, 2), "integer"),
        (lambda: elliptic_curve([0, 0, 0, 0.5, 1]), "a4"),
        (lambda: elliptic_curve(set(CURVE)), "not the set"),
        (lambda: matrix(own(lambda p: {1, -1})), "at 2 must be a sequence, not the set"),
        (lambda: own(euler_factor=[1, -1]), "function of p"),
        (lambda: own(gamma_shifts=0), "sequence"),
        (lambda: matrix(own(lambda p: None)), "at 2 must be a sequence"),
        (lambda: matrix(lfunctions.ramanujan_delta), "must be an LFunction"),
        (lambda: own().with_zeros([1j]), "real number"),
    ],
)
def test_bad_types(call, cause):
    with pytest.raises(TypeError, match=cause):
        call()


@pytest.mark.parametrize("label", ["delta", "davenport-heilbronn"])
def test_coefficients_that_would_not_fit_are_refused(label):
    with pytest.raises(ValueError, match="memory"):
        weilcore.weil_matrix(2, 30, lfunction=label)


@pytest.mark.parametrize(
    "factor", [[1.0, -1 + 0j, 0], fmpz_poly([1, -1]), ("1", Fraction(-1)), [fmpq(1), arb(-1)]]
)
def test_exact_factors_may_take_many_forms(factor):
    assert identical(matrix(own(lambda p: factor)).a, matrix(own()).a)


@pytest.mark.parametrize(
    "label", ["dirichlet:5.2", "delta", "curve:0,0,1,-1,0", "davenport-heilbronn"]
)
def test_a_window_may_hold_no_prime(label):
    assert weilcore.spectrum(2, "0.5", lfunction=label).prime_powers == 0


def test_spaces_may_stand_around_numbers():
    assert matrix(" curve: [0, -1, 1,  -10, - 20] : 11 ").lfunction == elliptic_curve(CURVE)
    assert own(gamma_shifts=["1/2 - 3 i"]).gamma_shifts == ((Fraction(1, 2), -3),)

"""The ground state of one cell as a function on its window, and its transform."""

from collections.abc import Callable
from functools import cached_property
from typing import Any, TypeVar

from flint import acb, arb

from .._base import arguments, progress
from .._base.balls import dot
from .._base.errors import UndecidedError
from .._base.escalation import by_doubling
from .._base.length import HasLength, Length
from .._base.precision import bits_for, missing_bits, working_precision
from .._spectra.depth import predicted_depth
from .._spectra.matrix import WeilMatrix
from .._spectra.source import arithmetic_generators
from ..families._numerics.inputs import complex_number
from ..lfunctions import LFunction, _labels
from . import xi

_Ball = TypeVar("_Ball", bound=arb | acb)
_MOST_DOUBLINGS = 3
_GUARD = 128


class GroundFunction(HasLength):
    """f(x) = Σ (−1)^n·e_n·exp(iν_n·x)/√L for |x| ≤ L/2, and 0 outside. `ground_function` makes one.

    e is the unit ground vector, signed so that f(0) > 0 unless it is odd. Every value is a ball
    that contains the true one. The precision rises, up to eightfold, until it has `digits` digits.
    So it has fewer only at a zero, extremely near one, or at a point that is itself a wide ball.

    >>> import weilcore
    >>> weilcore.ground_function(10, cutoff=5)
    <GroundFunction: N = 10, cutoff = 5, 30 digits>
    """

    def __init__(
        self, N: int, length: Length, digits: int, lfunction: LFunction, threads: int
    ) -> None:
        self.N, self.digits, self.lfunction = N, digits, lfunction
        self._length, self._threads = length, threads
        first = bits_for(predicted_depth(N, float(length), lfunction) + digits) + _GUARD
        self._states = [by_doubling(self._state, first, None)]

    def _state(self, prec: int) -> tuple[int, list[arb]]:
        """The bits, and the coefficients (−1)^n·e_n for n = −N..N."""
        found = arithmetic_generators(self.N, self._length, prec, self._threads, self.lfunction)
        _, vector = WeilMatrix._of(*found).ground_state(threads=self._threads)
        with working_precision(prec):
            signed = [-e if n % 2 else e for n, e in enumerate(vector, start=-self.N)]
            centre, odd = sum(signed, arb(0)), vector[self.N].is_zero()
            if centre.contains(0) and not odd:
                raise UndecidedError("the sign of the ground state at 0 is not proved")
            return prec, [-x for x in signed] if centre < 0 else signed

    def _certified(self, evaluate: Callable[[list[arb]], _Ball]) -> _Ball:
        """A value from the coefficients, with more bits for as long as they are needed and help."""
        radius = arb.pos_inf()
        for level in range(_MOST_DOUBLINGS + 1):
            if level == len(self._states):
                self._states.append(self._state(2 * self._states[-1][0]))
            prec, coefficients = self._states[level]
            with working_precision(prec):
                value = evaluate(coefficients)
                if missing_bits(value, self.digits) == 0 or not 0 < 2 * value.rad() < radius:
                    break
                radius = value.rad()
        return value

    def __repr__(self) -> str:
        name = "" if self.lfunction._is_zeta else f"{self.lfunction.name}, "
        return f"<GroundFunction: {name}N = {self.N}, {self._length}, {self.digits} digits>"

    def _is_even(self) -> bool:
        return self.lfunction._real and not self._states[0][1][self.N].is_zero()

    def __call__(self, x: Any) -> arb | acb:
        """A ball around f(x). It is real if x is real and the ground state is even.

        At a complex x, f is continued analytically from the real part of x.

        >>> import weilcore
        >>> f = weilcore.ground_function(10, cutoff=5)
        >>> print(f(0).str(8, radius=False), f(1))
        1.6381813 0
        """
        point = complex_number(x, "x")

        def evaluate(coefficients: list[arb]) -> arb | acb:
            z, L = point(), self._length.ball()
            real = z.imag.is_zero() and self._is_even()
            value, turns = acb(0), 2 * z / L
            if not abs(turns.real) > 1:
                waves = enumerate(coefficients, start=-self.N)
                value = sum((c * (n * turns).exp_pi_i() for n, c in waves), value) / L.sqrt()
                if not self._inside(x, turns.real):
                    value = value.union(acb(0))
            return value.real if real else value

        return self._certified(evaluate)

    def _inside(self, x: Any, turns: arb) -> bool:
        """Whether x is proved to lie in the window. Only a rational L has edges that x can hit."""
        if abs(turns) <= 1:
            return True
        try:
            return 2 * abs(arguments.exact(x, "x")) == self.L
        except (TypeError, ValueError):
            return False

    def transform(self, z: Any) -> arb | acb:
        """A ball around ∫ f(x)·exp(−izx) dx, which is real if z is. The μ_j are among its zeros.

        >>> import weilcore
        >>> f = weilcore.ground_function(10, cutoff=5)
        >>> print(f.transform(14) > 0, f.transform("14.2") < 0)
        True True
        """
        point = complex_number(z, "z")

        def evaluate(coefficients: list[arb]) -> arb | acb:
            L = self._length.ball()
            t = point() / self._length.step()
            sine, value = t.sin_pi() / arb.pi(), acb(0)
            for n, c in enumerate(coefficients, start=-self.N):
                # The quotient is sinc too, and cheaper, but has a removable pole at t = n.
                apart = abs(t - n) > 0.5
                value += c * ((-sine if n % 2 else sine) / (t - n) if apart else (t - n).sinc_pi())
            return value.real * L.sqrt() if t.imag.is_zero() else value * L.sqrt()

        return self._certified(evaluate)

    @cached_property
    def xi_overlap(self) -> arb | None:
        """A ball around ⟨f, Φ⟩/‖Φ‖, where 2Φ has the transform Ξ. None for another L-function."""
        if self.lfunction._label != "zeta":
            return None

        def attempt(prec: int) -> arb:
            with working_precision(prec), progress.stage("Riemann's function") as report:
                L, step, projection = self._length.ball(), self._length.step(), []
                for n in range(self.N + 1):
                    projection.append(xi.phi_coefficient(n * step, L.exp()) * (2 if n else 1))
                    report(n / self.N)
                scale = 1 / (xi.phi_norm() * L.sqrt())
            value = self._certified(lambda c: dot(c[self.N :], projection) * scale)
            if missing_bits(value, self.digits) != 0:
                raise UndecidedError(f"the overlap lacks some of its {self.digits} digits")
            return value

        return by_doubling(attempt, bits_for(self.digits) + 64, None) if self._is_even() else arb(0)


def ground_function(
    N: int,
    L: Any = None,
    *,
    cutoff: Any = None,
    digits: int = 30,
    lfunction: Any = None,
    threads: int | None = None,
) -> GroundFunction:
    """The eigenfunction of λ1 for the modes −N..N, whose values and transform come as balls.

    λ1 is proved simple, or else HypothesisError or UndecidedError is raised.

    >>> import weilcore
    >>> print(weilcore.ground_function(46, cutoff=11).xi_overlap.str(7, radius=False))
    0.9996407
    """
    N, length, digits = arguments.size(N), Length.parse(L, cutoff), arguments.digit_count(digits)
    f = _labels.parse(lfunction)._up_to(length.last_integer())
    return GroundFunction(N, length, digits, f, arguments.thread_count(threads))

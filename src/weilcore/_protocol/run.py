"""Runs the protocol, and finds a precision for it when none is given."""

import math
from typing import Any

from flint import arb

from .._base import arguments, limits
from .._base.errors import HypothesisError, UndecidedError
from .._base.escalation import Shortfall, escalated
from .._base.length import Length
from .._base.precision import missing_bits, working_precision
from .._spectra.depth import predicted_depth
from .._spectra.matrix import WeilMatrix
from .._spectra.source import arithmetic_generators
from . import entries
from .criteria import FAIL, FIGURE
from .evidence import Evidence
from .items import run_checks
from .result import Verification

_BITS_A_DIGIT = math.log2(10)
# τ_res reaches its floor, 1e-25, at 100 digits.
_LEAST_DIGITS = 100
_SPARE_DIGITS = 40
_FIGURE_DIGITS = 10
_MOST_RISES = 3
# Matrices the size of S that are alive at once.
_MATRICES = 32


def _require_memory(N: int, prec: int) -> None:
    limits.require_memory(_MATRICES * (2 * N + 1) ** 2, prec, f"verifying N = {N} at {prec} bits")


def verification(evidence: Evidence, prime_powers: int | None, arithmetic: bool) -> Verification:
    def if_known(name: str) -> list[arb]:
        try:
            return list(getattr(evidence, name))
        except (HypothesisError, UndecidedError):  # which a check has reported
            return []

    checks = run_checks(evidence, arithmetic)
    errors = if_known("errors") if arithmetic else []
    with working_precision(evidence.wide):
        relative = [abs(error) / evidence.ordinates[j] for j, error in enumerate(errors)]
    return Verification(
        N=evidence.N,
        working_digits=evidence.working_digits,
        precision=evidence.prec,
        prime_powers=prime_powers,
        checks=checks,
        mu=if_known("mu"),
        mu_unshifted=if_known("mu_unshifted"),
        errors=errors,
        _length=evidence.length,
        _goal_digits=evidence.goal_digits,
        _second_method=entries.second_method(evidence.N, evidence.length) if arithmetic else None,
        _relative_errors=relative,
        _pair_residuals=if_known("pair_residuals"),
    )


def _at_digits(N: int, length: Length, digits: int, threads: int) -> Verification:
    prec = math.ceil(digits * _BITS_A_DIGIT)
    _require_memory(N, prec)
    generators, origin = arithmetic_generators(N, length, prec, threads)
    return verification(Evidence(generators, digits, threads), origin.prime_powers, arithmetic=True)


def _is_final(result: Verification) -> bool:
    """Whether more precision is pointless: something is refuted, or all is known well enough."""
    if not result.passed:
        return any(check.verdict == FAIL for check in result.checks)
    reported = [check.value for check in result.checks if check.verdict == FIGURE]
    balls = [ball for ball in reported + result.errors if ball is not None]
    return all(missing_bits(ball, _FIGURE_DIGITS) == 0 for ball in balls)


def _at_enough_digits(N: int, length: Length, threads: int) -> Verification:
    # One depth is lost to the condition of G, and μ − γ can be as small as another.
    first = max(_LEAST_DIGITS, math.ceil(2 * predicted_depth(N, float(length))) + _SPARE_DIGITS)
    limit = first
    for _ in range(_MOST_RISES):
        limit += limit // 2

    def at(digits: int) -> Verification | Shortfall:  # the protocol counts digits, not bits
        result = _at_digits(N, length, digits, threads)
        return result if digits >= limit or _is_final(result) else Shortfall(digits + digits // 2)

    return escalated(at, first, limit)


def _of_matrix(matrix: WeilMatrix, arithmetic: Any, threads: int) -> Verification:
    generators, origin = matrix._generators, matrix._origin
    generators.require_parity("the protocol")
    prime_powers = origin.prime_powers if origin else None
    if arithmetic is None:
        arithmetic = origin is not None and origin.lfunction._is_zeta
    if arguments.flag(arithmetic, "arithmetic"):
        Length.parse(generators.length.L, generators.length.cutoff)  # the zero side allows any L
    _require_memory(generators.N, generators.prec)
    digits = max(1, math.floor(generators.prec / _BITS_A_DIGIT))
    return verification(Evidence(generators, digits, threads), prime_powers, bool(arithmetic))


def verify(
    N: int | WeilMatrix,
    L: Any = None,
    *,
    cutoff: Any = None,
    working_digits: int | None = None,
    arithmetic: bool | None = None,
    threads: int | None = None,
) -> Verification:
    """The protocol of the paper's §10, on the cell (N, L) or on a WeilMatrix given in place of N.

    `working_digits` fixes the precision of a cell; otherwise it rises until every check is decided,
    three times at most. A failed or undecided check raises nothing: it stays in the report, and
    `.passed` is false.

    A matrix is checked at its own precision. It is compared with the primes and the zeta zeros if
    `weil_matrix` made it for ζ, or if `arithmetic` is true.

    >>> import weilcore
    >>> weilcore.verify(2, 2).passed
    True
    """
    threads = arguments.thread_count(threads)
    if isinstance(N, WeilMatrix):
        if not (L is None and cutoff is None and working_digits is None):
            raise TypeError("a WeilMatrix has its own L, cutoff and precision: give none of them")
        return _of_matrix(N, arithmetic, threads)
    if arithmetic is not None:
        raise TypeError("arithmetic is only for a WeilMatrix: a cell is always arithmetic")
    size, length = arguments.size(N), Length.parse(L, cutoff)
    if working_digits is None:
        return _at_enough_digits(size, length, threads)
    return _at_digits(
        size, length, arguments.digit_count(working_digits, "working_digits"), threads
    )

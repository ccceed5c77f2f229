"""The two ways in which a proof can fail, and warnings."""

import os
import sys
import warnings

_PACKAGE = os.path.dirname(os.path.dirname(__file__)) + os.sep


class HypothesisError(ArithmeticError):
    """A hypothesis was proved false. More precision will not help.

    >>> import weilcore
    >>> weilcore.zero_side_matrix([14], 2, N=3).spectrum()
    Traceback (most recent call last):
    weilcore._base.errors.HypothesisError: the pencil is singular: there are too ...
    """


class UndecidedError(ArithmeticError):
    """A claim was neither proved nor refuted at the precision allowed.

    >>> import weilcore
    >>> weilcore.spectrum(5, 5, max_prec=64)
    Traceback (most recent call last):
    weilcore._base.errors.UndecidedError: undecided within max_prec = 64 bits: ...
    """


class PrecisionWarning(RuntimeWarning):
    """A conversion dropped the radius of a wide ball. The message says which precision would do.

    >>> import flint, warnings, weilcore
    >>> with warnings.catch_warnings(record=True) as caught:
    ...     warnings.simplefilter("always")
    ...     double = weilcore.to_numpy(flint.arb(1, 0.5))
    >>> caught[0].category.__name__
    'PrecisionWarning'
    """


def warn(message: str, category: type[Warning] = RuntimeWarning) -> None:
    """A warning that points at the user's line, however deep in the package it arises."""
    level, frame = 1, sys._getframe()
    while frame.f_back is not None and frame.f_code.co_filename.startswith(_PACKAGE):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, category, stacklevel=level)

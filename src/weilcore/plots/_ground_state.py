"""The ground state as a function on its window."""

import math
from typing import TYPE_CHECKING

from flint import arb, fmpq

from .._base import arguments
from .._base.balls import dot, norm
from .._base.precision import working_precision
from .._spectra.result import Spectrum
from . import _canvas as canvas

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_STEPS = 240  # from the centre to an edge


def _half_profile(result: Spectrum, ground: list[arb]) -> list[arb]:
    """f(x) = Σ e_n·cos(ν_n·(x + L/2))/√L over |n| ≤ N, from x = 0 to L/2, with f(0) ≥ 0."""
    with working_precision(result.precision):
        scale = result._length.ball().rsqrt()
        cosines = [arb.cos_pi_fmpq(fmpq(k, _STEPS)) for k in range(2 * _STEPS)]
        weights = [scale * e * (2 if n else 1) for n, e in enumerate(ground)]
    values = []
    for k in range(_STEPS, 2 * _STEPS + 1):
        with working_precision(result.precision):
            values.append(dot(weights, (cosines[n * k % (2 * _STEPS)] for n in range(len(ground)))))
    return [value.neg(exact=True) for value in values] if values[0] < 0 else values


def _whole_profile(result: Spectrum, ground: list[arb]) -> list[arb]:
    """f(x) = Σ e_n·exp(iν_n·(x + L/2))/√L over the window: f/i if it is odd, and else |f|."""
    period, values = 2 * _STEPS, []
    with working_precision(result.precision):
        weights = [e * result._length.ball().rsqrt() for e in ground]
        waves = [arb.sin_cos_pi_fmpq(fmpq(k, _STEPS)) for k in range(period)]
    for k in range(period + 1):
        with working_precision(result.precision):
            phases = [waves[n * k % period] for n in range(-result.N, result.N + 1)]
            imaginary, real = (dot(weights, each) for each in zip(*phases, strict=True))
            values.append(imaginary if result.parity else norm([real, imaginary]))
    return values


def _profile(result: Spectrum) -> list[arb]:
    if result._whole_ground is not None:
        return _whole_profile(result, result._whole_ground)
    if result._ground is None:
        raise ValueError("this spectrum has no ground state that is proved simple and even")
    half = _half_profile(result, list(result._ground))
    return half[:0:-1] + half


def ground_state(result: Spectrum) -> "Figure":
    """The unit eigenfunction of λ1 on |x| ≤ L/2, and log10 of its size where a digit is certain.

    Its size at the edges is `result.overlap`. Complex data have a complex f, whose size is drawn.

    >>> from weilcore import plots, spectrum
    >>> len(plots.ground_state(spectrum(2, 2)).axes)
    2
    """
    if not isinstance(result, Spectrum):
        raise TypeError(f"result must be a Spectrum, not {arguments.shown(result)}")
    values = _profile(result)
    figure = canvas.new_figure(9, 3.8)
    sizes = list(map(canvas.log10, values))
    # A value with no certain digit is still drawn where the whole ball is too small to see.
    heights = [float(each) if float(each.rad()) < 1e-3 else math.nan for each in values]
    edge = float(result._length) / 2
    x = [edge * k / _STEPS for k in range(-_STEPS, _STEPS + 1)]

    linear, logarithmic = figure.subplots(1, 2, sharex=True)
    linear.plot(x, heights)
    linear.set(xlabel="$x$", ylabel="$f(x)$" if result.parity else "$|f(x)|$")
    logarithmic.plot(x, sizes)
    logarithmic.plot([-edge, edge], 2 * [canvas.log10(result.overlap)], "o", markersize=4)
    logarithmic.set(xlabel="$x$", ylabel=r"$\log_{10} |f(x)|$")
    note = "dots: the overlap"
    if any(map(math.isnan, sizes)):
        note += "; the curve stops where its digits do"
    logarithmic.set_title(note, fontsize=9)
    for axes in (linear, logarithmic):
        canvas.finish(axes)
    figure.suptitle(f"The ground state at {canvas.cell_label(result)}")
    return figure

"""The transform of the ground state, beside Riemann's Ξ."""

from typing import TYPE_CHECKING, Any

from flint import arb

from .._base import arguments
from .._base.precision import working_precision
from .._continuum.ground import GroundFunction
from .._continuum.xi import xi
from . import _canvas as canvas

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_STEPS, _MOST_HEIGHT = 600, 10**4


def transform(f: GroundFunction, height: Any = 50) -> "Figure":
    """The transform of ζ's ground function and Ξ, both over their values at 0, up to `height`.

    >>> from weilcore import ground_function, plots
    >>> len(plots.transform(ground_function(5, cutoff=5), 30).axes)
    2
    """
    if not isinstance(f, GroundFunction):
        raise TypeError(f"f must come from weilcore.ground_function, not {arguments.shown(f)}")
    if f.lfunction._label != "zeta" or not f._is_even():
        raise ValueError("only an even ground state of zeta is compared with Riemann's Xi")
    if not 0 < (top := arguments.exact(height, "height")) <= _MOST_HEIGHT:
        raise ValueError(
            f"height must be above 0 and at most {_MOST_HEIGHT}, not {arguments.shown(height)}"
        )
    figure = canvas.new_figure(10, 3.8)
    points = [top * k / _STEPS for k in range(_STEPS + 1)]
    ours = [f.transform(t).real for t in points]
    with working_precision(96):
        riemann = [xi(arguments.rational_ball(t)) for t in points]
        curves: list[list[arb]] = [[x / each[0] for x in each] for each in (ours, riemann)]

    linear, logarithmic = figure.subplots(1, 2, sharex=True)
    x = list(map(float, points))
    for values, style, label in zip(curves, ("-", "--"), (r"$\hat f$", r"$\Xi$"), strict=True):
        linear.plot(x, list(map(float, values)), style)
        logarithmic.plot(x, list(map(canvas.log10, values)), style, linewidth=1, label=label)
    linear.set(xlabel="$t$", ylabel="the value, over that at 0")
    logarithmic.set(xlabel="$t$", ylabel=r"$\log_{10}$ of its size")
    for axes in (linear, logarithmic):
        canvas.finish(axes)
    figure.suptitle(f"The ground state's transform at $N = {f.N}$, {canvas.length_label(f)}")
    return figure

"""The limit N → ∞: how λ1 nears it, and how it compares with the prolate defect."""

import math
from typing import TYPE_CHECKING, Any

from .._base import arguments
from .._base.precision import working_precision
from .._continuum.prolate import prolate_defect
from .._continuum.result import Continuum
from .._spectra.matrix import WeilMatrix
from .._spectra.source import arithmetic_generators
from . import _canvas as canvas

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_POINTS = 1000
# The eigenvalue's name, and the index of the prolate function that it is set beside.
_LEVELS = (("least even", 4), ("second even", 8), ("least odd", 6))


def _checked(window: Any, name: str) -> Continuum:
    if not isinstance(window, Continuum):
        raise TypeError(f"{name} must come from weilcore.continuum, not {arguments.shown(window)}")
    return window


def limit(window: Continuum, sizes: Any = None, *, threads: int | None = None) -> "Figure":
    """λ1 against N, beside the interval that is proved to hold its limit.

    It computes λ1 at each N in `sizes`. By default they run from `window.core` to 16 times that.

    >>> from weilcore import continuum, plots
    >>> plots.limit(continuum(cutoff=3), [10, 20, 40]).axes[0].get_xlabel()
    '$N$'
    """
    window, threads = _checked(window, "window"), arguments.thread_count(threads)
    if sizes is None:
        sizes = [round(window.core * 2 ** (k / 2)) for k in range(9)]
    sizes = sorted(set(map(arguments.size, arguments.sequence(sizes, "sizes", _MOST_POINTS))))
    if not sizes:
        raise ValueError("sizes must list at least one N")
    figure = canvas.new_figure()
    cell = window._length, window.precision, threads, window.lfunction
    matrices = (WeilMatrix._of(*arithmetic_generators(N, *cell)) for N in sizes)
    values = [matrix.eigenvalues(1, threads=threads)[0] for matrix in matrices]

    with working_precision(64):
        exponent = math.floor(canvas.log10(window.lambda1.mid()))
        unit = arguments.ball(10, "ten") ** exponent
        ends = [float(end / unit) for end in (window.lambda1.lower(), window.lambda1.upper())]
        heights = [float(x / unit) if x.rel_accuracy_bits() > 8 else math.nan for x in values]
    axes = figure.subplots()
    axes.semilogx(sizes, heights, "o-", markersize=4, label=r"$\lambda_1$ at $N$")
    axes.axhspan(*ends, color="C1", alpha=0.3, label="proved to hold the limit")
    axes.set(xlabel="$N$", ylabel=rf"$\lambda_1\,/\,10^{{{exponent}}}$")
    axes.set_title(f"The least eigenvalue at {canvas.length_label(window)}")
    canvas.finish(axes)
    return figure


def prolate_ratios(windows: Any) -> "Figure":
    """L times each eigenvalue of ζ's form, over its prolate defect, against the cutoff.

    `windows` are results of `weilcore.continuum`. The bars show their proved intervals.

    >>> from weilcore import continuum, plots
    >>> len(plots.prolate_ratios([continuum(cutoff=c) for c in (3, 4)]).axes[0].containers)
    3
    """
    listed = [windows] if isinstance(windows, Continuum) else windows
    listed = [
        _checked(x, "each window") for x in arguments.sequence(listed, "windows", _MOST_POINTS)
    ]
    if not listed:
        raise ValueError("there is no window to draw")
    if not all(each.lfunction._is_zeta for each in listed):
        raise ValueError("only the eigenvalues of zeta are compared with prolate defects")
    listed.sort(key=lambda each: float(each._length))
    figure = canvas.new_figure()
    axes, cutoffs = figure.subplots(), [math.exp(float(each._length)) for each in listed]
    for j, (name, n) in enumerate(_LEVELS):
        defects = [prolate_defect(n, each.L, cutoff=each.cutoff, digits=8) for each in listed]
        with working_precision(64):
            pairs = zip(listed, defects, strict=True)
            ratios = [(*w.even, *w.odd)[j] * w._length.ball() / defect for w, defect in pairs]
        middles, radii = [float(x) for x in ratios], [float(x.rad()) for x in ratios]
        label = rf"{name} over $\delta_{n}$"
        axes.errorbar(cutoffs, middles, radii, fmt="o-", markersize=3, capsize=3, label=label)
    axes.set(xlabel="$c = e^L$", ylabel=r"$L \lambda\,/\,\delta_n$")
    axes.set_title(r"The eigenvalues as $N \to \infty$, over their prolate defects")
    canvas.finish(axes)
    return figure

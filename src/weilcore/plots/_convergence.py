"""Both sides of the explicit formula, converging."""

import math
from textwrap import shorten
from typing import TYPE_CHECKING, Any

from ..families._convergence import convergence_curves
from ..families._functions.function import TestFunction
from ._canvas import new_figure

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_TITLE_WIDTH = 90
_PLAIN_TICKS_BELOW = 1000


def convergence(
    f: TestFunction,
    T: int = 10**4,
    T1: Any = 200,
    *,
    zeros: Any = None,
    digits: int = 30,
    threads: int | None = None,
) -> "Figure":
    """The error of the prime sum up to T and of the zero sum up to T1, under their proved bounds.

    A curve ends where its error is exactly 0, or too small to resolve at `digits` digits.

    >>> from weilcore import families, plots
    >>> f = families.named("hermite_gaussian", n=0)
    >>> len(plots.convergence(f, 20, 22, digits=10).axes)
    2
    """
    figure = new_figure(9, 4)
    sides = convergence_curves(f, T, T1, zeros, digits, threads)
    figure.suptitle(shorten(f"Explicit formula for {f}", _TITLE_WIDTH, placeholder=" …"))
    labels = (
        ("prime powers up to $T$", r"$|P - P_T|$", "default"),
        ("zeros below $T_1$", r"$|Z - Z_{T_1}|$", "steps-post"),
    )
    for axes, side, (cutoff, error, style) in zip(
        figure.subplots(1, 2), sides, labels, strict=True
    ):
        axes.plot(*zip(*side.errors, strict=True), drawstyle=style, label="error")
        if shown := [size for _, size in side.errors if math.isfinite(size)]:
            top = max([*shown, *(size for _, size in side.bounds if math.isfinite(size))])
            axes.plot(*zip(*side.bounds, strict=True), linestyle="--", label="proved bound")
            axes.set_ylim(min(shown) - 1, top + 1)
            last = max(x for x, size in side.errors if math.isfinite(size))
            if after := [x for x, _ in side.errors if x > last]:
                axes.axvspan(after[0], after[-1], color="0.92", label="0, or unresolved")
            axes.legend()
        else:
            axes.text(0.5, 0.5, "no error to resolve", ha="center", transform=axes.transAxes)
        axes.set(xlim=(2, side.errors[-1][0] * 1.1), xscale="log", xlabel=cutoff)
        axes.set_ylabel(rf"$\log_{{10}}$ {error}")
        if side.errors[-1][0] < _PLAIN_TICKS_BELOW:
            axes.locator_params(axis="x", subs=(1, 2, 5))
            axes.xaxis.set_major_formatter("{x:g}")
        axes.tick_params(axis="x", which="minor", labelbottom=False)
        axes.grid(alpha=0.3)
    return figure

"""How λ1 and the gap fall."""

from typing import TYPE_CHECKING, Any

from . import _canvas as canvas

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def levels(results: Any, *, against: str | None = None) -> "Figure":
    """log10 |λ1| and log10 (λ2 − λ1) against "N", "L" or "cutoff".

    The default is whichever of N and L varies more.

    >>> from weilcore import plots, sweep
    >>> results = sweep([{"N": N, "L": 3} for N in (2, 3, 4)])
    >>> plots.levels(results).axes[0].get_xlabel()
    '$N$'
    """
    abscissa = canvas.Abscissa(canvas.spectra_of(results), against)
    figure = canvas.new_figure()
    axes = figure.subplots()
    colours = canvas.colours(len(abscissa.curves))
    for (name, cells), colour in zip(abscissa.curves.items(), colours, strict=True):
        x = list(map(abscissa.of, cells))
        ground = [canvas.log10(each.lambda1) for each in cells]
        gap = [canvas.log10(each.gap) for each in cells]
        axes.plot(x, ground, "o-", color=colour, markersize=4, label=name)
        axes.plot(x, gap, "s--", color=colour, markersize=4, fillstyle="none", linewidth=1)
    axes.set_title(r"The least eigenvalue $\lambda_1$ (solid) and the gap above it (dashed)")
    axes.set_ylabel(r"$\log_{10} |\lambda_1|$,   $\log_{10} (\lambda_2 - \lambda_1)$")
    abscissa.label(axes)
    canvas.finish(axes)
    return figure

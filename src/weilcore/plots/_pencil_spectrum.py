"""The pencils' eigenvalues, laid over the zeros."""

import math
from typing import TYPE_CHECKING, Any

from . import _canvas as canvas

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_ROW_LABELS = 24
_MARGIN = 1.06


def pencil_spectrum(results: Any) -> "Figure":
    """A row of μ for each cell, coloured by the digits that match, over a line at each γ_j.

    The largest μ of a full spectrum lie far beyond the last zero; the figure says how many.

    >>> from weilcore import plots, sweep
    >>> results = sweep([{"N": N, "L": 3} for N in (2, 3, 4)])
    >>> figure = plots.pencil_spectrum(results)
    >>> type(figure).__name__
    'Figure'
    """
    spectra = canvas.spectra_of(results)
    matched = list(map(canvas.digits_matched, spectra))
    zeros = [[gamma for gamma, _ in row if math.isfinite(gamma)] for row in matched]
    unmatched = [float(mu) for each in spectra if each.errors is None for mu in each.mu]
    edge = _MARGIN * max([*unmatched, *(gamma for row in zeros for gamma in row)], default=1)
    points = [
        (float(mu), row, digits if digits > 0 else 0)
        for row, each in enumerate(spectra)
        for mu, (_, digits) in zip(each.mu, matched[row], strict=True)
    ]
    if not points:
        raise ValueError("these cells have no positive mu to draw")
    x, rows, digits = zip(*points, strict=True)

    figure = canvas.new_figure(8, min(5.0, 2 + 0.2 * len(spectra)))
    axes = figure.subplots()
    style: dict[str, Any] = {"color": "0.6", "linewidth": 0.7, "zorder": 1}
    if len({each.lfunction and each.lfunction.name for each in spectra}) == 1:
        axes.vlines(max(zeros, key=len), -1, len(spectra), **style)
    else:
        for row, own in enumerate(zeros):
            axes.vlines(own, row - 0.5, row + 0.5, **style)
    size = max(4.0, min(30.0, 1200 / max(*map(len, zeros), len(spectra))))
    dots = axes.scatter(x, rows, size, digits, cmap="viridis", vmin=0, linewidths=0, zorder=2)
    figure.colorbar(dots, label="matching digits", pad=0.015, aspect=30)

    labelled = range(len(spectra) - 1, -1, -math.ceil(len(spectra) / _MOST_ROW_LABELS))
    axes.set_yticks(labelled, [canvas.cell_label(spectra[row]) for row in labelled], fontsize=8)
    beyond = sum(mu > edge for mu in x)
    axes.set_xlabel(r"$\mu$" + (f"   ({beyond} more lie beyond the right edge)" if beyond else ""))
    axes.set(xlim=(0, edge), ylim=(-0.8, len(spectra) - 0.2))
    axes.set_title(
        rf"Pencil eigenvalues $\mu_j$ (dots) and {canvas.zeros_name(spectra)}s $\gamma_j$ (lines)"
    )
    return figure

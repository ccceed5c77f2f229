"""How many digits each μ_j shares with its zero."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from .._base import arguments
from .._spectra.result import Spectrum
from . import _canvas as canvas

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_Curve = tuple[str, Sequence[float], Sequence[float]]


def _of_each_cell(spectra: list[Spectrum]) -> Iterator[_Curve]:
    for each in spectra:
        digits = [matched for _, matched in canvas.digits_matched(each)]
        yield canvas.cell_label(each), range(1, len(digits) + 1), digits


def _of_each_index(abscissa: canvas.Abscissa) -> Iterator[_Curve]:
    """Where there are several paths of cells, the μ of one path share a name."""
    for name, cells in abscissa.curves.items():
        matched = [(abscissa.of(each), canvas.digits_matched(each)) for each in cells]
        count = max(len(each.mu) for each in cells)
        bundle = rf"{name}, $j \leq {count}$" if len(abscissa.curves) > 1 else ""
        for j in range(count):
            x, digits = zip(*((x, row[j][1]) for x, row in matched if j < len(row)), strict=True)
            yield bundle or ", ".join(filter(None, [rf"$\mu_{{{j + 1}}}$", name])), x, digits


def matching_digits(results: Any, *, against: str | None = None) -> "Figure":
    """−log10 |μ_j/γ_j − 1| against "N", "L", "cutoff" or "j".

    The default is "j" if there are no more cells than μ.

    >>> from weilcore import plots, sweep
    >>> results = sweep([{"N": N, "L": 3} for N in (2, 3, 4)])
    >>> plots.matching_digits(results, against="N").axes[0].get_xlabel()
    '$N$'
    """
    spectra = canvas.spectra_of(results)
    spectra = [each for each in spectra if canvas.has_zeros(each) or each.lfunction is None]
    if not spectra:
        raise ValueError("these cells have no zeros to match: supply some by LFunction.with_zeros")
    if against is not None:
        arguments.choice(against, "against", (*canvas.AXES, "j"))
    elif max(len(each.mu) for each in spectra) >= len(spectra):
        against = "j"
    figure = canvas.new_figure()
    axes = figure.subplots()
    if against == "j":
        curves = list(_of_each_cell(spectra))
        axes.set_xlabel("$j$")
        canvas.whole_ticks(axes)
    else:
        abscissa = canvas.Abscissa(spectra, against)
        curves = list(_of_each_index(abscissa))
        abscissa.label(axes)
    names = dict.fromkeys(name for name, _, _ in curves)
    colours = dict(zip(names, canvas.colours(len(names)), strict=True))
    labels = {name: name for name in names}  # each goes into the legend once
    for name, x, digits in curves:
        label = labels.pop(name, None)
        axes.plot(x, digits, "o-", color=colours[name], markersize=3, linewidth=1, label=label)
    axes.set_title(rf"Digits that $\mu_j$ shares with the {canvas.zeros_name(spectra)} $\gamma_j$")
    axes.set_ylabel(r"$-\log_{10} |\mu_j / \gamma_j - 1|$")
    canvas.finish(axes)
    return figure

"""What the figures of spectra share: their input, their logarithms and their axes."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from flint import arb

from .._base import arguments
from .._base.balls import log2_magnitude
from .._base.length import HasLength
from .._base.precision import working_precision
from .._spectra.result import Spectrum, ordinates, other_name
from .._sweep.cells import MAX_CELLS, FailedCell

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

AXES = ("N", "L", "cutoff")

_LONGEST_LABEL = 20
_LONGEST_FOR_FLOAT = 700  # e^710 overflows
_MOST_IN_LEGEND = 10


def new_figure(width: float = 7, height: float = 4.4) -> "Figure":
    """It belongs to no pyplot window, so it needs no display."""
    try:
        from matplotlib.figure import Figure
    except ImportError:
        raise ImportError(
            "pictures need matplotlib (the extra 'plot'): pip install matplotlib"
        ) from None
    return Figure(figsize=(width, height), layout="constrained")


def spectra_of(results: Any) -> list[Spectrum]:
    """The spectra of one result or of a sweep, by L and then N. Failed cells are left out."""
    single = isinstance(results, Spectrum | FailedCell)
    items = [results] if single else arguments.sequence(results, "results", MAX_CELLS)
    for item in items:
        if not isinstance(item, Spectrum | FailedCell):
            raise TypeError(f"results must be spectra, not {arguments.shown(item)}")
    spectra = [item for item in items if isinstance(item, Spectrum)]
    if not spectra:
        raise ValueError("there is no finished cell to draw")
    return sorted(spectra, key=lambda each: (float(each._length), each.N))


def log10(ball: arb) -> float:
    """Of the absolute value, at any exponent; NaN, which is not drawn, if no digit is certain."""
    certain = ball.is_finite() and not ball.is_zero() and ball.rel_accuracy_bits() > 4
    return log2_magnitude(ball) * math.log10(2) if certain else math.nan


def has_zeros(spectrum: Spectrum) -> bool:
    return bool(spectrum.errors)


def zeros_name(spectra: Sequence[Spectrum]) -> str:
    return "zero" if any(other_name(each.lfunction) for each in spectra) else "zeta zero"


def with_name(spectrum: Spectrum, label: str) -> str:
    """`label` after the name of the L-function, unless that is ζ."""
    name = (other_name(spectrum.lfunction) or "").replace("$", r"\$").lstrip("_")
    return ", ".join(filter(None, [name, label]))


def digits_matched(spectrum: Spectrum) -> list[tuple[float, float]]:
    """For each μ_j, γ_j and −log10 |μ_j/γ_j − 1|."""
    if spectrum.lfunction is None:
        raise ValueError("only the spectrum of a matrix from primes has zeta zeros to match")
    if spectrum.errors is None:
        return [(math.nan, math.nan)] * len(spectrum.mu)
    pairs = zip(ordinates(spectrum), spectrum.errors, strict=True)
    return [(float(gamma), log10(gamma) - log10(error)) for gamma, error in pairs]


def length_label(result: HasLength) -> str:
    """The exact L or cutoff, or its leading digits if it is too long for a legend."""
    ((name, value),) = result._length.keyword().items()
    symbol = "c" if name == "cutoff" else "L"
    if len(str(value)) <= _LONGEST_LABEL:
        return f"${symbol} = {value}$"
    with working_precision(64):
        digits = arguments.ball(value, name).str(_LONGEST_LABEL // 2, radius=False)
    return rf"${symbol} \approx$ {digits}"


def cell_label(spectrum: Spectrum) -> str:
    if spectrum.N == spectrum.L:
        return with_name(spectrum, f"$N = L = {spectrum.N}$")
    return with_name(spectrum, f"$N = {spectrum.N}$, {length_label(spectrum)}")


class Abscissa:
    """N along the x axis and a curve for each length, or L or e^L and a curve for each N."""

    def __init__(self, spectra: Sequence[Spectrum], against: str | None) -> None:
        sizes, lengths = {each.N for each in spectra}, {each._length for each in spectra}
        if against is None:
            against = "N" if len(sizes) >= len(lengths) else "L"
        self._against = arguments.choice(against, "against", AXES)
        self._by_size = against == "N"
        diagonal = all(each.N == each.L for each in spectra)
        self._label = "$N = L$" if diagonal else f"${against}$"
        if against == "cutoff":
            self._label = "$c = e^L$"
            if max(map(float, lengths)) > _LONGEST_FOR_FLOAT:
                raise ValueError('these cutoffs are too large to draw: use against="L"')

        by_lfunction = defaultdict(list)
        for each in spectra:
            by_lfunction[other_name(each.lfunction)].append(each)
        self.curves = {
            with_name(cells[0], label): cells
            for own in by_lfunction.values()
            for label, cells in self._curves(own).items()
        }

    def _curves(self, spectra: list[Spectrum]) -> dict[str, list[Spectrum]]:
        curves = defaultdict(list)
        for each in spectra:
            curves[length_label(each) if self._by_size else f"$N = {each.N}$"].append(each)
        # Where no two cells share the other coordinate, they lie on one path, as the diagonal does.
        one_path = 1 < len(curves) == len(spectra) == len(set(map(self.of, spectra)))
        return {"": sorted(spectra, key=self.of)} if one_path else dict(curves)

    def of(self, spectrum: Spectrum) -> float:
        if self._against == "cutoff":
            return float(spectrum.cutoff or math.exp(float(spectrum._length)))
        return spectrum.N if self._by_size else float(spectrum._length)

    def label(self, axes: "Axes") -> None:
        axes.set_xlabel(self._label)
        if self._by_size:
            whole_ticks(axes)


def whole_ticks(axes: "Axes") -> None:
    axes.locator_params(axis="x", integer=True, min_n_ticks=1)


def colours(count: int) -> list[Any]:
    """Distinct for a few curves, and graded for many."""
    from matplotlib import colormaps

    if count <= _MOST_IN_LEGEND:
        return [f"C{i}" for i in range(count)]
    return [colormaps["viridis"](0.9 * i / (count - 1)) for i in range(count)]


def finish(axes: "Axes") -> None:
    """A grid, and beside the axes a legend, thinned if there are many curves."""
    axes.grid(alpha=0.3)
    lines, labels = axes.get_legend_handles_labels()
    stride = math.ceil(len(lines) / (_MOST_IN_LEGEND + 2))
    if lines:
        kept = slice((len(lines) - 1) % stride, None, stride)
        axes.legend(lines[kept], labels[kept], loc="upper left", bbox_to_anchor=(1, 1))

"""What `continuum` is asked, checked; and the answer to it."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from .._base import arguments, progress
from .._base.length import Length
from ..lfunctions import LFunction, _labels
from . import sizes
from .result import Continuum
from .search import Search
from .window import Sector, Window

_FAMILIES = ("zeta", "dirichlet", "davenport-heilbronn")
_LEAST_TOLERANCE = Fraction(1, 10**100)  # far out of reach, but still a double


@dataclass(frozen=True)
class WindowRequest:
    length: Length
    tolerance: Fraction
    lfunction: LFunction

    @classmethod
    def parse(cls, L: Any, cutoff: Any, tolerance: Any, lfunction: Any) -> "WindowRequest":
        length, share = Length.parse(L, cutoff), arguments.exact(tolerance, "tolerance")
        if not _LEAST_TOLERANCE <= share <= 1:
            raise ValueError(
                f"tolerance must be from 1e-100 to 1, not {arguments.shown(tolerance)}"
            )
        f = _labels.parse(lfunction)
        label = f._label or ""
        if label.partition(":")[0] not in _FAMILIES or not f._real:
            raise ValueError(
                "the limit is enclosed only for zeta, real Dirichlet characters and "
                f"davenport-heilbronn, not for {f.name}"
            )
        return cls(length, share, _labels.parse(label))  # without any zeros, which play no part

    def answer(self, threads: int) -> Continuum:
        window, tolerance = Window(self.length, self.lfunction, threads), float(self.tolerance)
        start = sizes.first(window, tolerance)
        with progress.stage("eigenvalues", outer=True) as report:
            search = Search(Sector(window, odd=False), tolerance, start)
            least = search.enclosure(0)
            report(1 / 3)
            second = search.enclosure(1)
            report(2 / 3)
            search = Search(Sector(window, odd=True), tolerance, start)
            odd = search.enclosure(0)
        return Continuum(
            even=(least.ball, second.ball),
            odd=(odd.ball,),
            tolerance=self.tolerance,
            lfunction=self.lfunction,
            core=max(second.sizes.core, odd.sizes.core),
            modes=max(second.sizes.middle, odd.sizes.middle),
            precision=max(second.sizes.prec, odd.sizes.prec),
            _length=self.length,
        )

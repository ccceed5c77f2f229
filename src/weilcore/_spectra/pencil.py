"""The public handle on a contrast pencil: the solvers' own, and its ways out."""

from types import SimpleNamespace

from .._interop import export
from .._interop.doubles import Doubles
from .._interop.multiprecision import Multiprecision
from .._interop.walk import namespace
from .._solvers.dense import contrast


class Pencil(contrast.Pencil):
    __doc__ = contrast.Pencil.__doc__

    def to_mpmath(self) -> SimpleNamespace:
        """G, K, G_plus, G_minus and B, under those names, as mpmath matrices with every digit."""
        with Multiprecision(self._generators.prec) as converter:
            return namespace(self, converter)

    def to_numpy(self) -> SimpleNamespace:
        """The same as arrays of doubles, with a RuntimeWarning if they are singular to rounding."""
        with Doubles(self._generators.prec) as doubles:
            return namespace(self, doubles)

    def export(self, format: str) -> str:
        """Text for "mathematica", "gp" or "sage" that defines weilG and weilK, with every digit."""
        format = export.checked_format(format)
        title = f"the pencil K - mu*G, {repr(self).removeprefix('<Pencil: ').removesuffix('>')}"
        return export.source_text({"G": self.G, "K": self.K}, format, title, self._generators.prec)

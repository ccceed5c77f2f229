"""Symmetric matrices held by three generators, and the kernel's O(N²) operations on them.

Everything here runs inside the caller's `working_precision`, which should be `wide(prec)`.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from flint import arb

from ..._base import limits
from ..._base.balls import log2_magnitude
from ..._native import _kernel, limbs, native
from ..generators import Generators


def wide(prec: int) -> int:
    """The precision at which our own roundings are small beside those of `prec`-bit generators."""
    return max(prec, 64) + 32


def balls_in_factors(rows: int) -> float:
    """The memory of a kept triangle, counted in balls. The kernel holds 22 bits in every 32."""
    return rows * rows / 2 * 32 / 22


@dataclass(frozen=True, eq=False)
class Loewner:
    """Rows n = first, first + 1, …; entries (h_m·g_n − g_m·h_n)/(m² − n²), and d_n for m = n."""

    first: int
    g: Sequence[arb]
    h: Sequence[arb]
    d: Sequence[arb]
    prec: int
    threads: int

    @classmethod
    def block(cls, generators: Generators, parity: str, threads: int) -> "Loewner":
        """The "even" or the "odd" block of S, in the orthonormal basis."""
        return cls.of_sequences(generators.a, generators.b, parity, generators.prec, threads)

    @classmethod
    def of_sequences(
        cls, a: Sequence[arb], b: Sequence[arb], parity: str, prec: int, threads: int
    ) -> "Loewner":
        nodes = range(1, len(a))
        if parity == "odd":
            g, h = [arb(n) for n in nodes], [2 * b[n] for n in nodes]
            return cls(1, g, h, [a[n] - b[n] / n for n in nodes], prec, threads)
        g, h = [arb(2).rsqrt()] + [arb(1)] * len(nodes), [2 * n * x for n, x in enumerate(b)]
        return cls(0, g, h, [a[0]] + [a[n] + b[n] / n for n in nodes], prec, threads)

    def __len__(self) -> int:
        return len(self.d)

    @cached_property
    def _native(self) -> _kernel.Loewner:
        return _kernel.Loewner(self.first, *map(limbs.serialize, (self.g, self.h, self.d)))

    @cached_property
    def _bounds(self) -> list[arb]:
        return limbs.deserialize(self._native.norm_and_uncertainty())

    @property
    def norm_bound(self) -> arb:
        """An exact number that no eigenvalue exceeds in size."""
        return (self._bounds[0] + self._bounds[1]).upper()

    @property
    def tolerance(self) -> int:
        """log2 of the absolute error that suits this matrix's precision."""
        size = log2_magnitude(self.norm_bound)
        return (math.floor(size) if size > -math.inf else 0) - wide(self.prec) + 16

    @property
    def noise(self) -> arb:
        """About the least error that a factorisation can have."""
        return (self._bounds[1] + arb((1, self.tolerance))).upper()

    def times(self, x: Sequence[arb], shift: arb | int = 0) -> list[arb]:
        """Balls around (A − shift·I)·x."""
        serialized = (
            self._native,
            limbs.serialize([arb(shift)]),
            limbs.serialize(x),
            wide(self.prec),
        )
        return limbs.deserialize(
            native.call("residual", self.threads, _kernel.multiply, *serialized)
        )

    def factor(self, shift: arb, *, keep: bool, tolerance: int | None = None) -> "Factors":
        """LDLᵀ of A − shift·I, for an exact shift. Unless `keep`, only its pivots."""
        if keep:
            limits.require_memory(
                balls_in_factors(len(self)), self.prec, f"factoring {len(self)} rows"
            )
        tolerance = self.tolerance if tolerance is None else max(tolerance, self.tolerance)
        serialized = self._native, limbs.serialize([shift]), tolerance, keep
        found = native.call("factoring", self.threads, _kernel.factor, *serialized)
        return Factors(self, shift, found.negatives, limbs.deserialize(found.error)[0], found)

    def on_contrasts(self) -> "Loewner":
        """The form on the vectors u_m/g_m − u_0/g_0, which span those orthogonal to g."""
        (g0, *g), (h0, *h), (d0, *d) = self.g, self.h, self.d
        nodes, corner = [arb(m * m) for m in range(1, len(self))], d0 / (g0 * g0)
        edge = [(hm / gm - h0 / g0) / node for hm, gm, node in zip(h, g, nodes, strict=True)]
        diagonal = [dm / (gm * gm) - 2 * x + corner for dm, gm, x in zip(d, g, edge, strict=True)]
        return Loewner(1, nodes, [x - corner for x in edge], diagonal, self.prec, self.threads)

    def times_nodes(self, shift: arb, s: arb) -> "Loewner":
        """(A − shift·I)·(X − s·I) + h·gᵀ, with X = diag(n²). It is symmetric, and of this form."""
        factors = [n * n - s for n in range(self.first, self.first + len(self))]
        h = [x * hn for x, hn in zip(factors, self.h, strict=True)]
        rows = zip(factors, self.g, self.h, self.d, strict=True)
        d = [x * (dn - shift) + gn * hn for x, gn, hn, dn in rows]
        return Loewner(self.first, self.g, h, d, self.prec, self.threads)


@dataclass(frozen=True, eq=False)
class Factors:
    """A − shift·I + E = LDLᵀ exactly, with ‖E‖ ≤ error and that many negative pivots."""

    matrix: Loewner
    shift: arb
    negatives: int
    error: arb
    _native: _kernel.Factors

    @cached_property
    def _pivot_sizes(self) -> list[float]:
        return sorted(map(log2_magnitude, limbs.deserialize(self._native.pivots)))

    def approx_solve(self, right: Sequence[arb]) -> list[arb]:
        serialized = self._native, limbs.serialize(right), wide(self.matrix.prec)
        return limbs.deserialize(
            native.call("solving", self.matrix.threads, _kernel.approx_solve, *serialized)
        )

    def approx_eigenpair(
        self, start: Sequence[arb], others: Sequence[Sequence[arb]], rough: bool = False
    ) -> tuple[arb, list[arb], bool]:
        """The eigenpair nearest the shift among those orthogonal to `others`, by inverse iteration.

        The flag says whether it converged: to a few bits if `rough`, and else until the residual
        is noise. That is the vector's error times its eigenvalue's distance from the shift, which
        a pivot estimates. So the steps need few bits where that distance is small.
        """
        sizes, full = self._pivot_sizes, wide(self.matrix.prec)
        distance = sizes[min(len(others), len(sizes) - 1)]
        goal = 4 if rough else max(16, min(full - 32, round(distance) - self.matrix.tolerance))
        # What is left of `others` grows by the ratio of the distances.
        prec = min(full, goal + round(distance - sizes[0]) + 64)
        # Stop when a new factorisation, at a better shift, would cost less.
        steps = min(96, 8 + round(6 * ((full + 300) / (prec + 300)) ** 1.5))
        plan = _kernel.IterationPlan(steps, goal, prec, prec if rough else full)
        serialized = self._native, limbs.serialize(start), list(map(limbs.serialize, others)), plan
        vector, offset, converged = native.call(
            "iterating", self.matrix.threads, _kernel.approx_eigenvector, *serialized
        )
        return (
            (self.shift + limbs.deserialize(offset)[0]).mid(),
            limbs.deserialize(vector),
            converged,
        )

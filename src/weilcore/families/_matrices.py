"""The matrices Q and R of products and convolutions of raised-cosine modes (§A.8 and §A.9)."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

from flint import acb, arb, arb_mat, ctx

from .._base import arguments
from .._base.balls import dot, largest
from .._base.length import Length
from .._base.precision import working_precision
from .._solvers.dense.linalg import symmetric_eigenvalues
from ._formula import ExplicitFormula, evaluate
from ._functions.catalogue import named
from ._functions.function import Combination, TestFunction, terms_of
from ._numerics import inputs
from ._numerics.workspace import Workspace
from ._refinement import Ball, Goal, refined
from ._truncation import checked_height, ordinates_below, zero_tail, zero_terms

_MAX_N = 64
_BOUND_BITS = 192

_Index = tuple[int, int]


class ModeMatrix:
    """The real symmetric matrix Q or R of test functions, with rows and columns −N..N.

    `kind` is "Q", for the entries `Q_entry`, or "R", for `R_entry`. Spectra ascend. Every
    ball contains the true entry or eigenvalue.

    >>> from weilcore import families
    >>> families.ModeMatrix("R", 1, 2).at(1).nrows()
    3
    """

    def __init__(self, kind: str, N: int, L: Any = None, *, cutoff: Any = None) -> None:
        self.kind = arguments.choice(kind, "kind", ("Q", "R"))
        self.N = arguments.integer(N, "N", 0, _MAX_N)
        self._length = Length.parse(L, cutoff)
        self._indices = range(-self.N, self.N + 1)
        self.entry(0, 0)  # refuses a support that is too long

    def __repr__(self) -> str:
        return f"ModeMatrix({self.kind!r}, N = {self.N}, {self._length})"

    def entry(self, m: int, n: int) -> TestFunction:
        """The test function in row m and column n, for −N ≤ m, n ≤ N.

        >>> from weilcore import families
        >>> Q = families.ModeMatrix("Q", 1, 2)
        >>> Q.entry(0, 0)("1/2").str(5, radius=False)
        '0.18214'
        """
        m, n = (arguments.integer(i, name, -self.N, self.N) for i, name in ((m, "m"), (n, "n")))
        return named(f"{self.kind}_entry", m=m, n=n, **self._length.keyword())

    def _representative(self, m: int, n: int) -> _Index:
        """One index for all the entries that are equal: Q is Toeplitz, and R centrosymmetric."""
        if self.kind == "Q":
            return self.N, self.N - abs(n - m)
        return max((m, n), (n, m), (-m, -n), (-n, -m))

    @cached_property
    def _distinct(self) -> dict[_Index, TestFunction]:
        """The fastest waves come first, so that their pass over the primes serves the rest."""
        found = {self._representative(m, n) for m in self._indices for n in self._indices}
        return {index: self.entry(*index) for index in sorted(found, key=lambda i: (-i[0], i[1]))}

    def _assembled(self, values: Mapping[_Index, Any]) -> arb_mat:
        return arb_mat(
            [[values[self._representative(m, n)] for n in self._indices] for m in self._indices]
        )

    def _entrywise(self, functional: Callable[[TestFunction], Ball | None]) -> arb_mat:
        return self._assembled({index: functional(f) for index, f in self._distinct.items()})

    def at(self, x: Any, prec: int = 128) -> arb_mat:
        """The matrix at the real point x.

        >>> from weilcore import families
        >>> Q = families.ModeMatrix("Q", 1, 2)
        >>> Q.at("1/2")[1, 1].str(5, radius=False)
        '0.18214'
        """
        return self._entrywise(lambda f: f(x, prec))

    def transform(self, t: Any, prec: int = 128) -> arb_mat:
        """The matrix of the entries' transforms at the real point t.

        >>> from weilcore import families
        >>> Q = families.ModeMatrix("Q", 1, 2)
        >>> Q.transform(0)[1, 1].str(5, radius=False)
        '0.37500'
        """
        point = inputs.real_argument(t, "t")
        return self._entrywise(lambda f: f.transform(point, prec))

    def _modes(self, functional: Callable[[TestFunction], Ball]) -> list[acb]:
        window = self._length.keyword()
        return [acb(functional(named("raised_cosine_mode", n=n, **window))) for n in self._indices]

    def eigenvalues(self, x: Any, prec: int = 128, threads: int | None = None) -> list[arb]:
        """The spectrum of `at(x)`. Q has rank two at most (eq:Qmn-explicit-eigenvalues).

        >>> from weilcore import families
        >>> Q = families.ModeMatrix("Q", 1, 2)
        >>> Q.eigenvalues("1/2")[-1].str(5, radius=False)
        '0.36428'
        """
        if self.kind == "R":
            return symmetric_eigenvalues(self.at(x, prec), prec, arguments.thread_count(threads))
        modes = self._modes(lambda psi: psi(x, prec))
        with working_precision(prec):
            parts = [mode.real for mode in modes], [mode.imag for mode in modes]
            cosine, sine = (dot(part, part) for part in parts)
            if self.N == 0:
                return [cosine]
            return [*[arb(0)] * (2 * self.N - 1), cosine.min(sine), cosine.max(sine)]

    def transform_eigenvalues(
        self, t: Any, prec: int = 128, threads: int | None = None
    ) -> list[arb]:
        """The spectrum of `transform(t)`. R has rank two at most (eq:Rmn-transform-eigenvalues).

        >>> from weilcore import families
        >>> Q = families.ModeMatrix("Q", 1, 2)
        >>> Q.transform_eigenvalues(1)[-1].str(5, radius=False)
        '0.44772'
        """
        if self.kind == "Q" or self.N == 0:
            cores = arguments.thread_count(threads)
            return symmetric_eigenvalues(self.transform(t, prec), prec, cores)
        point = inputs.real_argument(t, "t")
        a = [mode.real for mode in self._modes(lambda psi: psi.transform(point, prec))]
        with working_precision(prec):
            c, d = dot(a, reversed(a)), dot(a, a)
            return [(c - d) / 2, *[arb(0)] * (2 * self.N - 1), (c + d) / 2]

    def _terms(self, threads: int) -> list[Ball]:
        """The three terms and the total of each distinct entry in turn."""
        work = Workspace(threads, functions=self.N // 2 + 1)
        return [ball for f in self._distinct.values() for ball in evaluate(terms_of(f), work)]

    def _matrices(self, terms: list[Ball]) -> list[arb_mat]:
        columns = (zip(self._distinct, terms[k::4], strict=True) for k in range(4))
        return [self._assembled(dict(column)) for column in columns]

    def _goal(self, digits: Any) -> Goal:
        return Goal.survey(terms_of(self.entry(0, 0)), inputs.digit_count(digits))

    def weil(self, digits: int = 30, threads: int | None = None) -> ExplicitFormula[arb_mat]:
        """The explicit formula entry by entry, as `explicit_formula` would give each.

        The total is this family's Weil matrix, the sum of the transform over all the zeros. It is
        not the S of `weilcore.weil_matrix`.

        >>> from weilcore import families
        >>> Q = families.ModeMatrix("Q", 1, 2)
        >>> Q.weil(digits=10).total[1, 1].str(8, radius=False)
        '-2.6568942e-6'
        """
        cores = arguments.thread_count(threads)
        terms, prec = refined(lambda: self._terms(cores), self._goal(digits))
        pole, archimedean, prime, total = self._matrices(terms)
        return ExplicitFormula(pole, archimedean, prime, total, prec)

    def weil_eigenvalues(self, digits: int = 30, threads: int | None = None) -> list[arb]:
        """The spectrum of the Weil matrix, each value with `digits` certified digits.

        >>> from weilcore import families
        >>> Q = families.ModeMatrix("Q", 1, 2)
        >>> Q.weil_eigenvalues(digits=10)[0].str(5, radius=False)
        '-1.2248e-5'
        """
        cores = arguments.thread_count(threads)

        def spectrum() -> list[arb]:
            return symmetric_eigenvalues(self._matrices(self._terms(cores))[-1], ctx.prec, cores)

        # These can be smaller than any entry by far, and none is expected to be 0.
        goal = replace(self._goal(digits), zero_radius=arb((1, -inputs.MAX_PREC)))
        return [value.real for value in refined(spectrum, goal)[0]]

    def zero_sum(
        self, T1: Any, *, zeros: Any = None, prec: int = 128, threads: int | None = None
    ) -> arb_mat:
        """The sum of the transform over the zeros with |γ| < T1; `zeros` is as in `truncation`.

        >>> from weilcore import families
        >>> Q = families.ModeMatrix("Q", 1, 2)
        >>> abs(Q.weil(digits=10).total[1, 1] - Q.zero_sum(30)[1, 1]) < Q.tail_bound(30)
        True
        """
        prec, cores = inputs.precision(prec), arguments.thread_count(threads)
        ordinates = ordinates_below(checked_height(T1), zeros, prec, cores)
        with working_precision(prec):
            return self._entrywise(
                lambda f: sum(zero_terms(Combination(terms_of(f)), ordinates), arb(0))
            )

    def tail_bound(self, T1: Any) -> arb:
        """A bound on the operator norm of the Weil matrix minus `zero_sum(T1)`.

        It is the largest row sum of the entries' bounds. It also bounds each entry of that
        difference, and by Weyl's inequality the shift of each eigenvalue.

        >>> from weilcore import families
        >>> Q = families.ModeMatrix("Q", 1, 2)
        >>> Q.tail_bound(1000) < Q.tail_bound(100)
        True
        """
        height = checked_height(T1)
        with working_precision(_BOUND_BITS):
            bounds = self._entrywise(lambda f: zero_tail(Combination(terms_of(f)), height))
            return largest(sum(row, arb(0)) for row in bounds.tolist()).upper()

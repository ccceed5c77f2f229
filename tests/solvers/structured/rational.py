"""The truth about a small Weil matrix with rational generators, with no code of weilcore's.

Every polynomial here has only real roots, so Descartes' rule of signs counts them exactly.
"""

from functools import cached_property
from itertools import pairwise

from flint import arb, arb_mat, ctx, fmpq, fmpq_mat, fmpq_poly


def fraction(exact):
    mantissa, exponent = exact.man_exp()
    return mantissa * fmpq(2) ** int(exponent)


def root_counts(polynomial, x):
    """The roots below x, at x and above x."""
    coefficients = polynomial(fmpq_poly([x, 1])).coeffs()
    at = next(k for k, c in enumerate(coefficients) if c)
    above = sum(p != q for p, q in pairwise(c > 0 for c in coefficients if c))
    return polynomial.degree() - at - above, at, above


def holds_root(ball, polynomial, j):
    """Whether the ball holds the j-th least root, counted from 0 with multiplicity."""
    middle, radius = fraction(ball.mid()), fraction(ball.rad())
    below, _, _ = root_counts(polynomial, middle - radius)
    _, _, above = root_counts(polynomial, middle + radius)
    return below <= j < polynomial.degree() - above


def table(rows, columns, entry):
    return fmpq_mat([[entry(m, n) for n in columns] for m in rows])


class Truth:
    """Where λ1 is needed as a number, it is replaced by a rational some `bits` bits below it."""

    def __init__(self, a, b, bits):
        self.a, self.b, self.N, self.bits = a, b, len(a) - 1, bits
        self.nodes = range(-self.N, self.N + 1)
        odd_b = {n: b[n] if n >= 0 else -b[-n] for n in self.nodes}
        self.S = table(
            self.nodes,
            self.nodes,
            lambda m, n: a[abs(n)] if m == n else (odd_b[m] - odd_b[n]) / (m - n),
        )

    def _basis(self, first, entry):
        return table(self.nodes, range(first, self.N + 1), entry)

    def _pencil(self, basis, W):
        return basis.transpose() * W * basis

    def _less(self, shift):
        return self.S - table(self.nodes, self.nodes, lambda m, n: shift * (m == n))

    @cached_property
    def polynomials(self):
        """The characteristic polynomials of S and of its blocks, by parity."""
        odd = self._basis(1, lambda m, n: int(m == n) - int(m == -n))
        whole, odd = self.S.charpoly(), (self._pencil(odd, self.S) / 2).charpoly()
        return {None: whole, "odd": odd, "even": whole // odd}

    @cached_property
    def ground(self):
        """A ball around λ1, its multiplicity, and whether the odd block has it."""
        with ctx.workprec(self.bits):
            roots = self.polynomials[None].numer().complex_roots()
        ball, multiplicity = min(((z.real, m) for z, m in roots), key=lambda pair: pair[0].mid())
        return ball, multiplicity, holds_root(ball, self.polynomials["odd"], 0)

    @cached_property
    def _just_below_lambda1(self):
        ball, size = self.ground[0], max(map(abs, self.S.entries()))
        with ctx.workprec(self.bits):
            return fraction((ball - arb(size) / 2**self.bits).lower())

    @cached_property
    def ground_vector(self):
        """A unit vector, of either sign, by one step of inverse iteration."""
        with ctx.workprec(2 * self.bits):
            start = arb_mat([[arb(n).exp()] for n in self.nodes])
            W = arb_mat(self._less(self._just_below_lambda1))
            vector = W.solve(start, algorithm="approx").entries()
            length = sum(x * x for x in vector).sqrt()
            return [x / length + arb(0, (1, -self.bits // 2)) for x in vector]

    def is_definite(self, shifted):
        """Whether G is positive definite."""
        if shifted:
            return self.ground[1:] == (1, False)
        contrasts = table(self.nodes, self.nodes[1:], lambda m, n: int(m == n) - int(m == n - 1))
        return root_counts(self._pencil(contrasts, self.S).charpoly(), 0)[2] == 2 * self.N

    def squares(self, shifted):
        """The polynomial whose roots are (μL/2π)², those of Bᵀ·G₋⁻¹·B against G₊."""
        W = self._less(self._just_below_lambda1) if shifted else self.S
        even = self._basis(1, lambda m, n: int(abs(m) == n) - 2 * int(m == 0))
        moved = self._basis(1, lambda m, n: m * int(abs(m) == n))
        return self._pencil(even, W).solve(self._pencil(moved, W)).charpoly()

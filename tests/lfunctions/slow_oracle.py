"""The formulas of docs/l-functions.md, term by term, with python-flint's own special functions.

It shares no code with the package. Everything runs at the caller's precision.
"""

import math

from flint import acb, arb, arb_mat, dirichlet_char, fmpq, fmpz


def points(curve, p):
    """The affine points modulo p, by trying each."""
    a1, a2, a3, a4, a6 = curve
    return sum(
        (y * y + a1 * x * y + a3 * y - x**3 - a2 * x * x - a4 * x - a6) % p == 0
        for x in range(p)
        for y in range(p)
    )


def from_dirichlet_series(u):
    """Λ(0), Λ(1), … from the coefficients u(0), u(1), … of the series itself."""
    found = [acb(0)] * len(u)
    for m in range(2, len(u)):
        divisors = (d for d in range(2, m) if m % d == 0)
        found[m] = u[m] * arb(m).log() - sum(found[d] * u[m // d] for d in divisors)
    return found


def character(q, n, last):
    chi = dirichlet_char(q, n)
    return [acb(0), *(chi(m) for m in range(1, last + 1))]


def quadratic_field(D, last):
    """The number of ideals of each norm, from the number of square roots of D."""

    def kronecker(d):
        primes = [int(p) for p, k in fmpz(d).factor() for _ in range(k)]
        return math.prod(sum((x * x - D) % (4 * p) == 0 for x in range(2 * p)) - 1 for p in primes)

    return [acb(sum(kronecker(d) for d in range(1, m + 1) if m % d == 0)) for m in range(last + 1)]


def eta_product(powers, weight, last):
    """The normalised coefficients of q·∏(1 − q^(level·n))^k, for the pairs (level, k)."""
    series = [0, 1] + [0] * (last - 1)
    for level, k in powers:
        for n in list(range(level, last + 1, level)) * k:
            series = [c - (series[m - n] if m >= n else 0) for m, c in enumerate(series)]
    return [acb(0), *(acb(series[m]) / arb(m).sqrt() ** weight for m in range(1, last + 1))]


def davenport_heilbronn(last):
    xi = ((10 - 2 * arb(5).sqrt()).sqrt() - 2) / (arb(5).sqrt() - 1)
    return [acb([0, 1, xi, -xi, -1][m % 5]) for m in range(last + 1)]


def generators(u, conductor, shifts, pole_order, n, L):
    """a_n, and b_n before b_0 is subtracted."""
    nu, pi, quarter = 2 * arb.pi() * n / L, arb.pi(), arb(fmpq(1, 4))
    diagonal = odd = arb(0)
    for m, value in enumerate(from_dirichlet_series(u)):
        if m >= 2:
            t = value.conjugate() * acb(m) ** acb(-0.5, nu)
            diagonal, odd = diagonal + (L - arb(m).log()) * t.real, odd + t.imag
    for shift in shifts:
        z, E, r = (acb(0.5, nu) + shift) / 2, (-(0.5 + acb(shift)) * L).exp(), acb((-2 * L).exp())
        first = L / 2 * (pi.log() - z.digamma()) - z.polygamma(1) / 4 + E * r.lerch_phi(2, z) / 4
        diagonal += first.real
        odd += (z.digamma() + E * r.lerch_phi(1, z)).imag / 2
    h = 8 * pole_order * (L / 4).sinh() ** 2 / (L * (nu * nu + quarter)) ** 2
    a = h * (quarter - nu * nu) + arb(conductor).log() / L - 2 * diagonal / (L * L)
    return a, h * (nu * nu + quarter) * n + odd / (pi * L)


def pencil_eigenvalues(S, shift, L, omitted=0):
    """The μ of S − shift·I on the contrasts, by Arb's general eigensolver. Unproved."""
    N = S.nrows() // 2
    kept = [n for n in range(-N, N + 1) if n not in (0, omitted)]
    C = arb_mat([[(m == n) - (m == 0) for n in kept] for m in range(-N, N + 1)])
    W, D = arb_mat(S), arb_mat(2 * N + 1, 2 * N + 1)
    for i in range(2 * N + 1):
        W[i, i] -= shift
        D[i, i] = 2 * arb.pi() * (i - N) / L
    G, K = (C.transpose() * W * C).mid(), (C.transpose() * W * D * C).mid()
    return G.solve(K, algorithm="approx").eig(algorithm="approx")

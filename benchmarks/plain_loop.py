"""The baseline: the paper's formulas as one would first write them in python-flint, unproved."""

import math

from flint import acb, arb, arb_mat, ctx


def prime_powers(last):
    sieve = bytearray([1]) * (last + 1)
    for p in range(2, last + 1):
        if sieve[p]:
            sieve[p * p :: p] = bytes(len(sieve[p * p :: p]))
            q = p
            while q <= last:
                yield p, q
                q *= p


def generators(N, L):
    cosine, sine = [arb(0)] * (N + 1), [arb(0)] * (N + 1)
    step = 2 * arb.pi() / L
    for p, q in prime_powers(int(math.exp(float(L)))):
        t = arb(q).log()
        wave, turn, rest = acb(arb(p).log() / arb(q).sqrt()), acb(0, step * t).exp(), L - t
        for n in range(N + 1):
            cosine[n] += rest * wave.real
            sine[n] += wave.imag
            wave *= turn

    a, b = [], []
    pole, decay, r = 8 * (L / 4).sinh() ** 2, (-L / 2).exp(), acb((-2 * L).exp())
    for n in range(N + 1):
        nu = n * step
        z, size = acb(0.25, nu / 2), nu * nu + 0.25
        psi = z.digamma()
        even = -L / 2 * (psi + arb(2).log()) + (decay * r.lerch_phi(2, z) - z.polygamma(1)) / 4
        odd = (psi + decay * r.lerch_phi(1, z)).imag / 2
        diagonal = pole * (0.25 - nu * nu) / size**2 - 2 * cosine[n] - 2 * even.real
        a.append(diagonal / L**2 - (2 * arb.pi()).log() / L)
        b.append((pole * nu / size / 2 + sine[n] + odd) / (arb.pi() * L))
    return a[:0:-1] + a, [-x for x in b[:0:-1]] + b


def least_mu(N, L, digits):
    """μ1, by inverse iteration on S and Newton's method on Σ e_n/(z − ν_n), from near γ1."""
    with ctx.workdps(digits):
        L, rows = arb(L), range(2 * N + 1)
        a, b = generators(N, L)
        S = arb_mat([[(b[m] - b[n]) / (m - n) if m != n else a[n] for n in rows] for m in rows])
        inverse, vector = S.mid().inv().mid(), arb_mat([[1] for _ in rows])
        for _ in range(12):
            vector = (inverse * vector).mid()
        nodes, z = [2 * arb.pi() * (n - N) / L for n in rows], arb("14.134725")
        for _ in range(6):
            value = sum(vector[n, 0] / (z - nodes[n]) for n in rows)
            z = (z + value / sum(vector[n, 0] / (z - nodes[n]) ** 2 for n in rows)).mid()
        return z

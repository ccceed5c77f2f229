"""The residuals and ratios of §10 and §4. Each is evaluated at the working precision."""

from collections.abc import Iterable, Sequence

from flint import arb, arb_mat

from .._base.balls import frobenius, largest, norm
from .._solvers import blocks
from .._solvers.dense import linalg
from . import entries
from .evidence import Evidence


def _scaled(rest: arb_mat, matrix: arb_mat) -> arb:
    """‖rest‖_F over the paper's d(matrix)."""
    return frobenius(rest) / frobenius(matrix).max(1)


def _reversed_rows(matrix: arb_mat) -> arb_mat:
    return arb_mat(matrix.tolist()[::-1])


def distance(values: Iterable[arb], others: Iterable[arb]) -> arb:
    """The largest absolute difference."""
    return largest(abs(x - y) for x, y in zip(values, others, strict=True))


def relative_distance(values: Sequence[arb], others: Sequence[arb]) -> arb:
    """The largest difference relative to `values`, over as many as there are `others`."""
    return largest(abs(values[j] - other) / abs(values[j]) for j, other in enumerate(others))


def archimedean(e: Evidence) -> arb:
    closed = entries.closed_archimedean_terms(e.N, e.length, e.wide)
    return largest(map(distance, e.archimedean_terms, closed))


def symmetry(e: Evidence) -> arb:
    return _scaled(e.S - e.S.transpose(), e.S)


def centrosymmetry(e: Evidence) -> arb:
    size = e.S.nrows()
    return _scaled(arb_mat(size, size, e.S.entries()[::-1]) - e.S, e.S)


def commutator(e: Evidence) -> arb:
    b, step = e.generators.b, e.length.step()
    nodes = list(enumerate(zip(e.frequencies, [*(-x for x in b[:0:-1]), *b], strict=True)))
    rest = [
        [(nu_m - nu_n) * e.S[m, n] - step * (b_m - b_n) for n, (nu_n, b_n) in nodes]
        for m, (nu_m, b_m) in nodes
    ]
    return _scaled(arb_mat(rest), e.S)


def eigenpair(e: Evidence, index: int) -> arb:
    value, vector = e.eigenpairs[index]
    return frobenius(e.S * vector - vector * value) / (e.S_norm.max(1) * frobenius(vector))


def orthonormality(e: Evidence, C: arb_mat) -> arb:
    return frobenius(e.times(C.transpose(), C) - linalg.identity(e.N))


def zero_mean(e: Evidence, C: arb_mat) -> arb:
    return norm(sum(row, arb(0)) for row in C.transpose().tolist()) / e.length.ball().sqrt()


def parity(C: arb_mat, sign: int) -> arb:
    return frobenius(_reversed_rows(C) - sign * C)


def parity_reduction(e: Evidence) -> arb:
    """How far the parity blocks are from G and K as they are defined."""
    G, K = e.defined_pencil
    return _scaled(e.pencil.G - G, G).max(_scaled(e.pencil.K - K, K))


def hermiticity(e: Evidence) -> arb:
    """r_K of the gap-normalised K, whose d(K) is max(gap, ‖K‖_F)/gap."""
    _, K = e.defined_pencil
    return frobenius(K - K.transpose()) / frobenius(K).max(e.gap)


def sign_pairing(e: Evidence) -> arb:
    values = e.quotient.values
    pairs = zip(values[e.N :], values[e.N - 1 :: -1], strict=True)
    return largest(abs(x + y) / abs(x).max(abs(y)).max(1) for x, y in pairs)


def positive_square(e: Evidence) -> arb:
    pairs = zip(e.mu, e.squares, strict=True)
    return largest(abs(mu * mu - square) / (mu * mu).max(1) for mu, square in pairs)


def relative_radius(values: Sequence[arb]) -> arb:
    return largest(value.rad() / abs(value) for value in values)


def angle(e: Evidence) -> arb:
    """The q of §4: the overlap with δ scaled to a unit vector."""
    return e.levels.overlap * (e.length.ball() / (2 * e.N + 1)).sqrt()


def least_of_G(e: Evidence) -> arb:
    return e.G_plus_values[0].min(e.G_minus_values[0])


def lower_bound_ratio(e: Evidence) -> arb:
    """g·q²/λ_min(G), which §4 proves to be at most 1."""
    return e.gap * angle(e) * angle(e) / least_of_G(e)


def upper_bound_ratio(e: Evidence) -> arb:
    """λ_min(G)/(‖W‖·q²), which §4 proves to be at most 1."""
    return least_of_G(e) / ((e.highest_level - e.levels.lambda1) * angle(e) * angle(e))


def nullity(e: Evidence) -> arb:
    S, vector = blocks.dense(e.zero_side), arb_mat([[x] for x in e.null_vector])
    return _scaled(S * vector, S) / frobenius(vector)


def normalisation(e: Evidence) -> arb:
    """|δᵀe − 1|, relative to the terms of that sum."""
    total = sum(e.null_vector, arb(0)) / e.length.ball().sqrt()
    return abs(total - 1) / norm(e.null_vector).max(1)

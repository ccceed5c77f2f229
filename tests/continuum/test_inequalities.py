"""Each inequality of docs/continuum-proof.md, on a long truncation. A spoilt part breaks it."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from continuum.truncations import block, dense, floats, least, sector
from flint import arb, arb_mat, ctx
from scipy.special import digamma

from weilcore._continuum import far
from weilcore._continuum.core import Core
from weilcore._continuum.lower import minorant
from weilcore._continuum.window import Window

NO_CORE = [arb(0)] * 4
CORE, MIDDLE, LONG = 24, 250, 4000


@pytest.fixture(autouse=True)
def _precision():
    with ctx.workprec(288):
        yield


def symbol(of, start, end):
    window, k = of.window, np.arange(start, end) + of.odd / 2
    z = 0.25 + window.shift / 2 + 1j * np.pi * k / float(window.length)
    return digamma(z).real + np.log(window.lfunction.conductor / np.pi)


def room_above_the_diagonal(of, start, end=400):
    shift = 2
    diagonal = symbol(of, start, end) - float(far.floor(of, start, arb(shift), NO_CORE))
    return least(block(of, start, end) - np.diag(shift + diagonal))


@pytest.mark.parametrize("odd", [False, True])
@pytest.mark.parametrize("lfunction", [None, "dirichlet:4.3", "davenport-heilbronn"])
def test_half_the_prime_norm_is_too_little(lfunction, odd, monkeypatch):
    of = sector(odd, cutoff=7, lfunction=lfunction)
    assert room_above_the_diagonal(of, 20) > -1e-12
    monkeypatch.setitem(vars(of.window), "prime_norm", of.window.prime_norm / 2)
    assert room_above_the_diagonal(of, 20) < -0.1


class WithoutPrimes(Window):
    def coefficients(self, prec):
        return [], []


def test_the_odd_pole_cannot_be_dropped(monkeypatch):
    even, odd = (sector(each, 6, kind=WithoutPrimes) for each in (False, True))
    assert room_above_the_diagonal(even, 1) > -1e-12
    assert room_above_the_diagonal(odd, 1) > 0
    monkeypatch.setattr(far, "pole_norm", lambda *_: arb(0))
    assert room_above_the_diagonal(odd, 1) < -0.1


@pytest.mark.parametrize("odd", [False, True])
@pytest.mark.parametrize("cutoff", ["1.5", 4, 6, "12.01"])  # at 4 and 6, some waves coincide
def test_the_norms_of_the_generators(cutoff, odd):
    of, start, end = sector(odd, cutoff=cutoff), 100, 3000
    nodes = np.arange(of.root(start), of.root(end), of.step, dtype=float) ** 2
    generators = of.rows(start, end).generators()[:2]
    for values, bound in zip(generators, far.generator_norms(of, start), strict=True):
        assert 1 < bound / np.linalg.norm(floats(values) / nodes) < 1.6


def test_the_norm_of_h_where_the_pole_outweighs_the_waves():
    of = sector(False, 6, kind=WithoutPrimes)
    h = floats(of.rows(2, 300).generators()[1])
    assert 1 < far.generator_norms(of, 2)[1] / np.linalg.norm(h / np.arange(2, 300) ** 2) < 2


@pytest.mark.parametrize("odd", [False, True])
def test_the_weights_bound_the_inverse_at_every_mode(odd):
    of, start, end = sector(odd, cutoff=7, lfunction="dirichlet:4.3"), 300, 900
    inverse = 1 / (symbol(of, start, end + 1) - float(far.floor(of, start, arb(2), NO_CORE)))
    found = far.weights(of, 10, start, end, arb(2), NO_CORE)
    lengths = np.diff([start - 10, *found.ends, end - 9])
    ratios = np.repeat(floats(found.values), lengths) / inverse
    assert 1 - 1e-12 < ratios.min() <= ratios.max() < 1.01


class Eliminated:
    """A sector at cutoff 4, less its core, at a shift just below the core's eigenvalue j."""

    def __init__(self, odd, j):
        self.sector, self.j = sector(odd, cutoff=4), j
        with ctx.workprec(288):
            self.core, self.rows = Core(self.sector, CORE, 256), self.sector.rows(CORE, LONG)
            self.shift = (self.core.eigenvalue(j) * 0.7).mid()
            self.below, weights = self.core.eliminated(j, self.shift)
            schur, self.sums = self.rows.schur(
                len(self.rows), MIDDLE - CORE, weights, self.shift, 256
            )
        self.generators = schur.generators()

    def dense(self, start, end, rows=None):
        generators = [each[start - CORE : end - CORE] for each in self.generators]
        return dense(generators, self.sector.root(start), self.sector.step, rows)


@pytest.fixture(scope="module", params=[(False, 0), (False, 1), (True, 0)], ids=str)
def eliminated(request):
    return Eliminated(*request.param)


def test_the_schur_complement_against_a_dense_one(eliminated):
    of, modes = eliminated.sector, [CORE, CORE + 1, 2 * CORE - 1, 2 * CORE + 1, 100, 200, 420]
    whole = Core(of, modes[-1] + 1, 256).matrix
    g, h, d = (list(each) for each in (whole.g, whole.h, whole.d))

    def part(rows, columns):
        def entry(i, j):
            difference = of.root(i) ** 2 - of.root(j) ** 2
            return (h[i] * g[j] - g[i] * h[j]) / difference if i != j else d[i] - eliminated.shift

        return arb_mat([[entry(i, j) for j in columns] for i in rows])

    core = range(CORE)
    schur = part(modes, modes) - part(modes, core) * part(core, core).solve(part(core, modes))
    G, H, D = ([each[i - CORE] for i in modes] for each in eliminated.generators)
    assert eliminated.below == eliminated.j
    for i, mode in enumerate(modes):
        difference = of.root(mode) ** 2 - of.root(modes[i - 1]) ** 2
        beside = (H[i] * G[i - 1] - G[i] * H[i - 1]) / difference
        for ours, expected in ((D[i], schur[i, i]), (beside, schur[i, (i - 1) % len(modes)])):
            assert ours.contains(expected) and ours.rad() < 1e-10


def test_the_norms_of_its_generators(eliminated):
    of = eliminated.sector
    nodes = np.arange(of.root(MIDDLE), of.root(LONG), of.step, dtype=float) ** 2
    bounds = far.schur_norms(of, MIDDLE, far.generator_norms(of, MIDDLE), eliminated.sums)
    for values, bound in zip(eliminated.generators, bounds, strict=False):
        assert 1 < bound / np.linalg.norm(floats(values[MIDDLE - CORE :]) / nodes) < 2


def test_the_norms_where_the_core_outweighs_the_generators(eliminated):
    of, core, j = eliminated.sector, eliminated.core, eliminated.j
    shift = (core.eigenvalue(j) * 0.999).mid()
    weights = core.eliminated(j, shift)[1]
    schur, sums = eliminated.rows.schur(1000, MIDDLE - CORE, weights, shift, 256)
    nodes = np.arange(of.root(MIDDLE), of.root(CORE + 1000), of.step, dtype=float) ** 2
    size = np.linalg.norm(floats(schur.generators()[0][MIDDLE - CORE :]) / nodes)
    plain = far.generator_norms(of, MIDDLE)
    assert 2 * plain[0] < size < far.schur_norms(of, MIDDLE, plain, sums)[0]


def test_the_bounds_on_the_sums_over_the_core(eliminated):
    of, x = eliminated.sector, eliminated.sector.root(MIDDLE) ** 2
    weights = eliminated.core.eliminated(eliminated.j, eliminated.shift)[1]
    for each, bound in zip(weights, eliminated.sums, strict=True):
        ratios = [arb(x) / (x - of.root(k) ** 2) for k in range(CORE)]
        for power in (1, 2):
            size = abs(sum(w * ratio**power for w, ratio in zip(each, ratios, strict=True)))
            assert size < bound < 2 * size
    # Positive weights leave nothing to cancel, so every moment counts.
    ones = [[arb(1)] * CORE] * 4
    bound = eliminated.rows.schur(1, MIDDLE - CORE, ones, arb(0), 64)[1][0]
    assert 1 < bound / sum(ratio**2 for ratio in ratios) < 1 + 1e-12


def test_a_poor_solution_on_the_core_widens_the_weights(eliminated, monkeypatch):
    core, given = eliminated.core, (eliminated.j, eliminated.shift)
    expected, factor = core.eliminated(*given)[1], core.matrix.factor

    def spoilt(shift, keep):
        solve = factor(shift, keep=keep).approx_solve
        return SimpleNamespace(approx_solve=lambda right: solve(right) + arb(2) ** -160)

    monkeypatch.setattr(core.matrix, "factor", spoilt)
    for ours, better in zip(core.eliminated(*given)[1], expected, strict=True):
        assert ours[1].contains(better[1]) and ours[1].rad() > 1000 * better[1].rad()


def test_the_cores_correction_cannot_be_dropped(eliminated, monkeypatch):
    of, shift, end = eliminated.sector, eliminated.shift, 3 * MIDDLE
    plain = block(of, MIDDLE, end) - float(shift) * np.eye(end - MIDDLE)
    taken = np.linalg.eigvalsh(plain - eliminated.dense(MIDDLE, end))[-1]

    def allowed():
        return far.floor(of, MIDDLE, shift, eliminated.sums) - far.floor(of, MIDDLE, shift, NO_CORE)

    assert 0.01 < taken < allowed() < 3 * taken
    monkeypatch.setattr(far, "core_norm", lambda *_: arb(0))
    assert allowed() < taken


def test_the_far_tail_cannot_be_dropped(eliminated, monkeypatch):
    of, shift, size = eliminated.sector, eliminated.shift, MIDDLE - CORE
    diagonal = symbol(of, MIDDLE, LONG) - float(far.floor(of, MIDDLE, shift, eliminated.sums))
    middle, joined = np.split(eliminated.dense(CORE, LONG, size), [size], axis=1)
    completed, rows = middle - joined / diagonal @ joined.T, of.rows(CORE, 3 * MIDDLE)

    def excess():
        _, ours = minorant(of, eliminated.core, rows, eliminated.j, shift, MIDDLE)
        return np.linalg.eigvalsh(completed - dense(ours.generators(), of.root(CORE), of.step))

    assert excess()[0] > -1e-12 and excess()[-1] < 0.3
    weights = far.weights
    monkeypatch.setattr(
        far, "weights", lambda *x: replace(weights(*x), g_norm=arb(0), h_norm=arb(0))
    )
    assert excess()[0] < -0.005


def test_far_modes_that_are_not_positive_prove_nothing(eliminated):
    arguments = eliminated.core, eliminated.rows, eliminated.j, eliminated.shift
    assert minorant(eliminated.sector, *arguments, CORE + 2) is None

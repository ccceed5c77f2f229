"""For each check, a fault in its input that it must see."""

import dataclasses

import pytest
from flint import arb, arb_mat, ctx

import weilcore
from weilcore._protocol.criteria import BELOW, NARROW, RESOLVED, VANISHES
from weilcore._protocol.evidence import Evidence
from weilcore._protocol.items import SECTIONS, run_checks
from weilcore._solvers.dense.linalg import Eigensystem

N, DIGITS, PREC = 3, 100, 333
TINY = arb((1, -250))  # far below τ_res, which is 1e-25
LARGE = arb((1, -30))


@pytest.fixture(scope="module")
def sound():
    evidence = Evidence(weilcore.weil_matrix(N, 3, prec=PREC)._generators, DIGITS, 1)
    assert all(check.passed for check in run_checks(evidence, True))
    return evidence


def moved(values, by=TINY, at=1):
    return [x + by if j == at else x for j, x in enumerate(values)]


def bumped(matrix, by=TINY, at=1):
    return arb_mat(matrix.nrows(), matrix.ncols(), moved(matrix.entries(), by, at))


def symmetrically_bumped(S, *places):
    S = arb_mat(S)
    for m, n in places:
        S[m, n] += TINY
        S[n, m] += TINY
    return S


def with_odd_ground(levels):
    values = moved(levels.odd.values, -1, at=0)
    return dataclasses.replace(levels, odd=Eigensystem(values, levels.odd.vectors))


def with_wrong_pair(pairs, index):
    return [(x + LARGE if j == index else x, v) for j, (x, v) in enumerate(pairs)]


def with_wrong_value(system):
    return Eigensystem(moved(system.values), system.vectors)


def replaced(field, change):
    return lambda old: dataclasses.replace(old, **{field: change(getattr(old, field))})


# The check, the input to break, and how.
FAULTS = [
    ("r_a", "generators", replaced("a", moved)),
    ("r_b", "generators", replaced("b", moved)),
    ("r_arch", "archimedean_terms", lambda terms: (moved(terms[0]), terms[1])),
    ("r_arch", "archimedean_terms", lambda terms: (terms[0], moved(terms[1]))),
    ("r_sym", "S", bumped),
    ("r_cent", "S", lambda S: bumped(S, at=0)),
    ("r_comm", "S", lambda S: symmetrically_bumped(S, (0, 1), (2 * N, 2 * N - 1))),
    ("gap", "gap", lambda gap: arb(0)),
    ("q_lambda", "gap", lambda gap: arb(0)),
    ("parity_gap", "levels", with_odd_ground),
    ("r_eig_1", "eigenpairs", lambda pairs: with_wrong_pair(pairs, 0)),
    ("r_eig_2", "eigenpairs", lambda pairs: with_wrong_pair(pairs, 1)),
    ("r_C_plus", "C_plus", lambda C: C * (1 + TINY)),
    ("r_C_minus", "C_minus", lambda C: C * (1 + TINY)),
    ("r_delta_plus", "C_plus", bumped),
    ("r_delta_minus", "C_minus", bumped),
    ("r_R_plus", "C_plus", bumped),
    ("r_R_minus", "C_minus", bumped),
    ("lambda_min_G_plus", "pencil", replaced("G_plus", lambda G: bumped(G, -1, at=0))),
    ("lambda_min_G_minus", "pencil", replaced("G_minus", lambda G: bumped(G, -1, at=0))),
    ("lower_bound_ratio", "levels", replaced("overlap", lambda overlap: arb(1))),
    ("upper_bound_ratio", "levels", replaced("overlap", lambda overlap: overlap * LARGE)),
    ("r_blocks", "pencil", replaced("B", bumped)),
    ("r_blocks", "pencil", replaced("G_plus", lambda G: bumped(G, at=0))),
    ("r_K", "S", lambda S: symmetrically_bumped(S, (0, 1), (2 * N, 2 * N - 1))),
    ("r_gev", "whitened_block", lambda A: bumped(A, LARGE)),
    ("r_sign", "quotient", with_wrong_value),
    ("r_sq", "squares", moved),
    ("lemke_abs", "mu_lemke", lambda mu: moved(mu, LARGE**3)),
    ("lemke_rel", "mu_lemke", lambda mu: moved(mu, LARGE**3)),
    ("structured_rel", "mu_structured", lambda mu: moved(mu, LARGE**3)),
    ("unshifted_radius", "generators", replaced("a", lambda a: [x - 1 for x in a])),
    ("r_zeros", "zero_side", replaced("a", moved)),
    ("r_null", "zero_side", replaced("a", moved)),
    ("r_norm", "null_vector", lambda e: [x * (1 + TINY) for x in e]),
]
BLURS = [("mu_radius", "mu"), ("unshifted_radius", "mu_unshifted")]


def verdict(sound, name, step, change):
    evidence = Evidence(sound.generators, DIGITS, 1)
    with ctx.workprec(2 * PREC):
        setattr(evidence, step, change(getattr(sound, step)))
    return next(check.verdict for check in run_checks(evidence, True) if check.name == name)


@pytest.mark.parametrize(("name", "step", "change"), FAULTS, ids=[name for name, *_ in FAULTS])
def test_a_broken_input_fails(sound, name, step, change):
    assert verdict(sound, name, step, change) == "fail"


@pytest.mark.parametrize(("name", "step"), BLURS)
def test_a_wide_ball_misses_the_precision_goal(sound, name, step):
    assert verdict(sound, name, step, lambda mu: moved(mu, arb(0, LARGE))) == "undecided"


def test_every_check_has_a_fault():
    judged = {item.name for section in SECTIONS for item in section.items if item.rule}
    assert judged == {name for name, *_ in FAULTS + BLURS}


@pytest.mark.parametrize("criterion", [BELOW, NARROW, RESOLVED, VANISHES])
def test_a_ball_that_says_nothing_is_undecided(criterion):
    for value in (arb.nan(), arb(0, 2)):
        assert criterion.judge(value, arb(1)) == "undecided"

"""The items of the pass–fail report, in its order, and how each is judged."""

from collections.abc import Callable
from typing import NamedTuple

from flint import arb

from .._base.balls import largest
from .._base.errors import HypothesisError, UndecidedError
from .._base.precision import working_precision
from . import residuals as r
from .criteria import BELOW, FAIL, FIGURE, NARROW, RESOLVED, UNDECIDED, VANISHES, Check, Criterion
from .evidence import Evidence

_Measure = Callable[[Evidence], arb]


class Rule(NamedTuple):
    criterion: Criterion
    threshold: _Measure


_IDENTITY = Rule(VANISHES, lambda e: e.tolerance)
_BACKWARD = Rule(BELOW, lambda e: e.tolerance)
_GOAL = Rule(NARROW, lambda e: e.tolerance)
# An entry that is off by much less than τ_res already ruins λ1.
_ENTRY = Rule(VANISHES, lambda e: e.roundoff)
_POSITIVE = Rule(RESOLVED, lambda e: e.roundoff)
# These bounds are attained at N = 1, and balls cannot prove an equality.
_AT_MOST_ONE = Rule(BELOW, lambda e: 1 + e.tolerance)


class Item(NamedTuple):
    name: str
    measure: _Measure
    rule: Rule | None = None  # a figure has none


class Section(NamedTuple):
    title: str
    items: list[Item]
    needs_primes: bool = False


def _metric(sign: str, values: Callable[[Evidence], list[arb]]) -> list[Item]:
    definite = Rule(RESOLVED, lambda e: e.roundoff / e.resolved_gap)
    return [
        Item(f"lambda_min_G_{sign}", lambda e: values(e)[0] / e.resolved_gap, definite),
        Item(f"kappa_G_{sign}", lambda e: values(e)[-1] / values(e)[0]),
    ]


SECTIONS = [
    Section(
        "entries",
        [
            Item("r_a", lambda e: r.distance(e.generators.a, e.plain_generators[0]), _ENTRY),
            Item("r_b", lambda e: r.distance(e.generators.b, e.plain_generators[1]), _ENTRY),
            Item("r_arch", r.archimedean, _ENTRY),
        ],
        needs_primes=True,
    ),
    Section(
        "structure",
        [
            Item("r_sym", r.symmetry, _IDENTITY),
            Item("r_cent", r.centrosymmetry, _IDENTITY),
            Item("r_comm", r.commutator, _IDENTITY),
        ],
    ),
    Section(
        "ground state",
        [
            Item("lambda1", lambda e: e.levels.lambda1),
            Item("lambda2", lambda e: e.levels.lambda2),
            Item("gap", lambda e: e.gap, _POSITIVE),
            Item("u_lambda", lambda e: e.roundoff),
            Item("q_lambda", lambda e: e.gap / e.roundoff, Rule(RESOLVED, lambda e: arb(1))),
            Item(
                "parity_gap", lambda e: e.levels.odd.values[0] - e.levels.even.values[0], _POSITIVE
            ),
            Item("r_eig_1", lambda e: r.eigenpair(e, 0), _BACKWARD),
            Item("r_eig_2", lambda e: r.eigenpair(e, 1), _BACKWARD),
        ],
    ),
    Section(
        "contrast bases",
        [
            Item("r_C_plus", lambda e: r.orthonormality(e, e.C_plus), _IDENTITY),
            Item("r_C_minus", lambda e: r.orthonormality(e, e.C_minus), _IDENTITY),
            Item("r_delta_plus", lambda e: r.zero_mean(e, e.C_plus), _IDENTITY),
            Item("r_delta_minus", lambda e: r.zero_mean(e, e.C_minus), _IDENTITY),
            Item("r_R_plus", lambda e: r.parity(e.C_plus, 1), _IDENTITY),
            Item("r_R_minus", lambda e: r.parity(e.C_minus, -1), _IDENTITY),
        ],
    ),
    Section(
        "gap-normalised metrics",
        _metric("plus", lambda e: e.G_plus_values) + _metric("minus", lambda e: e.G_minus_values),
    ),
    Section(
        "conditioning",
        [
            Item("overlap", lambda e: e.levels.overlap),
            Item("projector_norm", lambda e: 1 / r.angle(e)),
            Item("lambda_min_G", r.least_of_G),
            Item("lower_bound_ratio", r.lower_bound_ratio, _AT_MOST_ONE),
            Item("upper_bound_ratio", r.upper_bound_ratio, _AT_MOST_ONE),
        ],
    ),
    Section(
        "pencil",
        [
            Item("r_blocks", r.parity_reduction, _IDENTITY),
            Item("r_K", r.hermiticity, _IDENTITY),
            Item("r_gev", lambda e: largest(e.pair_residuals), _BACKWARD),
            Item("r_sign", r.sign_pairing, _IDENTITY),
            Item("r_sq", r.positive_square, _IDENTITY),
            Item("mu_radius", lambda e: r.relative_radius(e.mu), _GOAL),
        ],
    ),
    Section(
        "other methods",
        [
            Item("lemke_abs", lambda e: r.distance(e.mu, e.mu_lemke), _IDENTITY),
            Item("lemke_rel", lambda e: r.relative_distance(e.mu, e.mu_lemke), _IDENTITY),
            Item("structured_rel", lambda e: r.relative_distance(e.mu, e.mu_structured), _IDENTITY),
        ],
    ),
    Section(
        "unshifted pencil",
        [
            Item("unshifted_radius", lambda e: r.relative_radius(e.mu_unshifted), _GOAL),
            Item("unshifted_mu1_change", lambda e: e.mu_unshifted[0] - e.mu[0]),
        ],
    ),
    Section(
        "zero side",
        [
            Item("r_zeros", lambda e: r.relative_distance(e.ordinates, e.mu_zero_side), _IDENTITY),
            Item("r_null", r.nullity, _IDENTITY),
            Item("r_norm", r.normalisation, _IDENTITY),
            Item("transfer_norm", lambda e: e.transfer_norm),
        ],
        needs_primes=True,
    ),
]


def _judged(section: str, item: Item, evidence: Evidence) -> Check:
    name, measure, rule = item
    relation, threshold = rule.criterion.relation if rule else "", None
    try:
        with working_precision(evidence.wide):
            threshold = rule.threshold(evidence) if rule else None
            value = measure(evidence)
    except (HypothesisError, UndecidedError) as error:
        verdict = FAIL if isinstance(error, HypothesisError) else UNDECIDED
        return Check(section, name, None, relation, threshold, verdict, str(error))
    if not value.is_finite():
        note = "a divisor is not separated from 0"
        return Check(section, name, None, relation, threshold, UNDECIDED, note)
    verdict = (
        FIGURE if rule is None or threshold is None else rule.criterion.judge(value, threshold)
    )
    return Check(section, name, value, relation, threshold, verdict)


def run_checks(evidence: Evidence, arithmetic: bool) -> list[Check]:
    """Every item, whatever became of those before it."""
    sections = [section for section in SECTIONS if arithmetic or not section.needs_primes]
    return [_judged(each.title, item, evidence) for each in sections for item in each.items]

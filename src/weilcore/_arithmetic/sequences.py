"""The sequences a_n and b_n that generate S (the paper's §3), for ζ and for other L-functions.

Mode n has the frequency ν = 2πk/L, where k is n, or n + 1/2 if `half` is set.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from flint import acb, arb

from .._base import limits
from .._base.length import Length
from .._base.precision import working_precision
from .._native import generators, limbs
from .._native.limbs import BallSequence
from .primes.terms import Source

Pair = tuple[Sequence[arb], Sequence[arb]]

# Each run of modes builds its series anew, and holds several vectors of its length.
_SHORTEST_RUN, _LONGEST_RUN = 2**11, 2**15
# From here on, more terms hardly add to the direct loop's memory.
_MOST_DIRECT_TERMS = 2000


def _guard(length: Length) -> int:
    """Division by L² costs up to 14 bits."""
    return 8 if float(length) >= 2 else 24


def peak_bytes(N: int, prec: int, last: int = 1) -> float:
    """An estimate for the generators, whose sums run up to the integer `last`."""
    ball = 80 + prec / 8
    terms = min(last // last.bit_length(), _MOST_DIRECT_TERMS) + 1
    summing = 5.5 * N * ball + generators.direct_workspace(terms, N, prec + 64)
    # The sums and the results, a run of modes on its way, and series whose length grows with prec.
    return max(summing, (4 * N + 10 * min(N, _LONGEST_RUN) + prec) * ball)


def require_memory(N: int, prec: int, last: int = 1) -> None:
    limits.require_bytes(peak_bytes(N, prec, last), f"N = {N} at {prec} bits")


@dataclass(frozen=True)
class _Window:
    """The modes n = 0..N, and how to compute on them."""

    N: int
    length: Length
    half: bool
    prec: int
    threads: int

    def sums(self, source: Source, swapped: bool = False) -> generators.Pair:
        """Cosines under the weight L − log m and sines under 1, or under each other's weight."""
        top = 2 * self.N + 1 if self.half else self.N
        with working_precision(self.prec + source.guard_bits(top)):
            step = self.length.step() / 2 if self.half else self.length.step()
            sloped, flat = [self.length.ball(), arb(-1)], [arb(1)]
        weights = (flat, sloped) if swapped else (sloped, flat)
        sums = source.sums(step, top, *weights, self.prec, self.threads)
        cosine, sine = (BallSequence.joined([each]) for each in sums)
        return (cosine[1::2], sine[1::2]) if self.half else (cosine, sine)

    def prime_terms(self, source: Source, two_sided: bool) -> list[generators.Pair]:
        """P^A and P^B, and for two sides those of the conjugate coefficients too."""
        cosine, sine = self.sums(source)
        signs = (1, -1) if two_sided else (1,)
        if source.imaginary is None:
            return [(cosine, sine) for _ in signs]
        other_cosine, other_sine = self.sums(source.imaginary, swapped=True)
        wide = self.prec + source.guard_bits(self.N)
        return [
            (
                generators.added(cosine, other_sine, wide, sign),
                generators.added(sine, other_cosine, wide, -sign),
            )
            for sign in signs
        ]

    def gamma_terms(self, shift: arb | acb, modes: range, paper: bool = False) -> generators.Pair:
        with working_precision(self.prec + 64):
            L, kappa = self.length.ball(), acb(shift)
            constant = arb(2).log() if paper else -arb.pi().log()
            if not (kappa.is_finite() and kappa.real > -0.5):
                raise ValueError(f"a gamma shift needs a real part above −1/2, not {kappa.str(10)}")
        return generators.gamma_terms(
            L, kappa, constant, modes, self.N, self.half, self.prec, self.threads
        )

    def whole(self, sides: Sequence[generators.Pair]) -> generators.Pair:
        """Mode −k has the conjugate data's first term at k, and the negative of their second."""
        if len(sides) == 1:
            return sides[0]
        (even, odd), mirror = sides
        even_mirror, odd_mirror = (x[:-1][::-1] if self.half else x[:0:-1] for x in mirror)
        negated = generators.added([], odd_mirror, limits.MAX_PREC * 2, -1)
        return BallSequence.joined([even_mirror, even]), BallSequence.joined([negated, odd])


def prime_terms(
    source: Source,
    N: int,
    length: Length,
    prec: int,
    threads: int,
    *,
    half: bool = False,
    two_sided: bool = False,
) -> Pair:
    """P^A_n and P^B_n for n = 0..N or −N..N, where `source` holds the terms up to e^L."""
    window = _Window(N, length, half, prec, threads)
    cosine, sine = window.whole(window.prime_terms(source, two_sided))
    return generators.settled(cosine), generators.settled(sine)


def gamma_terms(
    shift: arb | acb, N: int, length: Length, prec: int, threads: int, *, half: bool = False
) -> Pair:
    """I^A_n and I^B_n of the factor Γ_R(s + shift), for n = 0..N. I^A includes (L/2)·log π."""
    return _Window(N, length, half, prec, threads).gamma_terms(shift, range(N + 1))


def archimedean_terms(N: int, length: Length, prec: int, threads: int) -> Pair:
    """I^A_n and I^B_n of ζ as the paper writes them, with −log 2 in place of log π."""
    return _Window(N, length, False, prec, threads).gamma_terms(arb(0), range(N + 1), paper=True)


class _Side(NamedTuple):
    """The data, or their conjugates."""

    primes: generators.Pair
    shifts: Sequence[acb]


def _serialized(shift: acb) -> bytes:
    return limbs.serialize([shift.real, shift.imag])


def _gamma_terms(
    window: _Window, shifts: Iterable[acb], modes: range
) -> dict[bytes, generators.Pair]:
    """Once for each shift, however often it occurs."""
    distinct = {_serialized(shift): shift for shift in shifts}
    return {key: window.gamma_terms(shift, modes) for key, shift in distinct.items()}


def _assembled(
    window: _Window, plan: generators.Assembly, sides: Sequence[_Side], real: bool
) -> list[generators.Pair]:
    """a and b of each side, for n = 0..N. Complex data have b_0 ≠ 0, which is subtracted."""
    shifts = [shift for side in sides for shift in side.shifts]
    # A complex shift is far slower at each low mode, and has no series to build for each run.
    skew = [shift for shift in shifts if not shift.imag.is_zero()]
    plans = [plan for _ in sides]
    if not (real or window.half):
        at_zero = _gamma_terms(window, skew, range(1))
        for k, side in enumerate(sides):
            own = [at_zero[key] for key in map(_serialized, side.shifts) if key in at_zero]
            with working_precision(plan.wide):
                origin = sum((odd[0] for _, odd in [side.primes, *own]), arb(0))
            plans[k] = replace(plan, origin=origin)

    def some(modes: range) -> list[bytes]:
        gamma = _gamma_terms(window, shifts, modes)
        parts: list[BallSequence] = []
        for own_plan, ((cosine, sine), own_shifts) in zip(plans, sides, strict=True):
            terms = [(cosine[modes.start : modes.stop], sine[modes.start : modes.stop])]
            terms += [gamma[_serialized(shift)] for shift in own_shifts]
            parts += own_plan.generators(modes, window.half, terms, window.threads)
        return [each.data for each in parts]

    balls = [plan.log_conductor, *(part for shift in shifts for part in (shift.real, shift.imag))]
    form = window.half, plan.pole_order, plan.compensated, plan.wide, plan.prec
    sums = [each.data for side in sides for each in side.primes]
    return generators.joined_in_runs(
        "archimedean terms",
        [str(window.length), form, limbs.serialize(balls), *sums],
        window.N + 1,
        some,
        pairs=len(sides),
        grain=_SHORTEST_RUN // 32 if skew else _SHORTEST_RUN,
        longest=_LONGEST_RUN,
    )


def general(
    source: Source,
    N: int,
    length: Length,
    prec: int,
    threads: int,
    *,
    gamma_shifts: Sequence[arb | acb] = (arb(0),),
    pole_order: int = 1,
    conductor: int = 1,
    half: bool = False,
    two_sided: bool = False,
    compensate: bool = False,
) -> Pair:
    """a_n and b_n for n = 0..N or −N..N, where `source` holds the terms Λ(m) up to e^L.

    The completed L-function is conductor^(s/2)·∏ Γ_R(s + shift)·L(s). b_0 is 0 unless `half`.
    """
    window = _Window(N, length, half, prec + _guard(length), threads)
    wide = window.prec + source.guard_bits(N)
    with working_precision(wide):
        shifts = [acb(shift) for shift in gamma_shifts]
        conjugates = [shift.conjugate(exact=True) for shift in shifts]
        balls = length.ball(), arb(conductor).log(), arb(0)
    plan = generators.Assembly(*balls, pole_order, compensate, wide, prec)
    real = source.imaginary is None and all(shift.imag.is_zero() for shift in shifts)
    primes = window.prime_terms(source, two_sided)
    sides = list(map(_Side, primes, [shifts] if real else [shifts, conjugates]))
    found = _assembled(window, plan, sides, real)
    return window.whole(found * 2 if two_sided and real else found)


def compensated(primes: Source, N: int, length: Length, prec: int, threads: int) -> Pair:
    """a_n and b_n of ζ for n = 0..N, where `primes` are the prime powers up to e^L.

    The prime number theorem's main terms, of size e^(L/2), leave the pole and the primes.
    """
    return general(primes, N, length, prec, threads, compensate=True)


def plain(primes: Source, N: int, length: Length, prec: int, threads: int) -> Pair:
    """The same from the uncompensated formulas, as a cross-check."""
    return general(primes, N, length, prec, threads)


def asymptotic(primes: Source, N: int, length: Length, prec: int, threads: int) -> Pair:
    """The large-frequency expansions for n = 1..N, less their remainders O(ν^−4) and O(ν^−5)."""
    cosine, sine = prime_terms(primes, N, length, prec, threads)
    with working_precision(prec + 24):
        L, step = length.ball(), length.step()
        pole, r = (L / 4).sinh() ** 2, (-2 * L).exp()
        kernel = (-L / 2).exp() / (1 - r)
        curvature = kernel * (1 + 22 * r + 9 * r * r) / (4 * (1 - r) ** 2)
        kappa_a = 8 * pole + L / 24 + 0.5 - 2 * kernel
        kappa_b1, kappa_b3 = 4 * pole + 0.25 - kernel, curvature - pole + 0.0625
        a, b = [], []
        for n in range(1, N + 1):
            nu = n * step
            a.append((n / L).log() / L - (2 * cosine[n] + kappa_a / nu**2) / L**2)
            b.append((sine[n] + kappa_b1 / nu + kappa_b3 / nu**3) / (arb.pi() * L) + 1 / (4 * L))
    return a, b

"""Balls around the Fourier integrals over [0, L], at the working precision."""

from flint import acb, arb


def flat(beta: arb | acb, L: arb) -> acb:
    """∫ exp(iβy) dy. The confluent series has no cancellation near β = 0."""
    return L * (acb(0, L) * beta).hypgeom_1f1(1, 2)


def ramp(beta: arb | acb, L: arb) -> acb:
    """∫ (1 − y/L)·exp(iβy) dy."""
    return L * (acb(0, L) * beta).hypgeom_1f1(1, 3) / 2


def sine(tau: arb | acb, x: arb, L: arb) -> acb:
    """∫ sin(2πx(1 − y/L))·exp(−iτy) dy."""
    phase, nu = acb(2 * x).exp_pi_i(), 2 * arb.pi() * x / L
    return (phase * flat(-nu - tau, L) - phase.conjugate() * flat(nu - tau, L)) / acb(0, 2)


def sine_derivative(tau: arb | acb, x: arb, L: arb) -> acb:
    """The derivative of `sine` in x."""
    phase, nu = acb(2 * x).exp_pi_i(), 2 * arb.pi() * x / L
    return arb.pi() * (phase * ramp(-nu - tau, L) + phase.conjugate() * ramp(nu - tau, L))

"""The errors that every solver raises in the same words, when a hypothesis fails or is in doubt."""

from flint import arb

from .._base.errors import HypothesisError, UndecidedError


def odd_ground_state() -> HypothesisError:
    return HypothesisError(
        "the ground state is odd, so it lies in the contrast space and the shifted G is singular"
    )


def indefinite_metric() -> HypothesisError:
    return HypothesisError("G is not positive definite: it has a negative eigenvalue")


def not_proved_simple(lambda1: arb, lambda2: arb) -> UndecidedError:
    return UndecidedError(
        f"lambda1 is not proved simple: lambda1 = {lambda1.str(5)} and lambda2 = {lambda2.str(5)}"
    )

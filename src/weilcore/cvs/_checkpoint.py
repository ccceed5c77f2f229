"""The runner's checkpoint: balls around ψ(n) and ψ′(n) for n = 0..N, and the cell they are for."""

from typing import Any, NamedTuple

from flint import arb

from .._storage.envelope import Content, Format
from .._storage.hexadecimal import as_ball, as_text


class Checkpoint(NamedTuple):
    config: dict[str, Any]
    psi: list[arb]
    derivative: list[arb]


def _encode(saved: Checkpoint) -> Content:
    return {
        "config": saved.config,
        "psi": list(map(as_text, saved.psi)),
        "psi_deriv": list(map(as_text, saved.derivative)),
    }


def _decode(content: Content) -> Checkpoint:
    psi, derivative = ([as_ball(x, key) for x in content[key]] for key in ("psi", "psi_deriv"))
    if not len(psi) == len(derivative) == content["config"]["N"] + 1:
        raise ValueError("it must have N + 1 values of psi and of psi_deriv")
    return Checkpoint(content["config"], psi, derivative)


FORMAT = Format("weilcore-cvs-checkpoint", 1, _encode, _decode)

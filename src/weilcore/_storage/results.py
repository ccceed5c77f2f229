"""The file of a finished cell: what was asked, and the exact balls that answer it."""

import hashlib
import json
import re
from fractions import Fraction
from typing import Any

from flint import arb

from .._base import arguments
from .._base.length import Length
from .._solvers import methods
from .._spectra.request import Request
from .._spectra.result import Spectrum, levels
from . import hexadecimal
from .envelope import Content, Format

Answered = tuple[Request, Spectrum]

_CHOICES = ("count", "digits", "shifted", "method", "max_prec")
_LEVELS = ("lambda1", "lambda2", "gap", "overlap")


def _parameters(request: Request) -> Content:
    choices = {name: getattr(request, name) for name in _CHOICES}
    return {"N": request.N, **request.length.keyword(), **choices}


def file_name(request: Request) -> str:
    """The cell for the eye, then a digest that tells requests apart."""
    digest = hashlib.sha256(json.dumps(_parameters(request), sort_keys=True).encode())
    length = re.sub("[ =]", "", str(request.length)).replace("/", "_")
    return f"N{request.N}-{length[:32]}-{digest.hexdigest()[:16]}.json"


def _texts(balls: list[arb] | None) -> list[str] | None:
    if balls is None or not all(ball.is_finite() for ball in balls):
        return None  # only the ground vector can be unbounded, and it then says nothing
    return list(map(hexadecimal.as_text, balls))


def _balls(texts: Any, name: str, count: int) -> list[arb]:
    if not isinstance(texts, list) or len(texts) != count:
        raise ValueError(f"{name} must be a list of {count} balls")
    return [hexadecimal.as_ball(text, name) for text in texts]


def _encode(answered: Answered) -> Content:
    request, spectrum = answered
    return {
        "parameters": _parameters(request),
        "method": spectrum.method,
        "precision": spectrum.precision,
        "prime_powers": spectrum.prime_powers,
        **{name: hexadecimal.as_text(ball) for name, ball in levels(spectrum).items()},
        "mu": _texts(spectrum.mu),
        "errors": _texts(spectrum.errors),
        "ground": _texts(spectrum._ground),
    }


def _decode(content: Content) -> Answered:
    asked, ground = content["parameters"], content["ground"]
    if not isinstance(asked, dict):
        raise TypeError("parameters must be an object")
    length = Length.parse(asked.get("L"), asked.get("cutoff"))
    request = Request.parse(asked["N"], length, *(asked[name] for name in _CHOICES))
    return request, Spectrum(
        N=request.N,
        mu=_balls(content["mu"], "mu", request.count),
        errors=_balls(content["errors"], "errors", request.count),
        **{name: hexadecimal.as_ball(content[name], name) for name in _LEVELS},
        prime_powers=arguments.integer(content["prime_powers"], "prime_powers", 0, 2**64),
        precision=arguments.precision(content["precision"], "precision"),
        digits=request.digits,
        shifted=request.shifted,
        method=arguments.choice(content["method"], "method", methods.NAMES),
        _length=length,
        _ground=None if ground is None else _balls(ground, "ground", request.N + 1),
    )


def _version_for(answered: Answered) -> int:
    """Version 2 adds cutoffs that are no integers."""
    return 2 if isinstance(answered[0].length.cutoff, Fraction) else 1


RESULT: Format[Answered] = Format("weilcore.spectrum", 2, _encode, _decode, _version_for)

"""The file of a finished cell: what was asked, and the exact balls that answer it."""

import hashlib
import json
import re
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from flint import arb

from .._base import arguments
from .._base.length import Length
from .._solvers import methods
from .._spectra.request import Request
from .._spectra.result import Spectrum, levels
from ..lfunctions import _labels
from . import hexadecimal
from .character_ranges import folder_name
from .envelope import Content, Format

Answered = tuple[Request, Spectrum]

_CHOICES = ("count", "digits", "shifted", "method", "max_prec")
_LEVELS = ("lambda1", "lambda2", "gap", "overlap")


def _parameters(request: Request) -> Content:
    choices = {name: getattr(request, name) for name in _CHOICES}
    if not request.lfunction._is_zeta:
        choices["lfunction"] = _labels.record(request.lfunction)
    return {"N": request.N, **request.length.keyword(), **choices}


def file_name(request: Request) -> str:
    """The cell for the eye, then a digest that tells requests apart."""
    digest = hashlib.sha256(json.dumps(_parameters(request), sort_keys=True).encode())
    length = re.sub("[ =]", "", str(request.length)).replace("/", "_")
    prefix = "" if request.lfunction._is_zeta else f"{folder_name(request.lfunction).lstrip('.')}-"
    return f"{prefix}N{request.N}-{length[:32]}-{digest.hexdigest()[:16]}.json"


def _texts(balls: Sequence[arb] | None) -> list[str] | None:
    if balls is None or not all(ball.is_finite() for ball in balls):
        return None  # only the ground vector can be unbounded, and it then says nothing
    return list(map(hexadecimal.as_text, balls))


def _balls(texts: Any, name: str, count: int) -> list[arb]:
    if not isinstance(texts, list) or len(texts) != count:
        raise ValueError(f"{name} must be a list of {count} balls")
    return [hexadecimal.as_ball(text, name) for text in texts]


def _optional(texts: Any, name: str, count: int) -> list[arb] | None:
    return None if texts is None else _balls(texts, name, count)


def _encode_rest(spectrum: Spectrum) -> Content:
    """What only other L-functions than ζ have."""
    return {
        "index_proved": spectrum.index_proved,
        "mu_negative": _texts(spectrum.mu_negative),
        "errors_negative": _texts(spectrum.errors_negative),
        "mu_complex": _texts(spectrum._complex_parts),
        "whole_ground": _texts(spectrum._whole_ground),
    }


def _decode_roots(content: Content, request: Request) -> Content:
    if request.lfunction._is_zeta:
        lists = {name: _balls(content[name], name, request.count) for name in ("mu", "errors")}
        return {**lists, "index_proved": True}
    above, below = (min(len(content[x] or ()), request.count) for x in ("mu", "mu_negative"))
    proved, pairs = content["index_proved"], len(content["mu_complex"]) // 2
    return {
        "mu": _balls(content["mu"], "mu", above),
        "errors": _optional(content["errors"], "errors", above),
        **{x: _optional(content[x], x, below) for x in ("mu_negative", "errors_negative")},
        "index_proved": None if proved is None else arguments.flag(proved, "index_proved"),
        "_complex_parts": _balls(content["mu_complex"], "mu_complex", 2 * pairs),
        "_whole_ground": _optional(content["whole_ground"], "whole_ground", 2 * request.N + 1),
    }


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
        **({} if request.lfunction._is_zeta else _encode_rest(spectrum)),
    }


def _decode(content: Content) -> Answered:
    asked, ground = content["parameters"], content["ground"]
    if not isinstance(asked, dict):
        raise TypeError("parameters must be an object")
    length = Length.parse(asked.get("L"), asked.get("cutoff"))
    lfunction = _labels.recorded(asked["lfunction"]) if "lfunction" in asked else None
    N, choices = asked["N"], {name: asked[name] for name in _CHOICES}
    request = Request.parse(N, length, **choices, lfunction=lfunction)
    found: Content = {name: hexadecimal.as_ball(content[name], name) for name in _LEVELS}
    return request, Spectrum(
        N=request.N,
        lfunction=request.lfunction,
        **_decode_roots(content, request),
        **found,
        prime_powers=arguments.integer(content["prime_powers"], "prime_powers", 0, 2**64),
        precision=arguments.precision(content["precision"], "precision"),
        digits=request.digits,
        shifted=request.shifted,
        method=arguments.choice(content["method"], "method", methods.NAMES),
        _length=length,
        _ground=_optional(ground, "ground", request.N + 1),
    )


def _version_for(answered: Answered) -> int:
    """Version 2 adds cutoffs that are no integers, and version 3 other L-functions than ζ."""
    if not answered[0].lfunction._is_zeta:
        return 3
    return 2 if isinstance(answered[0].length.cutoff, Fraction) else 1


RESULT: Format[Answered] = Format("weilcore.spectrum", 3, _encode, _decode, _version_for)

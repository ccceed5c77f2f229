"""The file of a finished window: what `continuum` was asked, and the exact balls that answer it."""

import hashlib
import json
import re

from .._base import arguments
from .._base.text import rational_text
from .._continuum.request import WindowRequest
from .._continuum.result import Continuum
from . import hexadecimal
from .envelope import Content, Format

Answered = tuple[WindowRequest, Continuum]

_COUNTS = ("core", "modes", "precision")


def _parameters(request: WindowRequest) -> Content:
    choices = {"tolerance": rational_text(request.tolerance), "lfunction": request.lfunction.name}
    return request.length.keyword() | choices


def file_name(request: WindowRequest) -> str:
    """The window for the eye, then a digest that tells requests apart."""
    digest = hashlib.sha256(json.dumps(_parameters(request), sort_keys=True).encode())
    length = re.sub("[ =]", "", str(request.length)).replace("/", "_")
    return f"{length[:32]}-{digest.hexdigest()[:16]}.json"


def _encode(answered: Answered) -> Content:
    request, found = answered
    return {
        "parameters": _parameters(request),
        "even": list(map(hexadecimal.as_text, found.even)),
        "odd": list(map(hexadecimal.as_text, found.odd)),
        **{name: getattr(found, name) for name in _COUNTS},
    }


def _decode(content: Content) -> Answered:
    asked = content["parameters"]
    if not isinstance(asked, dict):
        raise TypeError("parameters must be an object")
    choices = asked["tolerance"], str(asked["lfunction"])
    request = WindowRequest.parse(asked.get("L"), asked.get("cutoff"), *choices)
    least, second = (hexadecimal.as_ball(text, "even") for text in content["even"])
    (odd,) = (hexadecimal.as_ball(text, "odd") for text in content["odd"])
    return request, Continuum(
        even=(least, second),
        odd=(odd,),
        tolerance=request.tolerance,
        lfunction=request.lfunction,
        **{name: arguments.integer(content[name], name, 1, 2**63) for name in _COUNTS},
        _length=request.length,
    )


WINDOW: Format[Answered] = Format("weilcore.continuum", 1, _encode, _decode)

"""L-functions as text and as JSON: the labels that users type, and what stored files record."""

import re
from fractions import Fraction
from typing import Any

from .._base import arguments, limits
from .._base.text import rational_text
from . import _catalogue, _numbers
from ._function import LFunction
from ._user_factors import Table

FORMS = "zeta, dirichlet:5.2, quadratic:-4, curve:0,-1,1,-10,-20, delta or davenport-heilbronn"

_PLAIN = {
    "zeta": _catalogue.zeta,
    "delta": _catalogue.ramanujan_delta,
    "davenport-heilbronn": _catalogue.davenport_heilbronn,
}
_INTEGER = "[-+]?[0-9]{1,300}"


def _labelled(label: str) -> LFunction:
    text = _numbers.unspaced(label)
    if text in _PLAIN:
        return _PLAIN[text]()
    if match := re.fullmatch(rf"dirichlet:({_INTEGER})\.({_INTEGER})", text):
        return _catalogue.dirichlet(int(match[1]), int(match[2]))
    if match := re.fullmatch(f"quadratic:({_INTEGER})", text):
        return _catalogue.dedekind_quadratic(int(match[1]))
    if match := re.fullmatch(rf"curve:\[?({_INTEGER}(?:,{_INTEGER})*)\]?(?::({_INTEGER}))?", text):
        conductor = int(match[2]) if match[2] else None
        return _catalogue.elliptic_curve(list(map(int, match[1].split(","))), conductor)
    raise ValueError(f"an L-function's label is like {FORMS}, not {arguments.shown(label)}")


def parse(lfunction: Any) -> LFunction:
    """What an `lfunction` argument names: None is ζ, and text is a label."""
    if lfunction is None:
        return _catalogue.ZETA
    if isinstance(lfunction, str):
        return _labelled(lfunction)
    if not isinstance(lfunction, LFunction):
        raise TypeError(
            f"lfunction must be an LFunction or a label such as 'dirichlet:5.2', "
            f"not {arguments.shown(lfunction)}"
        )
    return lfunction


def record(f: LFunction) -> dict[str, Any]:
    """Equal for two L-functions, after `_up_to`, only if they give the same results."""
    found: dict[str, Any] = {"label": f._label}
    if isinstance(f._series, Table):
        found = {
            "name": f.name,
            "conductor": str(f.conductor),
            "gamma_shifts": list(map(_numbers.text, f.gamma_shifts)),
            "pole_order": f.pole_order,
            "weight": f.weight,
            "real_factors": f._series.real,
            "factors_sha256": f._series.digest,
        }
    if f._supplied is not None:
        found["zeros"] = [list(map(rational_text, zero)) for zero in f._supplied]
    return found


def recorded(found: Any) -> LFunction:
    """The L-function of a record. A user's own comes back without its Euler factors."""
    if not isinstance(found, dict):
        raise TypeError("lfunction must be an object")
    if "label" in found:
        f = _labelled(str(found["label"]))
    else:
        data = {key: found[key] for key in ("name", "gamma_shifts", "pole_order", "weight")}
        real = arguments.flag(found["real_factors"], "real_factors")
        f = LFunction(conductor=int(found["conductor"]), euler_factor={}, **data)
        f = f._with(_series=Table(str(found["factors_sha256"]), real, limits.MAX_CUTOFF, None))
    if "zeros" not in found:
        return f

    def number(text: Any) -> Fraction:
        return arguments.exact(text, "a zero")

    return f._with(_supplied=tuple((number(x), number(radius)) for x, radius in found["zeros"]))

"""Real and complex numbers as people and their programs write them, read exactly."""

import re
from fractions import Fraction

from ..._base import arguments, limits

Parts = tuple[Fraction, Fraction]  # real, imaginary

_ZERO = Fraction(0)
_LONGEST = 2 * limits.MAX_DIGITS + 100

# Every repeat is possessive, so matching takes linear time.
_UNSIGNED = r"(?:\d++\.?+\d*+|\.\d++)(?:e[+-]?\d{1,4}+)?+(?:/[1-9]\d*+)?+"
_IMAGINARY = rf"(?:{_UNSIGNED} ?\*? ?(?:im|[ij])|[ij](?: ?\*? ?{_UNSIGNED})?+)"
# Python's limit on the digits of an int may be set as low as 640.
_PLAIN = re.compile(r"(\d{1,99}+)(?:\.(\d{0,500}+))?+", re.ASCII)
_REAL = re.compile(rf"[+-]?{_UNSIGNED}", re.ASCII)
_COMPLEX = re.compile(rf"(?:({_REAL.pattern}) ?(?=[+-]))?([+-]?) ?({_IMAGINARY})", re.ASCII)
_PRECISION_MARK = re.compile(r"``?+[\d.]*+")  # Mathematica's 14.13`20.
_EXPONENT_MARK = re.compile(r"\*\^|(?<=[\d.]) ?[de](?=[+-]?\d)")  # Mathematica, Fortran, PARI


def number(text: str) -> Parts | None:
    """The parts of "14.13", "1.4`20.*^1", "5+0.2j" or "1/2 + 14.13*I"; None for anything else."""
    if len(text) > _LONGEST:
        return None
    if plain := _PLAIN.fullmatch(text):  # nearly every cell of a long file
        whole, decimals = plain.groups("")
        return Fraction(int(whole + decimals), 10 ** len(decimals)), _ZERO
    text = " ".join(text.lower().replace("−", "-").split())
    if text.startswith("(") and text.endswith(")"):
        text = text[1:-1].strip()
    text = _EXPONENT_MARK.sub("e", _PRECISION_MARK.sub("", text))
    if _REAL.fullmatch(text):
        return arguments.exact(text, "a number"), _ZERO
    if not (found := _COMPLEX.fullmatch(text)):
        return None
    real, sign, imaginary = found.groups("0")
    size = imaginary.strip("ijm* ") or "1"
    return arguments.exact(real, "a number"), arguments.exact(sign + size, "a number")

"""What an object holds and what it computes, as JSON, seen through its public names alone."""

from fractions import Fraction

from flint import acb, acb_mat, arb, arb_mat, ctx

import weilcore
from weilcore import families, zeroside


def bell(x, analytic):
    """A user's own function. The sample pickles refer to it by this name."""
    return (-x * x).exp()


def _dyadic(exact):
    mantissa, exponent = exact.man_exp()
    return f"{int(mantissa):#x}p{exponent}"


def _from_dyadic(text):
    mantissa, exponent = text.split("p")
    return arb((int(mantissa, 16), int(exponent)))


def attributes(value):
    return [n for n in dir(value) if not n.startswith("_") and not callable(getattr(value, n))]


def encoded(value):
    """Exact: a ball is its midpoint and its radius, to the last bit."""
    if value is None or isinstance(value, bool | int | str):
        return value
    if isinstance(value, arb):
        return {"mid": _dyadic(value.mid()), "rad": _dyadic(value.rad())}
    if isinstance(value, acb):
        return {"real": encoded(value.real), "imag": encoded(value.imag)}
    if isinstance(value, arb_mat | acb_mat):
        return encoded(value.tolist())
    if isinstance(value, Fraction | float):
        return repr(value)
    if type(value) in (list, tuple):
        return [encoded(each) for each in value]
    if isinstance(value, dict):
        return {str(key): encoded(each) for key, each in value.items()}
    held = {name: encoded(getattr(value, name)) for name in attributes(value)}
    return {"class": type(value).__name__, **held}


def _spectrum(matrix):
    try:
        found = matrix.spectrum(count=1, digits=10, shifted=False, threads=1)
    except (weilcore.HypothesisError, weilcore.UndecidedError) as error:
        return type(error).__name__
    return [found.mu, found.errors, found.prime_powers]


def computed(value):
    """Results that rest on what an object holds in private."""
    if isinstance(value, weilcore.WeilMatrix):
        return _spectrum(value)
    if isinstance(value, zeroside.ZeroSide):
        return [value.matrix.a, value.matrix.b, value.points(), value.rank()]
    if isinstance(value, zeroside.Atom):
        try:
            return [value.paired_eigenvalues(), value.matrix()]
        except ValueError:  # on all the modes
            return [value.paired_eigenvalues()]
    if isinstance(value, families.TestFunction):
        try:
            square = value.autocorrelation()("0.3")
        except ValueError:
            square = None
        return [repr(value), value("0.3"), value.transform("0.7"), square]
    if isinstance(value, families.ModeMatrix):
        return value.at("0.3")
    if isinstance(value, weilcore.Verification):
        return value.as_json()
    return None


def same_ball(old, new):
    return old == new


def agreeing_ball(old, new):
    """The balls meet, and the new one is not much the wider."""
    (x, r), (y, s) = ((_from_dyadic(ball["mid"]), _from_dyadic(ball["rad"])) for ball in (old, new))
    with ctx.workprec(4096):
        return abs(x - y) <= r + s and s <= 2**20 * r + arb(2) ** -100


def differences(old, new, balls=same_ball, path=""):
    """The places where `new` lacks or changes what `old` has. It may have more keys."""
    if isinstance(old, dict) and isinstance(new, dict):
        if old.keys() == new.keys() == {"mid", "rad"}:
            return [] if balls(old, new) else [f"{path}: {old} became {new}"]
        found = [f"{path}.{key} is gone" for key in old if key not in new]
        pairs = [(f"{path}.{key}", old[key], new[key]) for key in old if key in new]
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        found, pairs = [], [(f"{path}[{i}]", old[i], new[i]) for i in range(len(old))]
    else:
        return [] if type(old) is type(new) and old == new else [f"{path}: {old} became {new}"]
    return found + [each for at, x, y in pairs for each in differences(x, y, balls, at)]

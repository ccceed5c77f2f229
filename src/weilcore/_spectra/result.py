"""A certified spectrum, as users get it, and its forms as text and as JSON."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, fields
from types import SimpleNamespace
from typing import Any

from flint import acb, arb

from .._base.length import HasLength, Length
from .._base.precision import working_precision
from .._base.text import digits_text, enclosing_text, html_table, table
from .._interop.doubles import Doubles
from .._interop.multiprecision import Multiprecision
from .._interop.walk import namespace
from .._native import limbs
from .._native.vectors import BallVector
from ..lfunctions._catalogue import ZETA
from ..lfunctions._function import LFunction


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Spectrum(HasLength):
    """The least positive eigenvalues of a contrast pencil, and the ground state of its S.

    Every ball contains the true value for the finite matrix. `mu` is ascending, and `errors` holds
    μ_j − γ_j, or is None unless the matrix came from primes. `lambda1` and `lambda2` are the two
    least eigenvalues of S, and `gap` is λ2 − λ1. `overlap` is |δ·e| for the unit ground vector e,
    where δ has 1/√L in each entry. `precision` is the number of bits finally used.

    For a matrix from primes, `lfunction` is its L-function. `errors` is None too where no zeros of
    it are known, and otherwise `index_proved` says whether γ_j is proved to be the j-th zero.
    Complex data also have `mu_negative`, descending from 0, and their `errors_negative`.

    >>> import weilcore
    >>> found = weilcore.spectrum(5, 5)
    >>> print(found.lambda1.str(5, radius=False), found.errors[0].str(5, radius=False))
    2.6600e-24 1.1904e-6
    """

    N: int
    mu: list[arb]
    errors: list[arb] | None
    lambda1: arb
    lambda2: arb
    gap: arb
    overlap: arb
    prime_powers: int | None
    precision: int
    digits: int
    shifted: bool
    method: str
    _length: Length
    _ground: Sequence[arb] | None = field(default=None)  # as Solution.ground; may be wide
    lfunction: LFunction | None = None
    index_proved: bool | None = None
    mu_negative: list[arb] | None = None
    errors_negative: list[arb] | None = None
    _whole_ground: list[arb] | None = None  # as Solution.whole_ground
    _complex_parts: list[arb] = field(default_factory=list)  # real and imaginary in turn

    @property
    def mu_complex(self) -> list[acb]:
        """Balls around all the μ above the real axis, which only an indefinite G can have.

        For real data, those with a negative real part are mirror images, and are left out.
        """
        return list(map(acb, self._complex_parts[::2], self._complex_parts[1::2]))

    @property
    def parity(self) -> str | None:
        """The ground state's, "even" or "odd", if it has one and that is proved."""
        if self._ground is not None:
            return "even"
        return "odd" if self.overlap.is_zero() else None

    def __repr__(self) -> str:
        return "\n\n".join([_heading(self), *map(table, [_level_rows(self), *_root_tables(self)])])

    def _repr_html_(self) -> str:
        tables = (html_table(rows, header) for header, *rows in _root_tables(self))
        return html_table(_level_rows(self), caption=_heading(self)) + "".join(tables)

    def to_mpmath(self) -> SimpleNamespace:
        """The same names, with each ball's midpoint as an mpmath number that has every digit.

        >>> import weilcore
        >>> print(f"{float(weilcore.spectrum(5, 5).to_mpmath().mu[0]):.6f}")
        14.134726
        """
        with Multiprecision() as converter:
            return namespace(self, converter)

    def to_numpy(self) -> SimpleNamespace:
        """The same names, as doubles and arrays, with a RuntimeWarning for what they lose.

        >>> import weilcore
        >>> weilcore.spectrum(5, 5).to_numpy().mu.round(3).tolist()
        [14.135, 21.042, 29.368]
        """
        with Doubles() as doubles:
            if self.errors is not None:
                doubles.compare(self.mu, self.errors, "mu_j - gamma_j")
            if self.mu_negative and self.errors_negative:
                doubles.compare(self.mu_negative, self.errors_negative, "mu_-j - gamma_-j")
            return namespace(self, doubles)

    def __reduce__(self) -> tuple[Callable[..., "Spectrum"], tuple[Any, ...]]:
        # python-flint's balls do not pickle, so they travel as serialized limbs.
        values = {each.name: getattr(self, each.name) for each in fields(self)}
        single = {name: limbs.serialize([x]) for name, x in values.items() if isinstance(x, arb)}
        vectors = {name: x for name, x in values.items() if isinstance(x, list | BallVector)}
        listed = {name: BallVector.of(x).data for name, x in vectors.items()}
        plain = {name: x for name, x in values.items() if name not in single | listed}
        return _unpacked, (plain, single, listed)


def _unpacked(
    plain: dict[str, Any], single: dict[str, bytes], listed: dict[str, bytes]
) -> Spectrum:
    values = dict(plain)
    if (
        "lfunction" not in values and values["prime_powers"] is not None
    ):  # from before there were others
        values |= {"lfunction": ZETA, "index_proved": True}
    values.update({name: limbs.deserialize(serialized)[0] for name, serialized in single.items()})
    values.update({name: limbs.deserialize(serialized) for name, serialized in listed.items()})
    return Spectrum(**values)


def levels(spectrum: Spectrum) -> dict[str, arb]:
    return {name: getattr(spectrum, name) for name in ("lambda1", "lambda2", "gap", "overlap")}


def other_name(lfunction: LFunction | None) -> str | None:
    """The name of an L-function that is not ζ. Output says nothing of ζ, which is the default."""
    return None if lfunction is None or lfunction._is_zeta else lfunction.name


def ordinates(spectrum: Spectrum, negative: bool = False) -> list[arb]:
    mu = spectrum.mu_negative if negative else spectrum.mu
    errors = spectrum.errors_negative if negative else spectrum.errors
    with working_precision(spectrum.precision):
        return [x - error for x, error in zip(mu or [], errors or [], strict=False)]


def _heading(spectrum: Spectrum) -> str:
    name = other_name(spectrum.lfunction)
    parts = [*filter(None, [name]), f"N = {spectrum.N}", str(spectrum._length)]
    if spectrum.lfunction is not None:
        parts.append(f"{spectrum.prime_powers} {spectrum.lfunction._series.term_name}")
    parts.append("shifted pencil" if spectrum.shifted else "unshifted pencil")
    return ", ".join([*parts, f"{spectrum.precision} bits"])


def _level_rows(spectrum: Spectrum) -> list[list[str]]:
    rows = [[name, digits_text(ball, spectrum.digits)] for name, ball in levels(spectrum).items()]
    if spectrum.lfunction is None or spectrum.lfunction._is_zeta:
        return rows
    if spectrum.errors is None:
        zeros = "none to compare with"
    elif spectrum.lfunction._supplied is not None:
        zeros = "as supplied, not certified"
    else:
        zeros = f"certified, index {'proved' if spectrum.index_proved else 'not proved'}"
    return [*rows, ["parity", spectrum.parity or "none"], ["zeros", zeros]]


def _root_tables(spectrum: Spectrum) -> list[list[list[str]]]:
    """Of the real μ, and of any others. Each has a header, and then a row for each μ."""

    def rows(indices: range, *columns: list[arb]) -> list[list[str]]:
        texts = [[digits_text(x, spectrum.digits) for x in each] for each in columns if each]
        return [[str(j), *row] for j, *row in zip(indices, *texts, strict=True)]

    negative, parts = spectrum.mu_negative or [], spectrum._complex_parts
    real = [["j", "mu_j", *(["gamma_j", "mu_j - gamma_j"] if spectrum.errors is not None else [])]]
    below = negative, ordinates(spectrum, negative=True), spectrum.errors_negative or []
    real += rows(range(-1, -len(negative) - 1, -1), *below)[::-1]
    above = spectrum.mu, ordinates(spectrum), spectrum.errors or []
    real += rows(range(1, len(spectrum.mu) + 1), *above)
    others = rows(range(1, len(parts) // 2 + 1), parts[::2], parts[1::2])
    return [real, [["complex mu", "real part", "imaginary part"], *others]] if others else [real]


def as_json(spectrum: Spectrum) -> dict[str, Any]:
    """Plain data in which each ball is decimal text that still contains it."""

    def texts(balls: list[arb]) -> list[str]:
        return [enclosing_text(ball, spectrum.digits) for ball in balls]

    common = {
        "N": spectrum.N,
        **spectrum._length.keyword(),
        "shifted": spectrum.shifted,
        "method": spectrum.method,
        "digits": spectrum.digits,
        "precision": spectrum.precision,
        "prime_powers": spectrum.prime_powers,
        **{name: enclosing_text(x, spectrum.digits) for name, x in levels(spectrum).items()},
        "mu": texts(spectrum.mu),
        "gamma": None if spectrum.errors is None else texts(ordinates(spectrum)),
        "errors": None if spectrum.errors is None else texts(spectrum.errors),
    }
    if (name := other_name(spectrum.lfunction)) is None:
        return common
    parts, errors = texts(spectrum._complex_parts), spectrum.errors_negative
    return {
        "lfunction": name,
        **common,
        "parity": spectrum.parity,
        "index_proved": spectrum.index_proved,
        "mu_negative": None if spectrum.mu_negative is None else texts(spectrum.mu_negative),
        "gamma_negative": None if errors is None else texts(ordinates(spectrum, negative=True)),
        "errors_negative": None if errors is None else texts(errors),
        "mu_complex": [
            {"real": x, "imag": y} for x, y in zip(parts[::2], parts[1::2], strict=True)
        ],
    }

"""What the name of a column, a key or a list says that it holds."""

import re
from collections.abc import Sequence
from enum import Enum
from functools import lru_cache


class Role(Enum):
    """With the words that show it. Where a name has several, the first one here wins."""

    OTHER = (
        "error errors err delta diff difference gap gaps spacing spacings digits dps prec "
        "precision accuracy residual residuals radius rad tol tolerance uncertainty abs "
        "derivative deriv dzeta dz prime negative neg gram log normalized normalised unfolded "
        "scaled squared sqrt mod pi weight weights multiplicity time seconds discriminant "
        "conductor"
    )
    INDEX = "index indices idx number no nr num id count rank"
    REAL = "re real beta betas β sigma σ"
    IMAGINARY = "im imag imaginary"
    ETA = "eta η"
    GAMMA = "gamma gammas γ ordinate ordinates height heights t"
    ZERO = "zero zeros zeroes root roots rho ρ z"
    VALUE = "value values"
    UNKNOWN = ""


ORDINATE_ROLES = (Role.GAMMA, Role.IMAGINARY, Role.ZERO, Role.VALUE)
_GAMMAS = {"gamma", "gammas", "γ", "ordinate", "ordinates"}
_ZEROS = set(Role.ZERO.value.split()) - {"z"}
_JOINING_WORDS = {"of", "the", "to", "in", "for", "with", "and", "by", "on", "up", "at", "are"}
_COUNTERS = {"n", "k", "j", "i", "m"}
_FILLERS = _COUNTERS | {"s", "of", "the", "th", "nth", "part", "parts", "positive", "zeta"}
_PLAIN_WORDS = _FILLERS.union(*(role.value.split() for role in list(Role)[2:]))
# Z(t), |zeta(rho)|, Re zeta', gamma^2 and 1/gamma are functions of a zero, and not the zero.
_FUNCTION = re.compile(
    r"(?<![^\W_])(?:z|zeta|ζ|l|n|s|f|xi|theta)['′]*+[(\[]"
    r"(?:t|s|z|zero|root|gamma|γ|rho|ρ|1/2|0\.5)(?![a-z])"
    r"|(?:zeta|ζ|\bz)['′]|^\||\^ ?2|²|^1/|^(?:re|im|real|imag)[\W_]*+(?:zeta|ζ)\W*+$"
    r"|^z_(?:t|at|of)\b|^(?:z|zeta|ζ)[ _]?val|^\d++ ?\*? ?(?:gamma|γ)"
    r"|(?:gamma|γ|\bt)(?:_?n)? ?(?:[*/] ?[\dl]|[-−+] ?\d{1,3}$)"
)


def words_of(name: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|[₀-₉ₙₖⱼ]", " ", name)
    return re.findall(r"[^\W\d_]+", spaced.lower())


@lru_cache(maxsize=256)
def role_of(name: str) -> Role:
    words = set(words_of(name))
    if _FUNCTION.search(name.lower()):
        return Role.OTHER
    if words and words <= _COUNTERS:
        return Role.INDEX
    return next((role for role in Role if words & set(role.value.split())), Role.UNKNOWN)


def is_plain(name: str) -> bool:
    """Whether the name has no unknown word, as "gamma_n" has none and "gamma_old" has one."""
    return set(words_of(name)) <= _PLAIN_WORDS


def is_sentence(names: Sequence[str]) -> bool:
    """Whether these are the pieces of a title such as "Zeros of zeta, to 12 digits"."""
    return any(name.lower().partition(" ")[0] in _JOINING_WORDS for name in names[1:])


def _rank(name: str) -> int:
    """The height "T" may be a bound, "t" a time, "im" part of a derivative and "Z" Hardy's."""
    words, role = set(words_of(name)), role_of(name)
    if role is Role.GAMMA and words & _GAMMAS:
        return 0
    if role is not Role.IMAGINARY and words & _ZEROS:
        return 1
    return 2 + ORDINATE_ROLES.index(role)


def is_certain(name: str) -> bool:
    """Whether this name of the ordinates can mean nothing else."""
    return role_of(name) in ORDINATE_ROLES and is_plain(name) and _rank(name) < 2


def best(names: Sequence[str]) -> list[int]:
    """The positions of the names that most clearly mean the ordinates. Several are a tie."""
    ranks = {
        j: (role is Role.VALUE, not is_plain(name), _rank(name))
        for j, name in enumerate(names)
        if (role := role_of(name)) in ORDINATE_ROLES
    }
    least = min(ranks.values(), default=None)
    return [j for j, rank in ranks.items() if rank == least]


def matching(names: Sequence[str], wanted: str) -> list[int]:
    """The positions of the name `wanted`. Case counts only where it tells two names apart."""
    exact = [j for j, name in enumerate(names) if name == wanted]
    return exact or [j for j, name in enumerate(names) if name.lower() == wanted.strip().lower()]


def listed(names: Sequence[str]) -> str:
    return ", ".join(ascii(n[:24])[:30] if not n.isprintable() else repr(n[:24]) for n in names[:8])


def chosen_list(names: Sequence[str], column: str | int | None) -> int:
    """Which of a file's lists holds the ordinates."""
    found = matching(names, column) if isinstance(column, str) else []
    if not found:
        unknown = [j for j, name in enumerate(names) if role_of(name) is Role.UNKNOWN]
        found = best(names) or unknown
        if len(found) == 1 and not is_certain(names[found[0]]):  # as "t_range" beside "data"
            found = list({*found, *unknown})
    if not found and len(names) == 1 and (column or role_of(names[0]) is Role.INDEX):
        return 0
    if len(found) != 1:
        raise ValueError(
            f"no one of the lists {listed(names)} is clearly the ordinates: "
            "name it with column= or --column"
        )
    return found[0]

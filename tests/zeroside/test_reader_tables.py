"""Tables drawn from the parts of real ones give their ordinates exactly, or a refusal."""

import random
import re
from fractions import Fraction

import pytest

from weilcore.zeroside import read_ordinates

NAMES = ["gamma", "γ_n", "zero", "ordinate", "t", "Im(rho)", "height", "root", "x"]
DRESS = ["@", "@", "@", "@...", "[@ +/- 3e-12]", "mpf('@')", "0.5+@j", "@e0"]
# A name, and the value in row n beside the ordinate t.
OTHERS = [
    ("n", lambda n, t: n),
    ("i", lambda n, t: n - 1),
    ("index", lambda n, t: 10**6 + n),
    ("error", lambda n, t: f"{n % 7 + 1}.5e-11"),
    ("Z(t)", lambda n, t: f"{(-1) ** n * 2.5e-10}"),
    ("digits", lambda n, t: 12),
    ("gram", lambda n, t: f"{t + 0.75:.6f}"),
    ("Re_dzeta", lambda n, t: f"{1 + n / 7:.6f}"),
    ("seconds", lambda n, t: f"{n * 1.3:.2f}"),
    ("source", lambda n, t: "arb"),
]
FRAMES = [("", ",", ""), ("", ";", ""), ("", "\t", ""), ("  ", "   ", ""), ("| ", " | ", " |")]
TITLES = ["", "", "Zeros of zeta\n\n", "# computed in 2025, to 12 digits\n"]
TITLES += ["Riemann zeros\n", "Zeros, with 12 digits\n", "# zeta zeros table\n"]
FOOTERS = ["", "", "\n", "# end\n", "Total\n"]


def drawn(seed):
    """The text of a table, its ordinates, and whether a header names them beyond doubt."""
    rng = random.Random(seed)
    wholes = sorted(rng.sample(range(3, 10 ** rng.randint(2, 5)), rng.choice([2, 3, 5, 20])))
    texts = [f"{whole}.{rng.randrange(10**9):09}3" for whole in wholes]
    name, dress = rng.choice(NAMES), rng.choice(DRESS)
    columns = [[name, *(dress.replace("@", x) for x in texts)]]
    for label, value in rng.sample(OTHERS, rng.randint(0, 3)):
        columns.append([label, *(str(value(n, float(x))) for n, x in enumerate(texts, 1))])
    rng.shuffle(columns)
    left, between, right = rng.choice(FRAMES)
    header, *rows = (left + between.join(row) + right + "\n" for row in zip(*columns, strict=True))
    mark = rng.choice(["", "", "# ", None])
    head = rng.choice(TITLES) + ("" if mark is None else mark + header)
    is_named = mark is not None and name != "x"
    return head + "".join(rows) + rng.choice(FOOTERS), [*map(Fraction, texts)], is_named


@pytest.mark.parametrize("batch", range(10))
def test_exactly_or_a_refusal_that_names_the_line(tmp_path, batch):
    path = tmp_path / "zeros"
    for seed in range(100 * batch, 100 * batch + 100):
        text, expected, is_named = drawn(seed)
        path.write_text(text, encoding="utf-8")
        try:
            found = read_ordinates(path)
        except ValueError as error:
            assert not is_named and re.search(r"line \d+", str(error)), text
        else:
            assert found == expected, text

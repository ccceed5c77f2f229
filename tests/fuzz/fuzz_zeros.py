"""Feeds damaged files to `read_ordinates`: only ValueError may escape, and nothing may hang.

Each case is a function of its seed, so `--seed S --cases 1` repeats a finding.
"""

import gzip
import random
import signal
import sys
import tempfile
import traceback
from fractions import Fraction
from pathlib import Path

from command import seeds

from weilcore.zeroside import Quartet, read_ordinates

PATIENCE_SECONDS = 10
SAMPLES = [
    "     14.134725142\n     21.022039639\n     25.010857580\n",
    "1 14.1347251417346937904572519835625\n2 21.0220396387715549926284795938969\n",
    '# zeros\nA title, 2024\n\n"n","gamma","note"\r\n1,14.1347,first\r\n2,21.022,\r\n',
    "Nr;Höhe\n1;14,134725\n2;1.021,02204\n",
    "14,134725\n21,02204\n",
    "re\tim\n0.5\t14.13\n0.4\t21.02\n",
    "(* list *) z = {14.1347`20., 2.1022`20.*^1,\n 25.01\\\n08}\n",
    "{{1, 0.5 + 14.13*I}, {2, 1/2 + 21.02 I}}",
    "Title\n" + ", ".join(f"{n}.25" for n in range(14, 30)) + "\n31.5, 32.5\n",
    ",0\n0,14.1347\n1,21.022\n",
    "(5+0.2j)\n8 - 0.3i\n1.4D+01\n",
    "14." + "1234567890" * 6 + "\n" + "1234567890" * 6 + "\n123\n\n21.5\n",
    '{"about": "a # b", "data": {"zeros": ["14.13", 21.02], "errors": [1e-9, 1e-9]}}',
    '[{"n": 1, "rho": {"re": 0.5, "im": 14.13}}, {"n": 2, "rho": {"re": 0.5, "im": 21.02}}]',
    "n = [1, 2]\nt = np.array([mpf('14.13'),\n 21.02], dtype=object)\n",
    "%1 = [1, 14.13; 2, 21.02]~\n",
    "Zero 1: 14.13...\nZero 2: [21.02 +/- 1e-3]\n",
    "| n | gamma | Z(t) |\n|--|--|--|\n| 1 | 14.13 | 1e-9 |\n| Total | 14.13 | |\n",
    "Values of gamma - 1000000\n\n1.25\n2.5\n",
]
TOKENS = [
    *"0123456789.,;:|+-−*/^`eEdDiIjJ{}[]()#%!=\\\"' \t\r\n\0\x0c\x1a\x85\xa0\ufeff\u2028²٣１",
    *("(*", "*)", "*^", "//", "nan", "inf", "#N/A", "gamma", "eta", "re", "im", "zero", "1/0"),
    *("e9999", "e-9999", "e999999999", "0.5", "1,234", "gamma - 267653395647", "\\\n"),
    *("...", "+/-", "mpf(", "Total", "null", "base", "Out[1]=", "&", "$"),
]
ENCODINGS = ["utf-8"] * 8 + ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"]


def mutated(rng: random.Random, text: str) -> str:
    start = rng.randint(0, len(text))
    end = min(len(text), start + rng.choice([0, 0, 1, 2, 10]))
    middle = rng.choice([rng.choice(TOKENS), rng.choice(TOKENS), "", text[start:end] * 2])
    if rng.random() < 0.05:
        middle = rng.choice(SAMPLES)
    if rng.random() < 0.003:
        middle = (middle + rng.choice(TOKENS))[:8] * rng.choice([100, 5000, 50_000])
    return text[:start] + middle + text[end:]


def case(seed: int) -> tuple[bytes, int | None]:
    rng = random.Random(seed)
    text = rng.choice(SAMPLES)
    for _ in range(rng.choice([1, 1, 2, 4, 12])):
        text = mutated(rng, text)
    data = bytearray(text.encode(rng.choice(ENCODINGS), "replace"))
    if rng.random() < 0.05:
        data = bytearray(gzip.compress(data, mtime=0))
    if data and rng.random() < 0.15:
        data[rng.randrange(len(data))] = rng.randrange(256)
    if rng.random() < 0.05:
        del data[rng.randint(0, len(data)) :]
    return bytes(data), rng.choice([None, None, 1, 2])


def check(path: Path, wanted: int | None) -> None:
    try:
        ordinates = read_ordinates(path, wanted)
    except ValueError as error:
        message = str(error)
        assert len(message.splitlines()) == 1 and len(message) < 500, message
        message.encode()  # it must be printable
        return
    assert 1 <= len(ordinates) <= (wanted or len(ordinates))
    assert all(isinstance(z, Fraction | Quartet) and z.real > 0 for z in ordinates)


def hung(*_: object) -> None:
    raise RuntimeError(f"no answer in {PATIENCE_SECONDS} s of processor time")


def main() -> int:
    signal.signal(signal.SIGVTALRM, hung)
    done, findings = 0, 0
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "zeros"
        for seed in seeds(__doc__):
            data, wanted = case(seed)
            path.write_bytes(data)
            signal.setitimer(signal.ITIMER_VIRTUAL, PATIENCE_SECONDS)
            try:
                check(path, wanted)
            except Exception:
                findings += 1
                print(f"seed {seed}: {data[:200]!r}\n{traceback.format_exc(-2)}", flush=True)
            done += 1
    print(f"{done} cases, {findings} findings")
    return 1 if findings else 0


if __name__ == "__main__":
    sys.exit(main())

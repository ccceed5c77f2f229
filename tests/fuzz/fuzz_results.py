"""Feeds damaged results to `weilcore.load`: only ValueError may escape, and nothing may hang.

A file whose checksum was not renewed must be refused, or give the original. Most cases do renew
it, to reach the code behind it. `--seed S --cases 1` repeats a finding.
"""

import json
import pickle
import random
import signal
import sys
import tempfile
import traceback
from collections import Counter
from pathlib import Path

from command import seeds

import weilcore
from weilcore._storage.envelope import checksum
from weilcore._sweep import tables

SAMPLES = Path(__file__).parents[1] / "data" / "formats"
RESULTS = sorted(SAMPLES.glob("*/cells/*.json"))
PATIENCE_SECONDS = 10
VALUES = [
    *(None, True, False, 0, 1, -1, 2, 0.5, float("inf"), float("nan"), 10**6, 2**22, 2**63, 2**64),
    *(10**400, "", "auto", "1/0", "1e999999", "1e-99999", "\ud800", "a\nb", "9" * 5000, "AAAA"),
    *([], {}, [[]], [[2, 3]], [None, None], {"N": 1}, "0x0p0 +/- 0x0p0", "0x0p0 +/- 0x1p0"),
    *("0x1p33554432 +/- 0x0p0", "-0x1p-33554432 +/- 0x0p0", "0x1p0 +/- 0xffffffffp33554432"),
]


def spliced(rng, data, alphabet):
    """Text or bytes, with a piece dropped, doubled or replaced."""
    start = rng.randint(0, len(data))
    end = start + rng.choice([0, 1, 1, 8, len(data)])
    at = rng.randrange(len(alphabet))
    middle = rng.choice([data[:0], 2 * data[start:end], alphabet[at : at + 1]])
    return data[:start] + middle + data[end:]


def mutated(rng, value):
    """A JSON value with one part changed."""
    if isinstance(value, dict | list) and value and rng.random() < 0.9:
        copy = value.copy()
        key = rng.choice(list(value) if isinstance(value, dict) else range(len(value)))
        if rng.random() < 0.1:
            del copy[key]
        else:
            copy[key] = mutated(rng, value[key])
        return copy
    if isinstance(value, str) and rng.random() < 0.6:
        return spliced(rng, value, "0123456789abcdefpx-+/. =A")
    if type(value) is int and rng.random() < 0.5:
        return value + rng.choice([-1, 1]) * 2 ** rng.choice([0, rng.randrange(66)])
    return rng.choice(VALUES)


def damaged(rng, data, change=mutated):
    """The bytes of a changed file, and whether its checksum was renewed."""
    if rng.random() < 0.2:
        return spliced(rng, data, bytes(range(256))), False
    document = json.loads(data)
    for _ in range(rng.choice([1, 1, 1, 2, 4])):
        document = change(rng, document)
    if renewed := isinstance(document, dict) and rng.random() < 0.9:
        document = document | {"sha256": checksum(document)}
    return json.dumps(document).encode(), renewed


def assert_names(path, message):
    assert path.name in message and "\n" not in message and len(message) < 500, message
    message.encode()  # it must be printable


def check(rng, folder):
    original, path = rng.choice(RESULTS), folder / "cell.json"
    data, renewed = damaged(rng, original.read_bytes())
    path.write_bytes(data)
    try:
        spectrum = weilcore.load(path)
    except ValueError as error:
        assert_names(path, str(error))
        return "refused"
    assert renewed or pickle.dumps(spectrum) == pickle.dumps(weilcore.load(original))
    for render in (repr, *tables.BY_SUFFIX.values()):
        render([spectrum])
    return "read"


def hung(*_):
    raise RuntimeError(f"no answer in {PATIENCE_SECONDS} s of processor time")


def fuzz(check, description):
    signal.signal(signal.SIGVTALRM, hung)
    outcomes = Counter()
    for seed in seeds(description):
        print(seed, end="\r", file=sys.stderr, flush=True)  # it is left there by a crash
        signal.setitimer(signal.ITIMER_VIRTUAL, PATIENCE_SECONDS)
        with tempfile.TemporaryDirectory() as folder:
            try:
                outcomes[check(random.Random(seed), Path(folder))] += 1
            except Exception:
                outcomes["findings"] += 1
                print(f"seed {seed}: {traceback.format_exc(-3)}", flush=True)
    print(f"{outcomes.total()} cases: {dict(outcomes)}")
    return 1 if outcomes["findings"] else 0


if __name__ == "__main__":
    sys.exit(fuzz(check, __doc__))

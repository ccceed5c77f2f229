"""Resumes from a folder with a damaged range of primes: nothing may crash or hang.

Unless the checksum was renewed, the file must be named and the balls must be right. Behind a
renewed one the moments may be any integers, so the balls are not checked there.
"""

import base64
import logging
import shutil
import sys
from functools import cache
from logging.handlers import BufferingHandler

from fuzz_results import SAMPLES, assert_names, damaged, fuzz, mutated, spliced

import weilcore
from weilcore._storage.ranges import Range

CELL = {"N": 2, "L": "9.5", "digits": 3, "count": 1}
FOLDERS = sorted(SAMPLES.glob("*/primes"))
WORDS = [0, 1, 2, 3, 13, 14, 63, 64, 4096, 4097, 2**32, 2**63, 2**64 - 1]
LOG = BufferingHandler(sys.maxsize)


@cache
def truth():
    return weilcore.spectrum(**CELL)


def with_changed_moments(rng, document):
    try:
        serialized = base64.b64decode(document["moments"])
    except (KeyError, TypeError, ValueError):
        serialized = b""
    if not serialized or rng.random() < 0.4:
        return mutated(rng, document)
    if rng.random() < 0.2:
        serialized = spliced(rng, serialized, bytes(range(256)))
    else:
        # Small words are mostly the records' headers, which say how to read the rest.
        starts = range(0, len(serialized), 8)
        small = [at for at in starts if not any(serialized[at + 2 : at + 8])]
        at = rng.choice(rng.choice([small or starts, starts]))
        word = int.from_bytes(serialized[at : at + 8], "little")
        word = rng.choice([rng.choice(WORDS), word ^ 1 << rng.randrange(16), word + 1]) % 2**64
        serialized = serialized[:at] + word.to_bytes(8, "little") + serialized[at + 8 :]
    return document | {"moments": base64.b64encode(serialized).decode()}


def check(rng, folder):
    primes = shutil.copytree(rng.choice(FOLDERS), folder / "primes")
    (path,) = rng.choices(
        files := sorted(primes.iterdir()), [x.stat().st_size ** 0.3 for x in files]
    )
    data, renewed = damaged(rng, path.read_bytes(), with_changed_moments)
    path.write_bytes(data)
    if rng.random() < 0.05:
        path = path.rename(primes / f"{spliced(rng, path.stem, '0123456789-bfm.')}.json")
    LOG.flush()
    try:
        (found,) = weilcore.sweep([CELL], checkpoint=folder, threads=1)
    except ValueError as error:
        assert renewed
        assert_names(path, str(error))
        return "refused"
    for record in LOG.buffer:
        assert_names(path, record.getMessage())
    if isinstance(found, weilcore.FailedCell):
        assert renewed and isinstance(found.error, weilcore.HypothesisError), found
        return "failed"
    if LOG.buffer or not renewed or not Range.named(path.name):
        assert found.lambda1.overlaps(truth().lambda1) and found.mu[0].overlaps(truth().mu[0])
        assert found.prime_powers == truth().prime_powers
    return "computed again" if LOG.buffer else "read"


if __name__ == "__main__":
    logging.getLogger("weilcore").addHandler(LOG)
    sys.exit(fuzz(check, __doc__))

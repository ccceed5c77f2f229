"""Feeds damaged serialized limbs to both readers, the Cython one and the kernel's.

Only ValueError may escape. The two must accept the same data, and read the same balls from it.
Each case is a function of its seed, so `--seed S --cases 1` repeats a finding.
"""

import random
import struct
import sys
import traceback

from command import seeds

from weilcore._native import _kernel, limbs

EDGES = [
    (sign * 2**power + offset) % 2**64
    for sign in (1, -1)
    for power in (0, 2, 6, 29, 30, 32, 60, 61, 62, 63)
    for offset in (-64, -30, -1, 0, 1)
]


def word(rng: random.Random, usual: int) -> int:
    return rng.choice(EDGES) if rng.random() < 0.08 else usual % 2**64


def ball(rng: random.Random) -> bytes:
    body = [rng.choice((0, 1, 2**63, rng.getrandbits(64))) for _ in range(rng.randrange(5))]
    kind, radius = rng.choice((0, 0, 0, 1, 1, 1, 2, 3, 4)), rng.getrandbits(rng.randrange(31))
    header = kind, len(body), rng.randint(-999, 999), radius, rng.randint(-999, 999)
    return struct.pack(f"<{5 + len(body)}Q", *(word(rng, each) for each in header), *body)


def case(seed: int) -> bytes:
    rng = random.Random(seed)
    data = bytearray(b"".join(ball(rng) for _ in range(rng.randint(1, 3))))
    for _ in range(rng.choice((0, 0, 1, 3))):
        at = rng.randrange(len(data) + 1)
        data[at : at + rng.choice((0, 1, 8))] = rng.randbytes(rng.choice((0, 1, 8)))
    return bytes(data)


def check(data: bytes) -> bool:
    """Whether the data was accepted."""
    try:
        balls = limbs.deserialize(data)
    except ValueError:
        try:
            _kernel.round_trip(data)
        except ValueError:
            return False
        raise AssertionError("only the kernel accepts it") from None
    canonical = limbs.serialize(balls)
    for again in (canonical, _kernel.round_trip(data), _kernel.round_trip(canonical)):
        assert limbs.serialize(limbs.deserialize(again)) == canonical
    return True


def main() -> int:
    accepted, refused, findings = 0, 0, 0
    for seed in seeds(__doc__):
        try:
            fine = check(case(seed))
            accepted, refused = accepted + fine, refused + (not fine)
        except Exception:
            findings += 1
            print(f"seed {seed}: {case(seed).hex()}\n{traceback.format_exc(-1)}", flush=True)
    print(f"{accepted} accepted, {refused} refused, {findings} findings")
    return 1 if findings else 0


if __name__ == "__main__":
    sys.exit(main())

"""The JSON records and hashes of connes-cvs, in its layouts so that they can be compared."""

import hashlib
import json
import os
import platform
from collections.abc import Iterable, Sequence
from datetime import UTC, datetime
from importlib import import_module
from typing import Any

import flint
from flint import arb

from .._base.version import VERSION
from .._native import build

INTERFACE_VERSION = "0.3.1"  # of connes-cvs
EIGENPAIR_HASH = "connes-cvs.mpf-eigenpair.sha256.v1"


def dyadic(x: arb) -> dict[str, Any]:
    """An exact ball as sign·mantissa·2^exponent, with a sign of −1, 0 or 1."""
    mantissa, exponent = map(int, x.man_exp())
    sign = (mantissa > 0) - (mantissa < 0)
    return {"sign": sign, "mantissa_hex": f"{abs(mantissa):x}", "exponent_base_2": exponent}


def literal(x: arb) -> str:
    """An exact ball as text, such as "-0x3*2**-4"."""
    return "{:#x}*2**{}".format(*map(int, x.man_exp()))


def raw_mpf(x: Any) -> dict[str, Any]:
    """The four fields of an mpf, whose sign is 1 for a negative number and otherwise 0."""
    sign, mantissa, exponent, length = map(int, x._mpf_)
    fields = sign, f"{mantissa:x}", exponent, length
    return dict(zip(("sign", "mantissa_hex", "exponent_base_2", "bitcount"), fields, strict=True))


def _canonical(document: Any) -> bytes:
    return json.dumps(document, sort_keys=True, separators=(",", ":")).encode()


def _sha256(pieces: Iterable[bytes]) -> str:
    digest = hashlib.sha256()
    for piece in pieces:
        digest.update(piece)
    return digest.hexdigest()


def _framed(data: bytes) -> bytes:
    return len(data).to_bytes(8, "big") + data


def document_hash(document: dict[str, Any]) -> str:
    return _sha256([_canonical(document)])


def matrix_hash(matrix: Any) -> str:
    """Of an mpmath matrix's exact entries, row by row."""
    return _sha256(_framed(_canonical(raw_mpf(x))) for row in matrix.tolist() for x in row)


def _integers(*values: int) -> bytes:
    return b"".join(
        bytes([n < 0]) + _framed(abs(n).to_bytes(-(-n.bit_length() // 8) or 1, "big"))
        for n in values
    )


def _numbers(values: Iterable[arb]) -> bytes:
    parts = (map(int, x.man_exp()) for x in values)
    return b"".join(bytes([m < 0]) + _integers(abs(m), e, m.bit_length()) for m, e in parts)


def eigenpair_hash(rows: Sequence[Sequence[arb]], vector: Sequence[arb], value: arb) -> str:
    """Of an exact matrix, vector and number, by the scheme EIGENPAIR_HASH."""
    n = len(vector)
    matrix = [EIGENPAIR_HASH.encode(), b"\0Q\0", _integers(n, n), *map(_numbers, rows)]
    pair = [b"v\0", _integers(n), _numbers(vector), b"lambda\0", _numbers([value])]
    return _sha256(matrix + pair)


def _software() -> dict[str, Any]:
    import mpmath

    try:
        gmpy2 = import_module("gmpy2")
    except ImportError:
        gmp = [None] * 4
    else:
        gmp = [gmpy2.version(), gmpy2.mp_version(), gmpy2.mpfr_version(), gmpy2.mpc_version()]
    return dict(zip(("gmpy2", "gmp", "mpfr", "mpc"), gmp, strict=True)) | {
        "weilcore": VERSION,
        "connes_cvs": INTERFACE_VERSION,
        "mpmath": mpmath.__version__,
        "mpmath_backend": mpmath.libmp.BACKEND,
        "has_flint": True,
        "python_flint": flint.__version__,
        "native_flint": build.FLINT_VERSION,
        "python": platform.python_version(),
        "implementation": platform.python_implementation(),
        "machine": platform.machine(),
    }


def fingerprint() -> dict[str, Any]:
    """The software that computes a cell, with the hash of the compiled kernel."""
    kernel = _sha256([build.KERNEL_FILE.read_bytes()])
    return _software() | {"system": platform.system(), "kernel_sha256": kernel}


def environment() -> dict[str, Any]:
    """The software, the machine and the time."""
    return _software() | {
        "platform": platform.platform(),
        "processor": platform.processor(),
        "logical_cpu_count": os.cpu_count(),
        "timestamp_utc": datetime.now(UTC).isoformat(),
    }

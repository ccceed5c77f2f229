# cython: language_level=3, boundscheck=False, wraparound=False
"""Exact conversion between python-flint's balls and the serialized limbs that the kernel reads.

A ball is five little-endian 64-bit words, then the limbs of its midpoint, least first:

    kind, limb count, midpoint exponent, radius mantissa, radius exponent

The midpoint is ±(the limbs as an integer)·2^exponent, and the radius is mantissa·2^exponent.
csrc/base/serialize.cpp is the other end.
"""

from cpython.bytes cimport PyBytes_FromStringAndSize
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t, uint64_t

from array import array
from collections.abc import Sequence

from flint import arb, arb_mat

cdef enum:
    POSITIVE = 0
    NEGATIVE = 1
    PLUS_INFINITY = 2
    MINUS_INFINITY = 3
    NOT_A_NUMBER = 4
    HEADER_WORDS = 5
    RADIUS_BITS = 30

cdef uint64_t INFINITE_RADIUS = <uint64_t>-1
cdef int64_t MAX_EXPONENT = (<int64_t>1) << 60


cdef inline uint64_t read_word(const unsigned char* source) noexcept:
    cdef uint64_t word = 0
    cdef int i
    for i in range(8):
        word |= (<uint64_t>source[i]) << (8 * i)
    return word


cdef inline void write_word(unsigned char* target, uint64_t word) noexcept:
    cdef int i
    for i in range(8):
        target[i] = (word >> (8 * i)) & 0xFF


cdef int64_t checked_exponent(object mantissa, object exponent) except? -1:
    # The limit is on the place of the leading bit, which no alignment of the mantissa changes.
    exponent = int(exponent) if mantissa else 0
    if not -MAX_EXPONENT <= exponent + mantissa.bit_length() <= MAX_EXPONENT:
        raise ValueError("serialized limbs: a ball's binary exponent is beyond ±2^60")
    return exponent


cdef bytes serialize_ball(object ball):
    cdef unsigned char header[8 * HEADER_WORDS]
    cdef uint64_t kind, count = 0, radius_mantissa = INFINITE_RADIUS
    cdef int64_t exponent = 0, radius_exponent = 0
    cdef bytes limbs = b""
    PyErr_CheckSignals()
    if not isinstance(ball, arb):
        raise TypeError(f"only arb balls can be serialized, not {type(ball).__name__}")

    middle, radius = ball.mid(), ball.rad()
    if middle.is_finite():
        mantissa, power = middle.man_exp()
        mantissa = int(mantissa)
        kind = NEGATIVE if mantissa < 0 else POSITIVE
        exponent = checked_exponent(mantissa, power)
        count = (mantissa.bit_length() + 63) // 64
        limbs = abs(mantissa).to_bytes(8 * count, "little")
    else:
        kind = PLUS_INFINITY if middle > 0 else MINUS_INFINITY if middle < 0 else NOT_A_NUMBER
    if radius.is_finite():
        mantissa, power = radius.man_exp()
        radius_mantissa = int(mantissa)
        radius_exponent = checked_exponent(radius_mantissa, power)

    write_word(header, kind)
    write_word(header + 8, count)
    write_word(header + 16, <uint64_t>exponent)
    write_word(header + 24, radius_mantissa)
    write_word(header + 32, <uint64_t>radius_exponent)
    return PyBytes_FromStringAndSize(<char*>header, sizeof(header)) + limbs


cdef object with_radius(object middle, uint64_t mantissa, int64_t exponent):
    if mantissa == 0:
        return middle
    if mantissa == INFINITE_RADIUS:
        return arb(middle, arb.pos_inf())
    if mantissa >> RADIUS_BITS:
        raise ValueError("serialized limbs: a radius has more than 30 bits")
    checked_exponent(mantissa, exponent)
    while mantissa % 2 == 0:
        mantissa //= 2
        exponent += 1
    if mantissa >> (RADIUS_BITS - 1):
        # python-flint rounds a full mantissa up by one; half a unit less rounds up to itself.
        return arb(middle, (2 * mantissa - 1, exponent - 1))
    return arb(middle, (mantissa, exponent))


def serialize(balls):
    """The balls of an iterable as bytes."""
    if isinstance(balls, BallSequence):
        return balls.data
    return b"".join([serialize_ball(ball) for ball in balls])


def deserialize(bytes serialized not None):
    """The list of balls that `serialize` or the kernel wrote. Bad data raises ValueError."""
    cdef const unsigned char* data = serialized
    cdef Py_ssize_t size = len(serialized), at = 0, limbs_at
    cdef uint64_t kind, count
    cdef list balls = []
    while at < size:
        PyErr_CheckSignals()
        limbs_at = at + 8 * HEADER_WORDS
        if limbs_at > size:
            raise ValueError("serialized limbs: the data ends inside a header")
        kind = read_word(data + at)
        count = read_word(data + at + 8)
        if kind > NOT_A_NUMBER:
            raise ValueError("serialized limbs: unknown kind of midpoint")
        if count > <uint64_t>(size - limbs_at) // 8:
            raise ValueError("serialized limbs: the data ends inside a midpoint")
        if kind <= NEGATIVE:
            mantissa = int.from_bytes(serialized[limbs_at:limbs_at + 8 * count], "little")
            exponent = checked_exponent(mantissa, <int64_t>read_word(data + at + 16))
            middle = arb((-mantissa if kind == NEGATIVE else mantissa, exponent))
        elif kind == NOT_A_NUMBER:
            middle = arb.nan()
        else:
            middle = arb.pos_inf() if kind == PLUS_INFINITY else arb.neg_inf()
        balls.append(with_radius(middle, read_word(data + at + 24), read_word(data + at + 32)))
        at = limbs_at + 8 * count
    return balls


cdef object starts_of(bytes serialized):
    """Where each ball starts, and then where the last one ends."""
    cdef const unsigned char* data = serialized
    cdef Py_ssize_t size = len(serialized), at = 0
    cdef uint64_t count
    starts = array("q", [0])
    while at < size:
        if at + 8 * HEADER_WORDS > size:
            raise ValueError("serialized limbs: the data ends inside a header")
        count = read_word(data + at + 8)
        at += 8 * HEADER_WORDS
        if count > <uint64_t>(size - at) // 8:
            raise ValueError("serialized limbs: the data ends inside a midpoint")
        at += 8 * count
        starts.append(at)
    return starts


class BallSequence(Sequence):
    """A read-only sequence of balls that stay serialized, in `data`, until they are read."""

    def __init__(self, bytes data not None):
        self.data, self._known_starts = data, None

    @classmethod
    def joined(cls, parts):
        return cls(b"".join([serialize(part) for part in parts]))

    def _starts(self):
        if self._known_starts is None:
            self._known_starts = starts_of(self.data)
        return self._known_starts

    def __len__(self):
        return len(self._starts()) - 1

    def __getitem__(self, index):
        data, starts, chosen = self.data, self._starts(), range(len(self))[index]
        if not isinstance(chosen, range):
            return deserialize(data[starts[chosen]:starts[chosen + 1]])[0]
        if chosen.step == 1:
            return BallSequence(data[starts[chosen.start]:starts[chosen.stop]])
        return BallSequence(b"".join([data[starts[i]:starts[i + 1]] for i in chosen]))

    def __add__(self, other):
        return BallSequence(self.data + serialize(other))

    def __iter__(self):
        return iter(deserialize(self.data))

    def __reduce__(self):
        return BallSequence, (self.data,)


def serialize_matrix(matrix):
    """The entries of an `arb_mat`, row by row."""
    rows, columns = range(matrix.nrows()), range(matrix.ncols())
    return serialize(matrix[i, j] for i in rows for j in columns)


def deserialize_matrix(bytes serialized not None, Py_ssize_t rows, Py_ssize_t columns):
    """The `arb_mat` of that shape whose entries were serialized row by row."""
    entries = deserialize(serialized)
    if rows < 0 or columns < 0 or len(entries) != <object>rows * <object>columns:
        raise ValueError(f"serialized limbs: {len(entries)} balls are no {rows} by {columns} matrix")
    return arb_mat(rows, columns, entries)

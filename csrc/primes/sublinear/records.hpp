// What the tasks leave behind. It knows nothing of s, and its bytes are also the checkpoint's.
//
// A record is these little-endian 64-bit words:
//
//     x, u, v, split, size, accuracy, kind, first, last, first d, last d, number of blocks,
//
// and for each block its anchor, a number of words, and that many words of serialized balls: the
// error, then the moments. Joining two byte strings joins their records.
#pragma once

#include "base/serialize.hpp"
#include "primes/sublinear/identity.hpp"

namespace weilcore::sublinear {

// Stands for a function of s that is anchor^(-s) times
//
//     sum_k moments[k] binom(-s, k) + e(s),
//
// where e is holomorphic and |e(s)| <= error, for |s| <= size and -1 <= Re s <= 2.
struct Block {
    ulong anchor = 1;
    Mag error;
    Vector moments;
};

enum class Kind : ulong {
    // A cell of type II, whose short factor runs from first to last. Its blocks are the short side,
    // the long side and the triangle. Where m is short, the last two have 1/r for Lambda(p^r), and
    // a fourth is the triangle with log m as a further weight.
    short_q,
    short_m,
    // Euler-Maclaurin's end terms for some q and d: a block to be divided by 1 - s, and another.
    ends,
    // The same for q = 1 and every d: two blocks with the weights mu(d), two with mu(d) log d.
    logarithm,
};

struct Record {
    Kind kind;
    ulong first, last, first_d, last_d;
    std::vector<Block> blocks;
};

Bytes serialize(const Identity& identity, const std::vector<Record>& records);

// Malformed data, or a record of another identity, throws std::invalid_argument.
std::vector<Record> read_records(const Identity& identity, const Bytes& bytes);

// The cells in the order of q, then the rest. Throws unless each term is in exactly one record.
std::vector<Record> complete_records(const Identity& identity, const Bytes& bytes);

} // namespace weilcore::sublinear

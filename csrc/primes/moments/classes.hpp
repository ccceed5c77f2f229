// Primes sorted by their residues, so that each value of a character gets a tree of its own.
#pragma once

#include "base/serialize.hpp"
#include "primes/moments/leaves.hpp"

namespace weilcore {

class Classes {
public:
    // Byte r of the table is the class of the primes congruent to r modulo its length. A byte of
    // `count` or more leaves them out.
    Classes(const Bytes& table, slong count);

    slong count() const { return count_; }

    // Shares out a batch whose first leaf begins at the integer `start`, and whose bands each cover
    // `width` integers. The part after the last class has the primes that are left out.
    void split(std::vector<Batch>& parts, const Batch& batch, ulong start, ulong width) const;

private:
    const slong count_;
    const ulong period_;
    std::vector<uint8_t> table_; // continued for a band's width, so that a prime needs no division
};

} // namespace weilcore

// Long unsigned integers as strings of bits.
#pragma once

#include "base/flint.hpp"

#include <vector>

namespace weilcore {

using Limbs = std::vector<mp_limb_t>;

// Zeros, with the spare limb that the functions below may touch.
inline Limbs zero_bits(slong bits) { return Limbs(bits / 64 + 2); }

// The 64 bits from position `at`. Shifting in two steps is defined even when at % 64 is 0.
inline mp_limb_t word_at(const mp_limb_t* source, ulong at) {
    source += at / 64;
    return source[0] >> at % 64 | source[1] << 1 << (63 - at % 64);
}

inline void or_word_at(mp_limb_t* target, ulong at, mp_limb_t word) {
    target += at / 64;
    target[0] |= word << at % 64;
    target[1] |= word >> 1 >> (63 - at % 64);
}

// For 1 <= count <= 64.
inline mp_limb_t low_bits(mp_limb_t word, slong count) {
    return word & ~mp_limb_t(0) >> (64 - count);
}

// Copies count >= 1 bits to a place that holds zeros.
inline void copy_bits(mp_limb_t* target, ulong to, const mp_limb_t* source, ulong from,
                      slong count) {
    for (; count > 64; count -= 64, to += 64, from += 64)
        or_word_at(target, to, word_at(source, from));
    or_word_at(target, to, low_bits(word_at(source, from), count));
}

} // namespace weilcore

// Long unsigned integers as strings of bits, and as limbs in the lanes of vector registers.
#pragma once

#include "base/flint.hpp"
#include "simd/backends.hpp"

#include <algorithm>
#include <cstring>
#include <vector>

namespace weilcore {

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ && FLINT_BITS == 64);

using Limbs = std::vector<mp_limb_t>;

// Zeros, with the spare limb that the functions below may touch.
inline Limbs zero_bits(slong bits) { return Limbs(bits / 64 + 2); }

// The 64 bits from position `at`. Shifting in two steps is defined even when at % 64 is 0.
inline mp_limb_t word_at(const mp_limb_t* source, ulong at) {
    source += at / 64;
    return source[0] >> at % 64 | source[1] << 1 << (63 - at % 64);
}

// For 1 <= count <= 64.
inline mp_limb_t low_bits(mp_limb_t word, slong count) {
    return word & ~mp_limb_t(0) >> (64 - count);
}

// Copies count >= 1 bits to a place that holds zeros.
[[gnu::always_inline]] inline void copy_bits(mp_limb_t* target, ulong to, const mp_limb_t* source,
                                             ulong from, slong count) {
    typedef mp_limb_t Pair __attribute__((vector_size(16), aligned(8), may_alias));
    const slong head = std::min<slong>(count, 64 - to % 64);
    target += to / 64;
    *target++ |= low_bits(word_at(source, from), head) << to % 64;
    source += (from + head) / 64;
    from = (from + head) % 64;
    for (count -= head; count >= 128; count -= 128, source += 2, target += 2)
        *reinterpret_cast<Pair*>(target) = *reinterpret_cast<const Pair*>(source) >> from |
                                           *reinterpret_cast<const Pair*>(source + 1)
                                               << 1 << (63 - from);
    if (count >= 64) *target++ = word_at(source++, from), count -= 64;
    if (count > 0) *target |= low_bits(word_at(source, from), count);
}

// How many bits from position `from` on are 0, or `most` if that is fewer.
inline slong low_zeros(const mp_limb_t* source, ulong from, slong most) {
    for (slong zeros = 0; zeros < most; zeros += 64)
        if (const mp_limb_t word = word_at(source, from + zeros))
            return std::min<slong>(most, zeros + __builtin_ctzl(word));
    return most;
}

inline slong short_limbs_for(slong bits) { return (bits + short_limb_bits - 1) / short_limb_bits; }

// Digit i. Digits are whole bytes, so that this takes one load.
inline uint64_t short_limb(const mp_limb_t* source, slong i) {
    uint64_t word;
    std::memcpy(&word, reinterpret_cast<const char*>(source) + i * (short_limb_bits / 8),
                sizeof word);
    return word & short_limb_mask;
}

// Turns lanes back into an integer, from the lowest up. A lane must be at most 2^64 - 2^16.
class Carrier {
public:
    explicit Carrier(Limbs& target) : next_(reinterpret_cast<char*>(target.data())) {}

    void push(uint64_t lane) {
        lane += carry_;
        std::memcpy(next_, &lane, sizeof lane); // the next limb overwrites the top two bytes
        next_ += short_limb_bits / 8;
        carry_ = lane >> short_limb_bits;
    }

private:
    char* next_;
    uint64_t carry_ = 0;
};

} // namespace weilcore

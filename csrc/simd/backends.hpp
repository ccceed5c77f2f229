// The kernel's inner loops, compiled from one source for several instruction sets and chosen at run
// time. Every backend gives the same bits.
#pragma once

#include "simd/residues.hpp"

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace weilcore {

// A 64-bit lane holds one 48-bit limb, and the carries that it has not yet passed on.
constexpr int short_limb_bits = 48, carry_bits = 64 - short_limb_bits;
constexpr uint64_t short_limb_mask = (uint64_t(1) << short_limb_bits) - 1;

// Each row of Pascal's triangle may double a lane, and this many leave room for a carry.
constexpr int pascal_rows = carry_bits - 1;

// A cache line, and the widest register.
constexpr int line_lanes = 8;

// Two cache lines, which the processor fetches as a pair.
struct alignas(128) Tile {
    static constexpr int lanes = 16;
    uint64_t lane[lanes];
};

// Which rows of a table each of some leaves takes. Leaf i has rows[ends[i - 1]] up to, but not
// including, rows[ends[i]].
struct Selection {
    std::vector<uint16_t> rows;
    std::vector<uint32_t> ends;
};

// The digits of sixteen long numbers at one place, in base 2^22. They are integers held in
// floating point, where SIMD units multiply fastest.
// A digit is balanced: at most 2^21 + 2^10 in size.
constexpr int batch_lanes = 16, digit_bits = 22;
struct Digits {
    float lane[batch_lanes];
};

// Digits before their carries. They are exact while at most 2^53 in size, so they can take
// 2^53 / (2^21 + 2^10)^2 > 2040 products of digits.
constexpr int64_t products_without_carry = 2040;
struct alignas(64) WideDigits {
    double lane[batch_lanes];
};

// Products work on up to this many places at once, and so touch that many beyond their result.
constexpr int64_t places_at_once = 8;

// A batch, and one number for all its lanes. That has `places_at_once` zeros on each side.
struct ScaledDigits {
    const Digits* x;
    const double* y;
    int64_t x_places, y_places;
    int64_t place; // of x_0 y_0
};

// Horner's rule has digits of its own, in base 2^26. They are at most 2^26 + 4 in size.
constexpr int horner_bits = 26;

// A modulus below 2^23. Residues are at most 2^22 + 1 in size, so 2^7 of their products, or of
// products with numbers below 2^23, add up exactly.
struct SmallModulus {
    double value, inverse;
};
constexpr int modular_terms = 128, modular_rows = 4;

// Row i of the result is the sum over k < terms of left[k].lane[i] right[k], plus row i of `start`
// if there is one, modulo moduli[i]. `rows` is a multiple of `modular_rows`, up to 16.
struct ModularBlock {
    Digits* result;
    const Digits *start, *left, *right;
    int64_t rows, terms, left_stride, right_stride;
    const SmallModulus* moduli;
    int64_t moduli_stride;
};

struct SimdBackend {
    std::string name;

    // Adds to sums[i] the tiles of leaf i's rows, lane by lane.
    void (*add_rows)(Tile* sums, const Tile* table, const Selection& selection);

    // Steps down `pascal_rows` rows of Pascal's triangle: each adds entry i + 1 to entry i, for all
    // i < count at once. An entry has `slot` lanes, a multiple of `line_lanes`. The first entry of
    // each row that it leaves goes to `firsts`.
    void (*descend_pascal)(uint64_t* entries, size_t count, size_t slot, uint64_t* firsts);
    // Moves the carries of each lane to the next one, for whole lines. It reads lanes[-1].
    void (*pass_carries)(uint64_t* lanes, size_t count);

    // Numbers are listed from their lowest place up, and `sign` is 1 or -1.
    void (*add_digits)(WideDigits* sums, const Digits* x, int64_t places, double sign);
    // Adds sign x_i y_j to sums[i + j - skipped], wherever that index is not negative. The scratch
    // has x_places + y_places + 2 places_at_once places.
    void (*add_product)(WideDigits* sums, const Digits* x, int64_t x_places, const Digits* y,
                        int64_t y_places, int64_t skipped, double sign, WideDigits* scratch);
    // Adds each term's x_i y_j to sums[place + i + j], wherever that index is not negative. It must
    // be below `places`.
    void (*add_scaled)(WideDigits* sums, int64_t places, const ScaledDigits* terms, int64_t count);
    // The same numbers in balanced digits. The top two places of `sums` must be 0.
    void (*balance)(Digits* result, const WideDigits* sums, int64_t places);
    // Divides balanced digits by integers of size 1 to 2^30, with an error below 1.
    void (*divide)(WideDigits* digits, int64_t places, const WideDigits& divisors);

    ResidueLoops residues;

    // Multiplies by integers from 0 to 2^25, and adds digits to the places from `addend_begin` to
    // before `addend_end`, as far as the number has them. The top place passes on no carry.
    void (*horner_step)(WideDigits* number, int64_t places, const WideDigits& factors,
                        const int32_t* addend, int64_t addend_begin, int64_t addend_end);
    // Backends may choose different representatives of a residue.
    void (*add_modular_products)(const ModularBlock& block);
};

// Those that this processor has, fastest first.
const std::vector<SimdBackend>& simd_backends();

// Throws if the processor lacks it.
const SimdBackend& simd_backend(const std::string& name);

} // namespace weilcore

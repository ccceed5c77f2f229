// Integers of a fixed length, as a convolution takes and gives them.
#pragma once

#include "base/numbers.hpp"

namespace weilcore {

// A sign and a magnitude, least limb first. Every result must fit the limbs that there are.
struct SignedLimbs {
    std::vector<mp_limb_t> limbs;
    bool negative = false;

    // An integer within 2 of x y / 2^unit, and no larger than that in size. x and y are finite.
    void set_product(const arf_t x, const arf_t y, slong unit);

    // Adds a number of the same length.
    void add(const mp_limb_t* other, bool other_negative);

    // Rounds toward 0.
    void divide(ulong divisor) {
        mpn_divrem_1(limbs.data(), 0, limbs.data(), length(limbs), divisor);
    }

    // A ball around this integer times 2^unit.
    Ball ball(slong unit, slong prec) const;
};

} // namespace weilcore

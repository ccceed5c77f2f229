// The points at which one gamma factor is evaluated.
#pragma once

#include "special/horner.hpp"

namespace weilcore {

// z = a + i h m for integers m >= 0, where Re a > 0. With r = exp(-2L), the function wanted is
//
//     F(z) = psi(z) + decay Phi(r, 1, z),         where |decay| = exp(-2 L Re a),
//
// in the two combinations I^A = -Re[(L/2) (psi(z) + constant) + F'(z)/4] and I^B = Im F(z) / 2.
struct GammaLine {
    Ball L, h, constant, ratio; // the ratio is r
    ComplexBall a, decay;
    slong prec, wide; // errors should be near 2^-prec; the work is at `wide` bits
};

// Where the terms of up to sixteen consecutive modes are added up.
struct GammaSums {
    Points points;
    Ball *diagonal, *odd; // I^A and I^B
};

inline double approx(const arb_t x) { return arf_get_d(arb_midref(x), ARF_RND_NEAR); }

} // namespace weilcore

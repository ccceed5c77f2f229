// One term's share of the direct sums, as the two vectors of an outer product.
#pragma once

#include "primes/sums.hpp"

#include <array>

namespace weilcore {

// The integer base^exponent. Its Lambda is `value`, or log(base) if there is none.
struct Power {
    ulong base, exponent;
    const Ball* value = nullptr;
};

// n = a B + b, with b < B = `babies` and a < `giants`.
struct Steps {
    slong babies, giants;
};

// Bounds for the cosines, then for the sines. They add up over the terms.
struct TableErrors {
    std::array<Mag, 2> product; // in an entry of the outer product
    std::array<Mag, 2> weight;  // the weight's radius
    std::array<Mag, 2> angle;   // the weight times the angle's radius

    void add(const TableErrors& other);
};

// With theta the midpoint of the angle, and w the midpoints of the two weights over 2^scales:
// exact numbers near w_0 cos(a B theta), then near w_1 sin(theta) cos(a B theta), and near
// cos(b theta).
struct Tables {
    Vector giants, babies;
    TableErrors errors;

    // Reuses the memory of the term before.
    void set(const Power& power, const TrigSumParameters& trig, const Steps& steps,
             const std::array<slong, 2>& scales, slong prec);
};

} // namespace weilcore

// The identity behind the sums that list no primes near x, and the accuracy that its parts aim at.
// docs/sublinear.md has the notation and the proofs. It sums over odd integers only.
#pragma once

#include "base/numbers.hpp"

#include <tuple>

namespace weilcore::sublinear {

struct Identity {
    ulong x;        // the last integer of the sums
    ulong u;        // g(m) is the sum of mu(d) over the divisors d <= u of m
    ulong v;        // the prime powers up to v are of type I
    ulong split;    // in type II, q is the short factor up to here, and m beyond
    ulong size;     // the bounds hold for |s| <= size and -1 <= Re s <= 2
    slong accuracy; // orders are chosen for a relative error near 2^-accuracy

    // Throws std::invalid_argument unless 15 <= u, 15 <= v <= split, and (u + 1)(split + 1) <= x.
    Identity(ulong x, ulong u, ulong v, ulong split, ulong size, slong accuracy);

    ulong last_short_m() const { return x / (split + 1); }
    auto key() const { return std::tie(x, u, v, split, size, accuracy); }
};

// No series is longer. One that would need more gives a wide ball.
constexpr slong most_terms = 4096;

// binom(size + k - 1, k), which bounds the k-th Taylor coefficient of (1 + y)^(-s).
Mag coefficient_bound(ulong size, slong k);

// A bound on the terms of that series from `order` on, for |y| <= ratio.
Mag tail_bound(ulong size, slong order, const Mag& ratio);

// About the least order whose tail is below 2^-accuracy. It enters no bound.
slong order_for(const Identity& identity, double ratio);

// An upper bound.
Mag quotient(ulong numerator, ulong denominator);

} // namespace weilcore::sublinear

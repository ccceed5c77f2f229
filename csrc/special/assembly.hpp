// The generators a and b, from the prime sums and the archimedean terms.
#pragma once

#include "base/numbers.hpp"
#include "base/thread_pool.hpp"
#include "special/modes.hpp"

namespace weilcore {

using VectorPair = std::pair<Vector, Vector>;

// With the terms' sums A and B, nu = 2 pi k / L and w = 1 / (nu^2 + 1/4),
//
//     a_k = (pole (1/4 - nu^2) w^2 - 2 A_k) / L^2 + log(conductor) / L,
//     b_k = (pole nu w / 2 + B_k - origin) / (pi L),          and b_0 = 0.
//
// `pole` is 8 sinh^2(L/4) times the pole's order, with -cosh^2 for sinh^2 at half-integers.
// The compensated form, for zeta at whole k, first takes the prime number theorem's main terms
// from the pole and from the first of the terms. The work is at `wide` bits.
struct Assembly {
    Ball L, log_conductor, origin;
    slong pole_order;
    bool compensated;
    slong wide, prec;
};

VectorPair assemble_generators(ThreadPool& pool, const Assembly& plan, const Modes& modes,
                               const std::vector<VectorPair>& terms);

// x + sign y, widened by `error`. An empty vector stands for zeros.
Vector add_vectors(ThreadPool& pool, Vector x, Vector y, slong sign, const Ball& error, slong prec);

// Rounds each radius up to four bits, as weilcore._base.balls.settled does.
Vector settled(Vector balls);

} // namespace weilcore

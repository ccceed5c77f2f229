// The secular function F(s) = sum_(n=0..N) g_n e_n / (s - n^2), whose roots are (mu L / 2 pi)^2.
//
// Its poles are in the way, so with m^2 the node nearest to s we use the linear functional
//
//     f(s).e = (-1)^(nodes other than m^2 above s) (s - m^2) F(s).
//
// That has the sign of the polynomial p(s) = F(s) prod (s - n^2), even at a node.
#pragma once

#include "base/numbers.hpp"
#include "base/thread_pool.hpp"

namespace weilcore {

// The vector f(s), for an exact s.
Vector secular_functional(const Vector& g, const Ball& s, slong prec);

// At each exact point s, a ball around (f(s) - known).e for every e within `distance` of `vector`.
// An empty `known` stands for zero.
Vector secular_values(ThreadPool& pool, const Vector& g, const Vector& vector, const Ball& distance,
                      const Vector& known, const Vector& points, slong prec);

// Unproved: the least `count` roots, of which the first `refined` are good to `bits` bits if the
// vector is, and the slope of f(s).e at each. It stops early if the roots do not look real.
//
// The search keeps s to `search_bits` bits, so that dividing by s - n^2 takes linear time. It may
// go astray where two roots agree, or differ in size, by more than half that many bits.
std::pair<Vector, Vector> approx_secular_roots(ThreadPool& pool, const Vector& g,
                                               const Vector& vector, slong count, slong refined,
                                               slong bits, slong prec, slong search_bits);

} // namespace weilcore

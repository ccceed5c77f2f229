// All the roots, real or not, of p(s) = F(s) prod (s - x_n), where F(s) = sum w_n / (s - x_n).
//
// The weights w are real, and the nodes x are ascending integers. The leading coefficient of p is
// sum w_n, and its degree is one less than the number of nodes.
#pragma once

#include "base/numbers.hpp"
#include "base/thread_pool.hpp"

namespace weilcore {

// Unproved: the real and imaginary parts of the roots, by Aberth's iteration on `bits` bits of
// each.
std::pair<Vector, Vector> approx_all_roots(ThreadPool& pool, const Vector& weights,
                                           const std::vector<slong>& nodes, slong bits, slong prec);

// A square around each guess, after Newton's method on those whose indices are `refined`. For any
// weights in these balls, if the squares are finite and disjoint then each holds exactly one root.
std::pair<Vector, Vector> root_squares(ThreadPool& pool, const Vector& weights,
                                       const std::vector<slong>& nodes,
                                       const std::pair<Vector, Vector>& guesses,
                                       const std::vector<slong>& refined, slong prec);

} // namespace weilcore

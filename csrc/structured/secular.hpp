// The secular function F(s) = sum g_n e_n / (s - x_n). On the nodes x_n = n^2 its roots are
// (mu L / 2 pi)^2.
//
// Its poles are in the way, so with x_m the node nearest to s we use the linear functional
//
//     f(s).e = (-1)^(nodes other than x_m above s) (s - x_m) F(s).
//
// That has the sign of the polynomial p(s) = F(s) prod (s - x_n), even at a node.
#pragma once

#include "base/thread_pool.hpp"
#include "structured/nodes.hpp"

namespace weilcore {

// What is known of F: the true e is within `distance` of `vector`.
struct Secular {
    Nodes nodes;
    Vector g, vector;
    Ball distance;

    Secular(Nodes nodes, Vector g, Vector vector, Ball distance);
};

// The vector f(s), for an exact s.
Vector secular_functional(ThreadPool& pool, const Secular& F, const Ball& s, slong prec);

// At each exact point s, a ball around (f(s) - known).e. An empty `known` stands for zero.
Vector secular_values(ThreadPool& pool, const Secular& F, const Vector& known, const Vector& points,
                      slong prec);

// A ball around the sum of 1 / (s - r)^2 over all the roots r of p, for an exact s.
Ball reciprocal_squares(ThreadPool& pool, const Secular& F, const Ball& s, slong prec);

// Unproved: the `count` positive roots that follow the least ones, `known`. There are fewer if
// there are no more, or the roots do not look real.
//
// The search keeps s to `search_bits` bits, so that dividing by s - x_n takes linear time. It may
// go astray where two roots agree, or differ in size, by more than half that many bits.
Vector approx_next_roots(ThreadPool& pool, const Secular& F, Vector known, slong count, slong prec,
                         slong search_bits);

// Unproved: such roots to `bits` bits, if the vector is that good, and the slope of f(s).e at each.
std::pair<Vector, Vector> approx_refined_roots(ThreadPool& pool, const Secular& F, Vector roots,
                                               slong bits, slong prec, slong search_bits);

} // namespace weilcore

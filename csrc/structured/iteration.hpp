// Solves and inverse iteration with kept factors. Nothing here is proved: the results are exact
// numbers, which residuals then certify.
#pragma once

#include "structured/ldl.hpp"

#include <tuple>

namespace weilcore {

// x with (A - shift I) x close to the right side.
Vector approx_solve(ThreadPool& pool, const Factors& factors, const Vector& right, slong prec);

struct IterationPlan {
    slong steps;      // the most to take; it stops earlier if that many will not do
    slong goal;       // it has converged when a step changes the vector by less than 2^-goal
    slong prec;       // of the steps
    slong final_prec; // of one more, at the end
};

// Inverse iteration from `start`, orthogonal to the unit vectors `others`. Returns a unit vector,
// its eigenvalue less the shift, and whether it converged.
std::tuple<Vector, Ball, bool> approx_eigenvector(ThreadPool& pool, const Factors& factors,
                                                  Vector start, const std::vector<Vector>& others,
                                                  const IterationPlan& plan);

} // namespace weilcore

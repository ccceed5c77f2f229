// The eigenvector nearest to a shift, by Lanczos's method on the inverse. Nothing here is proved:
// the results are exact numbers, which residuals then certify.
#pragma once

#include "base/numbers.hpp"
#include "base/thread_pool.hpp"

#include <tuple>

namespace weilcore {

struct IterationPlan {
    slong steps;      // the most to take; it stops earlier if that many will not do
    slong goal;       // it has converged when a step would change the vector by less than 2^-goal
    slong prec;       // of the steps
    slong final_prec; // of one more at the end, or 0 for none
};

// Takes a short exact x and a precision to about (A - shift I)^-1 x, exact too.
using Solve = std::function<Vector(const Vector&, slong)>;

// A unit vector, its eigenvalue less the shift, and whether it converged.
using ApproxEigenpair = std::tuple<Vector, Ball, bool>;

// It begins at `start`, and stays orthogonal to the unit vectors `others`.
ApproxEigenpair approx_eigenpair(ThreadPool& pool, const Solve& solve, Vector start,
                                 const std::vector<Vector>& others, const IterationPlan& plan);

} // namespace weilcore

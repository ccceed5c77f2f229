// Solves and eigenvectors, with kept factors or with an approximate inverse. Nothing here is
// proved.
#pragma once

#include "structured/lanczos.hpp"
#include "structured/ldl.hpp"

namespace weilcore {

// x with (A - shift I) x close to the right side.
Vector approx_solve(ThreadPool& pool, const Factors& factors, const Vector& right, slong prec);

ApproxEigenpair approx_eigenpair_by_factors(ThreadPool& pool, const Factors& factors, Vector start,
                                            const std::vector<Vector>& others,
                                            const IterationPlan& plan);

// The products take `guard` more bits than the plan says, for what cancels in the inverse's
// entries.
ApproxEigenpair approx_eigenpair_by_inverse(ThreadPool& pool, const Loewner& inverse, Vector start,
                                            const std::vector<Vector>& others,
                                            const IterationPlan& plan, slong guard);

} // namespace weilcore

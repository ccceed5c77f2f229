// The Dirichlet series L(s) = sum u(m) m^-s, where u has the period q.
#pragma once

#include "base/numbers.hpp"
#include "base/thread_pool.hpp"

namespace weilcore {

// Complex balls, as their real parts and their imaginary parts.
using ComplexVector = std::pair<Vector, Vector>;

// L at each point, to about 2^-prec. `period` is u(0) .. u(q - 1), with |u| <= 1, and is 0 wherever
// the index shares a factor with q. A point must have Re s >= 1/2, and must not be 1.
ComplexVector periodic_series(ThreadPool& pool, const ComplexVector& period,
                              const ComplexVector& points, slong prec);

} // namespace weilcore

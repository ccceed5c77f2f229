// The inverse of the upper triangular R with G = R^T R and a positive diagonal.
// Both functions read only the lower triangle of G, and give nothing if a pivot is not positive.
#pragma once

#include "base/numbers.hpp"
#include "base/thread_pool.hpp"

#include <optional>

namespace weilcore {

// Success proves that every symmetric matrix in G is positive definite, and encloses its R^-1.
// Failure proves nothing. The radii grow exponentially unless G is close to diagonal.
std::optional<Matrix> inverse_cholesky(ThreadPool& pool, const Matrix& G, slong prec);

// In floating point, from the midpoints. The entries are exact numbers, and prove nothing.
std::optional<Matrix> approx_inverse_cholesky(ThreadPool& pool, const Matrix& G, slong prec);

} // namespace weilcore

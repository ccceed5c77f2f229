// The symmetric eigenproblem in floating point: Householder's reduction, then implicit QR steps
// with Wilkinson's shift (Golub and Van Loan, Matrix Computations, section 8.3).
#pragma once

#include "base/numbers.hpp"
#include "base/thread_pool.hpp"

#include <utility>

namespace weilcore {

// The eigenvalues, ascending, and nearly orthonormal eigenvectors as columns, of the symmetric
// matrix given by the midpoints of A's lower triangle. All are exact numbers, and prove nothing.
std::pair<Vector, Matrix> approx_eigensystem(ThreadPool& pool, const Matrix& A, slong prec);

} // namespace weilcore

// Proofs about a symmetric matrix, from approximate eigenpairs of any quality.
#pragma once

#include "base/numbers.hpp"
#include "base/thread_pool.hpp"

namespace weilcore {

// An exact upper bound on the 2-norm of V^T V - I. For a square V, that is the norm of V V^T - I.
Ball orthogonality_defect(ThreadPool& pool, const Matrix& V, slong prec);

// The i-th ball holds the i-th eigenvalue of every symmetric matrix in A. Its midpoint is that of
// the i-th guess; the guesses ascend, and V is square.
//
// With the guesses on the diagonal of Theta, the radius bounds |A V - V Theta| / sigma_min(V) in
// the 2-norm (Bhatia, Davis and Kittaneh, 1991), where sigma_min(V)^2 >= 1 - |V^T V - I|. It is
// infinite if that is not positive.
Vector certified_eigenvalues(ThreadPool& pool, const Matrix& A, const Vector& guesses,
                             const Matrix& V, slong prec);

} // namespace weilcore

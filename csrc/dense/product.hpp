// Products of ball matrices, on all threads.
#pragma once

#include "base/numbers.hpp"
#include "base/thread_pool.hpp"

namespace weilcore {

// Contains the product of any two matrices in the balls.
Matrix matrix_product(ThreadPool& pool, const Matrix& left, const Matrix& right, slong prec);

// The same for the transpose of `left`.
Matrix transposed_product(ThreadPool& pool, const Matrix& left, const Matrix& right, slong prec);

} // namespace weilcore

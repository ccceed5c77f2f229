// Polynomials at the squares n^2. Horner's rule then multiplies by a short integer, in linear time,
// which is why the archimedean series are rewritten as polynomials in n^2.
#pragma once

#include "base/numbers.hpp"
#include "base/thread_pool.hpp"

namespace weilcore {

// The values for begin <= n < end. Rounding errors are about 2^-prec times the largest term.
Vector at_squares(const ThreadPool& pool, const Vector& coefficients, slong begin, slong end,
                  slong prec);

// How many n to take at once, out of `count`: whole batches, and enough pieces for a few threads.
slong squares_at_once(slong count);

// p(x) becomes p(scale x).
void scale_variable(Vector& coefficients, const Ball& scale, slong prec);

Vector derivative(const Vector& coefficients, slong prec);

} // namespace weilcore

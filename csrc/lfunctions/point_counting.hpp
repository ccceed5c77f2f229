// The traces of Frobenius of an elliptic curve over the rationals.
#pragma once

#include "base/numbers.hpp"
#include "base/thread_pool.hpp"

namespace weilcore {

// a_p = p - (the number of affine points mod p), for each prime p < 2^60, in O(p^(1/4)) steps.
// `model` holds the integers a1, a2, a3, a4, a6, c4 and c6 as exact balls.
std::vector<slong> frobenius_traces(ThreadPool& pool, const Vector& model,
                                    const std::vector<ulong>& primes);

} // namespace weilcore

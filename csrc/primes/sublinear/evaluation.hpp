// From the records of all the tasks to sums over the prime powers up to x.
#pragma once

#include "base/thread_pool.hpp"
#include "primes/sublinear/records.hpp"
#include "primes/sums.hpp"

namespace weilcore::sublinear {

// Every error is in the radii. Throws if a frequency is beyond the identity's size, less 3/2.
Sums trig_sums(ThreadPool& pool, const Identity& identity, const Bytes& records,
               const TrigSumParameters& trig);

// Chebyshev's psi(x).
Ball chebyshev_psi(ThreadPool& pool, const Identity& identity, const Bytes& records, slong prec);

// A ball that holds the number of prime powers up to x. If the accuracy is 3 log2(x) + 48 or more,
// its radius is near 2^-24.
Ball prime_power_count(ThreadPool& pool, const Identity& identity, const Bytes& records);

} // namespace weilcore::sublinear

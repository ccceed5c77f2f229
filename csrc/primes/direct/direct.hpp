// The direct loop: one term in ball arithmetic for each prime power. Nothing is truncated.
#pragma once

#include "base/thread_pool.hpp"
#include "primes/sums.hpp"

#include <tuple>

namespace weilcore {

// The powers p^exponent of the primes first <= p <= last, as (first, last, exponent).
using PowerRun = std::tuple<ulong, ulong, ulong>;

// Lists the primes and counts them.
ulong count_powers(ThreadPool& pool, const std::vector<PowerRun>& runs);

// `count` is the number of terms. It sets the size of the batches, and so the order of rounding.
Sums direct_sums(ThreadPool& pool, const std::vector<PowerRun>& runs, ulong count,
                 const TrigSumParameters& trig);

// The same sums over any integers m >= 1, with the given values for Lambda(m).
Sums listed_sums(ThreadPool& pool, const std::vector<ulong>& integers, const Vector& values,
                 const TrigSumParameters& trig);

} // namespace weilcore

// The direct loop: one term for each prime power. Nothing is truncated.
#pragma once

#include "base/thread_pool.hpp"
#include "primes/sums.hpp"

#include <tuple>

namespace weilcore {

// The powers p^exponent of the primes first <= p <= last, as (first, last, exponent).
using PowerRun = std::tuple<ulong, ulong, ulong>;

// Lists the primes and counts them.
ulong count_powers(ThreadPool& pool, const std::vector<PowerRun>& runs);

// Over the terms begin <= i < end of the runs.
Sums direct_sums(ThreadPool& pool, const std::vector<PowerRun>& runs, slong begin, slong end,
                 const TrigSumParameters& trig);

// The same sums over any integers m >= 1, with the given values for Lambda(m).
Sums listed_sums(ThreadPool& pool, const std::vector<ulong>& integers, const Vector& values,
                 const TrigSumParameters& trig);

// Estimates for that many terms: the seconds on one core, and the bytes beside those of the result.
std::pair<double, double> direct_cost(slong terms, slong N, slong prec);

} // namespace weilcore

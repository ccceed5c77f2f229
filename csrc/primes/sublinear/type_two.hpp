// Type II: the sum of g(m) Lambda(q) (mq)^(-s) over m > u, q > v and mq <= x.
#pragma once

#include "base/thread_pool.hpp"
#include "primes/sublinear/records.hpp"

namespace weilcore::sublinear {

// The records of the cells whose short factors are (cuts[i], cuts[i + 1]], and are m if `short_m`.
// A cell is at most an eighth as wide as its first integer.
Bytes type_two(ThreadPool& pool, const Identity& identity, bool short_m,
               const std::vector<ulong>& cuts);

} // namespace weilcore::sublinear

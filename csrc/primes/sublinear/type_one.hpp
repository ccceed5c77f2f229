// Type I. By Euler-Maclaurin, with D = 2dq, the sum of n^(-s) over the odd multiples n <= x of dq
// is
//
//     (dq)^(-s) (1 - 2^(-s)) zeta(s) + sum_j (-1)^j B_j({(x - dq)/D}) D^(j - 1) F^(j)(x) / j!,
//
// where F(z) = z^(1 - s) / (1 - s). These functions add up the end terms, which are the sum over j.
#pragma once

#include "base/thread_pool.hpp"
#include "primes/sublinear/records.hpp"

namespace weilcore::sublinear {

// With the weights Lambda(q) mu(d), for first <= q <= last and first_d <= d <= last_d.
Bytes end_terms(ThreadPool& pool, const Identity& identity, ulong first, ulong last, ulong first_d,
                ulong last_d);

// For q = 1 and every d <= u, with the weights mu(d) and mu(d) log d.
Bytes logarithm_terms(ThreadPool& pool, const Identity& identity);

} // namespace weilcore::sublinear

// The coefficients Lambda(m) of -L'/L.
#pragma once

#include "base/numbers.hpp"
#include "base/thread_pool.hpp"

namespace weilcore {

// Both ends are included.
std::vector<ulong> primes_between(ThreadPool& pool, ulong first, ulong last);

// Lambda(p^k) = s log p / p^(k weight / 2), for each prime p and the power sum s of its roots.
Vector euler_coefficients(ThreadPool& pool, const std::vector<ulong>& primes, ulong k, Vector sums,
                          ulong weight, slong prec);

// Lambda(0) .. Lambda(last) of the series sum u(m) m^-s, where u(m) = period[m mod its length] and
// u(1) = 1. They follow from u(m) log m = sum_(d | m) Lambda(d) u(m / d).
Vector periodic_coefficients(ThreadPool& pool, const Vector& period, slong last, slong prec);

// Ramanujan's tau at each of these ascending integers, as exact balls.
Vector ramanujan_tau(ThreadPool& pool, const std::vector<ulong>& integers);

} // namespace weilcore

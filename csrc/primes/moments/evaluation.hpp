// From moments to trigonometric sums. The truth is within `truncation_bounds` of `moment_sums`.
#pragma once

#include "primes/moments/forest.hpp"
#include "primes/sums.hpp"

namespace weilcore {

// The moments of each top node times the summand's Taylor coefficients at its anchor, for the
// midpoint of the step. The sums are for begin <= n < end, where `begin` is a multiple of 16.
// Unless it is empty, `subtracted` is a forest over the same blocks, whose sums are taken away.
Sums moment_sums(ThreadPool& pool, const Bytes& moments, const Bytes& subtracted,
                 TrigSumParameters trig, slong begin, slong end);

} // namespace weilcore

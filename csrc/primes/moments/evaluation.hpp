// From moments to trigonometric sums. The truth is within `truncation_bounds` of `moment_sums`.
#pragma once

#include "primes/moments/forest.hpp"
#include "primes/sums.hpp"

namespace weilcore {

// The moments of each top node times the summand's Taylor coefficients at its anchor, for the
// midpoint of the step.
Sums moment_sums(ThreadPool& pool, const Bytes& moments, TrigSumParameters trig);

} // namespace weilcore

// What the moments leave out of the summand f(p) = w(log p) log p p^(-s), s = 1/2 - i nu.
#pragma once

#include "primes/moments/forest.hpp"
#include "primes/sums.hpp"

namespace weilcore {

// Upper bounds, for every n, on what the truncations left out of the cosine and the sine sum.
Vector truncation_bounds(ThreadPool& pool, const Bytes& moments, const TrigSumParameters& trig);

} // namespace weilcore

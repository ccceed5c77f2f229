// Inertia of a well-conditioned matrix with two pairs of generators, by elimination in doubles. It
// takes O(N^2) operations and O(N) memory. See docs/continuum-proof.md, "Elimination in doubles".
#pragma once

#include "continuum/rows.hpp"

namespace weilcore {

// A count k and a bound e. For each matrix A with generators in the balls, A - margin I lies within
// e of a matrix with k negative eigenvalues. So if e <= margin, A has at most k of them.
//
// It stops early, with an infinite e, once k exceeds `allowed` or a bound reaches 1.
std::pair<slong, double> count_negatives(ThreadPool& pool, const Rows& rows, double margin,
                                         slong allowed);

} // namespace weilcore

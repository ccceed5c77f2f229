// What the elimination of the core does to the rows beyond it: docs/continuum-proof.md, "The core".
//
// The core's rows are those just before `rows`, as many as a vector of weights has entries. For
// weights w on the core, [w]_i is the sum of w_k / (x_i - x_k). These sums cancel deeply, so they
// are formed at `prec` bits and only then rounded to doubles.
#pragma once

#include "continuum/rows.hpp"

namespace weilcore {

// The first `count` rows of the Schur complement of the core in Q - shift I. The weights are g p,
// g q, h p and h q, where p and q solve (core - shift I) (p, q) = (g, h).
//
// Also a bound B for each, such that |[w]_i| <= B / x_i, and the sum of w_k / ((x_i - x_k)
// (x_l - x_k)) is at most B / (x_i x_l) in size, for all rows i, l >= far. It may be infinite.
std::pair<Rows, Vector> schur_rows(ThreadPool& pool, const Rows& rows, slong count, slong far,
                                   const std::vector<Vector>& weights, const Ball& shift,
                                   slong prec);

// The products of the first `count` rows with a vector e on the core. The weights are g e and h e.
Vector core_coupling(ThreadPool& pool, const Rows& rows, slong count,
                     const std::vector<Vector>& weights, slong prec);

} // namespace weilcore

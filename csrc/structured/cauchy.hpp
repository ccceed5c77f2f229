// Products of a Cauchy matrix with vectors of balls, in quasi-linear time.
#pragma once

#include "base/thread_pool.hpp"
#include "structured/nodes.hpp"

namespace weilcore {

// At each target x_i, the sums of y_k / (x_i - x_k) and of y_k / (x_i - x_k)^2 over the sources
// x_k other than x_i.
struct CauchySums {
    Vector once, twice;
};

// Balls around those sums for each y of `inputs`; the second sums only if `twice`. Both sets of
// nodes have one step. Rounding adds about 2^-prec max |y| to the radii.
std::vector<CauchySums> cauchy_sums(ThreadPool& pool, const Nodes& targets, const Nodes& sources,
                                    const std::vector<Vector>& inputs, bool twice, slong prec);

// The bytes of one transformed sequence, for that many targets and as many sources.
slong cauchy_transform_bytes(slong count, slong prec);

} // namespace weilcore

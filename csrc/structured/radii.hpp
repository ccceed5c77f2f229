// What the radii of y add to a Cauchy sum. They often grow or fall like a power of the index, so
// both targets and sources are taken in groups of 1, 2, 4, ... nodes.
#pragma once

#include "structured/nodes.hpp"

namespace weilcore {

inline slong radius_group(slong index) { return FLINT_BIT_COUNT(index + 1) - 1; }

// For each group of targets, a bound on the sum of radius(y_k) / |x_i - x_k|^power over the
// sources x_k other than x_i. The nodes have one step, and the power is 1 or 2.
std::vector<Mag> radius_bounds(const Nodes& targets, const Nodes& sources, const Ball* y,
                               int power);

} // namespace weilcore

// What the radii of y add to a Cauchy sum. They often grow or fall like a power of the index, so
// both targets and sources are taken in groups of 1, 2, 4, ... nodes.
#pragma once

#include "structured/nodes.hpp"

namespace weilcore {

class RadiusBounds {
public:
    // The nodes have one step, and the power is 1 or 2.
    RadiusBounds(const Nodes& targets, const Nodes& sources, int power);

    static slong group(slong index) { return FLINT_BIT_COUNT(index + 1) - 1; }

    // For each group of targets, a bound on the sum of radius(y_k) / |x_i - x_k|^power over the
    // sources x_k other than x_i.
    std::vector<Mag> of(const Ball* y) const;

private:
    slong sources_, target_groups_;
    std::vector<Mag> weights_; // by the group of sources, and then of targets
};

} // namespace weilcore

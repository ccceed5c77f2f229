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

    // For each group of sources, a bound on how far left_k right_k is from the midpoints' product.
    static std::vector<Mag> largest(const Ball* left, const Ball* right, slong count);

    // For each group of targets, a bound on what errors of those sizes add to the sum.
    std::vector<Mag> of(const std::vector<Mag>& largest) const;

private:
    slong target_groups_;
    std::vector<Mag> weights_; // by the group of sources, and then of targets
};

} // namespace weilcore

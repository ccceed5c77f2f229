#include "structured/radii.hpp"

namespace weilcore {
namespace {

Nodes group_of(const Nodes& nodes, slong group) {
    const slong begin = (slong(1) << group) - 1;
    return nodes.part(begin, std::min(2 * begin + 1, nodes.count));
}

// A bound on the sum of 1 / |x_i - x_k|^power over the sources, at any of the targets.
//
// On one side of i the n distances |i - k| are at least d, d + step, ..., where d is the least that
// is not 0. Their reciprocals add up to at most min(n / d, 1 / d + H_n / step), and the harmonic
// number H_n is at most the bit length of n. Squared nodes have the further factor i + k, which
// also bounds a target's own term.
double weight(const Nodes& targets, const Nodes& sources, int power) {
    const slong step = sources.step;
    const slong gap = std::max(targets.first - sources.last(), sources.first - targets.last());
    const slong offset = std::abs(targets.first - sources.first) % step;
    const double nearest = double(gap > 0 ? gap : offset ? std::min(offset, step - offset) : step);
    const double side = 1 / nearest + double(FLINT_BIT_COUNT(sources.count)) / double(step);
    const double factor =
        sources.squared ? std::max(1.0, double(targets.first + sources.first)) : 1;
    const double once =
        std::min(double(sources.count) / nearest, gap > 0 ? side : 2 * side) / factor;
    const double own = sources.squared && targets.meet(sources) ? 1 / (factor * factor) : 0;
    return 1.001 * (power == 1 ? once + own : once / (nearest * factor)); // more than the roundings
}

} // namespace

RadiusBounds::RadiusBounds(const Nodes& targets, const Nodes& sources, int power)
    : target_groups_(group(targets.count - 1) + 1),
      weights_((group(sources.count - 1) + 1) * target_groups_) {
    for (slong i = 0; i < length(weights_); i++) {
        const Nodes to = group_of(targets, i % target_groups_);
        mag_set_d(weights_[i], weight(to, group_of(sources, i / target_groups_), power));
    }
}

std::vector<Mag> RadiusBounds::largest(const Ball* left, const Ball* right, slong count) {
    std::vector<Mag> bounds(group(count - 1) + 1);
    Mag radius, size;
    for (slong k = 0; k < count; k++) {
        const mag_srcptr first = arb_radref(left[k]), second = arb_radref(right[k]);
        if (mag_is_zero(first) && mag_is_zero(second)) continue;
        arb_get_mag(size, left[k]);
        mag_mul(radius, size, second);
        arf_get_mag(size, arb_midref(right[k]));
        mag_addmul(radius, size, first);
        mag_max(bounds[group(k)], bounds[group(k)], radius);
    }
    return bounds;
}

std::vector<Mag> RadiusBounds::of(const std::vector<Mag>& largest) const {
    std::vector<Mag> bounds(target_groups_);
    for (slong from = 0; from < length(largest); from++)
        for (slong to = 0; to < target_groups_; to++)
            mag_addmul(bounds[to], largest[from], weights_[from * target_groups_ + to]);
    return bounds;
}

} // namespace weilcore

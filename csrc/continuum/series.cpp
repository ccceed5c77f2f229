#include "continuum/series.hpp"

namespace weilcore {

// |m_j| <= next 2^(J - j) for j >= J, and the sum of (j + 1) 2^(J - j) is 2 J + 4.
MomentSeries::MomentSeries(double centre, double reach, DoubleBalls moments, double next)
    : centre_(centre), reach_(reach), moments_(std::move(moments)), tails_(moments_.size() + 1) {
    tails_.back() = rounded_up(next * double(2 * length(moments_) + 4));
    for (slong j = length(moments_) - 1; j >= 0; j--)
        tails_[j] = rounded_up(tails_[j + 1] + double(j + 1) * moments_[j].size());
}

// The sources ascend, and `target` is the nearest x, below them.
MomentSeries MomentSeries::of(const double* sources, DoubleBall* weights, slong count,
                              double target) {
    const double centre = (sources[0] + sources[count - 1]) / 2, reach = centre - target;
    require(reach > 0 && 2 * (centre - sources[0]) <= reach, "the sources are too near");
    DoubleBalls ratios(count), moments(36); // enough for doubles if the ratios are at most 1/3
    for (slong i = 0; i < count; i++) ratios[i] = DoubleBall(sources[i] - centre) / reach;
    for (DoubleBall& moment : moments) {
        moment = sum(weights, count);
        for (slong i = 0; i < count; i++) weights[i] = weights[i] * ratios[i];
    }
    for (slong i = 0; i < count; i++) weights[i] = weights[i].size();
    return {centre, reach, std::move(moments), sum(weights, count).size()};
}

// With z = reach / (x - centre), the sums are the series of m_j z^j and of (j + 1) m_j z^j, over
// x - centre and over its square. The terms from J on add up to at most |z|^J tails[J] in each.
CauchySums MomentSeries::operator()(double x) const {
    const double distance = x - centre_, enough = unit_roundoff * moments_[0].size();
    require(std::abs(distance) >= reach_, "the series does not reach this point");
    const DoubleBall z = DoubleBall(reach_) / distance;
    DoubleBall once, twice, power = 1;
    slong j = 0;
    for (; j < length(moments_) && std::abs(power.mid) * tails_[j] > enough; j++) {
        const DoubleBall term = moments_[j] * power;
        once = once + term;
        twice = twice + term * double(j + 1);
        power = power * z;
    }
    const DoubleBall rest(0, rounded_up(power.size() * tails_[j]));
    return {(once + rest) / distance, (twice + rest) / distance / distance};
}

double MomentSeries::majorant(double x) const {
    if (std::abs(x - centre_) < reach_) return HUGE_VAL;
    const DoubleBall z = DoubleBall(reach_) / std::abs(x - centre_);
    DoubleBall total = tails_.back();
    for (slong j = length(moments_) - 1; j >= 0; j--)
        total = total * z + DoubleBall(moments_[j].size()) * double(j + 1);
    return total.size();
}

} // namespace weilcore

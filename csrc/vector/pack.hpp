// Sixteen balls that share an exponent and a radius, laid out for vector instructions.
//
// The midpoint in a lane is the sum of figures[i] 2^(22 (low + i)). As in Arb, every operation
// returns balls that hold its exact result for all points of the balls that it was given. A
// precision is relative to the largest lane.
#pragma once

#include "base/numbers.hpp"
#include "vector/paths.hpp"

namespace weilcore {

class Pack {
public:
    Pack() = default;

    // Up to sixteen finite balls. Lanes beyond them are 0.
    Pack(const Ball* balls, slong count, slong prec);

    // One finite ball in every lane.
    Pack(const Ball& ball, slong prec);

    const Bound& size() const { return size_; } // at least each midpoint, and close to the largest
    const Bound& radius() const { return radius_; }
    Ball ball(int lane) const;
    Ball midpoint_sum() const;
    int approx_largest_lane() const;

    // These three are exact, and look at midpoints alone.
    void negate();
    void copy_lane(int lane, const Pack& source, int source_lane);
    void drop_radius() { mag_zero(radius_); }

private:
    friend class PackSum;

    slong high() const { return low_ + length(figures_); }
    double leading(int lane) const;
    void trim();
    void set_lane(int lane, const Integer& value); // in units of the lowest place
    Integer lane_sum(int begin, int end) const;    // likewise
    Ball scaled(const Integer& value) const;

    slong low_ = 0;
    std::vector<Figures> figures_;
    Bound size_, radius_;
};

using Packs = std::vector<Pack>;

inline slong packs_for(slong count) { return (count + pack_lanes - 1) / pack_lanes; }

// Ball i goes to lane i % 16 of pack i / 16.
Packs packed(const Vector& balls, slong prec);

// The place whose unit is at most 2^exponent.
inline slong place_below(slong exponent) {
    return (exponent - (exponent < 0 ? figure_bits - 1 : 0)) / figure_bits;
}

// The e with 2^(e - 1) <= bound < 2^e, for a bound that is not 0.
slong exponent_of(const Bound& bound);

} // namespace weilcore

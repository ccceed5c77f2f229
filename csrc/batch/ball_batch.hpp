// Sixteen balls that share an exponent and a radius, laid out for vector instructions.
//
// The midpoint in a lane is the sum of digits[i] 2^(22 (low + i)). As in Arb, every operation
// returns balls that hold its exact result for all points of the balls that it was given. A
// precision is relative to the largest lane.
#pragma once

#include "base/numbers.hpp"
#include "simd/backends.hpp"

namespace weilcore {

class BallBatch {
public:
    BallBatch() = default;

    // Up to sixteen finite balls. Lanes beyond them are 0.
    BallBatch(const Ball* balls, slong count, slong prec);

    // One finite ball in every lane.
    BallBatch(const Ball& ball, slong prec);

    const Mag& size() const { return size_; } // at least each midpoint, and close to the largest
    const Mag& radius() const { return radius_; }
    Ball ball(int lane) const;
    Ball midpoint_sum() const { return lane_sum(0, batch_lanes); }
    int approx_largest_lane() const;

    // These three are exact, and look at midpoints alone.
    void negate();
    void copy_lane(int lane, const BallBatch& source, int source_lane);
    void drop_radius() { mag_zero(radius_); }

private:
    friend class BatchSum;

    slong high() const { return low_ + length(digits_); }
    double leading(int lane) const;
    void trim();
    void set_lane(int lane, const Ball& value); // one that the places hold
    Ball lane_sum(int begin, int end) const;    // of midpoints

    slong low_ = 0;
    std::vector<Digits> digits_;
    Mag size_, radius_;
};

using BallBatches = std::vector<BallBatch>;

// Balls in the same digits, each to multiply all the lanes of a batch.
class Multipliers {
public:
    struct Entry {
        slong start, places, low; // its digits, and the place of the first
        Mag radius, size;         // the size is at least every point of the ball
    };

    void push_back(const Ball& ball, slong prec); // a finite one
    const std::vector<Entry>& entries() const { return entries_; }
    const double* digits(const Entry& entry) const { return &digits_[entry.start]; }

private:
    std::vector<Entry> entries_;
    std::vector<double> digits_ = std::vector<double>(places_at_once); // zeros part the entries
};

inline slong batches_for(slong count) { return (count + batch_lanes - 1) / batch_lanes; }

// Ball i goes to lane i % 16 of batch i / 16.
BallBatches batched(const Vector& balls, slong prec);

// The place whose unit is at most 2^exponent.
inline slong place_below(slong exponent) {
    return (exponent - (exponent < 0 ? digit_bits - 1 : 0)) / digit_bits;
}

// The e with 2^(e - 1) <= bound < 2^e, for a bound that is not 0.
inline slong exponent_of(const Mag& bound) {
    const fmpz exponent = *MAG_EXPREF(bound); // a long one is a word beyond 2^62
    require(mag_is_finite(bound) && std::abs(exponent) < slong(1) << 48,
            "a number is too large or too small for the kernel");
    return exponent;
}

} // namespace weilcore

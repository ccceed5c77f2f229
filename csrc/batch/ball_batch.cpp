#include "batch/ball_batch.hpp"

#include "primes/moments/bits.hpp"

#include <cmath>

namespace weilcore {
namespace {

constexpr slong base = slong(1) << digit_bits;

bool all_zero(const Digits& digits) {
    return std::all_of(digits.lane, digits.lane + batch_lanes, [](float x) { return x == 0; });
}

} // namespace

slong exponent_of(const Mag& bound) {
    require(mag_is_finite(bound) && fmpz_bits(MAG_EXPREF(bound)) < 48,
            "a number is too large or too small for the kernel");
    return fmpz_get_si(MAG_EXPREF(bound));
}

BallBatch::BallBatch(const Ball* balls, slong count, slong prec) {
    Mag largest, each;
    for (slong i = 0; i < count; i++) {
        require(arb_is_finite(balls[i]), "a batch needs finite balls");
        arf_get_mag(each, arb_midref(balls[i]));
        mag_max(largest, largest, each);
        mag_max(radius_, radius_, arb_radref(balls[i]));
    }
    if (mag_is_zero(largest)) return;
    low_ = place_below(exponent_of(largest) - prec);
    digits_.resize(place_below(exponent_of(largest)) + 2 - low_);
    bool inexact = false;
    Integer value;
    for (slong i = 0; i < count; i++) {
        inexact |= arf_get_fmpz_fixed_si(value, arb_midref(balls[i]), digit_bits * low_);
        set_lane(i, value);
    }
    if (inexact) mag_add_ui_2exp_si(radius_, radius_, 1, digit_bits * low_);
    trim();
}

BallBatch::BallBatch(const Ball& ball, slong prec) : BallBatch(&ball, 1, prec) {
    for (Digits& place : digits_) std::fill_n(place.lane + 1, batch_lanes - 1, place.lane[0]);
}

// The value must be below half of the unit above the top place.
void BallBatch::set_lane(int lane, const Integer& value) {
    Limbs bits = zero_bits(digit_bits * length(digits_));
    Integer size;
    fmpz_abs(size, value);
    fmpz_get_ui_array(bits.data(), length(bits), size);
    const slong sign = fmpz_sgn(value);
    for (slong i = 0, carry = 0; i < length(digits_); i++) {
        const slong digit = low_bits(word_at(bits.data(), digit_bits * i), digit_bits) + carry;
        carry = digit > base / 2;
        digits_[i].lane[lane] = float(sign * (digit - carry * base));
    }
}

Integer BallBatch::lane_sum(int begin, int end) const {
    Limbs bits = zero_bits(digit_bits * length(digits_));
    slong carry = 0;
    for (slong i = 0; i < length(digits_); i++) {
        for (int lane = begin; lane < end; lane++) carry += slong(digits_[i].lane[lane]);
        const mp_limb_t digit[2] = {mp_limb_t(carry)};
        copy_bits(bits.data(), digit_bits * i, digit, 0, digit_bits);
        carry >>= digit_bits;
    }
    Integer value, top;
    fmpz_set_ui_array(value, bits.data(), length(bits));
    fmpz_set_si(top, carry);
    fmpz_mul_2exp(top, top, digit_bits * length(digits_));
    fmpz_add(value, value, top);
    return value;
}

Ball BallBatch::scaled(const Integer& value) const {
    Ball result;
    arb_set_fmpz(result, value);
    arb_mul_2exp_si(result, result, digit_bits * low_);
    return result;
}

Ball BallBatch::ball(int lane) const {
    Ball result = scaled(lane_sum(lane, lane + 1));
    mag_set(arb_radref(result), radius_);
    return result;
}

Ball BallBatch::midpoint_sum() const { return scaled(lane_sum(0, batch_lanes)); }

// The size of the top two places, in units of the lower one. The rest adds up to less than 1.
double BallBatch::leading(int lane) const {
    const slong places = length(digits_);
    const double second = places > 1 ? digits_[places - 2].lane[lane] : 0;
    return std::abs(double(digits_[places - 1].lane[lane]) * base + second);
}

int BallBatch::approx_largest_lane() const {
    int best = 0;
    double largest = 0;
    for (int lane = 0; lane < batch_lanes && !digits_.empty(); lane++)
        if (const double size = leading(lane); size > largest) largest = size, best = lane;
    return best;
}

// Drops empty places from both ends, and finds the size.
void BallBatch::trim() {
    while (!digits_.empty() && all_zero(digits_.back())) digits_.pop_back();
    if (digits_.empty()) return mag_zero(size_);
    const auto first = std::find_if_not(digits_.begin(), digits_.end(), all_zero);
    low_ += first - digits_.begin();
    digits_.erase(digits_.begin(), first);
    mag_set_ui_2exp_si(size_, ulong(leading(approx_largest_lane())) + 1, digit_bits * (high() - 2));
}

void BallBatch::negate() {
    for (Digits& place : digits_)
        for (float& digit : place.lane) digit = -digit;
}

void BallBatch::copy_lane(int lane, const BallBatch& source, int source_lane) {
    if (digits_.empty()) low_ = source.low_;
    if (!source.digits_.empty()) {
        const slong below = std::max<slong>(0, low_ - source.low_);
        digits_.insert(digits_.begin(), below, Digits{});
        low_ -= below;
        digits_.resize(std::max(high(), source.high()) - low_);
    }
    for (slong place = low_; place < high(); place++) {
        const bool present = source.low_ <= place && place < source.high();
        digits_[place - low_].lane[lane] =
            present ? source.digits_[place - source.low_].lane[source_lane] : 0;
    }
    trim();
}

BallBatches batched(const Vector& balls, slong prec) {
    BallBatches batches;
    for (slong i = 0; i < length(balls); i += batch_lanes)
        batches.emplace_back(&balls[i], std::min<slong>(batch_lanes, length(balls) - i), prec);
    return batches;
}

} // namespace weilcore

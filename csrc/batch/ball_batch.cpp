#include "batch/ball_batch.hpp"

#include "primes/moments/bits.hpp"

#include <cmath>

namespace weilcore {
namespace {

constexpr slong base = slong(1) << digit_bits;

bool all_zero(const Digits& digits) {
    return std::all_of(digits.lane, digits.lane + batch_lanes, [](float x) { return x == 0; });
}

// Calls put(i, digit) with the balanced digits of x from the place `low` up, and says whether bits
// below them were cut off. |x| must be below half of the unit above the top place.
template <class Put>
bool split(const arf_t x, slong low, slong places, Put put) {
    if (arf_cmpabs_2exp_si(x, digit_bits * low) < 0) return !arf_is_zero(x);
    mp_srcptr limbs;
    mp_size_t size;
    ARF_GET_MPN_READONLY(limbs, size, x);
    const auto limb = [&](slong j) { return ulong(j) < ulong(size) ? limbs[j] : 0; };
    const slong first = digit_bits * low - (fmpz_get_si(ARF_EXPREF(x)) - 64 * size);
    const slong sign = ARF_SGNBIT(x) ? -1 : 1;
    for (slong i = 0, at = first, carry = 0; i < places; i++, at += digit_bits) {
        const mp_limb_t pair[2] = {limb(at >> 6), limb((at >> 6) + 1)};
        const slong digit = low_bits(word_at(pair, at & 63), digit_bits) + carry;
        carry = digit > base / 2;
        put(i, sign * (digit - carry * base));
    }
    return first > __builtin_ctzl(limbs[0]);
}

} // namespace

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
    for (slong lane = 0; lane < count; lane++)
        inexact |= split(arb_midref(balls[lane]), low_, length(digits_),
                         [&](slong i, slong digit) { digits_[i].lane[lane] = float(digit); });
    if (inexact) mag_add_ui_2exp_si(radius_, radius_, 1, digit_bits * low_);
    trim();
}

BallBatch::BallBatch(const Ball& ball, slong prec) : BallBatch(&ball, 1, prec) {
    for (Digits& place : digits_) std::fill_n(place.lane + 1, batch_lanes - 1, place.lane[0]);
}

void BallBatch::set_lane(int lane, const Ball& value) {
    split(arb_midref(value), low_, length(digits_),
          [&](slong i, slong digit) { digits_[i].lane[lane] = float(digit); });
}

// It goes without FLINT's integers, since a thread's first long one costs 4000 allocations.
Ball BallBatch::lane_sum(int begin, int end) const {
    const slong places = length(digits_) + 4; // so that the whole limbs hold the sum
    Limbs bits = zero_bits(digit_bits * places);
    slong carry = 0;
    for (slong i = 0; i < places; i++) {
        for (int lane = begin; i < length(digits_) && lane < end; lane++)
            carry += slong(digits_[i].lane[lane]);
        const mp_limb_t digit[2] = {mp_limb_t(carry)};
        copy_bits(bits.data(), digit_bits * i, digit, 0, digit_bits);
        carry >>= digit_bits;
    }
    slong size = digit_bits * places / 64;
    if (carry < 0) mpn_neg(bits.data(), bits.data(), size);
    while (size && !bits[size - 1]) size--;
    Ball sum;
    if (size) arf_set_mpn(arb_midref(sum), bits.data(), size, carry < 0);
    arb_mul_2exp_si(sum, sum, digit_bits * low_);
    return sum;
}

Ball BallBatch::ball(int lane) const {
    Ball result = lane_sum(lane, lane + 1);
    mag_set(arb_radref(result), radius_);
    return result;
}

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

void Multipliers::push_back(const Ball& ball, slong prec) {
    require(arb_is_finite(ball), "a multiplier must be finite");
    Entry& entry = entries_.emplace_back(Entry{length(digits_), 0, 0, Mag(arb_radref(ball)), {}});
    arf_get_mag(entry.size, arb_midref(ball));
    if (!mag_is_zero(entry.size)) {
        const slong exponent = exponent_of(entry.size);
        entry.low = place_below(exponent - prec);
        entry.places = place_below(exponent) + 1 - entry.low;
        digits_.resize(entry.start + entry.places + places_at_once);
        if (split(arb_midref(ball), entry.low, entry.places,
                  [&](slong i, slong digit) { digits_[entry.start + i] = double(digit); }))
            mag_add_ui_2exp_si(entry.radius, entry.radius, 1, digit_bits * entry.low);
    }
    mag_add(entry.size, entry.size, entry.radius);
}

BallBatches batched(const Vector& balls, slong prec) {
    BallBatches batches;
    for (slong i = 0; i < length(balls); i += batch_lanes)
        batches.emplace_back(&balls[i], std::min<slong>(batch_lanes, length(balls) - i), prec);
    return batches;
}

} // namespace weilcore

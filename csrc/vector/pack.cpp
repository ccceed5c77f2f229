#include "vector/pack.hpp"

#include "vector/bits.hpp"

#include <cmath>

namespace weilcore {
namespace {

constexpr slong base = slong(1) << figure_bits;

bool all_zero(const Figures& figures) {
    return std::all_of(figures.lane, figures.lane + pack_lanes, [](float x) { return x == 0; });
}

} // namespace

slong exponent_of(const Bound& bound) {
    require(mag_is_finite(bound) && fmpz_bits(MAG_EXPREF(bound)) < 48,
            "a number is too large or too small for the kernel");
    return fmpz_get_si(MAG_EXPREF(bound));
}

Pack::Pack(const Ball* balls, slong count, slong prec) {
    Bound largest, each;
    for (slong i = 0; i < count; i++) {
        require(arb_is_finite(balls[i]), "a pack needs finite balls");
        arf_get_mag(each, arb_midref(balls[i]));
        mag_max(largest, largest, each);
        mag_max(radius_, radius_, arb_radref(balls[i]));
    }
    if (mag_is_zero(largest)) return;
    low_ = place_below(exponent_of(largest) - prec);
    figures_.resize(place_below(exponent_of(largest)) + 2 - low_);
    bool inexact = false;
    Integer value;
    for (slong i = 0; i < count; i++) {
        inexact |= arf_get_fmpz_fixed_si(value, arb_midref(balls[i]), figure_bits * low_);
        set_lane(i, value);
    }
    if (inexact) mag_add_ui_2exp_si(radius_, radius_, 1, figure_bits * low_);
    trim();
}

Pack::Pack(const Ball& ball, slong prec) : Pack(&ball, 1, prec) {
    for (Figures& place : figures_) std::fill_n(place.lane + 1, pack_lanes - 1, place.lane[0]);
}

// The value must be below half of the unit above the top place.
void Pack::set_lane(int lane, const Integer& value) {
    Limbs bits = zero_bits(figure_bits * length(figures_));
    Integer size;
    fmpz_abs(size, value);
    fmpz_get_ui_array(bits.data(), length(bits), size);
    const slong sign = fmpz_sgn(value);
    for (slong i = 0, carry = 0; i < length(figures_); i++) {
        const slong figure = low_bits(word_at(bits.data(), figure_bits * i), figure_bits) + carry;
        carry = figure > base / 2;
        figures_[i].lane[lane] = float(sign * (figure - carry * base));
    }
}

Integer Pack::lane_sum(int begin, int end) const {
    Limbs bits = zero_bits(figure_bits * length(figures_));
    slong carry = 0;
    for (slong i = 0; i < length(figures_); i++) {
        for (int lane = begin; lane < end; lane++) carry += slong(figures_[i].lane[lane]);
        const mp_limb_t figure[2] = {mp_limb_t(carry)};
        copy_bits(bits.data(), figure_bits * i, figure, 0, figure_bits);
        carry >>= figure_bits;
    }
    Integer value, top;
    fmpz_set_ui_array(value, bits.data(), length(bits));
    fmpz_set_si(top, carry);
    fmpz_mul_2exp(top, top, figure_bits * length(figures_));
    fmpz_add(value, value, top);
    return value;
}

Ball Pack::scaled(const Integer& value) const {
    Ball result;
    arb_set_fmpz(result, value);
    arb_mul_2exp_si(result, result, figure_bits * low_);
    return result;
}

Ball Pack::ball(int lane) const {
    Ball result = scaled(lane_sum(lane, lane + 1));
    mag_set(arb_radref(result), radius_);
    return result;
}

Ball Pack::midpoint_sum() const { return scaled(lane_sum(0, pack_lanes)); }

// The size of the top two places, in units of the lower one. The rest adds up to less than 1.
double Pack::leading(int lane) const {
    const slong places = length(figures_);
    const double second = places > 1 ? figures_[places - 2].lane[lane] : 0;
    return std::abs(double(figures_[places - 1].lane[lane]) * base + second);
}

int Pack::approx_largest_lane() const {
    int best = 0;
    double largest = 0;
    for (int lane = 0; lane < pack_lanes && !figures_.empty(); lane++)
        if (const double size = leading(lane); size > largest) largest = size, best = lane;
    return best;
}

// Drops empty places from both ends, and finds the size.
void Pack::trim() {
    while (!figures_.empty() && all_zero(figures_.back())) figures_.pop_back();
    if (figures_.empty()) return mag_zero(size_);
    const auto first = std::find_if_not(figures_.begin(), figures_.end(), all_zero);
    low_ += first - figures_.begin();
    figures_.erase(figures_.begin(), first);
    mag_set_ui_2exp_si(size_, ulong(leading(approx_largest_lane())) + 1,
                       figure_bits * (high() - 2));
}

void Pack::negate() {
    for (Figures& place : figures_)
        for (float& figure : place.lane) figure = -figure;
}

void Pack::copy_lane(int lane, const Pack& source, int source_lane) {
    if (figures_.empty()) low_ = source.low_;
    if (!source.figures_.empty()) {
        const slong below = std::max<slong>(0, low_ - source.low_);
        figures_.insert(figures_.begin(), below, Figures{});
        low_ -= below;
        figures_.resize(std::max(high(), source.high()) - low_);
    }
    for (slong place = low_; place < high(); place++) {
        const bool present = source.low_ <= place && place < source.high();
        figures_[place - low_].lane[lane] =
            present ? source.figures_[place - source.low_].lane[source_lane] : 0;
    }
    trim();
}

Packs packed(const Vector& balls, slong prec) {
    Packs packs;
    for (slong i = 0; i < length(balls); i += pack_lanes)
        packs.emplace_back(&balls[i], std::min<slong>(pack_lanes, length(balls) - i), prec);
    return packs;
}

} // namespace weilcore

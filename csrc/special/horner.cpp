// The running value at step i is in fixed point, on the places that can still matter: with w_i the
// basis element at the last point, its lowest place has a unit of at most 2^t / w_i. A step loses
// under three such units, so n terms lose less than 3n 2^t. Sizes are tracked as logarithms in
// doubles, whose rounding is far below the spare bit that each use has.
#include "special/horner.hpp"

#include "batch/ball_batch.hpp"
#include "primes/moments/bits.hpp"

#include <cmath>

namespace weilcore {
namespace {

constexpr slong largest_factor = slong(1) << (horner_bits - 1);

slong place_of(double exponent) { return slong(std::floor(exponent / horner_bits)); }

double log2_bound(const Mag& x) { return mag_is_zero(x) ? -INFINITY : double(exponent_of(x)); }

// The two integers whose product takes basis element i to the next one.
std::pair<slong, slong> factors(Basis basis, slong m, slong i) {
    if (basis == Basis::rising) return {m + 2 * i, m + 2 * i + 1};
    return {m, basis == Basis::even_powers ? m : 1};
}

// Exactly the sum of number[i] 2^(26 (low + i)) in one lane.
void set_from_lane(Ball& result, const WideDigits* number, slong places, slong low, int lane,
                   Limbs& bits) {
    bits.assign(horner_bits * (places + 2) / 64 + 2, 0);
    slong carry = 0, at = 0;
    for (slong i = 0; i < places + 2; i++, at += horner_bits) {
        if (i < places) carry += slong(number[i].lane[lane]);
        const mp_limb_t digit = low_bits(carry, horner_bits);
        bits[at / 64] |= digit << at % 64;
        bits[at / 64 + 1] |= digit >> 1 >> (63 - at % 64);
        carry >>= horner_bits;
    }
    slong used = at / 64 + 1;
    if (carry < 0) {
        bits[at / 64] |= ~mp_limb_t(0) << at % 64;
        mpn_neg(bits.data(), bits.data(), used);
    }
    while (used > 0 && bits[used - 1] == 0) used--;
    if (used > 0) arf_set_mpn(arb_midref(result), bits.data(), used, carry < 0);
    arb_mul_2exp_si(result, result, horner_bits * low);
}

} // namespace

HornerPolynomial::HornerPolynomial(const Vector& coefficients, Basis basis) : basis_(basis) {
    Integer mantissa;
    Mag size;
    for (const Ball& ball : coefficients) {
        require(arb_is_finite(ball), "a series needs finite coefficients");
        Coefficient& each = coefficients_.emplace_back();
        arf_get_mag(size, arb_midref(ball));
        each.size = log2_bound(size);
        each.radius = log2_bound(Mag(arb_radref(ball)));
        if (mag_is_zero(size)) continue;
        each.low = place_of(each.size - 1 - double(arb_bits(ball)));
        each.digits.resize(place_of(each.size) + 1 - each.low);
        arf_get_fmpz_fixed_si(mantissa, arb_midref(ball), horner_bits * each.low);
        const int sign = fmpz_sgn(mantissa);
        fmpz_abs(mantissa, mantissa);
        Limbs bits = zero_bits(horner_bits * length(each.digits));
        fmpz_get_ui_array(bits.data(), length(bits), mantissa);
        for (slong j = 0; j < length(each.digits); j++)
            each.digits[j] =
                sign * int32_t(low_bits(word_at(bits.data(), horner_bits * j), horner_bits));
    }
}

slong HornerPolynomial::approx_largest_term(slong m) const {
    const double growth = m ? 2 * std::log2(double(m)) : 0;
    double largest = -0x1p40;
    for (slong i = 0; i < (m ? length(coefficients_) : 1); i++)
        largest = std::max(largest, coefficients_[i].size + double(i) * growth);
    return slong(largest);
}

Vector HornerPolynomial::values(const ThreadPool& pool, const Points& points, slong tolerance,
                                slong skipped) const {
    const Coefficient* const c = coefficients_.data() + skipped;
    const slong count = length(coefficients_) - skipped, spare = FLINT_BIT_COUNT(count) + 1;
    const bool rising = basis_ == Basis::rising;
    require(count >= 1 && points.first >= 0 && points.last() + 2 * count * rising <= largest_factor,
            "a series has too many terms, or too many modes");
    const double unit = double(tolerance - spare - 2);

    // Later terms, each at most one unit, are left out.
    std::vector<double> weights(count); // log2 w_i
    double radius = -INFINITY, growth = 0;
    slong used = 0;
    for (slong i = 0; i < count; i++) {
        if (i == 1 || (i > 1 && rising)) {
            const auto [first, second] = factors(basis_, points.last(), i - 1);
            growth = std::log2(std::max(1.0, double(first) * double(second)));
        }
        if (i > 0) weights[i] = rising ? weights[i - 1] + growth : double(i) * growth;
        radius = std::max(radius, c[i].radius + weights[i]);
        if (c[i].size + weights[i] > unit) used = i + 1;
    }

    // The top place takes no carry. The value is kept below 2^24 of its units, so it stays short.
    double largest = unit;
    for (slong i = 0; i < used; i++) largest = std::max(largest, c[i].size + weights[i]);
    const auto top_for = [&](double size) { return place_of(size + double(spare) + 2); };
    const slong bottom = place_of(unit - weights[std::max<slong>(used - 1, 0)]);
    std::vector<WideDigits> number(top_for(largest) + 1 - bottom);
    slong low = bottom, top = bottom;
    WideDigits first, second, whole;
    bool short_enough = true;
    largest = unit;
    for (slong i = used - 1; i >= 0; i--) {
        if (i % 256 == 255) pool.check();
        for (int lane = 0; lane < batch_lanes && (rising || i == used - 1); lane++) {
            const auto [x, y] = factors(basis_, points.at(lane), i);
            first.lane[lane] = double(x), second.lane[lane] = double(y);
            whole.lane[lane] = double(x * y);
            short_enough = x * y <= largest_factor;
        }
        largest = std::max(largest, c[i].size + weights[i]);
        top = std::max(top, top_for(largest - weights[i]));
        const auto step = [&](const WideDigits& factor, slong digits) {
            pool.backend().horner_step(&number[low - bottom], top + 1 - low, factor,
                                       c[i].digits.data(), c[i].low - low, c[i].low + digits - low);
        };
        if (!short_enough) step(first, 0);
        step(short_enough ? whole : second, length(c[i].digits));
        low = place_of(unit - weights[i]);
    }

    Mag error;
    mag_set_ui_2exp_si(error, 1, tolerance);
    if (radius > -INFINITY) mag_add_ui_2exp_si(error, error, 1, slong(std::ceil(radius)) + spare);
    Vector results(points.count);
    Limbs bits;
    for (int lane = 0; lane < points.count; lane++) {
        set_from_lane(results[lane], &number[low - bottom], top + 1 - low, low, lane, bits);
        mag_set(arb_radref(results[lane]), error);
    }
    return results;
}

} // namespace weilcore

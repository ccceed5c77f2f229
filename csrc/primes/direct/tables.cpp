#include "primes/direct/tables.hpp"

namespace weilcore {
namespace {

// Sets midpoints near start cos(k t) for k < count, where `cosine` holds cos t, and bounds their
// errors. If each step of u_(k+1) = 2 cos(t) u_k - u_(k-1) is off by at most d, then u_k is off by
// at most k^2 d, since Chebyshev's U_j is at most j + 1 on [-1, 1]. Balls would grow exponentially.
Mag cosine_multiples(Ball* table, slong count, const Ball& start, const Ball& cosine, slong prec) {
    const auto u = [&](slong k) { return arb_midref(table[k]); };
    Mag largest, error, each;
    arf_set(u(0), arb_midref(start));
    arf_get_mag(largest, u(0));
    for (slong k = 1; k < count; k++) {
        arf_mul(u(k), u(k - 1), arb_midref(cosine), prec, ARF_RND_DOWN);
        if (k > 1) {
            arf_mul_2exp_si(u(k), u(k), 1);
            arf_sub(u(k), u(k), u(k - 2), prec, ARF_RND_DOWN);
        }
        arf_get_mag(each, u(k));
        mag_max(largest, largest, each);
    }
    // d = (3 radius + 2^(3 - prec)) largest covers the cosine's radius and both roundings.
    mag_mul_ui(error, arb_radref(cosine), 3);
    mag_add_ui_2exp_si(error, error, 1, 3 - prec);
    mag_mul(error, error, largest);
    mag_mul_ui(error, error, count * count);
    mag_add(error, error, arb_radref(start));
    return error;
}

} // namespace

void TableErrors::add(const TableErrors& other) {
    for (const int side : {0, 1}) {
        mag_add(product[side], product[side], other.product[side]);
        mag_add(weight[side], weight[side], other.weight[side]);
        mag_add(angle[side], angle[side], other.angle[side]);
    }
}

void Tables::set(const Power& power, const TrigSumParameters& trig, const Steps& steps,
                 const std::array<slong, 2>& scales, slong prec) {
    Ball logarithm, size, angle, sine, cosine, weight;
    arb_log_ui(logarithm, power.base, prec);
    arb_rsqrt_ui(size, n_pow(power.base, power.exponent), prec);
    arb_mul(size, size, power.value ? *power.value : logarithm, prec);
    arb_mul_ui(logarithm, logarithm, power.exponent, prec);
    arb_mul(angle, trig.step, logarithm, prec);
    const Mag doubt(arb_radref(angle));
    mag_zero(arb_radref(angle));
    arb_sin_cos(sine, cosine, angle, prec);

    babies.resize(steps.babies + 1);
    giants.resize(2 * steps.giants);
    arb_one(weight);
    const Mag baby_error = cosine_multiples(babies.data(), steps.babies + 1, weight, cosine, prec);
    cosine = babies.back();
    mag_set(arb_radref(cosine), baby_error);
    babies.pop_back();

    for (const int side : {0, 1}) {
        const Vector& polynomial = side ? trig.sine_weight : trig.cosine_weight;
        _arb_poly_evaluate(weight, polynomial[0], length(polynomial), logarithm, prec);
        arb_mul(weight, weight, size, prec);
        arb_mul_2exp_si(weight, weight, -scales[side]);
        mag_set(errors.weight[side], arb_radref(weight));
        mag_zero(arb_radref(weight));
        Mag largest;
        arb_get_mag(largest, weight);
        mag_mul(errors.angle[side], largest, doubt);
        if (side) arb_mul(weight, weight, sine, prec);
        const Mag error =
            cosine_multiples(&giants[side * steps.giants], steps.giants, weight, cosine, prec);
        mag_add(largest, largest, error);
        mag_set(errors.product[side], error);
        mag_addmul(errors.product[side], largest, baby_error);
    }
}

} // namespace weilcore

#include "special/assembly.hpp"

namespace weilcore {
namespace {

void settle(Ball& ball) {
    mag_ptr radius = arb_radref(ball);
    if (mag_is_special(radius)) return;
    Integer exponent;
    fmpz_sub_ui(exponent, MAG_EXPREF(radius), 4);
    mag_set_ui(radius, (MAG_MAN(radius) >> (MAG_BITS - 4)) + 1);
    mag_mul_2exp_fmpz(radius, radius, exponent);
}

// What does not depend on the mode.
struct Constants {
    Ball half_step, quarter, scale_a, scale_b, level, pole, growing, decaying;

    Constants(const Assembly& plan, bool half) {
        const slong prec = plan.wide;
        arb_const_pi(scale_b, prec);
        arb_div(half_step, scale_b, plan.L, prec);
        arb_set_d(quarter, 0.25);
        arb_mul(scale_b, scale_b, plan.L, prec);
        arb_inv(scale_b, scale_b, prec);
        arb_sqr(scale_a, plan.L, prec);
        arb_inv(scale_a, scale_a, prec);
        arb_div(level, plan.log_conductor, plan.L, prec);

        arb_mul_2exp_si(pole, plan.L, -2);
        (half ? arb_cosh : arb_sinh)(pole, pole, prec);
        arb_sqr(pole, pole, prec);
        arb_mul_si(pole, pole, (half ? -8 : 8) * plan.pole_order, prec);
        arb_mul_2exp_si(growing, plan.L, -1);
        arb_neg(decaying, growing);
        arb_expm1(growing, growing, prec);
        arb_expm1(decaying, decaying, prec);
    }
};

} // namespace

VectorPair assemble_generators(ThreadPool& pool, const Assembly& plan, const Modes& modes,
                               const std::vector<VectorPair>& terms) {
    require(!terms.empty() && plan.prec >= 2 && plan.wide >= plan.prec && 0 <= plan.pole_order &&
                plan.pole_order < 1 << 20,
            "generators: bad terms, precision or pole");
    require(!plan.compensated || (plan.pole_order == 1 && !modes.half),
            "the compensated form is for a simple pole and whole modes");
    for (const auto& [diagonal, odd] : terms)
        require(length(diagonal) == modes.count() && length(odd) == modes.count(),
                "generators: the terms do not fit the modes");
    const slong wide = plan.wide;
    const Constants c(plan, modes.half);
    Vector a(modes.count()), b(modes.count());
    pool.for_ranges(modes.count(), 1 + 50000 / wide, [&](slong begin, slong end) {
        Ball nu, w, curve, slope, A, B;
        for (slong i = begin; i < end; i++) {
            if (plan.pole_order > 0) {
                arb_mul_ui(nu, c.half_step, modes.doubled(i), wide);
                arb_sqr(curve, nu, wide);
                arb_add(w, c.quarter, curve, wide);
                arb_inv(w, w, wide);
                arb_mul(slope, nu, w, wide);
                arb_sub(curve, c.quarter, curve, wide);
                arb_mul(curve, curve, w, wide);
                arb_mul(curve, curve, w, wide);
            }
            if (plan.compensated) {
                // The main terms are growing curve - L w / 2 and -growing slope.
                arb_mul(w, w, plan.L, wide);
                arb_mul_2exp_si(w, w, -1);
                arb_add(A, terms[0].first[i], w, wide);
                arb_submul(A, c.growing, curve, wide);
                arb_set(B, terms[0].second[i]);
                arb_addmul(B, c.growing, slope, wide);
                arb_addmul(w, c.decaying, curve, wide);
                arb_sub(A, A, w, wide);
                arb_addmul(B, c.decaying, slope, wide);
            } else {
                arb_mul_2exp_si(curve, curve, -1);
                arb_mul_2exp_si(slope, slope, -1);
                arb_set(A, terms[0].first[i]);
                arb_submul(A, c.pole, curve, wide);
                arb_set(B, terms[0].second[i]);
                arb_addmul(B, c.pole, slope, wide);
            }
            for (slong j = 1; j < length(terms); j++) {
                arb_add(A, A, terms[j].first[i], wide);
                arb_add(B, B, terms[j].second[i], wide);
            }
            arb_mul(A, A, c.scale_a, wide);
            arb_mul_2exp_si(A, A, 1);
            arb_sub(a[i], c.level, A, plan.prec);
            arb_sub(B, B, plan.origin, wide);
            if (modes.doubled(i) != 0) arb_mul(b[i], B, c.scale_b, plan.prec);
            settle(a[i]);
            settle(b[i]);
        }
    });
    return {std::move(a), std::move(b)};
}

Vector add_vectors(ThreadPool& pool, Vector x, Vector y, slong sign, const Ball& error,
                   slong prec) {
    if (x.empty()) x.resize(y.size());
    if (y.empty()) y.resize(x.size());
    require(x.size() == y.size() && prec >= 2, "vectors of different lengths, or bad precision");
    pool.for_each(length(x), 4096, [&](slong i) {
        (sign < 0 ? arb_sub : arb_add)(x[i], x[i], y[i], prec);
        if (!arb_is_zero(error)) arb_add_error(x[i], error);
    });
    return x;
}

Vector settled(Vector balls) {
    for (Ball& ball : balls) settle(ball);
    return balls;
}

} // namespace weilcore

// High modes have an asymptotic series. At low modes, psi(z) = psi(z + M) - sum_(k<M) 1/(z + k),
// and Lerch's series is cut after K <= M terms. As |z + k| >= 1 for k >= 1, what is left of decay
// Phi(r, s, z) is at most |decay| r^K / (1 - r).
#include "special/archimedean.hpp"

#include "special/far_modes.hpp"
#include "special/poles.hpp"
#include "special/shifted_digamma.hpp"

#include <cmath>

namespace weilcore {
namespace {

using Batches = std::vector<GammaSums>;

// With h = pi / 2L at half-integers, the point m is 2k there and k otherwise.
GammaLine line_of(const GammaFactor& factor, bool half, slong top, slong prec) {
    GammaLine line{factor.L, {}, factor.constant, {}, {}, {}, prec, 0};
    require(arb_is_positive(factor.L) && approx(factor.L) > 1e-3 && approx(factor.L) < 1e4 &&
                arb_is_finite(factor.constant) && prec >= 2,
            "archimedean terms: bad L or precision");
    // Sums have some prec / L terms, and a series in m^2 is multiplied by m.
    const slong wide = line.wide = prec + 2 * FLINT_BIT_COUNT(prec) + FLINT_BIT_COUNT(top) + 32;
    arb_set_d(acb_realref(line.a), 0.5);
    arb_add(acb_realref(line.a), acb_realref(line.a), factor.real_kappa, wide);
    arb_set(acb_imagref(line.a), factor.imaginary_kappa);
    Mag size;
    acb_get_mag(size, line.a);
    require(arb_is_positive(acb_realref(line.a)) && mag_cmp_2exp_si(size, 30) < 0,
            "a gamma shift needs a real part above -1/2, and a size below 2^30");
    acb_mul_arb(line.decay, line.a, factor.L, wide);
    acb_neg(line.decay, line.decay);
    acb_exp(line.decay, line.decay, wide);
    if (half) acb_neg(line.decay, line.decay);
    acb_mul_2exp_si(line.a, line.a, -1);
    arb_const_pi(line.h, wide);
    arb_div(line.h, line.h, factor.L, wide);
    arb_mul_2exp_si(line.h, line.h, -slong(half));
    arb_mul_si(line.ratio, factor.L, -2, wide);
    arb_exp(line.ratio, line.ratio, wide);
    return line;
}

struct LerchCut {
    slong terms;
    Mag tail;

    explicit LerchCut(const GammaLine& line)
        : terms(slong(double(line.prec + 12) * std::log(2) / (2 * approx(line.L))) + 1) {
        Ball rest, gap;
        arb_pow_ui(rest, line.ratio, terms, 64);
        arb_sub_ui(gap, line.ratio, 1, 64);
        arb_div(rest, rest, gap, 64);
        arb_get_mag(tail, rest);
    }
};

// For a real shift, the poles are merged into a few fractions that all modes share.
void real_near_modes(ThreadPool& pool, const GammaLine& line, const Batches& batches, slong modes,
                     slong top, double share) {
    const LerchCut lerch(line);
    const slong shift = std::max(lerch.terms, ShiftedDigamma::least_shift(line, top));
    // A group of g poles costs g^2 short products to build, and a few long ones for each mode.
    // The groups are built a few at a time, since a short window has millions of poles.
    const slong most = n_sqrt(modes * (8 + line.wide / 400)), groups = (shift + most - 1) / most;
    const slong at_once = std::max<slong>(pool.size(), (1 << 22) / (most * line.wide));
    const auto reached = [&](slong group) { return 0.8 * share * double(group) / double(groups); };
    for (slong done = 0; done < groups; done += at_once) {
        std::vector<Poles> parts(std::min(at_once, groups - done));
        pool.for_each(length(parts), 1, [&](slong i) {
            const slong begin = (done + i) * shift / groups, end = (done + i + 1) * shift / groups;
            parts[i] = Poles(pool, line, begin, end, lerch.terms);
        });
        pool.for_each_reporting(length(batches), reached(done), reached(done + length(parts)),
                                [&](slong i) {
                                    for (const Poles& part : parts)
                                        part.add(pool, line, batches[i]);
                                });
    }
    const ShiftedDigamma digamma(pool, line, shift, top);
    pool.for_each_reporting(length(batches), reached(groups), share, [&](slong b) {
        const auto& [points, diagonal, odd] = batches[b];
        for (slong i = 0; i < points.count; i++) {
            arb_mul(odd[i], odd[i], line.h, line.wide);
            arb_mul_ui(odd[i], odd[i], points.at(i), line.wide);
            arb_mul_2exp_si(odd[i], odd[i], -1);
            arb_add_error_mag(odd[i], lerch.tail);
            arb_add_error_mag(diagonal[i], lerch.tail);
        }
        digamma.add(pool, batches[b]);
    });
}

// A complex shift makes nothing even in m, so each mode is on its own.
void complex_near_modes(const ThreadPool& pool, const GammaLine& line, const GammaSums& sums) {
    const LerchCut lerch(line);
    const slong prec = line.wide + line.wide / 4; // Arb's Hurwitz function loses bits
    for (slong i = 0; i < sums.points.count; i++) {
        ComplexBall z = line.a, power = line.decay, digamma, first, slope, inverse, term;
        arb_addmul_ui(acb_imagref(z), line.h, sums.points.at(i), prec);
        acb_digamma(digamma, z, line.wide);
        acb_set_ui(term, 2);
        acb_hurwitz_zeta(slope, term, z, prec);
        for (slong k = 0; k < lerch.terms; k++) {
            pool.check();
            acb_add_ui(inverse, z, k, line.wide);
            acb_inv(inverse, inverse, line.wide);
            acb_mul(term, inverse, power, line.wide);
            acb_add(first, first, term, line.wide);
            acb_submul(slope, term, inverse, line.wide);
            acb_mul_arb(power, power, line.ratio, line.wide);
        }
        Ball &diagonal = sums.diagonal[i], &odd = sums.odd[i];
        arb_add(odd, acb_imagref(digamma), acb_imagref(first), line.wide);
        arb_mul_2exp_si(odd, odd, -1);
        arb_add(diagonal, acb_realref(digamma), line.constant, line.wide);
        arb_mul(diagonal, diagonal, line.L, line.wide);
        arb_addmul_ui(acb_realref(slope), diagonal, 2, line.wide);
        arb_div_si(diagonal, acb_realref(slope), -4, line.wide);
        arb_add_error_mag(odd, lerch.tail);
        arb_add_error_mag(diagonal, lerch.tail);
    }
}

} // namespace

std::pair<Vector, Vector> gamma_terms(ThreadPool& pool, const GammaFactor& factor,
                                      const Modes& modes, slong N, slong prec) {
    require(modes.end <= N + 1 && N < 1 << 24 && modes.begin % batch_lanes == 0,
            "archimedean terms: bad modes");
    const slong spacing = modes.half ? 2 : 1;
    const auto point = [&](slong n) { return spacing * n + modes.half; };
    const GammaLine line = line_of(factor, modes.half, point(N), prec);
    // The asymptotic series is built only if enough modes will use it.
    const double threshold = FarModes::threshold(line) / double(spacing);
    const slong near = 1.25 * threshold + 32 > double(N)
                           ? N + 1
                           : batch_lanes * (slong(threshold) / batch_lanes + 1);

    Vector diagonal(modes.count()), odd(modes.count());
    Batches low, high;
    for (slong n = modes.begin; n < modes.end; n += batch_lanes) {
        const Points points{point(n), spacing, std::min<slong>(batch_lanes, modes.end - n)};
        (n < near ? low : high)
            .push_back({points, &diagonal[n - modes.begin], &odd[n - modes.begin]});
    }
    const double share = double(20 * low.size()) / double(20 * low.size() + high.size() + 1);
    if (!arb_is_zero(acb_imagref(line.a))) {
        pool.for_each_reporting(length(low), 0, share,
                                [&](slong i) { complex_near_modes(pool, line, low[i]); });
    } else if (!low.empty()) {
        real_near_modes(pool, line, low, near, point(near - 1), share);
    }
    if (!high.empty()) {
        const FarModes series(pool, line);
        pool.for_each_reporting(length(high), share, 1,
                                [&](slong i) { series.set(pool, high[i]); });
    }
    return {std::move(diagonal), std::move(odd)};
}

} // namespace weilcore

// With w = z - a = i h m and B_j Bernoulli's polynomials,
//
//     psi(z) ~ log w - sum_(j>=1) (-1)^j B_j(a) / (j w^j),
//     Phi(r, 1, z) ~ - sum_(j>=1) (-1)^j l_j / w^j,        l_j = sum_k r^k (a + k)^(j-1).
//
// Cut both before the order J >= 2. Let rho = min(2 pi, 2L), |Im z| >= d and |w| >= d + |a|, and
// recall that Bernoulli's periodic functions, and so numbers, are at most 4 j! / (2 pi)^j.
//
//   - Euler-Maclaurin leaves Stirling's series in 1/z an error of at most 10 J! / (2 pi d)^J.
//   - Expanding its term in z^-k about w leaves binomial(J - 1, k - 1) |a|^(J-k) / d^J times the
//     coefficient. These add up to at most 2 exp(2 pi |a|) J! / (2 pi d)^J.
//   - Each fraction of Phi leaves |a + k|^(J-1) / d^J. Their weighted sum is at most its largest
//     term plus an integral: (1 + rho) exp(rho |a|) (J - 1)! / (rho d)^J.
//
// So both errors together are below e(J) = 32 exp(2 pi |a|) J! / (rho d)^J. With d = h m - |a| - 1
// that holds on the unit circle about w, and so for the derivative too, by Cauchy's estimate.
#include "special/far_modes.hpp"

#include <cmath>

namespace weilcore {
namespace {

constexpr double two_pi = 6.283185307179586;

double approx_size(const GammaLine& line) {
    return std::hypot(approx(acb_realref(line.a)), approx(acb_imagref(line.a)));
}

double approx_rate(const GammaLine& line) { return std::min(two_pi, 2 * approx(line.L)); }

// The natural logarithm of what J! / (rho d)^J must fall below, negated.
double depth(const GammaLine& line) {
    return double(line.prec + 12) * std::log(2) + two_pi * approx_size(line);
}

using ComplexVector = std::vector<ComplexBall>;

// The coefficients of exp(a t) times the series.
ComplexVector times_exponential(const Vector& series, const ComplexBall& a, slong prec) {
    const slong count = length(series);
    ComplexVector exponential(count), factor(count), product(count);
    acb_one(exponential[0]);
    for (slong j = 0; j < count; j++) {
        acb_set_arb(factor[j], series[j]);
        if (j == 0) continue;
        acb_mul(exponential[j], exponential[j - 1], a, prec);
        acb_div_ui(exponential[j], exponential[j], j, prec);
    }
    _acb_poly_mullow(product[0], exponential[0], count, factor[0], count, count, prec);
    return product;
}

} // namespace

double FarModes::threshold(const GammaLine& line) {
    return (1.5 * depth(line) / approx_rate(line) + approx_size(line) + 2) / approx(line.h);
}

slong FarModes::order_at(double m) const {
    const double reach = approx_rate(line_) * (approx(line_.h) * m - approx_size(line_) - 1);
    // Stirling's formula for log J!. It falls all the way to J = reach.
    const auto enough = [&](double J) {
        return J * std::log(reach / J) + J - std::log(7 * J) / 2 >= depth(line_);
    };
    slong low = 1, high = slong(std::min(reach, depth(line_))) + 1;
    while (high - low > 1) {
        const slong middle = (low + high) / 2;
        (enough(double(middle)) ? high : low) = middle;
    }
    return high;
}

// (L + 1) (e(J) + e(J + 1)), since F is cut after the order J and its derivative before it.
Mag FarModes::remainder(slong order, slong m) const {
    Mag reach, bound, factor;
    arb_get_mag_lower(reach, line_.h);
    mag_mul_ui_lower(reach, reach, m);
    mag_add_ui(factor, size_, 1);
    mag_sub_lower(reach, reach, factor);
    mag_mul_lower(reach, reach, rate_);
    mag_inv(reach, reach);
    mag_pow_ui(bound, reach, order);
    mag_fac_ui(factor, order);
    mag_mul(bound, bound, factor);
    mag_mul_ui(factor, reach, order + 1);
    mag_addmul(bound, bound, factor);
    mag_const_pi(factor);
    mag_mul_2exp_si(factor, factor, 1);
    mag_mul(factor, factor, size_);
    mag_exp(factor, factor);
    mag_mul(bound, bound, factor);
    arb_get_mag(factor, line_.L);
    mag_add_ui(factor, factor, 1);
    mag_mul(bound, bound, factor);
    mag_mul_2exp_si(bound, bound, 5);
    return bound;
}

FarModes::FarModes(const ThreadPool& pool, const GammaLine& line)
    : line_(line), order_(order_at(threshold(line))) {
    const slong prec = line.wide, count = order_ + 1;
    acb_get_mag(size_, line.a);
    Ball pi, scale;
    arb_const_pi(pi, prec);
    arb_min(scale, pi, line.L, prec);
    arb_get_mag_lower(rate_, scale);
    mag_mul_2exp_si(rate_, rate_, 1);

    // t / (e^t - 1) and 1 / (1 - r e^t). Nothing cancels in the inversion, so its balls stay tight.
    Vector bernoulli(count), geometric(count), denominator(count);
    BERNOULLI_ENSURE_CACHED(count);
    arb_one(scale);
    for (slong j = 0; j < count; j++) {
        pool.check();
        arb_div_ui(scale, scale, std::max<slong>(j, 1), prec);
        arb_bernoulli_ui(bernoulli[j], j, prec);
        arb_mul(bernoulli[j], bernoulli[j], scale, prec);
        arb_submul(denominator[j], line.ratio, scale, prec);
    }
    arb_add_ui(denominator[0], denominator[0], 1, prec);
    _arb_poly_inv_series(geometric[0], denominator[0], count, count, prec);
    pool.check();
    const ComplexVector digamma = times_exponential(bernoulli, line.a, prec); // B_j(a) / j!
    pool.check();
    const ComplexVector lerch = times_exponential(geometric, line.a, prec); // l_(j+1) / j!

    Vector diagonal(count), odd(count);
    const auto at = [&](Vector& series, slong j) -> Ball& { return series[order_ - j]; };
    arb_mul_si(half_length_, line.L, -1, prec);
    arb_mul_2exp_si(half_length_, half_length_, -1);
    arb_log(scale, line.h, prec);
    arb_add(scale, scale, line.constant, prec);
    arb_mul(at(diagonal, 0), scale, half_length_, prec);
    arb_mul_2exp_si(at(odd, 0), pi, -2);

    // The term of order j in F is (j - 1)! (-1)^(j-1) / (i h m)^j times what the series give.
    Ball inverse, slope;
    ComplexBall factor, psi_term, term;
    arb_inv(inverse, line.h, prec);
    arb_neg(acb_imagref(factor), inverse);
    for (slong j = 1; j <= order_; j++) {
        pool.check();
        acb_mul(psi_term, digamma[j], factor, prec);
        acb_mul(term, lerch[j - 1], line.decay, prec);
        acb_mul(term, term, factor, prec);
        acb_add(term, term, psi_term, prec);
        arb_mul_2exp_si(at(odd, j), acb_imagref(term), -1);
        arb_addmul(at(diagonal, j), acb_realref(psi_term), half_length_, prec);
        if (j < order_) {
            arb_mul(slope, acb_imagref(term), inverse, prec);
            arb_mul_2exp_si(slope, slope, -2);
            arb_mul_ui(at(diagonal, j + 1), slope, j, prec);
        }
        acb_mul_arb(factor, factor, inverse, prec);
        acb_mul_ui(factor, factor, j, prec);
        acb_mul_onei(factor, factor);
    }
    diagonal_ = HornerPolynomial(diagonal, Basis::powers);
    odd_ = HornerPolynomial(odd, Basis::powers);
}

void FarModes::set(const ThreadPool& pool, const GammaSums& sums) const {
    const Points& points = sums.points;
    const slong order = std::min(order_, order_at(double(points.first))), prec = line_.wide;
    const slong tolerance = slong(double(order) * std::log2(double(points.first))) - prec;
    const Vector diagonal = diagonal_.values(pool, points, tolerance, order_ - order);
    const Vector odd = odd_.values(pool, points, tolerance, order_ - order);
    const Mag error = remainder(order, points.first);
    Ball power, logarithm;
    for (slong i = 0; i < points.count; i++) {
        arb_ui_pow_ui(power, points.at(i), order, prec);
        arb_div(sums.odd[i], odd[i], power, prec);
        arb_div(sums.diagonal[i], diagonal[i], power, prec);
        arb_log_ui(logarithm, points.at(i), prec);
        arb_addmul(sums.diagonal[i], logarithm, half_length_, prec);
        arb_add_error_mag(sums.odd[i], error);
        arb_add_error_mag(sums.diagonal[i], error);
    }
}

} // namespace weilcore

// For A = Re w > 0, Binet's formula is
//
//     psi(w) = log w - 1/(2w) - integral_0^inf (1/(e^t - 1) - 1/t + 1/2) exp(-w t) dt,
//
// and for t > 0 the bracket differs from the first K terms of its Taylor series by less than the
// next one, |B_(2K+2)| t^(2K+1) / (2K+2)!. So with T(w) = sum_(j=1..K) B_2j / (2j w^2j),
//
//     |psi(w)  - (log w - 1/(2w) - T(w))|     <= |B_(2K+2)| / ((2K+2) A^(2K+2)),
//     |psi'(w) - (1/w + 1/(2w^2) - T'(w))|    <= |B_(2K+2)| / A^(2K+3).
//
// In v = 4w, T = P(v) / v^2K for a polynomial P. It is expanded once about the integer Re v.
#include "special/stirling.hpp"

#include "special/horner.hpp"

#include <algorithm>
#include <cmath>

namespace weilcore {
namespace {

// |B_m| / A^m, with A = corner / 4.
Mag term_size(ulong m, ulong corner) {
    Mag size, factor;
    mag_bernoulli_div_fac_ui(size, m);
    mag_fac_ui(factor, m);
    mag_mul(size, size, factor);
    mag_set_ui_2exp_si(factor, 1, 2);
    mag_div_ui(factor, factor, corner);
    mag_pow_ui(factor, factor, m);
    mag_mul(size, size, factor);
    return size;
}

} // namespace

Stirling::Stirling(slong shift, const Ball& spacing, slong N, slong prec)
    : corner_(4 * shift + 1), terms_(1) {
    require(shift >= least_shift(prec), "Stirling's series needs a larger shift");
    while (mag_cmp_2exp_si(term_size(2 * terms_ + 2, corner_), -prec) > 0) terms_++;
    // Both bounds above are below this one, since A >= 1.
    tail_ = term_size(2 * terms_ + 2, corner_);

    // The terms of P(Re v + i Im v) cancel: they reach ((Re v + Im v) / |v|)^2K times its value.
    // That would magnify the radius of the spacing too, so we take its midpoint. The points then
    // move by at most N radii, and |psi'| and |psi''| are below 1 since A >= 8.
    arb_get_mid_arb(rise_, spacing);
    arb_mul_2exp_si(rise_, rise_, 2);
    Mag moved;
    mag_mul_ui(moved, arb_radref(spacing), N);
    mag_add(tail_, tail_, moved);
    const double slant =
        std::min(1.0, arf_get_d(arb_midref(rise_), ARF_RND_UP) * double(N) / double(corner_));
    prec_ = prec + 16 + slong(2 * double(terms_) * std::log2((1 + slant) / std::hypot(1, slant)));

    Vector polynomial(2 * terms_ - 1);
    BERNOULLI_ENSURE_CACHED(2 * terms_);
    for (slong j = 1; j <= terms_; j++) {
        Ball& coefficient = polynomial[2 * (terms_ - j)];
        arb_bernoulli_ui(coefficient, 2 * j, prec_);
        arb_div_ui(coefficient, coefficient, 2 * j, prec_);
        arb_mul_2exp_si(coefficient, coefficient, 4 * j);
    }
    Ball corner;
    arb_set_ui(corner, corner_);
    _arb_poly_taylor_shift(polynomial[0], corner, length(polynomial), prec_);
    numerator_ = on_line(polynomial);
    slope_ = on_line(derivative(polynomial, prec_));
}

Stirling::OnLine Stirling::on_line(Vector about_corner) const {
    scale_variable(about_corner, rise_, prec_);
    OnLine parts;
    for (slong k = 0; k < length(about_corner); k++) {
        if (k % 4 >= 2) arb_neg(about_corner[k], about_corner[k]); // the sign of i^k
        (k % 2 ? parts.imaginary : parts.real).push_back(std::move(about_corner[k]));
    }
    return parts;
}

std::vector<ComplexBall> Stirling::values(const ThreadPool& pool, const OnLine& polynomial,
                                          slong begin, slong end) const {
    const Vector real = at_squares(pool, polynomial.real, begin, end, prec_);
    const Vector imaginary = at_squares(pool, polynomial.imaginary, begin, end, prec_);
    std::vector<ComplexBall> results(end - begin);
    for (slong i = 0; i < length(results); i++) {
        arb_set(acb_realref(results[i]), real[i]);
        arb_mul_ui(acb_imagref(results[i]), imaginary[i], begin + i, prec_);
    }
    return results;
}

std::vector<Stirling::Values> Stirling::evaluate(const ThreadPool& pool, slong begin,
                                                 slong end) const {
    const auto numerators = values(pool, numerator_, begin, end);
    const auto slopes = values(pool, slope_, begin, end);
    std::vector<Values> results;
    for (slong i = 0; i < end - begin; i++) {
        pool.check();
        results.push_back(assemble(begin + i, numerators[i], slopes[i]));
    }
    return results;
}

// From P(v) and P'(v).
Stirling::Values Stirling::assemble(slong n, ComplexBall series, const ComplexBall& slope) const {
    ComplexBall digamma, trigamma, v, inverse, scale, term;
    arb_set_ui(acb_realref(v), corner_);
    arb_mul_ui(acb_imagref(v), rise_, n, prec_);
    acb_inv(inverse, v, prec_);
    acb_pow_ui(scale, inverse, 2 * terms_, prec_);
    acb_mul(series, series, scale, prec_);

    // psi = log(v/4) - 2/v - T
    acb_mul_2exp_si(term, v, -2);
    acb_log(digamma, term, prec_);
    acb_submul_ui(digamma, inverse, 2, prec_);
    acb_sub(digamma, digamma, series, prec_);
    acb_add_error_mag(digamma, tail_);

    // psi' = 4 ((1 + 2/v + 2K T) / v - P'(v) / v^2K)
    acb_mul_ui(term, series, 2 * terms_, prec_);
    acb_addmul_ui(term, inverse, 2, prec_);
    acb_add_ui(term, term, 1, prec_);
    acb_mul(trigamma, term, inverse, prec_);
    acb_submul(trigamma, slope, scale, prec_);
    acb_mul_2exp_si(trigamma, trigamma, 2);
    acb_add_error_mag(trigamma, tail_);
    return {std::move(digamma), std::move(trigamma)};
}

} // namespace weilcore

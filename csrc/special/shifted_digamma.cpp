// With A = a + M, y = h m and Z_s = zeta(s + 1, A), Hurwitz's function,
//
//     Re psi(A + iy)  = psi(A) - sum_(t>=1) (-1)^t Z_2t y^2t,
//     Im psi(A + iy)  = sum_(t>=0) (-1)^t Z_(2t+1) y^(2t+1),
//     Re psi'(A + iy) = sum_(t>=0) (-1)^t (2t + 1) Z_(2t+1) y^2t.
//
// Z_(s+2) <= Z_s / A^2, so for y <= A/2 the terms alternate and fall, and the first one left out
// bounds the rest. The same is true of Euler-Maclaurin's series, as x^(-s-1) is completely
// monotone:
//
//     A^s Z_s = 1/s + 1/(2A) + sum_(j>=1) B_2j / ((2j)! A^2j) (s + 1) (s + 2) ... (s + 2j - 1).
#include "special/shifted_digamma.hpp"

#include <cmath>

namespace weilcore {
namespace {

// How many terms of Euler-Maclaurin's series serve every s. Times (y/A)^s, its j-th terms add up
// over s to the j-th of Stirling's series at A - y.
slong bernoulli_terms(double distance, slong prec) {
    slong terms = 0;
    for (double size = 2; size > double(-prec); terms++) {
        const double j = double(2 * terms + 2);
        size += std::log2(j * (j - 1)) - 2 * std::log2(6.283 * distance);
        require(j < 6.283 * distance, "Stirling's series needs a larger shift");
    }
    return terms;
}

// A^s Z_s for 1 <= s < count, each with an error near 2^(s fall - prec).
Vector scaled_zetas(ThreadPool& pool, const Ball& A, double height, slong count, double fall,
                    slong prec) {
    const slong terms = bernoulli_terms(approx(A) - height, prec);
    Vector coefficients(terms + 1);
    Ball scale, square, half_inverse;
    arb_one(scale);
    arb_sqr(square, A, prec);
    BERNOULLI_ENSURE_CACHED(2 * terms + 2);
    for (slong j = 1; j <= terms + 1; j++) {
        pool.check();
        arb_div(scale, scale, square, prec);
        arb_div_ui(scale, scale, 2 * j * (2 * j - 1), prec);
        arb_bernoulli_ui(coefficients[j - 1], 2 * j, prec);
        arb_mul(coefficients[j - 1], coefficients[j - 1], scale, prec);
    }
    Vector zetas(count);
    Mag omitted, factorial; // the first term left out
    arb_get_mag(omitted, coefficients.back());
    mag_fac_ui(factorial, 2 * terms + 1);
    mag_mul(omitted, omitted, factorial);
    for (slong s = 1; s < count; s++) {
        mag_mul_ui(omitted, omitted, s + 2 * terms + 1);
        mag_div_ui(omitted, omitted, s);
        arb_add_error_mag(zetas[s], omitted);
    }
    coefficients.pop_back();

    const HornerPolynomial series(coefficients, Basis::rising);
    arb_inv(half_inverse, A, prec);
    arb_mul_2exp_si(half_inverse, half_inverse, -1);
    pool.for_ranges(count - 1, batch_lanes, [&](slong begin, slong end) {
        const slong bits = std::max<slong>(prec - slong(double(begin) * fall), 0) + 32;
        const Vector sums = series.values(pool, {begin + 3, 1, end - begin}, -bits);
        Ball inverse;
        for (slong s = begin + 1; s <= end; s++) {
            arb_set_ui(inverse, s);
            arb_inv(inverse, inverse, bits);
            arb_add(zetas[s], zetas[s], inverse, bits);
            arb_add(zetas[s], zetas[s], half_inverse, bits);
            arb_addmul_ui(zetas[s], sums[s - begin - 1], s + 1, bits);
        }
    });
    return zetas;
}

} // namespace

slong ShiftedDigamma::least_shift(const GammaLine& line, slong top) {
    const double height = approx(line.h) * double(std::max<slong>(top, 1));
    const double centre = std::max(2 * height + 1, height + 0.15 * double(line.wide) + 8);
    return slong(std::max(0.0, centre - approx(acb_realref(line.a)))) + 1;
}

ShiftedDigamma::ShiftedDigamma(ThreadPool& pool, const GammaLine& line, slong shift, slong top)
    : prec_(line.wide) {
    Ball A, height;
    arb_add_ui(A, acb_realref(line.a), shift, prec_);
    arb_mul_ui(height, line.h, 2 * std::max<slong>(top, 1), prec_);
    require(arb_le(height, A), "L or the gamma shift is known too roughly");
    const double fall = std::log2(2 * approx(A) / approx(height));
    const slong count = slong(double(prec_) / (2 * fall)) + 3;
    Vector sigma = scaled_zetas(pool, A, approx(height) / 2, 2 * count, fall, prec_);

    // sigma_s = Z_s h^s. The last two stand for all the rest.
    const auto bits = [&](slong s) {
        return std::max<slong>(prec_ - slong(double(s) * fall), 0) + 32;
    };
    Ball ratio, power, inverse, half_length;
    arb_div(ratio, line.h, A, prec_);
    arb_one(power);
    for (slong s = 1; s < 2 * count; s++) {
        pool.check();
        arb_mul(power, power, ratio, bits(s));
        arb_mul(sigma[s], sigma[s], power, bits(s));
        if (s / 2 % 2) arb_neg(sigma[s], sigma[s]);
        if (s / 2 < count - 1) continue;
        arb_get_mag(arb_radref(sigma[s]), Ball(sigma[s]));
        arf_zero(arb_midref(sigma[s]));
    }
    arb_digamma(sigma[0], A, prec_);
    arb_add(sigma[0], sigma[0], line.constant, prec_);
    arb_neg(sigma[0], sigma[0]);

    Vector diagonal(count), odd(count);
    arb_inv(inverse, line.h, prec_);
    arb_mul_2exp_si(half_length, line.L, -1);
    pool.for_each(count, 16, [&](slong t) {
        arb_mul_2exp_si(odd[t], sigma[2 * t + 1], -1);
        arb_mul(diagonal[t], sigma[2 * t + 1], inverse, bits(2 * t));
        arb_mul_si(diagonal[t], diagonal[t], -(2 * t + 1), bits(2 * t));
        arb_mul_2exp_si(diagonal[t], diagonal[t], -2);
        arb_addmul(diagonal[t], sigma[2 * t], half_length, bits(2 * t));
    });
    diagonal_ = HornerPolynomial(diagonal, Basis::even_powers);
    odd_ = HornerPolynomial(odd, Basis::even_powers);
}

void ShiftedDigamma::add(const ThreadPool& pool, const GammaSums& sums) const {
    const Vector diagonal = diagonal_.values(pool, sums.points, -prec_);
    const Vector odd = odd_.values(pool, sums.points, -prec_);
    for (slong i = 0; i < sums.points.count; i++) {
        arb_add(sums.diagonal[i], sums.diagonal[i], diagonal[i], prec_);
        arb_addmul_ui(sums.odd[i], odd[i], sums.points.at(i), prec_);
    }
}

} // namespace weilcore

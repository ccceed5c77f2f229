#include "primes/sublinear/series.hpp"

namespace weilcore::sublinear {

void add(Series& total, const Series& x, slong prec) {
    _acb_vec_add(total[0], total[0], x[0], length(total), prec);
}

void subtract(Series& total, const Series& x, slong prec) {
    _acb_vec_sub(total[0], total[0], x[0], length(total), prec);
}

Series product(const Series& x, const Series& y, slong prec) {
    Series result(x.size());
    for (slong j = 0; j < length(x); j++)
        acb_dot(result[j], nullptr, 0, x[0], 1, y[j], -1, j + 1, prec);
    return result;
}

Series with_logarithm(const Series& x, slong prec) {
    Series result(x.size());
    for (slong j = 1; j < length(x); j++) acb_mul_si(result[j - 1], x[j], -j, prec);
    acb_indeterminate(result.back());
    return result;
}

Series exponential(const ComplexBall& value, const Ball& rate, slong terms, slong prec) {
    Series result(terms);
    result[0] = value;
    for (slong j = 1; j < terms; j++) {
        acb_mul_arb(result[j], result[j - 1], rate, prec);
        acb_div_ui(result[j], result[j], j, prec);
    }
    return result;
}

ComplexBall Line::at(slong n, slong prec) const {
    ComplexBall s;
    arb_set(acb_realref(s), sigma);
    arb_mul_si(acb_imagref(s), step, -n, prec);
    return s;
}

// A product of complex balls can lose half a bit, so the power is renewed now and then.
const ComplexBall& Power::at(const Line& line, slong n, slong prec) {
    if (n == 1) {
        Ball angle;
        arb_mul(angle, line.step, logarithm_, prec);
        arb_sin_cos(acb_imagref(turn_), acb_realref(turn_), angle, prec);
    }
    if (n % 32) {
        acb_mul(value_, value_, turn_, prec);
    } else {
        acb_mul_arb(value_, line.at(n, prec), logarithm_, prec);
        acb_neg(value_, value_);
        acb_exp(value_, value_, prec);
    }
    return value_;
}

void DirichletPolynomial::add_term(ulong n, Ball weight) {
    powers_.emplace_back(n, prec_);
    weights_.push_back(std::move(weight));
}

Series DirichletPolynomial::at(ThreadPool& pool, const Line& line, slong n, slong terms) {
    constexpr slong grain = 128;
    std::vector<Series> parts((length(powers_) + grain - 1) / grain, Series(terms));
    pool.for_ranges(length(powers_), grain, [&](slong begin, slong end) {
        ComplexBall term;
        for (slong i = begin; i < end; i++)
            for (slong j = 0; j < terms; j++) {
                if (j)
                    acb_mul_arb(term, term, powers_[i].logarithm(), prec_);
                else
                    acb_mul_arb(term, powers_[i].at(line, n, prec_), weights_[i], prec_);
                acb_add(parts[i / grain][j], parts[i / grain][j], term, prec_);
            }
    });
    Series total(terms);
    for (const Series& part : parts) add(total, part, prec_);
    Ball factor; // (-1)^j / j!
    arb_one(factor);
    for (slong j = 1; j < terms; j++) {
        arb_div_si(factor, factor, -j, prec_);
        acb_mul_arb(total[j], total[j], factor, prec_);
    }
    return total;
}

Binomials::Binomials(const ComplexBall& s, slong order, slong terms, slong prec)
    : real_(terms, Vector(order)), imaginary_(real_) {
    Series binomial(terms);
    ComplexBall factor;
    acb_one(binomial[0]);
    for (slong k = 0; k < order; k++) {
        acb_add_ui(factor, s, k, prec);
        for (slong j = terms; j--;) {
            acb_get_real(real_[j][k], binomial[j]);
            acb_get_imag(imaginary_[j][k], binomial[j]);
            acb_mul(binomial[j], binomial[j], factor, prec);
            if (j) acb_add(binomial[j], binomial[j], binomial[j - 1], prec);
            acb_div_si(binomial[j], binomial[j], -k - 1, prec);
        }
    }
}

// By Cauchy's estimate on the unit disc, the block's error bounds that of every coefficient.
Series Binomials::of(const Block& block, slong prec) const {
    Series result(real_.size());
    const slong order = length(block.moments);
    for (slong j = 0; j < length(result); j++) {
        if (order) {
            arb_srcptr moments = block.moments[0];
            arb_dot(acb_realref(result[j]), nullptr, 0, moments, 1, real_[j][0], 1, order, prec);
            arb_dot(acb_imagref(result[j]), nullptr, 0, moments, 1, imaginary_[j][0], 1, order,
                    prec);
        }
        acb_add_error_mag(result[j], block.error);
    }
    return result;
}

} // namespace weilcore::sublinear

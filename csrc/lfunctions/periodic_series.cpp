// The terms with m < qM are summed, and each residue class beyond them by Euler and Maclaurin's
// formula. If m = qx is the first integer of a class that is left, the class adds
//
//     u(m) m^-s [x / (s - 1) + 1/2 + sum_(j=1..J) c_j x^(1 - 2j)],   c_j = B_2j (s)_(2j-1) / (2j)!.
//
// The periodic Bernoulli function of order 2J is at most 4 (2J)! / (2 pi)^2J, so for Re s >= 1/2
// and x >= M >= 1 the remainder is at most 4 |(s)_2J| M / (2 pi M)^2J.
//
// Arb's own routine takes a power for every term. Here only the primes do, and the classes share
// the c_j.
#include "lfunctions/periodic_series.hpp"

#include <cmath>

namespace weilcore {
namespace {

using ComplexBalls = std::vector<ComplexBall>;

ComplexBalls joined(const ComplexVector& parts) {
    require(parts.first.size() == parts.second.size(), "series: lengths differ");
    ComplexBalls balls(parts.first.size());
    for (slong i = 0; i < length(balls); i++)
        acb_set_arb_arb(balls[i], parts.first[i], parts.second[i]);
    return balls;
}

// The number of terms J, and the remainder of one class.
std::pair<slong, Mag> truncation(double height, double abscissa, slong M, slong prec) {
    Mag remainder, factor, scale;
    mag_set_ui(remainder, 4 * M);
    mag_set_d_lower(scale, 6.28 * double(M));
    slong k = 0;
    for (; k < 2 || k % 2 || (k < 6 * M && mag_cmp_2exp_si(remainder, -prec) > 0); k++) {
        mag_set_d(factor, std::hypot(abscissa + double(k), height) * (1 + 1e-9));
        mag_mul(remainder, remainder, factor);
        mag_div(remainder, remainder, scale);
    }
    return {k / 2, remainder};
}

// What all the points share.
struct Tables {
    slong M, prec;
    std::vector<uint32_t> least_factor; // of each m < q (M + 1), or 0 for a prime
    std::vector<ulong> primes;          // those that do not divide q
    Vector logarithms, bernoulli;       // log p, and B_2j / (2j)! from j = 1

    Tables(ThreadPool& pool, slong q, slong M, slong terms, slong prec)
        : M(M), prec(prec), least_factor(q * (M + 1)), bernoulli(terms) {
        for (slong p = 2; p < length(least_factor); p++) {
            if (least_factor[p]) continue;
            if (q % p) primes.push_back(p);
            for (slong m = p * p; m < length(least_factor); m += p)
                if (!least_factor[m]) least_factor[m] = p;
        }
        logarithms.resize(primes.size());
        pool.for_each(length(primes), 16,
                      [&](slong i) { arb_log_ui(logarithms[i], primes[i], prec); });
        BERNOULLI_ENSURE_CACHED(2 * terms);
        Ball factorial;
        arb_one(factorial);
        for (slong j = 1; j <= terms; j++) {
            pool.check();
            arb_mul_ui(factorial, factorial, 2 * j * (2 * j - 1), prec);
            arb_bernoulli_ui(bernoulli[j - 1], 2 * j, prec);
            arb_div(bernoulli[j - 1], bernoulli[j - 1], factorial, prec);
        }
    }
};

// c_1 .. c_J. The rising factorial steps by (s + 2j - 1)(s + 2j), which is linear in s^2 and s.
ComplexBalls tail_coefficients(const ThreadPool& pool, const Tables& tables, const ComplexBall& s) {
    const slong prec = tables.prec;
    ComplexBalls c(tables.bernoulli.size());
    ComplexBall rising = s, square, step;
    acb_sqr(square, s, prec);
    for (slong j = 1; j <= length(c); j++) {
        pool.check();
        acb_mul_arb(c[j - 1], rising, tables.bernoulli[j - 1], prec);
        acb_add_ui(step, square, 2 * j * (2 * j - 1), prec);
        acb_addmul_ui(step, s, 4 * j - 1, prec);
        acb_mul(rising, rising, step, prec);
    }
    return c;
}

// The bracket in the formula above, for x = m / q. `pole` is 1 / (s - 1).
ComplexBall tail(const ComplexBalls& c, const ComplexBall& pole, ulong m, ulong q, slong prec) {
    ComplexBall sum;
    for (slong j = length(c); j--;) {
        acb_add(sum, sum, c[j], prec);
        acb_mul_ui(sum, sum, q * q, prec);
        acb_div_ui(sum, sum, m * m, prec);
    }
    acb_add(sum, sum, pole, prec);
    acb_mul_ui(sum, sum, 2 * m, prec);
    acb_add_ui(sum, sum, q, prec);
    acb_div_ui(sum, sum, 2 * q, prec);
    return sum;
}

// p^-s. On the critical line a square root spares the exponential.
ComplexBall prime_power(ulong p, const Ball& logarithm, const ComplexBall& s, slong prec) {
    ComplexBall power;
    Ball size;
    acb_mul_arb(power, s, logarithm, prec);
    acb_neg(power, power);
    if (arf_cmp_2exp_si(arb_midref(acb_realref(s)), -1) == 0)
        arb_rsqrt_ui(size, p, prec);
    else
        arb_exp(size, acb_realref(power), prec);
    const Ball angle(acb_imagref(power));
    arb_sin_cos(acb_imagref(power), acb_realref(power), angle, prec);
    acb_mul_arb(power, power, size, prec);
    return power;
}

ComplexBall truncated_value(const ThreadPool& pool, const Tables& tables, const ComplexBalls& u,
                            const ComplexBall& s) {
    const slong q = length(u), end = length(tables.least_factor), prec = tables.prec;
    const ComplexBalls c = tail_coefficients(pool, tables, s);
    ComplexBalls powers(end / 2 + 1), classes(q);
    ComplexBall power, pole, value;
    acb_sub_ui(pole, s, 1, prec);
    acb_inv(pole, pole, prec);
    for (slong m = 1, next_prime = 0; m < end; m++) {
        if (n_gcd(m, q) != 1) continue;
        pool.check();
        if (const slong p = tables.least_factor[m])
            acb_mul(power, powers[p], powers[m / p], prec);
        else if (m == 1)
            acb_one(power);
        else
            power = prime_power(m, tables.logarithms[next_prime++], s, prec);
        if (m < length(powers)) powers[m] = power;
        if (m >= q * tables.M) acb_mul(power, power, tail(c, pole, m, q, prec), prec);
        acb_add(classes[m % q], classes[m % q], power, prec);
    }
    acb_dot(value, nullptr, 0, u[0], 1, classes[0], 1, q, prec);
    return value;
}

} // namespace

ComplexVector periodic_series(ThreadPool& pool, const ComplexVector& period,
                              const ComplexVector& points, slong prec) {
    const ComplexBalls u = joined(period), at = joined(points);
    double height = 0, abscissa = 0;
    for (const ComplexBall& s : at) {
        require(acb_is_exact(s) && acb_is_finite(s) &&
                    arf_cmp_2exp_si(arb_midref(acb_realref(s)), -1) >= 0,
                "series: bad point");
        height = std::max(height, std::abs(arf_get_d(arb_midref(acb_imagref(s)), ARF_RND_UP)));
        abscissa = std::max(abscissa, arf_get_d(arb_midref(acb_realref(s)), ARF_RND_UP));
    }
    // The remainder can be made as small as about exp(|s| - 2 pi M).
    const slong q = length(u), goal = prec + FLINT_BIT_COUNT(q);
    const double M = std::ceil(0.125 * double(goal) + (height + abscissa) / 3 + 1);
    require(q >= 1 && prec >= 2 && double(q) * (M + 1) < 2e9, "series: too many terms");
    auto [terms, remainder] = truncation(height, abscissa, slong(M), goal);
    mag_mul_ui(remainder, remainder, q);

    const Tables tables(pool, q, slong(M), terms, goal + 3 * FLINT_BIT_COUNT(ulong(M)) + 8);
    ComplexVector values{Vector(at.size()), Vector(at.size())};
    const Mag& error = remainder;
    pool.for_each_reporting(length(at), 0, 1, [&](slong i) {
        ComplexBall value = truncated_value(pool, tables, u, at[i]);
        acb_add_error_mag(value, error);
        acb_get_real(values.first[i], value);
        acb_get_imag(values.second[i], value);
    });
    return values;
}

} // namespace weilcore

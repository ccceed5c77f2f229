// Shift digamma by M, and cut Lerch's series after the same M terms. With y = Im z, u = (4y)^2,
// q_k = 4k + 1 and c_k = 1 - E r^k,
//
//     Re psi(z)                     = Re psi(z + M)  - 4 V(u),
//     Im[psi(z) + E Phi(r, 1, z)]   = Im psi(z + M)  + 16 y U(u)                + tail,
//     Re[psi'(z) - E Phi(r, 2, z)]  = Re psi'(z + M) + 16 (U(u) + 2 u U'(u))    + tail,
//
// where U = sum_(k<M) c_k / (q_k^2 + u) and V = sum_(k<M) q_k / (q_k^2 + u). These are rational in
// n^2, and all n share their coefficients. The paper's bound on the tail of Phi(r, s, z) is
// r^M / ((M + 1/4)^s (1 - r)).
#include "special/archimedean.hpp"

#include "special/horner.hpp"
#include "special/stirling.hpp"

#include <algorithm>
#include <cmath>

namespace weilcore {
namespace {

// Some consecutive terms of U and V over their common denominator, as polynomials in n^2.
// Every coefficient is positive, so nothing cancels.
struct Fractions {
    Vector denominator, u, v, denominator_slope, u_slope;
};

// p(u) becomes (u + constant) p(u).
void multiply_by_linear(Vector& polynomial, const Ball& constant, slong prec) {
    polynomial.emplace(polynomial.begin());
    for (slong i = 0; i + 1 < length(polynomial); i++)
        arb_addmul(polynomial[i], polynomial[i + 1], constant, prec);
}

// The terms begin <= k < end; `unit` is u at n = 1.
Fractions add_fractions(const ThreadPool& pool, slong begin, slong end, const Ball& L,
                        const Ball& unit, slong prec) {
    Ball ratio, decayed, constant, numerator;
    arb_mul_si(ratio, L, -2, prec);
    arb_set_d(decayed, double(begin) + 0.25);
    arb_mul(decayed, decayed, ratio, prec);
    arb_exp(decayed, decayed, prec); // E r^k
    arb_exp(ratio, ratio, prec);

    Fractions sum;
    arb_one(sum.denominator.emplace_back());
    for (slong k = begin; k < end; k++) {
        pool.check();
        arb_set_ui(constant, 4 * k + 1);
        arb_sqr(constant, constant, ARF_PREC_EXACT);
        arb_sub_ui(numerator, decayed, 1, prec);
        multiply_by_linear(sum.u, constant, prec);
        multiply_by_linear(sum.v, constant, prec);
        for (slong i = 0; i < length(sum.denominator); i++) {
            arb_submul(sum.u[i], sum.denominator[i], numerator, prec);
            arb_addmul_ui(sum.v[i], sum.denominator[i], 4 * k + 1, prec);
        }
        multiply_by_linear(sum.denominator, constant, prec);
        arb_mul(decayed, decayed, ratio, prec);
    }
    for (Vector* polynomial : {&sum.denominator, &sum.u, &sum.v})
        scale_variable(*polynomial, unit, prec);
    sum.denominator_slope = derivative(sum.denominator, prec);
    sum.u_slope = derivative(sum.u, prec);
    return sum;
}

struct PartialSums {
    Ball u, v, u_slope; // the slope is with respect to n^2
};

// For begin <= n < end.
void add_values(const ThreadPool& pool, std::vector<PartialSums>& sums, const Fractions& part,
                slong begin, slong end, slong prec) {
    const auto values = [&](const Vector& p) { return at_squares(pool, p, begin, end, prec); };
    const Vector denominator = values(part.denominator), u = values(part.u), v = values(part.v);
    const Vector denominator_slope = values(part.denominator_slope);
    Vector slope = values(part.u_slope);
    Ball inverse, quotient;
    for (slong i = 0; i < end - begin; i++) {
        PartialSums& sum = sums[begin + i];
        arb_inv(inverse, denominator[i], prec);
        arb_addmul(sum.v, v[i], inverse, prec);
        arb_mul(quotient, u[i], inverse, prec);
        arb_add(sum.u, sum.u, quotient, prec);
        arb_submul(slope[i], quotient, denominator_slope[i], prec);
        arb_addmul(sum.u_slope, slope[i], inverse, prec);
    }
}

// E r^M / (1 - r), which bounds both tails since M >= 1.
Mag lerch_tail(const Ball& L, slong terms, double real_z) {
    Ball exponent, tail, rest;
    arb_mul_si(exponent, L, -2, 64);
    arb_expm1(rest, exponent, 64);
    arb_set_d(tail, double(terms) + real_z);
    arb_mul(tail, tail, exponent, 64);
    arb_exp(tail, tail, 64);
    arb_div(tail, tail, rest, 64);
    Mag bound;
    arb_get_mag(bound, tail);
    return bound;
}

std::pair<Vector, Vector> zeta_terms(ThreadPool& pool, const Ball& L, const Ball& constant, slong N,
                                     slong prec) {
    const double length_estimate = arf_get_d(arb_midref(L), ARF_RND_NEAR);
    require(arb_is_positive(L) && length_estimate > 1e-3 && 0 <= N && N < slong(1) << 31 &&
                prec >= 2,
            "archimedean terms: bad L, N or precision");
    const slong lerch_terms = slong(double(prec + 8) * std::log(2) / (2 * length_estimate)) + 1;
    const slong terms = std::max(lerch_terms, Stirling::least_shift(prec));
    const Mag tail = lerch_tail(L, terms, 0.25);
    const slong wide = prec + FLINT_BIT_COUNT(terms + N) + 8;

    Ball spacing, unit;
    arb_const_pi(spacing, wide);
    arb_div(spacing, spacing, L, wide);
    arb_sqr(unit, spacing, wide);
    arb_mul_2exp_si(unit, unit, 4);

    // Building a group of g fractions costs g^2 / 2 products, and using it about 10 for each n.
    // The groups are built a few at a time, since a short window has millions of terms.
    const slong group = n_sqrt(20 * (N + 1)), groups = (terms + group - 1) / group, at_once = 64;
    const slong run = squares_at_once(N + 1), runs = N / run + 1;
    const auto end_of = [&](slong i) { return std::min((i + 1) * run, N + 1); };
    std::vector<PartialSums> sums(N + 1);
    for (slong done = 0; done < groups; done += at_once) {
        std::vector<Fractions> parts(std::min(at_once, groups - done));
        pool.for_each(length(parts), 1, [&](slong i) {
            const slong begin = (done + i) * group;
            parts[i] = add_fractions(pool, begin, std::min(begin + group, terms), L, unit, wide);
        });
        const auto share = [&](slong part) { return 0.5 * double(part) / double(groups); };
        pool.for_each_reporting(runs, share(done), share(done + length(parts)), [&](slong i) {
            for (const Fractions& part : parts)
                add_values(pool, sums, part, i * run, end_of(i), wide);
        });
    }

    const Stirling stirling(terms, spacing, N, prec);
    Vector diagonal(N + 1), odd(N + 1);
    const auto finish = [&](slong n, ComplexBall& digamma, ComplexBall& trigamma) {
        Ball term;
        arb_mul_ui(term, spacing, 16 * n, wide);
        arb_addmul(acb_imagref(digamma), term, sums[n].u, wide);
        arb_add_error_mag(acb_imagref(digamma), tail);
        arb_mul_2exp_si(odd[n], acb_imagref(digamma), -1);

        arb_addmul_ui(acb_realref(trigamma), sums[n].u, 16, wide);
        arb_mul_ui(term, sums[n].u_slope, n * n, wide);
        arb_addmul_ui(acb_realref(trigamma), term, 32, wide);
        arb_add_error_mag(acb_realref(trigamma), tail);
        arb_add(term, acb_realref(digamma), constant, wide);
        arb_submul_ui(term, sums[n].v, 4, wide);
        arb_mul(term, term, L, wide);
        arb_addmul_ui(acb_realref(trigamma), term, 2, wide);
        arb_div_si(diagonal[n], acb_realref(trigamma), -4, wide);
    };
    pool.for_each_reporting(runs, 0.5, 1, [&](slong i) {
        slong n = i * run;
        for (auto& [digamma, trigamma] : stirling.evaluate(pool, n, end_of(i)))
            finish(n++, digamma, trigamma);
    });
    return {std::move(diagonal), std::move(odd)};
}

} // namespace

std::pair<Vector, Vector> gamma_terms(ThreadPool& pool, const Ball& L, const Ball& real_kappa,
                                      const Ball& imaginary_kappa, const Ball& constant,
                                      const Modes& modes, slong prec) {
    if (arb_is_zero(real_kappa) && arb_is_zero(imaginary_kappa) && !modes.half && !modes.begin)
        return zeta_terms(pool, L, constant, modes.end - 1, prec);
    const slong wide = prec + prec / 4 + 64;
    ComplexBall corner, decay, two;
    Ball spacing, ratio;
    arb_set_d(acb_realref(corner), 0.5);
    arb_add(acb_realref(corner), acb_realref(corner), real_kappa, wide);
    arb_set(acb_imagref(corner), imaginary_kappa);
    require(arb_is_positive(L) && arb_is_positive(acb_realref(corner)), "bad L or gamma shift");
    acb_mul_arb(decay, corner, L, wide);
    acb_neg(decay, decay);
    acb_exp(decay, decay, wide);
    if (modes.half) acb_neg(decay, decay);
    arb_const_pi(spacing, wide);
    arb_div(spacing, spacing, L, wide);
    arb_mul_si(ratio, L, -2, wide);
    arb_exp(ratio, ratio, wide);
    acb_set_ui(two, 2);
    const slong terms =
        slong(double(prec + 8) * std::log(2) / (2 * arf_get_d(arb_midref(L), ARF_RND_NEAR))) + 1;
    const Mag tail = lerch_tail(L, terms, 0);
    Vector diagonal(modes.count()), odd(modes.count());
    pool.for_each_reporting(modes.count(), 0, 1, [&](slong i) {
        ComplexBall z = corner, digamma, first, second, inverse, term, power = decay;
        arb_addmul_ui(acb_imagref(z), spacing, modes.doubled(i), wide);
        acb_mul_2exp_si(z, z, -1);
        acb_digamma(digamma, z, wide);
        acb_hurwitz_zeta(second, two, z, wide);
        for (slong k = 0; k < terms; k++) {
            pool.check();
            acb_add_ui(inverse, z, k, wide);
            acb_inv(inverse, inverse, wide);
            acb_mul(term, inverse, power, wide);
            acb_add(first, first, term, wide);
            acb_submul(second, term, inverse, wide);
            acb_mul_arb(power, power, ratio, wide);
        }
        acb_add_error_mag(first, tail);
        acb_add_error_mag(second, tail);
        arb_add(odd[i], acb_imagref(digamma), acb_imagref(first), wide);
        arb_mul_2exp_si(odd[i], odd[i], -1);
        arb_add(diagonal[i], acb_realref(digamma), constant, wide);
        arb_mul(diagonal[i], diagonal[i], L, wide);
        arb_addmul_ui(acb_realref(second), diagonal[i], 2, wide);
        arb_div_si(diagonal[i], acb_realref(second), -4, wide);
    });
    return {std::move(diagonal), std::move(odd)};
}

} // namespace weilcore

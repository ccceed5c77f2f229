// With q_k = a + k, u = (h m)^2 and c_k = 1 - decay r^k, let
//
//     U = sum c_k / (q_k^2 + u) = P / D,        V = sum q_k / (q_k^2 + u) = Q / D.
//
// The poles add h m U / 2 to I^B, and (L/2) V - (U + 2u U') / 4 = (W + U D*) / D to I^A, where
// W = (L/2) Q - P/4 - u P'/2 and D* = u D'/2. D has positive coefficients, so nothing cancels in
// it.
#include "special/poles.hpp"

namespace weilcore {
namespace {

// p(u) becomes (u + constant) p(u).
void multiply_by_linear(Vector& polynomial, const Ball& constant, slong prec) {
    polynomial.emplace(polynomial.begin());
    for (slong i = 0; i + 1 < length(polynomial); i++)
        arb_addmul(polynomial[i], polynomial[i + 1], constant, prec);
}

} // namespace

Poles::Poles(const ThreadPool& pool, const GammaLine& line, slong begin, slong end,
             slong lerch_terms) {
    const slong prec = line.wide;
    Ball decayed, q, square;
    arb_pow_ui(decayed, line.ratio, begin, prec);
    arb_mul(decayed, decayed, acb_realref(line.decay), prec);

    // For now P holds Lerch's part alone; the rest is D'.
    Vector D(1), P, Q;
    arb_one(D[0]);
    for (slong k = begin; k < end; k++) {
        pool.check();
        arb_add_ui(q, acb_realref(line.a), k, prec);
        arb_sqr(square, q, prec);
        multiply_by_linear(P, square, prec);
        multiply_by_linear(Q, square, prec);
        for (slong i = 0; i < length(D); i++) {
            if (k < lerch_terms) arb_submul(P[i], D[i], decayed, prec);
            arb_addmul(Q[i], D[i], q, prec);
        }
        multiply_by_linear(D, square, prec);
        if (k < lerch_terms) arb_mul(decayed, decayed, line.ratio, prec);
    }
    for (slong i = 0; i < length(P); i++) arb_addmul_ui(P[i], D[i + 1], i + 1, prec);
    P.emplace_back();
    Q.emplace_back();

    Vector W(D.size()), slope(D.size());
    Ball power;
    arb_one(power);
    arb_sqr(square, line.h, prec);
    for (slong i = 0; i < length(D); i++) {
        pool.check();
        arb_mul(W[i], Q[i], line.L, prec);
        arb_mul_2exp_si(W[i], W[i], 1);
        arb_submul_ui(W[i], P[i], 2 * i + 1, prec);
        arb_mul_2exp_si(W[i], W[i], -2);
        for (Vector* each : {&D, &P, &W}) arb_mul((*each)[i], (*each)[i], power, prec);
        arb_mul_ui(slope[i], D[i], i, prec);
        arb_mul_2exp_si(slope[i], slope[i], -1);
        arb_mul(power, power, square, prec);
    }

    Mag least, share;
    const std::array<Vector*, 4> all = {&D, &P, &W, &slope};
    for (size_t j = 0; j < all.size(); j++) {
        for (slong i = 0; i < length(D); i++) {
            arf_get_mag_lower(least, arb_midref(D[i]));
            mag_div(share, arb_radref((*all[j])[i]), least);
            mag_max(errors_[j], errors_[j], share);
            mag_zero(arb_radref((*all[j])[i]));
        }
        polynomials_[j] = HornerPolynomial(*all[j], Basis::even_powers);
    }
}

void Poles::add(const ThreadPool& pool, const GammaLine& line, const GammaSums& sums) const {
    const slong prec = line.wide;
    const slong tolerance = polynomials_[0].approx_largest_term(sums.points.first) - prec;
    std::array<Vector, 4> values;
    for (size_t j = 0; j < values.size(); j++)
        values[j] = polynomials_[j].values(pool, sums.points, tolerance);
    auto& [D, P, W, slope] = values;
    Mag size;
    for (slong i = 0; i < sums.points.count; i++) {
        arb_get_mag(size, D[i]);
        for (size_t j = 0; j < values.size(); j++) {
            arb_set_round(values[j][i], values[j][i], prec);
            mag_addmul(arb_radref(values[j][i]), errors_[j], size);
        }
        arb_div(P[i], P[i], D[i], prec);
        arb_mul(slope[i], slope[i], P[i], prec);
        arb_add(W[i], W[i], slope[i], prec);
        arb_div(W[i], W[i], D[i], prec);
        arb_add(sums.diagonal[i], sums.diagonal[i], W[i], prec);
        arb_add(sums.odd[i], sums.odd[i], P[i], prec);
    }
}

} // namespace weilcore

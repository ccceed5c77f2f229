#include "structured/inverse.hpp"

#include "base/vectors.hpp"

namespace weilcore {
namespace {

// If A has the generators g and h, then A^-1 has q = A^-1 h and p = A^-1 g, and its diagonal
// follows from A^-1 g = p. These are balls around them, which are not finite where g may be 0.
std::pair<Loewner, Vector> inverse_of(ThreadPool& pool, const Nodes& nodes, const Vector& g,
                                      Vector p, Vector q, slong prec) {
    Loewner inverse(nodes, std::move(q), std::move(p), Vector(nodes.count));
    Vector rest = multiply(pool, inverse, Ball(), g, prec);
    rest = elementwise(pool, '-', inverse.h, rest, prec);
    return {std::move(inverse), elementwise(pool, '/', std::move(rest), g, prec)};
}

Loewner approximation(std::pair<Loewner, Vector> balls, slong prec) {
    for (Ball& each : balls.second)
        if (!arb_is_finite(each)) arb_zero(each);
    balls.first.d = std::move(balls.second);
    return rounded(std::move(balls.first), prec);
}

slong largest_exponent(const Vector& x) {
    slong exponent = -(slong(1) << 50);
    for (const Ball& each : x)
        exponent = std::max(exponent, arf_abs_bound_lt_2exp_si(arb_midref(each)));
    return exponent;
}

// Newton's method for p and q, which `inverse` holds to about `bits` bits: they give the inverse
// that corrects them. The matrix is well conditioned, so a step loses only what the growth of h
// costs.
std::pair<Vector, Vector> approx_refined(ThreadPool& pool, const Loewner& matrix, Loewner inverse,
                                         slong bits, slong prec) {
    const slong loss = FLINT_BIT_COUNT(matrix.nodes.last()) + 4;
    Vector &p = inverse.h, &q = inverse.g;
    for (slong before = 0; bits < prec && bits > before;) {
        const slong wide = std::min(prec + loss, 2 * bits + loss);
        std::vector<Vector> residuals = multiply_each(pool, matrix, Ball(), {&p, &q}, wide);
        slong known = wide;
        for (const int j : {0, 1}) {
            const Vector& right = j ? matrix.h : matrix.g;
            residuals[j] = midpoints(elementwise(pool, '-', std::move(residuals[j]), right, wide));
            known = std::min(known, largest_exponent(right) - largest_exponent(residuals[j]));
        }
        const slong narrow = std::max(std::min(prec - known, known), loss) + loss;
        if (before)
            inverse = approximation(
                inverse_of(pool, matrix.nodes, matrix.g, std::move(p), std::move(q), narrow), wide);
        residuals = multiply_each(pool, inverse, Ball(), {&residuals[0], &residuals[1]}, narrow);
        p = midpoints(elementwise(pool, '-', std::move(p), residuals[0], wide));
        q = midpoints(elementwise(pool, '-', std::move(q), residuals[1], wide));
        before = bits;
        bits = std::min(wide, 2 * known) - loss;
        pool.report(0.6 + 0.35 * double(bits) / double(prec));
    }
    return {std::move(p), std::move(q)};
}

// Proves every matrix T in the balls positive definite, and returns an approximate inverse. The
// rebuilt T' has no negative pivot, and so T has no eigenvalue below 1 / |T'^-1| - |T - T'|.
std::optional<Loewner> prove_definite(ThreadPool& pool, const Loewner& matrix, slong prec) {
    for (const Ball& d : matrix.d)
        if (!arb_is_positive(d)) return std::nullopt;
    for (const slong bits : {prec, 2 * prec}) {
        std::optional<Rebuilt> found = eliminate_by_halves(pool, matrix, true, bits, 0.6);
        if (!found) break;
        auto balls = inverse_of(pool, matrix.nodes, found->matrix.g, std::move(found->p),
                                std::move(found->q), bits);
        if (!all_finite(balls.second)) continue;
        balls.first.d = balls.second;
        const Extent extent = extent_of(balls.first);
        Mag ratio;
        mag_add(ratio, extent.norm(), extent.uncertainty());
        mag_mul(ratio, ratio, distance(matrix, found->matrix));
        if (mag_cmp_2exp_si(ratio, 0) < 0) return approximation(std::move(balls), bits);
    }
    return std::nullopt;
}

void append(Vector& entries, Vector more) {
    entries.reserve(entries.size() + more.size());
    std::move(more.begin(), more.end(), std::back_inserter(entries));
}

} // namespace

// B has the rebuilt generators on the core, and the given midpoints on the tail. Its inertia is the
// core's, as its Schur complement is positive definite.
std::optional<Inversion> invert(ThreadPool& pool, const Loewner& matrix, const Ball& shift,
                                const InversionPlan& plan) {
    const slong size = matrix.size(), core = std::min(plan.core, size), prec = plan.prec;
    require(core >= 1 && arb_is_finite(shift) && plan.core_prec >= 2 && plan.tail_prec >= 2 &&
                (prec == 0 || prec >= 2) && plan.spared >= 0,
            "invert: bad plan or shift");
    const Loewner leading = shifted(pool, matrix.part(0, core), shift, plan.core_prec);
    std::optional<Rebuilt> found =
        eliminate_by_halves(pool, leading, false, plan.core_prec, core < size ? 0 : 1);
    if (!found) return std::nullopt;
    Extent extent = differences(leading, found->matrix);
    Vector g = found->matrix.g;

    if (core < size) {
        Loewner tail = shifted(pool, matrix.part(core, size), shift, plan.core_prec);
        const Extent given = extent_of(tail);
        extent.include(given);
        for (Vector* each : {&tail.g, &tail.h, &tail.d}) *each = midpoints(std::move(*each));
        tail = schur_complement(pool, *found, std::move(tail), plan.core_prec);
        std::optional<Loewner> inverse = prove_definite(pool, tail, plan.tail_prec);
        if (!inverse) return std::nullopt;
        if (prec) {
            tail = rounded(std::move(tail), prec);
            auto [P, Q] = approx_refined(pool, tail, std::move(*inverse), plan.tail_prec - 16,
                                         prec - plan.spared);
            substitute_back(pool, *found, tail, P, Q, prec);
            append(found->p, std::move(P));
            append(found->q, std::move(Q));
            append(g, Vector(matrix.g.begin() + core, matrix.g.end()));
        }
    }

    Inversion result{found->negatives, extent.uncertainty(), std::nullopt, {}};
    if (!prec) return result;
    auto balls = inverse_of(pool, matrix.nodes, g, std::move(found->p), std::move(found->q), prec);
    for (const Ball& each : balls.second) arb_add(result.trace, result.trace, each, prec);
    if (core < size) arb_indeterminate(result.trace);
    result.approx_inverse = approximation(std::move(balls), prec);
    return result;
}

} // namespace weilcore

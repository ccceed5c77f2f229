#include "structured/lanczos.hpp"

#include "base/vectors.hpp"

namespace weilcore {
namespace {

// The basis is kept, so the iteration starts afresh when it has this many vectors.
constexpr slong most_vectors = 12;

Ball midpoint(Ball x) {
    mag_zero(arb_radref(x));
    return x;
}

// Takes from x its share of a unit vector, and returns that share.
Ball project_away(ThreadPool& pool, Vector& x, const Vector& unit, slong prec) {
    const Ball share = midpoint(dot(pool, x, unit, prec));
    pool.for_each(length(x), ball_grain(prec),
                  [&](slong i) { arb_approx_dot(x[i], x[i], 1, share, 1, unit[i], 1, 1, prec); });
    return share;
}

// Makes x a unit vector unless it is 0, and returns its length.
Ball normalise(ThreadPool& pool, Vector& x, slong prec) {
    Ball size = midpoint(dot(pool, x, x, prec));
    if (arb_is_zero(size)) return size;
    arb_sqrt(size, size, prec);
    Vector scale(1);
    arb_inv(scale[0], size, prec);
    x = midpoints(elementwise(pool, '*', std::move(x), scale, prec));
    return midpoint(size);
}

// The tridiagonal matrix with alpha on its diagonal and beta beside it.
struct Tridiagonal {
    Vector alpha, beta;

    // The pivots c of theta I less this matrix, from the last up. Returns det' / det.
    Ball eliminate(Vector& c, const Ball& theta, slong prec) const {
        Ball sum, slope, ratio;
        for (slong j = length(alpha) - 1; j >= 0; j--) {
            arb_sub(c[j], theta, alpha[j], prec);
            if (j + 1 < length(alpha)) {
                arb_div(ratio, beta[j], c[j + 1], prec);
                arb_submul(c[j], ratio, beta[j], prec);
                arb_mul(slope, slope, ratio, prec);
                arb_mul(slope, slope, ratio, prec);
            }
            c[j] = midpoint(c[j]);
            arb_add_ui(slope, slope, 1, prec);
            arb_div(ratio, slope, c[j], prec);
            arb_add(sum, sum, ratio, prec);
        }
        return midpoint(sum);
    }

    // The eigenvalue at that end of the spectrum where the largest alpha is, and its eigenvector
    // with a first entry of 1. From beyond all eigenvalues, Newton's method passes none.
    std::pair<Ball, Vector> outer_pair(slong prec) const {
        Ball theta = *std::max_element(alpha.begin(), alpha.end(), [](auto& x, auto& y) {
            return arf_cmpabs(arb_midref(x), arb_midref(y)) < 0;
        });
        const auto outward = arb_is_negative(theta) ? arb_submul_ui : arb_addmul_ui;
        for (slong j = 0; j + 1 < length(alpha); j++) outward(theta, beta[j], 2, prec);
        Vector c(alpha.size()), y(alpha.size());
        for (slong taken = 0, bits = std::min<slong>(prec, 128); taken < 200; taken++) {
            theta = midpoint(theta);
            Ball step = eliminate(c, theta, bits);
            arb_inv(step, step, bits);
            const slong noise = arf_abs_bound_lt_2exp_si(arb_midref(theta)) - bits + 8;
            const bool settled =
                !arb_is_finite(step) || arf_cmpabs_2exp_si(arb_midref(step), noise) < 0;
            if (settled && bits == prec) break;
            if (settled)
                bits = std::min(prec, 2 * bits);
            else
                arb_sub(theta, theta, step, bits);
        }
        arb_one(y[0]);
        for (slong j = 1; j < length(y); j++) {
            arb_mul(y[j], y[j - 1], beta[j - 1], prec);
            arb_div(y[j], y[j], c[j], prec);
            if (!arb_is_finite(y[j])) arb_zero(y[j]);
        }
        return {midpoint(theta), midpoints(std::move(y))};
    }
};

} // namespace

ApproxEigenpair approx_eigenpair(ThreadPool& pool, const Solve& solve, Vector vector,
                                 const std::vector<Vector>& others, const IterationPlan& plan) {
    require(plan.prec >= 2 && plan.steps >= 1 && all_finite(vector), "iteration: bad start");
    const slong prec = plan.prec;
    const auto deflated = [&](Vector x, slong bits) {
        for (const Vector& other : others) project_away(pool, x, other, bits);
        return x;
    };
    vector = deflated(midpoints(std::move(vector)), prec);

    Ball theta;
    bool converged = false;
    for (slong taken = 0, bits = 0; taken < plan.steps && !converged;) {
        if (taken && bits * plan.steps < plan.goal * taken) break;
        normalise(pool, vector, prec);
        std::vector<Vector> basis;
        Tridiagonal projection;
        Vector y;
        while (length(basis) < most_vectors && taken++ < plan.steps && !converged) {
            basis.push_back(std::move(vector));
            vector = solve(basis.back(), prec);
            projection.alpha.push_back(project_away(pool, vector, basis.back(), prec));
            for (slong j = length(basis) - 2; j >= 0; j--)
                project_away(pool, vector, basis[j], prec);
            vector = deflated(std::move(vector), prec);
            projection.beta.push_back(normalise(pool, vector, prec));
            std::tie(theta, y) = projection.outer_pair(prec);

            Ball change; // the residual of the Ritz vector, relative to its eigenvalue
            arb_mul(change, projection.beta.back(), y.back(), 30);
            arb_div(change, change, theta, 30);
            bits = arb_is_finite(change) ? -arf_abs_bound_lt_2exp_si(arb_midref(change)) : 0;
            converged = bits >= plan.goal || arb_is_zero(projection.beta.back());
            pool.report(std::clamp(double(bits) / double(plan.goal), 0.0, 0.9));
        }
        vector = std::move(basis[0]);
        for (slong j = 1; j < length(basis); j++)
            vector = midpoints(add_multiple(pool, std::move(vector), y[j], basis[j], prec));
    }
    // Within a cluster the vector never settles, but a solve makes its residual small all the same.
    if (plan.final_prec) vector = deflated(solve(vector, plan.final_prec), plan.final_prec);
    normalise(pool, vector, std::max(prec, plan.final_prec));
    if (!arb_is_zero(theta)) arb_inv(theta, theta, prec);
    return {std::move(vector), midpoint(theta), converged};
}

} // namespace weilcore

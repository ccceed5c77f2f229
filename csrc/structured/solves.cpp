#include "structured/solves.hpp"

#include "base/vectors.hpp"
#include "batch/arithmetic.hpp"

namespace weilcore {
namespace {

// D^-1 L^-1 right, in the order of elimination.
Vector forward(ThreadPool& pool, const Factors& factors, const Vector& right, slong prec) {
    BallBatches rest = batched(right, prec);
    Vector y(factors.size());
    Ball product;
    for (slong k = 0; k < factors.size(); k++) {
        y[k] = remove_row(rest, factors.positions[k], factors.size() - k);
        arb_mul(product, y[k], factors.scales[k], prec);
        const BallBatch multiple(product, prec);
        pool.for_each(length(rest), products_in_a_piece(prec), [&](slong i) {
            sum(pool, rest[i], {{&rest[i]}, {&multiple, &factors.columns[k][i], -1}}, prec);
        });
        arf_div(arb_midref(y[k]), arb_midref(y[k]), arb_midref(factors.pivots[k]), prec,
                ARF_RND_DOWN);
    }
    return y;
}

// Adds up the products of all the lanes.
Ball approx_dot(ThreadPool& pool, const BallBatches& x, const BallBatches& y, slong prec) {
    const slong grain = 3 + products_in_a_piece(prec);
    BallBatches parts((length(x) + grain - 1) / grain);
    std::vector<Term> terms;
    for (slong i = 0; i < length(x); i++) terms.push_back({&x[i], &y[i]});
    pool.for_ranges(length(x), grain, [&](slong begin, slong end) {
        sum(pool, parts[begin / grain], &terms[begin], end - begin, prec);
    });
    terms.clear();
    for (const BallBatch& part : parts) terms.push_back({&part});
    BallBatch total;
    sum(pool, total, terms.data(), length(terms), prec);
    return total.midpoint_sum();
}

// L^-T y, in the order of A's rows.
Vector backward(ThreadPool& pool, const Factors& factors, const Vector& y, slong prec) {
    BallBatches known;
    Ball next;
    for (slong k = factors.size() - 1; k >= 0; k--) {
        const Ball total = approx_dot(pool, factors.columns[k], known, prec);
        arb_approx_dot(next, y[k], 1, total, 1, factors.scales[k], 1, 1, prec);
        restore_row(known, factors.positions[k], factors.size() - k, next, prec);
    }
    Vector x(factors.size());
    for (slong i = 0; i < length(x); i++) x[i] = known[i / batch_lanes].ball(i % batch_lanes);
    return x;
}

void require_fit(const Factors& factors, const Vector& vector) {
    require(length(factors.columns) == factors.size(), "these factors were not kept");
    require(length(vector) == factors.size() && all_finite(vector), "solve: bad vector");
}

} // namespace

Vector approx_solve(ThreadPool& pool, const Factors& factors, const Vector& right, slong prec) {
    require_fit(factors, right);
    return backward(pool, factors, forward(pool, factors, right, prec), prec);
}

// An error in the forward half only changes the right side, which the small eigenvalue then scales
// down. So even for the smallest residual, only the backward half needs all the bits.
ApproxEigenpair approx_eigenpair_by_factors(ThreadPool& pool, const Factors& factors, Vector start,
                                            const std::vector<Vector>& others,
                                            const IterationPlan& plan) {
    require_fit(factors, start);
    const Solve solve = [&](const Vector& x, slong prec) {
        return midpoints(backward(pool, factors, forward(pool, factors, x, plan.prec), prec));
    };
    return approx_eigenpair(pool, solve, std::move(start), others, plan);
}

ApproxEigenpair approx_eigenpair_by_inverse(ThreadPool& pool, const Loewner& inverse, Vector start,
                                            const std::vector<Vector>& others,
                                            const IterationPlan& plan, slong guard) {
    const Solve solve = [&](const Vector& x, slong prec) {
        return midpoints(multiply(pool, inverse, Ball(), x, prec + guard));
    };
    return approx_eigenpair(pool, solve, std::move(start), others, plan);
}

} // namespace weilcore

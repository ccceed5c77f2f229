#include "structured/iteration.hpp"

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

Ball dot(const Vector& x, const Vector& y, slong prec) {
    Ball result;
    arb_approx_dot(result, nullptr, 0, x[0], 1, y[0], 1, length(x), prec);
    return result;
}

void project_away(Vector& x, const std::vector<Vector>& others, slong prec) {
    for (const Vector& other : others) {
        const Ball share = dot(x, other, prec);
        for (slong i = 0; i < length(x); i++)
            arb_approx_dot(x[i], x[i], 1, share, 1, other[i], 1, 1, prec);
    }
}

// Makes x a unit vector that points along `previous`, and returns x.previous / x.x.
Ball normalise(Vector& x, const Vector& previous, slong prec) {
    Ball quotient = dot(x, previous, prec), scale = dot(x, x, prec);
    if (arb_is_zero(scale)) return scale;
    arf_div(arb_midref(quotient), arb_midref(quotient), arb_midref(scale), prec, ARF_RND_DOWN);
    arf_rsqrt(arb_midref(scale), arb_midref(scale), prec, ARF_RND_DOWN);
    if (arb_is_negative(quotient)) arb_neg(scale, scale);
    for (Ball& each : x)
        arf_mul(arb_midref(each), arb_midref(each), arb_midref(scale), prec, ARF_RND_DOWN);
    return quotient;
}

// -log2 of the largest difference, up to `most`.
slong agreement(const Vector& x, const Vector& y, slong most) {
    Float difference;
    for (slong i = 0; i < length(x); i++) {
        arf_sub(difference, arb_midref(x[i]), arb_midref(y[i]), 30, ARF_RND_UP);
        most = std::min(most, -arf_abs_bound_lt_2exp_si(difference));
    }
    return most;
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

std::tuple<Vector, Ball, bool> approx_eigenvector(ThreadPool& pool, const Factors& factors,
                                                  Vector vector, const std::vector<Vector>& others,
                                                  const IterationPlan& plan) {
    require_fit(factors, vector);
    for (const Vector& other : others) require_fit(factors, other);
    project_away(vector, others, plan.prec);
    normalise(vector, vector, plan.prec);

    // An error in the forward half only changes the right side, which the small eigenvalue then
    // scales down. So even for the smallest residual, only the backward half needs all the bits.
    Ball offset;
    const auto step = [&](slong prec) {
        Vector next = backward(pool, factors, forward(pool, factors, vector, plan.prec), prec);
        project_away(next, others, prec);
        offset = normalise(next, vector, prec);
        vector.swap(next);
        return agreement(vector, next, plan.goal);
    };
    bool converged = false;
    for (slong taken = 1, before = 0; taken <= plan.steps && !converged; taken++) {
        const slong bits = step(plan.prec);
        converged = bits >= plan.goal;
        if (taken >= 4 && bits + (bits - before) * (plan.steps - taken) < plan.goal) break;
        before = bits;
    }
    // Within a cluster the vector never settles, but its residual is small all the same.
    if (plan.final_prec > plan.prec) step(plan.final_prec);
    return {std::move(vector), std::move(offset), converged};
}

} // namespace weilcore

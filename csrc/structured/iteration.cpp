#include "structured/iteration.hpp"

#include <algorithm>

namespace weilcore {
namespace {

// Runs a triangular substitution in blocks. subtract(i, begin, end) takes the unknowns begin..end
// out of equation i, and finish(i) makes unknown i. Only the blocks on the diagonal are serial.
template <class Subtract, class Finish>
void substitute(Team& team, slong size, slong prec, Subtract subtract, Finish finish) {
    const slong block = std::clamp<slong>(size / 16, 8, 64);
    for (slong begin = 0; begin < size; begin += block) {
        const slong count = std::min(block, size - begin);
        const slong grain = 1 + 100000 / ((begin + 1) * (prec + 200));
        team.for_each(count, grain, [&](slong i) { subtract(begin + i, 0, begin); });
        for (slong i = begin; i < begin + count; i++) {
            subtract(i, begin, i);
            finish(i);
        }
    }
}

// D^-1 L^-1 right, in the order of elimination.
Vector forward(Team& team, const Factors& factors, const Vector& right, slong prec) {
    Vector y(factors.size()), scaled(factors.size());
    for (slong i = 0; i < factors.size(); i++) arb_get_mid_arb(y[i], right[factors.order[i]]);
    const auto subtract = [&](slong i, slong begin, slong end) {
        if (begin < end)
            arb_approx_dot(y[i], y[i], 1, factors.rows[i][begin], 1, scaled[begin], 1, end - begin,
                           prec);
    };
    substitute(team, factors.size(), prec, subtract, [&](slong i) {
        arf_mul(arb_midref(scaled[i]), arb_midref(y[i]), arb_midref(factors.scales[i]), prec,
                ARF_RND_DOWN);
        arf_div(arb_midref(y[i]), arb_midref(y[i]), arb_midref(factors.pivots[i]), prec,
                ARF_RND_DOWN);
    });
    return y;
}

// L^-T y, in the order of A's rows. Position i counts from the last pivot.
Vector backward(Team& team, const Factors& factors, const Vector& y, slong prec) {
    const slong last = factors.size() - 1;
    Vector x(factors.size());
    const auto subtract = [&](slong i, slong begin, slong end) {
        std::vector<arb_struct> column; // shallow copies, since a dot product needs one stride
        column.reserve(end - begin);
        for (slong j = begin; j < end; j++)
            column.push_back(*arb_srcptr(factors.rows[last - j][last - i]));
        arb_approx_dot(x[i], x[i], 1, column.data(), 1, x[begin], 1, end - begin, prec);
    };
    substitute(team, factors.size(), prec, subtract, [&](slong i) {
        arb_approx_dot(x[i], y[last - i], 0, Ball(x[i]), 1, factors.scales[last - i], 1, 1, prec);
    });
    Vector result(factors.size());
    for (slong i = 0; i <= last; i++) arb_swap(result[factors.order[last - i]], x[i]);
    return result;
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
    require(length(factors.rows) == factors.size(), "these factors were not kept");
    require(length(vector) == factors.size() && all_finite(vector), "solve: bad vector");
}

} // namespace

Vector approx_solve(Team& team, const Factors& factors, const Vector& right, slong prec) {
    require_fit(factors, right);
    return backward(team, factors, forward(team, factors, right, prec), prec);
}

std::tuple<Vector, Ball, bool> approx_eigenvector(Team& team, const Factors& factors, Vector vector,
                                                  const std::vector<Vector>& others,
                                                  const IterationPlan& plan) {
    require_fit(factors, vector);
    for (const Vector& other : others) require_fit(factors, other);
    project_away(vector, others, plan.prec);
    normalise(vector, vector, plan.prec);

    // An error in the forward half only changes the right side, which the small eigenvalue then
    // scales down. So even for the smallest residual, only the backward half needs all the bits.
    Ball offset;
    const auto step = [&](slong prec) {
        Vector next = backward(team, factors, forward(team, factors, vector, plan.prec), prec);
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

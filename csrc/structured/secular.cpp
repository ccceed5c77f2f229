#include "structured/secular.hpp"

#include "base/vectors.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

namespace weilcore {
namespace {

slong nearest_node(const Nodes& nodes, const Ball& s) {
    if (arf_cmpabs_2exp_si(arb_midref(s), 62) > 0) return arb_is_positive(s) ? nodes.count - 1 : 0;
    const double value = arf_get_d(arb_midref(s), ARF_RND_NEAR);
    const double k = nodes.squared ? std::sqrt(std::max(0.0, value)) : value;
    const double position = (k - double(nodes.first)) / double(nodes.step);
    return slong(std::clamp(position + 0.5, 0.0, double(nodes.count - 1)));
}

// p(s) near s, as the smooth factor R(s) = (s - x_m) F(s) times the other nodes' factors.
struct Local {
    std::array<Ball, 3> derivative; // R, R' and R''/2
    std::array<Ball, 2> node_sums;  // of 1 / (s - x_n) and of its square, over n != m

    // The sums of 1 / (s - root) and of its square, which are (log p)' and -(log p)''.
    std::pair<Ball, Ball> root_sums(slong prec) const {
        Ball first, second, term;
        arb_div(first, derivative[1], derivative[0], prec);
        arb_div(term, derivative[2], derivative[0], prec);
        arb_sqr(second, first, prec);
        arb_submul_ui(second, term, 2, prec);
        arb_add(first, first, node_sums[0], prec);
        arb_add(second, second, node_sums[1], prec);
        return {first, second};
    }
};

// The g_n e_n, with their nodes.
struct Weights {
    Nodes nodes;
    Vector values;

    // Derivatives beyond `order` are left out, and so are the node sums unless that is 2.
    Local expand(ThreadPool& pool, const Ball& s, int order, slong node_bits, slong prec) const;

    Local approx_expand(ThreadPool& pool, const Ball& s, int order, slong bits, slong prec) const {
        Local local = expand(pool, s, order, bits, prec);
        for (Ball& each : local.derivative) mag_zero(arb_radref(each));
        return local;
    }
};

Local Weights::expand(ThreadPool& pool, const Ball& s, int order, slong node_bits,
                      slong prec) const {
    const slong m = nearest_node(nodes, s), grain = 16 + ball_grain(prec);
    // First the sums of weights / (s - x_n)^(k + 1), with the sign (-1)^k.
    std::vector<Local> parts((nodes.count + grain - 1) / grain);
    pool.for_ranges(nodes.count, grain, [&](slong begin, slong end) {
        auto& [sums, node_sums] = parts[begin / grain];
        Ball distance, term;
        for (slong n = begin; n < end; n++) {
            if (n == m) continue;
            arb_sub_si(distance, s, nodes.x(n), prec);
            for (int k = 0; k <= order; k++) {
                arb_div(term, k ? term : values[n], distance, prec);
                (k % 2 ? arb_sub : arb_add)(sums[k], sums[k], term, prec);
            }
            if (order < 2) continue;
            arb_inv(term, distance, node_bits);
            arb_add(node_sums[0], node_sums[0], term, node_bits);
            arb_addmul(node_sums[1], term, term, node_bits);
        }
    });
    Local local;
    auto& [sums, node_sums] = local;
    for (const Local& part : parts) {
        for (int k = 0; k <= order; k++) arb_add(sums[k], sums[k], part.derivative[k], prec);
        for (const int k : {0, 1})
            arb_add(node_sums[k], node_sums[k], part.node_sums[k], node_bits);
    }
    Ball distance;
    arb_sub_si(distance, s, nodes.x(m), prec);
    for (int k = order; k >= 0; k--) {
        arb_mul(sums[k], sums[k], distance, prec);
        arb_add(sums[k], sums[k], k ? sums[k - 1] : values[m], prec);
    }
    return local;
}

// Laguerre's step for p with the known roots divided out. On a real-rooted polynomial it never
// passes a root, and converges to the next one above s. It is not finite if there is none.
Ball laguerre_step(ThreadPool& pool, const Weights& weights, const Ball& s, const Vector& known,
                   slong search_bits, slong prec) {
    const Local local = weights.approx_expand(pool, s, 2, search_bits, prec);
    Ball term;
    if (arb_is_zero(local.derivative[0])) return term;
    const slong bits = 2 * search_bits, degree = weights.nodes.count - 1 - length(known);
    auto [first, second] = local.root_sums(bits);
    for (const Ball& root : known) {
        arb_sub(term, s, root, bits);
        arb_inv(term, term, bits);
        arb_sub(first, first, term, bits);
        arb_submul(second, term, term, bits);
    }
    arb_mul_ui(term, second, degree, bits);
    arb_submul(term, first, first, bits);
    arb_mul_ui(term, term, degree - 1, bits);
    mag_zero(arb_radref(term));
    arb_sqrtpos(term, term, bits);
    // Squared nodes have no root below s, unless rounding has carried s past one. Others may.
    Ball nearness;
    arb_mul(nearness, first, s, MAG_BITS);
    const bool passed =
        arf_sgn(arb_midref(first)) >= 0 &&
        (weights.nodes.squared || arf_cmpabs_2exp_si(arb_midref(nearness), search_bits / 4) > 0);
    (passed ? arb_add : arb_sub)(term, first, term, bits);
    if (!passed && arf_sgn(arb_midref(term)) >= 0) arb_indeterminate(term);
    arb_ui_div(term, degree, term, bits);
    return term;
}

// s - step, rounded to an exact number. Returns how many leading bits stayed.
slong take_step(Ball& s, const Ball& step, slong bits) {
    arf_sub(arb_midref(s), arb_midref(s), arb_midref(step), bits, ARF_RND_NEAR);
    if (arf_is_zero(arb_midref(step))) return bits;
    if (arb_is_zero(s)) return 0;
    return arf_abs_bound_lt_2exp_si(arb_midref(s)) - arf_abs_bound_lt_2exp_si(arb_midref(step));
}

std::optional<Ball> next_root(ThreadPool& pool, const Weights& weights, const Vector& known,
                              slong search_bits, slong prec) {
    // Between the last two roots: below all the others, and clear of those divided out.
    Ball s;
    arb_set_si(s, weights.nodes.squared ? -1 : 0);
    if (known.size() >= 2) s = known.rbegin()[1];
    if (!known.empty())
        arf_add(arb_midref(s), arb_midref(s), arb_midref(known.back()), search_bits, ARF_RND_NEAR);
    arb_mul_2exp_si(s, s, -1);
    // It takes about five steps, but one for every two bits that two roots share.
    for (slong taken = 0, before = 0; taken < 72 + search_bits; taken++) {
        pool.check();
        const Ball step = laguerre_step(pool, weights, s, known, search_bits, prec);
        if (!arf_is_finite(arb_midref(step))) break;
        const slong bits = take_step(s, step, search_bits);
        // The second test ends the search where rounding noise is all that is left.
        if (bits >= search_bits / 2 || (bits >= search_bits / 8 && bits < before)) return s;
        before = bits;
    }
    return std::nullopt;
}

// Newton's method, doubling the length of s. Returns the slope.
Ball refine(ThreadPool& pool, const Weights& weights, Ball& s, slong goal, slong search_bits,
            slong prec) {
    std::vector<slong> lengths{goal};
    while (lengths.back() > search_bits) lengths.push_back(lengths.back() / 2 + search_bits / 4);
    Ball slope, step;
    for (auto bits = lengths.rbegin(); bits != lengths.rend(); bits++) {
        pool.check();
        const Local local = weights.approx_expand(pool, s, 1, search_bits, prec);
        slope = local.derivative[1];
        arb_div(step, local.derivative[0], slope, *bits);
        if (arf_is_finite(arb_midref(step))) take_step(s, step, *bits);
    }
    return slope;
}

Weights approx_weights(ThreadPool& pool, const Secular& F, slong prec, slong search_bits) {
    require(search_bits >= 8, "secular function: the search needs more bits");
    return {F.nodes, midpoints(elementwise(pool, '*', F.vector, F.g, prec))};
}

void require_exact(const Ball& s) {
    require(arb_is_exact(s) && arb_is_finite(s), "secular function: bad point");
}

// Few tasks take the threads in turn.
bool few(const ThreadPool& pool, slong tasks) { return tasks < 4 * pool.size(); }

} // namespace

Secular::Secular(Nodes nodes, Vector g, Vector vector, Ball distance)
    : nodes(nodes), g(std::move(g)), vector(std::move(vector)), distance(std::move(distance)) {
    require(length(this->g) == nodes.count && length(this->vector) == nodes.count,
            "secular function: lengths differ");
}

Vector secular_functional(ThreadPool& pool, const Secular& F, const Ball& s, slong prec) {
    require_exact(s);
    const slong m = nearest_node(F.nodes, s);
    bool flip = false;
    for (slong n = 0; n < F.nodes.count; n++)
        flip ^= n != m && arf_cmp_si(arb_midref(s), F.nodes.x(n)) < 0;
    Ball offset;
    arb_sub_si(offset, s, F.nodes.x(m), prec);
    Vector functional(F.nodes.count);
    pool.for_each(F.nodes.count, ball_grain(prec), [&](slong n) {
        Ball& entry = functional[n];
        arb_sub_si(entry, s, F.nodes.x(n), prec);
        n == m ? arb_one(entry) : arb_div(entry, offset, entry, prec);
        arb_mul(entry, entry, F.g[n], prec);
        if (flip) arb_neg(entry, entry);
    });
    return functional;
}

Vector secular_values(ThreadPool& pool, const Secular& F, const Vector& known, const Vector& points,
                      slong prec) {
    Vector values(points.size());
    std::atomic<slong> done{0};
    for_each_task(pool, length(points), few(pool, length(points)),
                  [&](ThreadPool& threads, slong i) {
                      Vector rest = secular_functional(threads, F, points[i], prec);
                      if (!known.empty())
                          rest = elementwise(threads, '-', std::move(rest), known, prec);
                      values[i] = dot(threads, rest, F.vector, prec);
                      Mag error, size; // Cauchy and Schwarz
                      for (const Ball& each : rest) {
                          arb_get_mag(size, each);
                          mag_addmul(error, size, size);
                      }
                      mag_sqrt(error, error);
                      arb_get_mag(size, F.distance);
                      mag_mul(error, error, size);
                      arb_add_error_mag(values[i], error);
                      pool.report(double(++done) / double(points.size()));
                  });
    return values;
}

Ball reciprocal_squares(ThreadPool& pool, const Secular& F, const Ball& s, slong prec) {
    require_exact(s);
    const Weights weights{F.nodes,
                          elementwise(pool, '*', widened(F.vector, F.distance), F.g, prec)};
    return weights.expand(pool, s, 2, prec, prec).root_sums(prec).second;
}

Vector approx_next_roots(ThreadPool& pool, const Secular& F, Vector known, slong count, slong prec,
                         slong search_bits) {
    require(length(known) + count < F.nodes.count, "secular function: too many roots");
    const Weights weights = approx_weights(pool, F, prec, search_bits);
    Vector roots;
    while (length(roots) < count) {
        const std::optional<Ball> root = next_root(pool, weights, known, search_bits, prec);
        if (!root) break;
        for (Vector* each : {&known, &roots}) each->push_back(*root);
        pool.report(double(roots.size()) / double(count));
    }
    return roots;
}

std::pair<Vector, Vector> approx_refined_roots(ThreadPool& pool, const Secular& F, Vector roots,
                                               slong bits, slong prec, slong search_bits) {
    const Weights weights = approx_weights(pool, F, prec, search_bits);
    Vector slopes(roots.size());
    std::atomic<slong> done{0};
    for_each_task(pool, length(slopes), few(pool, length(slopes)),
                  [&](ThreadPool& threads, slong j) {
                      const slong goal = std::max(bits, search_bits);
                      slopes[j] = refine(threads, weights, roots[j], goal, search_bits, prec);
                      pool.report(double(++done) / double(slopes.size()));
                  });
    return {std::move(roots), std::move(slopes)};
}

} // namespace weilcore

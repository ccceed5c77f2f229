#include "structured/secular.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

namespace weilcore {
namespace {

slong nearest_node(const Ball& s, slong N) {
    if (arf_cmpabs_2exp_si(arb_midref(s), 62) > 0) return arb_is_positive(s) ? N : 0;
    const double value = std::max(0.0, arf_get_d(arb_midref(s), ARF_RND_NEAR));
    const slong below = slong(std::sqrt(value));
    return std::min(N, value > double(below * (below + 1)) + 0.5 ? below + 1 : below);
}

// p(s) near s, as the smooth factor R(s) = (s - m^2) F(s) times the other nodes' factors.
struct Local {
    std::array<Ball, 3> derivative; // R, R' and R''/2
    std::array<Ball, 2> node_sums;  // of 1 / (s - n^2) and of its square, over n != m
};

// `weights` are the g_n e_n. Derivatives beyond `order` are left out.
Local expand(const Vector& weights, const Ball& s, int order, slong search_bits, slong prec) {
    const slong N = length(weights) - 1, m = nearest_node(s, N);
    Local local;
    auto& sums = local.derivative; // first of weights / (s - n^2)^(k + 1), with the sign (-1)^k
    Ball distance, term;
    for (slong n = 0; n <= N; n++) {
        if (n == m) continue;
        arb_sub_ui(distance, s, n * n, prec);
        arb_set(term, weights[n]);
        for (int k = 0; k <= order; k++) {
            arb_div(term, term, distance, prec);
            (k % 2 ? arb_sub : arb_add)(sums[k], sums[k], term, prec);
        }
        if (order < 2) continue;
        arb_inv(term, distance, search_bits);
        arb_add(local.node_sums[0], local.node_sums[0], term, search_bits);
        arb_addmul(local.node_sums[1], term, term, search_bits);
    }
    arb_sub_ui(distance, s, m * m, prec);
    for (int k = order; k >= 0; k--) {
        arb_mul(sums[k], sums[k], distance, prec);
        arb_add(sums[k], sums[k], k ? sums[k - 1] : weights[m], prec);
        mag_zero(arb_radref(sums[k]));
    }
    return local;
}

// Laguerre's step for p with the known roots divided out. On a real-rooted polynomial it never
// passes a root, and from below all roots it converges to the least.
Ball laguerre_step(const Vector& weights, const Ball& s, const Vector& known, slong search_bits,
                   slong prec) {
    const Local local = expand(weights, s, 2, search_bits, prec);
    Ball first, second, term; // the sums of 1 / (s - root) and of its square
    if (arb_is_zero(local.derivative[0])) return term;
    const slong bits = 2 * search_bits, degree = length(weights) - 1 - length(known);
    arb_div(first, local.derivative[1], local.derivative[0], bits);
    arb_div(term, local.derivative[2], local.derivative[0], bits);
    arb_sqr(second, first, bits);
    arb_submul_ui(second, term, 2, bits);
    arb_add(first, first, local.node_sums[0], bits);
    arb_add(second, second, local.node_sums[1], bits);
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
    (arf_sgn(arb_midref(first)) < 0 ? arb_sub : arb_add)(term, first, term, bits);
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

std::optional<Ball> next_root(const ThreadPool& pool, const Vector& weights, const Vector& known,
                              slong search_bits, slong prec) {
    // Between the last two roots: below all the others, and clear of those divided out.
    Ball s;
    arb_set_si(s, -1);
    if (known.size() >= 2) s = known.rbegin()[1];
    if (!known.empty())
        arf_add(arb_midref(s), arb_midref(s), arb_midref(known.back()), search_bits, ARF_RND_NEAR);
    arb_mul_2exp_si(s, s, -1);
    // It takes about five steps, but one for every two bits that two roots share.
    for (slong taken = 0, before = 0; taken < 72 + search_bits; taken++) {
        pool.check();
        const Ball step = laguerre_step(weights, s, known, search_bits, prec);
        if (!arf_is_finite(arb_midref(step))) break;
        const slong bits = take_step(s, step, search_bits);
        // The second test ends the search where rounding noise is all that is left.
        if (bits >= search_bits / 2 || (bits >= search_bits / 8 && bits < before)) return s;
        before = bits;
    }
    return std::nullopt;
}

// Newton's method, doubling the length of s. Returns the slope.
Ball refine(const ThreadPool& pool, const Vector& weights, Ball& s, slong goal, slong search_bits,
            slong prec) {
    std::vector<slong> lengths{goal};
    while (lengths.back() > search_bits) lengths.push_back(lengths.back() / 2 + search_bits / 4);
    Ball slope, step;
    for (auto bits = lengths.rbegin(); bits != lengths.rend(); bits++) {
        pool.check();
        const Local local = expand(weights, s, 1, search_bits, prec);
        slope = local.derivative[1];
        arb_div(step, local.derivative[0], slope, *bits);
        if (arf_is_finite(arb_midref(step))) take_step(s, step, *bits);
    }
    return slope;
}

} // namespace

Vector secular_functional(const Vector& g, const Ball& s, slong prec) {
    require(!g.empty() && arb_is_exact(s) && arb_is_finite(s), "secular function: bad point");
    const slong N = length(g) - 1, m = nearest_node(s, N);
    Vector functional(N + 1);
    Ball offset, distance;
    arb_sub_ui(offset, s, m * m, prec);
    bool flip = false;
    for (slong n = 0; n <= N; n++) {
        functional[n] = g[n];
        if (n == m) continue;
        flip ^= arf_cmp_ui(arb_midref(s), n * n) < 0;
        arb_sub_ui(distance, s, n * n, prec);
        arb_div(distance, offset, distance, prec);
        arb_mul(functional[n], functional[n], distance, prec);
    }
    if (flip) _arb_vec_neg(functional[0], functional[0], N + 1);
    return functional;
}

Vector secular_values(ThreadPool& pool, const Vector& g, const Vector& vector, const Ball& distance,
                      const Vector& known, const Vector& points, slong prec) {
    require(g.size() == vector.size() && (known.empty() || known.size() == g.size()),
            "secular function: lengths differ");
    Vector values(points.size());
    pool.for_each_reporting(length(points), 0, 1, [&](slong i) {
        Vector rest = secular_functional(g, points[i], prec);
        if (!known.empty()) _arb_vec_sub(rest[0], rest[0], known[0], length(g), prec);
        arb_dot(values[i], nullptr, 0, rest[0], 1, vector[0], 1, length(g), prec);
        Mag error, size; // Cauchy and Schwarz
        for (const Ball& each : rest) {
            arb_get_mag(size, each);
            mag_addmul(error, size, size);
        }
        mag_sqrt(error, error);
        arb_get_mag(size, distance);
        mag_mul(error, error, size);
        arb_add_error_mag(values[i], error);
    });
    return values;
}

std::pair<Vector, Vector> approx_secular_roots(ThreadPool& pool, const Vector& g,
                                               const Vector& vector, slong count, slong refined,
                                               slong bits, slong prec, slong search_bits) {
    require(search_bits >= 8, "secular function: the search needs more bits");
    require(g.size() == vector.size() && count < length(g), "secular function: too many roots");
    Vector weights(g.size()), roots;
    for (slong n = 0; n < length(g); n++)
        arf_mul(arb_midref(weights[n]), arb_midref(g[n]), arb_midref(vector[n]), prec,
                ARF_RND_NEAR);
    while (length(roots) < count) {
        std::optional<Ball> root = next_root(pool, weights, roots, search_bits, prec);
        if (!root) break;
        roots.push_back(std::move(*root));
        pool.report(0.3 * double(roots.size()) / double(count));
    }
    Vector slopes(std::min(refined, length(roots)));
    pool.for_each_reporting(length(slopes), 0.3, 1, [&](slong j) {
        slopes[j] = refine(pool, weights, roots[j], std::max(bits, search_bits), search_bits, prec);
    });
    return {std::move(roots), std::move(slopes)};
}

} // namespace weilcore

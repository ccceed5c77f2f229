// The summand is f(p) = w(log p) log p p^(-s), with s = 1/2 - i nu and w a weight. Around an
// anchor x, with p = x (1 + y),
//
//     f(p) = x^(-s) sum_j w_j log(1 + y)^j (1 + y)^(-s),
//
// where w_j are the Taylor coefficients of t w(t) at log x. The series in y do not depend on x,
// so all nodes share them.
#include "primes/evaluation.hpp"

#include <algorithm>
#include <cmath>

namespace weilcore {
namespace {

// A top node, with everything that does not depend on the frequency.
struct Block {
    Ball angle;        // step log x
    Vector powers;     // the sums of y^k
    Vector weights[2]; // x^(-1/2) w_j, for the cosine and for the sine
};

Block prepare(const Shape& shape, ulong start, const Limbs& node, const Waves& waves, slong prec) {
    const ulong anchor = start + 1;
    Block block;
    Ball logarithm, root, scale;
    arb_log_ui(logarithm, anchor, prec);
    arb_mul(block.angle, waves.step, logarithm, prec);
    arb_rsqrt_ui(root, anchor, prec);
    for (const int side : {0, 1}) {
        Vector& weight = block.weights[side] = side ? waves.sine_weight : waves.cosine_weight;
        weight.emplace(weight.begin());
        _arb_poly_taylor_shift(weight[0], logarithm, length(weight), prec);
        _arb_vec_scalar_mul(weight[0], weight[0], length(weight), root, prec);
    }
    arb_one(scale);
    for (slong k = 0; k < shape.orders.back(); k++) { // y = 2u / x
        Ball& power = block.powers.emplace_back();
        arb_set_round_fmpz(power, moment(shape.top_level(), node, k), prec);
        arb_mul(power, power, scale, prec);
        arb_mul_2exp_si(scale, scale, 1);
        arb_div_ui(scale, scale, anchor, prec);
    }
    return block;
}

// Row j has the coefficients c_jk of g_j = log(1 + y)^j (1 + y)^(-s). From
// (1 + y) g_j' = -s g_j + j g_(j-1), they obey (k + 1) c_j,k+1 = (-s - k) c_jk + j c_j-1,k.
std::vector<std::vector<ComplexBall>> log_power_series(const Team& team, const Ball& frequency,
                                                       slong rows, slong order, slong prec) {
    std::vector series(rows, std::vector<ComplexBall>(order));
    acb_one(series[0][0]);
    ComplexBall factor;
    arb_set(acb_imagref(factor), frequency);
    for (slong k = 0; k + 1 < order; k++) {
        team.check();
        arb_set_d(acb_realref(factor), -0.5 - double(k));
        for (slong j = 0; j < rows; j++) {
            ComplexBall& next = series[j][k + 1];
            acb_mul(next, series[j][k], factor, prec);
            if (j > 0) acb_addmul_ui(next, series[j - 1][k], j, prec);
            acb_div_ui(next, next, k + 1, prec);
        }
    }
    return series;
}

void add_block(Ball& cosine, Ball& sine, const Block& block, slong n,
               const std::vector<std::vector<ComplexBall>>& series, slong prec) {
    ComplexBall phase, dot, totals[2];
    for (slong j = 0; j < length(series); j++) {
        const slong order = length(block.powers);
        arb_dot(acb_realref(dot), nullptr, 0, acb_realref(series[j][0]), 2, block.powers[0], 1,
                order, prec);
        arb_dot(acb_imagref(dot), nullptr, 0, acb_imagref(series[j][0]), 2, block.powers[0], 1,
                order, prec);
        for (const int side : {0, 1})
            if (j < length(block.weights[side]))
                acb_addmul_arb(totals[side], dot, block.weights[side][j], prec);
    }
    Ball angle;
    arb_mul_ui(angle, block.angle, n, prec);
    arb_sin_cos(acb_imagref(phase), acb_realref(phase), angle, prec);
    for (ComplexBall& total : totals) acb_mul(total, total, phase, prec);
    arb_add(cosine, cosine, acb_realref(totals[0]), prec);
    arb_add(sine, sine, acb_imagref(totals[1]), prec);
}

Bound top_frequency(const Waves& waves) {
    Bound frequency;
    arb_get_mag(frequency, waves.step);
    mag_mul_ui(frequency, frequency, waves.N);
    return frequency;
}

// A bound on what truncating at one level costs, for each prime.
//
// Write L(f) = sum_(k < K) m_k 2^k f^(k)(x) / k! for what a node stands for. The sum of L over a
// node's children (for a leaf, of f over its primes) is the same series continued for ever, with
// moments that are at most the true ones (tree.cpp): m_k 2^k <= m W^k for m primes in a width W.
// By Cauchy's estimate on the disc of radius R = r x, the terms from K on are at most
// m M (W/R)^K / (1 - W/R). For X = 2^octave <= x < 2X, on that disc,
//
//     |z^(-s)| <= ((1 - r) X)^(-1/2) exp(nu asin r),    |log z| <= log(2X / (1 - r)),
//
// which gives M. Every prime passes through each level once, so the levels' bounds add.
//
// A leaf also drops the low bits of each u^k, which lowers m_k 2^k by at most m W^k (W/X)^(K - k).
// Times M / R^k, and summed over k < K, that is below m M (W/R)^K r / (1 - r) with R = r X.
Ball level_bound(const Shape& shape, slong level, const Bound& frequency, const Vector& weight) {
    const slong prec = 64, order = shape.order(level);
    const double width = std::ldexp(1, level - shape.octave); // W / X <= 1/2
    Ball ratio, rest, decay, logarithm, bound, term;
    arb_set_d(ratio, std::max(cauchy_ratio(order, mag_get_d(frequency)), 1.25 * width));
    arb_sub_ui(rest, ratio, 1, prec);
    arb_neg(rest, rest);

    arb_set_d(logarithm, std::ldexp(2, shape.octave));
    arb_div(logarithm, logarithm, rest, prec);
    arb_log(logarithm, logarithm, prec);
    for (auto coefficient = weight.rbegin(); coefficient != weight.rend(); coefficient++) {
        arb_abs(term, *coefficient);
        arb_add(bound, bound, term, prec);
        arb_mul(bound, bound, logarithm, prec);
    }
    arb_mul_2exp_si(term, rest, shape.octave);
    arb_rsqrt(term, term, prec);
    arb_mul(bound, bound, term, prec);
    arb_asin(term, ratio, prec);
    arb_mul(term, term, exact_ball(frequency), prec);
    arb_exp(term, term, prec);
    arb_mul(bound, bound, term, prec);

    arb_set_d(decay, width);
    arb_div(decay, decay, ratio, prec);
    Bound size, tail, dropped;
    arb_get_mag(size, bound);
    arb_get_mag(tail, decay);
    mag_geom_series(tail, tail, order);
    if (level == shape.leaf_level) {
        arb_pow_ui(term, decay, order, prec);
        arb_mul(term, term, ratio, prec);
        arb_div(term, term, rest, prec);
        arb_get_mag(dropped, term);
        mag_add(tail, tail, dropped);
    }
    mag_mul(size, size, tail);
    return exact_ball(size);
}

} // namespace

Sums moment_sums(Team& team, const Bytes& moments, const Waves& waves) {
    const Forest forest = finished_forest(team, moments);
    std::vector<std::tuple<const Shape*, ulong, const Limbs*>> nodes;
    slong order = 1;
    double swell = 0;
    for (const Tree& tree : forest) {
        const Shape& shape = tree.shape();
        for (const auto& [place, node] : tree.nodes())
            nodes.emplace_back(&shape, place.start, &node);
        order = std::max(order, shape.orders.back());
        const double turns =
            std::ldexp(mag_get_d(top_frequency(waves)), shape.top_level() - shape.octave);
        swell = std::max(swell, std::min(turns, double(order)));
    }
    // The terms swell to exp(nu W / x) before they fall, and cancel.
    const slong prec = waves.prec + slong(2 * swell) + 8;

    std::vector<Block> blocks(nodes.size());
    team.for_each(length(nodes), 1, [&](slong i) {
        const auto [shape, start, node] = nodes[i];
        blocks[i] = prepare(*shape, start, *node, waves, prec);
    });

    const slong rows = std::max(length(waves.cosine_weight), length(waves.sine_weight)) + 1;
    Vector cosines(waves.N + 1), sines(waves.N + 1);
    team.for_each_reporting(blocks.empty() ? 0 : waves.N + 1, 0, 1, [&](slong n) {
        Ball frequency;
        arb_mul_ui(frequency, waves.step, n, prec);
        const auto series = log_power_series(team, frequency, rows, order, prec);
        for (const Block& block : blocks) {
            team.check();
            add_block(cosines[n], sines[n], block, n, series, prec);
        }
    });
    return {std::move(cosines), std::move(sines)};
}

Vector truncation_bounds(Team& team, const Bytes& moments, const Waves& waves) {
    const Bound frequency = top_frequency(waves);
    Vector bounds(2);
    for (const Tree& tree : unpack_forest(team, moments))
        for (slong level = tree.shape().leaf_level; level <= tree.shape().top_level(); level++)
            for (const int side : {0, 1}) {
                const Vector& weight = side ? waves.sine_weight : waves.cosine_weight;
                const Ball each = level_bound(tree.shape(), level, frequency, weight);
                arb_addmul_ui(bounds[side], each, tree.prime_count(), 64);
            }
    return bounds;
}

} // namespace weilcore

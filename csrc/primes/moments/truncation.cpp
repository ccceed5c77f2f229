#include "primes/moments/truncation.hpp"

#include <cmath>

namespace weilcore {
namespace {

constexpr slong prec = 64;

// A bound on |w(log z) log z z^(-1/2)| for |z| >= rest X and |log z| <= log(2X / rest).
Ball amplitude_bound(slong octave, const Ball& rest, const Vector& weight) {
    Ball logarithm, bound, term;
    arb_set_d(logarithm, std::ldexp(2, octave));
    arb_div(logarithm, logarithm, rest, prec);
    arb_log(logarithm, logarithm, prec);
    for (auto coefficient = weight.rbegin(); coefficient != weight.rend(); coefficient++) {
        arb_abs(term, *coefficient);
        arb_add(bound, bound, term, prec);
        arb_mul(bound, bound, logarithm, prec);
    }
    arb_mul_2exp_si(term, rest, octave);
    arb_rsqrt(term, term, prec);
    arb_mul(bound, bound, term, prec);
    return bound;
}

// A bound on what taking the midpoint of the step costs, for each prime. The angle n step log p
// moves by at most N log p radii, and log p < octave + 1.
Ball step_bound(const TreeParameters& parameters, const TrigSumParameters& trig,
                const Vector& weight) {
    Ball one, moved;
    arb_one(one);
    arb_get_rad_arb(moved, trig.step);
    arb_mul_ui(moved, moved, trig.N * (parameters.octave + 1), prec);
    arb_mul(moved, moved, amplitude_bound(parameters.octave, one, weight), prec);
    return moved;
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
Ball level_bound(const TreeParameters& parameters, slong level, const Mag& frequency,
                 const Vector& weight) {
    const slong order = parameters.order(level);
    const double width = std::ldexp(1, level - parameters.octave); // W / X <= 1/2
    Ball ratio, rest, decay, term;
    arb_set_d(ratio, std::max(cauchy_ratio(order, mag_get_d(frequency)), 1.25 * width));
    arb_sub_ui(rest, ratio, 1, prec);
    arb_neg(rest, rest);

    Ball bound = amplitude_bound(parameters.octave, rest, weight);
    arb_asin(term, ratio, prec);
    arb_mul(term, term, exact_ball(frequency), prec);
    arb_exp(term, term, prec);
    arb_mul(bound, bound, term, prec);

    arb_set_d(decay, width);
    arb_div(decay, decay, ratio, prec);
    Mag size, tail, dropped;
    arb_get_mag(size, bound);
    arb_get_mag(tail, decay);
    mag_geom_series(tail, tail, order);
    if (level == parameters.leaf_level) {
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

Vector truncation_bounds(ThreadPool& pool, const Bytes& moments, const TrigSumParameters& trig) {
    const Mag frequency = trig.top_frequency();
    Vector bounds(2);
    for (const Tree& tree : deserialize_forest(pool, moments))
        for (const int side : {0, 1}) {
            const TreeParameters& parameters = tree.parameters();
            const Vector& weight = side ? trig.sine_weight : trig.cosine_weight;
            Ball each = step_bound(parameters, trig, weight);
            for (slong level = parameters.leaf_level; level <= parameters.top_level(); level++)
                arb_add(each, each, level_bound(parameters, level, frequency, weight), prec);
            arb_addmul_ui(bounds[side], each, tree.prime_count(), prec);
        }
    return bounds;
}

} // namespace weilcore

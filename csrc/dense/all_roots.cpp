#include "dense/all_roots.hpp"

#include <cmath>
#include <numeric>

namespace weilcore {
namespace {

using ComplexBalls = std::vector<ComplexBall>;

struct Secular {
    const Vector& weights;
    const std::vector<slong>& nodes;
    slong prec;

    // F(s) and F'(s). A short s makes the divisions take linear time.
    std::pair<ComplexBall, ComplexBall> at(const ComplexBall& s, bool with_slope) const {
        ComplexBall value, slope, distance, term;
        for (slong n = 0; n < length(nodes); n++) {
            acb_sub_si(distance, s, nodes[n], prec);
            acb_set_arb(term, weights[n]);
            acb_div(term, term, distance, prec);
            acb_add(value, value, term, prec);
            if (!with_slope) continue;
            acb_div(term, term, distance, prec);
            acb_sub(slope, slope, term, prec);
        }
        return {value, slope};
    }

    // Aberth's step for guess i, to about `bits` bits. It is 0 where F is lost in its radius.
    ComplexBall step(const ComplexBalls& guesses, slong i, slong bits) const {
        auto [value, sum] = at(guesses[i], true);
        ComplexBall term;
        if (acb_contains_zero(value) || !acb_is_finite(value)) return term;
        acb_get_mid(value, value);
        acb_div(sum, sum, value, bits);
        for (slong n = 0; n < length(nodes); n++) {
            acb_sub_si(term, guesses[i], nodes[n], bits);
            acb_inv(term, term, bits);
            acb_add(sum, sum, term, bits);
            if (n == i || n == length(guesses)) continue;
            acb_sub(term, guesses[i], guesses[n], bits);
            acb_inv(term, term, bits);
            acb_sub(sum, sum, term, bits);
        }
        acb_get_mid(sum, sum);
        acb_inv(sum, sum, bits);
        return acb_is_finite(sum) ? sum : ComplexBall();
    }
};

void require_shapes(const Vector& weights, const std::vector<slong>& nodes, slong prec) {
    require(weights.size() == nodes.size() && nodes.size() >= 2 && prec >= 2 &&
                std::is_sorted(nodes.begin(), nodes.end()),
            "roots: bad nodes");
}

// Returns how many leading bits of s stayed.
slong take_step(ComplexBall& s, const ComplexBall& step, slong bits) {
    acb_sub(s, s, step, bits);
    acb_get_mid(s, s);
    Mag size, change;
    acb_get_mag(size, s);
    acb_get_mag(change, step);
    if (mag_is_zero(change)) return bits;
    return mag_is_zero(size) ? 0
                             : slong(mag_get_d_log2_approx(size) - mag_get_d_log2_approx(change));
}

// Most roots are real, and show as sign changes on a grid. The other guesses start on a circle.
ComplexBalls starts(ThreadPool& pool, const Secular& F) {
    const double low = double(F.nodes.front()), high = double(F.nodes.back());
    std::vector<double> grid;
    for (slong n = 1; n < length(F.nodes); n++)
        for (const double part : {0.125, 0.375, 0.625, 0.875})
            grid.push_back(double(F.nodes[n - 1]) + part * double(F.nodes[n] - F.nodes[n - 1]));
    for (double reach = 0.125; reach < 1e4 * (high - low); reach *= 1.0625)
        grid.insert(grid.end(), {low - reach, high + reach});
    std::sort(grid.begin(), grid.end());

    std::vector<char> positive(grid.size());
    pool.for_each(length(grid), 8, [&](slong i) {
        ComplexBall s;
        acb_set_d(s, grid[i]);
        const auto above =
            F.nodes.end() - std::upper_bound(F.nodes.begin(), F.nodes.end(), grid[i]);
        positive[i] = (arf_sgn(arb_midref(acb_realref(F.at(s, false).first))) > 0) != above % 2;
    });
    ComplexBalls guesses;
    const slong degree = length(F.nodes) - 1;
    for (slong i = 1; i < length(grid) && length(guesses) < degree; i++)
        if (positive[i] != positive[i - 1])
            acb_set_d_d(guesses.emplace_back(), (grid[i] + grid[i - 1]) / 2,
                        (grid[i] - grid[i - 1]) / (i % 2 ? 16 : -16));
    for (slong k = 0, rest = degree - length(guesses); k < rest; k++) {
        const double angle = 0.4 + 6.283 * double(k) / double(rest), radius = (high - low) / 2;
        acb_set_d_d(guesses.emplace_back(), low + radius * (1 + std::cos(angle)),
                    radius * std::sin(angle));
    }
    return guesses;
}

std::pair<Vector, Vector> parts(const ComplexBalls& balls) {
    std::pair<Vector, Vector> both;
    for (const ComplexBall& z : balls) {
        both.first.emplace_back(acb_realref(z));
        both.second.emplace_back(acb_imagref(z));
    }
    return both;
}

// For distinct s_i, p / sum w is the characteristic polynomial of diag(s) - W 1^T, where
// W_i = p(s_i) / (sum w prod_(j != i) (s_i - s_j)). So Gershgorin's discs lie within degree |W_i|
// of the s_i.
Mag gershgorin_radius(const Secular& F, const Mag& leading, const ComplexBalls& guesses, slong i) {
    Mag radius, factor;
    ComplexBall distance;
    acb_get_mag(radius, F.at(guesses[i], false).first);
    mag_mul_ui(radius, radius, guesses.size());
    mag_div(radius, radius, leading);
    for (slong n = 0; n < length(F.nodes); n++) {
        acb_sub_si(distance, guesses[i], F.nodes[n], 64);
        acb_get_mag(factor, distance);
        mag_mul(radius, radius, factor);
        if (n == i || n == length(guesses)) continue;
        acb_sub(distance, guesses[i], guesses[n], 64);
        acb_get_mag_lower(factor, distance);
        mag_div(radius, radius, factor);
    }
    // A guess at a node gives infinity times zero, which Arb takes for zero.
    if (mag_is_zero(radius)) mag_inf(radius);
    return radius;
}

} // namespace

std::pair<Vector, Vector> approx_all_roots(ThreadPool& pool, const Vector& weights,
                                           const std::vector<slong>& nodes, slong bits,
                                           slong prec) {
    require_shapes(weights, nodes, std::min(bits, prec));
    const Secular F{weights, nodes, prec};
    ComplexBalls guesses = starts(pool, F);
    std::vector<slong> moving(guesses.size());
    std::iota(moving.begin(), moving.end(), 0);
    // A cluster draws the guesses in at about a bit a sweep, until they tell its roots apart.
    for (slong sweep = 0; sweep < bits + 4 * length(nodes) && !moving.empty(); sweep++) {
        ComplexBalls steps(moving.size());
        pool.for_each(length(moving), 1,
                      [&](slong k) { steps[k] = F.step(guesses, moving[k], bits); });
        std::vector<slong> unsettled;
        for (slong k = 0; k < length(moving); k++)
            if (take_step(guesses[moving[k]], steps[k], bits) < 2 * bits / 3)
                unsettled.push_back(moving[k]);
        moving = std::move(unsettled);
        pool.report(1 - double(moving.size()) / double(guesses.size()));
    }
    return parts(guesses);
}

std::pair<Vector, Vector> root_squares(ThreadPool& pool, const Vector& weights,
                                       const std::vector<slong>& nodes,
                                       const std::pair<Vector, Vector>& guesses,
                                       const std::vector<slong>& refined, slong prec) {
    require_shapes(weights, nodes, prec);
    const slong degree = length(nodes) - 1;
    require(length(guesses.first) == degree && length(guesses.second) == degree,
            "roots: lengths differ");
    const Secular F{weights, nodes, prec};
    ComplexBalls centres(degree);
    for (slong i = 0; i < degree; i++) {
        acb_set_arb_arb(centres[i], guesses.first[i], guesses.second[i]);
        acb_get_mid(centres[i], centres[i]);
    }
    const ComplexBalls rough = centres;
    for (const slong i : refined) require(0 <= i && i < degree, "roots: bad index");
    pool.for_each_reporting(length(refined), 0, 0.9, [&](slong k) {
        ComplexBalls own = rough;
        const slong i = refined[k];
        for (slong bits = 32; bits < prec;) {
            pool.check();
            bits = std::min(prec, std::max(acb_bits(own[i]), bits + 3 * bits / 4));
            take_step(own[i], F.step(own, i, bits), bits);
        }
        centres[i] = own[i];
    });

    Ball sum;
    for (const Ball& weight : weights) arb_add(sum, sum, weight, prec);
    Mag leading;
    arb_get_mag_lower(leading, sum);
    ComplexBalls squares = centres;
    pool.for_each(degree, 1, [&](slong i) {
        acb_add_error_mag(squares[i], gershgorin_radius(F, leading, centres, i));
    });
    return parts(squares);
}

} // namespace weilcore

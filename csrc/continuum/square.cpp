#include "continuum/square.hpp"

#include "continuum/series.hpp"

#include <array>

namespace weilcore {
namespace {

using Band = std::vector<MomentSeries>; // for the weights t G G, t G H and t H H

// Each band of far rows is at most as wide as its distance from the middle.
std::vector<Band> far_bands(ThreadPool& pool, const Rows& schur, slong middle,
                            const FarWeights& far) {
    const slong count = schur.size() - middle;
    const auto& [G, H] = schur.pairs[0];
    std::vector<double> nodes(count);
    std::array<DoubleBalls, 3> weights;
    slong row = middle;
    for (slong run = 0; run < length(far.ends); run++) {
        require(row < far.ends[run] && far.ends[run] <= schur.size(), "the runs are out of order");
        for (const DoubleBall t(far.values[run]); row < far.ends[run]; row++) {
            nodes[row - middle] = schur.node(row);
            weights[0].push_back(t * G[row] * G[row]);
            weights[1].push_back(t * G[row] * H[row]);
            weights[2].push_back(t * H[row] * H[row]);
        }
    }
    require(row == schur.size(), "the runs leave out some rows");

    const double edge = schur.node(middle - 1);
    std::vector<slong> starts{0};
    for (slong i = 1; i < count; i++)
        if (nodes[i] - nodes[starts.back()] > nodes[starts.back()] - edge) starts.push_back(i);
    std::vector<Band> bands(starts.size());
    starts.push_back(count);
    pool.for_each(length(bands), 1, [&](slong j) {
        for (DoubleBalls& each : weights) {
            const slong start = starts[j], size = starts[j + 1] - start;
            bands[j].push_back(MomentSeries::of(&nodes[start], &each[start], size, edge));
            pool.check();
        }
    });
    return bands;
}

} // namespace

Rows completed_square(ThreadPool& pool, const Rows& schur, slong middle, const FarWeights& far) {
    require(schur.pairs.size() == 1 && 1 <= middle && middle < schur.size(), "too few rows");
    require(far.values.size() == far.ends.size() + 1, "each run needs a value, and so do the rest");
    const std::vector<Band> bands = far_bands(pool, schur, middle, far);
    const DoubleBalls &G = schur.pairs[0].g, &H = schur.pairs[0].h;

    // The rows beyond take at most alpha_g G G^T + alpha_h H H^T + alpha_z diag(z).
    const DoubleBall t(far.values.back()), g_norm(far.g_norm), h_norm(far.h_norm);
    const double gap = schur.node(schur.size()) - schur.node(middle - 1);
    DoubleBalls z(middle);
    for (slong i = 0; i < middle; i++)
        z[i] = (h_norm * G[i].size() + g_norm * H[i].size()) * schur.node(i) / gap;
    const DoubleBall alpha_g = t * h_norm * h_norm * 1.25, alpha_h = t * g_norm * g_norm * 10;
    const DoubleBall alpha_z = t * sum(z.data(), middle) * 10;

    Rows result(schur.first, schur.step, middle, 2);
    pool.for_each(middle, 256, [&](slong i) {
        const double x = schur.node(i);
        std::array<CauchySums, 3> sums; // with the denominator x_i - x_l, which is negative
        for (const Band& band : bands)
            for (int j = 0; j < 3; j++) {
                const CauchySums part = band[j](x);
                sums[j] = {sums[j].once + part.once, sums[j].twice + part.twice};
            }
        const auto& [gg, gh, hh] = sums;
        const DoubleBall U = H[i] * gh.once - G[i] * hh.once + alpha_g * x * G[i];
        const DoubleBall V = H[i] * gg.once - G[i] * gh.once - alpha_h * x * H[i];
        result.pairs[0].g[i] = G[i], result.pairs[0].h[i] = H[i] - U;
        result.pairs[1].g[i] = H[i], result.pairs[1].h[i] = V;
        result.d[i] = schur.d[i] - G[i] * G[i] * (hh.twice + alpha_g) + G[i] * H[i] * gh.twice * 2 -
                      H[i] * H[i] * (gg.twice + alpha_h) - alpha_z * z[i];
    });
    return result;
}

} // namespace weilcore

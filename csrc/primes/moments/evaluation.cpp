// The summand is f(p) = w(log p) log p p^(-s), with s = 1/2 - i nu and w a weight. Around an
// anchor x, with p = x (1 + y),
//
//     f(p) = x^(-s) sum_j w_j log(1 + y)^j (1 + y)^(-s),
//
// where w_j are the Taylor coefficients of t w(t) at log x. The series in y do not depend on x,
// so all nodes share them.
#include "primes/moments/evaluation.hpp"

#include "batch/arithmetic.hpp"

#include <algorithm>
#include <cmath>

namespace weilcore {
namespace {

// A top node, with everything that does not depend on the frequency.
struct Block {
    Ball angle;             // step log x
    Multipliers powers;     // the sums of y^k / k!
    Multipliers weights[2]; // x^(-1/2) w_j, for the cosine and for the sine
};

// What the nodes of one tree share.
struct Terms {
    slong level;
    std::vector<slong> bits; // of each term
};

// A small term needs few bits. Each comes from the one before, so the bits never rise.
std::vector<slong> falling_bits(const std::vector<double>& sizes, slong prec) {
    const auto peak = std::max_element(sizes.begin(), sizes.end());
    std::vector<slong> bits;
    for (auto size = sizes.begin(); size != sizes.end(); size++)
        bits.push_back(std::max<slong>(prec + slong(*std::max(size, peak)), 16));
    return bits;
}

Block prepare(const Terms& terms, ulong start, const Limbs& node, const Limbs* less,
              const TrigSumParameters& trig, slong prec) {
    const ulong anchor = start + 1;
    Block block;
    Ball logarithm, root, scale, power;
    arb_log_ui(logarithm, anchor, prec);
    arb_mul(block.angle, trig.step, logarithm, prec);
    arb_rsqrt_ui(root, anchor, prec);
    for (const int side : {0, 1}) {
        Vector weight = side ? trig.sine_weight : trig.cosine_weight;
        weight.emplace(weight.begin());
        _arb_poly_taylor_shift(weight[0], logarithm, length(weight), prec);
        _arb_vec_scalar_mul(weight[0], weight[0], length(weight), root, prec);
        for (const Ball& each : weight) block.weights[side].push_back(each, prec);
    }
    arb_one(scale);
    Ball other;
    for (slong k = 0; k < length(terms.bits); k++) {
        const slong bits = terms.bits[k] + 8; // as the roundings of the scale add up
        set_to_moment(power, terms.level, node, k, bits);
        if (less) set_to_moment(other, terms.level, *less, k, bits);
        if (less) arb_sub(power, power, other, bits);
        arb_mul(power, power, scale, bits);
        block.powers.push_back(power, terms.bits[k]);
        arb_mul_2exp_si(scale, scale, 1);
        const bool fits = anchor <= UWORD_MAX / max_order;
        arb_div_ui(scale, scale, fits ? anchor * (k + 1) : anchor, bits);
        if (!fits) arb_div_ui(scale, scale, k + 1, bits);
    }
    return block;
}

// The derivatives c_k of g_j = log(1 + y)^j (1 + y)^(-s) at y = 0, at sixteen frequencies.
struct Series {
    BallBatches real, imaginary;
};

// From (1 + y) g_j' = -s g_j + j g_(j-1), they obey c_j,k+1 = (-s - k) c_jk + j c_j-1,k.
std::vector<Series> log_power_series(const ThreadPool& pool, const BallBatch& frequency, slong rows,
                                     const std::vector<slong>& bits) {
    const auto constant = [](double value) {
        Ball ball;
        arb_set_d(ball, value);
        return BallBatch(ball, 64);
    };
    std::vector series(rows, Series{BallBatches(bits.size()), BallBatches(bits.size())});
    series[0].real[0] = constant(1);
    BallBatches indices;
    for (slong j = 0; j < rows; j++) indices.push_back(constant(double(j)));
    for (slong k = 0; k + 1 < length(bits); k++) {
        pool.check();
        const BallBatch real = constant(-0.5 - double(k));
        for (slong j = 0; j < rows; j++) {
            auto& [x, y] = series[j];
            const auto& [last_x, last_y] = series[std::max<slong>(j - 1, 0)];
            sum(pool, x[k + 1],
                {{&real, &x[k]}, {&frequency, &y[k], -1}, {&indices[j], &last_x[k]}}, bits[k + 1]);
            sum(pool, y[k + 1], {{&real, &y[k]}, {&frequency, &x[k]}, {&indices[j], &last_y[k]}},
                bits[k + 1]);
        }
    }
    return series;
}

// The cosine sums and the sine sums, at sixteen frequencies.
using Shares = std::array<BallBatch, 2>;

// One block's share, for `count` values of n from `first` on.
Shares block_shares(const ThreadPool& pool, const Block& block, const std::vector<Series>& series,
                    slong first, slong count, slong prec) {
    Series dots;
    for (const Series& row : series) {
        pool.check();
        dots.real.push_back(dot(pool, row.real, block.powers, prec));
        dots.imaginary.push_back(dot(pool, row.imaginary, block.powers, prec));
    }

    // Stepping the phase 15 times costs it 8 bits.
    ComplexBall turn, phase;
    Ball angle;
    arb_sin_cos(acb_imagref(turn), acb_realref(turn), block.angle, prec);
    arb_mul_ui(angle, block.angle, first, prec);
    arb_sin_cos(acb_imagref(phase), acb_realref(phase), angle, prec);
    Vector cosines(count), sines(count);
    for (int lane = 0; lane < count; lane++) {
        if (lane) acb_mul(phase, phase, turn, prec);
        acb_get_real(cosines[lane], phase);
        acb_get_imag(sines[lane], phase);
    }
    const BallBatch cosine(cosines.data(), count, prec), sine(sines.data(), count, prec);
    Shares shares;
    for (const int side : {0, 1}) {
        const BallBatch x = dot(pool, dots.real, block.weights[side], prec),
                        y = dot(pool, dots.imaginary, block.weights[side], prec);
        if (side) sum(pool, shares[1], {{&x, &sine}, {&y, &cosine}}, prec);
        if (!side) sum(pool, shares[0], {{&x, &cosine}, {&y, &sine, -1}}, prec);
    }
    return shares;
}

bool same_blocks(const Forest& left, const Forest& right) {
    const auto same_place = [](const auto& x, const auto& y) {
        return x.first.start == y.first.start;
    };
    const auto same_tree = [&](const Tree& x, const Tree& y) {
        return !(x.parameters() < y.parameters() || y.parameters() < x.parameters()) &&
               std::equal(x.nodes().begin(), x.nodes().end(), y.nodes().begin(), y.nodes().end(),
                          same_place);
    };
    return std::equal(left.begin(), left.end(), right.begin(), right.end(), same_tree);
}

} // namespace

Sums moment_sums(ThreadPool& pool, const Bytes& moments, const Bytes& subtracted,
                 TrigSumParameters trig, slong begin, slong end) {
    require(0 <= begin && begin <= end && end <= trig.N + 1 && begin % batch_lanes == 0,
            "moments: bad modes");
    // Terms that swell and cancel would magnify this radius. `truncation_bounds` accounts for it.
    mag_zero(arb_radref(trig.step));
    const Forest forest = finished_forest(pool, moments);
    const Forest others = finished_forest(pool, subtracted);
    require(others.empty() || same_blocks(forest, others), "moments: the forests' blocks differ");
    std::vector<std::vector<double>> sizes;
    std::vector<double> largest; // of each term, over the trees
    for (const Tree& tree : forest) {
        const TreeParameters& shape = tree.parameters();
        const auto& own =
            sizes.emplace_back(term_sizes(shape.orders.back(), shape.octave - shape.top_level(),
                                          mag_get_d(trig.top_frequency())));
        largest.resize(std::max(largest.size(), own.size()), -INFINITY);
        for (slong k = 0; k < length(own); k++) largest[k] = std::max(largest[k], own[k]);
    }
    if (forest.empty()) return {Vector(end - begin), Vector(end - begin)};
    const std::vector<slong> bits = falling_bits(largest, trig.prec);
    const slong prec = bits[0];
    std::vector<Terms> terms;
    std::vector<std::tuple<slong, ulong, const Limbs*, const Limbs*>> nodes;
    for (slong i = 0; i < length(forest); i++) {
        terms.push_back({forest[i].parameters().top_level(), falling_bits(sizes[i], trig.prec)});
        for (const auto& [place, node] : forest[i].nodes())
            nodes.emplace_back(i, place.start, &node,
                               others.empty() ? nullptr : &others[i].nodes().at(place));
    }
    const slong rows = std::max(length(trig.cosine_weight), length(trig.sine_weight)) + 1;
    const slong batches = batches_for(end - begin);
    const auto lanes_in = [&](slong batch) {
        return std::min<slong>(batch_lanes, end - begin - batch * batch_lanes);
    };

    // Some 32 MB of series are held at once, or two batches' worth if that is more.
    const slong series_bytes = rows * length(bits) * 3 * (prec + 400), blocks_at_once = 48;
    const slong batches_at_once = std::clamp<slong>((1 << 25) / series_bytes, 2, 16);
    Vector cosines(end - begin), sines(end - begin);
    for (slong batch = 0; batch < batches; batch += batches_at_once) {
        std::vector<std::vector<Series>> series(std::min(batches_at_once, batches - batch));
        const auto first_mode = [&](slong i) { return begin + (batch + i) * batch_lanes; };
        const auto make_series = [&](slong i) {
            Vector frequencies(lanes_in(batch + i));
            for (slong lane = 0; lane < length(frequencies); lane++)
                arb_mul_ui(frequencies[lane], trig.step, first_mode(i) + lane, prec);
            series[i] = log_power_series(pool, batched(frequencies, prec)[0], rows, bits);
        };
        for (slong done = 0; done < length(nodes); done += blocks_at_once) {
            std::vector<Block> blocks(std::min(blocks_at_once, length(nodes) - done));
            const slong unmade = done ? 0 : length(series); // these go beside the first blocks
            pool.for_each(unmade + length(blocks), 1, [&](slong task) {
                if (task < unmade) return make_series(task);
                const auto [tree, start, node, less] = nodes[done + task - unmade];
                blocks[task - unmade] = prepare(terms[tree], start, *node, less, trig, prec);
            });
            std::vector shares(series.size(), std::vector<Shares>(blocks.size()));
            pool.for_each(length(series) * length(blocks), 1, [&](slong task) {
                const slong i = task / length(blocks), b = task % length(blocks);
                shares[i][b] = block_shares(pool, blocks[b], series[i], first_mode(i),
                                            lanes_in(batch + i), prec);
            });
            pool.for_each(2 * length(series), 1, [&](slong task) {
                const slong i = task / 2, side = task % 2;
                std::vector<Term> all;
                for (const Shares& share : shares[i]) all.push_back({&share[side]});
                BallBatch total;
                sum(pool, total, all.data(), length(all), prec);
                Ball* const sums = &(side ? sines : cosines)[(batch + i) * batch_lanes];
                for (int lane = 0; lane < lanes_in(batch + i); lane++)
                    arb_add(sums[lane], sums[lane], total.ball(lane), prec);
            });
            const double part = double(done + length(blocks)) / double(nodes.size());
            pool.report((double(batch) + part * double(series.size())) / double(batches));
        }
    }
    return {std::move(cosines), std::move(sines)};
}

} // namespace weilcore

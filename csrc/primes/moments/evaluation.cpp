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
    BallBatches powers;     // the sums of y^k
    BallBatches weights[2]; // x^(-1/2) w_j, for the cosine and for the sine
};

std::vector<double> term_sizes(const TreeParameters& parameters, const TrigSumParameters& trig) {
    return weilcore::term_sizes(parameters.orders.back(),
                                parameters.octave - parameters.top_level(),
                                mag_get_d(trig.top_frequency()));
}

Block prepare(const TreeParameters& parameters, ulong start, const Limbs& node, const Limbs* less,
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
        for (const Ball& each : weight) block.weights[side].emplace_back(each, prec);
    }
    arb_one(scale);
    // A small term needs few bits. Each scale comes from the one before, so the bits never rise.
    const std::vector<double> sizes = term_sizes(parameters, trig);
    const auto peak = std::max_element(sizes.begin(), sizes.end());
    for (slong k = 0; k < length(sizes); k++) {
        const slong spared = k > peak - sizes.begin() ? slong(*peak - sizes[k]) : 0;
        const slong bits = std::max<slong>(prec - spared, 0) + 32;
        Integer exact = moment(parameters.top_level(), node, k);
        if (less) fmpz_sub(exact, exact, moment(parameters.top_level(), *less, k));
        arb_set_round_fmpz(power, exact, bits);
        arb_mul(power, power, scale, bits);
        block.powers.emplace_back(power, bits);
        arb_mul_2exp_si(scale, scale, 1);
        arb_div_ui(scale, scale, anchor, bits);
    }
    return block;
}

// The coefficients c_k of g_j = log(1 + y)^j (1 + y)^(-s), at sixteen frequencies.
struct Series {
    BallBatches real, imaginary;
};

// From (1 + y) g_j' = -s g_j + j g_(j-1), they obey (k + 1) c_j,k+1 = (-s - k) c_jk + j c_j-1,k.
std::vector<Series> log_power_series(const ThreadPool& pool, const BallBatch& frequency, slong rows,
                                     slong order, slong prec) {
    const auto constant = [](double value) {
        Ball ball;
        arb_set_d(ball, value);
        return BallBatch(ball, 64);
    };
    std::vector series(rows, Series{BallBatches(order), BallBatches(order)});
    series[0].real[0] = constant(1);
    BallBatches indices;
    for (slong j = 0; j < rows; j++) indices.push_back(constant(double(j)));
    Divisors next, ones;
    ones.fill(1);
    for (slong k = 0; k + 1 < order; k++) {
        pool.check();
        const BallBatch real = constant(-0.5 - double(k));
        next.fill(k + 1);
        for (slong j = 0; j < rows; j++) {
            auto& [x, y] = series[j];
            const auto& [last_x, last_y] = series[std::max<slong>(j - 1, 0)];
            sum(pool, x[k + 1],
                {{&real, &x[k]}, {&frequency, &y[k], -1}, {&indices[j], &last_x[k]}}, prec);
            sum(pool, y[k + 1], {{&real, &y[k]}, {&frequency, &x[k]}, {&indices[j], &last_y[k]}},
                prec);
            for (BallBatch* part : {&x[k + 1], &y[k + 1]})
                divide(pool, *part, *part, next, ones, prec);
        }
    }
    return series;
}

// Over the batches that `y` has.
BallBatch dot(const ThreadPool& pool, const BallBatches& x, const BallBatches& y, slong prec) {
    std::vector<Term> terms;
    for (slong k = 0; k < length(y); k++) terms.push_back({&x[k], &y[k]});
    BallBatch result;
    sum(pool, result, terms.data(), length(terms), prec);
    return result;
}

// One block's share of the cosine and the sine sums, for `count` values of n from `first` on.
Sums block_sums(const ThreadPool& pool, const Block& block, const std::vector<Series>& series,
                slong first, slong count, slong prec) {
    Series dots;
    for (const Series& row : series) {
        pool.check();
        dots.real.push_back(dot(pool, row.real, block.powers, prec));
        dots.imaginary.push_back(dot(pool, row.imaginary, block.powers, prec));
    }
    Series totals;
    for (const BallBatches& weight : block.weights) {
        totals.real.push_back(dot(pool, dots.real, weight, prec));
        totals.imaginary.push_back(dot(pool, dots.imaginary, weight, prec));
    }

    // Stepping the phase 15 times costs it 8 bits.
    ComplexBall turn, phase;
    Ball angle;
    arb_sin_cos(acb_imagref(turn), acb_realref(turn), block.angle, prec);
    arb_mul_ui(angle, block.angle, first, prec);
    arb_sin_cos(acb_imagref(phase), acb_realref(phase), angle, prec);
    Vector cosines(count), sines(count);
    for (int lane = 0; lane < count; lane++) {
        arb_mul(cosines[lane], totals.real[0].ball(lane), acb_realref(phase), prec);
        arb_submul(cosines[lane], totals.imaginary[0].ball(lane), acb_imagref(phase), prec);
        arb_mul(sines[lane], totals.real[1].ball(lane), acb_imagref(phase), prec);
        arb_addmul(sines[lane], totals.imaginary[1].ball(lane), acb_realref(phase), prec);
        acb_mul(phase, phase, turn, prec);
    }
    return {std::move(cosines), std::move(sines)};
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
    std::vector<std::tuple<const TreeParameters*, ulong, const Limbs*, const Limbs*>> nodes;
    slong order = 1;
    double swell = 0;
    for (slong i = 0; i < length(forest); i++) {
        const TreeParameters& parameters = forest[i].parameters();
        for (const auto& [place, node] : forest[i].nodes())
            nodes.emplace_back(&parameters, place.start, &node,
                               others.empty() ? nullptr : &others[i].nodes().at(place));
        order = std::max(order, parameters.orders.back());
        for (const double size : term_sizes(parameters, trig)) swell = std::max(swell, size);
    }
    const slong prec = trig.prec + slong(swell) + 24;
    const slong rows = std::max(length(trig.cosine_weight), length(trig.sine_weight)) + 1;
    const slong batches = nodes.empty() ? 0 : batches_for(end - begin);
    const auto lanes_in = [&](slong batch) {
        return std::min<slong>(batch_lanes, end - begin - batch * batch_lanes);
    };

    // Some 32 MB of series are held at once, or two batches' worth if that is more.
    const slong series_bytes = 2 * rows * order * 3 * (prec + 200), blocks_at_once = 256;
    const slong batches_at_once = std::clamp<slong>((1 << 25) / series_bytes, 2, 16);
    Vector cosines(end - begin), sines(end - begin);
    for (slong batch = 0; batch < batches; batch += batches_at_once) {
        std::vector<std::vector<Series>> series(std::min(batches_at_once, batches - batch));
        pool.for_each(length(series), 1, [&](slong i) {
            Vector frequencies(lanes_in(batch + i));
            for (slong lane = 0; lane < length(frequencies); lane++)
                arb_mul_ui(frequencies[lane], trig.step, begin + (batch + i) * batch_lanes + lane,
                           prec);
            series[i] = log_power_series(pool, batched(frequencies, prec)[0], rows, order, prec);
        });
        for (slong done = 0; done < length(nodes); done += blocks_at_once) {
            std::vector<std::vector<Sums>> shares(std::min(blocks_at_once, length(nodes) - done));
            pool.for_each(length(shares), 1, [&](slong b) {
                const auto [parameters, start, node, less] = nodes[done + b];
                const Block block = prepare(*parameters, start, *node, less, trig, prec);
                for (slong i = 0; i < length(series); i++)
                    shares[b].push_back(block_sums(pool, block, series[i],
                                                   begin + (batch + i) * batch_lanes,
                                                   lanes_in(batch + i), prec));
            });
            for (const std::vector<Sums>& share : shares) // in order, whatever the threads did
                for (slong i = 0; i < length(series); i++) {
                    const slong n = (batch + i) * batch_lanes, count = lanes_in(batch + i);
                    _arb_vec_add(cosines[n], cosines[n], share[i].first[0], count, prec);
                    _arb_vec_add(sines[n], sines[n], share[i].second[0], count, prec);
                }
            const double part = double(done + length(shares)) / double(nodes.size());
            pool.report((double(batch) + part * double(series.size())) / double(batches));
        }
    }
    return {std::move(cosines), std::move(sines)};
}

} // namespace weilcore

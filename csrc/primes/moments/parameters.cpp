// The cost model. It counts cycles, with constants measured on processors with AVX2. They are
// fixed, so that every machine of a cluster builds the same trees.
#include "primes/moments/parameters.hpp"

#include "primes/direct/direct.hpp"
#include "primes/moments/leaves.hpp"

#include <algorithm>
#include <cmath>

namespace weilcore {
namespace {

constexpr double max_table_bytes = 48 << 20;

// Of one product of balls: a call's overhead, then Karatsuba and Toom's exponent.
double product_cost(slong bits) { return 150 + 9 * std::pow(double(bits) / 64, 1.6); }

// Of one prime among many, by the direct loop's own model.
double direct_cost(const Demand& demand) {
    constexpr slong terms = 1024;
    return 2.2e9 * weilcore::direct_cost(terms, demand.modes - 1, demand.bits + 32).first / terms;
}

// For each batch of modes, six dot products whose terms shrink, and two sines. For each mode a
// complex product, and for each moment one conversion.
double evaluation_cost(Demand demand, slong order, slong fall) {
    const std::vector<double> sizes = term_sizes(order, fall, demand.frequency);
    demand.bits += slong(*std::max_element(sizes.begin(), sizes.end()));
    const double batches = std::ceil(double(demand.modes) / batch_lanes), k = double(order);
    const double places = double(demand.bits) / digit_bits + 3;
    const double term = 0.33 * places * places + 8 * places + 80;
    return 6 * batches * k * term +
           (100 * batches + 5 * double(demand.modes) + 2.5 * k) * product_cost(demand.bits);
}

// Pascal's triangle over slots that hold the longest moment, and the copies into and out of them.
double merge_cost(slong level, slong order) {
    const double k = double(order), slot = double(short_limbs_for(level * order));
    return 0.05 * k * k * slot + k * (150 + 5 * slot) + 1200;
}

// Of all the leaves of an octave: the sums, their nodes, and making and fetching the table.
double leaves_cost(const TreeParameters& parameters, double primes, double classes) {
    const double lanes = double(LeafTable::lane_count(parameters));
    const double rows = std::ldexp(1, parameters.leaf_level - 1);
    const double leaves = std::ldexp(classes, parameters.octave - parameters.leaf_level);
    if (8 * rows * lanes > max_table_bytes) return INFINITY;
    const double fetches = leaves / double(LeafTable::leaves_per_batch(parameters));
    return lanes * (0.3 * primes + 15 * leaves + rows * (10 + 2 * fetches));
}

// The least order at which one level's bound (truncation.cpp), summed over the octave's primes,
// is below 2^-bits; 0 if there is none.
slong order_needed(const Demand& demand, slong octave, slong level) {
    const double wanted = double(demand.bits) + double(octave) / 2 + 8;
    const auto suffices = [&](slong order) {
        const double ratio = cauchy_ratio(order, demand.frequency);
        const double gain = double(octave - level) + std::log2(ratio);
        const double growth = demand.frequency * std::asin(ratio) / std::log(2);
        return gain > 0.5 && double(order) * gain - growth >= wanted;
    };
    if (!suffices(max_order)) return 0;
    slong too_few = 0, enough = max_order;
    while (enough - too_few > 1) {
        const slong middle = (too_few + enough) / 2;
        (suffices(middle) ? enough : too_few) = middle;
    }
    return enough;
}

} // namespace

TreeParameters::TreeParameters(slong octave, slong leaf_level, std::vector<slong> orders)
    : octave(octave), leaf_level(leaf_level), orders(std::move(orders)) {
    const auto& list = this->orders;
    require(min_leaf_level <= leaf_level && leaf_level <= max_leaf_level && !list.empty() &&
                top_level() < octave && octave < 64,
            "moments: impossible levels");
    require(list.front() >= 1 && list.back() <= max_order &&
                std::is_sorted(list.begin(), list.end()),
            "moments: impossible orders");
}

double cauchy_ratio(slong order, double frequency) {
    return std::min(15.0 / 16, double(order) / std::hypot(double(order), frequency));
}

std::vector<double> term_sizes(slong order, slong fall, double frequency) {
    std::vector<double> sizes{0};
    for (slong k = 1; k < order; k++)
        sizes.push_back(sizes.back() + std::log2(1 + frequency / double(k)) - double(fall));
    return sizes;
}

std::optional<TreeParameters> choose_tree(const Demand& demand, slong octave, bool forced) {
    require(0 <= octave && octave < 64 && demand.bits >= 1 && demand.modes >= 1 &&
                demand.uses >= 1 && demand.classes >= 1 && demand.frequency >= 0,
            "moments: impossible plan");
    std::vector<slong> orders(min_leaf_level); // indexed by level
    std::vector<double> evaluations(min_leaf_level);
    for (slong level = min_leaf_level; level < octave; level++) {
        const slong order = order_needed(demand, octave, level);
        if (order == 0) break;
        orders.push_back(std::max(order, orders.back()));
        evaluations.push_back(evaluation_cost(demand, orders.back(), octave - level));
    }

    const double primes = std::ldexp(1, octave) / ((double(octave) + 0.5) * std::log(2));
    const double uses = double(demand.uses), classes = double(demand.classes);
    // Opposite values of a character are evaluated together.
    const double evaluated = demand.classes % 2 ? 1 : 0.5;
    double least = forced ? INFINITY : uses * primes * direct_cost(demand);
    std::optional<TreeParameters> best;
    for (slong leaf = min_leaf_level; leaf <= max_leaf_level && leaf < length(orders); leaf++) {
        double gathering =
            leaves_cost(TreeParameters(octave, leaf, {orders[leaf]}), primes, classes);
        for (slong top = leaf; top < length(orders); top++) {
            const double nodes = std::ldexp(classes, octave - top);
            if (top > leaf) gathering += nodes * merge_cost(top, orders[top]);
            // One more node stands for this tree's share of the series.
            const double cost = gathering + uses * (evaluated * nodes + 1) * evaluations[top];
            if (cost < least) {
                least = cost;
                best =
                    TreeParameters(octave, leaf, {orders.begin() + leaf, orders.begin() + top + 1});
            }
        }
    }
    return best;
}

} // namespace weilcore

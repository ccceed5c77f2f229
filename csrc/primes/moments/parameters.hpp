// The tree of moments over one octave [2^octave, 2^(octave + 1)), and how its parameters are
// chosen.
//
// A node of level l covers 2^l integers from a multiple x0 of 2^l. Its primes are
// p = x0 + 1 + 2u with 0 <= u < 2^(l - 1), and its moments are the integers m_k = sum of u^k
// for k < order(l), or a little less where something was truncated. Anchoring at the left end keeps
// every term nonnegative, which the bounds in tree.cpp and truncation.cpp rely on.
#pragma once

#include "base/numbers.hpp"

#include <algorithm>
#include <optional>
#include <tuple>

namespace weilcore {

constexpr slong min_leaf_level = 3, max_leaf_level = 17;
constexpr slong max_order = 4096;

struct TreeParameters {
    slong octave, leaf_level;
    std::vector<slong> orders; // of the levels leaf_level .. top_level

    // Throws std::invalid_argument unless the top level is below the octave and orders never fall.
    TreeParameters(slong octave, slong leaf_level, std::vector<slong> orders);

    slong top_level() const { return leaf_level + length(orders) - 1; }
    slong order(slong level) const { return orders[level - leaf_level]; }

    // A leaf rounds each u^k down to a multiple of 2^dropped_bits(k). Those bits weigh no more
    // than the first moment that it leaves out, and without them the table is half as long.
    slong dropped_bits(slong k) const {
        return std::max<slong>(0, (leaf_level - 1) * k - (octave - leaf_level) * (orders[0] - k));
    }

    bool operator<(const TreeParameters& other) const {
        return std::tie(octave, leaf_level, orders) <
               std::tie(other.octave, other.leaf_level, other.orders);
    }
};

// A node is one long integer that holds its moments as bit fields, m_0 lowest. With b = l - 1,
// m_k <= 2^b (2^b - 1)^k <= 2^(b (k + 1)), so field k has b (k + 1) + 1 bits and never carries.
inline slong field_bits(slong level, slong k) { return (level - 1) * (k + 1) + 1; }
inline slong field_start(slong level, slong k) { return (level - 1) * k * (k + 1) / 2 + k; }

// The radius of Cauchy's estimate, as a fraction of the anchor, that about minimises the error of
// `order` terms. Any value between the node's relative width and 1 gives a true bound.
double cauchy_ratio(slong order, double frequency);

// log2 of about the largest that each term of a node's series can be, where W / X = 2^-fall. The
// coefficients of (1 - y)^(-nu - 1) majorise those of (1 + y)^(-s). At high frequencies the terms
// swell before they fall, and cancel. This sets precisions and costs, and enters no bound.
std::vector<double> term_sizes(slong order, slong fall, double frequency);

// What the moments must serve: an absolute error near 2^-bits, at `modes` frequencies up to
// `frequency`, `uses` times over. The primes may be shared among several `classes`, each with a
// tree.
struct Demand {
    slong bits;
    double frequency;
    slong modes, uses;
    slong classes = 1;
};

// The cheapest parameters by the cost model, or none where the direct loop is cheaper still. When
// `forced`, none only if no parameters can serve. The choice affects speed and radii, never truth.
std::optional<TreeParameters> choose_tree(const Demand& demand, slong octave, bool forced);

} // namespace weilcore

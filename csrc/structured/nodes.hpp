// The points x_i whose differences divide the entries of a structured matrix.
#pragma once

#include "base/numbers.hpp"

namespace weilcore {

// x_i is k_i^2, or k_i unless `squared`, where k_i = first + step i for 0 <= i < count.
struct Nodes {
    slong first, step, count;
    bool squared;

    // So that a difference of nodes, and its factors k_i + k_j and k_i - k_j, are small integers.
    static constexpr slong largest = slong(1) << 28;

    Nodes(slong first, slong step, slong count, bool squared)
        : first(first), step(step), count(count), squared(squared) {
        const auto within = [](slong x, slong least) { return least <= x && x <= 4 * largest; };
        require(within(first, squared ? 0 : -largest) && within(step, 1) && within(count, 1) &&
                    last() <= largest,
                "the nodes of a structured matrix are out of range");
    }

    slong k(slong i) const { return first + step * i; }
    slong x(slong i) const { return squared ? k(i) * k(i) : k(i); }
    slong last() const { return k(count - 1); }

    // Whether another set with this step has a node of ours.
    bool meet(const Nodes& other) const {
        return (first - other.first) % step == 0 && first <= other.last() && other.first <= last();
    }

    Nodes part(slong begin, slong end) const { return {k(begin), step, end - begin, squared}; }

    // Those at the positions start, start + 2, ...
    Nodes alternate(slong start) const {
        return {k(start), 2 * step, (count - start + 1) / 2, squared};
    }

    Vector balls() const {
        Vector values(count);
        for (slong i = 0; i < count; i++) arb_set_si(values[i], x(i));
        return values;
    }
};

} // namespace weilcore

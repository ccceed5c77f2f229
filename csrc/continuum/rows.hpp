// Matrices on the modes beyond the core, held by generators in doubles.
#pragma once

#include "base/thread_pool.hpp"
#include "continuum/double_ball.hpp"

namespace weilcore {

// Row i has the node x_i = (first + step i)^2. Off the diagonal d, the entry (i, j) is the sum of
// (h_i g_j - g_i h_j) / (x_i - x_j) over the pairs (g, h). With one pair, that is a Loewner matrix.
struct Rows {
    struct Pair {
        DoubleBalls g, h;
    };

    slong first, step;
    std::vector<Pair> pairs;
    DoubleBalls d;

    Rows(slong first, slong step, slong count, int pair_count)
        : first(first), step(step), pairs(pair_count), d(std::max<slong>(count, 0)) {
        // So the nodes, their differences and the halves of their sums are exact in doubles.
        require(1 <= step && step <= first && count >= 1 && first + step * count <= 1 << 25,
                "the modes are out of range");
        for (Pair& pair : pairs) pair.g = pair.h = d;
    }

    slong size() const { return length(d); }
    double node(slong i) const { return double((first + step * i) * (first + step * i)); }

    // g and h of each pair, and then d.
    std::vector<Vector> generators() const;
};

// The rows of L S at the frequencies k = first / step, first / step + 1, ..., from their a and b.
Rows weil_rows(ThreadPool& pool, slong first, slong step, const Vector& a, const Vector& b,
               const Ball& L);

} // namespace weilcore

// The moments of leaves, by table: a prime costs one row of vector additions.
//
// Row u of the table is the node of the single prime with offset u, cut into digits of 64 - b
// bits, one to a 64-bit lane, where b = level - 1. No lane overflows: a leaf has 2^b odd numbers,
// so a lane's sum is at most 2^b (2^(64 - b) - 1) = 2^64 - 2^b. The carry that it later receives
// is the top b bits of its neighbour, at most 2^b - 1, and the two together are below 2^64.
#pragma once

#include "base/team.hpp"
#include "primes/bits.hpp"
#include "primes/vector_paths.hpp"

namespace weilcore {

class LeafTable {
public:
    LeafTable(Team& team, slong level, slong order, SumRows sum_rows);

    // The lanes in a row, in whole tiles.
    static slong lane_count(slong level, slong order);

    // How many leaves to sum in one pass over the table.
    static slong leaves_per_batch(slong level, slong order);

    // Adds up the rows of each leaf of a batch, whose offsets must be distinct within a leaf.
    void sum(std::vector<Tile>& sums, const Batch& batch) const;

    // The node of one of those leaves.
    Limbs node(const std::vector<Tile>& sums, slong leaf) const;

private:
    slong digit_bits() const { return 65 - level_; }
    void fill_row(slong u);

    slong level_, order_, rows_, tiles_;
    SumRows sum_rows_;
    // Tile by tile, not row by row: one tile of every row fits in the L2 cache, and serves a whole
    // batch before the next is loaded.
    std::vector<Tile> table_;
};

} // namespace weilcore

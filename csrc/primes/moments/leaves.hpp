// The moments of leaves, by table: a prime costs one row of vector additions.
//
// Row u of the table holds the powers u^k, less their `dropped_bits`, as the bit fields of one long
// integer. That is cut into limbs of 48 bits, one to a 64-bit lane. No lane overflows: a leaf has
// at most 2^16 odd numbers, so a lane's sum is at most 2^16 (2^48 - 1) = 2^64 - 2^16. The carry
// that it later receives is the top 16 bits of its neighbour, and the two together are below 2^64.
#pragma once

#include "base/thread_pool.hpp"
#include "primes/moments/bits.hpp"
#include "primes/moments/parameters.hpp"
#include "simd/backends.hpp"

#include <memory>

namespace weilcore {

static_assert(max_leaf_level - 1 <= carry_bits);

// The table is used in bands of this many rows. One tile of a band is 128 kB, which the L2 cache
// and the first TLB both hold, and it serves a whole batch of leaves before the next is loaded.
constexpr slong band_rows = 1024;

// The primes of consecutive leaves: a selection for each band.
using Batch = std::vector<Selection>;

class LeafTable {
public:
    LeafTable(ThreadPool& pool, const TreeParameters& parameters);

    // The lanes in a row, in whole tiles.
    static slong lane_count(const TreeParameters& parameters);

    // How many leaves to sum in one pass over the table.
    static slong leaves_per_batch(const TreeParameters& parameters);

    slong rows_per_band() const { return std::min(rows_, band_rows); }
    slong bands() const { return rows_ / rows_per_band(); }

    // Adds up the rows of each leaf of a batch. No leaf may take more rows than the table has.
    void sum(const ThreadPool& pool, std::vector<Tile>& sums, const Batch& batch) const;

    // The node of one of those leaves.
    Limbs node(const std::vector<Tile>& sums, slong leaf) const;

private:
    void fill_rows(slong begin, slong end);

    const TreeParameters parameters_;
    const std::vector<slong> starts_; // of the fields in a row, and its end
    const slong rows_, tiles_;
    const std::unique_ptr<Tile[], void (*)(void*)> table_; // tile by tile, not row by row
};

} // namespace weilcore

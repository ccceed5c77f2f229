// The inner loops of the leaves and of the tree, compiled for several instruction sets and chosen
// at run time.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace weilcore {

// A 64-bit lane holds one digit, and the carries that it has not yet passed on.
constexpr int digit_bits = 48, carry_bits = 64 - digit_bits;
constexpr uint64_t digit_mask = (uint64_t(1) << digit_bits) - 1;

// Two cache lines, which the processor fetches as a pair.
struct alignas(128) Tile {
    static constexpr int lanes = 16;
    uint64_t lane[lanes];
};

// Which rows of a table each of some leaves takes. Leaf i has rows[ends[i - 1]] up to, but not
// including, rows[ends[i]].
struct Selection {
    std::vector<uint16_t> rows;
    std::vector<uint32_t> ends;
};

struct VectorPath {
    std::string name;

    // Adds to sums[i] the tiles of leaf i's rows, lane by lane.
    void (*add_rows)(Tile* sums, const Tile* table, const Selection& selection);

    // These two work in whole tiles, so they may touch up to a tile's lanes beyond `count`.
    // Adds lanes[j + distance] to lanes[j], for each j < count at once.
    void (*add_ahead)(uint64_t* lanes, size_t count, size_t distance);
    // Moves the carries of each lane to the next one. It reads lanes[-1].
    void (*pass_carries)(uint64_t* lanes, size_t count);
};

// Those that this processor has, fastest first.
const std::vector<VectorPath>& vector_paths();

// Throws if the processor lacks it.
const VectorPath& vector_path(const std::string& name);

} // namespace weilcore

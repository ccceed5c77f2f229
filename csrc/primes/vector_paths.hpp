// The inner loop of the leaves, compiled for several instruction sets and chosen at run time.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace weilcore {

// Two cache lines, which the processor fetches as a pair.
struct alignas(128) Tile {
    static constexpr int lanes = 16;
    uint64_t lane[lanes];
};

// The odd numbers that are prime in consecutive leaves. Leaf i has the offsets u from
// offsets[ends[i - 1]] up to, but not including, offsets[ends[i]].
struct Batch {
    std::vector<uint16_t> offsets;
    std::vector<uint32_t> ends;
};

// Sets sums[i * stride] to the sum of rows[u] over the offsets u of leaf i, lane by lane.
using SumRows = void (*)(Tile* sums, size_t stride, const Tile* rows, const Batch& batch);

struct VectorPath {
    std::string name;
    SumRows sum_rows;
};

// Those that this processor has, fastest first.
std::vector<VectorPath> vector_paths();

// Throws if the processor lacks it.
VectorPath vector_path(const std::string& name);

} // namespace weilcore

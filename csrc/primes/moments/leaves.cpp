#include "primes/moments/leaves.hpp"

#include <sys/mman.h>

#include <cstdlib>

namespace weilcore {
namespace {

std::vector<slong> field_starts(const TreeParameters& parameters) {
    std::vector<slong> starts{0};
    for (slong k = 0; k < parameters.orders[0]; k++)
        starts.push_back(starts[k] + field_bits(parameters.leaf_level, k) -
                         parameters.dropped_bits(k));
    return starts;
}

// Rows are read at random, so a large table asks for huge pages.
Tile* allocate_table(size_t tiles) {
    const size_t huge_page = 2 << 20, bytes = tiles * sizeof(Tile);
    void* memory = nullptr;
    if (posix_memalign(&memory, bytes < huge_page ? alignof(Tile) : huge_page, bytes) != 0)
        throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
    if (bytes >= huge_page) madvise(memory, bytes, MADV_HUGEPAGE);
#endif
    return static_cast<Tile*>(memory);
}

} // namespace

slong LeafTable::lane_count(const TreeParameters& parameters) {
    return (short_limbs_for(field_starts(parameters).back()) + Tile::lanes - 1) / Tile::lanes *
           Tile::lanes;
}

// With 1024 leaves a row is used some 80 times for each time that it is fetched from memory. Their
// sums are kept to 8 MB.
slong LeafTable::leaves_per_batch(const TreeParameters& parameters) {
    return std::clamp<slong>((1 << 20) / lane_count(parameters), 16, 1024);
}

LeafTable::LeafTable(ThreadPool& pool, const TreeParameters& parameters)
    : parameters_(parameters), starts_(field_starts(parameters)),
      rows_(slong(1) << (parameters.leaf_level - 1)), tiles_(lane_count(parameters) / Tile::lanes),
      table_(allocate_table(rows_ * tiles_), std::free) {
    pool.for_ranges(rows_, 64, [&](slong begin, slong end) { fill_rows(begin, end); });
}

void LeafTable::fill_rows(slong begin, slong end) {
    const slong level = parameters_.leaf_level, order = parameters_.orders[0];
    for (slong u = begin; u < end; u++) {
        Limbs row = zero_bits(tiles_ * Tile::lanes * short_limb_bits);
        Limbs power = zero_bits(field_bits(level, order));
        power[0] = 1;
        for (slong k = 0; k < order; k++) {
            copy_bits(row.data(), starts_[k], power.data(), parameters_.dropped_bits(k),
                      starts_[k + 1] - starts_[k]);
            // u^(k + 1) fits the bits of field k.
            mpn_mul_1(power.data(), power.data(), field_bits(level, k) / 64 + 1, u);
        }
        for (slong tile = 0; tile < tiles_; tile++)
            for (slong i = 0; i < Tile::lanes; i++)
                table_[tile * rows_ + u].lane[i] = short_limb(row.data(), tile * Tile::lanes + i);
    }
}

void LeafTable::sum(const ThreadPool& pool, std::vector<Tile>& sums, const Batch& batch) const {
    const slong leaves = length(batch[0].ends);
    sums.assign(tiles_ * leaves, Tile{});
    for (slong tile = 0; tile < tiles_; tile++) {
        pool.check();
        for (slong band = 0; band < bands(); band++)
            pool.backend().add_rows(&sums[tile * leaves], &table_[tile * rows_ + band * band_rows],
                                    batch[band]);
    }
}

Limbs LeafTable::node(const std::vector<Tile>& sums, slong leaf) const {
    const slong level = parameters_.leaf_level, order = parameters_.orders[0];
    Limbs row = zero_bits(tiles_ * Tile::lanes * short_limb_bits);
    Carrier carrier(row);
    for (slong tile = 0, leaves = length(sums) / tiles_; tile < tiles_; tile++)
        for (const uint64_t lane : sums[tile * leaves + leaf].lane) carrier.push(lane);

    Limbs node = zero_bits(field_start(level, order));
    for (slong k = 0; k < order; k++)
        copy_bits(node.data(), field_start(level, k) + parameters_.dropped_bits(k), row.data(),
                  starts_[k], starts_[k + 1] - starts_[k]);
    return node;
}

} // namespace weilcore

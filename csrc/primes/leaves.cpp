#include "primes/leaves.hpp"

#include "primes/shape.hpp"

#include <algorithm>

namespace weilcore {
namespace {

slong digit_count(slong level, slong order) { return field_start(level, order) / (65 - level) + 1; }

} // namespace

slong LeafTable::lane_count(slong level, slong order) {
    return (digit_count(level, order) + Tile::lanes - 1) / Tile::lanes * Tile::lanes;
}

// With 512 leaves a row is used some 40 times for each time that it is fetched from memory. Their
// sums are kept to 8 MB.
slong LeafTable::leaves_per_batch(slong level, slong order) {
    return std::clamp<slong>((1 << 20) / lane_count(level, order), 16, 512);
}

LeafTable::LeafTable(Team& team, slong level, slong order, SumRows sum_rows)
    : level_(level), order_(order), rows_(slong(1) << (level - 1)),
      tiles_(lane_count(level, order) / Tile::lanes), sum_rows_(sum_rows), table_(rows_ * tiles_) {
    team.for_each(rows_, 256, [&](slong u) { fill_row(u); });
}

void LeafTable::fill_row(slong u) {
    Limbs node = zero_bits(field_start(level_, order_));
    Limbs power = zero_bits(field_bits(level_, order_));
    power[0] = 1;
    for (slong k = 0; k < order_; k++) {
        const slong bits = field_bits(level_, k);
        copy_bits(node.data(), field_start(level_, k), power.data(), 0, bits);
        mpn_mul_1(power.data(), power.data(), bits / 64 + 1, u); // u^(k + 1) < 2^bits
    }
    for (slong i = 0, digits = digit_count(level_, order_); i < digits; i++)
        table_[i / Tile::lanes * rows_ + u].lane[i % Tile::lanes] =
            low_bits(word_at(node.data(), i * digit_bits()), digit_bits());
}

void LeafTable::sum(std::vector<Tile>& sums, const Batch& batch) const {
    sums.resize(batch.ends.size() * tiles_);
    for (slong tile = 0; tile < tiles_; tile++)
        sum_rows_(sums.data() + tile, tiles_, &table_[tile * rows_], batch);
}

Limbs LeafTable::node(const std::vector<Tile>& sums, slong leaf) const {
    Limbs node = zero_bits(field_start(level_, order_));
    const Tile* tiles = &sums[leaf * tiles_];
    const slong bits = digit_bits();
    uint64_t carry = 0;
    for (ulong i = 0, digits = digit_count(level_, order_); i < digits; i++) {
        const uint64_t total = tiles[i / Tile::lanes].lane[i % Tile::lanes] + carry;
        or_word_at(node.data(), i * bits, low_bits(total, bits));
        carry = total >> bits;
    }
    return node;
}

} // namespace weilcore

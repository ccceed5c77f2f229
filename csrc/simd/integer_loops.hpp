// The loops of the leaves and of the tree, for registers of any width. backends.hpp says what they
// do.
#pragma once

#include "simd/backends.hpp"

#include <cstring>

namespace weilcore {

template <size_t width>
struct IntegerLoops {
    typedef uint64_t Register __attribute__((vector_size(8 * width)));
    static constexpr size_t per_tile = Tile::lanes / width;

    [[gnu::always_inline]] static void add_rows(Tile* sums, const Tile* table,
                                                const Selection& selection) {
        const uint16_t* const rows = selection.rows.data();
        const uint16_t* row = rows;
        for (const uint32_t end : selection.ends) {
            Register total[per_tile], part;
#pragma GCC unroll 16
            for (size_t r = 0; r < per_tile; r++) {
                std::memcpy(&part, sums->lane + r * width, sizeof part);
                total[r] = part;
            }
#pragma GCC unroll 2
            for (; row != rows + end; row++) {
#pragma GCC unroll 16
                for (size_t r = 0; r < per_tile; r++) {
                    std::memcpy(&part, table[*row].lane + r * width, sizeof part);
                    total[r] += part;
                }
            }
#pragma GCC unroll 16
            for (size_t r = 0; r < per_tile; r++) {
                part = total[r];
                std::memcpy(sums->lane + r * width, &part, sizeof part);
            }
            sums++;
        }
    }

    // From the last entry to the first, with its right neighbours on all the rows in registers. So
    // one load and one store serve `pascal_rows` additions.
    [[gnu::always_inline]] static void descend_pascal(uint64_t* entries, size_t count, size_t slot,
                                                      uint64_t* firsts) {
        for (size_t lane = 0; lane < slot; lane += width) {
            Register neighbours[pascal_rows] = {}, entry;
#pragma GCC unroll 4
            for (ptrdiff_t i = count - 1; i >= 0; i--) {
                std::memcpy(&entry, entries + i * slot + lane, sizeof entry);
#pragma GCC unroll 16
                for (Register& neighbour : neighbours) {
                    const Register below = entry + neighbour;
                    neighbour = entry;
                    entry = below;
                }
                std::memcpy(entries + i * slot + lane, &entry, sizeof entry);
            }
#pragma GCC unroll 16
            for (size_t row = 0; row < pascal_rows; row++) {
                entry = neighbours[row];
                std::memcpy(firsts + row * slot + lane, &entry, sizeof entry);
            }
        }
    }

    [[gnu::always_inline]] static void pass_carries(uint64_t* lanes, size_t count) {
        for (size_t r = count / width; r--;) {
            Register here, behind;
            std::memcpy(&here, lanes + r * width, sizeof here);
            std::memcpy(&behind, lanes + r * width - 1, sizeof behind);
            here = (here & short_limb_mask) + (behind >> short_limb_bits);
            std::memcpy(lanes + r * width, &here, sizeof here);
        }
    }
};

} // namespace weilcore

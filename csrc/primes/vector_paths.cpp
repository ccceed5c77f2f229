#include "primes/vector_paths.hpp"

#include <cstring>
#include <stdexcept>

namespace weilcore {
namespace {

using Words2 = uint64_t __attribute__((vector_size(16)));
using Words4 = uint64_t __attribute__((vector_size(32)));
using Words8 = uint64_t __attribute__((vector_size(64)));

// The one source of every path. It is inlined into callers that may use wider registers.
template <class Register>
struct Loops {
    static constexpr size_t width = sizeof(Register) / sizeof(uint64_t);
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

    [[gnu::always_inline]] static void add_ahead(uint64_t* lanes, size_t count, size_t distance) {
        for (const uint64_t* end = lanes + count; lanes < end;) {
#pragma GCC unroll 16
            for (size_t r = 0; r < per_tile; r++, lanes += width) {
                Register here, ahead;
                std::memcpy(&here, lanes, sizeof here);
                std::memcpy(&ahead, lanes + distance, sizeof ahead);
                here += ahead;
                std::memcpy(lanes, &here, sizeof here);
            }
        }
    }

    [[gnu::always_inline]] static void pass_carries(uint64_t* lanes, size_t count) {
        for (size_t r = (count + width - 1) / width; r--;) {
            Register here, behind;
            std::memcpy(&here, lanes + r * width, sizeof here);
            std::memcpy(&behind, lanes + r * width - 1, sizeof behind);
            here = (here & digit_mask) + (behind >> digit_bits);
            std::memcpy(lanes + r * width, &here, sizeof here);
        }
    }
};

// Each of these compiles a loop for one instruction set.
template <auto loop, class... Arguments>
void baseline(Arguments... arguments) {
    loop(arguments...);
}

#ifdef __x86_64__
template <auto loop, class... Arguments>
[[gnu::target("avx2")]] void avx2(Arguments... arguments) {
    loop(arguments...);
}

template <auto loop, class... Arguments>
[[gnu::target("avx512f")]] void avx512(Arguments... arguments) {
    loop(arguments...);
}
#endif

#define WEILCORE_PATH(name, target, Register)                                                      \
    {                                                                                              \
        name, target<Loops<Register>::add_rows>, target<Loops<Register>::add_ahead>,               \
            target<Loops<Register>::pass_carries>                                                  \
    }

std::vector<VectorPath> supported_paths() {
    std::vector<VectorPath> paths;
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx512f")) paths.push_back(WEILCORE_PATH("avx512", avx512, Words8));
    if (__builtin_cpu_supports("avx2")) paths.push_back(WEILCORE_PATH("avx2", avx2, Words4));
    paths.push_back(WEILCORE_PATH("sse2", baseline, Words2));
#elif defined(__aarch64__)
    paths.push_back(WEILCORE_PATH("neon", baseline, Words2));
#endif
    paths.push_back(WEILCORE_PATH("portable", baseline, uint64_t));
    return paths;
}

} // namespace

const std::vector<VectorPath>& vector_paths() {
    static const std::vector<VectorPath> paths = supported_paths();
    return paths;
}

const VectorPath& vector_path(const std::string& name) {
    for (const VectorPath& path : vector_paths())
        if (name == path.name) return path;
    throw std::invalid_argument("this processor has no such vector path");
}

} // namespace weilcore

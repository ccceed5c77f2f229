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
[[gnu::always_inline]] inline void sum_rows(Tile* sums, size_t stride, const Tile* rows,
                                            const Batch& batch) {
    constexpr int width = sizeof(Register) / sizeof(uint64_t), registers = Tile::lanes / width;
    const uint16_t* offset = batch.offsets.data();
    for (const uint32_t end : batch.ends) {
        Register total[registers] = {};
        const uint16_t* const stop = batch.offsets.data() + end;
#pragma GCC unroll 4
        for (; offset != stop; offset++) {
#pragma GCC unroll 16
            for (int r = 0; r < registers; r++) {
                Register part;
                std::memcpy(&part, rows[*offset].lane + r * width, sizeof part);
                total[r] += part;
            }
        }
#pragma GCC unroll 16
        for (int r = 0; r < registers; r++) {
            const Register part = total[r];
            std::memcpy(sums->lane + r * width, &part, sizeof part);
        }
        sums += stride;
    }
}

#ifdef __x86_64__
[[gnu::target("avx512f")]] void sum_rows_avx512(Tile* sums, size_t stride, const Tile* rows,
                                                const Batch& batch) {
    sum_rows<Words8>(sums, stride, rows, batch);
}

[[gnu::target("avx2")]] void sum_rows_avx2(Tile* sums, size_t stride, const Tile* rows,
                                           const Batch& batch) {
    sum_rows<Words4>(sums, stride, rows, batch);
}
#endif

} // namespace

std::vector<VectorPath> vector_paths() {
    std::vector<VectorPath> paths;
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx512f")) paths.push_back({"avx512", sum_rows_avx512});
    if (__builtin_cpu_supports("avx2")) paths.push_back({"avx2", sum_rows_avx2});
    paths.push_back({"sse2", sum_rows<Words2>});
#elif defined(__aarch64__)
    paths.push_back({"neon", sum_rows<Words2>});
#endif
    paths.push_back({"portable", sum_rows<uint64_t>});
    return paths;
}

VectorPath vector_path(const std::string& name) {
    for (const VectorPath& path : vector_paths())
        if (name == path.name) return path;
    throw std::invalid_argument("this processor has no such vector path");
}

} // namespace weilcore

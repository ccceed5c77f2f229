#include "simd/backends.hpp"

#include "simd/digit_loops.hpp"
#include "simd/integer_loops.hpp"
#include "simd/residue_loops.hpp"
#include "simd/series_loops.hpp"

#include <stdexcept>

namespace weilcore {
namespace {

// Where every operation is exact, fused multiply-adds change nothing but the time.
#ifdef __clang__
#define WEILCORE_FUSED // digit_loops.hpp has Clang's pragma
#else
#define WEILCORE_FUSED [[gnu::optimize("fp-contract=fast")]]
#endif

// A loop inlined into one of these is compiled for that instruction set.
#define WEILCORE_TARGET(Name, attribute)                                                           \
    struct Name {                                                                                  \
        template <auto loop, class... Arguments>                                                   \
        attribute static void plain(Arguments... arguments) {                                      \
            loop(arguments...);                                                                    \
        }                                                                                          \
        template <auto loop, class... Arguments>                                                   \
        attribute WEILCORE_FUSED static void fused(Arguments... arguments) {                       \
            loop(arguments...);                                                                    \
        }                                                                                          \
    }

WEILCORE_TARGET(Baseline, );
#ifdef __x86_64__
WEILCORE_TARGET(Avx2, [[gnu::target("avx2,fma")]]);
WEILCORE_TARGET(Avx512, [[gnu::target("avx512f,fma")]]);
#endif

template <class Target, size_t width, bool has_fma>
SimdBackend backend(const char* name) {
    using Integers = IntegerLoops<width>;
    using Digits = DigitLoops<width>;
    using Modular = ResidueArithmetic<has_fma>;
    return {name,
            Target::template plain<Integers::add_rows>,
            Target::template plain<Integers::descend_pascal>,
            Target::template plain<Integers::pass_carries>,
            Target::template fused<Digits::add_digits>,
            Target::template fused<Digits::add_product>,
            Target::template fused<Digits::add_scaled>,
            Target::template fused<Digits::balance>,
            Target::template plain<Digits::divide>,
            {Target::template plain<Modular::template radix2<false>>,
             Target::template plain<Modular::template radix4<false>>,
             Target::template plain<Modular::template radix2<true>>,
             Target::template plain<Modular::template radix4<true>>,
             Target::template plain<Modular::radix3>, Target::template plain<Modular::multiply>,
             Target::template plain<Modular::multiply_polynomials>,
             Target::template plain<Modular::scale>, Target::template plain<Modular::load>},
            Target::template fused<SeriesLoops<width>::horner_step>,
            Target::template fused<SeriesLoops<width>::add_modular_products>};
}

std::vector<SimdBackend> supported_backends() {
    std::vector<SimdBackend> backends;
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx512f")) backends.push_back(backend<Avx512, 8, true>("avx512"));
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        backends.push_back(backend<Avx2, 4, true>("avx2"));
    backends.push_back(backend<Baseline, 2, false>("sse2"));
#elif defined(__aarch64__)
    backends.push_back(backend<Baseline, 2, true>("neon"));
#endif
    backends.push_back(backend<Baseline, 1, false>("portable"));
    return backends;
}

} // namespace

const std::vector<SimdBackend>& simd_backends() {
    static const std::vector<SimdBackend> backends = supported_backends();
    return backends;
}

const SimdBackend& simd_backend(const std::string& name) {
    for (const SimdBackend& backend : simd_backends())
        if (name == backend.name) return backend;
    throw std::invalid_argument("this processor has no such SIMD backend");
}

} // namespace weilcore

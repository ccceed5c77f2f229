#include "vector/paths.hpp"

#include "vector/figure_loops.hpp"
#include "vector/integer_loops.hpp"

#include <stdexcept>

namespace weilcore {
namespace {

// Where every operation is exact, fused multiply-adds change nothing but the time.
#ifdef __clang__
#define WEILCORE_FUSED // figure_loops.hpp has Clang's pragma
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
WEILCORE_TARGET(Avx512, [[gnu::target("avx512f")]]);
#endif

template <class Target, size_t width>
VectorPath path(const char* name) {
    using Integers = IntegerLoops<width>;
    using Figures = FigureLoops<width>;
    return {name,
            Target::template plain<Integers::add_rows>,
            Target::template plain<Integers::descend_pascal>,
            Target::template plain<Integers::pass_carries>,
            Target::template fused<Figures::add_figures>,
            Target::template fused<Figures::add_product>,
            Target::template fused<Figures::balance>,
            Target::template plain<Figures::divide>};
}

std::vector<VectorPath> supported_paths() {
    std::vector<VectorPath> paths;
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx512f")) paths.push_back(path<Avx512, 8>("avx512"));
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        paths.push_back(path<Avx2, 4>("avx2"));
    paths.push_back(path<Baseline, 2>("sse2"));
#elif defined(__aarch64__)
    paths.push_back(path<Baseline, 2>("neon"));
#endif
    paths.push_back(path<Baseline, 1>("portable"));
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

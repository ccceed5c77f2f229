#include "continuum/elimination.hpp"

#include "simd/backends.hpp"

#include <array>
#include <cstring>

namespace weilcore {
namespace {

// The pivots of a panel are applied together to each tile of rows, which stays in the first cache.
constexpr slong panel_rows = 128, tile_rows = 512, tiles_in_a_piece = 8;

// The columns of the table of midpoints.
enum Column { g0, h0, g1, h1, diagonal, node, columns };
using Table = std::array<double*, columns>;

// Bounds on the absolute values met: in the first five columns, and among the multipliers.
constexpr int multiplier = node;
struct Largest : std::array<double, columns> {
    Largest() { fill(1); } // at least 1, so that the error bound covers underflow too
    void include(int column, double x) { (*this)[column] = std::max((*this)[column], std::abs(x)); }
    void include(const Largest& other) {
        for (int c = 0; c < columns; c++) include(c, other[c]);
    }
};

// Applies pivot p to the rows [begin, end), whose number is a multiple of the width, and returns
// the largest multiplier. A lane does the same at every width, so all backends give the same bits.
template <int width>
[[gnu::always_inline]] inline double update(const Table table, slong p, slong begin, slong end) {
    typedef double Real __attribute__((vector_size(8 * width)));
    typedef int64_t Bits __attribute__((vector_size(8 * width)));
    const double pivot[] = {table[g0][p], table[h0][p], table[g1][p], table[h1][p]};
    const double inverse = 1 / table[diagonal][p], x = table[node][p];
    Real largest = {};
    for (slong i = begin; i < end; i += width) {
        Real row[columns];
#pragma GCC unroll 6
        for (int c = 0; c < columns; c++) std::memcpy(&row[c], table[c] + i, sizeof(Real));
        const Real numerator = (row[h0] * pivot[g0] - row[g0] * pivot[h0]) +
                               (row[h1] * pivot[g1] - row[g1] * pivot[h1]);
        const Real entry = numerator / (row[node] - x), l = entry * inverse;
#pragma GCC unroll 4
        for (int c = 0; c < diagonal; c++) row[c] -= l * pivot[c];
        row[diagonal] -= l * entry;
#pragma GCC unroll 5
        for (int c = 0; c < node; c++) std::memcpy(table[c] + i, &row[c], sizeof(Real));
        const Real size = (Real)((Bits)l & INT64_MAX);
        largest = largest > size ? largest : size;
    }
    double lanes[width];
    std::memcpy(lanes, &largest, sizeof lanes);
    return *std::max_element(lanes, lanes + width);
}

// Applies the pivots [first, last) to the rows [begin, end), and bounds what those hold meanwhile.
template <int width>
[[gnu::always_inline]] inline void apply(const Table& table, slong first, slong last, slong begin,
                                         slong end, Largest& result) {
    Largest bound;
    for (slong i = begin; i < end; i++)
#pragma GCC unroll 5
        for (int c = 0; c < node; c++) bound.include(c, table[c][i]);
    const slong whole = end - (end - begin) % width;
    for (slong p = first; p < last; p++) {
        double l = update<width>(table, p, begin, whole);
        if (whole < end) l = std::max(l, update<1>(table, p, whole, end));
        bound.include(multiplier, l);
        for (int c = 0; c < node; c++)
            bound[c] = rounded_up(bound[c] + (c == diagonal ? l * l : l) * std::abs(table[c][p]));
    }
    result.include(bound);
}

#define WEILCORE_APPLY(name, width, attribute)                                                     \
    attribute void name(const Table& table, slong first, slong last, slong begin, slong end,       \
                        Largest& largest) {                                                        \
        apply<width>(table, first, last, begin, end, largest);                                     \
    }
WEILCORE_APPLY(apply_baseline, 2, )
#ifdef __x86_64__
WEILCORE_APPLY(apply_avx2, 4, [[gnu::target("avx2")]])
WEILCORE_APPLY(apply_avx512, 8, [[gnu::target("avx512f")]])
#endif

auto chosen_apply([[maybe_unused]] const SimdBackend& backend) {
#ifdef __x86_64__
    if (backend.name == "avx512") return apply_avx512;
    if (backend.name == "avx2") return apply_avx2;
#endif
    return apply_baseline;
}

// Bounds the row sums of 1 / |x_i - x_j| over the rows from p on.
double kernel_norm(const Rows& rows, slong p) {
    const double harmonic = 1 + 0.7 * double(FLINT_BIT_COUNT(ulong(rows.size())));
    return rounded_up(harmonic / double(rows.step * (rows.first + rows.step * p)));
}

// Fills the table, and bounds the distance of its matrix from A - margin I.
double take_midpoints(const Rows& rows, double margin, const Table& table) {
    std::array<double, node> sizes{}, radii{};
    for (slong i = 0; i < rows.size(); i++) {
        const DoubleBall row[] = {rows.pairs[0].g[i], rows.pairs[0].h[i], rows.pairs[1].g[i],
                                  rows.pairs[1].h[i], rows.d[i] - margin};
        for (int c = 0; c < node; c++) {
            if (!std::isfinite(row[c].size())) return HUGE_VAL;
            table[c][i] = row[c].mid;
            sizes[c] = std::max(sizes[c], row[c].size());
            radii[c] = std::max(radii[c], row[c].rad);
        }
        table[node][i] = rows.node(i);
    }
    const double products = (sizes[g0] * radii[h0] + radii[g0] * sizes[h0]) +
                            (sizes[g1] * radii[h1] + radii[g1] * sizes[h1]);
    return rounded_up(2 * products * kernel_norm(rows, 0) + radii[diagonal]);
}

// The backward error of one step, from the largest values before and after it.
double step_error(const Largest& most, double kernel) {
    const double numerator = 2 * (most[g0] * most[h0] + most[g1] * most[h1]), l = most[multiplier];
    return rounded_up(unit_roundoff * (20 * numerator * l * kernel + 5 * l * l * most[diagonal]));
}

} // namespace

std::pair<slong, double> count_negatives(ThreadPool& pool, const Rows& rows, double margin,
                                         slong allowed) {
    require(rows.pairs.size() == 2, "count_negatives: the matrix needs two pairs of generators");
    const slong size = rows.size();
    // Columns start on cache lines, and at different places in a page.
    const slong stride = (size + 511) / 512 * 512 + 72;
    std::vector<double> storage(columns * stride + 8);
    double* const start = storage.data() + (-reinterpret_cast<uintptr_t>(storage.data()) % 64) / 8;
    Table table;
    for (int c = 0; c < columns; c++) table[c] = start + c * stride;

    double error = take_midpoints(rows, margin, table);
    const auto apply_pivots = chosen_apply(pool.backend());
    slong negatives = 0;
    for (slong first = 0; first < size && error < 1; first += panel_rows) {
        pool.check();
        const slong last = std::min(size, first + panel_rows), grain = tile_rows * tiles_in_a_piece;
        Largest largest;
        apply_pivots(table, first, first, first, last, largest); // no pivots: it only measures
        for (slong p = first; p < last; p++) {
            // A NaN in a row reaches its diagonal, at the latest when the next pivot is applied.
            const double pivot = table[diagonal][p];
            negatives += pivot < 0;
            if (negatives > allowed || !(std::abs(pivot) > 0x1p-100)) return {negatives, HUGE_VAL};
            apply_pivots(table, p, p + 1, p + 1, last, largest);
        }
        std::vector<Largest> pieces((size - last + grain - 1) / grain);
        pool.for_ranges(size - last, grain, [&](slong begin, slong end) {
            Largest piece;
            for (slong tile = last + begin; tile < last + end; tile += tile_rows)
                apply_pivots(table, first, last, tile, std::min(last + end, tile + tile_rows),
                             piece);
            pieces[begin / grain] = piece;
        });
        for (const Largest& piece : pieces) largest.include(piece);
        const double each = step_error(largest, kernel_norm(rows, first));
        error = rounded_up(error + double(last - first) * each);
        pool.report(1 - std::pow(double(size - last) / double(size), 2));
    }
    return {negatives, error < 1 ? error : HUGE_VAL};
}

} // namespace weilcore

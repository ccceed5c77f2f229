#include "structured/loewner.hpp"

#include "base/vectors.hpp"
#include "structured/cauchy.hpp"

namespace weilcore {
namespace {

void include_ball(Mag& middle, Mag& radius, const Ball& ball) {
    Mag size;
    arf_get_mag(size, arb_midref(ball));
    mag_max(middle, middle, size);
    mag_max(radius, radius, arb_radref(ball));
}

// Off the diagonal the matrix is diag(h) C diag(g) plus its transpose, where C has the entries
// 1 / (x_i - x_j). On distinct integers the norm of C is at most pi, by Hilbert's inequality. On
// distinct squares it is below 2, as the rows of 1 / |m^2 - n^2| sum to pi^2/6 for n = 0, to 7/4
// for n = 1, and to at most H_n / n + H_2n / 2n beyond.
Mag matrix_norm(const Mag& diagonal, Mag product, bool squared) {
    mag_mul_ui(product, product, squared ? 4 : 7);
    mag_add(product, product, diagonal);
    return product;
}

void include_difference(Mag& size, Mag& radius, const Ball& a, const Ball& b) {
    Ball difference;
    Mag bound;
    arb_get_mag(bound, a);
    mag_max(size, size, bound);
    arb_sub(difference, a, b, MAG_BITS);
    arb_get_mag(bound, difference);
    mag_max(radius, radius, bound);
}

} // namespace

Loewner::Loewner(Nodes nodes, Vector g, Vector h, Vector d)
    : nodes(nodes), g(std::move(g)), h(std::move(h)), d(std::move(d)) {
    for (const Vector* generator : {&this->g, &this->h, &this->d}) {
        require(length(*generator) == size(), "a structured matrix needs generators of one length");
        require(all_finite(*generator), "a structured matrix needs finite generators");
    }
}

Loewner Loewner::part(slong begin, slong end) const {
    require(0 <= begin && begin < end && end <= size(), "a structured matrix has no such rows");
    const auto of = [&](const Vector& x) { return Vector(x.begin() + begin, x.begin() + end); };
    return {nodes.part(begin, end), of(g), of(h), of(d)};
}

void Extent::include(const Ball& g_n, const Ball& h_n, const Ball& d_n) {
    include_ball(g, g_radius, g_n);
    include_ball(h, h_radius, h_n);
    include_ball(d, d_radius, d_n);
}

void Extent::include(const Extent& other) {
    for (const auto part : {&Extent::g, &Extent::h, &Extent::d, &Extent::g_radius,
                            &Extent::h_radius, &Extent::d_radius})
        mag_max(this->*part, this->*part, other.*part);
}

Mag Extent::norm() const {
    Mag product;
    mag_mul(product, g, h);
    return matrix_norm(d, product, squared);
}

Mag Extent::uncertainty() const {
    Mag product;
    mag_add(product, g, g_radius);
    mag_mul(product, product, h_radius);
    mag_addmul(product, h, g_radius);
    return matrix_norm(d_radius, product, squared);
}

Extent extent_of(const Loewner& matrix) {
    Extent extent;
    extent.squared = matrix.nodes.squared;
    for (slong i = 0; i < matrix.size(); i++) extent.include(matrix.g[i], matrix.h[i], matrix.d[i]);
    return extent;
}

Vector norm_and_uncertainty(const Loewner& matrix) {
    const Extent extent = extent_of(matrix);
    return {exact_ball(extent.norm()), exact_ball(extent.uncertainty())};
}

Extent differences(const Loewner& a, const Loewner& b) {
    Extent extent;
    extent.squared = a.nodes.squared;
    for (slong i = 0; i < a.size(); i++) {
        include_difference(extent.g, extent.g_radius, a.g[i], b.g[i]);
        include_difference(extent.h, extent.h_radius, a.h[i], b.h[i]);
        include_difference(extent.d, extent.d_radius, a.d[i], b.d[i]);
    }
    return extent;
}

Loewner shifted(ThreadPool& pool, Loewner matrix, const Ball& shift, slong prec) {
    matrix.d = elementwise(pool, '-', std::move(matrix.d), {shift}, prec);
    return matrix;
}

Loewner rounded(Loewner matrix, slong prec) {
    for (Vector* generator : {&matrix.g, &matrix.h, &matrix.d}) {
        for (Ball& each : *generator) {
            Ball shorter; // a new one, so that the long mantissa is freed
            arf_set_round(arb_midref(shorter), arb_midref(each), prec, ARF_RND_NEAR);
            arb_swap(each, shorter);
        }
    }
    return matrix;
}

std::vector<Vector> multiply_each(ThreadPool& pool, const Loewner& matrix, const Ball& shift,
                                  const std::vector<const Vector*>& vectors, slong prec) {
    for (const Vector* x : vectors)
        require(length(*x) == matrix.size() && all_finite(*x) && prec >= 2, "multiply: bad vector");
    // Each x has the sums h_i [xg] and g_i [xh]. A row's own terms cancel between the two.
    std::vector<Vector> sums(2 * vectors.size()), results;
    for (Vector& each : sums) each.resize(matrix.size());
    cauchy_parts(pool, matrix.nodes, matrix.nodes, products(vectors, {&matrix.g, &matrix.h}), 1,
                 prec, [&](slong j, int, slong i, Ball& part) {
                     arb_addmul(sums[j][i], (j % 2 ? matrix.g : matrix.h)[i], part, prec);
                 });
    for (slong j = 0; j < length(vectors); j++) {
        Vector& result = results.emplace_back(std::move(sums[2 * j]));
        pool.for_ranges(matrix.size(), 1 + ball_grain(prec) / 2, [&](slong begin, slong end) {
            Ball diagonal;
            for (slong i = begin; i < end; i++) {
                const Ball other = std::move(sums[2 * j + 1][i]); // freed on this thread
                arb_sub(result[i], result[i], other, prec);
                if (!arb_is_zero(shift)) arb_sub(diagonal, matrix.d[i], shift, prec);
                arb_addmul(result[i], arb_is_zero(shift) ? matrix.d[i] : diagonal, (*vectors[j])[i],
                           prec);
            }
        });
    }
    return results;
}

Vector multiply(ThreadPool& pool, const Loewner& matrix, const Ball& shift, const Vector& x,
                slong prec) {
    return std::move(multiply_each(pool, matrix, shift, {&x}, prec)[0]);
}

} // namespace weilcore

// The rows of the matrix 1 / |m^2 - n^2| sum to less than 2: to pi^2/6 for n = 0, to 7/4 for n = 1,
// and to at most H_n / n + H_2n / 2n beyond. So numerators bounded by c give a norm below 2c.
#include "structured/loewner.hpp"

namespace weilcore {
namespace {

void include_ball(Mag& middle, Mag& radius, const Ball& ball) {
    Mag size;
    arf_get_mag(size, arb_midref(ball));
    mag_max(middle, middle, size);
    mag_max(radius, radius, arb_radref(ball));
}

// diagonal + 4 product, where each numerator is a difference of two such products.
Mag matrix_norm(const Mag& diagonal, Mag product) {
    mag_mul_2exp_si(product, product, 2);
    mag_add(product, product, diagonal);
    return product;
}

// For n = 0..N, the sums of y_m / (n^2 - m^2) over m != n. With y continued evenly and y_0 doubled,
//
//     sum = (sum_(m != n, |m| <= N) y_m / (n - m) - y_n / 2n) / 2n    for n > 0,
//
// which is a convolution. It is done in integers, with y in units of 2^unit and 1/k in units of
// 2^-bits. Each of its 2N + 1 terms is then off by at most
//
//     (radius of y + 2^unit) / |k| + max |y| 2^-bits,    and sum 1/|k| <= 2 + 2 log(2N).
Vector cauchy_sums(Vector y, slong prec) {
    const slong N = length(y) - 1, bits = prec + FLINT_BIT_COUNT(N) + 2;
    Vector sums(N + 1);
    Ball term;
    for (slong m = 1; m <= N; m++) {
        arb_div_ui(term, y[m], m * m, bits);
        arb_sub(sums[0], sums[0], term, bits);
    }

    arb_mul_2exp_si(y[0], y[0], 1);
    Mag largest, error, step;
    for (const Ball& each : y) include_ball(largest, error, each);
    const slong unit = mag_is_zero(largest) ? 0 : fmpz_get_si(MAG_EXPREF(largest)) - bits;
    if (!mag_is_zero(largest)) mag_set_ui_2exp_si(step, 1, unit);
    mag_add(error, error, step);
    mag_mul_ui(error, error, 2 + 2 * FLINT_BIT_COUNT(2 * N));
    mag_mul_ui(step, step, 2 * N + 1); // max |y| 2^-bits is at most 2^unit
    mag_add(error, error, step);

    IntegerPolynomial values, kernel; // y_m at m + N, and 1/k at k + N
    Integer value, one;
    for (slong m = N; m >= 0; m--) {
        arf_get_fmpz_fixed_si(value, arb_midref(y[m]), unit); // toward zero
        for (const slong at : {N + m, N - m}) fmpz_poly_set_coeff_fmpz(values, at, value);
    }
    fmpz_setbit(one, bits);
    for (slong k = 2 * N; k >= -N; k--) {
        if (k == 0) continue;
        fmpz_tdiv_q_si(value, one, k);
        fmpz_poly_set_coeff_fmpz(kernel, k + N, value);
    }
    fmpz_poly_mullow(values, values, kernel, 3 * N + 1);

    for (slong n = 1; n <= N; n++) {
        fmpz_poly_get_coeff_fmpz(value, values, n + 2 * N);
        arb_set_fmpz(sums[n], value);
        arb_mul_2exp_si(sums[n], sums[n], unit - bits);
        arb_add_error_mag(sums[n], error);
        arb_div_ui(term, y[n], 2 * n, bits);
        arb_sub(sums[n], sums[n], term, bits);
        arb_div_ui(sums[n], sums[n], 2 * n, bits);
    }
    return sums;
}

} // namespace

Loewner::Loewner(slong first, Vector g, Vector h, Vector d)
    : first(first), g(std::move(g)), h(std::move(h)), d(std::move(d)) {
    require((first == 0 || first == 1) && size() > 0 && length(this->g) == size() &&
                length(this->h) == size(),
            "a structured matrix needs three generators of one length");
    for (const Vector* generator : {&this->g, &this->h, &this->d})
        require(all_finite(*generator), "a structured matrix needs finite generators");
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
    return matrix_norm(d, product);
}

Mag Extent::uncertainty() const {
    Mag product;
    mag_add(product, g, g_radius);
    mag_mul(product, product, h_radius);
    mag_addmul(product, h, g_radius);
    return matrix_norm(d_radius, product);
}

Vector norm_and_uncertainty(const Loewner& matrix) {
    Extent extent;
    for (slong i = 0; i < matrix.size(); i++) extent.include(matrix.g[i], matrix.h[i], matrix.d[i]);
    return {exact_ball(extent.norm()), exact_ball(extent.uncertainty())};
}

Vector multiply(ThreadPool& pool, const Loewner& matrix, const Ball& shift, const Vector& x,
                slong prec) {
    require(length(x) == matrix.size() && all_finite(x) && prec >= 2, "multiply: bad vector");
    Vector sums[2];
    pool.for_each(2, 1, [&](slong side) {
        const Vector& generator = side ? matrix.h : matrix.g;
        Vector y(matrix.first + matrix.size());
        for (slong i = 0; i < matrix.size(); i++)
            arb_mul(y[matrix.first + i], generator[i], x[i], prec);
        sums[side] = cauchy_sums(std::move(y), prec);
    });
    Vector result(matrix.size());
    pool.for_each(matrix.size(), 64, [&](slong i) {
        arb_sub(result[i], matrix.d[i], shift, prec);
        arb_mul(result[i], result[i], x[i], prec);
        arb_addmul(result[i], matrix.h[i], sums[0][matrix.first + i], prec);
        arb_submul(result[i], matrix.g[i], sums[1][matrix.first + i], prec);
    });
    return result;
}

} // namespace weilcore

#include "dense/certificate.hpp"

#include "dense/product.hpp"

namespace weilcore {
namespace {

// The Frobenius norm bounds the 2-norm.
Mag defect_bound(ThreadPool& pool, const Matrix& V, slong prec) {
    Matrix gram = transposed_product(pool, V, V, prec);
    for (slong i = 0; i < gram.rows(); i++) arb_sub_ui(gram(i, i), gram(i, i), 1, prec);
    Mag bound;
    arb_mat_bound_frobenius_norm(bound, gram);
    return bound;
}

} // namespace

Ball orthogonality_defect(ThreadPool& pool, const Matrix& V, slong prec) {
    Ball defect;
    arf_set_mag(arb_midref(defect), defect_bound(pool, V, prec));
    return defect;
}

Vector certified_eigenvalues(ThreadPool& pool, const Matrix& A, const Vector& guesses,
                             const Matrix& V, slong prec) {
    const slong n = length(guesses);
    require(A.rows() == n && V.rows() == n && V.columns() == n, "certified_eigenvalues: bad shape");
    Vector values(n);
    for (slong j = 0; j < n; j++) {
        arb_get_mid_arb(values[j], guesses[j]);
        require(j == 0 || arb_le(values[j - 1], values[j]),
                "certified_eigenvalues: the guesses do not ascend");
    }

    Matrix residual = matrix_product(pool, A, V, prec);
    pool.for_each(n, 1, [&](slong i) {
        for (slong j = 0; j < n; j++) arb_submul(residual(i, j), V(i, j), values[j], prec);
    });
    Mag radius, least;
    arb_mat_bound_frobenius_norm(radius, residual);
    mag_one(least);
    mag_sub_lower(least, least, defect_bound(pool, V, prec));
    mag_sqrt_lower(least, least);
    if (mag_is_zero(least))
        mag_inf(radius);
    else
        mag_div(radius, radius, least);
    for (Ball& value : values) mag_set(arb_radref(value), radius);
    return values;
}

} // namespace weilcore

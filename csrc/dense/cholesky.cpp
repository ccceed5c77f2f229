#include "dense/cholesky.hpp"

namespace weilcore {
namespace {

constexpr slong ROWS_A_TASK = 8;

// `settle` is applied to each entry as it is computed.
template <class Settle>
std::optional<Matrix> invert_factor(ThreadPool& pool, const Matrix& G, slong prec, Settle settle) {
    require(G.rows() == G.columns() && prec >= 2, "inverse_cholesky: bad shape or precision");
    const slong n = G.rows();

    Matrix lower(n, n); // R^T
    for (slong j = 0; j < n; j++) {
        const auto eliminate = [&](slong i) {
            arb_dot(lower(i, j), G(i, j), 1, lower(i, 0), 1, lower(j, 0), 1, j, prec);
            settle(lower(i, j));
        };
        eliminate(j);
        if (!arb_is_positive(lower(j, j))) return std::nullopt;
        arb_sqrt(lower(j, j), lower(j, j), prec);
        settle(lower(j, j));
        pool.for_each(n - j - 1, ROWS_A_TASK, [&](slong below) {
            const slong i = j + 1 + below;
            eliminate(i);
            arb_div(lower(i, j), lower(i, j), lower(j, j), prec);
            settle(lower(i, j));
        });
    }

    Matrix inverse(n, n); // row i solves x R = u_i
    pool.for_each(n, 1, [&](slong i) {
        Ball rest;
        arb_one(rest);
        for (slong j = i; j < n; j++) {
            if (j > i) arb_dot(rest, nullptr, 1, inverse(i, i), 1, lower(j, i), 1, j - i, prec);
            arb_div(inverse(i, j), rest, lower(j, j), prec);
            settle(inverse(i, j));
        }
    });
    return inverse;
}

} // namespace

std::optional<Matrix> inverse_cholesky(ThreadPool& pool, const Matrix& G, slong prec) {
    return invert_factor(pool, G, prec, [](arb_ptr) {});
}

std::optional<Matrix> approx_inverse_cholesky(ThreadPool& pool, const Matrix& G, slong prec) {
    return invert_factor(pool, G, prec, [](arb_ptr x) { mag_zero(arb_radref(x)); });
}

} // namespace weilcore

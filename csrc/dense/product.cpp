#include "dense/product.hpp"

#include <algorithm>

namespace weilcore {
namespace {

// Large enough for Arb's block algorithm. The tiles do not depend on the number of threads, so
// the rounding does not either.
constexpr slong TILE = 64;

// A view of rows [top, bottom) and columns [left, right).
class Window {
public:
    Window(const Matrix& matrix, slong top, slong left, slong bottom, slong right) {
        arb_mat_window_init(view_, matrix, top, left, bottom, right);
    }
    Window(const Window&) = delete;
    ~Window() { arb_mat_window_clear(view_); }
    operator const arb_mat_struct*() const { return view_; }

private:
    arb_mat_t view_;
};

} // namespace

Matrix matrix_product(ThreadPool& pool, const Matrix& left, const Matrix& right, slong prec) {
    require(left.columns() == right.rows(), "matrix_product: the shapes do not match");
    require(prec >= 2, "matrix_product: bad precision");
    const slong rows = left.rows(), inner = left.columns(), columns = right.columns();
    Matrix product(rows, columns);
    if (inner == 0) return product;

    const slong down = (rows + TILE - 1) / TILE, across = (columns + TILE - 1) / TILE;
    pool.for_each(down * across, 1, [&](slong index) {
        const slong top = index / across * TILE, first = index % across * TILE;
        Matrix tile(std::min(TILE, rows - top), std::min(TILE, columns - first));
        arb_mat_mul(tile, Window(left, top, 0, top + tile.rows(), inner),
                    Window(right, 0, first, inner, first + tile.columns()), prec);
        for (slong i = 0; i < tile.rows(); i++)
            for (slong j = 0; j < tile.columns(); j++)
                arb_swap(product(top + i, first + j), tile(i, j));
    });
    return product;
}

Matrix transposed_product(ThreadPool& pool, const Matrix& left, const Matrix& right, slong prec) {
    Matrix transposed(left.columns(), left.rows());
    arb_mat_transpose(transposed, left);
    return matrix_product(pool, transposed, right, prec);
}

} // namespace weilcore

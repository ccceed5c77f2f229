// Numbers are kept in balls of radius zero, for the sake of arb_approx_dot.
#include "dense/eigensystem.hpp"

#include <algorithm>
#include <array>
#include <numeric>

namespace weilcore {
namespace {

constexpr arf_rnd_t NEAREST = ARF_RND_NEAR;
constexpr slong ROWS_A_TASK = 16;
// The shift converges at least quadratically, so this is never reached below 2^64 bits. Giving up
// would only leave a large residual, which the certificate sees.
constexpr int MOST_STEPS = 100;
// A step with a known eigenvalue as its shift leaves some rounding errors behind, and not 0.
constexpr slong SLACK_BITS = 16;

arf_ptr mid(arb_ptr x) { return arb_midref(x); }

// x -= factor * y, over `count` entries.
void subtract_multiple(arb_ptr x, arb_srcptr factor, arb_srcptr y, slong count, slong prec) {
    for (slong j = 0; j < count; j++)
        arf_submul(mid(x + j), arb_midref(factor), arb_midref(y + j), prec, NEAREST);
}

Float nearest(const Vector& values, arf_srcptr target) {
    Float best, least, distance;
    arf_pos_inf(least);
    for (const Ball& value : values) {
        arf_sub(distance, arb_midref(value), target, FLINT_BITS, NEAREST);
        if (arf_cmpabs(distance, least) >= 0) continue;
        arf_swap(least, distance);
        arf_set(best, arb_midref(value));
    }
    return best;
}

// A = V T V^T throughout, where T ends as the diagonal matrix of the eigenvalues.
class Diagonalisation {
public:
    Diagonalisation(ThreadPool& pool, const Matrix& A, slong prec)
        : pool_(pool), n_(A.rows()), prec_(prec), T_(n_, n_), V_(n_, n_) {
        for (slong i = 0; i < n_; i++)
            for (slong j = 0; j < n_; j++)
                arb_get_mid_arb(T_(i, j), A(std::max(i, j), std::min(i, j)));
        arb_mat_one(V_);
        arb_mat_bound_frobenius_norm(negligible_, T_);
        mag_mul_2exp_si(negligible_, negligible_, -prec);
    }

    std::pair<Vector, Matrix> run() {
        for (slong k = 0; k + 2 < n_; k++) {
            reflect(k);
            pool_.report(double(k) / double(2 * n_));
        }
        // Rotating V is the whole cost of a step. So a rehearsal without V finds the eigenvalues,
        // and with those as shifts the real run takes one or two steps for each, not five.
        Vector saved(2 * n_);
        for (slong k = 0; k < n_; k++) {
            arf_set(mid(saved[k]), diagonal(k));
            if (k > 0) arf_set(mid(saved[n_ + k]), beside(k - 1));
        }
        iterate(nullptr);
        for (slong k = 0; k < n_; k++) {
            arf_swap(mid(saved[k]), diagonal(k));
            if (k > 0) arf_swap(mid(saved[n_ + k]), beside(k - 1));
        }
        saved.resize(n_);
        mag_mul_2exp_si(negligible_, negligible_, SLACK_BITS);
        iterate(&saved);
        return sorted();
    }

private:
    // The rows (c, s) and (-s, c).
    using Rotation = std::array<Ball, 4>;

    arf_ptr diagonal(slong k) { return mid(T_(k, k)); }
    arf_ptr beside(slong k) { return mid(T_(k, k + 1)); }
    bool splits_after(slong k) { return arf_cmpabs_mag(beside(k), negligible_) <= 0; }

    void dot(arb_ptr result, arb_srcptr x, arb_srcptr y, slong count) const {
        arb_approx_dot(result, nullptr, 0, x, 1, y, 1, count, prec_);
    }

    // sqrt(x^2 + y^2).
    Float hypotenuse(arf_srcptr x, arf_srcptr y) const {
        Float result;
        arf_sosq(result, x, y, prec_, NEAREST);
        arf_sqrt(result, result, prec_, NEAREST);
        return result;
    }

    // Clears row k beyond T(k, k + 1) by the reflection I - v v^T, where |v|^2 = 2.
    void reflect(slong k) {
        const slong m = n_ - k - 1;
        Vector v(m), w(m);
        for (slong j = 0; j < m; j++) arb_set(v[j], T_(k, k + 1 + j));
        Ball norm, scale;
        dot(norm, v[1], v[1], m - 1);
        if (arb_is_zero(norm)) return;
        arf_addmul(mid(norm), mid(v[0]), mid(v[0]), prec_, NEAREST);
        arf_sqrt(mid(norm), mid(norm), prec_, NEAREST);
        if (arf_sgn(mid(v[0])) < 0) arb_neg(norm, norm);
        arf_neg(beside(k), mid(norm));
        arf_add(mid(v[0]), mid(v[0]), mid(norm), prec_, NEAREST);
        arf_mul(mid(scale), mid(v[0]), mid(norm), prec_, NEAREST);
        arf_rsqrt(mid(scale), mid(scale), prec_, NEAREST);
        for (Ball& entry : v) arf_mul(mid(entry), mid(entry), mid(scale), prec_, NEAREST);

        // The trailing block loses v w^T + w v^T, where w = T v - (v^T T v / 2) v.
        const auto row = [&](slong i) { return T_(k + 1 + i, k + 1); };
        pool_.for_each(m, ROWS_A_TASK, [&](slong i) { dot(w[i], row(i), v[0], m); });
        dot(scale, v[0], w[0], m);
        arb_mul_2exp_si(scale, scale, -1);
        subtract_multiple(w[0], scale, v[0], m, prec_);
        pool_.for_each(m, ROWS_A_TASK, [&](slong i) {
            subtract_multiple(row(i), v[i], w[0], i + 1, prec_);
            subtract_multiple(row(i), w[i], v[0], i + 1, prec_);
            for (slong j = 0; j < i; j++) arb_set(row(j) + i, row(i) + j);
        });
        pool_.for_each(n_, ROWS_A_TASK, [&](slong i) {
            Ball along;
            dot(along, V_(i, k + 1), v[0], m);
            subtract_multiple(V_(i, k + 1), along, v[0], m, prec_);
        });
    }

    // The eigenvalue of the 2 x 2 block that ends at `last` that is nearer to its last entry.
    Float wilkinson_shift(slong last) {
        Float half, shift;
        arf_sub(half, diagonal(last - 1), diagonal(last), prec_, NEAREST);
        arf_mul_2exp_si(half, half, -1);
        Float root = hypotenuse(half, beside(last - 1));
        if (arf_sgn(half) < 0) arf_neg(root, root);
        arf_add(root, root, half, prec_, NEAREST);
        arf_mul(shift, beside(last - 1), beside(last - 1), prec_, NEAREST);
        arf_div(shift, shift, root, prec_, NEAREST);
        arf_sub(shift, diagonal(last), shift, prec_, NEAREST);
        return shift;
    }

    // Chases the bulge down rows first..last. No entry beside the diagonal is zero there and
    // nothing underflows, so the bulge is never zero.
    std::vector<Rotation> qr_step(slong first, slong last, arf_srcptr shift) {
        std::vector<Rotation> rotations(last - first);
        Float lead, bulge(beside(first)), t;
        arf_sub(lead, diagonal(first), shift, prec_, NEAREST);
        for (slong k = first; k < last; k++) {
            Rotation& rotation = rotations[k - first];
            const arf_ptr c = mid(rotation[0]), s = mid(rotation[1]);
            const Float radius = hypotenuse(lead, bulge);
            arf_div(c, lead, radius, prec_, NEAREST);
            arf_div(s, bulge, radius, prec_, NEAREST);
            arf_neg(mid(rotation[2]), s);
            arf_set(mid(rotation[3]), c);
            if (k > first) arf_set(beside(k - 1), radius);

            // With t = s (d' - d) + 2 c e, the block [d e; e d'] becomes
            // [d + s t, c t - e; c t - e, d' - s t].
            arf_sub(t, diagonal(k + 1), diagonal(k), prec_, NEAREST);
            arf_mul(t, t, s, prec_, NEAREST);
            arf_mul_2exp_si(lead, c, 1);
            arf_addmul(t, lead, beside(k), prec_, NEAREST);
            arf_addmul(diagonal(k), s, t, prec_, NEAREST);
            arf_submul(diagonal(k + 1), s, t, prec_, NEAREST);
            arf_neg(beside(k), beside(k));
            arf_addmul(beside(k), c, t, prec_, NEAREST);
            arf_set(lead, beside(k));
            if (k + 1 < last) {
                arf_mul(bulge, s, beside(k + 1), prec_, NEAREST);
                arf_mul(beside(k + 1), c, beside(k + 1), prec_, NEAREST);
            }
        }
        return rotations;
    }

    void rotate_vectors(slong first, const std::vector<Rotation>& rotations) {
        pool_.for_each(n_, ROWS_A_TASK, [&](slong i) {
            Ball left, right;
            arb_ptr pair = V_(i, first);
            for (const Rotation& rotation : rotations) {
                dot(left, rotation[0], pair, 2);
                dot(right, rotation[2], pair, 2);
                arb_swap(pair, left);
                arb_swap(++pair, right);
            }
        });
    }

    // Makes the tridiagonal T diagonal. V follows only if the eigenvalues are `known`.
    void iterate(const Vector* known) {
        for (slong last = n_ - 1; last > 0; last--) {
            for (int step = 0; step < MOST_STEPS && !splits_after(last - 1); step++) {
                pool_.check();
                slong first = last - 1;
                while (first > 0 && !splits_after(first - 1)) first--;
                Float shift = wilkinson_shift(last);
                if (known && step == 0) shift = nearest(*known, shift);
                const std::vector<Rotation> rotations = qr_step(first, last, shift);
                if (known) rotate_vectors(first, rotations);
            }
            if (known) pool_.report(1 - double(last * last) / double(2 * n_ * n_));
        }
    }

    std::pair<Vector, Matrix> sorted() {
        std::vector<slong> order(n_);
        std::iota(order.begin(), order.end(), 0);
        std::stable_sort(order.begin(), order.end(),
                         [&](slong i, slong j) { return arf_cmp(diagonal(i), diagonal(j)) < 0; });
        Vector values(n_);
        Matrix vectors(n_, n_);
        for (slong j = 0; j < n_; j++) {
            arb_swap(values[j], T_(order[j], order[j]));
            for (slong i = 0; i < n_; i++) arb_swap(vectors(i, j), V_(i, order[j]));
        }
        return {std::move(values), std::move(vectors)};
    }

    ThreadPool& pool_;
    const slong n_, prec_;
    Matrix T_, V_; // once T is tridiagonal, only its diagonal and the one above it are kept
    Mag negligible_;
};

} // namespace

std::pair<Vector, Matrix> approx_eigensystem(ThreadPool& pool, const Matrix& A, slong prec) {
    require(A.rows() == A.columns() && prec >= 2, "approx_eigensystem: bad shape or precision");
    require(arb_mat_is_finite(A), "approx_eigensystem: the matrix is not finite");
    return Diagonalisation(pool, A, prec).run();
}

} // namespace weilcore

// Balls carried through an elimination blow up, so each step starts from exact numbers. It
// computes balls around the generators of their Schur complement, and then keeps only the
// midpoints. That changes the trailing block by a matrix whose norm Extent::uncertainty bounds.
// The earlier columns of L leave a trailing block alone, so the changes simply add up to E.
#include "structured/ldl.hpp"

#include "batch/arithmetic.hpp"

#include <cmath>

namespace weilcore {
namespace {

void copy_row(BallBatches& column, slong to, slong from) {
    column[to / batch_lanes].copy_lane(to % batch_lanes, column[from / batch_lanes],
                                       from % batch_lanes);
}

class Elimination {
public:
    Elimination(const Loewner& matrix, const Ball& shift, slong tolerance, bool keep);
    Factors run(ThreadPool& pool);

private:
    struct Pivot {
        slong n;
        Ball g, h, d;
    };

    void drop_radii(slong batch, Extent& extent);
    void accept(Extent extent);
    Pivot remove_pivot();
    void orient_generators(Pivot& pivot);
    void eliminate(ThreadPool& pool, const Pivot& pivot);

    // The rows that are left. Lanes beyond them hold 0.
    std::vector<slong> n_;
    BallBatches g_, h_, d_;
    Extent extent_;
    slong tolerance_; // of one step
    bool keep_;
    Factors factors_;

    // Only the absolute error matters, so the precision falls as the Schur complements do.
    slong precision() const {
        const Mag norm = extent_.norm();
        if (mag_cmp_2exp_si(norm, tolerance_ + 64) <= 0) return 64;
        return std::min(exponent_of(norm) - tolerance_, most_bits_);
    }
    slong most_bits_ = WORD_MAX; // growth is paid for in the error, not in time without limit
};

Elimination::Elimination(const Loewner& matrix, const Ball& shift, slong tolerance, bool keep)
    : n_(matrix.size()), extent_(extent_of(matrix)),
      tolerance_(tolerance - FLINT_BIT_COUNT(matrix.size()) - 3), keep_(keep) {
    for (slong i = 0; i < matrix.size(); i++) n_[i] = matrix.nodes.k(i);
    extent_.include(Ball(), Ball(), shift);
    const slong prec = precision();
    require(prec < slong(1) << 26, "factor: the tolerance is far too small for this matrix");
    most_bits_ = prec + 64;

    Vector diagonal(matrix.size());
    for (slong i = 0; i < matrix.size(); i++) arb_sub(diagonal[i], matrix.d[i], shift, prec);
    g_ = batched(matrix.g, prec);
    h_ = batched(matrix.h, prec);
    d_ = batched(diagonal, prec);
    Extent rounded;
    for (slong batch = 0; batch < length(d_); batch++) drop_radii(batch, rounded);
    accept(std::move(rounded));
}

void Elimination::drop_radii(slong batch, Extent& extent) {
    BallBatch &g = g_[batch], &h = h_[batch], &d = d_[batch];
    extent.include({g.size(), h.size(), d.size(), g.radius(), h.radius(), d.radius()});
    for (BallBatch* each : {&g, &h, &d}) each->drop_radius();
}

void Elimination::accept(Extent extent) {
    extent.squared = extent_.squared;
    mag_add(factors_.error, factors_.error, extent.uncertainty());
    extent_ = std::move(extent);
}

// About the largest diagonal entry, which keeps |L| near 1 or below on a definite matrix. If even
// that is below the tolerance, it is raised, at the expense of the error.
Elimination::Pivot Elimination::remove_pivot() {
    const auto smaller = [](const BallBatch& x, const BallBatch& y) {
        return mag_cmp(x.size(), y.size()) < 0;
    };
    const auto batch = std::max_element(d_.begin(), d_.end(), smaller);
    const slong at = (batch - d_.begin()) * batch_lanes + batch->approx_largest_lane();
    const slong count = length(n_);
    Pivot pivot{n_[at], remove_row(g_, at, count), remove_row(h_, at, count),
                remove_row(d_, at, count)};
    n_[at] = n_.back();
    n_.pop_back();
    if (keep_) factors_.positions.push_back(at);
    if (arf_ptr d = arb_midref(pivot.d); arf_cmpabs_2exp_si(d, tolerance_) < 0) {
        arf_set_si_2exp_si(d, 1, tolerance_);
        mag_add_ui_2exp_si(factors_.error, factors_.error, 2, tolerance_);
    }
    return pivot;
}

// (h, -g) generates the same matrix. Taking for g whichever is nearer its own maximum at the pivot
// keeps t g below max |h|.
void Elimination::orient_generators(Pivot& pivot) {
    Mag g_share, h_share;
    arb_get_mag(g_share, pivot.g);
    arb_get_mag(h_share, pivot.h);
    mag_mul(g_share, g_share, extent_.h);
    mag_mul(h_share, h_share, extent_.g);
    if (mag_cmp(g_share, h_share) >= 0) return;
    arb_swap(pivot.g, pivot.h);
    arb_neg(pivot.h, pivot.h);
    g_.swap(h_);
    for (BallBatch& batch : h_) batch.negate();
}

// With t = h_k / g_k, the pair (g, h - t g) generates the same matrix and has h_k = 0. Column k is
// then g_k u, with u_i = h_i / (x_i - x_k). For kappa = g_k^2 / d_k, the Schur complement has the
// generators g - kappa u and h, and the diagonal d - kappa u^2.
void Elimination::eliminate(ThreadPool& pool, const Pivot& pivot) {
    const slong prec = precision(), batches = length(d_);
    Ball ratio, scale, product;
    // If g_k is 0 after orienting, then so is the column, and any t will do.
    if (!arb_is_zero(pivot.g)) arb_div(ratio, pivot.h, pivot.g, prec);
    arb_div(scale, pivot.g, pivot.d, prec);
    arb_mul(product, scale, pivot.g, prec);
    const BallBatch t(ratio, prec), kappa(product, prec);

    const slong grain = 1 + products_in_a_piece(prec) / 4;
    std::vector<Extent> extents((batches + grain - 1) / grain);
    BallBatches column(keep_ ? batches : 0);
    pool.for_ranges(batches, grain, [&](slong begin, slong end) {
        BallBatch u, w;
        Extent extent;
        for (slong batch = begin; batch < end; batch++) {
            Divisors differences, sums;
            for (int lane = 0; lane < batch_lanes; lane++) {
                const slong n = n_[std::min(batch * batch_lanes + lane, length(n_) - 1)];
                differences[lane] = n - pivot.n;
                sums[lane] = extent_.squared ? n + pivot.n : 1;
            }
            BallBatch &g = g_[batch], &h = h_[batch], &d = d_[batch];
            sum(pool, h, {{&h}, {&t, &g, -1}}, prec);
            divide(pool, u, h, differences, sums, prec);
            sum(pool, w, {{&kappa, &u}}, prec);
            sum(pool, g, {{&g}, {&w, nullptr, -1}}, prec);
            sum(pool, d, {{&d}, {&w, &u, -1}}, prec);
            drop_radii(batch, extent);
            if (keep_) column[batch] = u;
        }
        extents[begin / grain] = std::move(extent);
    });
    Extent whole;
    for (const Extent& extent : extents) whole.include(extent);
    accept(std::move(whole));
    if (!keep_) return;
    factors_.columns.push_back(std::move(column));
    factors_.scales.push_back(std::move(scale));
}

Factors Elimination::run(ThreadPool& pool) {
    for (const double size = double(n_.size()); !n_.empty();) {
        pool.check();
        Pivot pivot = remove_pivot();
        orient_generators(pivot);
        eliminate(pool, pivot);
        pool.report(1 - std::pow(double(n_.size()) / size, 2));
        factors_.pivots.push_back(std::move(pivot.d));
    }
    return std::move(factors_);
}

} // namespace

Ball remove_row(BallBatches& column, slong position, slong count) {
    Ball value = column[position / batch_lanes].ball(position % batch_lanes);
    mag_zero(arb_radref(value));
    copy_row(column, position, count - 1);
    column.back().copy_lane((count - 1) % batch_lanes, BallBatch(), 0);
    column.resize(batches_for(count - 1));
    return value;
}

void restore_row(BallBatches& column, slong position, slong count, const Ball& value, slong prec) {
    column.resize(batches_for(count));
    copy_row(column, count - 1, position);
    column[position / batch_lanes].copy_lane(position % batch_lanes, BallBatch(&value, 1, prec), 0);
}

slong Factors::negatives() const {
    return std::count_if(pivots.begin(), pivots.end(),
                         [](const Ball& d) { return arb_is_negative(d); });
}

Factors factor(ThreadPool& pool, const Loewner& matrix, const Ball& shift, slong tolerance,
               bool keep) {
    require(arb_is_finite(shift), "factor: the shift must be finite");
    return Elimination(matrix, shift, tolerance, keep).run(pool);
}

} // namespace weilcore

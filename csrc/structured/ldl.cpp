// Balls carried through an elimination blow up, so each step starts from exact numbers. It
// computes balls around the generators of their Schur complement, and then keeps only the
// midpoints. That changes the trailing block by a matrix whose norm Extent::uncertainty bounds.
// The earlier columns of L leave a trailing block alone, so the changes simply add up to E.
#include "structured/ldl.hpp"

#include <algorithm>
#include <cmath>

namespace weilcore {
namespace {

// Rows in one piece of parallel work: enough for some 20 microseconds.
slong grain_at(slong prec) { return std::max<slong>(4, 16000 / (prec + 200)); }

class Elimination {
public:
    Elimination(const Loewner& matrix, const Ball& shift, slong tolerance, bool keep);
    Factors run(Team& team);

private:
    struct Row {
        slong index, node; // node = n^2
        Ball g, h, d;
        Vector kept;
    };

    void drop_radii(Row& row, Extent& extent);
    void accept(Extent extent);
    void choose_pivot(slong k);
    void orient_generators(slong k);
    void eliminate(Team& team, slong k);

    std::vector<Row> rows_;
    Extent extent_;   // of the rows that are left
    slong tolerance_; // of one step
    bool keep_;
    Factors factors_;

    // Only the absolute error matters, so the precision falls as the Schur complements do.
    slong precision() const {
        const Bound norm = extent_.norm();
        if (mag_cmp_2exp_si(norm, tolerance_ + 64) <= 0) return 64;
        return std::min(fmpz_get_si(MAG_EXPREF(norm)) - tolerance_, most_bits_);
    }
    slong most_bits_ = WORD_MAX; // growth is paid for in the error, not in time without limit
};

Elimination::Elimination(const Loewner& matrix, const Ball& shift, slong tolerance, bool keep)
    : rows_(matrix.size()), tolerance_(tolerance - FLINT_BIT_COUNT(matrix.size()) - 3),
      keep_(keep) {
    for (slong i = 0; i < matrix.size(); i++)
        extent_.include(matrix.g[i], matrix.h[i], matrix.d[i]);
    extent_.include(Ball(), Ball(), shift);
    const slong prec = precision();
    require(prec < slong(1) << 26, "factor: the tolerance is far too small for this matrix");
    most_bits_ = prec + 64;

    Extent rounded;
    for (slong i = 0; i < matrix.size(); i++) {
        Row& row = rows_[i];
        row.index = i;
        row.node = (matrix.first + i) * (matrix.first + i);
        arb_set_round(row.g, matrix.g[i], prec);
        arb_set_round(row.h, matrix.h[i], prec);
        arb_sub(row.d, matrix.d[i], shift, prec);
        drop_radii(row, rounded);
    }
    accept(std::move(rounded));
}

void Elimination::drop_radii(Row& row, Extent& extent) {
    extent.include(row.g, row.h, row.d);
    for (Ball* ball : {&row.g, &row.h, &row.d}) mag_zero(arb_radref(*ball));
}

void Elimination::accept(Extent extent) {
    mag_add(factors_.error, factors_.error, extent.uncertainty());
    extent_ = std::move(extent);
}

// The largest diagonal entry, which keeps |L| <= 1 on a definite matrix. If even that is below
// the tolerance, it is raised, at the expense of the error.
void Elimination::choose_pivot(slong k) {
    const auto smaller = [](const Row& x, const Row& y) {
        return arf_cmpabs(arb_midref(x.d), arb_midref(y.d)) < 0;
    };
    std::iter_swap(rows_.begin() + k, std::max_element(rows_.begin() + k, rows_.end(), smaller));
    if (arf_ptr pivot = arb_midref(rows_[k].d); arf_cmpabs_2exp_si(pivot, tolerance_) < 0) {
        arf_set_si_2exp_si(pivot, 1, tolerance_);
        mag_add_ui_2exp_si(factors_.error, factors_.error, 2, tolerance_);
    }
}

// (h, -g) generates the same matrix. Taking for g whichever is nearer its own maximum at the pivot
// keeps t g below max |h|.
void Elimination::orient_generators(slong k) {
    Bound g_share, h_share;
    arb_get_mag(g_share, rows_[k].g);
    arb_get_mag(h_share, rows_[k].h);
    mag_mul(g_share, g_share, extent_.h);
    mag_mul(h_share, h_share, extent_.g);
    if (mag_cmp(g_share, h_share) >= 0) return;
    for (slong i = k; i < length(rows_); i++) {
        arb_swap(rows_[i].g, rows_[i].h);
        arb_neg(rows_[i].h, rows_[i].h);
    }
}

// With t = h_k / g_k, the pair (g, h - t g) generates the same matrix and has h_k = 0. Column k is
// then g_k u, with u_i = h_i / (i^2 - k^2). For kappa = g_k^2 / d_k, the Schur complement has the
// generators g - kappa u and h, and the diagonal d - kappa u^2.
void Elimination::eliminate(Team& team, slong k) {
    const slong prec = precision(), grain = grain_at(prec), count = length(rows_) - k - 1;
    const Row& pivot = rows_[k];
    Ball t, scale, kappa;
    // If g_k is 0 after orienting, then so is the column, and any t will do.
    if (!arb_is_zero(pivot.g)) arb_div(t, pivot.h, pivot.g, prec);
    arb_div(scale, pivot.g, pivot.d, prec);
    arb_mul(kappa, scale, pivot.g, prec);

    std::vector<Extent> extents((count + grain - 1) / grain);
    team.for_ranges(count, grain, [&](slong begin, slong end) {
        Ball u, product;
        Extent extent;
        for (slong i = k + 1 + begin; i < k + 1 + end; i++) {
            Row& row = rows_[i];
            arb_mul(product, t, row.g, prec);
            arb_sub(row.h, row.h, product, prec);
            arb_div_si(u, row.h, row.node - pivot.node, prec);
            arb_mul(product, u, kappa, prec);
            arb_sub(row.g, row.g, product, prec);
            arb_mul(product, product, u, prec);
            arb_sub(row.d, row.d, product, prec);
            drop_radii(row, extent);
            if (keep_) row.kept.push_back(u);
        }
        extents[begin / grain] = std::move(extent);
    });
    Extent whole;
    for (const Extent& extent : extents) whole.include(extent);
    accept(std::move(whole));
    if (keep_) factors_.scales.push_back(std::move(scale));
}

Factors Elimination::run(Team& team) {
    const slong size = length(rows_);
    for (slong k = 0; k < size; k++) {
        choose_pivot(k);
        orient_generators(k);
        eliminate(team, k);
        team.report(1 - std::pow(1 - double(k + 1) / double(size), 2));
        factors_.pivots.push_back(std::move(rows_[k].d));
        if (!keep_) continue;
        factors_.order.push_back(rows_[k].index);
        factors_.rows.push_back(std::move(rows_[k].kept));
    }
    return std::move(factors_);
}

} // namespace

slong Factors::negatives() const {
    return std::count_if(pivots.begin(), pivots.end(),
                         [](const Ball& d) { return arb_is_negative(d); });
}

Factors factor(Team& team, const Loewner& matrix, const Ball& shift, slong tolerance, bool keep) {
    require(arb_is_finite(shift), "factor: the shift must be finite");
    return Elimination(matrix, shift, tolerance, keep).run(team);
}

} // namespace weilcore

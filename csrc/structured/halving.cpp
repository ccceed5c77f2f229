// Write [uv] for the sum of u_k v_k / (x_i - x_k) over the rows k of the leading block, and [uv]'
// for the same with the denominator squared. The Schur complement has the generators
//
//     G = g (1 + [hp]) - h [gp],    H = h (1 - [gq]) + g [hq],
//     D = d + (h [gq]' - g [hq]') G - (h [gp]' - g [hp]') H.
//
// The map from (g, h) to (G, H) has determinant 1, and the entries of A11^-1 A12 are
// (q_k G_i - p_k H_i) / (x_k - x_i). docs/large-n.md derives all this.
#include "structured/halving.hpp"

#include "base/vectors.hpp"

#include <cmath>

namespace weilcore {
namespace {

struct Abandoned {};

// The step above, from a leading block to some other rows.
class Step {
public:
    Step(ThreadPool& pool, const Rebuilt& leading, const Nodes& rows, slong prec) : prec_(prec) {
        const Loewner& block = leading.matrix;
        sums_ = cauchy_sums(pool, rows, block.nodes,
                            products({&block.g, &block.h}, {&leading.p, &leading.q}), 2, prec);
    }

    // From (g, h, d) to (G, H, D), or back again.
    void apply(ThreadPool& pool, Loewner& rows, bool inverse) const {
        pool.for_ranges(rows.size(), 1 + ball_grain(prec_) / 10, [&](slong begin, slong end) {
            Ball g, h, u, v;
            for (slong i = begin; i < end; i++) {
                const auto add = inverse ? arb_submul : arb_addmul;
                const auto subtract = inverse ? arb_addmul : arb_submul;
                g = rows.g[i];
                h = rows.h[i];
                // The inverse of a matrix with determinant 1 is its adjugate.
                if (inverse) arb_submul(g, rows.g[i], sums_[gq].once[i], prec_);
                if (inverse) arb_addmul(h, rows.h[i], sums_[hp].once[i], prec_);
                if (!inverse) arb_addmul(g, rows.g[i], sums_[hp].once[i], prec_);
                if (!inverse) arb_submul(h, rows.h[i], sums_[gq].once[i], prec_);
                subtract(g, rows.h[i], sums_[gp].once[i], prec_);
                add(h, rows.g[i], sums_[hq].once[i], prec_);

                const Ball &small_g = inverse ? g : rows.g[i], &small_h = inverse ? h : rows.h[i];
                arb_mul(u, small_h, sums_[gq].twice[i], prec_);
                arb_submul(u, small_g, sums_[hq].twice[i], prec_);
                arb_mul(v, small_h, sums_[gp].twice[i], prec_);
                arb_submul(v, small_g, sums_[hp].twice[i], prec_);
                add(rows.d[i], u, inverse ? rows.g[i] : g, prec_);
                subtract(rows.d[i], v, inverse ? rows.h[i] : h, prec_);
                arb_swap(rows.g[i], g);
                arb_swap(rows.h[i], h);
            }
        });
    }

private:
    enum { gp, gq, hp, hq };
    slong prec_;
    std::vector<CauchySums> sums_;
};

Vector alternate(Vector& entries, slong start) {
    Vector part((length(entries) - start + 1) / 2);
    for (slong i = 0; i < length(part); i++) arb_swap(part[i], entries[start + 2 * i]);
    return part;
}

Loewner alternate(Loewner& matrix, slong start) {
    return {matrix.nodes.alternate(start), alternate(matrix.g, start), alternate(matrix.h, start),
            alternate(matrix.d, start)};
}

Vector interleaved(Vector& even, Vector& odd) {
    Vector entries(even.size() + odd.size());
    for (slong i = 0; i < length(entries); i++) arb_swap(entries[i], (i % 2 ? odd : even)[i / 2]);
    return entries;
}

class Halving {
public:
    Halving(ThreadPool& pool, const Loewner& matrix, bool definite, slong prec, double share)
        : pool_(pool), definite_(definite), prec_(prec), share_(share), work_(work(matrix.size())) {
        const Mag norm = extent_of(matrix).norm();
        scale_ = mag_is_zero(norm) ? 0 : fmpz_get_si(MAG_EXPREF(norm));
    }

    // Alternate rows go first, and not the leading ones. That is nearer to the order that pivoting
    // would choose, and loses half as many bits.
    Rebuilt eliminate(Loewner matrix) {
        if (matrix.size() == 1) return pivot(std::move(matrix));
        pool_.check();
        Rebuilt odd = eliminate(alternate(matrix, 1));
        Loewner rest = alternate(matrix, 0);
        matrix.g = matrix.h = matrix.d = Vector();
        std::optional<Step> step(std::in_place, pool_, odd, rest.nodes, prec_);
        step->apply(pool_, rest, false);
        for (Vector* each : {&rest.g, &rest.h, &rest.d}) *each = midpoints(std::move(*each));

        Rebuilt even = eliminate(std::move(rest));
        substitute_back(pool_, odd, even.matrix, even.p, even.q, prec_);
        step->apply(pool_, even.matrix, true);
        step.reset();
        pool_.report(share_ * (done_ += double(matrix.nodes.count)) / work_);
        Loewner &a = even.matrix, &b = odd.matrix;
        return {{matrix.nodes, interleaved(a.g, b.g), interleaved(a.h, b.h), interleaved(a.d, b.d)},
                interleaved(even.p, odd.p),
                interleaved(even.q, odd.q),
                even.negatives + odd.negatives};
    }

private:
    static double work(slong size) {
        return double(size) * std::log2(double(size)) + double(size) / 10;
    }

    Rebuilt pivot(Loewner row) const {
        Ball& d = row.d[0];
        if (arf_cmpabs_2exp_si(arb_midref(d), scale_ - prec_) < 0)
            arf_set_si_2exp_si(arb_midref(d), 1, scale_ - prec_);
        const bool negative = arb_is_negative(d);
        if ((definite_ && negative) || arf_cmpabs_2exp_si(arb_midref(d), scale_ + 2 * prec_) > 0)
            throw Abandoned();
        Vector p(1), q(1);
        arb_div(p[0], row.g[0], d, prec_);
        arb_div(q[0], row.h[0], d, prec_);
        for (const Vector* each : {&p, &q})
            if (arf_cmpabs_2exp_si(arb_midref((*each)[0]), slong(1) << 36) > 0) throw Abandoned();
        return {std::move(row), std::move(p), std::move(q), negative};
    }

    ThreadPool& pool_;
    const bool definite_;
    const slong prec_;
    const double share_, work_;
    slong scale_;
    double done_ = 0;
};

} // namespace

std::optional<Rebuilt> eliminate_by_halves(ThreadPool& pool, const Loewner& matrix, bool definite,
                                           slong prec, double share) {
    require(prec >= 2, "elimination by halves needs more bits");
    try {
        return Halving(pool, matrix, definite, prec, share).eliminate(rounded(matrix, prec));
    } catch (const Abandoned&) {
        return std::nullopt;
    }
}

Loewner schur_complement(ThreadPool& pool, const Rebuilt& leading, Loewner rest, slong prec) {
    // A few rows at a time, as the eight sums for each would take much memory.
    const slong piece = std::max<slong>(1 << 14, 8 * leading.matrix.size());
    for (slong begin = 0; begin < rest.size(); begin += piece) {
        Loewner rows = rest.part(begin, std::min(begin + piece, rest.size()));
        Step(pool, leading, rows.nodes, prec).apply(pool, rows, false);
        std::move(rows.g.begin(), rows.g.end(), rest.g.begin() + begin);
        std::move(rows.h.begin(), rows.h.end(), rest.h.begin() + begin);
        std::move(rows.d.begin(), rows.d.end(), rest.d.begin() + begin);
    }
    return rest;
}

void substitute_back(ThreadPool& pool, Rebuilt& leading, const Loewner& complement, const Vector& P,
                     const Vector& Q, slong prec) {
    enum { GP, GQ, HP, HQ };
    const auto sums = cauchy_sums(pool, leading.matrix.nodes, complement.nodes,
                                  products({&complement.g, &complement.h}, {&P, &Q}), 1, prec);
    pool.for_ranges(leading.matrix.size(), 1 + ball_grain(prec) / 4, [&](slong begin, slong end) {
        Ball p, q;
        for (slong k = begin; k < end; k++) {
            p = leading.p[k];
            q = leading.q[k];
            arb_submul(leading.p[k], q, sums[GP].once[k], prec);
            arb_addmul(leading.p[k], p, sums[HP].once[k], prec);
            arb_submul(leading.q[k], q, sums[GQ].once[k], prec);
            arb_addmul(leading.q[k], p, sums[HQ].once[k], prec);
        }
    });
}

} // namespace weilcore

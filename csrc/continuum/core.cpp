#include "continuum/core.hpp"

#include "continuum/series.hpp"

#include <optional>

namespace weilcore {
namespace {

// A series whose terms add up to more than 2^8 times the first would lose too much in doubles.
constexpr slong most_lost_bits = 8, most_octaves = 14;

// [w]: term by term next to the core, then by its moments in long balls, and at last in doubles.
class CoreSum {
public:
    CoreSum(ThreadPool& pool, const Rows& rows, const Vector& weights, slong prec);
    CauchySums operator()(double x) const;
    double majorant(double x) const { return series_->majorant(x); }

private:
    // How to sum the series where x >= reach: the terms that are left out add up to at most `rest`.
    struct Octave {
        double reach;
        slong terms, prec;
        Mag rest;
    };

    void find_moments(ThreadPool& pool);
    CauchySums directly(double x) const;
    CauchySums by_moments(double x, const Octave& octave) const;

    Vector weights_;
    std::vector<ulong> nodes_;
    slong prec_;
    double unit_;                 // four times the first node beyond the core
    Vector moments_, slopes_;     // m_j = sum w (y / unit)^j, and (j + 1) m_j
    Mag next_;                    // the next moment, taken with absolute values
    std::vector<Octave> octaves_; // the last is where `series_` takes over
    std::optional<MomentSeries> series_;
};

CoreSum::CoreSum(ThreadPool& pool, const Rows& rows, const Vector& weights, slong prec)
    : weights_(weights), unit_(4 * rows.node(0)) {
    const slong count = length(weights);
    require(count >= 1 && count * rows.step <= rows.first, "the core does not fit before the rows");
    require(all_finite(weights) && prec >= 2, "the core's weights must be finite");
    for (slong k = 0; k < count; k++) nodes_.push_back(ulong(rows.node(k - count)));
    Mag largest, size;
    for (const Ball& weight : weights) arb_get_mag(size, weight), mag_max(largest, largest, size);
    // Only the absolute error counts.
    prec_ = slong(std::min(double(prec), std::max(0.0, mag_get_d_log2_approx(largest)) + 96));
    find_moments(pool);

    const slong known = length(moments_);
    Mag first, negligible;
    arb_get_mag(first, moments_[0]);
    mag_mul_2exp_si(negligible, first, -56);
    for (slong level = 0;; level++) {
        // As in MomentSeries, whose moments are m_j 4^(-j level) here.
        Mag total;
        mag_mul_ui(total, next_, 2 * known + 4);
        mag_mul_2exp_si(total, total, -2 * known * level);
        Octave octave{std::ldexp(unit_, int(2 * level)), known, 0, total};
        for (slong j = known - 1; j >= 0; j--) {
            arb_get_mag(size, slopes_[j]);
            mag_mul_2exp_si(size, size, -2 * j * level);
            mag_add(total, total, size);
            if (j > 0 && mag_cmp(total, negligible) < 0) octave.terms = j, octave.rest = total;
        }
        mag_div(size, total, first);
        const slong lost = slong(std::clamp(mag_get_d_log2_approx(size), 0.0, double(prec_)));
        octave.prec = 64 + lost;
        octaves_.push_back(octave);
        if (lost > most_lost_bits && level < most_octaves) continue;

        DoubleBalls rounded;
        for (slong j = 0; j < known; j++) {
            Ball moment;
            arb_mul_2exp_si(moment, moments_[j], -2 * j * level);
            rounded.emplace_back(moment);
        }
        series_.emplace(0, octave.reach, rounded, DoubleBall(exact_ball(next_)).size());
        return;
    }
}

// The nodes are below unit / 4, so each term falls by 2 bits from one moment to the next.
void CoreSum::find_moments(ThreadPool& pool) {
    Vector terms = weights_;
    moments_ = slopes_ = Vector(prec_ / 2 + 1);
    for (slong j = 0; j < length(moments_); j++) {
        pool.check();
        for (slong k = 0; k < length(terms); k++) {
            arb_add(moments_[j], moments_[j], terms[k], prec_);
            arb_mul_ui(terms[k], terms[k], nodes_[k], prec_);
            arb_div_ui(terms[k], terms[k], ulong(unit_), prec_);
        }
        arb_mul_ui(slopes_[j], moments_[j], j + 1, prec_);
    }
    Mag size;
    for (const Ball& term : terms) arb_get_mag(size, term), mag_add(next_, next_, size);
}

CauchySums CoreSum::operator()(double x) const {
    if (x >= octaves_.back().reach) return (*series_)(x);
    for (slong level = length(octaves_) - 2; level >= 0; level--)
        if (x >= octaves_[level].reach) return by_moments(x, octaves_[level]);
    return directly(x);
}

CauchySums CoreSum::directly(double x) const {
    Ball once, twice, term;
    for (slong k = 0; k < length(weights_); k++) {
        const ulong distance = ulong(x) - nodes_[k];
        arb_div_ui(term, weights_[k], distance, prec_);
        arb_add(once, once, term, prec_);
        arb_div_ui(term, term, distance, prec_);
        arb_add(twice, twice, term, prec_);
    }
    return {DoubleBall(once), DoubleBall(twice)};
}

CauchySums CoreSum::by_moments(double x, const Octave& octave) const {
    Ball z, total;
    arb_set_d(z, unit_);
    arb_div_ui(z, z, ulong(x), octave.prec);
    Vector powers(octave.terms);
    _arb_vec_set_powers(powers[0], z, octave.terms, octave.prec);
    const auto series = [&](const Vector& coefficients) {
        arb_dot(total, nullptr, 0, coefficients[0], 1, powers[0], 1, octave.terms, octave.prec);
        arb_add_error_mag(total, octave.rest);
        return DoubleBall(total);
    };
    return {series(moments_) / x, series(slopes_) / x / x};
}

std::vector<CoreSum> core_sums(ThreadPool& pool, const Rows& rows, slong count,
                               const std::vector<Vector>& weights, size_t expected, slong prec) {
    require(rows.pairs.size() == 1 && 1 <= count && count <= rows.size(), "too few rows");
    require(weights.size() == expected, "the wrong number of weights");
    std::vector<CoreSum> sums;
    for (const Vector& each : weights) sums.emplace_back(pool, rows, each, prec);
    return sums;
}

} // namespace

std::pair<Rows, Vector> schur_rows(ThreadPool& pool, const Rows& rows, slong count, slong far,
                                   const std::vector<Vector>& weights, const Ball& shift,
                                   slong prec) {
    const std::vector<CoreSum> sums = core_sums(pool, rows, count, weights, 4, prec);
    require(0 <= far && far <= rows.size(), "schur_rows: too few rows");
    Rows result(rows.first, rows.step, count, 1);
    const DoubleBall sigma(shift);
    pool.for_each(count, 64, [&](slong i) {
        const double x = rows.node(i);
        const CauchySums gp = sums[0](x), gq = sums[1](x), hp = sums[2](x), hq = sums[3](x);
        const DoubleBall g = rows.pairs[0].g[i], h = rows.pairs[0].h[i];
        const DoubleBall G = result.pairs[0].g[i] = g - (h * gp.once - g * hp.once);
        const DoubleBall H = result.pairs[0].h[i] = h - (h * gq.once - g * hq.once);
        result.d[i] = rows.d[i] - sigma + (h * gq.twice - g * hq.twice) * G -
                      (h * gp.twice - g * hp.twice) * H;
    });
    Vector bounds;
    for (const CoreSum& each : sums)
        bounds.push_back(DoubleBall(each.majorant(rows.node(far))).ball());
    return {std::move(result), std::move(bounds)};
}

Vector core_coupling(ThreadPool& pool, const Rows& rows, slong count,
                     const std::vector<Vector>& weights, slong prec) {
    const std::vector<CoreSum> sums = core_sums(pool, rows, count, weights, 2, prec);
    Vector products(count);
    pool.for_each(count, 64, [&](slong i) {
        const double x = rows.node(i);
        const auto& [g, h] = rows.pairs[0];
        products[i] = (h[i] * sums[0](x).once - g[i] * sums[1](x).once).ball();
    });
    return products;
}

} // namespace weilcore

#include "primes/sublinear/bernoulli_sums.hpp"

#include <cmath>
#include <mutex>

namespace weilcore::sublinear {
namespace {

slong floor_limb(slong bit) { return bit >= 0 ? bit / 64 : -((63 - bit) / 64); }

// The coefficients of binom(t, j), from those for j - 1.
void next_binomial(Vector& coefficients, slong j, slong prec) {
    coefficients.emplace(coefficients.begin());
    for (slong i = 0; i < j; i++) arb_submul_ui(coefficients[i], coefficients[i + 1], j - 1, prec);
    for (Ball& each : coefficients) arb_div_ui(each, each, j, prec);
}

// A bound on |R_j(d, r)| for all d <= last_d, from |B_i| <= 4 i! / (2 pi)^i on [0, 1].
Mag size_bound(const Vector& binomial, ulong last_d) {
    Mag bound, moment, term;
    mag_set_ui(moment, 2);
    for (slong i = 0; i < length(binomial); i++) {
        if (i) {
            mag_mul_ui(moment, moment, 4 * i * (i > 1 ? last_d : 1));
            mag_div_ui(moment, moment, 25); // 25/4 < 2 pi
        }
        arb_get_mag(term, binomial[i]);
        mag_addmul(bound, term, moment);
    }
    return bound;
}

} // namespace

// An entry starts within two units of the truth. Each of fewer than d steps adds an entry of the
// column before, with its error, and rounds it by less than a unit.
void BernoulliSums::lay_out(const std::vector<Weighted>& divisors,
                            const std::vector<slong>& units) {
    const ulong last_d = divisors.back().n;
    const slong order = length(units);
    for (slong j = order; j--;) {
        columns_[j].low = floor_limb(units[j]);
        if (j + 1 < order) columns_[j].low = std::min(columns_[j].low, columns_[j + 1].low);
    }
    Vector binomial(1);
    arb_one(binomial[0]);
    Mag error;
    for (slong j = 0, top = columns_[0].low + 1; j < order; j++) {
        Column& column = columns_[j];
        if (j) next_binomial(binomial, j, 64);
        column.low = std::min(column.low, top - 1);
        mag_mul_ui(error, error, last_d);
        mag_add_ui_2exp_si(error, error, last_d + 2, 64 * column.low);
        mag_mul_ui(column.error, error, divisors.size());

        Mag size = size_bound(binomial, last_d);
        mag_mul_ui(size, size, divisors.size());
        mag_add(size, size, column.error);
        top =
            std::max(top, floor_limb(fmpz_get_si(MAG_EXPREF(size))) + 1); // with a bit for the sign
        column.start = row_limbs_;
        column.limbs = top - column.low;
        row_limbs_ += column.limbs;
        prec_ = std::max(prec_, 64 * column.limbs + 64);
    }

    Vector bernoulli(order);
    binomial.assign(1, Ball());
    arb_set_d(binomial[0], 0.5);
    for (slong j = 0; j < order; j++) {
        if (j) next_binomial(binomial, j, prec_);
        arb_bernoulli_ui(bernoulli[j], j, prec_);
        Vector& polynomial = start_polynomials_.emplace_back(j + 1);
        for (slong i = 0; i <= j; i++) arb_mul(polynomial[i], binomial[i], bernoulli[i], prec_);
    }
}

BernoulliSums::Row BernoulliSums::first_row(ulong d) const {
    Vector powers(columns_.size()); // from the exponent -1
    arb_one(powers[1]);
    arb_div_ui(powers[0], powers[1], d, prec_);
    for (slong j = 2; j < length(powers); j++) arb_mul_ui(powers[j], powers[j - 1], d, prec_);
    Row row(row_limbs_);
    Ball start;
    Integer rounded;
    for (slong j = 0; j < length(columns_); j++) {
        const slong limbs = columns_[j].limbs, low = 64 * columns_[j].low;
        arb_dot(start, nullptr, 0, start_polynomials_[j][0], 1, powers[0], 1, j + 1,
                64 * limbs + 32);
        require(mag_cmp_2exp_si(arb_radref(start), low) <= 0, "sublinear sums: a wide start");
        arf_get_fmpz_fixed_si(rounded, arb_midref(start), low);
        fmpz_fdiv_r_2exp(rounded, rounded, 64 * limbs);
        fmpz_get_ui_array(&row[columns_[j].start], limbs, rounded);
    }
    return row;
}

// An entry follows the one before it, whose low words are dropped and whose sign is extended.
void BernoulliSums::step(Row& row) const {
    for (slong j = length(columns_) - 1; j > 0; j--) {
        const Column &column = columns_[j], &before = columns_[j - 1];
        const slong shared = before.limbs - (column.low - before.low);
        mp_limb_t* const entry = &row[column.start];
        mp_limb_t carry = mpn_add_n(entry, entry, entry - shared, shared);
        const mp_limb_t sign = -(entry[-1] >> 63);
        for (slong i = shared; i < column.limbs; i++) {
            const __uint128_t sum = __uint128_t(entry[i]) + sign + carry;
            entry[i] = mp_limb_t(sum), carry = mp_limb_t(sum >> 64);
        }
    }
}

// The points are taken in the order of r, so only one row of a table exists at a time. The sums are
// exact, so the order in which the threads reach a point changes nothing.
BernoulliSums::BernoulliSums(ThreadPool& pool, const std::vector<Weighted>& divisors,
                             const std::vector<ulong>& points, const std::vector<slong>& units)
    : columns_(units.size()) {
    lay_out(divisors, units);
    sums_.resize(points.size() * row_limbs_);
    std::vector<std::mutex> adding(points.size());
    pool.for_each_reporting(length(divisors), 0, 0.9, [&](slong i) {
        const auto [d, mu] = divisors[i];
        std::vector<slong> first(d, -1), next(points.size()); // lists of the points with each r
        for (slong point = 0; point < length(points); point++)
            next[point] = std::exchange(first[(points[point] - d) / 2 % d], point);

        const auto add = mu > 0 ? mpn_add_n : mpn_sub_n;
        Row row = first_row(d);
        for (ulong r = 0; r < d; r++) {
            pool.check();
            // The sums are far larger than the caches. These arrive during the step.
            if (first[r] >= 0)
                for (slong at = 0; at < row_limbs_; at += 8)
                    __builtin_prefetch(&sums_[first[r] * row_limbs_ + at], 1);
            if (r) step(row);
            for (slong point = first[r]; point >= 0; point = next[point]) {
                const std::lock_guard lock(adding[point]);
                mp_limb_t* const sum = &sums_[point * row_limbs_];
                for (const Column& column : columns_)
                    add(sum + column.start, sum + column.start, &row[column.start], column.limbs);
            }
        }
    });
}

void BernoulliSums::get(Ball& result, slong point, slong j) const {
    const Column& column = columns_[j];
    const mp_limb_t* const first = &sums_[point * row_limbs_ + column.start];
    std::vector<mp_limb_t> limbs(first, first + column.limbs);
    const bool negative = limbs.back() >> 63;
    if (negative) mpn_neg(limbs.data(), limbs.data(), column.limbs);
    while (!limbs.empty() && limbs.back() == 0) limbs.pop_back();
    arb_zero(result);
    if (!limbs.empty()) arf_set_mpn(arb_midref(result), limbs.data(), length(limbs), negative);
    arb_mul_2exp_si(result, result, 64 * column.low);
    mag_set(arb_radref(result), column.error);
}

} // namespace weilcore::sublinear

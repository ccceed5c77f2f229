#include "primes/sublinear/bernoulli_sums.hpp"

#include <cmath>

namespace weilcore::sublinear {
namespace {

// The sums are far larger than the caches, so each visit to them serves several divisors.
constexpr slong divisors_at_once = 4;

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

struct BernoulliSums::Table {
    Weighted d;
    Vector powers;                  // of d, from the exponent -1
    std::vector<uint32_t> residues; // of the points
    std::vector<mp_limb_t> column;
};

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
        column.limbs = top - column.low;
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

void BernoulliSums::next_column(Table& table, std::vector<mp_limb_t>& spare, slong j) const {
    const slong limbs = columns_[j].limbs, d = table.d.n, low = 64 * columns_[j].low;
    if (length(spare) < d * limbs) spare.resize(d * limbs);
    mp_limb_t* entry = spare.data();

    Ball start;
    Integer rounded;
    arb_dot(start, nullptr, 0, start_polynomials_[j][0], 1, table.powers[0], 1, j + 1,
            64 * limbs + 32);
    require(mag_cmp_2exp_si(arb_radref(start), low) <= 0, "sublinear sums: a wide start");
    arf_get_fmpz_fixed_si(rounded, arb_midref(start), low);
    fmpz_fdiv_r_2exp(rounded, rounded, 64 * limbs);
    fmpz_get_ui_array(entry, limbs, rounded);

    if (j == 0) {
        for (slong r = 1; r < d; r++) std::copy_n(entry, limbs, entry + r * limbs);
    } else {
        const slong stride = columns_[j - 1].limbs, dropped = columns_[j].low - columns_[j - 1].low;
        const slong shared = stride - dropped;
        const mp_limb_t* before = table.column.data() + dropped;
        for (slong r = 1; r < d; r++, entry += limbs, before += stride) {
            mp_limb_t carry = mpn_add_n(entry + limbs, entry, before, shared);
            const mp_limb_t sign = -(before[shared - 1] >> 63);
            for (slong i = shared; i < limbs; i++) {
                const __uint128_t sum = __uint128_t(entry[i]) + sign + carry;
                entry[limbs + i] = mp_limb_t(sum), carry = mp_limb_t(sum >> 64);
            }
        }
    }
    table.column.swap(spare);
}

// The sums are exact, so the order in which the threads reach a column changes nothing.
BernoulliSums::BernoulliSums(ThreadPool& pool, const std::vector<Weighted>& divisors,
                             const std::vector<ulong>& points, const std::vector<slong>& units)
    : columns_(units.size()) {
    lay_out(divisors, units);
    for (Column& column : columns_) column.sums.resize(points.size() * column.limbs);
    const slong groups = (length(divisors) + divisors_at_once - 1) / divisors_at_once;
    pool.for_each_reporting(groups, 0, 0.9, [&](slong group) {
        std::vector<Table> tables;
        for (slong i = group * divisors_at_once;
             i < std::min(length(divisors), (group + 1) * divisors_at_once); i++) {
            Table& table = tables.emplace_back(Table{divisors[i], Vector(units.size()), {}, {}});
            const ulong d = table.d.n;
            arb_one(table.powers[0]);
            arb_div_ui(table.powers[0], table.powers[0], d, prec_);
            arb_one(table.powers[1]);
            for (slong j = 2; j < length(units); j++)
                arb_mul_ui(table.powers[j], table.powers[j - 1], d, prec_);
            for (const ulong y : points) table.residues.push_back(uint32_t((y - d) / 2 % d));
        }
        std::vector<mp_limb_t> spare;
        for (slong j = 0; j < length(columns_); j++) {
            pool.check();
            const slong limbs = columns_[j].limbs;
            for (Table& table : tables) {
                next_column(table, spare, j);
                const auto add = table.d.weight > 0 ? mpn_add_n : mpn_sub_n;
                const std::lock_guard lock(columns_[j].adding);
                mp_limb_t* sum = columns_[j].sums.data();
                for (const uint32_t r : table.residues) {
                    add(sum, sum, &table.column[r * limbs], limbs);
                    sum += limbs;
                }
            }
        }
    });
}

void BernoulliSums::get(Ball& result, slong point, slong j) const {
    const Column& column = columns_[j];
    const mp_limb_t* const first = &column.sums[point * column.limbs];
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

// The end terms are a functional applied to F. Its moment j is its value on ((z - x)/x)^j. They are
// kept divided by j!, so that moving the functional is a product of series.
#include "primes/sublinear/type_one.hpp"

#include "primes/sublinear/bernoulli_sums.hpp"

#include <cmath>

namespace weilcore::sublinear {
namespace {

// The series is asymptotic. It stops where its terms are small enough, or least.
slong last_term(const Identity& identity, double period) {
    const double ratio = period / (2 * M_PI * double(identity.x)), size = double(identity.size);
    double remainder = std::log2(size * (size + 1) * (size + 2) * ratio * ratio);
    slong last = 3;
    for (; last < most_terms - 1 && remainder > -double(identity.accuracy); last++) {
        const double change = std::log2(ratio * (size + double(last)));
        if (change >= 0) break;
        remainder += change;
    }
    return last;
}

// After the term J >= 3, one progression of period D leaves at most |x^(-s)| times
// size (size + 1) ... (size + J - 1) (D / 2 pi x)^(J - 1).
Mag remainder_bound(const Identity& identity, slong last, ulong half_period) {
    Mag bound = coefficient_bound(identity.size, last), factor = quotient(half_period, identity.x);
    mag_mul_ui(factor, factor, 8);
    mag_div_ui(factor, factor, 25); // 25/8 < pi
    mag_pow_ui(factor, factor, last - 1);
    mag_mul(bound, bound, factor);
    mag_fac_ui(factor, last);
    mag_mul(bound, bound, factor);
    return bound;
}

// Multiplies moment j by (-stretch/x)^j, then moves the functional from x to x - distance.
void move(Vector& moments, ulong x, ulong stretch, ulong distance,
          const std::vector<slong>& precs) {
    Vector scaled(moments.size()), shift(moments.size());
    Ball power;
    arb_one(power);
    arb_one(shift[0]);
    for (slong j = 1; j < length(moments); j++) {
        arb_mul_ui(shift[j], shift[j - 1], distance, precs[j]);
        arb_div_ui(shift[j], shift[j], stretch * j, precs[j]);
    }
    for (slong j = 0; j < length(moments); j++) {
        arb_dot(scaled[j], nullptr, 0, moments[0], 1, shift[j], -1, j + 1, precs[j]);
        arb_mul(scaled[j], scaled[j], power, precs[j]);
        arb_mul_si(power, power, -slong(stretch), precs[j]);
        arb_div_ui(power, power, x, precs[j]);
    }
    moments.swap(scaled);
}

void add_multiple(Vector& total, const Vector& moments, const Ball& weight,
                  const std::vector<slong>& precs) {
    for (slong j = 0; j < length(total); j++)
        arb_addmul(total[j], moments[j], weight, precs[j] + 16);
}

// The sum of what add(total, i) adds, in an order that does not depend on the threads.
template <class Add>
Vector summed(ThreadPool& pool, slong count, slong order, slong prec, Add add) {
    const slong grain = std::max<slong>(32, count / 256);
    std::vector<Vector> totals((count + grain - 1) / grain, Vector(order));
    pool.for_each(count, grain, [&](slong i) { pool.check(), add(totals[i / grain], i); });
    Vector total(order);
    for (const Vector& part : totals) _arb_vec_add(total[0], total[0], part[0], order, prec);
    return total;
}

// F(x (1 + y)) = x^(1 - s) (1/(1 - s) + sum_(j >= 1) binom(-s, j - 1) y^j / j).
void add_blocks(Record& record, ulong x, const Vector& moments, const Mag& error, slong prec) {
    Block pole{x, {}, Vector(1)}, rest{x, error, Vector(moments.size() - 1)};
    arb_mul_ui(pole.moments[0], moments[0], x, prec);
    Ball factor; // x (j - 1)!
    arb_set_ui(factor, x);
    for (slong j = 1; j < length(moments); j++) {
        arb_mul(rest.moments[j - 1], moments[j], factor, prec);
        arb_mul_ui(factor, factor, j, prec);
    }
    record.blocks.push_back(std::move(pole));
    record.blocks.push_back(std::move(rest));
}

// Row k has the coefficients of t^k / k! in the binomials binom(t, j).
std::vector<Vector> powers_in_binomials(slong order, slong prec) {
    std::vector<Vector> rows{Vector(1)};
    arb_one(rows[0][0]);
    for (slong k = 1; k < order; k++) {
        Vector row(k + 1);
        for (slong j = 1; j <= k; j++) {
            arb_add(row[j], rows[k - 1][j - 1], j < k ? rows[k - 1][j] : row[0], prec);
            arb_mul_ui(row[j], row[j], j, prec);
            arb_div_ui(row[j], row[j], k, prec);
        }
        rows.push_back(std::move(row));
    }
    return rows;
}

// An error of 2^unit in sum j of `BernoulliSums` is multiplied by d for the steps, by the number of
// divisors, and by about size (size + 1) ... (size + j - 1) (2q/x)^j.
std::vector<slong> units_for(const Identity& identity, slong order, double q, double d) {
    std::vector<slong> units;
    double unit = -double(identity.accuracy) - 2 * std::log2(d);
    for (slong j = 0; j < order; j++) {
        units.push_back(slong(std::floor(unit)));
        unit -= std::log2(2 * q * double(identity.size + j) / double(identity.x));
    }
    return units;
}

} // namespace

// With y the last odd number up to x/q, the variable t of `BernoulliSums` is (y - z/q)/2.
Bytes end_terms(ThreadPool& pool, const Identity& identity, ulong first, ulong last, ulong first_d,
                ulong last_d) {
    require(2 <= first && first <= last && last <= identity.v && 1 <= first_d &&
                first_d <= last_d && last_d <= identity.u,
            "sublinear sums: end terms outside their range");
    const ulong x = identity.x;
    const std::vector<PrimePower> powers = odd_prime_powers(first, last);
    const std::vector<Weighted> divisors = moebius_values(first_d, last_d);
    Record record{Kind::ends, first, last, first_d, last_d, {}};
    if (powers.empty() || divisors.empty()) {
        record.blocks.resize(2);
        return serialize(identity, {record});
    }

    const slong order = last_term(identity, 2 * double(last) * double(last_d)) + 1;
    std::vector<ulong> points;
    for (const PrimePower& q : powers) points.push_back((x / q.n - 1) | 1);
    const BernoulliSums sums(pool, divisors, points,
                             units_for(identity, order, double(last), double(last_d)));
    std::vector<slong> precs(order + 1);
    for (slong j = order; j--;) precs[j] = std::max(precs[j + 1], sums.bits(j) + 8);

    const std::vector<Vector> rows = powers_in_binomials(order, precs[0] + 16);
    const Vector total = summed(pool, length(powers), order, precs[0], [&](Vector& part, slong i) {
        const ulong q = powers[i].n;
        Vector binomials(order), moments(order);
        for (slong j = 0; j < order; j++) {
            sums.get(binomials[j], i, j);
            arb_dot(moments[j], nullptr, 0, rows[j][0], 1, binomials[0], 1, j + 1, precs[j]);
        }
        move(moments, x, 2 * q, x - q * points[i], precs);
        Ball weight;
        arb_log_ui(weight, powers[i].prime, precs[0]);
        arb_div_ui(weight, weight, q, precs[0]);
        add_multiple(part, moments, weight, precs);
    });

    Mag error = remainder_bound(identity, order - 1, last * last_d);
    mag_mul_ui(error, error, powers.size() * divisors.size());
    mag_mul_ui(error, error, FLINT_BIT_COUNT(last)); // at least Lambda(q)
    add_blocks(record, x, total, error, precs[0]);
    return serialize(identity, {record});
}

Bytes logarithm_terms(ThreadPool& pool, const Identity& identity) {
    const ulong x = identity.x;
    const std::vector<Weighted> divisors = moebius_values(1, identity.u);
    const slong order = last_term(identity, 2 * double(identity.u)) + 1;
    const slong prec = identity.accuracy + 32;
    const std::vector<slong> precs(order, prec);
    Vector bernoulli(order);
    Ball factorial;
    for (slong j = 0; j < order; j++) {
        arb_bernoulli_ui(bernoulli[j], j, prec);
        arb_fac_ui(factorial, j, prec);
        arb_div(bernoulli[j], bernoulli[j], factorial, prec);
    }

    Record record{Kind::logarithm, 1, 1, 1, identity.u, {}};
    Mag error = remainder_bound(identity, order - 1, identity.u);
    mag_mul_ui(error, error, divisors.size() * FLINT_BIT_COUNT(identity.u));
    for (const bool logged : {false, true}) {
        const Vector total =
            summed(pool, length(divisors), order, prec, [&](Vector& part, slong i) {
                const auto [d, mu] = divisors[i];
                Vector moments = bernoulli;
                move(moments, x, 2 * d, (x - d) % (2 * d), precs);
                Ball weight;
                logged ? arb_log_ui(weight, d, prec) : arb_one(weight);
                arb_div_si(weight, weight, 2 * mu * slong(d), prec);
                add_multiple(part, moments, weight, precs);
            });
        add_blocks(record, x, total, error, prec);
    }
    return serialize(identity, {record});
}

} // namespace weilcore::sublinear

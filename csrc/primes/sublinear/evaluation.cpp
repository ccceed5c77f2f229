// With M(s) the sum of mu(d) d^(-s) over d <= u, P(s) that of Lambda(q) q^(-s) over q <= v, and
// Z(s) = (1 - 2^(-s)) zeta(s), the sum of Lambda(n) n^(-s) over the odd n <= x is
//
//     P - M (Z' + Z P) - E_1' - E_2 - E_3 - (type II).
//
// The E are end terms, with the weights mu(d), mu(d) log d and mu(d) Lambda(q).
#include "primes/sublinear/evaluation.hpp"

#include "primes/sublinear/coefficients.hpp"
#include "primes/sublinear/series.hpp"

#include <primesieve.hpp>

namespace weilcore::sublinear {
namespace {

Ball logarithm(ulong n, slong prec) {
    Ball result;
    arb_log_ui(result, n, prec);
    return result;
}

Ball negated(Ball x) {
    arb_neg(x, x);
    return x;
}

// Adds the terms of the odd prime powers up to `odd`, and of the powers of 2 up to `even`.
DirichletPolynomial prime_powers(const ThreadPool& pool, ulong odd, ulong even, slong prec) {
    DirichletPolynomial sum(prec);
    for (const PrimePower& q : odd_prime_powers(3, odd))
        pool.check(), sum.add_term(q.n, logarithm(q.prime, prec));
    for (slong r = 1; r < 64 && even >> r; r++) sum.add_term(ulong(1) << r, logarithm(2, prec));
    return sum;
}

// The sum of Lambda(n) n^(-s - e) over n <= x, along a line with 0 <= sigma < 1.
class Evaluator {
public:
    Evaluator(ThreadPool& pool, const Identity& identity, const Bytes& bytes, Line line,
              slong terms, slong prec)
        : pool_(pool), records_(complete_records(identity, bytes)), line_(std::move(line)),
          terms_(terms + 1), prec_(prec), moebius_(prec),
          small_(prime_powers(pool, identity.v, 0, prec)),
          even_(prime_powers(pool, 0, identity.x, prec)), two_(2, prec) {
        for (const auto [d, mu] : moebius_values(1, identity.u)) {
            pool.check();
            Ball weight;
            arb_set_si(weight, mu);
            moebius_.add_term(d, std::move(weight));
        }
        for (const Record& record : records_) {
            anchors_.emplace_back();
            for (const Block& block : record.blocks) {
                anchors_.back().emplace_back(block.anchor, prec);
                order_ = std::max(order_, length(block.moments));
            }
        }
    }

    // For n = 0, 1, 2, ... in turn.
    Series at(slong n);

private:
    // What a record takes from the total, and the two sides of a cell.
    struct Share {
        Series taken, q_side, m_side;
    };

    Share share(slong index, slong n, const Binomials& binomials, const Series& pole);
    Series main_terms(slong n, const ComplexBall& s);

    ThreadPool& pool_;
    const std::vector<Record> records_;
    const Line line_;
    const slong terms_; // one more than is wanted, for the derivatives
    const slong prec_;
    DirichletPolynomial moebius_, small_, even_;
    Power two_;
    std::vector<std::vector<Power>> anchors_;
    slong order_ = 1;
};

Evaluator::Share Evaluator::share(slong index, slong n, const Binomials& binomials,
                                  const Series& pole) {
    const Record& record = records_[index];
    std::vector<Series> values;
    for (slong i = 0; i < length(record.blocks); i++) {
        Power& anchor = anchors_[index][i];
        const Series power =
            exponential(anchor.at(line_, n, prec_), negated(anchor.logarithm()), terms_, prec_);
        values.push_back(product(binomials.of(record.blocks[i], prec_), power, prec_));
    }
    const auto end_terms = [&](slong i) {
        Series sum = product(values[i], pole, prec_);
        add(sum, values[i + 1], prec_);
        return sum;
    };
    if (record.kind == Kind::short_q) return {values[2], values[0], values[1]};
    if (record.kind == Kind::ends) return {end_terms(0), {}, {}};
    if (record.kind == Kind::short_m) { // log q = log mq - log m
        Series triangle = with_logarithm(values[2], prec_);
        subtract(triangle, values[3], prec_);
        return {triangle, with_logarithm(values[1], prec_), values[0]};
    }
    Series taken = end_terms(2);
    subtract(taken, with_logarithm(end_terms(0), prec_), prec_);
    return {taken, {}, {}};
}

Series Evaluator::main_terms(slong n, const ComplexBall& s) {
    Series zeta(terms_);
    acb_dirichlet_zeta_jet(zeta[0], s, 0, terms_, prec_);
    const Series even =
        exponential(two_.at(line_, n, prec_), negated(two_.logarithm()), terms_, prec_);
    subtract(zeta, product(zeta, even, prec_), prec_);

    Series total = small_.at(pool_, line_, n, terms_), factor = with_logarithm(zeta, prec_);
    subtract(factor, product(zeta, total, prec_), prec_);
    add(total, product(factor, moebius_.at(pool_, line_, n, terms_), prec_), prec_);
    add(total, even_.at(pool_, line_, n, terms_), prec_);
    return total;
}

// The q of a cell pair with the m of every later cell, and with those of no earlier one.
Series Evaluator::at(slong n) {
    const ComplexBall s = line_.at(n, prec_);
    const Binomials binomials(s, order_, terms_, prec_);
    Series pole(terms_); // 1/(1 - s - e)
    acb_sub_ui(pole[0], s, 1, prec_);
    acb_neg(pole[0], pole[0]);
    acb_inv(pole[0], pole[0], prec_);
    for (slong j = 1; j < terms_; j++) acb_mul(pole[j], pole[j - 1], pole[0], prec_);

    std::vector<Share> shares(records_.size());
    pool_.for_each(length(shares), 1, [&](slong i) { shares[i] = share(i, n, binomials, pole); });
    Series total = main_terms(n, s), earlier(terms_);
    for (const Share& share : shares) {
        subtract(total, share.taken, prec_);
        if (share.q_side.empty()) continue;
        subtract(total, product(earlier, share.m_side, prec_), prec_);
        add(earlier, share.q_side, prec_);
    }
    total.pop_back();
    return total;
}

// The sum of Lambda(n) weight(log n) n^(-s), from the series at s.
ComplexBall weighted(Series series, const Vector& weight, slong prec) {
    ComplexBall total;
    for (const Ball& coefficient : weight) {
        acb_addmul_arb(total, series[0], coefficient, prec);
        series = with_logarithm(series, prec);
    }
    return total;
}

// The number of primes p with first < p^exponent <= last.
ulong count_of_powers(ulong first, ulong last, slong exponent) {
    const ulong low = n_root(first, exponent), high = n_root(last, exponent);
    if (high <= low) return 0;
    primesieve::iterator primes(low + 1, high);
    ulong count = 0;
    while (primes.next_prime() <= high) count++;
    return count;
}

} // namespace

Sums trig_sums(ThreadPool& pool, const Identity& identity, const Bytes& records,
               const TrigSumParameters& trig) {
    Mag reach = trig.top_frequency(), size;
    mag_add_ui_2exp_si(reach, reach, 3, -1);
    mag_set_ui_lower(size, identity.size);
    require(mag_cmp(reach, size) <= 0, "sublinear sums: a frequency is beyond the plan");

    // The terms of a block swell like (1 - ratio)^-size before they fall, and ratio <= 1/4.
    const slong prec = trig.prec + 32 + slong(identity.size) / 2;
    Line line{{}, trig.step};
    arb_set_d(line.sigma, 0.5);
    const slong terms = std::max(length(trig.cosine_weight), length(trig.sine_weight));
    Evaluator evaluator(pool, identity, records, line, terms, prec);
    Sums sums{Vector(trig.N + 1), Vector(trig.N + 1)};
    for (slong n = 0; n <= trig.N; n++) {
        const Series series = evaluator.at(n);
        acb_get_real(sums.first[n], weighted(series, trig.cosine_weight, trig.prec));
        if (n) acb_get_imag(sums.second[n], weighted(series, trig.sine_weight, trig.prec));
        pool.report(double(n + 1) / double(trig.N + 1));
    }
    return sums;
}

Ball chebyshev_psi(ThreadPool& pool, const Identity& identity, const Bytes& records, slong prec) {
    require(prec >= 2, "sublinear sums: bad precision");
    return Ball(acb_realref(Evaluator(pool, identity, records, {}, 1, prec).at(0)[0]));
}

// Lambda(n) / log n is 1/r at n = p^r. Beyond the cube root of x, log n is within c/2 of
// c = (2/3) log x. So 1/log n is the sum of (c - log n)^j / c^(j + 1) over j < J, with a relative
// error of at most 2^-J, and the sums of Lambda(n) (c - log n)^j / j! are the series of
// exp(c e) sum Lambda(n) n^(-e).
Ball prime_power_count(ThreadPool& pool, const Identity& identity, const Bytes& records) {
    const ulong x = identity.x, root = n_root(x, 3);
    const slong bits = FLINT_BIT_COUNT(x), terms = bits + 24, prec = 3 * bits + 96;
    Series series = Evaluator(pool, identity, records, {}, terms, prec).at(0);
    subtract(series, prime_powers(pool, root, root, prec).at(pool, {}, 0, terms), prec);
    Ball centre = logarithm(x, prec), count, term;
    arb_mul_ui(centre, centre, 2, prec);
    arb_div_ui(centre, centre, 3, prec);
    ComplexBall one;
    acb_one(one);
    series = product(series, exponential(one, centre, terms, prec), prec);
    for (slong j = terms; j--;) {
        arb_mul_ui(count, count, j + 1, prec);
        arb_add(count, count, acb_realref(series[j]), prec);
        arb_div(count, count, centre, prec);
    }
    arb_add_error_2exp_si(count, bits - terms);

    for (slong r = 1; r < bits; r++) {
        pool.check();
        arb_add_ui(count, count, count_of_powers(1, root, r), prec);
        if (r == 1) continue;
        arb_set_ui(term, (r - 1) * count_of_powers(root, x, r));
        arb_div_ui(term, term, r, prec);
        arb_add(count, count, term, prec);
    }
    return count;
}

} // namespace weilcore::sublinear

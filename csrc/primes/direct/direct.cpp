// With theta = step log q, both sums follow from sums of cosines, since
//
//     sin((n + 1) theta) = sin((n - 1) theta) + 2 sin(theta) cos(n theta).
//
// For n = a B + b, those come from giant steps a B and baby steps b < B by
//
//     cos((a B + b) theta) = 2 cos(a B theta) cos(b theta) - cos((a B - b) theta).
//
// So a prime power needs O(sqrt N) cosines, and the O(N) part of the work is a matrix product.
#include "primes/direct/direct.hpp"

#include <primesieve.hpp>

#include <algorithm>

namespace weilcore {
namespace {

struct Power {
    ulong prime, exponent;
    const Ball* value = nullptr;
};

template <class Visit>
void for_each_power(const ThreadPool& pool, const std::vector<PowerRun>& runs, Visit visit) {
    for (const auto& [first, last, exponent] : runs) {
        if (first > last) continue;
        primesieve::iterator primes(first, last);
        for (ulong prime; (prime = primes.next_prime()) <= last;) {
            pool.check();
            visit(Power{prime, exponent});
        }
    }
}

// cos(k x) for k < count. Halving k, unlike stepping by one, lets radii grow only like k^2.
Vector cosine_multiples(const Ball& cosine, slong count, slong prec) {
    Vector table(std::max<slong>(count, 2));
    arb_one(table[0]);
    table[1] = cosine;
    for (slong k = 2; k < count; k++) {
        arb_mul(table[k], table[k / 2], table[k - k / 2], prec);
        arb_mul_2exp_si(table[k], table[k], 1);
        arb_sub(table[k], table[k], table[k % 2], prec);
    }
    return table;
}

struct Steps {
    slong babies, giants;
    // A giant step costs three products and a baby step one.
    explicit Steps(slong N)
        : babies(std::min<slong>(n_sqrt(3 * N), N) + 1), giants(N / babies + 1) {}
};

// From here on an addition costs little beside a product.
constexpr slong winograd_bits = 3000;

// Winograd's inner product, with half the multiplications:
//
//     x_0 y_0 + x_1 y_1 = (x_0 + y_1) (x_1 + y_0) - x_0 x_1 - y_0 y_1.
//
// The inner dimension must be even. The right factor's entries are at most 1, and each row of the
// left is scaled to match, so that little cancels.
Matrix winograd_product(const ThreadPool& pool, Matrix left, const Matrix& right, slong prec) {
    const slong pairs = left.columns() / 2;
    Vector first(pairs), second(pairs), column_terms(right.columns());
    for (slong j = 0; j < right.columns(); j++)
        for (slong i = 0; i < pairs; i++)
            arb_addmul(column_terms[j], right(2 * i, j), right(2 * i + 1, j), prec);
    Matrix product(left.rows(), right.columns());
    for (slong row = 0; row < left.rows(); row++) {
        Mag largest;
        _arb_vec_get_mag(largest, left(row, 0), left.columns());
        const slong scale = mag_is_special(largest) ? 0 : fmpz_get_si(MAG_EXPREF(largest));
        _arb_vec_scalar_mul_2exp_si(left(row, 0), left(row, 0), left.columns(), -scale);
        Ball row_term;
        arb_dot(row_term, nullptr, 1, left(row, 0), 2, left(row, 1), 2, pairs, prec);
        for (slong j = 0; j < right.columns(); j++) {
            pool.check();
            for (slong i = 0; i < pairs; i++) {
                arb_add(first[i], left(row, 2 * i), right(2 * i + 1, j), prec);
                arb_add(second[i], left(row, 2 * i + 1), right(2 * i, j), prec);
            }
            arb_dot(product(row, j), row_term, 0, first[0], 1, second[0], 1, pairs, prec);
            arb_sub(product(row, j), product(row, j), column_terms[j], prec);
            arb_mul_2exp_si(product(row, j), product(row, j), scale);
        }
    }
    return product;
}

// Row a, and row giants + a, hold the sums of w cos(a B theta) cos(b theta) for the two weights.
Matrix batch_products(const ThreadPool& pool, const Power* powers, slong count,
                      const TrigSumParameters& trig, slong prec) {
    const Steps steps(trig.N);
    const slong even = count + count % 2;
    Matrix giants(2 * steps.giants, even), babies(even, steps.babies);
    Ball log_p, log_q, scale, sine, cosine, weights[2];
    for (slong i = 0; i < count; i++) {
        pool.check();
        arb_log_ui(log_p, powers[i].prime, prec);
        arb_mul_ui(log_q, log_p, powers[i].exponent, prec);
        arb_rsqrt_ui(scale, n_pow(powers[i].prime, powers[i].exponent), prec);
        arb_mul(scale, scale, powers[i].value ? *powers[i].value : log_p, prec);
        arb_mul(sine, trig.step, log_q, prec);
        arb_sin_cos(sine, cosine, sine, prec);

        for (const int side : {0, 1}) {
            const Vector& weight = side ? trig.sine_weight : trig.cosine_weight;
            _arb_poly_evaluate(weights[side], weight[0], length(weight), log_q, prec);
            arb_mul(weights[side], weights[side], scale, prec);
        }
        arb_mul(weights[1], weights[1], sine, prec);

        Vector small = cosine_multiples(cosine, steps.babies + 1, prec);
        const Vector large = cosine_multiples(small[steps.babies], steps.giants, prec);
        for (slong b = 0; b < steps.babies; b++) arb_swap(babies(i, b), small[b]);
        for (slong row = 0; row < giants.rows(); row++)
            arb_mul(giants(row, i), weights[row / steps.giants], large[row % steps.giants], prec);
    }
    if (prec >= winograd_bits) return winograd_product(pool, std::move(giants), babies, prec);
    Matrix products(giants.rows(), babies.columns());
    arb_mat_mul(products, giants, babies, prec);
    return products;
}

// The sums of w cos(n theta), from the rows of the products that start at `first_row`.
Vector cosine_sums(const Matrix& products, slong first_row, slong N, slong prec) {
    Vector sums(N + 1);
    for (slong n = 0; n <= N; n++) {
        const slong a = n / products.columns(), b = n % products.columns();
        arb_set(sums[n], products(first_row + a, b));
        if (a == 0 || b == 0) continue;
        arb_mul_2exp_si(sums[n], sums[n], 1);
        arb_sub(sums[n], sums[n], sums[n - 2 * b], prec);
    }
    return sums;
}

template <class Each>
Sums sums_over(ThreadPool& pool, Each each, ulong count, const TrigSumParameters& trig) {
    const slong N = trig.N, prec = trig.prec + 4 * FLINT_BIT_COUNT(N);
    const Steps steps(N);
    // Long batches make the product efficient; short ones keep the threads busy and bound the
    // memory. The size ignores the number of threads, so the result does too.
    const slong fitting = (slong(1) << 30) / (prec + 512) / (2 * steps.giants + steps.babies);
    const slong size =
        std::max<slong>(1, std::min(fitting, std::clamp<slong>(count / 4 + 1, 16, 256)));

    Matrix total(2 * steps.giants, steps.babies);
    std::vector<Power> waiting;
    ulong done = 0;
    const auto add_waiting = [&] {
        std::vector<Matrix> products((length(waiting) + size - 1) / size);
        const double from = double(done) / double(count + 1);
        done += waiting.size();
        pool.for_each_reporting(
            length(products), from, double(done) / double(count + 1), [&](slong i) {
                const slong taken = std::min(size, length(waiting) - i * size);
                products[i] = batch_products(pool, &waiting[i * size], taken, trig, prec);
            });
        for (const Matrix& product : products) arb_mat_add(total, total, product, prec);
        waiting.clear();
    };
    each([&](Power power) {
        waiting.push_back(power);
        if (length(waiting) == 4 * pool.size() * size) add_waiting();
    });
    add_waiting();

    const Vector differences = cosine_sums(total, steps.giants, N, prec);
    Vector sines(N + 1);
    for (slong n = 1; n <= N; n++) {
        arb_mul_2exp_si(sines[n], differences[n - 1], n > 1);
        if (n > 1) arb_add(sines[n], sines[n], sines[n - 2], prec);
    }
    return {cosine_sums(total, 0, N, prec), std::move(sines)};
}

} // namespace

ulong count_powers(ThreadPool& pool, const std::vector<PowerRun>& runs) {
    ulong count = 0;
    for_each_power(pool, runs, [&](Power) { count++; });
    return count;
}

Sums direct_sums(ThreadPool& pool, const std::vector<PowerRun>& runs, ulong count,
                 const TrigSumParameters& trig) {
    return sums_over(pool, [&](auto visit) { for_each_power(pool, runs, visit); }, count, trig);
}

Sums listed_sums(ThreadPool& pool, const std::vector<ulong>& integers, const Vector& values,
                 const TrigSumParameters& trig) {
    require(integers.size() == values.size() && all_finite(values) &&
                !std::count(integers.begin(), integers.end(), 0),
            "prime sums: bad terms");
    const auto each = [&](auto visit) {
        for (slong i = 0; i < length(values); i++) visit(Power{integers[i], 1, &values[i]});
    };
    return sums_over(pool, each, values.size(), trig);
}

} // namespace weilcore

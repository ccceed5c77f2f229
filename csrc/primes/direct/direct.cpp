// With theta = step log q, both sums follow from sums of cosines, since
//
//     sin((n + 1) theta) = sin((n - 1) theta) + 2 sin(theta) cos(n theta).
//
// For n = a B + b, those come from giant steps a B and baby steps b < B by
//
//     cos((a B + b) theta) = 2 cos(a B theta) cos(b theta) - cos((a B - b) theta).
//
// So a prime power needs O(sqrt N) cosines, and the O(N) part of the work is a matrix product.
// These recurrences magnify errors by up to N^4, so they run on the midpoints of the angle and the
// weight w, with that many more bits. The radii then add only rad(w) + n |w| rad(theta).
#include "primes/direct/direct.hpp"

#include "primes/direct/plain_product.hpp"
#include "primes/direct/tables.hpp"

#include <primesieve.hpp>

namespace weilcore {
namespace {

// Until `visit` returns false.
template <class Visit>
void for_each_power(const ThreadPool& pool, const std::vector<PowerRun>& runs, Visit visit) {
    for (const auto& [first, last, exponent] : runs) {
        if (first > last) continue;
        primesieve::iterator primes(first, last);
        for (ulong prime; (prime = primes.next_prime()) <= last;) {
            pool.check();
            if (!visit(Power{prime, exponent})) return;
        }
    }
}

struct Method {
    Steps steps;
    ProductShape shape;
    bool modular = false;
    double nanoseconds = INFINITY, bytes = 0;
};

// The tables are shortest at B^2 = 2N, and the modular product likes whole blocks of 16.
Method choose_method(slong terms, slong N, slong prec) {
    const slong bits = prec + 4 * FLINT_BIT_COUNT(N) + FLINT_BIT_COUNT(terms);
    const slong balanced = std::min<slong>(n_sqrt(2 * N), N) + 1, below = balanced / 16 * 16;
    Method best;
    for (const slong babies : {balanced, std::max<slong>(below, 16), below + 16}) {
        const slong giants = N / babies + 1;
        Method each{{babies, giants}, {2 * giants, babies, terms, bits}};
        const auto plan = ModularProduct::plan(each.shape);
        const double plain = PlainProduct::nanoseconds(each.shape);
        // A logarithm, a sine and a cosine cost some 150 products.
        const double tables = double(2 * giants + babies + 150) * (product_nanoseconds(bits) + 30);
        each.modular = plan.nanoseconds < plain;
        each.nanoseconds = double(terms) * tables + std::min(plan.nanoseconds, plain);
        each.bytes = each.modular ? plan.bytes : 0;
        if (each.nanoseconds < best.nanoseconds) best = each;
    }
    return best;
}

// Powers of 2 above the two weights, for integers up to `last` with |Lambda| / sqrt(m) <= size.
std::array<slong, 2> weight_scales(const TrigSumParameters& trig, double last, const Mag& size) {
    Mag logarithm, coefficient;
    mag_set_d(logarithm, std::log(last) + 0.01);
    std::array<slong, 2> scales{};
    for (const int side : {0, 1}) {
        const Vector& polynomial = side ? trig.sine_weight : trig.cosine_weight;
        Mag bound;
        for (auto each = polynomial.rbegin(); each != polynomial.rend(); each++) {
            mag_mul(bound, bound, logarithm);
            arb_get_mag(coefficient, *each);
            mag_add(bound, bound, coefficient);
        }
        mag_mul(bound, bound, size);
        if (!mag_is_special(bound) && fmpz_bits(MAG_EXPREF(bound)) < 48)
            scales[side] = fmpz_get_si(MAG_EXPREF(bound));
    }
    return scales;
}

// Row a, and row giants + a, hold the sums of w cos(a B theta) cos(b theta) for the two weights.
// The order of rounding ignores the number of threads, so the result does too.
template <class Product, class Each>
Vector outer_products(ThreadPool& pool, Each each, const Method& method,
                      const TrigSumParameters& trig, const std::array<slong, 2>& scales,
                      TableErrors& total) {
    const ProductShape& shape = method.shape;
    Product product(pool, shape);
    std::vector<Power> waiting;
    std::vector<TableErrors> errors(product.slots());
    const slong grain =
        std::clamp<slong>(slong(2e5 * double(shape.terms) / method.nanoseconds), 1, 32);
    slong done = 0;
    const auto add_waiting = [&] {
        pool.for_ranges(length(waiting), grain, [&](slong begin, slong end) {
            Tables tables;
            for (slong i = begin; i < end; i++) {
                tables.set(waiting[i], trig, method.steps, scales, shape.bits);
                product.set(pool, i, tables.giants, tables.babies);
                errors[i] = tables.errors;
            }
        });
        product.accumulate(pool, length(waiting));
        for (slong i = 0; i < length(waiting); i++) total.add(errors[i]);
        done += length(waiting);
        pool.report(double(done) / double(shape.terms));
        waiting.clear();
    };
    each([&](Power power) {
        waiting.push_back(power);
        if (length(waiting) == product.slots()) add_waiting();
    });
    if (!waiting.empty()) add_waiting();
    require(done == shape.terms, "prime sums: the terms are not as many as was said");
    return product.finish(pool);
}

// The sums of w cos(n theta), from one weight's rows of the products, which are taken.
Vector cosine_sums(Ball* products, slong babies, const Mag& error, slong N, slong prec) {
    Vector sums(N + 1);
    for (slong n = 0; n <= N; n++) {
        arb_swap(sums[n], products[n]);
        arb_add_error_mag(sums[n], error);
        if (n < babies || n % babies == 0) continue;
        arb_mul_2exp_si(sums[n], sums[n], 1);
        arb_sub(sums[n], sums[n], sums[n - 2 * (n % babies)], prec);
    }
    return sums;
}

template <class Each>
Sums sums_over(ThreadPool& pool, Each each, slong terms, const TrigSumParameters& trig,
               const std::array<slong, 2>& scales) {
    const slong N = trig.N;
    if (terms == 0) return {Vector(N + 1), Vector(N + 1)};
    const Method method = choose_method(terms, N, trig.prec);
    const slong prec = method.shape.bits, babies = method.steps.babies;
    TableErrors errors;
    Vector products = method.modular
                          ? outer_products<ModularProduct>(pool, each, method, trig, scales, errors)
                          : outer_products<PlainProduct>(pool, each, method, trig, scales, errors);
    Sums sums;
    pool.for_each(2, N < 1000 ? 2 : 1, [&](slong side) {
        Vector& result = side ? sums.second : sums.first;
        result = cosine_sums(&products[side * length(products) / 2], babies, errors.product[side],
                             N, prec);
        if (side) {
            result.pop_back();
            result.emplace(result.begin());
            for (slong n = 2; n <= N; n++) {
                arb_mul_2exp_si(result[n], result[n], 1);
                arb_add(result[n], result[n], result[n - 2], prec);
            }
        }
        Mag error;
        for (slong n = side; n <= N; n++) {
            mag_mul_ui(error, errors.angle[side], n);
            mag_add(error, error, errors.weight[side]);
            arb_set_round(result[n], result[n], trig.prec + 8);
            arb_add_error_mag(result[n], error);
            arb_mul_2exp_si(result[n], result[n], scales[side]);
        }
    });
    return sums;
}

} // namespace

ulong count_powers(ThreadPool& pool, const std::vector<PowerRun>& runs) {
    ulong count = 0;
    for_each_power(pool, runs, [&](Power) { return ++count; });
    return count;
}

Sums direct_sums(ThreadPool& pool, const std::vector<PowerRun>& runs, slong begin, slong end,
                 const TrigSumParameters& trig) {
    require(0 <= begin && begin <= end, "prime sums: bad range of terms");
    double largest = 1;
    for (const auto& [first, last, exponent] : runs)
        largest = std::max(largest, std::pow(double(last), double(exponent)));
    const auto each = [&](auto visit) {
        slong index = 0;
        for_each_power(pool, runs, [&](Power power) {
            if (index >= begin) visit(power);
            return ++index < end;
        });
    };
    Mag one; // log p / sqrt(p) is less
    mag_one(one);
    return sums_over(pool, each, end - begin, trig, weight_scales(trig, largest, one));
}

Sums listed_sums(ThreadPool& pool, const std::vector<ulong>& integers, const Vector& values,
                 const TrigSumParameters& trig) {
    require(integers.size() == values.size() && all_finite(values), "prime sums: bad terms");
    Mag size, each, root;
    ulong largest = 1;
    for (slong i = 0; i < length(values); i++) {
        require(integers[i] > 0, "prime sums: an integer is 0");
        largest = std::max(largest, integers[i]);
        arb_get_mag(each, values[i]);
        mag_set_ui_lower(root, n_sqrt(integers[i]));
        mag_div(each, each, root);
        mag_max(size, size, each);
    }
    const auto all = [&](auto visit) {
        for (slong i = 0; i < length(values); i++) visit(Power{integers[i], 1, &values[i]});
    };
    return sums_over(pool, all, length(values), trig, weight_scales(trig, double(largest), size));
}

std::pair<double, double> direct_cost(slong terms, slong N, slong prec) {
    require(terms >= 1 && N >= 0 && prec >= 2, "prime sums: bad size");
    const Method method = choose_method(terms, N, prec);
    return {1e-9 * method.nanoseconds, method.bytes};
}

} // namespace weilcore

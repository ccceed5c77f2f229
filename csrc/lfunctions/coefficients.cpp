#include "lfunctions/coefficients.hpp"

#include <flint/arith.h>
#include <primesieve.hpp>

namespace weilcore {

std::vector<ulong> primes_between(ThreadPool&, ulong first, ulong last) {
    std::vector<ulong> primes;
    if (first <= last) primesieve::generate_primes(first, last, &primes);
    return primes;
}

Vector euler_coefficients(ThreadPool& pool, const std::vector<ulong>& primes, ulong k, Vector sums,
                          ulong weight, slong prec) {
    require(primes.size() == sums.size() && prec >= 2, "Euler factors: lengths differ");
    pool.for_each(length(primes), 64, [&](slong i) {
        Ball factor;
        arb_log_ui(factor, primes[i], prec);
        arb_mul(sums[i], sums[i], factor, prec);
        if (weight == 0) return;
        arb_ui_pow_ui(factor, primes[i], k * weight, prec);
        arb_rsqrt(factor, factor, prec);
        arb_mul(sums[i], sums[i], factor, prec);
    });
    return sums;
}

Vector periodic_coefficients(ThreadPool& pool, const Vector& period, slong last, slong prec) {
    const slong q = length(period);
    require(q >= 1 && arb_is_one(period[1 % q]) && last >= 0 && prec >= 2, "series: bad period");
    Vector values(last + 1);
    pool.for_each(last, 64, [&](slong i) {
        arb_log_ui(values[i + 1], i + 1, prec);
        arb_mul(values[i + 1], values[i + 1], period[(i + 1) % q], prec);
    });
    for (slong d = 2; 2 * d <= last; d++)
        for (slong k = 2; k * d <= last; k++) {
            pool.check();
            arb_submul(values[k * d], values[d], period[k % q], prec);
        }
    return values;
}

Vector ramanujan_tau(ThreadPool&, const std::vector<ulong>& integers) {
    Vector values(integers.size());
    if (integers.empty()) return values;
    IntegerPolynomial series;
    arith_ramanujan_tau_series(series, integers.back() + 1);
    Integer value;
    for (slong i = 0; i < length(integers); i++) {
        fmpz_poly_get_coeff_fmpz(value, series, integers[i]);
        arb_set_fmpz(values[i], value);
    }
    return values;
}

} // namespace weilcore

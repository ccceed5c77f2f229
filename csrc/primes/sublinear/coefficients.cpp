#include "primes/sublinear/coefficients.hpp"

#include <primesieve.hpp>

namespace weilcore::sublinear {

std::vector<Weighted> moebius_values(ulong first, ulong last) {
    std::vector<int> mu(last + 1);
    n_moebius_mu_vec(mu.data(), last + 1);
    std::vector<Weighted> values;
    for (ulong d = first | 1; d <= last; d += 2)
        if (mu[d]) values.push_back({d, mu[d]});
    return values;
}

std::vector<PrimePower> odd_prime_powers(ulong first, ulong last, slong least_exponent) {
    std::vector<PrimePower> powers;
    for (slong exponent = least_exponent; exponent < 64 && last >> exponent; exponent++) {
        const ulong low = std::max<ulong>(3, n_root(std::max<ulong>(first, 2) - 1, exponent) + 1);
        const ulong high = n_root(last, exponent);
        if (low > high) continue;
        primesieve::iterator primes(low, high);
        for (ulong p = primes.next_prime(); p <= high; p = primes.next_prime())
            powers.push_back({n_pow(p, exponent), p, exponent});
    }
    std::sort(powers.begin(), powers.end(), [](auto& a, auto& b) { return a.n < b.n; });
    return powers;
}

Divisors::Divisors(ulong u) : pattern(period) {
    for (const Weighted& d : moebius_values(1, u)) {
        if (period % d.n)
            others.push_back(d);
        else
            for (ulong i = d.n / 2; i < period; i += d.n) pattern[i] += int16_t(d.weight);
    }
}

// d divides 2i + 1 if i is (d - 1)/2 modulo d.
CoefficientSieve::CoefficientSieve(const Divisors& divisors, ulong first, ulong last)
    : divisors_(divisors), next_(first / 2), end_((last + 1) / 2) {
    for (const Weighted& d : divisors.others)
        offsets_.push_back(uint32_t((d.n / 2 + d.n - next_ % d.n) % d.n));
}

void CoefficientSieve::refill() {
    // Long enough that most divisors strike often, since the end of each loop is mispredicted.
    const ulong count = std::min(end_ - next_, std::max<ulong>(1 << 14, 16 * offsets_.size()));
    require(count > 0, "sublinear sums: a sieve was read beyond its end");
    values_.resize(count);
    int16_t* const values = values_.data();
    for (ulong i = 0; i < count;) {
        const ulong phase = (next_ + i) % Divisors::period;
        const ulong run = std::min(count - i, Divisors::period - phase);
        std::copy_n(&divisors_.pattern[phase], run, values + i);
        i += run;
    }
    for (size_t k = 0; k < offsets_.size(); k++) {
        const ulong d = divisors_.others[k].n;
        const int16_t mu = int16_t(divisors_.others[k].weight);
        ulong i = offsets_[k];
#pragma GCC unroll 4
        for (; i < count; i += d) values[i] += mu;
        offsets_[k] = uint32_t(i - count);
    }
    next_ += count;
    used_ = 0;
}

} // namespace weilcore::sublinear

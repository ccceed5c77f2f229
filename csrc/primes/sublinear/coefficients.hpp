// The arithmetic functions of the identity, on odd integers.
#pragma once

#include "base/numbers.hpp"

#include <cstdint>

namespace weilcore::sublinear {

struct Weighted {
    ulong n;
    slong weight;
};

struct PrimePower {
    ulong n, prime;
    slong exponent;
};

// The odd squarefree d from first to last, with mu(d), ascending.
std::vector<Weighted> moebius_values(ulong first, ulong last);

// The powers of odd primes from first to last, with at least that exponent, ascending.
std::vector<PrimePower> odd_prime_powers(ulong first, ulong last, slong least_exponent = 1);

// What every sieve for g with one u shares. A word has at most 15 odd prime factors, so at most
// 2^14 of its divisors have each sign of mu, and no partial sum leaves 16 bits.
struct Divisors {
    explicit Divisors(ulong u);

    // 3 5 7 11 13. Its divisors are nearly half of a sieve's work, and are copied from a pattern.
    static constexpr ulong period = 15015;
    std::vector<int16_t> pattern; // their share of g(2i + 1)
    std::vector<Weighted> others;
};

// g(m) for the odd m from first to last, in order.
class CoefficientSieve {
public:
    CoefficientSieve(const Divisors& divisors, ulong first, ulong last);

    // Calls visit(values, count) on runs that hold the next `count` values between them.
    template <class Visit>
    void read(slong count, Visit visit) {
        while (count > 0) {
            if (used_ == length(values_)) refill();
            const slong run = std::min(count, length(values_) - used_);
            visit(&values_[used_], run);
            used_ += run;
            count -= run;
        }
    }

private:
    void refill();

    const Divisors& divisors_;
    ulong next_, end_;              // as indices i of m = 2i + 1
    std::vector<uint32_t> offsets_; // from next_ to the next multiple of each divisor
    std::vector<int16_t> values_;
    slong used_ = 0;
};

inline slong odd_count(ulong first, ulong last) { return slong((last + 1) / 2 - first / 2); }

} // namespace weilcore::sublinear

// Exact power sums of weighted integers. Those of a rectangle's products mq are the products of
// those of its sides, so a rectangle costs one multiplication for each exponent.
#pragma once

#include "base/thread_pool.hpp"
#include "primes/sublinear/identity.hpp"

namespace weilcore {

template <>
struct Lifetime<__mpz_struct> {
    static void init(mpz_ptr x) { mpz_init(x); }
    static void clear(mpz_ptr x) { mpz_clear(x); }
    static void set(mpz_ptr x, mpz_srcptr y) { mpz_set(x, y); }
};

namespace sublinear {

// GMP's own type. These integers are never small, and FLINT's would only add a layer.
using LongInteger = Owned<__mpz_struct>;

// The least interval that holds some others. It starts empty.
struct Hull {
    ulong low = ~ulong(0), high = 0;

    bool empty() const { return low > high; }
    void include(Hull other) { low = std::min(low, other.low), high = std::max(high, other.high); }

    // The ends always have the same parity.
    ulong radius() const { return (high - low) / 2; }
    ulong centre() const { return low + radius(); }
};

// The values of a functional on z^k, for k below its order.
class PowerSums {
public:
    slong order() const { return order_; }
    LongInteger& operator[](slong k) { return sums_[k]; }
    const LongInteger& operator[](slong k) const { return sums_[k]; }

    // Sets them to zero, and keeps their memory.
    void reset(slong order);

    // Adds weight n^k. The weight is overwritten.
    void add_point(LongInteger& weight, ulong n);

    // The operands have at least this order.
    void add(const PowerSums& other);
    void add_product(const PowerSums& x, const PowerSums& y);
    void subtract_product(const PowerSums& x, const PowerSums& y);

    // To the values on (z - centre)^k.
    void to_moments(const ThreadPool& pool, ulong centre);

    // Back again, to an order at least as high. The moments that are lacking count as 0.
    void from_moments(const ThreadPool& pool, ulong centre, slong order);

    // The functional truncated about `centre`, known to a higher order.
    void extend(const ThreadPool& pool, ulong centre, slong order);

private:
    void grow(slong order);

    slong order_ = 0;
    std::vector<LongInteger> sums_;
    std::vector<LongInteger> binomials_; // with their signs, kept for the next `extend`
};

} // namespace sublinear
} // namespace weilcore

#include "primes/sublinear/power_sums.hpp"

namespace weilcore::sublinear {

void PowerSums::grow(slong order) {
    if (length(sums_) < order) sums_.resize(order);
    for (; order_ < order; order_++) mpz_set_ui(sums_[order_], 0);
}

void PowerSums::reset(slong order) {
    order_ = 0;
    grow(order);
}

void PowerSums::add_point(LongInteger& weight, ulong n) {
    for (slong k = 0; k < order_; k++) {
        if (k) mpz_mul_ui(weight, weight, n);
        mpz_add(sums_[k], sums_[k], weight);
    }
}

void PowerSums::add(const PowerSums& other) {
    for (slong k = 0; k < order_; k++) mpz_add(sums_[k], sums_[k], other[k]);
}

void PowerSums::add_product(const PowerSums& x, const PowerSums& y) {
    for (slong k = 0; k < order_; k++) mpz_addmul(sums_[k], x[k], y[k]);
}

void PowerSums::subtract_product(const PowerSums& x, const PowerSums& y) {
    for (slong k = 0; k < order_; k++) mpz_submul(sums_[k], x[k], y[k]);
}

// After round i, entry k >= i is the value on z^(k - i) (z - centre)^i.
void PowerSums::to_moments(const ThreadPool& pool, ulong centre) {
    for (slong i = 1; i < order_; i++) {
        pool.check();
        for (slong k = order_ - 1; k >= i; k--) mpz_submul_ui(sums_[k], sums_[k - 1], centre);
    }
}

// After round i, entry k >= i is the value on z^i (z - centre)^(k - i).
void PowerSums::from_moments(const ThreadPool& pool, ulong centre, slong order) {
    const slong known = order_;
    grow(order);
    for (slong i = 1; i < order_; i++) {
        pool.check();
        for (slong k = std::min(order_, known + i) - 1; k >= i; k--)
            mpz_addmul_ui(sums_[k], sums_[k - 1], centre);
    }
}

// The truncated functional of order J vanishes on z^(k - J) (z - centre)^J, which gives its value
// on z^k from the J before, by Horner's rule in the centre.
void PowerSums::extend(const ThreadPool& pool, ulong centre, slong order) {
    const slong known = order_;
    if (length(binomials_) != known) {
        binomials_.resize(known);
        for (slong j = 0; j < known; j++) {
            mpz_bin_uiui(binomials_[j], known, j);
            if ((known - j) % 2 == 0) mpz_neg(binomials_[j], binomials_[j]);
        }
    }
    grow(order);
    for (slong k = known; k < order; k++) {
        pool.check();
        for (slong j = 0; j < known; j++) {
            mpz_addmul(sums_[k], sums_[k - known + j], binomials_[j]);
            mpz_mul_ui(sums_[k], sums_[k], centre);
        }
    }
}

} // namespace weilcore::sublinear

#include "batch/arithmetic.hpp"

#include <cstdlib>
#include <cstring>

namespace weilcore {
namespace {

// Beyond this many places, GMP's product of each lane beats the schoolbook product of all.
constexpr slong longest_schoolbook = 1024;
constexpr slong largest_divisor = slong(1) << 30;

} // namespace

// Adds terms exactly on the places from `low` up, and bounds what lies below. With b = 2^22:
//
//   - the digits of a batch below that place add up to less than b^low;
//   - a product whose shorter factor has m places has at most m pairs of digits at each place,
//     each below b^2 / 3, so those below `low` add up to less than m b^(low + 1).
class BatchSum {
public:
    // Terms may have digits below the place `high`.
    BatchSum(const ThreadPool& pool, slong low, slong high)
        : pool_(pool), backend_(pool.backend()), memory_(memory()), low_(low),
          places_(std::max<slong>(high - low, 0) + 3) {
        if (length(memory_.sums) < places_ + places_at_once)
            memory_.sums.resize(places_ + places_at_once);
        clear();
    }

    // The places that a term takes up.
    static slong low_of(const Term& term) { return term.x->low_ + (term.y ? term.y->low_ : 0); }
    static slong high_of(const Term& term) {
        return term.x->high() + (term.y ? term.y->high() : 0);
    }

    void add(const BallBatch& x, int sign) {
        const slong skipped = std::clamp<slong>(low_ - x.low_, 0, length(x.digits_));
        if (skipped > 0) units_lost_++;
        if (skipped == length(x.digits_)) return;
        make_room(1);
        backend_.add_digits(&memory_.sums[x.low_ + skipped - low_], &x.digits_[skipped],
                            length(x.digits_) - skipped, sign);
    }

    void add_product(const BallBatch& x, const BallBatch& y, int sign) {
        const slong nx = length(x.digits_), ny = length(y.digits_), below = low_ - x.low_ - y.low_;
        if (below > 0) units_lost_ += std::min(nx, ny) << digit_bits;
        // The digits that reach `low` even with the other factor's highest.
        const slong used = nx + ny - 1 - std::max<slong>(below, 0);
        const slong mx = std::min(nx, used), my = std::min(ny, used);
        if (mx <= 0 || my <= 0) return;
        if (std::min(mx, my) > longest_schoolbook) return add(long_product(x, y), sign);
        make_room(std::min(mx, my));
        if (length(memory_.scratch) < mx + my + 2 * places_at_once)
            memory_.scratch.resize(mx + my + 2 * places_at_once);
        backend_.add_product(&memory_.sums[std::max<slong>(-below, 0)], &x.digits_[nx - mx], mx,
                             &y.digits_[ny - my], my, mx + my - 1 - used, sign,
                             memory_.scratch.data());
    }

    // The sum so far must be one batch. An earlier error does not grow, and one unit is lost.
    void divide(const WideDigits& divisors) {
        backend_.divide(memory_.sums.data(), places_, divisors);
        units_lost_++;
    }

    // `radius` is what the operands' radii cause.
    void finish(BallBatch& result, const Mag& radius) {
        result.low_ = low_;
        result.digits_.resize(places_);
        backend_.balance(result.digits_.data(), memory_.sums.data(), places_);
        result.trim();
        mag_add_ui_2exp_si(result.radius_, radius, units_lost_, digit_bits * low_);
    }

private:
    struct Memory {
        std::vector<WideDigits> sums, scratch;
        std::vector<Digits> balanced;
    };
    static Memory& memory() {
        thread_local Memory kept;
        return kept;
    }

    void clear() {
        std::memset(memory_.sums.data(), 0, (places_ + places_at_once) * sizeof(WideDigits));
    }

    // Carries, if that many more products at one place might not be exact.
    void make_room(slong products) {
        if (products_ + products > products_without_carry) {
            memory_.balanced.resize(places_);
            backend_.balance(memory_.balanced.data(), memory_.sums.data(), places_);
            clear();
            backend_.add_digits(memory_.sums.data(), memory_.balanced.data(), places_, 1);
            products_ = 1;
        }
        products_ += products;
    }

    BallBatch long_product(const BallBatch& x, const BallBatch& y) const {
        BallBatch product;
        product.low_ = x.low_ + y.low_;
        product.digits_.resize(x.digits_.size() + y.digits_.size());
        for (int lane = 0; lane < batch_lanes; lane++) {
            pool_.check();
            Integer value = x.lane_sum(lane, lane + 1);
            fmpz_mul(value, value, y.lane_sum(lane, lane + 1));
            product.set_lane(lane, value);
        }
        return product;
    }

    const ThreadPool& pool_;
    const SimdBackend& backend_;
    Memory& memory_;
    // Three spare places take the carries. Those of 2^16 terms leave the top two empty.
    const slong low_, places_;
    slong products_ = 0;
    ulong units_lost_ = 0;
};

void sum(const ThreadPool& pool, BallBatch& result, const Term* terms, slong count, slong prec) {
    require(count <= 1 << 16, "too many terms for one sum of batches");
    const auto vanishes = [](const Term& term) {
        return mag_is_zero(term.x->size()) || (term.y && mag_is_zero(term.y->size()));
    };
    Mag radius, largest, size;
    slong low = WORD_MAX, high = WORD_MIN;
    for (const Term* term = terms; term != terms + count; term++) {
        const BallBatch &x = *term->x, *y = term->y;
        if (y) { // (|x| + rx) ry + rx |y|
            mag_add(size, x.size(), x.radius());
            mag_addmul(radius, size, y->radius());
            mag_addmul(radius, x.radius(), y->size());
            mag_mul(size, x.size(), y->size());
        } else {
            mag_add(radius, radius, x.radius());
            mag_set(size, x.size());
        }
        if (vanishes(*term)) continue;
        mag_max(largest, largest, size);
        low = std::min(low, BatchSum::low_of(*term));
        high = std::max(high, BatchSum::high_of(*term));
    }
    if (mag_is_zero(largest)) return BatchSum(pool, 0, 0).finish(result, radius);

    const slong guard = FLINT_BIT_COUNT(count * (prec / digit_bits + 4));
    BatchSum total(pool, std::max(low, place_below(exponent_of(largest) - prec - guard) - 1), high);
    for (const Term* term = terms; term != terms + count; term++) {
        if (vanishes(*term)) continue;
        if (term->y)
            total.add_product(*term->x, *term->y, term->sign);
        else
            total.add(*term->x, term->sign);
    }
    total.finish(result, radius);
}

void divide(const ThreadPool& pool, BallBatch& result, const BallBatch& x, const Divisors& first,
            const Divisors& second, slong prec) {
    WideDigits divisors;
    slong least = WORD_MAX, most = 0;
    for (int lane = 0; lane < batch_lanes; lane++) {
        for (const slong factor : {first[lane], second[lane]})
            require(factor != 0 && std::abs(factor) <= largest_divisor, "a batch's divisor is bad");
        const slong divisor = first[lane] * second[lane];
        divisors.lane[lane] = double(divisor);
        least = std::min(least, std::abs(divisor));
        most = std::max(most, std::abs(divisor));
    }
    if (most > largest_divisor) {
        Divisors ones;
        ones.fill(1);
        divide(pool, result, x, first, ones, prec + 30);
        return divide(pool, result, result, second, ones, prec);
    }
    Mag radius;
    mag_div_ui(radius, x.radius(), least);
    if (mag_is_zero(x.size())) return BatchSum(pool, 0, 0).finish(result, radius);
    const slong low = place_below(exponent_of(x.size()) - FLINT_BIT_COUNT(most) - prec);
    BatchSum quotient(pool, low, BatchSum::high_of({&x}));
    quotient.add(x, 1);
    quotient.divide(divisors);
    quotient.finish(result, radius);
}

} // namespace weilcore

#include "batch/arithmetic.hpp"

#include <cstdlib>
#include <cstring>

namespace weilcore {
namespace {

// Beyond this many places, GMP's product of each lane beats the schoolbook product of all.
constexpr slong longest_schoolbook = 1024;
constexpr slong largest_divisor = slong(1) << 30;

// The lowest place of a sum of `count` terms below 2^exponent.
slong lowest_place(slong exponent, slong count, slong prec) {
    require(count <= 1 << 16, "too many terms for one sum of batches");
    return place_below(exponent - prec - FLINT_BIT_COUNT(count * (prec / digit_bits + 4))) - 1;
}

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

    // As many terms go to the backend at once as the sums can take without a carry.
    void add_products(const BallBatches& x, const Multipliers& y) {
        std::vector<ScaledDigits>& waiting = memory_.waiting;
        waiting.clear();
        slong products = 0, reached = 0;
        const auto add_waiting = [&] {
            make_room(products);
            backend_.add_scaled(memory_.sums.data(), reached, waiting.data(), length(waiting));
            waiting.clear();
            products = reached = 0;
        };
        for (slong k = 0; k < length(y.entries()); k++) {
            const Multipliers::Entry& entry = y.entries()[k];
            const slong nx = length(x[k].digits_), ny = entry.places;
            const slong place = x[k].low_ + entry.low - low_;
            if (place < 0) units_lost_ += std::min(nx, ny) << digit_bits;
            for (slong i = std::max<slong>(0, 1 - place - ny); ny && i < nx;) {
                const slong taken = std::min(nx - i, products_without_carry - 1);
                if (products + taken >= products_without_carry) add_waiting();
                waiting.push_back({&x[k].digits_[i], y.digits(entry), taken, ny, place + i});
                products += taken;
                i += taken;
                reached = std::max(reached, place + i + ny - 1);
            }
        }
        add_waiting();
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
        std::vector<ScaledDigits> waiting;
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
            Ball value = x.lane_sum(lane, lane + 1);
            arb_mul(value, value, y.lane_sum(lane, lane + 1), ARF_PREC_EXACT);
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

    BatchSum total(pool, std::max(low, lowest_place(exponent_of(largest), count, prec)), high);
    for (const Term* term = terms; term != terms + count; term++) {
        if (vanishes(*term)) continue;
        if (term->y)
            total.add_product(*term->x, *term->y, term->sign);
        else
            total.add(*term->x, term->sign);
    }
    total.finish(result, radius);
}

BallBatch dot(const ThreadPool& pool, const BallBatches& x, const Multipliers& y, slong prec) {
    const slong count = length(y.entries());
    require(count <= length(x), "too few batches for a dot product");
    Mag radius;
    slong exponent = WORD_MIN, high = WORD_MIN;
    for (slong k = 0; k < count; k++) {
        const Multipliers::Entry& entry = y.entries()[k];
        mag_addmul(radius, x[k].radius(), entry.size);
        mag_addmul(radius, x[k].size(), entry.radius);
        if (mag_is_zero(x[k].size()) || !entry.places) continue;
        exponent = std::max(exponent, exponent_of(x[k].size()) + exponent_of(entry.size));
        high = std::max(high, BatchSum::high_of({&x[k]}) + entry.low + entry.places);
    }
    const bool vanishes = high == WORD_MIN;
    BatchSum total(pool, vanishes ? 0 : lowest_place(exponent, count, prec), vanishes ? 0 : high);
    total.add_products(x, y);
    BallBatch result;
    total.finish(result, radius);
    return result;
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

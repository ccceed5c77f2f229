#include "vector/pack_arithmetic.hpp"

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
//   - the figures of a pack below that place add up to less than b^low;
//   - a product whose shorter factor has m places has at most m pairs of figures at each place,
//     each below b^2 / 3, so those below `low` add up to less than m b^(low + 1).
class PackSum {
public:
    // Terms may have figures below the place `high`.
    PackSum(const Team& team, slong low, slong high)
        : team_(team), path_(team.path()), memory_(memory()), low_(low),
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

    void add(const Pack& x, int sign) {
        const slong skipped = std::clamp<slong>(low_ - x.low_, 0, length(x.figures_));
        if (skipped > 0) units_lost_++;
        if (skipped == length(x.figures_)) return;
        make_room(1);
        path_.add_figures(&memory_.sums[x.low_ + skipped - low_], &x.figures_[skipped],
                          length(x.figures_) - skipped, sign);
    }

    void add_product(const Pack& x, const Pack& y, int sign) {
        const slong nx = length(x.figures_), ny = length(y.figures_),
                    below = low_ - x.low_ - y.low_;
        if (below > 0) units_lost_ += std::min(nx, ny) << figure_bits;
        // The figures that reach `low` even with the other factor's highest.
        const slong used = nx + ny - 1 - std::max<slong>(below, 0);
        const slong mx = std::min(nx, used), my = std::min(ny, used);
        if (mx <= 0 || my <= 0) return;
        if (std::min(mx, my) > longest_schoolbook) return add(long_product(x, y), sign);
        make_room(std::min(mx, my));
        if (length(memory_.scratch) < mx + my + 2 * places_at_once)
            memory_.scratch.resize(mx + my + 2 * places_at_once);
        path_.add_product(&memory_.sums[std::max<slong>(-below, 0)], &x.figures_[nx - mx], mx,
                          &y.figures_[ny - my], my, mx + my - 1 - used, sign,
                          memory_.scratch.data());
    }

    // The sum so far must be one pack. An earlier error does not grow, and one unit is lost.
    void divide(const WideFigures& divisors) {
        path_.divide(memory_.sums.data(), places_, divisors);
        units_lost_++;
    }

    // `radius` is what the operands' radii cause.
    void finish(Pack& result, const Bound& radius) {
        result.low_ = low_;
        result.figures_.resize(places_);
        path_.balance(result.figures_.data(), memory_.sums.data(), places_);
        result.trim();
        mag_add_ui_2exp_si(result.radius_, radius, units_lost_, figure_bits * low_);
    }

private:
    struct Memory {
        std::vector<WideFigures> sums, scratch;
        std::vector<Figures> balanced;
    };
    static Memory& memory() {
        thread_local Memory kept;
        return kept;
    }

    void clear() {
        std::memset(memory_.sums.data(), 0, (places_ + places_at_once) * sizeof(WideFigures));
    }

    // Carries, if that many more products at one place might not be exact.
    void make_room(slong products) {
        if (products_ + products > products_without_carry) {
            memory_.balanced.resize(places_);
            path_.balance(memory_.balanced.data(), memory_.sums.data(), places_);
            clear();
            path_.add_figures(memory_.sums.data(), memory_.balanced.data(), places_, 1);
            products_ = 1;
        }
        products_ += products;
    }

    Pack long_product(const Pack& x, const Pack& y) const {
        Pack product;
        product.low_ = x.low_ + y.low_;
        product.figures_.resize(x.figures_.size() + y.figures_.size());
        for (int lane = 0; lane < pack_lanes; lane++) {
            team_.check();
            Integer value = x.lane_sum(lane, lane + 1);
            fmpz_mul(value, value, y.lane_sum(lane, lane + 1));
            product.set_lane(lane, value);
        }
        return product;
    }

    const Team& team_;
    const VectorPath& path_;
    Memory& memory_;
    // Three spare places take the carries. Those of 2^16 terms leave the top two empty.
    const slong low_, places_;
    slong products_ = 0;
    ulong units_lost_ = 0;
};

void sum(const Team& team, Pack& result, const Term* terms, slong count, slong prec) {
    require(count <= 1 << 16, "too many terms for one sum of packs");
    const auto vanishes = [](const Term& term) {
        return mag_is_zero(term.x->size()) || (term.y && mag_is_zero(term.y->size()));
    };
    Bound radius, largest, size;
    slong low = WORD_MAX, high = WORD_MIN;
    for (const Term* term = terms; term != terms + count; term++) {
        const Pack &x = *term->x, *y = term->y;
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
        low = std::min(low, PackSum::low_of(*term));
        high = std::max(high, PackSum::high_of(*term));
    }
    if (mag_is_zero(largest)) return PackSum(team, 0, 0).finish(result, radius);

    const slong guard = FLINT_BIT_COUNT(count * (prec / figure_bits + 4));
    PackSum total(team, std::max(low, place_below(exponent_of(largest) - prec - guard) - 1), high);
    for (const Term* term = terms; term != terms + count; term++) {
        if (vanishes(*term)) continue;
        if (term->y)
            total.add_product(*term->x, *term->y, term->sign);
        else
            total.add(*term->x, term->sign);
    }
    total.finish(result, radius);
}

void divide(const Team& team, Pack& result, const Pack& x, const Divisors& first,
            const Divisors& second, slong prec) {
    WideFigures divisors;
    slong least = WORD_MAX, most = 0;
    for (int lane = 0; lane < pack_lanes; lane++) {
        for (const slong factor : {first[lane], second[lane]})
            require(factor != 0 && std::abs(factor) <= largest_divisor, "a pack's divisor is bad");
        const slong divisor = first[lane] * second[lane];
        divisors.lane[lane] = double(divisor);
        least = std::min(least, std::abs(divisor));
        most = std::max(most, std::abs(divisor));
    }
    if (most > largest_divisor) {
        Divisors ones;
        ones.fill(1);
        divide(team, result, x, first, ones, prec + 30);
        return divide(team, result, result, second, ones, prec);
    }
    Bound radius;
    mag_div_ui(radius, x.radius(), least);
    if (mag_is_zero(x.size())) return PackSum(team, 0, 0).finish(result, radius);
    const slong low = place_below(exponent_of(x.size()) - FLINT_BIT_COUNT(most) - prec);
    PackSum quotient(team, low, PackSum::high_of({&x}));
    quotient.add(x, 1);
    quotient.divide(divisors);
    quotient.finish(result, radius);
}

} // namespace weilcore

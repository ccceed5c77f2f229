// For the nodes i^2 and k^2, with i > 0,
//
//     1 / (i^2 - k^2)   = (1 / (i - k) + 1 / (i + k)) / 2i,
//     1 / (i^2 - k^2)^2 = (1 / (i - k)^2 + 1 / (i + k)^2 + 2 / (i^2 - k^2)) / 4i^2,
//
// so each sum is a Toeplitz product and a Hankel product. They are taken in integers of b = 80 D
// bits: the products of midpoints, y, to within 2u for a unit u > 2^-b max |y|, and the fractions
// to within 2^(1 - b). Each term of either product is then off by at most
// 2u + max |y| 2^(1 - b) <= 4u. Leaving out the low D - 1 coefficients of a term, as polynomials
// in 2^80, costs less than D 2^b of its units, or 2Du. The radii of y are carried apart, by
// RadiusBounds.
#include "structured/cauchy.hpp"

#include "base/vectors.hpp"
#include "convolution/convolution.hpp"
#include "structured/radii.hpp"

namespace weilcore {
namespace {

// Longer products are cut into blocks, which costs time and saves memory.
constexpr slong most_points = slong(1) << 24;
// From this size on, one transform has work for every thread.
constexpr slong shared_points = slong(1) << 18;

// Measured: up to so many bits it is faster to multiply by 1 / (x_i - x_k) than to divide, and up
// to so many targets or sources it is faster to take each term than to transform.
constexpr slong most_bits_to_multiply = 900;
slong most_direct(slong prec) {
    return prec <= most_bits_to_multiply ? 12 : std::min<slong>(4 + prec / 500, 24);
}

Convolution::Sizes sizes_for(slong least_length, slong prec) {
    const slong digits = (prec + FLINT_BIT_COUNT(least_length)) / Convolution::digit_bits + 1;
    const slong bits = digits * Convolution::digit_bits;
    return {least_length, bits, bits, digits - 1};
}

// What divides a source's term at a target, or 0 if there is no term.
slong denominator(slong target, const Nodes& sources, slong k) {
    return target != sources.x(k) ? target - sources.x(k) : sources.squared ? 4 * target : 0;
}

// The sums at some targets, term by term.
void take_each_term(const Nodes& targets, slong begin, slong end, const Nodes& sources,
                    const std::vector<Vector>& inputs, int powers, slong prec,
                    const TakePart& take) {
    const bool dividing = prec > most_bits_to_multiply || sources.count == 1;
    Vector fractions(dividing ? 0 : sources.count);
    Ball term;
    for (slong i = begin; i < end; i++) {
        for (slong j = 0; dividing && j < length(inputs); j++) {
            Ball sums[2];
            for (slong k = 0; k < sources.count; k++) {
                const slong divisor = denominator(targets.x(i), sources, k);
                for (int power = 0; divisor && power < powers; power++) {
                    arb_div_si(term, power ? term : inputs[j][k], divisor, prec);
                    arb_add(sums[power], sums[power], term, prec);
                }
            }
            for (int power = 1; power <= powers; power++) take(j, power, i, sums[power - 1]);
        }
        for (int power = 1; !dividing && power <= powers; power++) {
            for (slong k = 0; k < sources.count; k++) {
                const slong divisor = denominator(targets.x(i), sources, k);
                if (power == 1) arb_set_ui(fractions[k], divisor != 0);
                if (divisor) arb_div_si(fractions[k], fractions[k], divisor, prec);
            }
            for (slong j = 0; j < length(inputs); j++) {
                arb_dot(term, nullptr, 0, fractions[0], 1, inputs[j][0], 1, sources.count, prec);
                take(j, power, i, term);
            }
        }
    }
}

// Some consecutive entries of an input.
struct Entries {
    const Ball *left, *right;
    slong count;

    // An e with every product of midpoints below 2^e, if they are not all 0.
    std::optional<slong> exponent() const {
        std::optional<slong> largest;
        for (slong k = 0; k < count; k++) {
            const arf_srcptr x = arb_midref(left[k]), y = arb_midref(right[k]);
            if (arf_is_zero(x) || arf_is_zero(y)) continue;
            const fmpz e = *ARF_EXPREF(x), f = *ARF_EXPREF(y); // a long one is a word beyond 2^62
            require(std::max(std::abs(e), std::abs(f)) < slong(1) << 50,
                    "a Cauchy sum has a term that is far too large or too small");
            largest = std::max(largest.value_or(e + f), e + f);
        }
        return largest;
    }

    void read(slong k, SignedLimbs& value, slong unit) const {
        value.set_product(arb_midref(left[k]), arb_midref(right[k]), unit);
    }
};

// The sums from one range of sources to one range of targets.
class Block {
public:
    Block(ThreadPool& pool, const Nodes& targets, const Nodes& sources, int powers, slong prec)
        : targets_(targets), sources_(sources), powers_(powers), prec_(prec),
          sizes_(sizes_for(targets.count + sources.count - 1, prec)), convolution_(pool, sizes_) {
        const int kinds = targets.squared ? 2 : 1;
        for_each_task(pool, kinds * powers, shared(), [&](ThreadPool& threads, slong i) {
            fractions_[i / kinds][i % kinds] = fractions(threads, i / kinds + 1, i % kinds);
        });
        for (int power = 1; power <= powers; power++) radii_.emplace_back(targets, sources, power);
    }

    bool shared() const { return sizes_.points() >= shared_points; }

    // Calls take(power, i, part) for each power and target.
    template <class Take>
    void sum(ThreadPool& pool, const Entries& y, Take take) const;

private:
    Convolution::Transformed fractions(ThreadPool& pool, int power, bool hankel) const;
    Ball sum_at_zero(const Entries& y, int power, slong unit) const;

    const Nodes targets_, sources_;
    const int powers_;
    const slong prec_;
    const Convolution::Sizes sizes_;
    const Convolution convolution_;
    Convolution::Transformed fractions_[2][2]; // by power, and then Toeplitz or Hankel
    std::vector<RadiusBounds> radii_;          // by power
};

Convolution::Transformed Block::fractions(ThreadPool& pool, int power, bool hankel) const {
    const slong begin = hankel ? 0 : 1 - sources_.count;
    const slong offset = targets_.first + (hankel ? sources_.first : -sources_.first);
    const auto read = [&](slong index, SignedLimbs& value) {
        const slong base = offset + index * targets_.step,
                    divisor = power == 1 ? base : base * base;
        if (divisor == 0) return;
        const mp_limb_t top = mp_limb_t(1) << (sizes_.y_bits - 1) % 64;
        mpn_divrem_1(value.limbs.data(), (sizes_.y_bits - 1) / 64, &top, 1, std::abs(divisor));
        value.negative = divisor < 0;
    };
    const slong end = begin + targets_.count + sources_.count - 1;
    return convolution_.transform_y(pool, begin, end, read);
}

// The identities above do not serve the squared target 0. Each term is off by less than 4 units.
Ball Block::sum_at_zero(const Entries& y, int power, slong unit) const {
    SignedLimbs term{std::vector<mp_limb_t>(sizes_.x_bits / 64 + 2)}, total = term;
    for (slong k = sources_.first == 0; k < y.count; k++) {
        y.read(k, term, unit);
        for (int times = 0; times < power; times++) term.divide(sources_.x(k));
        total.add(term.limbs.data(), term.negative != (power == 1));
    }
    return total.ball(unit, prec_);
}

template <class Take>
void Block::sum(ThreadPool& pool, const Entries& y, Take take) const {
    const std::optional<slong> exponent = y.exponent();
    const slong unit = exponent.value_or(0) - sizes_.x_bits;
    const auto values = convolution_.transform_x(
        pool, 0, y.count, [&](slong k, SignedLimbs& value) { y.read(k, value, unit); });

    // 2 (4 + 2D) units for each source. One more covers the rounding of a quotient, as that is
    // at most 2^-79 units and the divisor is below 2^59.
    Mag rounding;
    if (exponent) mag_set_ui_2exp_si(rounding, (4 * sizes_.dropped + 12) * y.count + 1, unit);
    const std::vector<Mag> largest_radii = RadiusBounds::largest(y.left, y.right, y.count);
    const bool squared = targets_.squared;
    const slong begin = squared && targets_.first == 0;
    // The second power needs the integers of the first, and their signs.
    const slong width = convolution_.recovered_limbs() + 1;
    std::vector<mp_limb_t> kept(powers_ == 2 && squared ? targets_.count * width : 0);

    for (int power = 1; power <= powers_; power++) {
        const auto spare = power < powers_ ? convolution_.allocate() : nullptr;
        Residues* const product = spare ? spare.get() : values.get();
        const auto& [toeplitz, hankel] = fractions_[power - 1];
        convolution_.multiply(pool, product, values.get(), toeplitz.get(), hankel.get());

        // Twice the first sum has at most the error of the products, and so doubles it.
        const auto divisor = [&](slong k) { return !squared ? 1 : power == 1 ? 2 * k : 4 * k * k; };
        std::vector<Mag> errors = radii_[power - 1].of(largest_radii);
        for (slong group = 0; group < length(errors); group++) {
            Mag share;
            mag_div_ui(share, rounding,
                       std::max<slong>(divisor(targets_.k((slong(1) << group) - 1)), 1));
            mag_mul_2exp_si(share, share, power - 1);
            mag_add(errors[group], errors[group], share);
        }
        const auto give = [&](slong i, Ball part) {
            arb_add_error_mag(part, errors[RadiusBounds::group(i)]);
            take(power, i, part);
        };

        convolution_.recover(pool, product, begin, targets_.count, [&](slong i, auto& value) {
            mp_limb_t* const first = kept.empty() ? nullptr : &kept[i * width];
            for (int times = 0; first && power == 2 && times < 2; times++)
                value.add(first + 1, *first);
            if (squared) value.divide(divisor(targets_.k(i)));
            if (first && power == 1) {
                *first = value.negative;
                std::copy(value.limbs.begin(), value.limbs.end(), first + 1);
            }
            give(i, value.ball(unit + 1 - Convolution::digit_bits, prec_));
        });
        if (begin) give(0, sum_at_zero(y, power, unit));
    }
}

// How many of `count` nodes a block takes, beside `other` nodes of the other kind.
slong block_size(slong count, slong other, slong prec) {
    const slong fitting = std::max<slong>(most_points / sizes_for(1, prec + 24).points(), 64);
    const slong longest = slong(1) << (FLINT_BIT_COUNT(fitting) - 1);
    const slong room = std::min(Axis::fitting_length(std::max<slong>(6 * other, 512)), longest);
    const slong most = room + 1 - std::min(other, room / 2), blocks = (count + most - 1) / most;
    return (count + blocks - 1) / blocks;
}

} // namespace

slong cauchy_transform_bytes(slong count, slong prec) {
    return sizeof(Residues) * sizes_for(2 * block_size(count, count, prec) - 1, prec).points();
}

std::vector<Product> products(const std::vector<const Vector*>& left,
                              const std::vector<const Vector*>& right) {
    std::vector<Product> all;
    for (const Vector* x : left)
        for (const Vector* y : right) all.push_back({x, y});
    return all;
}

void cauchy_parts(ThreadPool& pool, const Nodes& targets, const Nodes& sources,
                  const std::vector<Product>& inputs, int powers, slong prec,
                  const TakePart& take) {
    require(targets.step == sources.step && targets.squared == sources.squared && prec >= 2,
            "a Cauchy sum needs nodes of one kind");
    require(powers == 1 || (powers == 2 && !targets.meet(sources)),
            "a Cauchy sum of squares needs its targets apart from its sources");
    for (const auto& [left, right] : inputs)
        for (const Vector* each : {left, right})
            require(length(*each) == sources.count && all_finite(*each),
                    "a Cauchy sum has a bad vector");
    if (std::min(targets.count, sources.count) <= most_direct(prec)) {
        std::vector<Vector> y;
        for (const auto& [left, right] : inputs)
            y.push_back(elementwise(pool, '*', *left, *right, prec));
        const slong grain = 1 + 20000 / (length(inputs) * sources.count * (200 + prec / 8));
        pool.for_ranges(targets.count, grain, [&](slong begin, slong end) {
            take_each_term(targets, begin, end, sources, y, powers, prec, take);
        });
        return;
    }
    const slong rows = block_size(targets.count, sources.count, prec);
    const slong columns = block_size(sources.count, targets.count, prec);
    for (slong i = 0; i < targets.count; i += rows) {
        for (slong k = 0; k < sources.count; k += columns) {
            const Nodes some = sources.part(k, std::min(k + columns, sources.count));
            const Block block(pool, targets.part(i, std::min(i + rows, targets.count)), some,
                              powers, prec);
            for_each_task(pool, length(inputs), block.shared(), [&](ThreadPool& threads, slong j) {
                const Entries y{&(*inputs[j].left)[k], &(*inputs[j].right)[k], some.count};
                block.sum(threads, y,
                          [&](int power, slong row, Ball& part) { take(j, power, i + row, part); });
            });
        }
    }
}

std::vector<CauchySums> cauchy_sums(ThreadPool& pool, const Nodes& targets, const Nodes& sources,
                                    const std::vector<Product>& inputs, int powers, slong prec) {
    std::vector<CauchySums> sums(inputs.size());
    for (CauchySums& each : sums)
        each = {Vector(targets.count), Vector(powers == 2 ? targets.count : 0)};
    cauchy_parts(pool, targets, sources, inputs, powers, prec,
                 [&](slong j, int power, slong i, Ball& part) {
                     Ball& total = (power == 1 ? sums[j].once : sums[j].twice)[i];
                     arb_is_zero(total) ? arb_swap(total, part) : arb_add(total, total, part, prec);
                 });
    return sums;
}

} // namespace weilcore

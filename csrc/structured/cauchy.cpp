// For the nodes i^2 and k^2, with i > 0,
//
//     1 / (i^2 - k^2)   = (1 / (i - k) + 1 / (i + k)) / 2i,
//     1 / (i^2 - k^2)^2 = (1 / (i - k)^2 + 1 / (i + k)^2 + 2 / (i^2 - k^2)) / 4i^2,
//
// so each sum is a Toeplitz product and a Hankel product. They are taken in integers of b = 80 D
// bits: midpoints in units of u > 2^-b max |y|, and the fractions in units of 2^(1 - b). Each term
// of either product is then off by at most u + max |y| 2^(1 - b) <= 3u. Leaving out the low D - 1
// coefficients of a term, as polynomials in 2^80, costs less than D 2^b of its units, or 2Du. The
// radii of y are carried apart, by RadiusBounds.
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

void add_directly(Ball& once, Ball* twice, slong target, const Nodes& sources, const Ball* y,
                  slong prec) {
    Ball term;
    for (slong k = 0; k < sources.count; k++) {
        const slong difference = target - sources.x(k);
        if (difference == 0) continue;
        arb_div_si(term, y[k], difference, prec);
        arb_add(once, once, term, prec);
        if (!twice) continue;
        arb_div_si(term, term, difference, prec);
        arb_add(*twice, *twice, term, prec);
    }
}

// Sets the sums at the target i, for every input.
void take_each_term(std::vector<CauchySums>& sums, slong i, slong target, const Nodes& sources,
                    const std::vector<Vector>& inputs, bool twice, slong prec) {
    if (prec > most_bits_to_multiply || sources.count == 1) {
        for (slong j = 0; j < length(inputs); j++)
            add_directly(sums[j].once[i], twice ? &sums[j].twice[i] : nullptr, target, sources,
                         inputs[j].data(), prec);
        return;
    }
    Vector fractions(sources.count);
    for (int power = 1; power <= 1 + twice; power++) {
        for (slong k = 0; k < sources.count; k++) {
            if (target == sources.x(k)) continue;
            if (power == 1) arb_one(fractions[k]);
            arb_div_si(fractions[k], fractions[k], target - sources.x(k), prec);
        }
        for (slong j = 0; j < length(inputs); j++)
            arb_dot((power == 1 ? sums[j].once : sums[j].twice)[i], nullptr, 0, fractions[0], 1,
                    inputs[j][0], 1, sources.count, prec);
    }
}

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

    // Adds to sums[0][i], and to sums[1][i] for the second power.
    void add(ThreadPool& pool, Ball* const sums[2], const Ball* y) const;

private:
    Convolution::Transformed fractions(ThreadPool& pool, int power, bool hankel) const;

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

// Divides the magnitude, rounding toward 0, and then sets the ball to it with that radius.
void set_quotient(Ball& ball, SignedLimbs& value, ulong divisor, slong unit, const Mag& error) {
    if (divisor > 1)
        mpn_divrem_1(value.limbs.data(), 0, value.limbs.data(), length(value.limbs), divisor);
    value.get_fixed(arb_midref(ball), unit);
    mag_set(arb_radref(ball), error);
}

void Block::add(ThreadPool& pool, Ball* const sums[2], const Ball* y) const {
    constexpr slong extreme = slong(1) << 50;
    slong exponent = -extreme;
    for (slong k = 0; k < sources_.count; k++)
        exponent = std::max(exponent, arf_abs_bound_lt_2exp_si(arb_midref(y[k])));
    require(exponent < extreme, "a Cauchy sum has a term that is far too large");
    const slong unit = exponent - sizes_.x_bits, product_unit = unit + 1 - Convolution::digit_bits;
    const auto values =
        convolution_.transform_x(pool, 0, sources_.count, [&](slong k, SignedLimbs& value) {
            value.set_fixed(arb_midref(y[k]), unit);
        });

    // 2 (3 + 2D) units for each source. One more covers the rounding of a quotient, as that is
    // at most 2^-79 units and the divisor is below 2^59.
    Mag rounding;
    if (std::any_of(y, y + sources_.count, [](auto& x) { return !arf_is_zero(arb_midref(x)); }))
        mag_set_ui_2exp_si(rounding, (4 * sizes_.dropped + 10) * sources_.count + 1, unit);
    const bool squared = targets_.squared;
    const slong begin = squared && targets_.first == 0;
    const slong offset = targets_.first - sources_.first;
    const bool may_meet = squared && offset % sources_.step == 0;
    Vector once(powers_ == 2 && squared ? targets_.count : 0); // of the midpoints

    for (int power = 1; power <= powers_; power++) {
        const auto spare = power < powers_ ? convolution_.allocate() : nullptr;
        Residues* const product = spare ? spare.get() : values.get();
        const auto& [toeplitz, hankel] = fractions_[power - 1];
        convolution_.multiply(pool, product, values.get(), toeplitz.get(), hankel.get());

        const auto divisor = [&](slong k) { return !squared ? 1 : power == 1 ? 2 * k : 4 * k * k; };
        const std::vector<Mag> radii = radii_[power - 1].of(y);
        std::vector<Mag> errors(radii.size());
        for (slong group = begin; group < length(errors); group++)
            mag_div_ui(errors[group], rounding, divisor(targets_.k((slong(1) << group) - 1)));

        convolution_.recover(pool, product, begin, targets_.count, [&](slong i, auto& value) {
            const slong k = targets_.k(i), group = RadiusBounds::group(i);
            Ball sum, term;
            set_quotient(sum, value, divisor(k), product_unit, errors[group]);
            // The Hankel product has the source that equals the target.
            const slong own = may_meet ? i + offset / sources_.step : -1;
            if (0 <= own && own < sources_.count) {
                arb_set_arf(term, arb_midref(y[own]));
                for (int times = 0; times < power; times++)
                    arb_div_si(term, term, 4 * k * k, prec_);
                arb_sub(sum, sum, term, prec_);
            }
            if (squared && power == 2) {
                arb_div_si(term, once[i], 2 * k * k, prec_);
                arb_add(sum, sum, term, prec_);
            }
            Ball& total = sums[power - 1][i];
            if (arb_is_zero(total))
                arb_set_round(total, sum, prec_);
            else
                arb_add(total, total, sum, prec_);
            arb_add_error_mag(total, radii[group]);
            if (squared && power < powers_) once[i] = std::move(sum);
        });
    }
    if (begin) add_directly(sums[0][0], powers_ == 2 ? sums[1] : nullptr, 0, sources_, y, prec_);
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

std::vector<CauchySums> cauchy_sums(ThreadPool& pool, const Nodes& targets, const Nodes& sources,
                                    const std::vector<Vector>& inputs, bool twice, slong prec) {
    require(targets.step == sources.step && targets.squared == sources.squared && prec >= 2,
            "a Cauchy sum needs nodes of one kind");
    std::vector<CauchySums> sums;
    for (const Vector& y : inputs) {
        require(length(y) == sources.count && all_finite(y), "a Cauchy sum has a bad vector");
        sums.push_back({Vector(targets.count), Vector(twice ? targets.count : 0)});
    }
    if (std::min(targets.count, sources.count) <= most_direct(prec)) {
        const slong grain = 1 + 20000 / (length(inputs) * sources.count * (200 + prec / 8));
        pool.for_each(targets.count, grain, [&](slong i) {
            take_each_term(sums, i, targets.x(i), sources, inputs, twice, prec);
        });
        return sums;
    }
    const slong rows = block_size(targets.count, sources.count, prec);
    const slong columns = block_size(sources.count, targets.count, prec);
    for (slong i = 0; i < targets.count; i += rows) {
        for (slong k = 0; k < sources.count; k += columns) {
            const Block block(pool, targets.part(i, std::min(i + rows, targets.count)),
                              sources.part(k, std::min(k + columns, sources.count)), 1 + twice,
                              prec);
            for_each_task(pool, length(inputs), block.shared(), [&](ThreadPool& threads, slong j) {
                Ball* const totals[2] = {&sums[j].once[i], twice ? &sums[j].twice[i] : nullptr};
                block.add(threads, totals, &inputs[j][k]);
            });
        }
    }
    return sums;
}

} // namespace weilcore

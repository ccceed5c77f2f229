// For the nodes i^2 and k^2, with i > 0,
//
//     1 / (i^2 - k^2)   = (1 / (i - k) + 1 / (i + k)) / 2i,
//     1 / (i^2 - k^2)^2 = (1 / (i - k)^2 + 1 / (i + k)^2 + 2 / (i^2 - k^2)) / 4i^2,
//
// so each sum is a Toeplitz product and a Hankel product. They are taken exactly, in integers of b
// bits: midpoints in units of u > 2^-b max |y|, and the fractions in units of 2^(1 - b). Each term
// of either product is then off by at most u + max |y| 2^(1 - b) <= 3u. The radii of y are carried
// apart, by radius_bounds.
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

// Measured: up to so many targets or sources, dividing each term is faster than transforming.
slong most_direct(slong prec) { return std::min<slong>(6 + prec / 250, 24); }

slong fixed_bits(slong count, slong prec) {
    const slong digit = Convolution::digit_bits;
    return (prec + FLINT_BIT_COUNT(count) + digit) / digit * digit;
}

slong longest_transform(slong bits) {
    const slong longest = std::max<slong>(most_points / Convolution::points(1, bits, bits), 64);
    return slong(1) << (FLINT_BIT_COUNT(longest) - 1);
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

// The sums from one range of sources to one range of targets.
class Block {
public:
    Block(ThreadPool& pool, const Nodes& targets, const Nodes& sources, int powers, slong prec)
        : targets_(targets), sources_(sources), powers_(powers), prec_(prec),
          bits_(fixed_bits(sources.count, prec)),
          convolution_(pool, targets.count + sources.count - 1, bits_, bits_),
          shared_(Convolution::points(targets.count + sources.count - 1, bits_, bits_) >=
                  shared_points) {
        const int kinds = targets.squared ? 2 : 1;
        for_each_task(pool, kinds * powers, shared_, [&](ThreadPool& threads, slong i) {
            fractions_[i / kinds][i % kinds] = fractions(threads, i / kinds + 1, i % kinds);
        });
    }

    bool shared() const { return shared_; }

    // Adds to sums[0][i], and to sums[1][i] for the second power.
    void add(ThreadPool& pool, Ball* const sums[2], const Ball* y) const;

private:
    Convolution::Transformed fractions(ThreadPool& pool, int power, bool hankel) const;
    void finish(Ball& sum, const Ball& once, int power, slong i, const Ball* y) const;

    const Nodes targets_, sources_;
    const int powers_;
    const slong prec_, bits_;
    const Convolution convolution_;
    const bool shared_;
    Convolution::Transformed fractions_[2][2]; // by power, and then Toeplitz or Hankel
};

Convolution::Transformed Block::fractions(ThreadPool& pool, int power, bool hankel) const {
    const slong begin = hankel ? 0 : 1 - sources_.count;
    const slong offset = targets_.first + (hankel ? sources_.first : -sources_.first);
    const auto read = [&](slong index, SignedLimbs& value) {
        const slong base = offset + index * targets_.step,
                    divisor = power == 1 ? base : base * base;
        if (divisor == 0) return;
        const mp_limb_t top = mp_limb_t(1) << (bits_ - 1) % 64;
        mpn_divrem_1(value.limbs.data(), (bits_ - 1) / 64, &top, 1, std::abs(divisor));
        value.negative = divisor < 0;
    };
    const slong end = begin + targets_.count + sources_.count - 1;
    return convolution_.transform(pool, begin, end, bits_, read);
}

// From the two products to the sum at the target i, by the identities above.
void Block::finish(Ball& sum, const Ball& once, int power, slong i, const Ball* y) const {
    const slong k = targets_.k(i), divisor = power == 1 ? 2 * k : 4 * k * k;
    const slong own = (k - sources_.first) / sources_.step;
    if (0 <= own && own < sources_.count && sources_.k(own) == k) {
        Ball term; // the Hankel product has the source that equals the target
        arb_set_arf(term, arb_midref(y[own]));
        arb_div_si(term, term, divisor, prec_);
        arb_sub(sum, sum, term, prec_);
    }
    if (power == 2) arb_addmul_si(sum, once, 2, prec_);
    arb_div_si(sum, sum, divisor, prec_);
}

void Block::add(ThreadPool& pool, Ball* const sums[2], const Ball* y) const {
    constexpr slong extreme = slong(1) << 50;
    slong exponent = -extreme;
    for (slong k = 0; k < sources_.count; k++)
        exponent = std::max(exponent, arf_abs_bound_lt_2exp_si(arb_midref(y[k])));
    require(exponent < extreme, "a Cauchy sum has a term that is far too large");
    const slong unit = exponent - bits_;
    Mag rounding;
    if (std::any_of(y, y + sources_.count, [](auto& x) { return !arf_is_zero(arb_midref(x)); }))
        mag_set_ui_2exp_si(rounding, 6 * sources_.count, unit);

    const auto values =
        convolution_.transform(pool, 0, sources_.count, bits_, [&](slong k, SignedLimbs& value) {
            value.set_fixed(arb_midref(y[k]), unit);
        });
    Vector once(powers_ == 2 ? targets_.count : 1);
    const slong begin = targets_.squared && targets_.first == 0;
    for (int power = 1; power <= powers_; power++) {
        const auto spare = power < powers_ ? convolution_.allocate() : nullptr;
        Residues* const product = spare ? spare.get() : values.get();
        const auto& [toeplitz, hankel] = fractions_[power - 1];
        convolution_.multiply(pool, product, values.get(), toeplitz.get(), hankel.get());
        const std::vector<Mag> radii = radius_bounds(targets_, sources_, y, power);
        convolution_.recover(pool, product, begin, targets_.count, [&](slong i, auto& value) {
            Ball sum;
            value.get_fixed(arb_midref(sum), unit + 1 - bits_);
            mag_set(arb_radref(sum), rounding);
            arb_set_round(sum, sum, prec_ + 8);
            if (targets_.squared) finish(sum, once[power == 2 ? i : 0], power, i, y);
            Ball& total = sums[power - 1][i];
            arb_add(total, total, sum, prec_);
            arb_add_error_mag(total, radii[radius_group(i)]);
            if (power < powers_) once[i] = std::move(sum);
        });
    }
    if (begin) add_directly(sums[0][0], powers_ == 2 ? sums[1] : nullptr, 0, sources_, y, prec_);
}

// How many of `count` nodes a block takes, beside `other` nodes of the other kind.
slong block_size(slong count, slong other, slong bits) {
    const slong longest = longest_transform(bits);
    const slong room = std::min(Axis::fitting_length(std::max<slong>(6 * other, 512)), longest);
    const slong most = room + 1 - std::min(other, room / 2), blocks = (count + most - 1) / most;
    return (count + blocks - 1) / blocks;
}

} // namespace

slong cauchy_transform_bytes(slong count, slong prec) {
    const slong bits = fixed_bits(count, prec);
    return sizeof(Residues) *
           Convolution::points(2 * block_size(count, count, bits) - 1, bits, bits);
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
        const slong grain = 1 + 20000 / (sources.count * (200 + prec / 8));
        pool.for_each(targets.count * length(inputs), grain, [&](slong task) {
            const slong i = task % targets.count, j = task / targets.count;
            add_directly(sums[j].once[i], twice ? &sums[j].twice[i] : nullptr, targets.x(i),
                         sources, inputs[j].data(), prec);
        });
        return sums;
    }
    const slong bits = fixed_bits(sources.count, prec);
    const slong rows = block_size(targets.count, sources.count, bits);
    const slong columns = block_size(sources.count, targets.count, bits);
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

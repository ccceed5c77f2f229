#include "convolution/transform.hpp"

#include <array>

namespace weilcore {
namespace {

constexpr int most_levels = 30;
// So many points fit the first cache, and so many are worth a thread.
constexpr size_t cached_points = 1 << 9, shared_points = 1 << 14;

struct Constants {
    Moduli moduli;
    Residues cube_root;
    std::array<Residues, most_levels + 1> root;                      // of order 2^k
    std::array<std::array<Residues, most_levels + 1>, 2> reciprocal; // of 2^k and of 3 2^k

    Constants() {
        const ulong order = ulong(3) << most_levels;
        ulong p = (ulong(1) << 48) / order * order + 1;
        for (int lane = 0; lane < 4; lane++) {
            do p -= order;
            while (!n_is_prime(p));
            const auto power = [p](ulong x, ulong exponent) { return n_powmod2(x, exponent, p); };
            const auto reduced = [p](ulong x) { return double(x) - (x > p / 2 ? double(p) : 0); };
            ulong base = 2;
            while (power(base, (p - 1) / 2) == 1 || power(base, (p - 1) / 3) == 1) base++;
            moduli.primes.lane[lane] = double(p);
            moduli.inverses.lane[lane] = 1 / double(p);
            cube_root.lane[lane] = reduced(power(base, (p - 1) / 3));
            for (int k = 0; k <= most_levels; k++) {
                root[k].lane[lane] = reduced(power(base, (p - 1) >> k));
                reciprocal[0][k].lane[lane] = reduced(p - ((p - 1) >> k));
                reciprocal[1][k].lane[lane] = reduced(p - ((p - 1) >> k) / 3);
            }
        }
    }
};

const Constants& constants() {
    static const Constants instance;
    return instance;
}

using Butterflies = void (*)(const Moduli&, Residues*, const Pass&);

// One block's pass, shared among the threads if it is long.
void run_pass(ThreadPool& pool, Butterflies butterflies, Residues* points, const Pass& pass) {
    const Moduli& moduli = transform_moduli();
    if (pass.part < shared_points) return butterflies(moduli, points, pass);
    pool.for_ranges(pass.part, shared_points / 2, [&](slong begin, slong end) {
        const Pass piece{pass.part, size_t(end - begin), 1, pass.first_block, pass.roots};
        butterflies(moduli, points + begin, piece);
    });
}

} // namespace

const Moduli& transform_moduli() { return constants().moduli; }

slong Axis::fitting_length(slong least_length) {
    require(least_length <= slong(1) << most_levels, "a transform is too long");
    const slong power = least_length <= 1 ? 1 : slong(1) << FLINT_BIT_COUNT(least_length - 1);
    return power / 4 * 3 >= std::max<slong>(least_length, 1) ? power / 4 * 3 : power;
}

Axis::Axis(const ResidueLoops& loops, slong least_length)
    : loops_(loops), threes_(fitting_length(least_length) % 3 ? 1 : 3),
      twos_(fitting_length(least_length) / threes_), roots_((twos_ + 1) / 2, constants().root[0]) {
    for (size_t known = 1, k = 2; known < roots_.size(); known *= 2, k++)
        loops_.scale(transform_moduli(), &roots_[known], &roots_[0], &constants().root[k], known);
}

slong Axis::opposite(slong position) const {
    const slong j = position & (twos_ - 1), third = position - j;
    const slong mirrored = j ? (slong(3) << (FLINT_BIT_COUNT(j) - 1)) - 1 - j : 0;
    return (third ? length() - third : 0) + mirrored;
}

Residues Axis::reciprocal() const {
    return constants().reciprocal[threes_ == 3][FLINT_BIT_COUNT(twos_) - 1];
}

// Depth first while a block is large, and then level by level.
template <bool merging>
void Axis::transform_block(ThreadPool& pool, Residues* points, size_t size, size_t width,
                           size_t number) const {
    if (size == 1) return;
    const Butterflies two = merging ? loops_.merge2 : loops_.split2;
    const Butterflies four = merging ? loops_.merge4 : loops_.split4;
    if (size * width <= cached_points) {
        const Moduli& moduli = transform_moduli();
        const int passes = FLINT_BIT_COUNT(size) / 2;
        for (int i = 0; i < passes; i++) {
            const size_t blocks = size_t(1) << 2 * (merging ? passes - 1 - i : i);
            const size_t radix = std::min<size_t>(4, size / blocks);
            const size_t part = size / blocks / radix * width;
            const Pass pass{part, part, blocks, number * blocks, roots_.data()};
            (radix == 4 ? four : two)(moduli, points, pass);
        }
        return;
    }
    const size_t radix = std::min<size_t>(4, size), part = size / radix * width;
    const Pass pass{part, part, 1, number, roots_.data()};
    if (!merging) run_pass(pool, radix == 4 ? four : two, points, pass);
    const auto descend = [&](ThreadPool& threads, size_t i) {
        transform_block<merging>(threads, points + i * part, size / radix, width,
                                 radix * number + i);
    };
    // A long part has work for every thread in itself.
    if (pool.size() == 1 || part < shared_points / 4 || part > shared_points * pool.size()) {
        for (size_t i = 0; i < radix; i++) descend(pool, i);
    } else {
        pool.for_each(radix, 1, [&](slong i) {
            ThreadPool alone = pool.alone();
            descend(alone, i);
        });
    }
    if (merging) run_pass(pool, radix == 4 ? four : two, points, pass);
}

template <bool merging>
void Axis::transform(ThreadPool& pool, Residues* points, slong width) const {
    const size_t part = twos_ * width;
    if (threes_ == 3)
        run_pass(pool, loops_.split3, points, {part, part, 1, 0, &constants().cube_root});
    for (slong i = 0; i < threes_; i++)
        transform_block<merging>(pool, points + i * part, twos_, width, 0);
}

void Axis::split(ThreadPool& pool, Residues* points, slong width) const {
    transform<false>(pool, points, width);
}

void Axis::merge(ThreadPool& pool, Residues* points, slong width) const {
    transform<true>(pool, points, width);
}

} // namespace weilcore

#include "convolution/convolution.hpp"

#include <cstring>
#include <sys/mman.h>

namespace weilcore {
namespace {

__extension__ using Double = unsigned __int128;

constexpr slong digit_bytes = Convolution::digit_bits / 8;

slong digits_for(slong bits) { return 1 + (bits - 1) / Convolution::digit_bits; }
// With a spare one, so that whole words can be read and written at the last digit.
slong limbs_for(slong digits) { return digits * digit_bytes / 8 + 2; }

ProductSizes digits_of(const Convolution::Sizes& sizes) {
    const slong x = digits_for(sizes.x_bits), y = digits_for(sizes.y_bits);
    require(0 <= sizes.dropped && sizes.dropped < x + y - 1, "a convolution drops too much");
    return {x, y, sizes.dropped, x + y - 1 - sizes.dropped};
}

// Measured: the products of digits then cost less than transforming longer rows would.
bool is_short(const ProductSizes& digits) {
    const slong terms = digits.x_size * digits.y_size - digits.lowest * digits.lowest / 2;
    return terms < 12 * Axis::fitting_length(digits.x_size + digits.y_size - 1) - 4 * digits.count;
}

slong width_of(const ProductSizes& digits) {
    if (is_short(digits)) return std::max({digits.x_size, digits.y_size, digits.count});
    return Axis::fitting_length(digits.x_size + digits.y_size - 1);
}

// An integer modulo 2^192.
struct Triple {
    Double low = 0;
    ulong high = 0;

    void add_multiple(const Triple& x, ulong factor) {
        const Double first = Double(ulong(x.low)) * factor;
        const Double second = (x.low >> 64) * factor + (first >> 64);
        const Double product = second << 64 | ulong(first);
        low += product;
        high += x.high * factor + ulong(second >> 64) + (low < product);
    }

    // Drops a digit, keeping the sign.
    void shift() {
        __extension__ const __int128 top = Double(high) << 64 | low >> 64;
        low = top >> (Convolution::digit_bits - 64);
        high = slong(high) >> 63;
    }
};

// With M the product of the primes and t_i = x (M / p_i)^-1 mod p_i, x = sum t_i M / p_i - q M.
// As |x| < M / 4, q is the integer nearest to sum t_i / p_i.
struct Remaindering {
    Triple cofactors[4], minus_modulus;
    Residues weights;

    Remaindering() {
        const double* primes = transform_moduli().primes.lane;
        for (int i = 0; i < 4; i++) {
            const ulong p = ulong(primes[i]);
            ulong residue = 1;
            cofactors[i].low = 1;
            for (int j = 0; j < 4; j++) {
                if (j == i) continue;
                const Triple so_far = std::exchange(cofactors[i], {});
                cofactors[i].add_multiple(so_far, ulong(primes[j]));
                residue = ulong(Double(residue) * ulong(primes[j]) % p);
            }
            const ulong weight = n_invmod(residue, p);
            weights.lane[i] = double(weight) - (weight > p / 2 ? primes[i] : 0);
        }
        Triple modulus;
        modulus.add_multiple(cofactors[0], ulong(primes[0]));
        minus_modulus = {-modulus.low, ~modulus.high}; // the low part is odd, so nothing carries
    }

    void add(Triple& total, const Residues& t, const Moduli& moduli) const {
        double quotient = 0.5;
        for (int i = 0; i < 4; i++) {
            const double positive = t.lane[i] + 4 * moduli.primes.lane[i];
            total.add_multiple(cofactors[i], slong(positive));
            quotient += positive * moduli.inverses.lane[i];
        }
        total.add_multiple(minus_modulus, slong(quotient));
    }
};

const Remaindering& remaindering() {
    static const Remaindering instance;
    return instance;
}

} // namespace

slong Convolution::Sizes::points() const {
    return Axis::fitting_length(least_length) * width_of(digits_of(*this));
}

Convolution::Convolution(const ThreadPool& pool, const Sizes& sizes)
    : loops_(pool.backend().residues), digits_(digits_of(sizes)), width_(width_of(digits_)),
      entries_(loops_, sizes.least_length) {
    require(2 * entries_.length() * std::min(digits_.x_size, digits_.y_size) <= slong(1) << 29,
            "a convolution is too long");
    if (!is_short(digits_)) places_.emplace(loops_, width_);
}

Convolution::Transformed Convolution::allocate() const {
    // Faults on small pages would cost as much as a transform.
    const size_t bytes = entries_.length() * width_ * sizeof(Residues), page = 1 << 21;
    const bool large = bytes >= page;
    void* memory = nullptr;
    if (posix_memalign(&memory, large ? page : 64, bytes)) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
    if (large) madvise(memory, bytes, MADV_HUGEPAGE);
#endif
    return Transformed(static_cast<Residues*>(memory));
}

Convolution::Transformed Convolution::transform(ThreadPool& pool, slong begin, slong end,
                                                slong count, const Reader& read) const {
    require(end - begin <= entries_.length(), "a sequence is too long");
    Transformed points = allocate();
    const Moduli& moduli = transform_moduli();
    pool.for_ranges(entries_.length(), 2 * rows_at_once(), [&](slong from, slong to) {
        ThreadPool alone = pool.alone();
        SignedLimbs value{std::vector<mp_limb_t>(limbs_for(count))};
        std::vector<double> halves(2 * count);
        std::vector<Residues> digits(places_ ? count : 0);
        for (slong index = begin + from; index < begin + to; index++) {
            Residues* row = &points[entries_.position(index) * width_];
            if (index >= end || count < width_) std::memset(row, 0, width_ * sizeof(Residues));
            if (index >= end) continue;
            std::fill(value.limbs.begin(), value.limbs.end(), 0);
            read(index, value);
            const double sign = value.negative ? -1 : 1;
            for (slong j = 0; j < 2 * count; j++) {
                slong word;
                std::memcpy(&word, reinterpret_cast<char*>(value.limbs.data()) + 5 * j, 8);
                halves[j] = sign * double(word & ((slong(1) << 40) - 1));
            }
            loops_.load(moduli, places_ ? digits.data() : row, halves.data(), count);
            if (!places_) continue;
            for (slong j = 0; j < count; j++) row[places_->position(j)] = digits[j];
            places_->split(alone, row, 1);
        }
    });
    entries_.split(pool, points.get(), width_);
    return points;
}

Convolution::Transformed Convolution::transform_x(ThreadPool& pool, slong begin, slong end,
                                                  const Reader& read) const {
    return transform(pool, begin, end, digits_.x_size, read);
}

// It takes the constant factors that the product will need.
Convolution::Transformed Convolution::transform_y(ThreadPool& pool, slong begin, slong end,
                                                  const Reader& read) const {
    const Moduli& moduli = transform_moduli();
    Residues factor = remaindering().weights;
    for (const Axis* axis : {&entries_, places_ ? &*places_ : nullptr}) {
        if (!axis) continue;
        const Residues reciprocal = axis->reciprocal();
        loops_.scale(moduli, &factor, &factor, &reciprocal, 1);
    }
    Transformed points = transform(pool, begin, end, digits_.y_size, read);
    pool.for_ranges(entries_.length() * width_, 1 << 14, [&](slong from, slong to) {
        loops_.scale(moduli, &points[from], &points[from], &factor, to - from);
    });
    return points;
}

// Reversing x turns its frequencies into their opposites.
void Convolution::multiply(ThreadPool& pool, Residues* result, const Residues* x,
                           const Residues* toeplitz, const Residues* hankel) const {
    const Moduli& moduli = transform_moduli();
    const auto product = [&](Residues* row, slong own, slong opposite) {
        const Residues *u = hankel ? x + opposite : nullptr, *v = hankel ? hankel + own : nullptr;
        if (places_) return loops_.multiply(moduli, row, x + own, toeplitz + own, u, v, width_);
        loops_.multiply_polynomials(moduli, row, x + own, toeplitz + own, u, v, digits_);
    };
    pool.for_ranges(entries_.length(), 4 * rows_at_once(), [&](slong begin, slong end) {
        std::vector<Residues> rows(2 * width_);
        for (slong position = begin; position < end; position++) {
            const slong a = position * width_,
                        b = hankel ? entries_.opposite(position) * width_ : a;
            if (b < a) continue;
            product(&rows[0], a, b);
            if (b != a) product(&rows[width_], b, a);
            if (b != a) std::copy_n(&rows[width_], width_, result + b);
            std::copy_n(&rows[0], width_, result + a);
        }
    });
}

slong Convolution::recovered_limbs() const { return limbs_for(digits_.count + 2); }

void Convolution::recover(ThreadPool& pool, Residues* result, slong begin, slong end,
                          const Reader& use) const {
    require(end - begin <= entries_.length(), "a sequence is too long");
    const Moduli& moduli = transform_moduli();
    const Remaindering& constants = remaindering();
    const slong digits = digits_.count + 2;
    entries_.merge(pool, result, width_);
    pool.for_ranges(end - begin, rows_at_once(), [&](slong from, slong to) {
        ThreadPool alone = pool.alone();
        SignedLimbs value{std::vector<mp_limb_t>(recovered_limbs())};
        char* const bytes = reinterpret_cast<char*>(value.limbs.data());
        for (slong index = begin + from; index < begin + to; index++) {
            Residues* row = result + entries_.position(-index) * width_;
            if (places_) places_->merge(alone, row, 1);
            Triple total;
            for (slong j = 0; j < digits; j++) {
                if (j < digits_.count)
                    constants.add(total, row[places_ ? places_->position(-j - digits_.lowest) : j],
                                  moduli);
                std::memcpy(bytes + j * digit_bytes, &total.low, digit_bytes);
                total.shift();
            }
            value.negative = total.high != 0;
            const slong used = digits * digit_bytes, size = length(value.limbs);
            std::memset(bytes + used, value.negative ? 0xff : 0, 8 * size - used);
            if (value.negative) mpn_neg(value.limbs.data(), value.limbs.data(), size);
            use(index, value);
        }
    });
}

} // namespace weilcore

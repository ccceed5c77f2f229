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
            const double positive = t.lane[i] + moduli.primes.lane[i];
            total.add_multiple(cofactors[i], slong(positive));
            quotient += positive * moduli.inverses.lane[i];
        }
        total.add_multiple(minus_modulus, slong(quotient));
    }
};

} // namespace

void SignedLimbs::set_fixed(const arf_t x, slong unit) {
    std::fill(limbs.begin(), limbs.end(), 0);
    negative = arf_sgn(x) < 0;
    if (arf_cmpabs_2exp_si(x, unit) < 0) return;
    require(arf_cmpabs_2exp_si(x, unit + 64 * length(limbs)) < 0, "a number is too long");
    mp_srcptr mantissa;
    mp_size_t size;
    ARF_GET_MPN_READONLY(mantissa, size, x);
    const slong bits = fmpz_get_si(ARF_EXPREF(x)) - unit, count = (bits + 63) / 64;
    const slong taken = std::min<slong>(size, count);
    std::copy_n(mantissa + size - taken, taken, &limbs[count - taken]);
    if (bits % 64) mpn_rshift(limbs.data(), limbs.data(), count, 64 - bits % 64);
}

void SignedLimbs::get_fixed(arf_t x, slong unit) const {
    slong count = length(limbs);
    while (count && !limbs[count - 1]) count--;
    if (!count) return arf_zero(x);
    arf_set_mpn(x, limbs.data(), count, negative);
    arf_mul_2exp_si(x, x, unit);
}

Convolution::Convolution(const ThreadPool& pool, slong least_length, slong x_bits, slong y_bits)
    : loops_(pool.backend().residues), product_digits_(digits_for(x_bits) + digits_for(y_bits) - 1),
      entries_(loops_, least_length), digits_(loops_, product_digits_) {
    // The shorter factor has at most half of the digits, and each meets two others.
    require(entries_.length() * (product_digits_ + 1) < slong(1) << 29,
            "a convolution is too long");
}

slong Convolution::points(slong least_length, slong x_bits, slong y_bits) {
    return Axis::fitting_length(least_length) *
           Axis::fitting_length(digits_for(x_bits) + digits_for(y_bits) - 1);
}

Convolution::Transformed Convolution::allocate() const {
    // Faults on small pages would cost as much as a transform.
    const size_t bytes = entries_.length() * digits_.length() * sizeof(Residues), page = 1 << 21;
    const bool large = bytes >= page;
    void* memory = nullptr;
    if (posix_memalign(&memory, large ? page : 64, bytes)) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
    if (large) madvise(memory, bytes, MADV_HUGEPAGE);
#endif
    return Transformed(static_cast<Residues*>(memory));
}

Convolution::Transformed Convolution::transform(ThreadPool& pool, slong begin, slong end,
                                                slong bits, const Reader& read) const {
    const slong width = digits_.length(), count = digits_for(bits);
    require(end - begin <= entries_.length() && count <= product_digits_, "a sequence is too long");
    Transformed points = allocate();
    pool.for_ranges(entries_.length(), rows_at_once(), [&](slong from, slong to) {
        ThreadPool alone = pool.alone();
        SignedLimbs value{std::vector<mp_limb_t>(limbs_for(count))};
        std::vector<double> halves(2 * count);
        std::vector<Residues> digits(count);
        for (slong index = begin + from; index < begin + to; index++) {
            Residues* row = &points[entries_.position(index) * width];
            std::fill_n(row, width, Residues{});
            if (index >= end) continue;
            std::fill(value.limbs.begin(), value.limbs.end(), 0);
            read(index, value);
            for (slong j = 0; j < 2 * count; j++) {
                slong word;
                std::memcpy(&word, reinterpret_cast<char*>(value.limbs.data()) + 5 * j, 8);
                word &= (slong(1) << 40) - 1;
                halves[j] = double(value.negative ? -word : word);
            }
            loops_.load(transform_moduli(), digits.data(), halves.data(), count);
            for (slong j = 0; j < count; j++) row[digits_.position(j)] = digits[j];
            digits_.split(alone, row, 1);
        }
    });
    entries_.split(pool, points.get(), width);
    return points;
}

// Reversing x turns its frequencies into their opposites.
void Convolution::multiply(ThreadPool& pool, Residues* result, const Residues* x,
                           const Residues* toeplitz, const Residues* hankel) const {
    const slong width = digits_.length();
    const Moduli& moduli = transform_moduli();
    pool.for_ranges(entries_.length(), 4 * rows_at_once(), [&](slong begin, slong end) {
        if (!hankel) {
            const slong at = begin * width, count = (end - begin) * width;
            return loops_.multiply(moduli, result + at, x + at, toeplitz + at, {}, {}, count);
        }
        std::vector<Residues> row(width);
        for (slong position = begin; position < end; position++) {
            const slong a = position * width, b = entries_.opposite(position) * width;
            if (b < a) continue;
            loops_.multiply(moduli, row.data(), x + a, toeplitz + a, x + b, hankel + a, width);
            loops_.multiply(moduli, result + b, x + b, toeplitz + b, x + a, hankel + b, width);
            std::copy(row.begin(), row.end(), result + a);
        }
    });
}

void Convolution::recover(ThreadPool& pool, Residues* result, slong begin, slong end,
                          const Reader& use) const {
    static const Remaindering remaindering;
    require(end - begin <= entries_.length(), "a sequence is too long");
    const Moduli& moduli = transform_moduli();
    Residues factor = remaindering.weights;
    for (const Residues& reciprocal : {entries_.reciprocal(), digits_.reciprocal()})
        loops_.scale(moduli, &factor, &factor, &reciprocal, 1);

    const slong width = digits_.length(), digits = product_digits_ + 2;
    entries_.merge(pool, result, width);
    pool.for_ranges(end - begin, rows_at_once(), [&](slong from, slong to) {
        ThreadPool alone = pool.alone();
        SignedLimbs value{std::vector<mp_limb_t>(limbs_for(digits))};
        char* const bytes = reinterpret_cast<char*>(value.limbs.data());
        for (slong index = begin + from; index < begin + to; index++) {
            Residues* row = result + entries_.position(-index) * width;
            digits_.merge(alone, row, 1);
            loops_.scale(moduli, row, row, &factor, width);
            Triple total;
            for (slong j = 0; j < digits; j++) {
                if (j < product_digits_) remaindering.add(total, row[digits_.position(-j)], moduli);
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

// Let a piece have w bits. A number x is held as the integer x 2^(kw - 1), rounded toward 0, which
// moves a product by at most 2^(3 - kw). A coefficient of the sum of T products of polynomials is
// below T k 2^2w, which `plan` keeps below a quarter of the product of the primes. Only those from
// the (k - 1)-th up are recovered; the rest add up to less than 8 T k 2^-kw in the result.
#include "primes/direct/modular_product.hpp"

#include "batch/ball_batch.hpp"
#include "primes/moments/bits.hpp"

#include <cmath>

namespace weilcore {
namespace {

constexpr slong bits_per_digit = 23;
constexpr slong most_primes = 256; // all are above 2^22.99

slong rounded_up(slong count, slong multiple) {
    return (count + multiple - 1) / multiple * multiple;
}

// Calls the vector loop for each block of 16 rows of a matrix with `rows` rows.
void multiply(const ThreadPool& pool, ModularBlock block, slong rows) {
    for (; rows > 0; rows -= batch_lanes) {
        block.rows = std::min<slong>(batch_lanes, rounded_up(rows, modular_rows));
        pool.backend().add_modular_products(block);
        block.result += batch_lanes;
        if (block.start) block.start += batch_lanes;
        block.left += block.terms;
        block.moduli += batch_lanes * block.moduli_stride;
    }
}

void set_entry(Digits* matrix, slong columns, slong row, slong column, ulong value, ulong prime) {
    matrix[row / batch_lanes * columns + column].lane[row % batch_lanes] =
        float(slong(value) - (value > prime / 2 ? slong(prime) : 0));
}

slong slots_for(const ProductShape& shape, const ModularProduct::Plan& plan) {
    const slong blocks = batches_for(shape.rows) + batches_for(shape.columns);
    const slong fitting = (slong(1) << 21) / (blocks * plan.primes * (2 * plan.pieces - 1));
    return std::min(shape.terms, std::clamp<slong>(fitting, 48, modular_terms));
}

} // namespace

ModularProduct::Plan ModularProduct::plan(const ProductShape& shape) {
    const double terms = double(shape.terms), rows = double(rounded_up(shape.rows, modular_rows));
    const double columns = double(rounded_up(shape.columns, batch_lanes));
    const double numbers = double(rounded_up(shape.rows, batch_lanes)) + columns;
    const slong spare = FLINT_BIT_COUNT(shape.terms);
    Plan best;
    for (slong primes = 2 * modular_rows; primes <= most_primes; primes += modular_rows) {
        const slong digits = (slong(22.99 * double(primes)) - spare - 9) / (2 * bits_per_digit);
        const slong pieces =
            (shape.bits + spare + 10) / (std::max<slong>(digits, 1) * bits_per_digit) + 1;
        if (digits < 1 || digits > modular_terms || 2 * pieces - 1 > modular_terms) continue;
        const double k = double(pieces), values = double(primes) * (2 * k - 1);
        // In multiply-adds. Reading and reducing a value cost about ten.
        const double in = double(primes) * k * double(digits + 10) + values * (k + 10);
        const double out = values * (k + 10) + k * double(primes) * (150 + 4 * double(primes));
        Plan each{primes, pieces, digits};
        each.nanoseconds =
            0.07 * (terms * numbers * in + rows * columns * (1.3 * terms * values + out)) +
            5 * values * (2 * k + 50) + 2e5;
        each.bytes = 4 * values * (rows * columns + numbers * double(slots_for(shape, each)));
        if (each.nanoseconds < best.nanoseconds) best = each;
    }
    return best;
}

ModularProduct::ModularProduct(ThreadPool& pool, const ProductShape& shape)
    : shape_(shape), plan_(plan(shape)), points_(2 * plan_.pieces - 1),
      row_blocks_(batches_for(shape.rows)), column_blocks_(batches_for(shape.columns)),
      slots_(slots_for(shape, plan_)),
      // The loop may write a few rows too many. An odd stride also spreads over the cache.
      stride_(plan_.primes * points_ + modular_rows + 1), cofactors_(plan_.primes),
      reduction_(batches_for(plan_.primes) * plan_.digits),
      evaluation_(plan_.primes * batches_for(points_) * plan_.pieces),
      interpolation_(plan_.primes * batches_for(plan_.pieces) * points_),
      terms_(new Digits[slots_ * (row_blocks_ + column_blocks_) * stride_]),
      totals_(new Digits[plan_.primes * points_ * column_blocks_ *
                         rounded_up(shape.rows, modular_rows)]) {
    fmpz_one(product_);
    for (ulong n = (1 << 23) - 1; length(moduli_) < plan_.primes; n -= 2) {
        if (!n_is_prime(n)) continue;
        moduli_.push_back({double(n), 1 / double(n)});
        fmpz_mul_ui(product_, product_, n);
    }
    const slong largest =
        2 * plan_.digits * bits_per_digit + FLINT_BIT_COUNT(shape.terms * plan_.pieces);
    require(slong(fmpz_bits(product_)) >= largest + 3, "a modular product has too few primes");
    pool.for_each(plan_.primes, 1, [&](slong i) { prepare_prime(i); });
}

// The points are 0, 1, 2, ... Interpolation also divides by the product of the other primes.
void ModularProduct::prepare_prime(slong i) {
    const ulong p = ulong(moduli_[i].value);
    const slong k = plan_.pieces;
    fmpz_divexact_ui(cofactors_[i], product_, p);
    for (ulong d = 0, power = 1; slong(d) < plan_.digits;
         d++, power = (power << bits_per_digit) % p)
        set_entry(reduction_.data(), plan_.digits, i, d, power, p);

    std::vector<ulong> whole(points_ + 1), factorials(points_, 1); // the product of all t - x
    whole[0] = 1;
    for (slong x = 0; x < points_; x++) {
        for (slong j = x + 1; j >= 0; j--)
            whole[j] = ((j ? whole[j - 1] : 0) + whole[j] * (p - x)) % p;
        if (x > 0) factorials[x] = factorials[x - 1] * x % p;
    }
    const ulong cofactor = fmpz_fdiv_ui(cofactors_[i], p);
    for (slong x = 0; x < points_; x++) {
        for (ulong j = 0, power = 1; slong(j) < k; j++, power = power * x % p)
            set_entry(&evaluation_[i * batches_for(points_) * k], k, x, j, power, p);
        ulong scale = n_invmod(factorials[x] * factorials[points_ - 1 - x] % p * cofactor % p, p);
        if (x % 2) scale = p - scale;
        ulong quotient = 0; // a coefficient of whole / (t - x)
        for (slong j = points_ - 1; j >= k - 1; j--) {
            quotient = (whole[j + 1] + quotient * x) % p;
            set_entry(&interpolation_[i * batches_for(k) * points_], points_, j - (k - 1), x,
                      quotient * scale % p, p);
        }
    }
}

// Of up to sixteen numbers.
void ModularProduct::transform(const ThreadPool& pool, Digits* result, const Ball* numbers,
                               slong count) {
    const slong k = plan_.pieces, places = k * plan_.digits, primes = plan_.primes;
    std::vector<Digits> digits(places);
    Limbs bits = zero_bits(places * bits_per_digit);
    Integer value;
    for (slong lane = 0; lane < count; lane++) {
        const arf_srcptr x = arb_midref(numbers[lane]);
        if (!arf_is_finite(x) || arf_cmpabs_2exp_si(x, 1) >= 0) {
            overflowed_ = true;
            continue;
        }
        arf_get_fmpz_fixed_si(value, x, 1 - places * bits_per_digit);
        fmpz_abs(value, value);
        fmpz_get_ui_array(bits.data(), length(bits), value);
        const int sign = arf_sgn(x);
        for (slong d = 0; d < places; d++)
            digits[d].lane[lane] = float(
                sign * int(low_bits(word_at(bits.data(), d * bits_per_digit), bits_per_digit)));
    }
    const slong stride = primes + 1;
    const Buffer residues(new Digits[k * stride]);
    for (slong j = 0; j < k; j++)
        multiply(pool,
                 {&residues[j * stride], nullptr, reduction_.data(), &digits[j * plan_.digits], 0,
                  plan_.digits, 1, 1, moduli_.data(), 1},
                 primes);
    for (slong i = 0; i < primes; i++)
        multiply(pool,
                 {&result[i * points_], nullptr, &evaluation_[i * batches_for(points_) * k],
                  &residues[i], 0, k, 1, stride, &moduli_[i], 0},
                 points_);
}

void ModularProduct::set(const ThreadPool& pool, slong slot, const Vector& left,
                         const Vector& right) {
    Digits* result = &terms_[slot * (row_blocks_ + column_blocks_) * stride_];
    for (const Vector* numbers : {&left, &right}) {
        for (slong i = 0; i < length(*numbers); i += batch_lanes, result += stride_) {
            pool.check();
            transform(pool, result, &(*numbers)[i],
                      std::min<slong>(batch_lanes, length(*numbers) - i));
        }
    }
}

void ModularProduct::accumulate(ThreadPool& pool, slong used) {
    const slong rows = rounded_up(shape_.rows, modular_rows), blocks = row_blocks_ + column_blocks_;
    pool.for_ranges(plan_.primes * points_, 1 + 256 / (row_blocks_ * column_blocks_),
                    [&](slong begin, slong end) {
                        const Buffer gathered(new Digits[blocks * used]);
                        for (slong at = begin; at < end; at++) {
                            for (slong slot = 0; slot < used; slot++)
                                for (slong block = 0; block < blocks; block++)
                                    gathered[block * used + slot] =
                                        terms_[(slot * blocks + block) * stride_ + at];
                            for (slong block = 0; block < column_blocks_; block++) {
                                Digits* total = &totals_[(at * column_blocks_ + block) * rows];
                                multiply(pool,
                                         {total, started_ ? total : nullptr, &gathered[0],
                                          &gathered[(row_blocks_ + block) * used], 0, used, 1, 1,
                                          &moduli_[at / points_], 0},
                                         rows);
                            }
                        }
                    });
    started_ = true;
}

// One block of sixteen columns in one row.
void ModularProduct::recover(const ThreadPool& pool, Ball* result, slong row, slong block) const {
    const slong k = plan_.pieces, stride = rounded_up(k, modular_rows),
                width = plan_.digits * bits_per_digit;
    const slong rows = rounded_up(shape_.rows, modular_rows), next = column_blocks_ * rows;
    const Buffer coefficients(new Digits[plan_.primes * stride]);
    for (slong i = 0; i < plan_.primes; i++)
        multiply(pool,
                 {&coefficients[i * stride], nullptr, &interpolation_[i * batches_for(k) * points_],
                  &totals_[i * points_ * next + block * rows + row], 0, points_, 1, next,
                  &moduli_[i], 0},
                 k);

    Mag error;
    mag_set_ui_2exp_si(error, shape_.terms * (k + 1), 3 - k * width);
    if (overflowed_) mag_inf(error);
    Integer total, coefficient;
    for (slong lane = 0; lane < batch_lanes && block * batch_lanes + lane < shape_.columns;
         lane++) {
        fmpz_zero(total);
        for (slong j = k - 1; j >= 0; j--) {
            // The sum of the fractions is within 1/4 of an integer, so doubles find that.
            double multiple = 0;
            fmpz_zero(coefficient);
            for (slong i = 0; i < plan_.primes; i++) {
                double residue = coefficients[i * stride + j].lane[lane];
                residue += residue < 0 ? moduli_[i].value : 0;
                fmpz_addmul_ui(coefficient, cofactors_[i], ulong(residue));
                multiple += residue * moduli_[i].inverse;
            }
            fmpz_submul_ui(coefficient, product_, ulong(multiple + 0.5));
            fmpz_mul_2exp(total, total, width);
            fmpz_add(total, total, coefficient);
        }
        arb_set_round_fmpz(result[lane], total, k * width);
        arb_mul_2exp_si(result[lane], result[lane], 2 - (k + 1) * width);
        arb_add_error_mag(result[lane], error);
    }
}

Vector ModularProduct::finish(ThreadPool& pool) {
    terms_.reset();
    Vector sums(shape_.rows * shape_.columns);
    pool.for_each(shape_.rows * column_blocks_, 1, [&](slong i) {
        const slong row = i % shape_.rows, block = i / shape_.rows;
        recover(pool, &sums[row * shape_.columns + block * batch_lanes], row, block);
    });
    totals_.reset();
    return sums;
}

} // namespace weilcore

// Exact cyclic convolutions of sequences of long integers, which can share their transforms.
//
// An integer is a row of 80-bit digits, and a sequence is transformed along both axes. An entry of
// the product is a sum of at most 2^29 products of digits. That is below a quarter of the product
// of the four primes, so its residues determine it.
#pragma once

#include "convolution/transform.hpp"

#include <functional>
#include <memory>

namespace weilcore {

// A sign and a magnitude, least limb first.
struct SignedLimbs {
    std::vector<mp_limb_t> limbs;
    bool negative = false;

    // x / 2^unit rounded toward zero, which must fit the limbs that there are.
    void set_fixed(const arf_t x, slong unit);
    // This integer times 2^unit, exactly.
    void get_fixed(arf_t x, slong unit) const;
};

class Convolution {
public:
    struct Release {
        void operator()(Residues* points) const { std::free(points); }
    };
    using Transformed = std::unique_ptr<Residues[], Release>;
    using Reader = std::function<void(slong index, SignedLimbs& value)>;

    static constexpr slong digit_bits = 80;

    // Of at least that cyclic length, for factors below 2^x_bits and 2^y_bits in size.
    Convolution(const ThreadPool& pool, slong least_length, slong x_bits, slong y_bits);

    // The points of one transformed sequence, each of 32 bytes.
    static slong points(slong least_length, slong x_bits, slong y_bits);

    // The sequence whose entries begin .. end - 1 are written by `read`, and whose others are 0. It
    // is given zero limbs with room for `bits` bits, which is x_bits or y_bits. Indices are cyclic.
    Transformed transform(ThreadPool& pool, slong begin, slong end, slong bits,
                          const Reader& read) const;

    Transformed allocate() const;

    // result_i = sum_j x_j (toeplitz_(i - j) + hankel_(i + j)). There need be no hankel, and the
    // result may be x.
    void multiply(ThreadPool& pool, Residues* result, const Residues* x, const Residues* toeplitz,
                  const Residues* hankel) const;

    // Gives `use` the entries begin .. end - 1 of such a result, which it overwrites.
    void recover(ThreadPool& pool, Residues* result, slong begin, slong end,
                 const Reader& use) const;

private:
    slong rows_at_once() const { return 1 + 1024 / digits_.length(); }

    const ResidueLoops& loops_;
    slong product_digits_;
    Axis entries_, digits_;
};

} // namespace weilcore

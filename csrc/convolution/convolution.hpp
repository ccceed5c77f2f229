// Cyclic convolutions of sequences of long integers, which can share their transforms.
//
// An integer is a polynomial in 2^80, whose coefficients are its digits. A sequence is transformed
// along its length. Long polynomials are transformed too, and short ones are multiplied as they
// are. A coefficient of the product is a sum of at most 2^29 products of digits. That is below a
// quarter of the product of the four primes, so its residues determine it exactly.
#pragma once

#include "convolution/signed_limbs.hpp"
#include "convolution/transform.hpp"

#include <functional>
#include <memory>
#include <optional>

namespace weilcore {

class Convolution {
public:
    struct Release {
        void operator()(Residues* points) const { std::free(points); }
    };
    using Transformed = std::unique_ptr<Residues[], Release>;
    using Reader = std::function<void(slong index, SignedLimbs& value)>;

    static constexpr slong digit_bits = 80;

    struct Sizes {
        slong least_length;   // of the cycle
        slong x_bits, y_bits; // the two factors are below 2^x_bits and 2^y_bits in size
        slong dropped = 0;    // so many low coefficients are left out of the product

        slong points() const; // of one transformed sequence
    };

    Convolution(const ThreadPool& pool, const Sizes& sizes);

    // The sequence whose entries begin .. end - 1 are written by `read`, and whose others are 0. It
    // is given zero limbs with room for x_bits or y_bits bits. Indices are cyclic.
    Transformed transform_x(ThreadPool& pool, slong begin, slong end, const Reader& read) const;
    Transformed transform_y(ThreadPool& pool, slong begin, slong end, const Reader& read) const;

    Transformed allocate() const;

    // result_i = sum_j x_j (toeplitz_(i - j) + hankel_(i + j)). Those two are of the kind y.
    // There need be no hankel, and the result may be x.
    void multiply(ThreadPool& pool, Residues* result, const Residues* x, const Residues* toeplitz,
                  const Residues* hankel) const;

    // Gives `use` the entries begin .. end - 1 of such a result, in units of
    // 2^(80 dropped). It overwrites the result.
    void recover(ThreadPool& pool, Residues* result, slong begin, slong end,
                 const Reader& use) const;
    slong recovered_limbs() const; // in each of those

private:
    Transformed transform(ThreadPool& pool, slong begin, slong end, slong count,
                          const Reader& read) const;
    slong rows_at_once() const { return 1 + 512 / width_; }

    const ResidueLoops& loops_;
    ProductSizes digits_;
    slong width_;
    Axis entries_;
    std::optional<Axis> places_; // where the polynomials are transformed
};

} // namespace weilcore

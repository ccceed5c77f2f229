// What ModularProduct does, by Arb's dot products. It is quicker for few terms or short numbers.
#pragma once

#include "primes/direct/modular_product.hpp"

#include <cmath>

namespace weilcore {

// About the time of one product of that many bits, inside a dot product.
inline double product_nanoseconds(slong bits) {
    const double limbs = double(bits) / 64;
    return 12 + 0.55 * limbs * std::min(limbs, 4.7 * std::pow(limbs, 0.5));
}

class PlainProduct {
public:
    static double nanoseconds(const ProductShape& shape) {
        return double(shape.rows * shape.columns) * double(shape.terms) *
               product_nanoseconds(shape.bits);
    }

    PlainProduct(ThreadPool&, const ProductShape& shape)
        : shape_(shape),
          slots_(std::min(shape.terms, std::clamp<slong>((slong(1) << 28) / (shape.bits + 512) /
                                                             (shape.rows + shape.columns),
                                                         8, 512))),
          left_(shape.rows, slots_), right_(shape.columns, slots_),
          sums_(shape.rows * shape.columns) {}

    slong slots() const { return slots_; }

    void set(const ThreadPool&, slong slot, Vector& left, Vector& right) {
        for (slong i = 0; i < shape_.rows; i++) arb_swap(left_(i, slot), left[i]);
        for (slong j = 0; j < shape_.columns; j++) arb_swap(right_(j, slot), right[j]);
    }

    void accumulate(ThreadPool& pool, slong used) {
        const slong grain = 1 + slong(5e4 / (double(used) * product_nanoseconds(shape_.bits)));
        pool.for_each(length(sums_), grain, [&](slong at) {
            arb_dot(sums_[at], sums_[at], 0, left_(at / shape_.columns, 0), 1,
                    right_(at % shape_.columns, 0), 1, used, shape_.bits);
        });
    }

    Vector finish(ThreadPool&) { return std::move(sums_); }

private:
    const ProductShape shape_;
    const slong slots_;
    Matrix left_, right_;
    Vector sums_;
};

} // namespace weilcore

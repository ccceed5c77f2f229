// A long sum of outer products of vectors of long numbers, in far less time than their products.
//
// A number in fixed point is cut into k pieces, and so is a polynomial. That is evaluated at 2k - 1
// points, modulo primes of 23 bits. There a product is one multiplication of doubles. The way back,
// by interpolation and Chinese remainders, is taken once for the whole sum. Reduction, evaluation,
// the sum and interpolation are all exact matrix products, and share one vector loop.
#pragma once

#include "base/numbers.hpp"
#include "base/thread_pool.hpp"
#include "simd/backends.hpp"

#include <memory>

namespace weilcore {

// The sum over `terms` terms of left[i] right[j], with an error near 2^-bits.
struct ProductShape {
    slong rows, columns, terms, bits;
};

class ModularProduct {
public:
    struct Plan {
        slong primes = 0, pieces = 0, digits = 0; // the digits of one piece
        double nanoseconds = 1e300, bytes = 0;    // estimates
    };
    static Plan plan(const ProductShape& shape);

    ModularProduct(ThreadPool& pool, const ProductShape& shape);

    slong slots() const { return slots_; }

    // Holds one term, from midpoints below 2 in size. Threads may fill different slots at once.
    void set(const ThreadPool& pool, slong slot, const Vector& left, const Vector& right);

    // Adds the terms in the first `used` slots to the sum.
    void accumulate(ThreadPool& pool, slong used);

    // Balls around the sum's entries, row by row. They are unbounded if a midpoint was too large.
    Vector finish(ThreadPool& pool);

private:
    using Buffer = std::unique_ptr<Digits[]>;

    void prepare_prime(slong i);
    void transform(const ThreadPool& pool, Digits* result, const Ball* numbers, slong count);
    void recover(const ThreadPool& pool, Ball* result, slong row, slong block) const;

    const ProductShape shape_;
    const Plan plan_;
    const slong points_, row_blocks_, column_blocks_, slots_;
    const slong stride_; // of sixteen transformed numbers
    std::vector<SmallModulus> moduli_;
    Integer product_; // of the primes
    std::vector<Integer> cofactors_;
    // Matrices, as blocks of 16 rows, column by column. The last two have one for each prime.
    std::vector<Digits> reduction_, evaluation_, interpolation_;
    Buffer terms_;  // by slot, block of numbers, prime and point
    Buffer totals_; // by prime, point, block of columns and row
    bool started_ = false;
    std::atomic<bool> overflowed_{false};
};

} // namespace weilcore

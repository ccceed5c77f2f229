// Sums of products of batches, and division by small integers. A result may be one of the operands.
#pragma once

#include "base/thread_pool.hpp"
#include "batch/ball_batch.hpp"

#include <array>

namespace weilcore {

// sign x y, or sign x where there is no y.
struct Term {
    const BallBatch* x;
    const BallBatch* y = nullptr;
    int sign = 1;
};

// Rounding adds about 2^-prec times the largest term to the radius.
void sum(const ThreadPool& pool, BallBatch& result, const Term* terms, slong count, slong prec);

inline void sum(const ThreadPool& pool, BallBatch& result, std::initializer_list<Term> terms,
                slong prec) {
    sum(pool, result, terms.begin(), length(terms), prec);
}

// The sum of x_k y_k over the entries of y, with the same rounding.
BallBatch dot(const ThreadPool& pool, const BallBatches& x, const Multipliers& y, slong prec);

// One for each lane, of size 1 to 2^30.
using Divisors = std::array<slong, batch_lanes>;

// x / (first second).
void divide(const ThreadPool& pool, BallBatch& result, const BallBatch& x, const Divisors& first,
            const Divisors& second, slong prec);

// How many products of this precision make some 10 microseconds, a good piece of parallel work.
inline slong products_in_a_piece(slong prec) {
    const slong places = prec / digit_bits + 3;
    return 1 + 10000 / (places * places / 2 + 30 * places + 600);
}

} // namespace weilcore

// For tests: the arithmetic of batches on plain balls, sixteen at a time.
#pragma once

#include "batch/arithmetic.hpp"

namespace weilcore {

inline BallBatch whole_batch(const Vector& balls, slong prec) {
    require(length(balls) == batch_lanes && prec >= 2, "a batch has sixteen balls");
    return BallBatch(balls.data(), batch_lanes, prec);
}

inline Vector lanes_of(const BallBatch& batch) {
    Vector balls;
    for (int lane = 0; lane < batch_lanes; lane++) balls.push_back(batch.ball(lane));
    return balls;
}

// start - sum of x_i y_i.
inline Vector batch_dot(ThreadPool& pool, const Vector& start, const std::vector<Vector>& x,
                        const std::vector<Vector>& y, slong prec) {
    require(x.size() == y.size(), "batch_dot: unequal lengths");
    BallBatches factors;
    for (slong i = 0; i < length(x); i++)
        for (const Vector* each : {&x[i], &y[i]}) factors.push_back(whole_batch(*each, 2 * prec));
    BallBatch result = whole_batch(start, 2 * prec);
    std::vector<Term> terms{{&result}};
    for (slong i = 0; i < length(x); i++)
        terms.push_back({&factors[2 * i], &factors[2 * i + 1], -1});
    sum(pool, result, terms.data(), length(terms), prec);
    return lanes_of(result);
}

// The sum of x_i y_i, where each y_i is one ball for all the lanes.
inline Vector batch_combination(ThreadPool& pool, const std::vector<Vector>& x, const Vector& y,
                                slong prec) {
    require(x.size() == y.size(), "batch_combination: unequal lengths");
    BallBatches batches;
    Multipliers multipliers;
    for (const Vector& each : x) batches.push_back(whole_batch(each, 2 * prec));
    for (const Ball& each : y) multipliers.push_back(each, prec);
    return lanes_of(dot(pool, batches, multipliers, prec));
}

inline Vector batch_quotient(ThreadPool& pool, const Vector& x, const Divisors& first,
                             const Divisors& second, slong prec) {
    BallBatch result = whole_batch(x, 2 * prec);
    divide(pool, result, result, first, second, prec);
    return lanes_of(result);
}

} // namespace weilcore

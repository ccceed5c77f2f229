// Arithmetic on whole vectors of balls, so that Python never loops over the modes.
#pragma once

#include "base/numbers.hpp"
#include "base/thread_pool.hpp"

namespace weilcore {

// How many of Arb's products at this precision make some 20 microseconds of parallel work.
inline slong ball_grain(slong prec) {
    const slong limbs = prec / 64 + 1;
    return 1 + 30000 / (limbs * limbs + 100);
}

// Calls body(threads, i) for each i < count. If `shared` the tasks take the whole pool in turn, and
// otherwise each has one thread.
template <class Body>
void for_each_task(ThreadPool& pool, slong count, bool shared, Body body) {
    for (slong i = 0; shared && i < count; i++) body(pool, i);
    pool.for_each(shared ? 0 : count, 1, [&](slong i) {
        ThreadPool alone = pool.alone();
        body(alone, i);
    });
}

// x + y, x - y, x y or x / y, entry by entry. A y of one entry stands for all.
Vector elementwise(ThreadPool& pool, char operation, Vector x, const Vector& y, slong prec);

// x + a y.
Vector add_multiple(ThreadPool& pool, Vector x, const Ball& a, const Vector& y, slong prec);

Ball dot(ThreadPool& pool, const Vector& x, const Vector& y, slong prec);

Vector midpoints(Vector x);

// x with an upper bound of |error| added to each radius.
Vector widened(Vector x, const Ball& error);

// Exact numbers between -1 and 1 that depend on the seed alone.
Vector approx_random(slong count, ulong seed);

// log2 of the sizes of the `count` least midpoints that are not 0, or of the greatest, in order.
std::vector<double> log2_sizes(const Vector& x, slong count, bool greatest);

} // namespace weilcore

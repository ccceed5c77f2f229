// For many integers y at once, the sums over d of mu(d) R_j(d, ((y - d)/2) mod d), for j < order.
//
// R_j(d, r) is the value on binom(t, j) of the functional that takes t^i to d^(i - 1) B_i(r/d) / 2.
// So R_j(d, r + 1) = R_j(d, r) + R_(j - 1)(d, r): a table over r takes one addition an entry, and a
// pair (d, y) takes one more. The numbers are in fixed point, with fewer bits as j grows.
#pragma once

#include "base/thread_pool.hpp"
#include "primes/sublinear/coefficients.hpp"

namespace weilcore::sublinear {

class BernoulliSums {
public:
    // Each y is odd, and at least each d. Sum j may be rounded to multiples of 2^units[j].
    BernoulliSums(ThreadPool& pool, const std::vector<Weighted>& divisors,
                  const std::vector<ulong>& points, const std::vector<slong>& units);

    // A ball that holds sum j for that point.
    void get(Ball& result, slong point, slong j) const;

    // How many bits of sum j are known, at most.
    slong bits(slong j) const { return 64 * columns_[j].limbs; }

private:
    // An entry is `limbs` words of a row from `start` on, in two's complement, times 2^(64 low).
    struct Column {
        slong start, limbs, low;
        Mag error; // of a whole sum
    };
    using Row = std::vector<mp_limb_t>;

    void lay_out(const std::vector<Weighted>& divisors, const std::vector<slong>& units);
    Row first_row(ulong d) const;
    void step(Row& row) const;

    std::vector<Column> columns_;
    slong row_limbs_ = 0;
    std::vector<mp_limb_t> sums_;           // a row for each point
    std::vector<Vector> start_polynomials_; // d R_j(d, 0), in d
    slong prec_ = 0;
};

} // namespace weilcore::sublinear

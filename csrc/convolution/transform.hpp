// Number-theoretic transforms modulo four primes at once, of the lengths 2^k and 3 2^k.
#pragma once

#include "base/numbers.hpp"
#include "base/thread_pool.hpp"
#include "simd/backends.hpp"

namespace weilcore {

const Moduli& transform_moduli();

// A cyclic axis of an array. As Z/(3 2^k) is Z/3 x Z/2^k, an index is stored by its two
// remainders, and the factor 3 needs no roots of its own (Good and Thomas).
class Axis {
public:
    // The shortest axis of at least this length, which is at most 2^30.
    Axis(const ResidueLoops& loops, slong least_length);

    static slong fitting_length(slong least_length);
    slong length() const { return threes_ * twos_; }

    slong position(slong index) const {
        return (threes_ == 1 ? 0 : (index % 3 + 3) % 3 * twos_) + (index & (twos_ - 1));
    }

    // After `split`, the position of the frequency opposite to the one at `position`.
    slong opposite(slong position) const;

    // Each entry of the axis is `width` consecutive points. `merge` is the transpose of `split`,
    // so after both the entry of index t has moved to index -t, and is multiplied by the length.
    void split(ThreadPool& pool, Residues* points, slong width) const;
    void merge(ThreadPool& pool, Residues* points, slong width) const;

    // The reduced residues of 1 / length.
    Residues reciprocal() const;

private:
    template <bool merging>
    void transform(ThreadPool& pool, Residues* points, slong width) const;
    template <bool merging>
    void transform_block(ThreadPool& pool, Residues* points, size_t size, size_t width,
                         size_t number) const;

    const ResidueLoops& loops_;
    slong threes_, twos_;
    std::vector<Residues> roots_;
};

} // namespace weilcore

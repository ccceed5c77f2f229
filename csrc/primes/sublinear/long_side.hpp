// The power sums of the long factor of type II, between the steps of the hyperbola.
//
// A short segment is summed point by point. A long one is cut into leaves, whose moments come from
// the table of primes/moments/leaves.hpp. A leaf here starts at any odd number, its anchor.
#pragma once

#include "primes/moments/leaves.hpp"
#include "primes/sublinear/coefficients.hpp"
#include "primes/sublinear/power_sums.hpp"

#include <primesieve.hpp>

#include <optional>

namespace weilcore::sublinear {

// The table that is cheapest for segments of about this width, from `first` on, or none. The
// weights are those of g if `dense`, and otherwise those of the prime powers.
std::optional<TreeParameters> choose_leaves(const Identity& identity, bool dense, ulong first,
                                            double segment_width);

class LongSide {
public:
    struct Leaves {
        TreeParameters parameters;
        LeafTable table;
        Leaves(ThreadPool& pool, const TreeParameters& parameters)
            : parameters(parameters), table(pool, parameters) {}
    };

    // The segments are (cuts[i], cuts[i + 1]]. The weight is g(n) if there are `divisors`, and
    // otherwise 1/r at p^r. `leaves` may be null.
    LongSide(const ThreadPool& pool, const Divisors* divisors, std::vector<ulong> cuts,
             const Leaves* leaves);

    // The sums are integers because the weights are multiplied by this.
    ulong scale() const { return scale_; }

    // The most by which a hull can start before its segment.
    ulong reach() const;

    // Sets `sums` to those of the next segment, to the order that it has, and returns their hull.
    Hull next(PowerSums& sums);

    // At least the sum of the weights' sizes so far, without the scale.
    ulong mass() const { return mass_; }

    // For each unit of mass, the most that a leaf errs by, relative to |anchor^(-s)|.
    Mag leaf_error(ulong size) const;

private:
    // Consecutive odd numbers of one segment. What is not in its leaves is loose.
    struct Piece {
        ulong first;
        slong count;
        slong leaf; // in the batch, or -1. For g, the next leaf has the negative weights.
        slong loose_end;
        bool ends_segment;
    };

    void fill();
    void list_coefficients(const Piece& piece);
    void list_primes(const Piece& piece);
    void select_coefficients(const Piece& piece);
    void select_primes(const Piece& piece);
    void add_leaf(PowerSums& sums, const Piece& piece);

    const ThreadPool& pool_;
    const std::vector<ulong> cuts_;
    const Leaves* const leaves_;
    ulong scale_ = 1, mass_ = 0;

    std::optional<CoefficientSieve> sieve_;
    primesieve::iterator primes_;
    ulong prime_ = 0;
    std::vector<PrimePower> proper_powers_; // descending

    slong segment_ = 0;
    ulong listed_; // up to here
    std::vector<Piece> pieces_;
    std::vector<Weighted> loose_;
    slong next_piece_ = 0, next_loose_ = 0;
    Batch batch_;
    std::vector<Tile> tiles_;

    PowerSums leaf_;
    LongInteger scratch_;
};

} // namespace weilcore::sublinear

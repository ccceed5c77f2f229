// The nodes of one octave that are not yet merged.
//
// Every operation is exact and linear in the primes. However a range is cut into pieces, and in
// whatever order they are added, `finish` leaves the same integers.
#pragma once

#include "base/thread_pool.hpp"
#include "primes/moments/bits.hpp"
#include "primes/moments/parameters.hpp"

#include <map>

namespace weilcore {

class Tree {
public:
    struct Place {
        slong level;
        ulong start;
        bool operator<(const Place& other) const {
            return std::tie(level, start) < std::tie(other.level, other.start);
        }
    };

    explicit Tree(TreeParameters parameters) : parameters_(std::move(parameters)) {}

    const TreeParameters& parameters() const { return parameters_; }
    const std::map<Place, Limbs>& nodes() const { return nodes_; }
    ulong prime_count() const;

    // Adds a node, and merges it upward for as long as it finds a sibling. Consecutive leaves
    // therefore leave at most two nodes on each level below the top.
    void add(ThreadPool& pool, Place place, Limbs node);
    void add(ThreadPool& pool, Tree other);

    // Carries every node to the top level.
    void finish(ThreadPool& pool);

private:
    void add_parent(ThreadPool& pool, Place place, const Limbs& node, const Limbs* sibling);
    Limbs shifted(const ThreadPool& pool, slong level, const Limbs& right) const;
    Limbs widened(slong level, const Limbs& left) const;

    TreeParameters parameters_;
    std::map<Place, Limbs> nodes_;
};

// A ball around moment k of a node, with a radius below 2^-prec of it.
void set_to_moment(Ball& ball, slong level, const Limbs& node, slong k, slong prec);

} // namespace weilcore

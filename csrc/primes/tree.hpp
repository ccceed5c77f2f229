// The nodes of one octave that are not yet merged.
//
// Every operation is exact and linear in the primes. However a range is cut into pieces, and in
// whatever order they are added, `finish` leaves the same integers.
#pragma once

#include "base/team.hpp"
#include "primes/shape.hpp"
#include "vector/bits.hpp"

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

    explicit Tree(Shape shape) : shape_(std::move(shape)) {}

    const Shape& shape() const { return shape_; }
    const std::map<Place, Limbs>& nodes() const { return nodes_; }
    ulong prime_count() const;

    // Adds a node, and merges it upward for as long as it finds a sibling. Consecutive leaves
    // therefore leave at most two nodes on each level below the top.
    void add(Team& team, Place place, Limbs node);
    void add(Team& team, Tree other);

    // Carries every node to the top level.
    void finish(Team& team);

private:
    void add_parent(Team& team, Place place, const Limbs& node, const Limbs* sibling);
    Limbs shifted(const Team& team, slong level, const Limbs& right) const;
    Limbs widened(slong level, const Limbs& left) const;

    Shape shape_;
    std::map<Place, Limbs> nodes_;
};

// Moment k of a node.
Integer moment(slong level, const Limbs& node, slong k);

} // namespace weilcore

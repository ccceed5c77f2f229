// The pass over the primes: sieve, leaves and tree, on all threads.
#pragma once

#include "primes/forest.hpp"

namespace weilcore {

// The integers first .. last, both included, inside the shape's octave.
using Stretch = std::tuple<Shape, ulong, ulong>;

// The packed forest of the primes in these stretches. Each thread
// holds one batch and one sieve, whose memory is about 8 bytes for each prime up to the square
// root.
Bytes gather_moments(Team& team, const std::vector<Stretch>& stretches);

// For tests and benchmarks: the same for `leaves` leaves from the start of the octave, each with
// these distinct offsets. Unless `merged`, it returns just the last leaf.
Bytes synthetic_moments(Team& team, const Shape& shape, const std::vector<uint16_t>& offsets,
                        slong leaves, bool merged);

} // namespace weilcore

// The pass over the primes: sieve, leaves and tree, on all threads.
#pragma once

#include "primes/moments/forest.hpp"

namespace weilcore {

// The integers first .. last, both included, inside the tree's octave.
using Stretch = std::tuple<TreeParameters, ulong, ulong>;

// The serialized forest of the primes in these stretches, and their number. Each thread holds one
// batch and one sieve, whose memory is about 8 bytes for each prime up to the square root.
std::pair<Bytes, ulong> gather_moments(ThreadPool& pool, const std::vector<Stretch>& stretches);

// The same, with a forest for each of `count` classes: `table` is as in classes.hpp.
std::vector<Bytes> gather_class_moments(ThreadPool& pool, const std::vector<Stretch>& stretches,
                                        const Bytes& table, slong count);

// For tests and benchmarks: the same for `leaves` leaves from the start of the octave, each with
// these distinct offsets. Unless `merged`, it returns just the last leaf.
Bytes synthetic_moments(ThreadPool& pool, const TreeParameters& parameters,
                        const std::vector<uint16_t>& offsets, slong leaves, bool merged);

} // namespace weilcore

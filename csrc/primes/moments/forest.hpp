// The trees of a range of integers, and their form as bytes, which is also the checkpoint's.
//
// The bytes are a record for each node, in little-endian 64-bit words:
//
//     octave, leaf level, number of levels, the order of each, level, start, the node's limbs
//
// A node of B bits has floor(B / 64) + 1 limbs. Joining two byte strings adds their forests. Each
// record names its own parameters, so stored moments outlive any change to the cost model.
#pragma once

#include "base/serialize.hpp"
#include "primes/moments/tree.hpp"

namespace weilcore {

using Forest = std::vector<Tree>;

Bytes serialize(const Forest& forest);
std::pair<Bytes, ulong> with_prime_count(const Forest& forest);

// Merges what can be merged. Malformed data throws std::invalid_argument.
Forest deserialize_forest(ThreadPool& pool, const Bytes& bytes);

// Every node carried to the top of its tree.
Forest finished_forest(ThreadPool& pool, const Bytes& bytes);

// The same forest with its siblings merged, or finished, and the number of its primes.
std::pair<Bytes, ulong> merge_moments(ThreadPool& pool, const Bytes& bytes, bool finish);

} // namespace weilcore

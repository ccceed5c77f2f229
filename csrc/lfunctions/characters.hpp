// The Dirichlet character of Conrey label (q, n). A value exp(2 pi i e / order) is held as e.
#pragma once

#include "base/serialize.hpp"
#include "base/thread_pool.hpp"

namespace weilcore {

// e at each integer, or -1 where the character vanishes.
std::vector<slong> character_exponents(ThreadPool& pool, ulong q, ulong n,
                                       const std::vector<ulong>& integers);

// e at 0 .. q - 1, a byte each, or 255 where the character vanishes. The order must be less.
Bytes character_table(ThreadPool& pool, ulong q, ulong n);

} // namespace weilcore

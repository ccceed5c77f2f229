// Ordinates of the zeta zeros, from Arb. They are only ever compared with results.
#pragma once

#include "base/numbers.hpp"
#include "base/thread_pool.hpp"

namespace weilcore {

// gamma_1 .. gamma_count, each to about `prec` bits.
Vector zeta_ordinates(ThreadPool& pool, slong count, slong prec);

} // namespace weilcore

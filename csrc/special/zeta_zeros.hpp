// Ordinates of the zeta zeros, from Arb. They are only ever compared with results.
#pragma once

#include "base/numbers.hpp"
#include "base/thread_pool.hpp"

namespace weilcore {

// gamma_(begin + 1) .. gamma_end, each to about `prec` bits. Arb isolates `run` of them at once.
Vector zeta_ordinates(ThreadPool& pool, slong begin, slong end, slong run, slong prec);

} // namespace weilcore

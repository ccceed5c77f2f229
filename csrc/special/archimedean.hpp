// The archimedean terms of the paper's section 3, for all frequencies at once.
#pragma once

#include "base/numbers.hpp"
#include "base/thread_pool.hpp"

namespace weilcore {

// I^A_n and I^B_n for n = 0..N. With z = 1/4 + i pi n / L, E = exp(-L/2) and r = exp(-2L),
//
//     I^A = Re[ -(L/2) (psi(z) + log 2) - psi'(z)/4 + (E/4) Phi(r, 2, z) ],
//     I^B = Im[ psi(z) + E Phi(r, 1, z) ] / 2,
//
// where Phi is Lerch's transcendent. The tails of Lerch's and Stirling's series are in the radii,
// which are about 2^-prec if L is known that well.
std::pair<Vector, Vector> archimedean_terms(ThreadPool& pool, const Ball& L, slong N, slong prec);

} // namespace weilcore

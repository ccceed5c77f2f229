// The archimedean terms of the paper's section 3, for all frequencies at once.
#pragma once

#include "base/numbers.hpp"
#include "base/thread_pool.hpp"
#include "special/modes.hpp"

namespace weilcore {

struct GammaFactor {
    Ball L, real_kappa, imaginary_kappa, constant;
};

// I^A_k and I^B_k of the factor Gamma_R(s + kappa), where Re kappa > -1/2. With
// z = 1/4 + kappa/2 + i pi k / L, E = exp(-2 L z) and r = exp(-2L),
//
//     I^A = Re[ -(L/2) (psi(z) + constant) - psi'(z)/4 + (E/4) Phi(r, 2, z) ],
//     I^B = Im[ psi(z) + E Phi(r, 1, z) ] / 2,
//
// where Phi is Lerch's transcendent. E is exp(-(1/2 + kappa) L) at whole k, and its negative at
// half-integers. The tails of all series are in the radii, which are about
// 2^-prec if L and kappa are known that well.
//
// The modes are some of those up to N, from a multiple of 16. Their balls depend on N, but not on
// which others are asked for.
std::pair<Vector, Vector> gamma_terms(ThreadPool& pool, const GammaFactor& factor,
                                      const Modes& modes, slong N, slong prec);

} // namespace weilcore

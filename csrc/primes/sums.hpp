// The trigonometric sums that both methods compute.
#pragma once

#include "base/numbers.hpp"

namespace weilcore {

// Over some prime powers q, for n = 0..N and with t = log q, the sums
//
//     cosine_n = sum Lambda(q) q^(-1/2) cosine_weight(t) cos(n step t),
//     sine_n   = sum Lambda(q) q^(-1/2) sine_weight(t) sin(n step t).
//
// The weights are polynomials, constant term first.
struct TrigSumParameters {
    Ball step;
    slong N;
    Vector cosine_weight, sine_weight;
    slong prec;

    TrigSumParameters(Ball step, slong N, Vector cosine_weight, Vector sine_weight, slong prec)
        : step(std::move(step)), N(N), cosine_weight(std::move(cosine_weight)),
          sine_weight(std::move(sine_weight)), prec(prec) {
        require(N >= 0 && prec >= 2 && arb_is_finite(this->step), "prime sums: bad frequencies");
        if (this->cosine_weight.empty()) this->cosine_weight.emplace_back();
        if (this->sine_weight.empty()) this->sine_weight.emplace_back();
    }

    Mag top_frequency() const {
        Mag frequency;
        arb_get_mag(frequency, step);
        mag_mul_ui(frequency, frequency, N);
        return frequency;
    }
};

using Sums = std::pair<Vector, Vector>; // cosine, sine

} // namespace weilcore

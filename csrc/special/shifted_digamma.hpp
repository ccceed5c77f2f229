// The share of psi(z + M) in the archimedean terms, by Taylor's series about the real point a + M.
#pragma once

#include "special/gamma_line.hpp"

namespace weilcore {

class ShiftedDigamma {
public:
    // The least M that serves the points m <= top.
    static slong least_shift(const GammaLine& line, slong top);

    ShiftedDigamma(ThreadPool& pool, const GammaLine& line, slong shift, slong top);

    void add(const ThreadPool& pool, const GammaSums& sums) const;

private:
    slong prec_;
    HornerPolynomial diagonal_, odd_; // in m^2; the second is then multiplied by m
};

} // namespace weilcore

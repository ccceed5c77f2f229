// The archimedean terms at high modes, by one asymptotic series in 1/m.
#pragma once

#include "special/gamma_line.hpp"

namespace weilcore {

class FarModes {
public:
    // About the least m at which the series is quick to reach the precision.
    static double threshold(const GammaLine& line);

    FarModes(const ThreadPool& pool, const GammaLine& line);

    // For points from the threshold on.
    void set(const ThreadPool& pool, const GammaSums& sums) const;

private:
    slong order_at(double m) const;
    Mag remainder(slong order, slong m) const;

    const GammaLine& line_;
    Mag size_, rate_; // |a| from above, and rho from below
    slong order_;
    HornerPolynomial diagonal_, odd_; // highest power of 1/m first
    Ball half_length_;
};

} // namespace weilcore

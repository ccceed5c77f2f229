// Sums of w / (x - y) and w / (x - y)^2 over sources y that lie far from x, by their moments.
// docs/continuum-proof.md has the bounds, under "Sums by moments".
#pragma once

#include "continuum/double_ball.hpp"

namespace weilcore {

struct CauchySums {
    DoubleBall once, twice; // with the denominator x - y, and with its square
};

// Valid where |x - centre| >= reach. Both x and x - centre must be exact in doubles.
class MomentSeries {
public:
    // The moments are m_j = sum w ((y - centre) / reach)^j. Every source lies within reach / 2 of
    // the centre, and `next` bounds the first omitted moment taken with absolute values.
    MomentSeries(double centre, double reach, DoubleBalls moments, double next);

    // From the sources themselves. It uses up their weights.
    static MomentSeries of(const double* sources, DoubleBall* weights, slong count, double target);

    CauchySums operator()(double x) const;

    // At least sum (j + 1) |m_j| (reach / |x - centre|)^j; infinite where the series is not valid.
    double majorant(double x) const;

private:
    double centre_, reach_;
    DoubleBalls moments_;
    std::vector<double> tails_; // entry J is at least the sum of (j + 1) |m_j| over all j >= J
};

} // namespace weilcore

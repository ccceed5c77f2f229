// The share of some poles z = -k of F in the archimedean terms, for a real a.
#pragma once

#include "special/gamma_line.hpp"

#include <array>

namespace weilcore {

class Poles {
public:
    Poles() = default;

    // The poles begin <= k < end. Those of Lerch's series stop before `lerch_terms`.
    Poles(const ThreadPool& pool, const GammaLine& line, slong begin, slong end, slong lerch_terms);

    // To `odd` it adds U alone, which the caller multiplies by h m / 2.
    void add(const ThreadPool& pool, const GammaLine& line, const GammaSums& sums) const;

private:
    // D, P, W and D*, in m^2. Their midpoints are off by at most `errors_` times D.
    std::array<HornerPolynomial, 4> polynomials_;
    std::array<Mag, 4> errors_;
};

} // namespace weilcore

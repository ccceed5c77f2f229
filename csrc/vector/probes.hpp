// For tests: the arithmetic of packs on plain balls, sixteen at a time.
#pragma once

#include "vector/pack_arithmetic.hpp"

namespace weilcore {

inline Pack whole_pack(const Vector& balls, slong prec) {
    require(length(balls) == pack_lanes && prec >= 2, "a pack has sixteen balls");
    return Pack(balls.data(), pack_lanes, prec);
}

inline Vector lanes_of(const Pack& pack) {
    Vector balls;
    for (int lane = 0; lane < pack_lanes; lane++) balls.push_back(pack.ball(lane));
    return balls;
}

// start - sum of x_i y_i.
inline Vector pack_dot(Team& team, const Vector& start, const std::vector<Vector>& x,
                       const std::vector<Vector>& y, slong prec) {
    require(x.size() == y.size(), "pack_dot: unequal lengths");
    Packs factors;
    for (slong i = 0; i < length(x); i++)
        for (const Vector* each : {&x[i], &y[i]}) factors.push_back(whole_pack(*each, 2 * prec));
    Pack result = whole_pack(start, 2 * prec);
    std::vector<Term> terms{{&result}};
    for (slong i = 0; i < length(x); i++)
        terms.push_back({&factors[2 * i], &factors[2 * i + 1], -1});
    sum(team, result, terms.data(), length(terms), prec);
    return lanes_of(result);
}

inline Vector pack_quotient(Team& team, const Vector& x, const Divisors& first,
                            const Divisors& second, slong prec) {
    Pack result = whole_pack(x, 2 * prec);
    divide(team, result, result, first, second, prec);
    return lanes_of(result);
}

} // namespace weilcore

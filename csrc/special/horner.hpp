// Polynomials at the squares n^2. Horner's rule then multiplies by one limb, in linear time, which
// is why the archimedean series are rewritten as polynomials in n^2.
#pragma once

#include "base/numbers.hpp"

namespace weilcore {

inline Ball at_square(const Vector& coefficients, slong n, slong prec) {
    Ball value;
    for (auto each = coefficients.rbegin(); each != coefficients.rend(); each++) {
        arb_mul_ui(value, value, ulong(n) * ulong(n), prec);
        arb_add(value, value, *each, prec);
    }
    return value;
}

// p(x) becomes p(scale x).
inline void scale_variable(Vector& coefficients, const Ball& scale, slong prec) {
    Ball power;
    arb_one(power);
    for (Ball& coefficient : coefficients) {
        arb_mul(coefficient, coefficient, power, prec);
        arb_mul(power, power, scale, prec);
    }
}

inline Vector derivative(const Vector& coefficients, slong prec) {
    Vector result(coefficients.empty() ? 0 : coefficients.size() - 1);
    for (slong i = 0; i < length(result); i++)
        arb_mul_ui(result[i], coefficients[i + 1], i + 1, prec);
    return result;
}

} // namespace weilcore

// Digamma and trigamma by Stirling's series, on equally spaced points of a vertical line.
#pragma once

#include "base/numbers.hpp"

namespace weilcore {

class Stirling {
public:
    // The least `shift` at which the series reaches `prec` bits cheaply.
    static slong least_shift(slong prec) { return prec / 5 + 8; }

    // For the points w = shift + 1/4 + i n spacing, n = 0..N.
    Stirling(slong shift, const Ball& spacing, slong N, slong prec);

    // Balls around psi(w) and psi'(w).
    void evaluate(ComplexBall& digamma, ComplexBall& trigamma, slong n) const;

private:
    // A real polynomial at 4 w, as real(n^2) + i n imaginary(n^2).
    struct OnLine {
        Vector real, imaginary;
    };
    OnLine on_line(Vector about_corner) const;
    ComplexBall value(const OnLine& polynomial, slong n) const;

    ulong corner_; // Re 4w
    Ball rise_;    // Im 4w at n = 1
    slong terms_, prec_;
    OnLine numerator_, slope_;
    Bound tail_;
};

} // namespace weilcore

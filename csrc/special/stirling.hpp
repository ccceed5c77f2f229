// Digamma and trigamma by Stirling's series, on equally spaced points of a vertical line.
#pragma once

#include "base/numbers.hpp"
#include "base/thread_pool.hpp"

namespace weilcore {

class Stirling {
public:
    // The least `shift` at which the series reaches `prec` bits cheaply.
    static slong least_shift(slong prec) { return prec / 5 + 8; }

    // For the points w = shift + 1/4 + i n spacing, n = 0..N.
    Stirling(slong shift, const Ball& spacing, slong N, slong prec);

    struct Values {
        ComplexBall digamma, trigamma;
    };

    // Balls around psi(w) and psi'(w), for begin <= n < end.
    std::vector<Values> evaluate(const ThreadPool& pool, slong begin, slong end) const;

private:
    // A real polynomial at 4 w, as real(n^2) + i n imaginary(n^2).
    struct OnLine {
        Vector real, imaginary;
    };
    OnLine on_line(Vector about_corner) const;
    std::vector<ComplexBall> values(const ThreadPool& pool, const OnLine& polynomial, slong begin,
                                    slong end) const;
    Values assemble(slong n, ComplexBall series, const ComplexBall& slope) const;

    ulong corner_; // Re 4w
    Ball rise_;    // Im 4w at n = 1
    slong terms_, prec_;
    OnLine numerator_, slope_;
    Mag tail_;
};

} // namespace weilcore

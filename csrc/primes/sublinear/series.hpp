// Power series in e, cut at a fixed length, that stand for functions of s + e.
#pragma once

#include "base/thread_pool.hpp"
#include "primes/sublinear/records.hpp"

namespace weilcore::sublinear {

using Series = std::vector<ComplexBall>;

// Results have the length of the first operand, and no other is shorter.
void add(Series& total, const Series& x, slong prec);
void subtract(Series& total, const Series& x, slong prec);
Series product(const Series& x, const Series& y, slong prec);

// The derivative negated, which puts log n on each term n^(-s). Its last coefficient is unknown.
Series with_logarithm(const Series& x, slong prec);

// The series of value exp(rate e).
Series exponential(const ComplexBall& value, const Ball& rate, slong terms, slong prec);

// The points s = sigma - i n step, for n = 0, 1, 2, ...
struct Line {
    Ball sigma, step;
    ComplexBall at(slong n, slong prec) const;
};

// base^(-s) along a line. It must be asked for n = 0, 1, 2, ... in turn.
class Power {
public:
    Power(ulong base, slong prec) { arb_log_ui(logarithm_, base, prec); }
    const Ball& logarithm() const { return logarithm_; }
    const ComplexBall& at(const Line& line, slong n, slong prec);

private:
    Ball logarithm_;
    ComplexBall value_, turn_;
};

// A sum of weight n^(-s), along a line.
class DirichletPolynomial {
public:
    explicit DirichletPolynomial(slong prec) : prec_(prec) {}
    void add_term(ulong n, Ball weight);
    Series at(ThreadPool& pool, const Line& line, slong n, slong terms);

private:
    const slong prec_;
    std::vector<Power> powers_;
    Vector weights_;
};

// The series of binom(-s - e, k) for k < order, which all blocks share.
class Binomials {
public:
    Binomials(const ComplexBall& s, slong order, slong terms, slong prec);

    // The series of a block, less its factor anchor^(-s - e). The unit disc about s must lie where
    // the block's error bound holds.
    Series of(const Block& block, slong prec) const;

private:
    std::vector<Vector> real_, imaginary_; // by the power of e, then by k
};

} // namespace weilcore::sublinear

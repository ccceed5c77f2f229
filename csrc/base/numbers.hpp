// Owners of FLINT's types. Each converts to the pointer that FLINT's functions take, and frees
// its memory when an exception passes.
#pragma once

#include "base/flint.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>
#include <vector>

namespace weilcore {

template <class Struct>
struct Lifetime;

#define WEILCORE_LIFETIME(Struct, prefix)                                                          \
    template <>                                                                                    \
    struct Lifetime<Struct> {                                                                      \
        static void init(Struct* x) { prefix##_init(x); }                                          \
        static void clear(Struct* x) { prefix##_clear(x); }                                        \
        static void set(Struct* x, const Struct* y) { prefix##_set(x, y); }                        \
    }
WEILCORE_LIFETIME(acb_struct, acb);
WEILCORE_LIFETIME(arb_struct, arb);
WEILCORE_LIFETIME(arb_poly_struct, arb_poly);
WEILCORE_LIFETIME(arf_struct, arf);
WEILCORE_LIFETIME(fmpz, fmpz);
WEILCORE_LIFETIME(fmpz_poly_struct, fmpz_poly);
WEILCORE_LIFETIME(mag_struct, mag);
#undef WEILCORE_LIFETIME

// Starts as zero. It adds nothing to the struct, so a std::vector of these is a FLINT vector.
template <class Struct>
class Owned {
public:
    Owned() { Lifetime<Struct>::init(&value_); }
    explicit Owned(const Struct* other) : Owned() { Lifetime<Struct>::set(&value_, other); }
    Owned(const Owned& other) : Owned(&other.value_) {}
    Owned(Owned&& other) noexcept : Owned() { std::swap(value_, other.value_); }
    ~Owned() { Lifetime<Struct>::clear(&value_); }

    Owned& operator=(Owned other) noexcept {
        std::swap(value_, other.value_);
        return *this;
    }

    operator Struct*() { return &value_; }
    operator const Struct*() const { return &value_; }
    Struct* operator->() { return &value_; }
    const Struct* operator->() const { return &value_; }

private:
    Struct value_;
};

using Ball = Owned<arb_struct>;
using Mag = Owned<mag_struct>;
using ComplexBall = Owned<acb_struct>;
using Float = Owned<arf_struct>;
using Integer = Owned<fmpz>;
using IntegerPolynomial = Owned<fmpz_poly_struct>;
using Polynomial = Owned<arb_poly_struct>;
using Vector = std::vector<Ball>;

static_assert(sizeof(Ball) == sizeof(arb_struct));

// A dense matrix of balls. Within a row, entries are consecutive.
class Matrix {
public:
    Matrix(slong rows = 0, slong columns = 0) { arb_mat_init(value_, rows, columns); }
    Matrix(const Matrix& other) : Matrix(other.rows(), other.columns()) {
        arb_mat_set(value_, other.value_);
    }
    Matrix(Matrix&& other) noexcept : Matrix() { arb_mat_swap(value_, other.value_); }
    ~Matrix() { arb_mat_clear(value_); }

    Matrix& operator=(Matrix other) noexcept {
        arb_mat_swap(value_, other.value_);
        return *this;
    }

    slong rows() const { return arb_mat_nrows(value_); }
    slong columns() const { return arb_mat_ncols(value_); }
    arb_ptr operator()(slong i, slong j) { return arb_mat_entry(value_, i, j); }
    arb_srcptr operator()(slong i, slong j) const { return arb_mat_entry(value_, i, j); }
    operator arb_mat_struct*() { return value_; }
    operator const arb_mat_struct*() const { return value_; }

private:
    arb_mat_t value_;
};

template <class Container>
slong length(const Container& items) {
    return static_cast<slong>(items.size());
}

inline bool all_finite(const Vector& balls) {
    return std::all_of(balls.begin(), balls.end(), [](const Ball& x) { return arb_is_finite(x); });
}

inline Ball exact_ball(const Mag& bound) {
    Ball ball;
    arf_set_mag(arb_midref(ball), bound);
    return ball;
}

// FLINT aborts on bad shapes, so they are checked first. Python sees a ValueError.
inline void require(bool condition, const char* message) {
    if (!condition) throw std::invalid_argument(message);
}

} // namespace weilcore

// Balls with a midpoint and a radius in hardware doubles, for the well-conditioned modes beyond the
// core. An overflow gives an infinity or a NaN, which every later result inherits.
#pragma once

#include "base/numbers.hpp"

#include <cfloat>
#include <cmath>
#include <limits>

namespace weilcore {

static_assert(std::numeric_limits<double>::is_iec559 && FLT_EVAL_METHOD == 0);

// Bounds the relative error of one operation, when rounding is to nearest.
constexpr double unit_roundoff = 0x1p-53;

// An upper bound on a sum of products of nonnegative numbers, from its computed value. It covers 12
// roundings on the way from any input to the value, and their underflows.
inline double rounded_up(double value) { return (value + 0x1p-500) * (1 + 0x1p-49); }

struct DoubleBall {
    double mid = 0, rad = 0;

    DoubleBall(double mid = 0, double rad = 0) : mid(mid), rad(rad) {}
    explicit DoubleBall(const Ball& x)
        : DoubleBall(rounded(arf_get_d(arb_midref(x), ARF_RND_NEAR), upper(arb_radref(x)))) {}

    // The result of one operation, with the error that its operands brought.
    static DoubleBall rounded(double mid, double error) {
        return {mid, rounded_up(error + unit_roundoff * std::abs(mid))};
    }

    // At least the absolute value of every member.
    double size() const { return rounded_up(std::abs(mid) + rad); }

    Ball ball() const {
        Ball x;
        arb_set_d(x, mid);
        mag_set_d(arb_radref(x), rad);
        if (!std::isfinite(size())) arb_indeterminate(x);
        return x;
    }

private:
    static double upper(const mag_t x) {
        return mag_cmp_2exp_si(x, 900) < 0 ? mag_get_d(x) : HUGE_VAL;
    }
};

inline DoubleBall operator+(DoubleBall x, DoubleBall y) {
    return DoubleBall::rounded(x.mid + y.mid, x.rad + y.rad);
}

inline DoubleBall operator-(DoubleBall x, DoubleBall y) {
    return DoubleBall::rounded(x.mid - y.mid, x.rad + y.rad);
}

inline DoubleBall operator*(DoubleBall x, DoubleBall y) {
    return DoubleBall::rounded(x.mid * y.mid,
                               (std::abs(x.mid) + x.rad) * y.rad + x.rad * std::abs(y.mid));
}

// The divisor is exact, and not 0.
inline DoubleBall operator/(DoubleBall x, double y) {
    return DoubleBall::rounded(x.mid / y, x.rad / std::abs(y));
}

using DoubleBalls = std::vector<DoubleBall>;

// By halves, so that the radius grows like the logarithm of the count.
inline DoubleBall sum(const DoubleBall* terms, slong count) {
    if (count <= 1) return count ? terms[0] : DoubleBall();
    return sum(terms, count / 2) + sum(terms + count / 2, count - count / 2);
}

} // namespace weilcore

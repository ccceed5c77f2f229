// Polynomials with long coefficients at sixteen short integers. Horner's rule then takes linear
// time for each term, which is why the archimedean series are rewritten as such polynomials.
#pragma once

#include "base/numbers.hpp"
#include "base/thread_pool.hpp"
#include "simd/backends.hpp"

namespace weilcore {

// The integers m = first + spacing l, for l < count <= 16.
struct Points {
    slong first, spacing, count;

    slong at(slong lane) const { return first + spacing * std::min(lane, count - 1); }
    slong last() const { return at(count - 1); }
};

// What coefficient i multiplies.
enum class Basis {
    powers,      // m^i
    even_powers, // m^(2i)
    rising,      // m (m + 1) ... (m + 2i - 1)
};

class HornerPolynomial {
public:
    HornerPolynomial() = default;
    HornerPolynomial(const Vector& coefficients, Basis basis);

    // Balls around the values, with rounding errors below 2^tolerance. The coefficients' radii
    // count as they would at the last point. The first `skipped` coefficients are left out, and
    // the next is taken for the constant one.
    Vector values(const ThreadPool& pool, const Points& points, slong tolerance,
                  slong skipped = 0) const;

    // About log2 of the largest term at m, in a basis of even powers.
    slong approx_largest_term(slong m) const;

private:
    // The midpoint is the sum of digits[j] 2^(26 (low + j)).
    struct Coefficient {
        std::vector<int32_t> digits;
        slong low = 0;
        double size, radius; // upper bounds on their log2
    };
    std::vector<Coefficient> coefficients_;
    Basis basis_ = Basis::powers;
};

} // namespace weilcore

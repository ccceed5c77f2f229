#include "special/horner.hpp"

#include "vector/pack_arithmetic.hpp"

namespace weilcore {
namespace {

Bound bound_at_square(const std::vector<Bound>& coefficients, slong n) {
    Bound value, square;
    mag_set_ui(square, ulong(n) * ulong(n));
    for (auto each = coefficients.rbegin(); each != coefficients.rend(); each++) {
        mag_mul(value, value, square);
        mag_add(value, value, *each);
    }
    return value;
}

// Horner's rule in steps of several coefficients, since carries cost more than short products.
Packs midpoint_values(const Team& team, const Vector& coefficients, const Packs& points,
                      const std::vector<slong>& precisions) {
    constexpr slong stride = 6;
    std::vector<Packs> powers(points.size(), Packs(stride)); // the first to the sixth, exactly
    for (slong i = 0; i < length(points); i++) {
        powers[i][0] = points[i];
        for (slong j = 1; j < stride; j++)
            sum(team, powers[i][j], {{&points[i], &powers[i][j - 1]}}, 64 * (stride + 1));
    }
    Packs values(points.size()), some;
    std::vector<Term> terms;
    Ball middle;
    for (slong steps = (length(coefficients) + stride - 1) / stride; steps--;) {
        team.check();
        some.clear();
        for (slong k = steps * stride; k < std::min((steps + 1) * stride, length(coefficients));
             k++) {
            arb_get_mid_arb(middle, coefficients[k]);
            some.emplace_back(middle, arb_bits(middle) + 1);
        }
        for (slong i = 0; i < length(points); i++) {
            terms = {{&powers[i].back(), &values[i]}, {&some[0]}};
            for (slong j = 1; j < length(some); j++) terms.push_back({&powers[i][j - 1], &some[j]});
            sum(team, values[i], terms.data(), length(terms), precisions[i]);
        }
    }
    return values;
}

} // namespace

// A pack rounds relative to its largest lane, so it gets as many more bits as its terms grow from
// the first n to the last. For the same reason the coefficients' radii are summed for each n apart.
Vector at_squares(const Team& team, const Vector& coefficients, slong begin, slong end,
                  slong prec) {
    std::vector<Bound> sizes(coefficients.size()), radii(coefficients.size());
    for (slong i = 0; i < length(coefficients); i++) {
        arf_get_mag(sizes[i], arb_midref(coefficients[i]));
        mag_set(radii[i], arb_radref(coefficients[i]));
    }
    Vector results(end - begin);
    for (slong n = begin; n < end; n++) arb_set_ui(results[n - begin], ulong(n) * ulong(n));
    const Packs squares = packed(results, 64);

    std::vector<slong> precisions;
    for (slong n = begin; n < end; n += pack_lanes) {
        const Bound least = bound_at_square(sizes, n);
        const Bound most = bound_at_square(sizes, std::min(n + pack_lanes, end) - 1);
        const slong growth = mag_is_zero(least) ? 0 : exponent_of(most) - exponent_of(least);
        precisions.push_back(prec + growth + 2);
    }
    const Packs values = midpoint_values(team, coefficients, squares, precisions);
    for (slong i = 0; i < length(results); i++) {
        arb_set_round(results[i], values[i / pack_lanes].ball(i % pack_lanes), prec);
        arb_add_error_mag(results[i], bound_at_square(radii, begin + i));
    }
    return results;
}

slong squares_at_once(slong count) { return pack_lanes * std::clamp<slong>(count / 128, 1, 8); }

void scale_variable(Vector& coefficients, const Ball& scale, slong prec) {
    Ball power;
    arb_one(power);
    for (Ball& coefficient : coefficients) {
        arb_mul(coefficient, coefficient, power, prec);
        arb_mul(power, power, scale, prec);
    }
}

Vector derivative(const Vector& coefficients, slong prec) {
    Vector result(coefficients.empty() ? 0 : coefficients.size() - 1);
    for (slong i = 0; i < length(result); i++)
        arb_mul_ui(result[i], coefficients[i + 1], i + 1, prec);
    return result;
}

} // namespace weilcore

#include "special/horner.hpp"

#include "batch/arithmetic.hpp"

namespace weilcore {
namespace {

Mag bound_at_square(const std::vector<Mag>& coefficients, slong n) {
    Mag value, square;
    mag_set_ui(square, ulong(n) * ulong(n));
    for (auto each = coefficients.rbegin(); each != coefficients.rend(); each++) {
        mag_mul(value, value, square);
        mag_add(value, value, *each);
    }
    return value;
}

// Horner's rule in steps of several coefficients, since carries cost more than short products.
BallBatches midpoint_values(const ThreadPool& pool, const Vector& coefficients,
                            const BallBatches& points, const std::vector<slong>& precisions) {
    constexpr slong stride = 6;
    std::vector<BallBatches> powers(points.size(),
                                    BallBatches(stride)); // the first to the sixth, exactly
    for (slong i = 0; i < length(points); i++) {
        powers[i][0] = points[i];
        for (slong j = 1; j < stride; j++)
            sum(pool, powers[i][j], {{&points[i], &powers[i][j - 1]}}, 64 * (stride + 1));
    }
    BallBatches values(points.size()), some;
    std::vector<Term> terms;
    Ball middle;
    for (slong steps = (length(coefficients) + stride - 1) / stride; steps--;) {
        pool.check();
        some.clear();
        for (slong k = steps * stride; k < std::min((steps + 1) * stride, length(coefficients));
             k++) {
            arb_get_mid_arb(middle, coefficients[k]);
            some.emplace_back(middle, arb_bits(middle) + 1);
        }
        for (slong i = 0; i < length(points); i++) {
            terms = {{&powers[i].back(), &values[i]}, {&some[0]}};
            for (slong j = 1; j < length(some); j++) terms.push_back({&powers[i][j - 1], &some[j]});
            sum(pool, values[i], terms.data(), length(terms), precisions[i]);
        }
    }
    return values;
}

} // namespace

// A batch rounds relative to its largest lane, so it gets as many more bits as its terms grow from
// the first n to the last. For the same reason the coefficients' radii are summed for each n apart.
Vector at_squares(const ThreadPool& pool, const Vector& coefficients, slong begin, slong end,
                  slong prec) {
    std::vector<Mag> sizes(coefficients.size()), radii(coefficients.size());
    for (slong i = 0; i < length(coefficients); i++) {
        arf_get_mag(sizes[i], arb_midref(coefficients[i]));
        mag_set(radii[i], arb_radref(coefficients[i]));
    }
    Vector results(end - begin);
    for (slong n = begin; n < end; n++) arb_set_ui(results[n - begin], ulong(n) * ulong(n));
    const BallBatches squares = batched(results, 64);

    std::vector<slong> precisions;
    for (slong n = begin; n < end; n += batch_lanes) {
        const Mag least = bound_at_square(sizes, n);
        const Mag most = bound_at_square(sizes, std::min(n + batch_lanes, end) - 1);
        const slong growth = mag_is_zero(least) ? 0 : exponent_of(most) - exponent_of(least);
        precisions.push_back(prec + growth + 2);
    }
    const BallBatches values = midpoint_values(pool, coefficients, squares, precisions);
    for (slong i = 0; i < length(results); i++) {
        arb_set_round(results[i], values[i / batch_lanes].ball(i % batch_lanes), prec);
        arb_add_error_mag(results[i], bound_at_square(radii, begin + i));
    }
    return results;
}

slong squares_at_once(slong count) { return batch_lanes * std::clamp<slong>(count / 128, 1, 8); }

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

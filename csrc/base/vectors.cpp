#include "base/vectors.hpp"

#include <random>

namespace weilcore {

Vector elementwise(ThreadPool& pool, char operation, Vector x, const Vector& y, slong prec) {
    const auto apply = operation == '+'   ? arb_add
                       : operation == '-' ? arb_sub
                       : operation == '*' ? arb_mul
                                          : arb_div;
    require((y.size() == x.size() || y.size() == 1) && prec >= 2, "vectors of unequal lengths");
    pool.for_each(length(x), ball_grain(prec),
                  [&](slong i) { apply(x[i], x[i], y[y.size() == 1 ? 0 : i], prec); });
    return x;
}

Vector add_multiple(ThreadPool& pool, Vector x, const Ball& a, const Vector& y, slong prec) {
    require(y.size() == x.size() && prec >= 2, "vectors of unequal lengths");
    pool.for_each(length(x), ball_grain(prec), [&](slong i) { arb_addmul(x[i], a, y[i], prec); });
    return x;
}

Ball dot(ThreadPool& pool, const Vector& x, const Vector& y, slong prec) {
    require(y.size() == x.size() && prec >= 2, "vectors of unequal lengths");
    const slong grain = 8 * ball_grain(prec);
    Vector parts((length(x) + grain - 1) / grain);
    pool.for_ranges(length(x), grain, [&](slong begin, slong end) {
        arb_dot(parts[begin / grain], nullptr, 0, x[begin], 1, y[begin], 1, end - begin, prec + 32);
    });
    Ball total;
    for (const Ball& part : parts) arb_add(total, total, part, prec + 32);
    arb_set_round(total, total, prec);
    return total;
}

Vector midpoints(Vector x) {
    for (Ball& each : x) mag_zero(arb_radref(each));
    return x;
}

Vector widened(Vector x, const Ball& error) {
    for (Ball& each : x) arb_add_error(each, error);
    return x;
}

Vector approx_random(slong count, ulong seed) {
    std::mt19937 generator(seed);
    Vector x(std::max<slong>(count, 0));
    for (Ball& each : x) arf_set_si_2exp_si(arb_midref(each), int32_t(generator()), -31);
    return x;
}

std::vector<double> log2_sizes(const Vector& x, slong count, bool greatest) {
    std::vector<double> sizes;
    for (const Ball& each : x)
        if (!arf_is_special(arb_midref(each)))
            sizes.push_back(double(arf_abs_bound_lt_2exp_si(arb_midref(each))));
    std::sort(sizes.begin(), sizes.end());
    if (greatest) std::reverse(sizes.begin(), sizes.end());
    sizes.resize(std::clamp<slong>(count, 0, length(sizes)));
    return sizes;
}

} // namespace weilcore

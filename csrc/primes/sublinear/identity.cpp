#include "primes/sublinear/identity.hpp"

#include <cmath>

namespace weilcore::sublinear {

Identity::Identity(ulong x, ulong u, ulong v, ulong split, ulong size, slong accuracy)
    : x(x), u(u), v(v), split(split), size(size), accuracy(accuracy) {
    require(15 <= u && 15 <= v && v <= split && split < x && u < last_short_m() &&
                x < ulong(3) << 62 && u >> 30 == 0,
            "sublinear sums: impossible u, v or split");
    require(2 <= size && size >> 40 == 0 && 1 <= accuracy && accuracy >> 24 == 0,
            "sublinear sums: impossible accuracy");
}

Mag coefficient_bound(ulong size, slong k) {
    Mag bound;
    mag_one(bound);
    for (slong i = 0; i < k; i++) {
        mag_mul_ui(bound, bound, size + i);
        mag_div_ui(bound, bound, i + 1);
    }
    return bound;
}

// Lagrange's remainder for the majorant (1 - y)^(-size).
Mag tail_bound(ulong size, slong order, const Mag& ratio) {
    Mag bound = coefficient_bound(size, order), factor;
    mag_pow_ui(factor, ratio, order);
    mag_mul(bound, bound, factor);
    mag_one(factor);
    mag_sub_lower(factor, factor, ratio);
    mag_pow_ui_lower(factor, factor, size + order);
    mag_div(bound, bound, factor);
    return bound;
}

slong order_for(const Identity& identity, double ratio) {
    const double size = double(identity.size), growth = ratio / (1 - ratio);
    double tail = -size * std::log2(1 - ratio);
    slong order = 0;
    for (; order < most_terms && tail > -double(identity.accuracy); order++)
        tail += std::log2(growth * (size + double(order)) / double(order + 1));
    return order;
}

Mag quotient(ulong numerator, ulong denominator) {
    Mag bound;
    mag_set_ui(bound, numerator);
    mag_div_ui(bound, bound, denominator);
    return bound;
}

} // namespace weilcore::sublinear

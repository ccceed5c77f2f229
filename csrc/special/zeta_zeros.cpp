#include "special/zeta_zeros.hpp"

namespace weilcore {

Vector zeta_ordinates(ThreadPool& pool, slong count, slong prec) {
    require(count >= 0 && prec >= 2, "zeta_ordinates: bad count or precision");
    Vector ordinates(count);
    // Arb isolates a run of zeros at once, which saves time only while refining them is cheap.
    const slong run = prec <= 256 && count >= 64 ? 8 : 1;
    pool.for_each_reporting((count + run - 1) / run, 0, 1, [&](slong i) {
        Integer first;
        fmpz_set_si(first, i * run + 1);
        acb_dirichlet_hardy_z_zeros(ordinates[i * run], first, std::min(run, count - i * run),
                                    prec);
    });
    return ordinates;
}

} // namespace weilcore

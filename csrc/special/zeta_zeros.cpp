#include "special/zeta_zeros.hpp"

namespace weilcore {

Vector zeta_ordinates(ThreadPool& pool, slong begin, slong end, slong run, slong prec) {
    require(0 <= begin && begin <= end && run >= 1 && prec >= 2,
            "zeta_ordinates: bad range or precision");
    const slong count = end - begin;
    Vector ordinates(count);
    pool.for_each_reporting((count + run - 1) / run, 0, 1, [&](slong i) {
        Integer first;
        fmpz_set_si(first, begin + i * run + 1);
        acb_dirichlet_hardy_z_zeros(ordinates[i * run], first, std::min(run, count - i * run),
                                    prec);
    });
    return ordinates;
}

} // namespace weilcore

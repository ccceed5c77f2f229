#include "continuum/rows.hpp"

namespace weilcore {

std::vector<Vector> Rows::generators() const {
    std::vector<Vector> vectors;
    const auto append = [&](const DoubleBalls& balls) {
        Vector& vector = vectors.emplace_back();
        for (const DoubleBall& x : balls) vector.push_back(x.ball());
    };
    for (const Pair& pair : pairs) append(pair.g), append(pair.h);
    append(d);
    return vectors;
}

// On the nodes k^2 they have g = 1, h = 2 k b and d = a + b / k. Our nodes are step^2 times those.
Rows weil_rows(ThreadPool& pool, slong first, slong step, const Vector& a, const Vector& b,
               const Ball& L) {
    require(a.size() == b.size(), "weil_rows: a and b differ in length");
    Rows rows(first, step, length(a), 1);
    const DoubleBall scale(L);
    pool.for_each(rows.size(), 4096, [&](slong i) {
        const double n = double(first + step * i);
        const DoubleBall odd = DoubleBall(b[i]) * scale * double(step);
        rows.pairs[0].g[i] = 1;
        rows.pairs[0].h[i] = odd * (2 * n);
        rows.d[i] = DoubleBall(a[i]) * scale + odd / n;
    });
    return rows;
}

} // namespace weilcore

// Shanks and Mestre's method. For any x with d = x^3 + Ax + B nonzero, (dx, d^2) is a point of
// y^2 = x^3 + A d^2 x + B d^3. That is the curve or its quadratic twist, so its trace is (d/p) a_p.
// If just one t with |t| <= 2 sqrt(p) has (p + 1 - t) P = 0, then t is that trace, by Hasse's
// bound. Mestre's theorem says that some x gives such a point when p > 229.
#include "lfunctions/point_counting.hpp"

#include <flint/nmod_vec.h>

#include <array>
#include <optional>

namespace weilcore {
namespace {

constexpr ulong mestre_bound = 229;

using Model = std::array<Integer, 7>;

struct Point {
    ulong x = 0, y = 0;
    bool infinite = true;
};

// y^2 = x^3 + ax + b. The group law does not need b.
struct Curve {
    nmod_t field;
    ulong a;

    ulong mul(ulong x, ulong y) const { return nmod_mul(x, y, field); }
    ulong add(ulong x, ulong y) const { return nmod_add(x, y, field); }
    ulong sub(ulong x, ulong y) const { return nmod_sub(x, y, field); }

    Point sum(const Point& P, const Point& Q) const {
        if (P.infinite || Q.infinite) return P.infinite ? Q : P;
        const bool same = P.x == Q.x;
        const ulong run = same ? add(P.y, Q.y) : sub(Q.x, P.x);
        if (run == 0) return {};
        const ulong rise = same ? add(mul(3, mul(P.x, P.x)), a) : sub(Q.y, P.y);
        const ulong slope = mul(rise, n_invmod(run, field.n));
        const ulong x = sub(mul(slope, slope), add(P.x, Q.x));
        return {x, sub(mul(slope, sub(P.x, x)), P.y), false};
    }

    Point multiple(ulong k, const Point& P) const {
        Point result;
        for (slong bit = FLINT_BIT_COUNT(k); bit--;) {
            result = sum(result, result);
            if (k >> bit & 1) result = sum(result, P);
        }
        return result;
    }
};

// The t with |t| <= 2 sqrt(p) and (p + 1 - t) P = 0, if there is only one.
std::optional<slong> only_trace(const Curve& curve, const Point& P) {
    const slong p = curve.field.n, hasse = n_sqrt(4 * p), m = n_sqrt(hasse) + 1, stride = 2 * m + 1;
    struct Baby {
        ulong x, y;
        slong j;
        bool operator<(const Baby& other) const { return x < other.x; }
    };
    // The jP with |j| <= m must be distinct, or a giant step could hide a second t.
    std::vector<Baby> babies;
    Point last;
    for (slong j = 1; j <= m; j++) {
        last = curve.sum(last, P);
        if (last.infinite || last.y == 0) return std::nullopt;
        babies.push_back({last.x, last.y, j});
    }
    std::sort(babies.begin(), babies.end());
    for (slong j = 1; j < m; j++)
        if (babies[j].x == babies[j - 1].x) return std::nullopt;

    // Every order in Hasse's interval is k stride - j with |j| <= m, and then k stride P = jP.
    const Point step = curve.sum(curve.sum(last, last), P);
    const slong first = (p + 1 - hasse + m) / stride;
    std::optional<slong> found;
    Point giant = curve.multiple(first, step);
    for (slong k = first; k * stride - m <= p + 1 + hasse; k++, giant = curve.sum(giant, step)) {
        slong j = 0;
        if (!giant.infinite) {
            const auto baby = std::lower_bound(babies.begin(), babies.end(), Baby{giant.x, 0, 0});
            if (baby == babies.end() || baby->x != giant.x) continue;
            j = baby->y == giant.y ? baby->j : -baby->j;
        }
        const slong trace = p + 1 - (k * stride - j);
        if (std::abs(trace) > hasse) continue;
        if (found) return std::nullopt;
        found = trace;
    }
    return found;
}

slong trace_by_enumeration(const Model& model, ulong p) {
    const auto reduced = [&](int i) { return fmpz_fdiv_ui(model[i], p); };
    const ulong a1 = reduced(0), a2 = reduced(1), a3 = reduced(2), a4 = reduced(3), a6 = reduced(4);
    slong points = 0;
    for (ulong x = 0; x < p; x++) {
        const ulong linear = (a1 * x + a3) % p, right = (((x + a2) * x + a4) * x + a6) % p;
        if (p == 2)
            points += (right == 0) + ((1 + linear) % 2 == right);
        else
            points += 1 + n_jacobi_unsigned((linear * linear + 4 * right) % p, p);
    }
    return slong(p) - points;
}

slong trace(const ThreadPool& pool, const Model& model, ulong p) {
    if (p <= mestre_bound) return trace_by_enumeration(model, p);
    Curve curve;
    nmod_init(&curve.field, p);
    const ulong c4 = fmpz_fdiv_ui(model[5], p), c6 = fmpz_fdiv_ui(model[6], p);
    // At a node the tangents are rational just when -c6 is a square. At a cusp c6 is 0.
    if (curve.mul(c4, curve.mul(c4, c4)) == curve.mul(c6, c6))
        return n_jacobi_unsigned(curve.sub(0, c6), p);
    const ulong A = curve.mul(p - 27, c4), B = curve.mul(p - 54, c6);
    for (ulong x = 0; x < p; x++) {
        pool.check();
        const ulong d = curve.add(curve.mul(x, curve.add(curve.mul(x, x), A)), B);
        if (d == 0) continue;
        const ulong square = curve.mul(d, d);
        curve.a = curve.mul(A, square);
        if (const auto found = only_trace(curve, {curve.mul(d, x), square, false}))
            return n_jacobi_unsigned(d, p) * *found;
    }
    throw std::logic_error("point counting: no point decides the order");
}

} // namespace

std::vector<slong> frobenius_traces(ThreadPool& pool, const Vector& model,
                                    const std::vector<ulong>& primes) {
    Model integers;
    require(model.size() == integers.size(), "point counting: bad model");
    for (size_t i = 0; i < model.size(); i++)
        require(arb_is_int(model[i]) && arb_get_unique_fmpz(integers[i], model[i]),
                "point counting: bad model");
    std::vector<slong> traces(primes.size());
    pool.for_each(length(primes), 64, [&](slong i) {
        require(primes[i] >= 2 && primes[i] >> 60 == 0, "point counting: bad prime");
        traces[i] = trace(pool, integers, primes[i]);
    });
    return traces;
}

} // namespace weilcore

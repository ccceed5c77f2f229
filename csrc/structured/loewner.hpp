// Symmetric matrices held in O(N) numbers. With the nodes x_i,
//
//     A_ij = (h_i g_j - g_i h_j) / (x_i - x_j)  for i != j,    A_ii = d_i.
//
// Both parity blocks of S have this form on the nodes n^2, and so has every Schur complement of
// one.
#pragma once

#include "base/thread_pool.hpp"
#include "structured/nodes.hpp"

namespace weilcore {

struct Loewner {
    Nodes nodes;
    Vector g, h, d;

    Loewner(Nodes nodes, Vector g, Vector h, Vector d);
    slong size() const { return nodes.count; }

    // The rows and columns begin .. end - 1.
    Loewner part(slong begin, slong end) const;
};

// The largest midpoints and radii among some generators.
struct Extent {
    Mag g, h, d, g_radius, h_radius, d_radius;
    bool squared = false; // whether the nodes are known to be squares, which sharpens the bounds

    void include(const Ball& g, const Ball& h, const Ball& d);
    void include(const Extent& other);

    // Bounds on the spectral norm of the midpoints' matrix, and of its distance from any matrix
    // with generators in the balls.
    Mag norm() const;
    Mag uncertainty() const;
};

Extent extent_of(const Loewner& matrix);

// Those two bounds, as exact balls.
Vector norm_and_uncertainty(const Loewner& matrix);

// An extent whose uncertainty bounds the distance between any matrix in `a` and any in `b`.
Extent differences(const Loewner& a, const Loewner& b);
inline Mag distance(const Loewner& a, const Loewner& b) { return differences(a, b).uncertainty(); }

// Balls around the generators of A - shift I.
Loewner shifted(ThreadPool& pool, Loewner matrix, const Ball& shift, slong prec);

// Exact generators of `prec` bits, near the midpoints.
Loewner rounded(Loewner matrix, slong prec);

// Balls around (A - shift I) x, for every matrix, shift and vector in the balls given. It costs two
// Cauchy sums. Rounding errors are about 2^-prec times the largest term.
Vector multiply(ThreadPool& pool, const Loewner& matrix, const Ball& shift, const Vector& x,
                slong prec);

// The same for several x, which is faster than one at a time.
std::vector<Vector> multiply_each(ThreadPool& pool, const Loewner& matrix, const Ball& shift,
                                  const std::vector<const Vector*>& vectors, slong prec);

} // namespace weilcore

// Symmetric matrices held in O(N) numbers. Rows are n = first, first + 1, ..., and
//
//     A_mn = (h_m g_n - g_m h_n) / (m^2 - n^2)  for m != n,    A_nn = d_n.
//
// Both parity blocks of S have this form, and so has every Schur complement of one.
#pragma once

#include "base/numbers.hpp"
#include "base/thread_pool.hpp"

namespace weilcore {

struct Loewner {
    slong first;
    Vector g, h, d;

    Loewner(slong first, Vector g, Vector h, Vector d);
    slong size() const { return length(d); }
};

// The largest midpoints and radii among some generators.
struct Extent {
    Mag g, h, d, g_radius, h_radius, d_radius;

    void include(const Ball& g, const Ball& h, const Ball& d);
    void include(const Extent& other);

    // Bounds on the spectral norm of the midpoints' matrix, and of its distance from any matrix
    // with generators in the balls.
    Mag norm() const;
    Mag uncertainty() const;
};

// Those two bounds, as exact balls.
Vector norm_and_uncertainty(const Loewner& matrix);

// Balls around (A - shift I) x, for every matrix, shift and vector in the balls given. It costs two
// products of polynomials. Rounding errors are about 2^-prec times the largest term.
Vector multiply(ThreadPool& pool, const Loewner& matrix, const Ball& shift, const Vector& x,
                slong prec);

} // namespace weilcore

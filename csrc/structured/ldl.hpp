// LDL^T of a structured matrix, in O(N^2) products, with a proved bound on its backward error.
#pragma once

#include "structured/loewner.hpp"

namespace weilcore {

// For every A and shift in the balls given there is a symmetric E with norm at most `error`, and a
// permuted unit triangular L, such that A - shift I + E = L D L^T exactly. D holds the pivots.
struct Factors {
    Bound error;
    Vector pivots; // exact, never zero, in the order of elimination

    // An approximation of L, if it was kept: L_ik is rows[i][k] scales[k], for k < i.
    std::vector<slong> order; // the row of A that each pivot came from
    std::vector<Vector> rows;
    Vector scales;

    slong size() const { return length(pivots); }
    slong negatives() const;
};

// Where pivots do not grow, the error is the input's uncertainty plus about 2^tolerance. Unless
// `keep`, it takes O(N) memory.
Factors factor(Team& team, const Loewner& matrix, const Ball& shift, slong tolerance, bool keep);

} // namespace weilcore

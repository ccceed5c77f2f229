// Elimination by halves, in O(N log N) products and O(N) stored numbers, without pivoting.
//
// Balls carried forward through it would blow up. So it goes forward on midpoints, and regards each
// row's generators at the moment when it is the pivot as exact. Exactly one matrix has that
// elimination. It is rebuilt in balls by the inverse steps, which divide by nothing inexact.
#pragma once

#include "structured/cauchy.hpp"
#include "structured/loewner.hpp"

#include <optional>

namespace weilcore {

// Balls around the generators of one nonsingular matrix B, and around p = B^-1 g and q = B^-1 h.
struct Rebuilt {
    Loewner matrix;
    Vector p, q;
    slong negatives; // how many eigenvalues of B are negative
};

// A B near the matrix of midpoints; `distance` says how near. On a Weil block about half of
// -log2 lambda_1 is lost from `prec`. There is none if the pivots grow without measure, or if
// `definite` and one is negative. Progress is reported as going from 0 to `share`.
std::optional<Rebuilt> eliminate_by_halves(ThreadPool& pool, const Loewner& matrix, bool definite,
                                           slong prec, double share = 1);

// Let B be the leading block of a larger matrix, whose other rows have the generators `rest`.
// Returns balls around the generators of B's Schur complement, for every `rest` in those balls.
Loewner schur_complement(ThreadPool& pool, const Rebuilt& leading, Loewner rest, slong prec);

// Let `complement` be that Schur complement, and P and Q its own p and q. Turns the p and q of
// `leading` into the leading entries of the larger matrix's, whose other entries are P and Q.
void substitute_back(ThreadPool& pool, Rebuilt& leading, const Loewner& complement, const Vector& P,
                     const Vector& Q, slong prec);

} // namespace weilcore

// The inertia and the inverse of a structured matrix, in quasi-linear time and linear memory.
#pragma once

#include "structured/halving.hpp"

namespace weilcore {

// For every A and shift in the balls given there is a symmetric E with norm at most `error`, such
// that B = A - shift I + E is nonsingular and has that many negative eigenvalues.
struct Inversion {
    slong negatives;
    Mag error;
    // If kept: exact generators of a matrix near B^-1, and a ball around the trace of B^-1. That
    // ball is not finite where there is a tail.
    std::optional<Loewner> approx_inverse;
    Ball trace;
};

struct InversionPlan {
    slong core;      // how many leading rows are eliminated by halves; the others are the tail
    slong core_prec; // for them and their Schur complement
    slong tail_prec; // at which that complement is proved positive definite
    slong prec;      // of the inverse, or 0 to keep none
    slong spared;    // how many of those bits the tail's share of it may lack
};

// There is none if the tail is not proved positive definite, or the core's pivots grow too much.
std::optional<Inversion> invert(ThreadPool& pool, const Loewner& matrix, const Ball& shift,
                                const InversionPlan& plan);

} // namespace weilcore

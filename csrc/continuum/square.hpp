// Completing the square over the far rows: docs/continuum-proof.md, "The middle".
#pragma once

#include "continuum/rows.hpp"

namespace weilcore {

// The diagonal of T^-1 on the far rows is constant on runs.
struct FarWeights {
    std::vector<slong> ends; // run j ends before row ends[j]; the last run ends with the rows
    Vector values;           // one for each run, and one more for all the rows beyond
    Ball g_norm, h_norm;     // bound the norms of G / x and H / x on the rows beyond
};

// A matrix with two pairs of generators that lies below B - C T^-1 C^T. Here B is the block of
// `schur` on its first `middle` rows, and C joins those to all later rows, given or not.
Rows completed_square(ThreadPool& pool, const Rows& schur, slong middle, const FarWeights& far);

} // namespace weilcore

// LDL^T of a structured matrix, in O(N^2) products, with a proved bound on its backward error.
#pragma once

#include "batch/ball_batch.hpp"
#include "structured/loewner.hpp"

namespace weilcore {

// For every A and shift in the balls given there is a symmetric E with norm at most `error`, and a
// permuted unit triangular L, such that A - shift I + E = L D L^T exactly. D holds the pivots.
struct Factors {
    Mag error;
    Vector pivots; // exact, never zero, in the order of elimination

    // An approximation of L, if it was kept. Step k removes the row at positions[k] from those that
    // are left, by `remove_row`. Column k of L is then columns[k] scales[k], on the rest.
    std::vector<slong> positions;
    std::vector<BallBatches> columns;
    Vector scales;

    slong size() const { return length(pivots); }
    slong negatives() const;
};

// Returns the midpoint at `position` in a column of `count` rows, and moves the last row there.
Ball remove_row(BallBatches& column, slong position, slong count);

// Undoes that, leaving `count` rows.
void restore_row(BallBatches& column, slong position, slong count, const Ball& value, slong prec);

// Where pivots do not grow, the error is the input's uncertainty plus about 2^tolerance. Unless
// `keep`, it takes O(N) memory.
Factors factor(ThreadPool& pool, const Loewner& matrix, const Ball& shift, slong tolerance,
               bool keep);

} // namespace weilcore

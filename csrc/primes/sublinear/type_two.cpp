#include "primes/sublinear/type_two.hpp"

#include "primes/sublinear/cell.hpp"

#include <cmath>
#include <map>

namespace weilcore::sublinear {
namespace {

// A table is made by the first cell that needs it, and freed with the last.
struct SharedLeaves {
    std::optional<TreeParameters> parameters;
    std::mutex making;
    std::optional<LongSide::Leaves> leaves;

    const LongSide::Leaves* get(ThreadPool& pool) {
        const std::lock_guard lock(making);
        if (parameters && !leaves) leaves.emplace(pool, *parameters);
        return leaves ? &*leaves : nullptr;
    }
};

// One choice serves all the cells whose long factors start in an octave.
std::optional<TreeParameters> leaves_for(const Identity& identity, bool short_m, slong octave) {
    const double y = std::ldexp(1.4, octave), w = double(identity.x) / y;
    const double gap = short_m ? 6 : std::log(w + 3); // between short factors
    return choose_leaves(identity, !short_m, ulong(1) << octave, y / w * gap);
}

} // namespace

Bytes type_two(ThreadPool& pool, const Identity& identity, bool short_m,
               const std::vector<ulong>& cuts) {
    const Kind kind = short_m ? Kind::short_m : Kind::short_q;
    require(cuts.size() >= 2 && cuts.front() >= (short_m ? identity.u : identity.v) &&
                cuts.back() <= (short_m ? identity.last_short_m() : identity.split),
            "sublinear sums: cells outside their range");
    const slong count = length(cuts) - 1;
    std::vector<std::shared_ptr<SharedLeaves>> tables;
    for (slong i = 0, previous = 0; i < count; i++) {
        require(cuts[i] < cuts[i + 1] && cuts[i + 1] - cuts[i] <= (cuts[i] + 1) / 8,
                "sublinear sums: a cell is empty or too wide");
        const slong octave = FLINT_BIT_COUNT(long_floor(identity, kind, cuts[i + 1]) + 1) - 1;
        tables.push_back(octave == previous ? tables.back() : std::make_shared<SharedLeaves>());
        if (octave != previous) tables.back()->parameters = leaves_for(identity, short_m, octave);
        previous = octave;
    }

    tables[0]->get(pool); // on every thread
    const Divisors divisors(identity.u);
    std::vector<Record> records(count);
    pool.for_each_reporting(count, 0, 1, [&](slong i) {
        ThreadPool one = pool.alone();
        const std::shared_ptr<SharedLeaves> table = std::move(tables[i]);
        records[i] =
            sum_cell(one, identity, divisors, kind, cuts[i] + 1, cuts[i + 1], table->get(one));
    });
    return serialize(identity, records);
}

} // namespace weilcore::sublinear

// One cell of type II. Its short factor w runs from first to last, and its long factor over
// (x/(last + 1), x/first]. Its triangle is made of the pairs whose product is at most x.
#pragma once

#include "primes/sublinear/long_side.hpp"
#include "primes/sublinear/records.hpp"

namespace weilcore::sublinear {

// The long factors of the cells that end at `last` lie beyond this.
ulong long_floor(const Identity& identity, Kind kind, ulong last);

// `leaves` may be null.
Record sum_cell(const ThreadPool& pool, const Identity& identity, const Divisors& divisors,
                Kind kind, ulong first, ulong last, const LongSide::Leaves* leaves);

} // namespace weilcore::sublinear

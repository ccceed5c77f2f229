// A run of consecutive Fourier modes.
#pragma once

#include "base/numbers.hpp"

namespace weilcore {

// The indices k = n, or k = n + 1/2, for begin <= n < end. Mode k has the frequency 2 pi k / L.
struct Modes {
    slong begin, end;
    bool half;

    Modes(slong begin, slong end, bool half) : begin(begin), end(end), half(half) {
        require(0 <= begin && begin <= end && end < slong(1) << 30, "bad range of modes");
    }

    slong count() const { return end - begin; }
    ulong doubled(slong i) const { return 2 * (begin + i) + half; } // 2k for the i-th of them
};

} // namespace weilcore

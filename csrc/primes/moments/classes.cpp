#include "primes/moments/classes.hpp"

namespace weilcore {

Classes::Classes(const Bytes& table, slong count) : count_(count), period_(table.data.size()) {
    require(period_ >= 1 && 1 <= count && count <= 255, "moments: bad classes");
    for (ulong r = 0; r < period_ + 2 * band_rows; r++)
        table_.push_back(std::min<slong>(uint8_t(table.data[r % period_]), count));
}

void Classes::split(std::vector<Batch>& parts, const Batch& batch, ulong start, ulong width) const {
    const slong bands = length(batch), leaves = length(batch[0].ends);
    parts.resize(count_ + 1, Batch(bands));
    std::vector<uint16_t*> next(count_ + 1);
    for (slong band = 0; band < bands; band++) {
        const Selection& whole = batch[band];
        for (Batch& part : parts) part[band].ends.clear();
        for (slong i = 0; i < leaves; i++) {
            const uint32_t begin = i ? whole.ends[i - 1] : 0, end = whole.ends[i];
            for (slong c = 0; c <= count_; c++) {
                Selection& part = parts[c][band];
                const size_t used = i ? part.ends.back() : 0;
                if (part.rows.size() < used + width) part.rows.resize(used + used / 4 + width);
                next[c] = &part.rows[used];
            }
            const uint8_t* odd = &table_[(start + (i * bands + band) * width + 1) % period_];
            for (uint32_t j = begin; j < end; j++) *next[odd[2 * whole.rows[j]]]++ = whole.rows[j];
            for (slong c = 0; c <= count_; c++)
                parts[c][band].ends.push_back(next[c] - parts[c][band].rows.data());
        }
    }
}

} // namespace weilcore

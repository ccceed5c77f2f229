#include "primes/sublinear/records.hpp"

namespace weilcore::sublinear {
namespace {

std::vector<mp_limb_t> header(const Identity& identity) {
    return std::apply([](auto... word) { return std::vector<mp_limb_t>{ulong(word)...}; },
                      identity.key());
}

ulong block_count(Kind kind) { return kind == Kind::ends ? 2 : kind == Kind::short_q ? 3 : 4; }

Block read_block(WordReader& reader) {
    Block block;
    block.anchor = reader.word();
    const auto words = reader.words(reader.word());
    block.moments = deserialize({reinterpret_cast<const char*>(words.data()), 8 * words.size()});
    require(block.anchor >= 1 && !block.moments.empty() && length(block.moments) <= most_terms + 1,
            "sublinear sums: a block is malformed");
    arb_get_mag(block.error, block.moments[0]);
    block.moments.erase(block.moments.begin());
    return block;
}

// Whether the records of one kind, in the order of `first`, tile (low, high]. The end terms of a
// run of q must tile the d too.
bool tiles(const std::vector<Record>& records, Kind kind, ulong low, ulong high, ulong last_d) {
    ulong next_d = 1, run_end = 0;
    for (const Record& record : records) {
        if (record.kind != kind) continue;
        if (record.first != low + 1 || record.first_d != next_d) return false;
        if (next_d > 1 && record.last != run_end) return false;
        run_end = record.last;
        next_d = record.last_d == last_d ? 1 : record.last_d + 1;
        if (next_d == 1) low = record.last;
    }
    return low == high && next_d == 1;
}

} // namespace

Bytes serialize(const Identity& identity, const std::vector<Record>& records) {
    Bytes bytes;
    for (const Record& record : records) {
        for (const ulong word : header(identity)) write_word(bytes.data, word);
        for (const ulong word : {ulong(record.kind), record.first, record.last, record.first_d,
                                 record.last_d, ulong(record.blocks.size())})
            write_word(bytes.data, word);
        for (const Block& block : record.blocks) {
            const std::string balls = weilcore::serialize(Vector{exact_ball(block.error)}) +
                                      weilcore::serialize(block.moments);
            write_word(bytes.data, block.anchor);
            write_word(bytes.data, balls.size() / 8);
            bytes.data += balls;
        }
    }
    return bytes;
}

std::vector<Record> read_records(const Identity& identity, const Bytes& bytes) {
    const auto expected = header(identity);
    std::vector<Record> records;
    for (WordReader reader(bytes.data); !reader.done();) {
        require(reader.words(expected.size()) == expected,
                "sublinear sums: a record belongs to other parameters");
        const auto words = reader.words(6);
        require(words[0] <= ulong(Kind::logarithm) && words[5] == block_count(Kind(words[0])) &&
                    words[1] <= words[2] && words[3] <= words[4] && words[4] <= identity.u,
                "sublinear sums: a record is malformed");
        records.push_back({Kind(words[0]), words[1], words[2], words[3], words[4], {}});
        for (ulong i = 0; i < words[5]; i++) records.back().blocks.push_back(read_block(reader));
    }
    return records;
}

std::vector<Record> complete_records(const Identity& identity, const Bytes& bytes) {
    std::vector<Record> records = read_records(identity, bytes);
    std::sort(records.begin(), records.end(), [](const Record& a, const Record& b) {
        return std::tie(a.kind, a.first, a.first_d) < std::tie(b.kind, b.first, b.first_d);
    });
    require(tiles(records, Kind::short_q, identity.v, identity.split, 1) &&
                tiles(records, Kind::short_m, identity.u, identity.last_short_m(), 1) &&
                tiles(records, Kind::ends, 1, identity.v, identity.u) &&
                tiles(records, Kind::logarithm, 0, 1, identity.u),
            "sublinear sums: a task is missing or repeated");
    const auto from = [&](Kind kind) {
        return std::partition_point(records.begin(), records.end(),
                                    [&](const Record& record) { return record.kind < kind; });
    };
    std::reverse(from(Kind::short_m), from(Kind::ends));
    return records;
}

} // namespace weilcore::sublinear

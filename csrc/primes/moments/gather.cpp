#include "primes/moments/gather.hpp"

#include "primes/moments/classes.hpp"
#include "primes/moments/leaves.hpp"

#include <primesieve.hpp>

#include <algorithm>
#include <cmath>

namespace weilcore {
namespace {

// A narrower stretch is not worth cutting up, and takes one thread while others take the rest.
constexpr ulong least_shared_width = 1 << 20;

struct Piece {
    ulong first, last;
};

// Pieces shrink with what is left, so that the threads finish together. They end with a leaf, and
// stay long enough to repay the start of a sieve, which costs about as much as 16 sqrt(x) numbers.
std::vector<Piece> share_out(ulong first, ulong last, slong leaf_level, int threads) {
    const ulong shortest = std::max<ulong>(1 << 16, 64 * n_sqrt(last));
    std::vector<Piece> pieces;
    for (ulong left = last - first;; left = last - first) {
        const ulong size = threads == 1 ? left : std::max(shortest, left / (2 * threads));
        const ulong end = (first + std::min(size, left)) | ((ulong(1) << leaf_level) - 1);
        pieces.push_back({first, std::min(end, last)});
        if (end >= last) return pieces;
        first = end + 1;
    }
}

// The primes of a piece, in ascending order.
class Sieve {
public:
    explicit Sieve(Piece piece)
        : last_(piece.last), primes_(piece.first, piece.last), next_(primes_.next_prime()) {}

    // Fills a batch with the leaves from the integer `start` on.
    void fill(Batch& batch, const LeafTable& table, ulong start, slong leaves) {
        const ulong width = 2 * table.rows_per_band();
        batch.resize(table.bands());
        for (Selection& band : batch) band.ends.clear();
        ulong prime = next_;
        for (slong i = 0; i < leaves; i++)
            for (Selection& band : batch) {
                const size_t used = i ? band.ends.back() : 0;
                if (band.rows.size() < used + width) band.rows.resize(used + used / 4 + width);
                uint16_t* row = &band.rows[used];
                const ulong end = std::min(last_, start + (width - 1));
                for (; prime <= end; prime = primes_.next_prime()) *row++ = (prime - start) / 2;
                band.ends.push_back(row - band.rows.data());
                start += width;
            }
        next_ = prime;
    }

private:
    const ulong last_;
    primesieve::iterator primes_;
    ulong next_;
};

// There is a tree for each class, or one for all the primes if `classes` is null.
template <class Advance>
void gather_piece(ThreadPool& pool, std::vector<Tree>& trees, const Classes* classes,
                  const LeafTable& table, Piece piece, Advance advance) {
    const slong level = trees[0].parameters().leaf_level,
                most = LeafTable::leaves_per_batch(trees[0].parameters());
    Sieve sieve(piece);
    Batch batch;
    std::vector<Batch> parts;
    std::vector<Tile> sums;
    for (ulong leaf = piece.first >> level, last_leaf = piece.last >> level; leaf <= last_leaf;) {
        const slong leaves = std::min<ulong>(most, last_leaf - leaf + 1);
        sieve.fill(batch, table, leaf << level, leaves);
        if (classes) classes->split(parts, batch, leaf << level, 2 * table.rows_per_band());
        for (slong c = 0; c < length(trees); c++) {
            table.sum(pool, sums, classes ? parts[c] : batch);
            for (slong i = 0; i < leaves; i++)
                trees[c].add(pool, {level, (leaf + i) << level}, table.node(sums, i));
        }
        leaf += leaves;
        advance(ulong(leaves) << level);
    }
}

std::vector<Forest> gather_forests(ThreadPool& pool, const std::vector<Stretch>& stretches,
                                   const Classes* classes) {
    double total = 0;
    for (const auto& [parameters, first, last] : stretches) {
        require(first <= last && first >> parameters.octave == 1 && last >> parameters.octave == 1,
                "moments: a stretch leaves its octave");
        total += double(last - first + 1);
    }
    std::atomic<ulong> done{0};
    const auto advance = [&](ulong integers) { pool.report(double(done += integers) / total); };

    std::vector<Forest> forests(classes ? classes->count() : 1);
    std::vector<slong> narrow, wide;
    for (const auto& [parameters, first, last] : stretches) {
        (last - first < least_shared_width ? narrow : wide).push_back(length(forests[0]));
        for (Forest& forest : forests) forest.emplace_back(parameters);
    }
    const auto gather = [&](ThreadPool& threads, slong i) {
        const auto& [parameters, first, last] = stretches[i];
        const LeafTable table(threads, parameters);
        const auto pieces = share_out(first, last, parameters.leaf_level, threads.size());
        std::mutex adding;
        threads.for_each(length(pieces), 1, [&](slong j) {
            std::vector parts(forests.size(), Tree(forests[0][i].parameters()));
            gather_piece(threads, parts, classes, table, pieces[j], advance);
            std::lock_guard lock(adding);
            for (slong c = 0; c < length(parts); c++)
                forests[c][i].add(threads, std::move(parts[c]));
        });
    };
    pool.for_each(length(narrow), 1, [&](slong i) {
        ThreadPool one = pool.alone();
        gather(one, narrow.rbegin()[i]); // the widest first
    });
    for (const slong i : wide) gather(pool, i);
    return forests;
}

} // namespace

std::pair<Bytes, ulong> gather_moments(ThreadPool& pool, const std::vector<Stretch>& stretches) {
    return with_prime_count(gather_forests(pool, stretches, nullptr)[0]);
}

std::vector<Bytes> gather_class_moments(ThreadPool& pool, const std::vector<Stretch>& stretches,
                                        const Bytes& table, slong count) {
    const Classes classes(table, count);
    std::vector<Bytes> serialized;
    for (const Forest& forest : gather_forests(pool, stretches, &classes))
        serialized.push_back(serialize(forest));
    return serialized;
}

Bytes synthetic_moments(ThreadPool& pool, const TreeParameters& parameters,
                        const std::vector<uint16_t>& offsets, slong leaves, bool merged) {
    const slong level = parameters.leaf_level;
    require(1 <= leaves && leaves <= slong(1) << (parameters.octave - level),
            "moments: bad leaf count");
    for (const uint16_t u : offsets) require(u >> (level - 1) == 0, "moments: bad offset");
    const LeafTable table(pool, parameters);
    const slong most = std::min(leaves, LeafTable::leaves_per_batch(parameters));
    Batch batch(table.bands());
    for (slong i = 0; i < most; i++) {
        for (const uint16_t u : offsets) batch[u / band_rows].rows.push_back(u % band_rows);
        for (Selection& band : batch) band.ends.push_back(band.rows.size());
    }
    Forest forest{Tree(parameters)};
    std::vector<Tile> sums;
    for (slong leaf = 0; leaf < leaves; leaf++) {
        if (leaf % most == 0) table.sum(pool, sums, batch);
        Limbs node = table.node(sums, leaf % most);
        const ulong start = (ulong(1) << parameters.octave) + (ulong(leaf) << level);
        if (merged || leaf + 1 == leaves) forest[0].add(pool, {level, start}, std::move(node));
    }
    return serialize(forest);
}

} // namespace weilcore

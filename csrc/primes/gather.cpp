#include "primes/gather.hpp"

#include "primes/leaves.hpp"

#include <primesieve.hpp>

#include <algorithm>
#include <cmath>

namespace weilcore {
namespace {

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

template <class Advance>
Tree gather_piece(Team& team, const Shape& shape, const LeafTable& table, Piece piece,
                  Advance advance) {
    const slong level = shape.leaf_level;
    const slong most = LeafTable::leaves_per_batch(level, shape.order(level));
    const ulong last_leaf = piece.last >> level, mask = (ulong(1) << level) - 1;
    Tree tree(shape);
    Batch batch;
    std::vector<Tile> sums;
    primesieve::iterator primes(piece.first, piece.last);
    ulong prime = primes.next_prime();

    for (ulong leaf = piece.first >> level; leaf <= last_leaf;) {
        team.check();
        const slong leaves = std::min<ulong>(most, last_leaf - leaf + 1);
        batch.ends.resize(leaves);
        uint32_t used = 0;
        for (slong i = 0; i < leaves; i++) {
            if (batch.offsets.size() <= used + mask) batch.offsets.resize(2 * (used + mask));
            uint16_t* offsets = batch.offsets.data();
            const ulong end = std::min(piece.last, (leaf + i) << level | mask);
            for (; prime <= end; prime = primes.next_prime()) offsets[used++] = (prime & mask) >> 1;
            batch.ends[i] = used;
        }
        table.sum(sums, batch);
        for (slong i = 0; i < leaves; i++)
            tree.add(team, {level, (leaf + i) << level}, table.node(sums, i));
        leaf += leaves;
        advance(ulong(leaves) << level);
    }
    return tree;
}

} // namespace

Bytes gather_moments(Team& team, const std::vector<Stretch>& stretches, const std::string& path) {
    const SumRows sum_rows = vector_path(path).sum_rows;
    double total = 0;
    for (const auto& [shape, first, last] : stretches) {
        require(first <= last && first >> shape.octave == 1 && last >> shape.octave == 1,
                "moments: a stretch leaves its octave");
        total += double(last - first + 1);
    }
    std::atomic<ulong> done{0};
    const auto advance = [&](ulong integers) { team.report(double(done += integers) / total); };

    Forest forest;
    for (const Stretch& stretch : stretches) {
        const Shape& shape = std::get<0>(stretch);
        const LeafTable table(team, shape.leaf_level, shape.orders.front(), sum_rows);
        const auto pieces =
            share_out(std::get<1>(stretch), std::get<2>(stretch), shape.leaf_level, team.size());
        Tree& whole = forest.emplace_back(shape);
        std::mutex adding;
        team.for_each(length(pieces), 1, [&](slong i) {
            Tree part = gather_piece(team, shape, table, pieces[i], advance);
            std::lock_guard lock(adding);
            whole.add(team, std::move(part));
        });
    }
    return pack(forest);
}

Bytes synthetic_moments(Team& team, const Shape& shape, const std::vector<uint16_t>& offsets,
                        slong leaves, bool merged, const std::string& path) {
    const slong level = shape.leaf_level;
    require(1 <= leaves && leaves <= slong(1) << (shape.octave - level), "moments: bad leaf count");
    for (const uint16_t u : offsets) require(u >> (level - 1) == 0, "moments: bad offset");
    const LeafTable table(team, level, shape.order(level), vector_path(path).sum_rows);
    Batch batch;
    for (slong i = std::min(leaves, LeafTable::leaves_per_batch(level, shape.order(level))); i--;) {
        batch.offsets.insert(batch.offsets.end(), offsets.begin(), offsets.end());
        batch.ends.push_back(batch.offsets.size());
    }
    Forest forest{Tree(shape)};
    std::vector<Tile> sums;
    for (slong leaf = 0; leaf < leaves; leaf++) {
        team.check();
        if (leaf % length(batch.ends) == 0) table.sum(sums, batch);
        Limbs node = table.node(sums, leaf % length(batch.ends));
        const ulong start = (ulong(1) << shape.octave) + (ulong(leaf) << level);
        if (merged || leaf + 1 == leaves) forest[0].add(team, {level, start}, std::move(node));
    }
    return pack(forest);
}

} // namespace weilcore

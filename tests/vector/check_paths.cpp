// Compares every vector path with plain loops. It needs no library, so `make check-neon` can build
// it for another processor.
#include "vector/paths.hpp"

#include <algorithm>
#include <cstdio>
#include <random>

using namespace weilcore;

namespace {

std::mt19937_64 random_word(1);

bool adds_rows(const VectorPath& path) {
    std::vector<Tile> table(64), sums(20), expected(20);
    for (Tile& tile : table) std::generate_n(tile.lane, Tile::lanes, std::ref(random_word));
    Selection selection;
    for (size_t leaf = 0; leaf < sums.size(); leaf++) {
        sums[leaf] = expected[leaf] = table[leaf];
        for (size_t taken = 0; taken < leaf; taken++) {
            selection.rows.push_back(random_word() % table.size());
            for (int i = 0; i < Tile::lanes; i++)
                expected[leaf].lane[i] += table[selection.rows.back()].lane[i];
        }
        selection.ends.push_back(selection.rows.size());
    }
    path.add_rows(sums.data(), table.data(), selection);
    return std::equal(sums.begin(), sums.end(), expected.begin(), [](const Tile& x, const Tile& y) {
        return std::equal(x.lane, x.lane + Tile::lanes, y.lane);
    });
}

bool steps_pascal(const VectorPath& path, size_t count, size_t distance) {
    std::vector<uint64_t> before(1 + count + distance + Tile::lanes);
    std::generate(before.begin(), before.end(), std::ref(random_word));
    std::vector<uint64_t> added = before, carried = before;
    path.add_ahead(&added[1], count, distance);
    path.pass_carries(&carried[1], count);
    for (size_t j = 1; j <= count; j++)
        if (added[j] != before[j] + before[j + distance] ||
            carried[j] != (before[j] & digit_mask) + (before[j - 1] >> digit_bits))
            return false;
    return true;
}

} // namespace

int main() {
    bool all_right = true;
    for (const VectorPath& path : vector_paths()) {
        bool right = adds_rows(path);
        for (size_t count = 0; count < 70; count++)
            for (size_t distance = 1; distance < 20; distance++)
                right &= steps_pascal(path, count, distance);
        std::printf("%s: %s\n", path.name.c_str(), right ? "right" : "WRONG");
        all_right &= right;
    }
    return !all_right;
}

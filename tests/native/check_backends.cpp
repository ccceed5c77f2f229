// Compares every SIMD backend with plain loops. It needs no library, so `make check-neon` can build
// it for another processor.
#include "simd/integer_loops.hpp"

#include <algorithm>
#include <cstdio>
#include <random>

using namespace weilcore;

namespace {

std::mt19937_64 random_word(1);

constexpr int64_t modulus = 1000000007;

template <class Place>
int64_t residue(const std::vector<Place>& number, int lane) {
    int64_t value = 0;
    for (auto place = number.rbegin(); place != number.rend(); place++)
        value = (value * (1 << digit_bits) + int64_t(place->lane[lane])) % modulus;
    return value;
}

bool adds_rows(const SimdBackend& backend) {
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
    backend.add_rows(sums.data(), table.data(), selection);
    return std::equal(sums.begin(), sums.end(), expected.begin(), [](const Tile& x, const Tile& y) {
        return std::equal(x.lane, x.lane + Tile::lanes, y.lane);
    });
}

bool steps_pascal(const SimdBackend& backend, size_t count, size_t slot) {
    std::vector<uint64_t> before(1 + count * slot), firsts(pascal_rows * slot), expected_firsts;
    std::generate(before.begin(), before.end(), std::ref(random_word));
    std::vector<uint64_t> lowered = before, expected = before, carried = before;
    for (int row = 0; row < pascal_rows; row++) {
        expected_firsts.insert(expected_firsts.end(), &expected[1], &expected[1] + slot);
        for (size_t j = 1; j + slot < expected.size(); j++) expected[j] += expected[j + slot];
    }
    backend.descend_pascal(&lowered[1], count, slot, firsts.data());
    backend.pass_carries(&carried[1], count * slot);
    for (size_t j = 1; j < before.size(); j++)
        if (carried[j] != (before[j] & short_limb_mask) + (before[j - 1] >> short_limb_bits))
            return false;
    return lowered == expected && firsts == expected_firsts;
}

// x y is within 3 of 7 times its quotient by 7. If `scaled`, y is the same in every lane.
bool computes_digits(const SimdBackend& backend, int64_t x_places, int64_t y_places, bool scaled) {
    const int64_t places = x_places + y_places + 3;
    std::vector<Digits> x(x_places), y(y_places), balanced(places);
    for (std::vector<Digits>* number : {&x, &y})
        for (Digits& place : *number)
            for (float& digit : place.lane) digit = float(random_word() % (1 << 22)) - (1 << 21);
    std::vector<WideDigits> sums(places + places_at_once), scratch(places + 2 * places_at_once);
    if (scaled) {
        std::vector<double> negated(y_places + 2 * places_at_once);
        for (int64_t i = 0; i < y_places; i++) {
            std::fill_n(y[i].lane + 1, batch_lanes - 1, y[i].lane[0]);
            negated[places_at_once + i] = -y[i].lane[0];
        }
        const ScaledDigits term{x.data(), &negated[places_at_once], x_places, y_places, 0};
        backend.add_scaled(sums.data(), places, &term, 1);
    } else {
        backend.add_product(sums.data(), x.data(), x_places, y.data(), y_places, 0, -1,
                            scratch.data());
    }
    backend.balance(balanced.data(), sums.data(), places);
    std::vector<WideDigits> quotient(places);
    backend.add_digits(quotient.data(), balanced.data(), places, -1);
    WideDigits sevens;
    std::fill_n(sevens.lane, batch_lanes, 7);
    backend.divide(quotient.data(), places, sevens);

    for (int lane = 0; lane < batch_lanes; lane++) {
        const int64_t remainder = residue(x, lane) * residue(y, lane) - 7 * residue(quotient, lane);
        if ((remainder % modulus + modulus + 3) % modulus > 6) return false;
    }
    return true;
}

// The integer loops at the width of AVX-512, for processors that lack it.
SimdBackend eight_lanes() {
    SimdBackend backend = simd_backends().back();
    backend.name = "eight lanes";
    backend.add_rows = IntegerLoops<8>::add_rows;
    backend.descend_pascal = IntegerLoops<8>::descend_pascal;
    backend.pass_carries = IntegerLoops<8>::pass_carries;
    return backend;
}

} // namespace

int main() {
    bool all_right = true;
    std::vector<SimdBackend> backends = simd_backends();
    backends.push_back(eight_lanes());
    for (const SimdBackend& backend : backends) {
        bool right = adds_rows(backend);
        for (size_t count = 1; count < 70; count++)
            for (const size_t lines : {1, 2, 5})
                right &= steps_pascal(backend, count, lines * line_lanes);
        for (const int64_t x_places : {1, 2, 7, 33, 300})
            for (const int64_t y_places : {1, 9, 150})
                for (const bool scaled : {false, true})
                    right &= computes_digits(backend, x_places, y_places, scaled);
        std::printf("%s: %s\n", backend.name.c_str(), right ? "right" : "WRONG");
        all_right &= right;
    }
    return !all_right;
}

// A parent's moment k is the left child's, plus sum_i C(k, i) d^(k - i) m_i of the right child,
// where d = 2^b is the child's width in u. Moments that a child lacks count as 0. All terms are
// nonnegative, so a stored moment lies between 0 and the true one, and fits its field.
#include "primes/moments/tree.hpp"

#include <algorithm>

namespace weilcore {
namespace {

void add_to(Limbs& sum, const Limbs& term) {
    mpn_add_n(sum.data(), sum.data(), term.data(), length(sum));
}

// Replaces the top row of Pascal's triangle, of `known` entries with `slot` limbs each, by the
// first entries of `rows` rows.
void take_first_entries(const ThreadPool& pool, Limbs& slots, slong known, slong rows, slong slot) {
    // The row starts at a cache line, with a zero before it.
    std::vector<uint64_t> lanes((known + pascal_rows) * slot + line_lanes);
    uint64_t* const row = &lanes[line_lanes - uintptr_t(lanes.data()) / 8 % line_lanes];
    uint64_t* const firsts = row + known * slot;
    for (slong j = 0; j < known * slot; j++) row[j] = short_limb(slots.data(), j);

    Carrier carrier(slots);
    for (slong left = rows; left > 0; left -= pascal_rows) {
        pool.check();
        pool.backend().descend_pascal(row, std::min(known, left), slot, firsts);
        for (slong j = 0; j < std::min<slong>(left, pascal_rows) * slot; j++)
            carrier.push(firsts[j]);
        pool.backend().pass_carries(row, std::clamp<slong>(left - pascal_rows, 0, known) * slot);
    }
}

} // namespace

void set_to_moment(Ball& ball, slong level, const Limbs& node, slong k, slong prec) {
    const slong start = field_start(level, k);
    const auto word = [&](slong end) { // the 64 bits below `end`, or as many as the field has
        const slong count = std::min<slong>(end, 64);
        return low_bits(word_at(node.data(), start + end - count), count);
    };
    slong end = field_bits(level, k);
    while (end > 0 && !word(end)) end -= 64;
    arb_zero(ball);
    if (end <= 0) return;
    const slong count = std::min(end, prec + 64), cut = end - count;
    thread_local Limbs field;
    field.assign(count / 64 + 2, 0);
    copy_bits(field.data(), 0, node.data(), start + cut, count);
    slong size = length(field);
    while (!field[size - 1]) size--;
    arf_set_mpn(arb_midref(ball), field.data(), size, 0);
    if (cut) mag_one(arb_radref(ball));
    arb_mul_2exp_si(ball, ball, cut);
}

ulong Tree::prime_count() const {
    ulong count = 0;
    for (const auto& [place, node] : nodes_) count += low_bits(node[0], field_bits(place.level, 0));
    return count;
}

// The same moments, in the fields of the level above.
Limbs Tree::widened(slong level, const Limbs& left) const {
    Limbs parent = zero_bits(field_start(level + 1, parameters_.order(level + 1)));
    for (slong k = 0; k < parameters_.order(level); k++)
        copy_bits(parent.data(), field_start(level + 1, k), left.data(), field_start(level, k),
                  field_bits(level, k));
    return parent;
}

// With K the parent's order, scale m_i by d^(K - 1 - i). The sums then have binomial coefficients
// alone, and are the first entries of the rows of Pascal's triangle. An entry is at most
// 2^(K - 1) d^K, so entries in slots of (b + 1) K bits never carry into each other, and a whole
// row is one addition of lanes. Since the leaves drop low bits, up to two thirds of a slot are
// zeros that all the entries share. Those are left out, which changes no result.
//
// No lane overflows: passing the carries on leaves it below 2^48 + 2^16, and each of the 15 rows
// until the next time at most doubles that, which stays below 2^63 + 2^31.
Limbs Tree::shifted(const ThreadPool& pool, slong level, const Limbs& right) const {
    const slong b = level - 1, known = parameters_.order(level),
                order = parameters_.order(level + 1);
    const auto scale = [&](slong i) { return b * (order - 1 - i); };
    slong zeros = scale(0);
    for (slong i = known; i--;)
        zeros = scale(i) + low_zeros(right.data(), field_start(level, i), zeros - scale(i));
    const slong lines =
        (short_limbs_for((b + 1) * order + 1 - zeros) + line_lanes - 1) / line_lanes;
    const slong slot = lines * line_lanes;

    // Moment i lies in its slot from this position on, without its lowest `cut` bits.
    const auto position = [&](slong i) {
        return i * slot * short_limb_bits + std::max<slong>(scale(i) - zeros, 0);
    };
    const auto cut = [&](slong i) { return std::max<slong>(zeros - scale(i), 0); };
    Limbs slots = zero_bits(order * slot * short_limb_bits);
    for (slong i = 0; i < known; i++)
        copy_bits(slots.data(), position(i), right.data(), field_start(level, i) + cut(i),
                  field_bits(level, i) - cut(i));
    take_first_entries(pool, slots, known, order, slot);

    Limbs parent = zero_bits(field_start(level + 1, order));
    for (slong k = 0; k < order; k++)
        copy_bits(parent.data(), field_start(level + 1, k) + cut(k), slots.data(), position(k),
                  field_bits(level + 1, k) - cut(k));
    return parent;
}

void Tree::add_parent(ThreadPool& pool, Place place, const Limbs& node, const Limbs* sibling) {
    const ulong width = ulong(1) << place.level;
    const auto lifted = [&](const Limbs& child, bool is_right) {
        return is_right ? shifted(pool, place.level, child) : widened(place.level, child);
    };
    Limbs parent = lifted(node, place.start & width);
    if (sibling) add_to(parent, lifted(*sibling, !(place.start & width)));
    add(pool, {place.level + 1, place.start & ~width}, std::move(parent));
}

void Tree::add(ThreadPool& pool, Place place, Limbs node) {
    if (const auto same = nodes_.find(place); same != nodes_.end())
        return add_to(same->second, node);
    if (place.level < parameters_.top_level())
        if (auto sibling = nodes_.extract({place.level, place.start ^ ulong(1) << place.level}))
            return add_parent(pool, place, node, &sibling.mapped());
    nodes_.emplace(place, std::move(node));
}

void Tree::add(ThreadPool& pool, Tree other) {
    for (auto& [place, node] : other.nodes_) add(pool, place, std::move(node));
}

void Tree::finish(ThreadPool& pool) {
    while (!nodes_.empty() && nodes_.begin()->first.level < parameters_.top_level()) {
        const auto lowest = nodes_.extract(nodes_.begin());
        add_parent(pool, lowest.key(), lowest.mapped(), nullptr);
    }
}

} // namespace weilcore

#include "primes/forest.hpp"

namespace weilcore {
namespace {

Shape read_shape(WordReader& reader) {
    const auto small = [](ulong word) { return slong(std::min<ulong>(word, max_order + 1)); };
    const auto header = reader.words(3);
    std::vector<slong> orders;
    for (const ulong order : reader.words(header[2])) orders.push_back(small(order));
    return Shape(small(header[0]), small(header[1]), std::move(orders));
}

Tree::Place read_place(WordReader& reader, const Shape& shape) {
    const ulong level = reader.word(), start = reader.word();
    require(ulong(shape.leaf_level) <= level && level <= ulong(shape.top_level()) &&
                start >> shape.octave == 1 && start >> level << level == start,
            "moments: a node lies outside its tree");
    return {slong(level), start};
}

} // namespace

Bytes pack(const Forest& forest) {
    Bytes bytes;
    for (const Tree& tree : forest) {
        const Shape& shape = tree.shape();
        for (const auto& [place, node] : tree.nodes()) {
            for (const slong word : {shape.octave, shape.leaf_level, length(shape.orders)})
                write_word(bytes.data, word);
            write_words(bytes.data, shape.orders.data(), shape.orders.size());
            write_word(bytes.data, place.level);
            write_word(bytes.data, place.start);
            write_words(bytes.data, node.data(), node.size() - 1); // less the spare limb
        }
    }
    return bytes;
}

Forest unpack_forest(Team& team, const Bytes& bytes) {
    std::map<Shape, Tree> trees;
    for (WordReader reader(bytes.data); !reader.done();) {
        const Shape shape = read_shape(reader);
        const Tree::Place place = read_place(reader, shape);
        Limbs node = reader.words(field_start(place.level, shape.order(place.level)) / 64 + 1);
        node.push_back(0);
        trees.try_emplace(shape, shape).first->second.add(team, place, std::move(node));
    }
    Forest forest;
    for (auto& [shape, tree] : trees) forest.push_back(std::move(tree));
    return forest;
}

Forest finished_forest(Team& team, const Bytes& bytes) {
    Forest forest = unpack_forest(team, bytes);
    team.for_each(length(forest), 1, [&](slong i) { forest[i].finish(team); });
    return forest;
}

std::pair<Bytes, ulong> merge_moments(Team& team, const Bytes& bytes, bool finish) {
    const Forest forest = finish ? finished_forest(team, bytes) : unpack_forest(team, bytes);
    ulong count = 0;
    for (const Tree& tree : forest) count += tree.prime_count();
    return {pack(forest), count};
}

} // namespace weilcore

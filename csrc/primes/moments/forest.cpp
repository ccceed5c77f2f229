#include "primes/moments/forest.hpp"

namespace weilcore {
namespace {

TreeParameters read_shape(WordReader& reader) {
    const auto small = [](ulong word) { return slong(std::min<ulong>(word, max_order + 1)); };
    const auto header = reader.words(3);
    std::vector<slong> orders;
    for (const ulong order : reader.words(header[2])) orders.push_back(small(order));
    return TreeParameters(small(header[0]), small(header[1]), std::move(orders));
}

Tree::Place read_place(WordReader& reader, const TreeParameters& parameters) {
    const ulong level = reader.word(), start = reader.word();
    require(ulong(parameters.leaf_level) <= level && level <= ulong(parameters.top_level()) &&
                start >> parameters.octave == 1 && start >> level << level == start,
            "moments: a node lies outside its tree");
    return {slong(level), start};
}

} // namespace

Bytes serialize(const Forest& forest) {
    size_t words = 0;
    for (const Tree& tree : forest)
        for (const auto& [place, node] : tree.nodes())
            words += 4 + tree.parameters().orders.size() + node.size();
    Bytes bytes;
    bytes.data.reserve(8 * words);
    for (const Tree& tree : forest) {
        const TreeParameters& parameters = tree.parameters();
        for (const auto& [place, node] : tree.nodes()) {
            for (const slong word :
                 {parameters.octave, parameters.leaf_level, length(parameters.orders)})
                write_word(bytes.data, word);
            write_words(bytes.data, parameters.orders.data(), parameters.orders.size());
            write_word(bytes.data, place.level);
            write_word(bytes.data, place.start);
            write_words(bytes.data, node.data(), node.size() - 1); // less the spare limb
        }
    }
    return bytes;
}

Forest deserialize_forest(ThreadPool& pool, const Bytes& bytes) {
    std::map<TreeParameters, Tree> trees;
    for (WordReader reader(bytes.data); !reader.done();) {
        const TreeParameters parameters = read_shape(reader);
        const Tree::Place place = read_place(reader, parameters);
        Limbs node = zero_bits(field_start(place.level, parameters.order(place.level)));
        reader.read(node.data(), node.size() - 1);
        trees.try_emplace(parameters, parameters).first->second.add(pool, place, std::move(node));
    }
    Forest forest;
    for (auto& [parameters, tree] : trees) forest.push_back(std::move(tree));
    return forest;
}

Forest finished_forest(ThreadPool& pool, const Bytes& bytes) {
    Forest forest = deserialize_forest(pool, bytes);
    pool.for_each(length(forest), 1, [&](slong i) { forest[i].finish(pool); });
    return forest;
}

std::pair<Bytes, ulong> with_prime_count(const Forest& forest) {
    ulong count = 0;
    for (const Tree& tree : forest) count += tree.prime_count();
    return {serialize(forest), count};
}

std::pair<Bytes, ulong> merge_moments(ThreadPool& pool, const Bytes& bytes, bool finish) {
    return with_prime_count(finish ? finished_forest(pool, bytes)
                                   : deserialize_forest(pool, bytes));
}

} // namespace weilcore

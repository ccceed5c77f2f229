#include "lfunctions/characters.hpp"

namespace weilcore {
namespace {

class Character {
public:
    Character(ulong q, ulong n) {
        require(1 <= q && q <= 1'000'000'000'000 && n <= q && n_gcd(q, n) == 1,
                "character: bad label");
        dirichlet_group_init(group, q);
        dirichlet_char_init(chi, group);
        dirichlet_char_log(chi, group, n % q);
        order = dirichlet_order_char(group, chi);
    }
    Character(const Character&) = delete;
    ~Character() {
        if (has_logarithms_) dirichlet_group_dlog_clear(group);
        dirichlet_char_clear(chi);
        dirichlet_group_clear(group);
    }

    void prepare_logarithms(ulong count) {
        dirichlet_group_dlog_precompute(group, count);
        has_logarithms_ = true;
    }

    dirichlet_group_t group;
    dirichlet_char_t chi;
    ulong order;

private:
    bool has_logarithms_ = false;
};

} // namespace

std::vector<slong> character_exponents(ThreadPool& pool, ulong q, ulong n,
                                       const std::vector<ulong>& integers) {
    std::vector<slong> exponents(integers.size());
    if (q == 1) return exponents;
    Character character(q, n);
    character.prepare_logarithms(integers.size() + 1);
    const ulong unit = character.group->expo / character.order;
    for (slong i = 0; i < length(integers); i++) {
        pool.check();
        const ulong value = dirichlet_chi(character.group, character.chi, integers[i] % q);
        exponents[i] = value == DIRICHLET_CHI_NULL ? -1 : slong(value / unit);
    }
    return exponents;
}

Bytes character_table(ThreadPool&, ulong q, ulong n) {
    if (q == 1) return {std::string(1, '\0')};
    const Character character(q, n);
    require(character.order < 255 && q <= 1 << 26, "character: too large for a table");
    std::vector<ulong> values(q);
    dirichlet_chi_vec_order(values.data(), character.group, character.chi, character.order, q);
    Bytes table;
    for (const ulong value : values) table.data.push_back(char(std::min<ulong>(value, 255)));
    return table;
}

} // namespace weilcore

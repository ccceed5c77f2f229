#include "base/serialize.hpp"

#include <cstring>

namespace weilcore {
namespace {

enum Kind : uint64_t { positive, negative, plus_infinity, minus_infinity, not_a_number };

constexpr uint64_t infinite_radius = ~uint64_t(0);
constexpr slong max_exponent = slong(1) << 60;

// The limit is on the place of the leading bit, which no alignment of the mantissa changes.
slong checked_exponent(const fmpz_t exponent) {
    require(!COEFF_IS_MPZ(*exponent) && -max_exponent <= *exponent && *exponent <= max_exponent,
            "serialized limbs: a ball's binary exponent is beyond 2^60");
    return *exponent;
}

// FLINT negates an exponent as it takes it, which overflows for the least word. That is far out of
// range, so its neighbour is refused in the same way.
slong negatable(slong exponent) { return std::max(exponent, -WORD_MAX); }

// FLINT's mantissas lie in [1/2, 1); ours are integers of `bits` bits.
slong integer_exponent(const fmpz_t exponent, slong bits) {
    return checked_exponent(exponent) - bits;
}

Kind kind_of(const arf_t x) {
    if (arf_is_nan(x)) return not_a_number;
    if (arf_is_inf(x)) return arf_sgn(x) > 0 ? plus_infinity : minus_infinity;
    return arf_sgn(x) < 0 ? negative : positive;
}

void set_midpoint(arf_t x, uint64_t kind, std::vector<mp_limb_t>& limbs, slong exponent) {
    if (kind == not_a_number) return arf_nan(x);
    if (kind == plus_infinity) return arf_pos_inf(x);
    if (kind == minus_infinity) return arf_neg_inf(x);
    while (!limbs.empty() && limbs.back() == 0) limbs.pop_back();
    if (limbs.empty()) return;
    arf_set_mpn(x, limbs.data(), length(limbs), kind == negative);
    arf_mul_2exp_si(x, x, negatable(exponent));
    checked_exponent(ARF_EXPREF(x));
}

// By hand, because Arb's setters may round a full mantissa up.
void set_radius(mag_t x, uint64_t mantissa, slong exponent) {
    if (mantissa == infinite_radius) return mag_inf(x);
    if (mantissa == 0) return;
    require(mantissa >> MAG_BITS == 0, "serialized limbs: a radius has more than 30 bits");
    const slong bits = FLINT_BIT_COUNT(mantissa);
    MAG_MAN(x) = mantissa << (MAG_BITS - bits);
    fmpz_set_si(MAG_EXPREF(x), negatable(exponent));
    fmpz_add_ui(MAG_EXPREF(x), MAG_EXPREF(x), bits);
    checked_exponent(MAG_EXPREF(x));
}

} // namespace

void write_words(std::string& bytes, const void* words, size_t count) {
    if (count) bytes.append(static_cast<const char*>(words), 8 * count);
}

void WordReader::read(void* words, uint64_t count) {
    require(count <= rest_.size() / 8, "serialized limbs: the data ends too early");
    if (count) std::memcpy(words, rest_.data(), 8 * count);
    rest_.remove_prefix(8 * count);
}

uint64_t WordReader::word() {
    uint64_t result;
    read(&result, 1);
    return result;
}

std::vector<mp_limb_t> WordReader::words(uint64_t count, std::vector<mp_limb_t> storage) {
    storage.resize(std::min<uint64_t>(count, rest_.size() / 8));
    read(storage.data(), count);
    return storage;
}

void serialize(std::string& bytes, const arb_t ball) {
    arf_srcptr middle = arb_midref(ball);
    mag_srcptr radius = arb_radref(ball);
    mp_srcptr limbs = nullptr;
    mp_size_t count = 0;
    if (!arf_is_special(middle)) {
        ARF_GET_MPN_READONLY(limbs, count, middle);
    }

    const slong header[5] = {
        slong(kind_of(middle)), count, count ? integer_exponent(ARF_EXPREF(middle), 64 * count) : 0,
        slong(mag_is_inf(radius) ? infinite_radius : MAG_MAN(radius)),
        mag_is_special(radius) ? 0 : integer_exponent(MAG_EXPREF(radius), MAG_BITS)};
    write_words(bytes, header, 5);
    write_words(bytes, limbs, count);
}

std::string serialize(const Vector& balls) {
    size_t words = 0;
    for (const Ball& ball : balls) words += 5 + ARF_SIZE(arb_midref(ball));
    std::string bytes;
    bytes.reserve(8 * words);
    for (const Ball& ball : balls) serialize(bytes, ball);
    return bytes;
}

std::string serialize(const Matrix& matrix) {
    std::string bytes;
    for (slong i = 0; i < matrix.rows(); i++)
        for (slong j = 0; j < matrix.columns(); j++) serialize(bytes, matrix(i, j));
    return bytes;
}

Vector deserialize(std::string_view bytes) {
    Vector balls;
    std::vector<mp_limb_t> limbs;
    for (WordReader reader(bytes); !reader.done();) {
        uint64_t header[5];
        reader.read(header, 5);
        require(header[0] <= not_a_number, "serialized limbs: unknown kind of midpoint");
        Ball& ball = balls.emplace_back();
        limbs = reader.words(header[1], std::move(limbs));
        set_midpoint(arb_midref(ball), header[0], limbs, header[2]);
        set_radius(arb_radref(ball), header[3], header[4]);
    }
    return balls;
}

Matrix deserialize(std::string_view bytes, slong rows, slong columns) {
    Vector entries = deserialize(bytes);
    const slong most = slong(1) << 30;
    require(0 <= rows && rows < most && 0 <= columns && columns < most &&
                rows * columns == length(entries),
            "serialized limbs: the number of balls does not fit the matrix's shape");
    Matrix matrix(rows, columns);
    for (slong at = 0; at < length(entries); at++)
        arb_swap(matrix(at / columns, at % columns), entries[at]);
    return matrix;
}

} // namespace weilcore

// Balls as bytes, exactly. The format is described in src/weilcore/_native/limbs.pyx.
#pragma once

#include "base/numbers.hpp"

#include <cstdint>
#include <string>
#include <string_view>

namespace weilcore {

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "serialized words are little-endian");

// Binary data that crosses to Python as it is. A bare std::string would be taken for text.
struct Bytes {
    std::string data;
};

// Appends 64-bit words to a string of bytes.
void write_words(std::string& bytes, const void* words, size_t count);
inline void write_word(std::string& bytes, uint64_t word) { write_words(bytes, &word, 1); }

// Takes 64-bit words off the front of some bytes. Reading past the end throws.
class WordReader {
public:
    explicit WordReader(std::string_view bytes) : rest_(bytes) {}
    bool done() const { return rest_.empty(); }
    uint64_t word();
    void read(void* words, uint64_t count);
    std::vector<mp_limb_t> words(uint64_t count, std::vector<mp_limb_t> storage = {});

private:
    std::string_view rest_;
};

void serialize(std::string& bytes, const arb_t ball);
std::string serialize(const Vector& balls);
std::string serialize(const Matrix& matrix);

// Malformed data throws std::invalid_argument.
Vector deserialize(std::string_view bytes);
Matrix deserialize(std::string_view bytes, slong rows, slong columns);

} // namespace weilcore

// The loops of Horner's rule and of products of residues. backends.hpp says what they do.
#pragma once

#include "simd/digit_loops.hpp"

namespace weilcore {

template <size_t width>
struct SeriesLoops : DigitLoops<width> {
    using Base = DigitLoops<width>;
    using Base::at;
    using Base::columns;
    using Base::rounder;
    using Base::widen;
    using Wide = typename DigitRegisters<width>::Wide;
    using Narrow = typename DigitRegisters<width>::Narrow;

    // If digits are at most A = 2^26 + 4, a product plus a digit is below 2^52, and exact. What
    // stays of it is at most 2^25, and the carry at most A / 2 + 3/2. So the bound A holds again.
    [[gnu::always_inline]] static void horner_step(WideDigits* number, int64_t places,
                                                   const WideDigits& factors, const int32_t* addend,
                                                   int64_t addend_begin, int64_t addend_end) {
#ifdef __clang__
#pragma clang fp contract(fast)
#endif
        constexpr double base = 1 << horner_bits;
        Wide factor[columns], carry[columns] = {};
        for (int column = 0; column < columns; column++) factor[column] = at(factors, column);
        const auto digit = [&](int64_t i) {
            return addend_begin <= i && i < addend_end ? double(addend[i - addend_begin]) : 0.0;
        };
        for (int64_t i = 0; i + 1 < places; i++) {
            const double added = digit(i);
#pragma GCC unroll 16
            for (int column = 0; column < columns; column++) {
                const Wide whole = at(number[i], column) * factor[column] + added;
                const Wide high = whole + rounder * base - rounder * base;
                at(number[i], column) = whole - high + carry[column] * (1 / base);
                carry[column] = high;
            }
        }
        for (int column = 0; column < columns; column++) {
            Wide& top = at(number[places - 1], column);
            top = top * factor[column] + digit(places - 1) + carry[column] * (1 / base);
        }
    }

    [[gnu::always_inline]] static void add_modular_products(const ModularBlock& block) {
#ifdef __clang__
#pragma clang fp contract(fast)
#endif
        constexpr int tile = 2;
        WideDigits left[modular_terms], right[modular_terms];
        const int64_t terms = block.terms;
        for (int64_t k = 0; k < terms; k++) {
#pragma GCC unroll 16
            for (int column = 0; column < columns; column++) {
                widen(at(left[k], column), block.left[k * block.left_stride], column);
                widen(at(right[k], column), block.right[k * block.right_stride], column);
            }
        }
        for (int row = 0; row < block.rows; row += modular_rows) {
            for (int column = 0; column < columns; column += tile) {
                Wide total[modular_rows][tile];
#pragma GCC unroll 8
                for (int i = 0; i < modular_rows * tile; i++) {
                    Wide& each = total[i / tile][i % tile];
                    each = Wide{};
                    if (block.start) widen(each, block.start[row + i / tile], column + i % tile);
                }
                for (int64_t k = 0; k < terms; k++) {
#pragma GCC unroll 8
                    for (int i = 0; i < modular_rows * tile; i++)
                        total[i / tile][i % tile] +=
                            left[k].lane[row + i / tile] * at(right[k], column + i % tile);
                }
#pragma GCC unroll 8
                for (int i = 0; i < modular_rows * tile; i++) {
                    const SmallModulus& modulus =
                        block.moduli[(row + i / tile) * block.moduli_stride];
                    const Wide sum = total[i / tile][i % tile];
                    const Wide quotient = sum * modulus.inverse + rounder - rounder;
                    reinterpret_cast<Narrow*>(
                        block.result[row + i / tile].lane)[column + i % tile] =
                        __builtin_convertvector(sum - quotient * modulus.value, Narrow);
                }
            }
        }
    }
};

} // namespace weilcore

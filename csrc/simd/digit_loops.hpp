// The loops of batches, for registers of any width. backends.hpp says what they do.
#pragma once

#include "simd/backends.hpp"

#include <algorithm>
#include <cstring>

namespace weilcore {

template <size_t width>
struct DigitRegisters {
    typedef double Wide __attribute__((vector_size(8 * width), may_alias));
    typedef float Narrow __attribute__((vector_size(4 * width), aligned(4), may_alias));
};

template <size_t width>
struct DigitLoops {
    using Wide = typename DigitRegisters<width>::Wide;
    using Narrow = typename DigitRegisters<width>::Narrow;
    static constexpr int columns = batch_lanes / width;
    static constexpr double base = 1 << digit_bits;
    // Adding this and taking it away again rounds a number below 2^51 to an integer.
    static constexpr double rounder = 0x1.8p52;

    [[gnu::always_inline]] static Wide& at(WideDigits& digits, int column) {
        return reinterpret_cast<Wide*>(digits.lane)[column];
    }
    [[gnu::always_inline]] static const Wide& at(const WideDigits& digits, int column) {
        return reinterpret_cast<const Wide*>(digits.lane)[column];
    }
    [[gnu::always_inline]] static void widen(Wide& result, const Digits& digits, int column) {
        // GCC makes one instruction of this loop, and four of __builtin_convertvector.
        double lanes[width];
#pragma GCC unroll 8
        for (size_t i = 0; i < width; i++) lanes[i] = digits.lane[column * width + i];
        std::memcpy(&result, lanes, sizeof lanes);
    }

    [[gnu::always_inline]] static void add_digits(WideDigits* sums, const Digits* x, int64_t places,
                                                  double sign) {
        for (int64_t i = 0; i < places; i++) {
#pragma GCC unroll 16
            for (int column = 0; column < columns; column++) {
                Wide digit;
                widen(digit, x[i], column);
                at(sums[i], column) += sign * digit;
            }
        }
    }

    // Adds x[i] y[r - i] to total[r], for i < count.
    template <int count>
    [[gnu::always_inline]] static void add_terms(Wide* total, const Wide* x, const Wide* y) {
#ifdef __clang__
#pragma clang fp contract(fast)
#endif
        // Hides that y slides, or the compiler spends its time moving a window of registers.
        asm("" : "+r"(y));
#pragma GCC unroll 16
        for (int j = 1 - count; j < places_at_once; j++) {
#pragma GCC unroll 4
            for (int i = 0; i < count; i++)
                if (0 <= i + j && i + j < places_at_once) total[i + j] += x[i] * y[j];
        }
    }

    [[gnu::always_inline]] static void add_product(WideDigits* sums, const Digits* x,
                                                   int64_t x_places, const Digits* y,
                                                   int64_t y_places, int64_t skipped, double sign,
                                                   WideDigits* scratch) {
        // So many places of x stay in the L1 cache while y slides past them.
        constexpr int64_t run = 128, tile = places_at_once;
        Wide* const xs = &at(*scratch, 0);
        Wide* const ys = xs + x_places + tile;
        for (int r = 0; r < tile; r++) ys[-1 - r] = ys[y_places + r] = Wide{};
        for (int column = 0; column < columns; column++) {
            for (int64_t i = 0; i < x_places; i++) widen(xs[i], x[i], column);
            for (int64_t j = 0; j < y_places; j++) widen(ys[j], y[j], column);
            for (int64_t begin = 0; begin < x_places; begin += run) {
                const int64_t end = std::min(begin + run, x_places);
                for (int64_t p = std::max(begin, skipped); p < end + y_places - 1; p += tile) {
                    Wide total[tile] = {};
                    const int64_t stop = std::min(end, p + tile);
                    int64_t i = std::max(begin, p - y_places + 1);
                    for (; i + 4 <= stop; i += 4) add_terms<4>(total, xs + i, ys + p - i);
                    for (; i < stop; i++) add_terms<1>(total, xs + i, ys + p - i);
#pragma GCC unroll 8
                    for (int r = 0; r < tile; r++)
                        at(sums[p - skipped + r], column) += sign * total[r];
                }
            }
        }
    }

    // Twelve registers hold some places of some lanes, while all the terms pass.
    [[gnu::always_inline]] static void add_scaled(WideDigits* sums, int64_t places,
                                                  const ScaledDigits* terms, int64_t count) {
#ifdef __clang__
#pragma clang fp contract(fast)
#endif
        constexpr int group = std::min(columns, 4), tile = 12 / group;
        for (int first = 0; first < columns; first += group) {
            for (int64_t p = 0; p < places; p += tile) {
                Wide total[tile][group] = {};
                for (const ScaledDigits* term = terms; term != terms + count; term++) {
                    const int64_t q = p - term->place, end = std::min(term->x_places, q + tile);
                    for (int64_t i = std::max<int64_t>(0, q - term->y_places + 1); i < end; i++) {
                        const double* y = term->y + q - i;
                        asm("" : "+r"(y)); // as in `add_terms`
#pragma GCC unroll 4
                        for (int column = 0; column < group; column++) {
                            Wide digit;
                            widen(digit, term->x[i], first + column);
#pragma GCC unroll 6
                            for (int r = 0; r < tile; r++) total[r][column] += y[r] * digit;
                        }
                    }
                }
#pragma GCC unroll 12
                for (int j = 0; j < tile * group; j++)
                    at(sums[p + j / group], first + j % group) += total[j / group][j % group];
            }
        }
    }

    // Two rounds of carries, neither of which waits for the place below to finish. The first
    // carry is at most 2^31, and the second at most 2^9 + 1.
    [[gnu::always_inline]] static void balance(Digits* result, const WideDigits* sums,
                                               int64_t places) {
        for (int column = 0; column < columns; column++) {
            Wide first{}, second{};
            for (int64_t i = 0; i < places; i++) {
                const Wide whole = at(sums[i], column);
                const Wide large = whole * (1 / base) + rounder - rounder;
                const Wide rest = whole - large * base + first;
                const Wide small = rest * (1 / base) + rounder - rounder;
                reinterpret_cast<Narrow*>(result[i].lane)[column] =
                    __builtin_convertvector(rest - small * base + second, Narrow);
                first = large;
                second = small;
            }
        }
    }

    // Long division. Only the guess at each digit is rounded, and it leaves a remainder below
    // 0.51 divisors. So the next dividend is below 2^52, and exact.
    [[gnu::always_inline]] static void divide(WideDigits* digits, int64_t places,
                                              const WideDigits& divisors) {
        Wide inverse[columns], remainder[columns] = {};
        for (int column = 0; column < columns; column++) inverse[column] = 1 / at(divisors, column);
        for (int64_t i = places - 1; i >= 0; i--) {
#pragma GCC unroll 16
            for (int column = 0; column < columns; column++) {
                const Wide dividend = remainder[column] * base + at(digits[i], column);
                const Wide guess = dividend * inverse[column] + rounder - rounder;
                remainder[column] = dividend - guess * at(divisors, column);
                at(digits[i], column) = guess;
            }
        }
    }
};

} // namespace weilcore

// The loops of residues.hpp, with or without fused multiply-adds.
//
// In a product a b, one factor is at most 0.51p in size and the other at most 13p < 2^52. The guess
// q at a b / p has three relative errors of 2^-53 and is then rounded, so a b - q p is at most
// (1/2 + 3 2^-53 0.51 |a|) p < 1.27p in size, and is computed exactly. Each loop adds at most two
// such terms and a reduced one, and so keeps residues below 3.1p.
#pragma once

#include "simd/residues.hpp"

#include <algorithm>
#include <cstdint>

namespace weilcore {

template <bool fused>
class ResidueArithmetic {
    typedef double Lanes __attribute__((vector_size(32), may_alias));
    // Adding this and taking it away again rounds a number below 2^51 to an integer.
    static constexpr double rounder = 0x1.8p52;

    // Results go through references, as returning a vector would depend on the instruction set.
    struct Field {
        Lanes p, inverse;

        [[gnu::always_inline]] explicit Field(const Moduli& moduli)
            : p(*lanes(&moduli.primes)), inverse(*lanes(&moduli.inverses)) {}

        [[gnu::always_inline]] void reduce(Lanes& result, const Lanes& a) const {
            const Lanes q = a * inverse + rounder - rounder;
            result = a - q * p; // exact, as |q| <= 13
        }

        [[gnu::always_inline]] void times(Lanes& result, const Lanes& a, const Lanes& b) const {
            const Lanes high = a * b, q = high * inverse + rounder - rounder;
            if constexpr (fused) {
                Lanes low, rest;
                fma(low, a, b, -high);
                fma(rest, -q, p, high);
                result = rest + low;
            } else {
                const auto word = [](double x) { return uint64_t(int64_t(x)); };
                for (int i = 0; i < 4; i++)
                    result[i] = double(int64_t(word(a[i]) * word(b[i]) - word(q[i]) * word(p[i])));
            }
        }
    };

    [[gnu::always_inline]] static void fma(Lanes& result, const Lanes& a, const Lanes& b,
                                           const Lanes& c) {
        result = Lanes{__builtin_fma(a[0], b[0], c[0]), __builtin_fma(a[1], b[1], c[1]),
                       __builtin_fma(a[2], b[2], c[2]), __builtin_fma(a[3], b[3], c[3])};
    }

    [[gnu::always_inline]] static Lanes* lanes(Residues* x) { return reinterpret_cast<Lanes*>(x); }
    [[gnu::always_inline]] static const Lanes* lanes(const Residues* x) {
        return reinterpret_cast<const Lanes*>(x);
    }

public:
    template <bool merging>
    [[gnu::always_inline]] static void radix2(const Moduli& moduli, Residues* points,
                                              const Pass& given) {
        const Field field(moduli);
        const Pass pass = given;
        for (size_t block = 0; block < pass.blocks; block++) {
            const Lanes root = lanes(pass.roots)[pass.first_block + block];
            Lanes *x = lanes(points) + 2 * pass.part * block, *y = x + pass.part, a, b;
            for (size_t i = 0; i < pass.span; i++) {
                field.reduce(a, merging ? x[i] + y[i] : x[i]);
                field.times(b, merging ? x[i] - y[i] : y[i], root);
                x[i] = merging ? a : a + b;
                y[i] = merging ? b : a - b;
            }
        }
    }

    template <bool merging>
    [[gnu::always_inline]] static void radix4(const Moduli& moduli, Residues* points,
                                              const Pass& given) {
        const Field field(moduli);
        const Pass pass = given;
        const size_t part = pass.part;
        for (size_t block = 0; block < pass.blocks; block++) {
            const size_t j = pass.first_block + block;
            const Lanes* roots = lanes(pass.roots);
            const Lanes root = roots[j], left = roots[2 * j], right = roots[2 * j + 1];
            Lanes *x = lanes(points) + 4 * part * block, a, b, c, d, u, v;
            for (const Lanes* end = x + pass.span; x < end; x++) {
                if constexpr (merging) {
                    a = x[0] + x[part];
                    c = x[2 * part] + x[3 * part];
                    field.times(b, x[0] - x[part], left);
                    field.times(d, x[2 * part] - x[3 * part], right);
                    field.reduce(x[0], a + c);
                    x[part] = b + d;
                    field.times(x[2 * part], a - c, root);
                    field.times(x[3 * part], b - d, root);
                } else {
                    field.reduce(a, x[0]);
                    field.times(c, x[2 * part], root);
                    field.times(d, x[3 * part], root);
                    field.times(u, x[part] + d, left);
                    field.times(v, x[part] - d, right);
                    x[0] = a + c + u;
                    x[part] = a + c - u;
                    x[2 * part] = a - c + v;
                    x[3 * part] = a - c - v;
                }
            }
        }
    }

    [[gnu::always_inline]] static void radix3(const Moduli& moduli, Residues* points,
                                              const Pass& pass) {
        const Field field(moduli);
        const Lanes root = *lanes(pass.roots);
        Lanes *x = lanes(points), *y = x + pass.part, *z = y + pass.part, turned;
        for (size_t i = 0, span = pass.span; i < span; i++) {
            const Lanes a = x[i], b = y[i], c = z[i];
            field.times(turned, b - c, root);
            field.reduce(x[i], a + b + c);
            field.reduce(y[i], a - c + turned);
            field.reduce(z[i], a - b - turned);
        }
    }

    [[gnu::always_inline]] static void multiply(const Moduli& moduli, Residues* result,
                                                const Residues* x, const Residues* y,
                                                const Residues* u, const Residues* v,
                                                size_t count) {
        const Field field(moduli);
        for (size_t i = 0; i < count; i++) {
            Lanes first, second{};
            field.times(first, lanes(x)[i], lanes(y)[i]);
            if (u) field.times(second, lanes(u)[i], lanes(v)[i]);
            lanes(result)[i] = first + second;
        }
    }

    // A sum is reduced after every eight terms, when it is still below 13p.
    [[gnu::always_inline]] static void multiply_polynomials(const Moduli& moduli, Residues* result,
                                                            const Residues* x, const Residues* y,
                                                            const Residues* u, const Residues* v,
                                                            const ProductSizes& given) {
        const Field field(moduli);
        const ProductSizes sizes = given;
        for (ptrdiff_t j = sizes.lowest; j < sizes.lowest + sizes.count; j++) {
            Lanes total{}, first, second{};
            const ptrdiff_t end = std::min(j + 1, sizes.x_size);
            for (ptrdiff_t i = std::max<ptrdiff_t>(0, j - sizes.y_size + 1); i < end; i++) {
                field.times(first, lanes(x)[i], lanes(y)[j - i]);
                if (u) field.times(second, lanes(u)[i], lanes(v)[j - i]);
                total += first + second;
                if (i % 4 == 3) field.reduce(total, total);
            }
            field.reduce(lanes(result)[j - sizes.lowest], total);
        }
    }

    [[gnu::always_inline]] static void scale(const Moduli& moduli, Residues* result,
                                             const Residues* x, const Residues* factor,
                                             size_t count) {
        const Field field(moduli);
        Lanes by = *lanes(factor), product;
        for (size_t i = 0; i < count; i++) {
            field.times(product, lanes(x)[i], by);
            field.reduce(lanes(result)[i], product);
        }
    }

    [[gnu::always_inline]] static void load(const Moduli& moduli, Residues* result,
                                            const double* halves, size_t count) {
        const Field field(moduli);
        for (size_t i = 0; i < count; i++) {
            Lanes high;
            field.times(high, Lanes{} + halves[2 * i + 1], Lanes{} + 0x1p40);
            lanes(result)[i] = high + halves[2 * i];
        }
    }
};

} // namespace weilcore

// What a SIMD backend does for number-theoretic transforms.
#pragma once

#include <cstddef>

namespace weilcore {

// One integer modulo four primes p, each between 2^47 and 2^48. A residue is any integer of its
// class that is at most 3.1p in size, held in floating point. It is reduced if at most 0.51p.
struct alignas(32) Residues {
    double lane[4];
};

struct Moduli {
    Residues primes, inverses;
};

// The same butterflies on `blocks` consecutive blocks, each of `radix` parts of `part` points. They
// touch the first `span` points of each part.
struct Pass {
    size_t part, span, blocks;
    size_t first_block;    // the number of the first, among all the blocks of its level
    const Residues* roots; // reduced
};

struct ProductSizes {
    ptrdiff_t x_size, y_size, lowest, count;
};

struct ResidueLoops {
    // Block j is a polynomial modulo x^m - roots[j]^2, where roots[2j]^2 = roots[j] and
    // roots[2j + 1]^2 = -roots[j]. These split it into its remainders modulo two or four factors.
    void (*split2)(const Moduli&, Residues*, const Pass&);
    void (*split4)(const Moduli&, Residues*, const Pass&);
    // The transposes of those linear maps.
    void (*merge2)(const Moduli&, Residues*, const Pass&);
    void (*merge4)(const Moduli&, Residues*, const Pass&);
    // The transform of length 3, which is its own transpose. roots[0] is a cube root of unity.
    void (*split3)(const Moduli&, Residues*, const Pass&);

    // result = x y + u v, or x y where u is null, for reduced y and v.
    void (*multiply)(const Moduli&, Residues* result, const Residues* x, const Residues* y,
                     const Residues* u, const Residues* v, size_t count);
    // The same for polynomials: x and u have x_size coefficients, y and v have y_size reduced ones,
    // and the result gets the `count` from the degree `lowest` on.
    void (*multiply_polynomials)(const Moduli&, Residues* result, const Residues* x,
                                 const Residues* y, const Residues* u, const Residues* v,
                                 const ProductSizes&);
    // result = x factor, reduced. The factor must be reduced.
    void (*scale)(const Moduli&, Residues* result, const Residues* x, const Residues* factor,
                  size_t count);
    // result[i] = halves[2i] + 2^40 halves[2i + 1], for integers below 2^40 in size.
    void (*load)(const Moduli&, Residues* result, const double* halves, size_t count);
};

} // namespace weilcore

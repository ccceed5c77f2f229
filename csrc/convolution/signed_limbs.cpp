#include "convolution/signed_limbs.hpp"

namespace weilcore {

// Let |x| < 2^e and |y| < 2^f. Each factor keeps more than e + f - unit bits, so what it drops
// costs less than half a unit. Cutting the product costs less than one.
void SignedLimbs::set_product(const arf_t x, const arf_t y, slong unit) {
    std::fill(limbs.begin(), limbs.end(), 0);
    negative = false;
    if (arf_is_zero(x) || arf_is_zero(y)) return;
    const slong bits = *ARF_EXPREF(x) + *ARF_EXPREF(y) - unit, count = (bits + 63) / 64;
    if (bits <= 0) return;
    require(count <= length(limbs), "a number is too long");
    negative = ARF_SGNBIT(x) != ARF_SGNBIT(y);

    mp_srcptr a, b;
    mp_size_t m, n;
    ARF_GET_MPN_READONLY(a, m, x);
    ARF_GET_MPN_READONLY(b, n, y);
    if (m < n) std::swap(a, b), std::swap(m, n);
    const slong kept_a = std::min<slong>(m, bits / 64 + 1), kept_b = std::min<slong>(n, kept_a);
    const slong size = kept_a + kept_b, taken = std::min(size, count);
    mp_limb_t few[64];
    std::vector<mp_limb_t> many(size > 64 ? size : 0);
    mp_limb_t* const product = size > 64 ? many.data() : few;
    mpn_mul(product, a + m - kept_a, kept_a, b + n - kept_b, kept_b);
    std::copy_n(product + size - taken, taken, &limbs[count - taken]);
    if (bits % 64) mpn_rshift(limbs.data(), limbs.data(), count, 64 - bits % 64);
}

void SignedLimbs::add(const mp_limb_t* other, bool other_negative) {
    mp_limb_t* const own = limbs.data();
    if (negative == other_negative) {
        mpn_add_n(own, own, other, length(limbs));
    } else if (mpn_sub_n(own, own, other, length(limbs))) {
        mpn_neg(own, own, length(limbs));
        negative = other_negative;
    }
}

Ball SignedLimbs::ball(slong unit, slong prec) const {
    slong count = length(limbs), shift;
    while (count && !limbs[count - 1]) count--;
    Ball result;
    if (!count) return result;
    arf_struct* const middle = arb_midref(result);
    const int inexact =
        _arf_set_round_mpn(middle, &shift, limbs.data(), count, negative, prec, ARF_RND_DOWN);
    fmpz_set_si(ARF_EXPREF(middle), 64 * count + shift + unit);
    if (inexact) arf_mag_set_ulp(arb_radref(result), middle, prec);
    return result;
}

} // namespace weilcore

// The one place that tells FLINT 3, which contains Arb, from FLINT 2 with Arb beside it.
// setup.py finds out which is installed by compiling this header both ways.
#pragma once

// Before FLINT, which declares its GMP interface only if it has seen GMP.
#include <gmp.h>

#include <flint/flint.h>
#include <flint/fmpq.h>
#include <flint/fmpz.h>
#include <flint/fmpz_poly.h>
#include <flint/ulong_extras.h>

#ifdef WEILCORE_SEPARATE_ARB
#include <acb.h>
#include <acb_dirichlet.h>
#include <acb_poly.h>
#include <arb.h>
#include <arb_mat.h>
#include <arb_poly.h>
#include <bernoulli.h>
#define WEILCORE_FLINT_VERSION "FLINT " FLINT_VERSION ", Arb " ARB_VERSION
#else
#include <flint/acb.h>
#include <flint/acb_dirichlet.h>
#include <flint/acb_poly.h>
#include <flint/arb.h>
#include <flint/arb_mat.h>
#include <flint/arb_poly.h>
#include <flint/arf.h>
#include <flint/bernoulli.h>
#include <flint/mag.h>
#define WEILCORE_FLINT_VERSION "FLINT " FLINT_VERSION
#endif

static_assert(FLINT_BITS == 64, "weilcore needs 64-bit limbs");

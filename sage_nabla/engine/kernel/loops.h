/* The loops of a kernel, written once over the arithmetic of the file that includes this one.

   That file defines a `vector` of WIDTH residues, each a `word` in a form of its own choice, and a
   `wide` sum that takes up to MAX_TERMS products before `reduce` makes it a vector again.
   It may also define a quicker `reduce_loosely`, whose result only `product` accepts. */
#include <stdlib.h>
#include <string.h>

#define VECTORS (LANES / WIDTH)
#define EACH(i, count) _Pragma("GCC unroll 16") for (int i = 0; i < (count); i++)
#define EACH_VECTOR(v) EACH(v, VECTORS)
#define INLINE TARGET static inline __attribute__((always_inline))

typedef struct {
    vector part[VECTORS];
} lanes;

INLINE ptrdiff_t smaller(ptrdiff_t a, ptrdiff_t b) { return a < b ? a : b; }

#ifndef HAVE_LOOSE_REDUCTION
INLINE vector reduce_loosely(wide sum, const field *f) { return reduce(sum, f); }

INLINE vector product(vector loose, vector b, const field *f)
{
    return reduce(multiply_add(wide_zero(), loose, b, f), f);
}
#endif

INLINE lanes load(const uint64_t *residues, const field *f)
{
    lanes x;
    EACH_VECTOR(v) x.part[v] = from_residues(residues + v * WIDTH, f);
    return x;
}

/* Spare lanes repeat the first residue, so they bring in no pole of their own. */
INLINE lanes load_some(const uint64_t *residues, ptrdiff_t count, const field *f)
{
    if (count >= LANES) return load(residues, f);
    uint64_t padded[LANES];
    for (int lane = 0; lane < LANES; lane++) padded[lane] = residues[lane < count ? lane : 0];
    return load(padded, f);
}

INLINE void store(uint64_t *residues, lanes x, const field *f)
{
    EACH_VECTOR(v) to_residues(residues + v * WIDTH, x.part[v], f);
}

INLINE lanes multiply(lanes a, lanes b, const field *f)
{
    EACH_VECTOR(v) a.part[v] = product(a.part[v], b.part[v], f);
    return a;
}

#include "evaluate.h"
#include "interpolate.h"

const kernel KERNEL = {KERNEL_NAME, evaluate, interpolate};

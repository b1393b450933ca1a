/* Run a circuit at LANES points at a time. Included by loops.h. */

INLINE lanes few_products(const lanes *left, const lanes *right, const int32_t *pairs,
                          ptrdiff_t first, ptrdiff_t end, const field *f)
{
    wide sum[VECTORS];
    lanes result;
    EACH_VECTOR(v) sum[v] = wide_zero();
    for (ptrdiff_t k = first; k < end; k++) {
        const int32_t *ahead = pairs + 2 * (k + LOOK_AHEAD);
        __builtin_prefetch(left + ahead[0]);
        __builtin_prefetch(right + ahead[1]);
        const lanes *a = left + pairs[2 * k], *b = right + pairs[2 * k + 1];
        EACH_VECTOR(v) sum[v] = multiply_add(sum[v], a->part[v], b->part[v], f);
    }
    EACH_VECTOR(v) result.part[v] = reduce(sum[v], f);
    return result;
}

TARGET static void sum_products(step s, lanes *registers, field f)
{
    const lanes *left = registers + s.left, *right = registers + s.right;
    for (ptrdiff_t row = 0; row < s.rows; row++) {
        ptrdiff_t k = s.starts[row], end = s.starts[row + 1];
        lanes total = few_products(left, right, s.pairs, k, smaller(k + MAX_TERMS, end), &f);
        for (k += MAX_TERMS; k < end; k += MAX_TERMS) {
            lanes more = few_products(left, right, s.pairs, k, smaller(k + MAX_TERMS, end), &f);
            EACH_VECTOR(v) total.part[v] = add(total.part[v], more.part[v], &f);
        }
        registers[s.out + row] = total;
    }
}

/* Invert the product of all rows by Fermat's theorem, then peel the rows off it one by one.
   Return 1 if the product is zero in some lane. */
TARGET static int invert(step s, lanes *registers, uint64_t prime, field f)
{
    const lanes *in = registers + s.left;
    lanes *out = registers + s.out;
    uint64_t residues[LANES] = {1};
    lanes inverse = load_some(residues, 1, &f), product = inverse;
    for (ptrdiff_t row = 0; row < s.rows; row++) {
        out[row] = product;
        product = multiply(product, in[row], &f);
    }
    store(residues, product, &f);
    for (int lane = 0; lane < LANES; lane++)
        if (residues[lane] == 0) return 1;
    for (uint64_t exponent = prime - 2; exponent; exponent >>= 1) {
        if (exponent & 1) inverse = multiply(inverse, product, &f);
        product = multiply(product, product, &f);
    }
    for (ptrdiff_t row = s.rows - 1; row >= 0; row--) {
        out[row] = multiply(out[row], inverse, &f);
        inverse = multiply(inverse, in[row], &f);
    }
    return 0;
}

TARGET static int evaluate(uint64_t prime, const circuit *c, void *memory, const uint64_t *q,
                           const uint64_t *t, ptrdiff_t points, uint64_t *values,
                           const volatile char *stop)
{
    const field f = make_field(prime);
    lanes *registers = memory;
    for (ptrdiff_t k = 0; k < c->constant_count; k++)
        registers[c->constant_registers[k]] = load_some(c->constants + k, 1, &f);

    for (ptrdiff_t first = 0; first < points; first += LANES) {
        ptrdiff_t count = smaller(LANES, points - first);
        registers[0] = load_some(q + first, count, &f);
        registers[1] = load_some(t + first, count, &f);
        for (const step *s = c->steps; s < c->steps + c->step_count; s++) {
            if (*stop) return 0;
            if (s->operation == SUM_PRODUCTS) sum_products(*s, registers, f);
            else if (invert(*s, registers, prime, f)) return 1;
        }
        for (ptrdiff_t k = 0; k < c->output_count; k++) {
            uint64_t residues[LANES];
            store(residues, registers[c->outputs[k]], &f);
            for (ptrdiff_t lane = 0; lane < count; lane++)
                values[(first + lane) * c->output_count + k] = residues[lane];
        }
    }
    return 0;
}

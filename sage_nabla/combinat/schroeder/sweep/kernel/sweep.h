/* The compiled parts of the sweep. _kernel.pyi describes them as Python sees them. */
#ifndef SWEEP_H
#define SWEEP_H

#include <stddef.h>
#include <stdint.h>

/* The most letters in a ground word. With that, area and dinv fit the fields of an edge. */
#define MAX_LETTERS 200

typedef const volatile char *flag;

typedef struct {
    int32_t source, target;
    uint16_t area;
    uint8_t dinv, diags;
} edge;

/* Memory that grows. Its owner frees `data`. */
typedef struct {
    char *data;
    size_t size, room;
} buffer;

/* A dense array [q][t] at `offset`, whose first entry has the exponents `low`. It may be empty. */
typedef struct {
    int64_t offset;
    uint64_t largest;
    int32_t low[2], size[2];
} box;

/* The coefficients of one power of z, with a box for each state of a layer. */
typedef struct {
    box *boxes;
    char *coefficients;
} plane;

/* Each state ends in a newline. Returns 0, or -1 if memory runs out. */
int next_layer(const char *states, size_t size, buffer *following, buffer *edges, flag stop);

/* In these two the edges are sorted by target, and an edge reads `from[diags]`. */
int64_t cover(const edge *edges, size_t count, const plane from[2], box *boxes, uint64_t *largest);
void shift_add(const edge *edges, size_t count, const plane from[2], plane to, size_t width,
               flag stop);

void pull_back(const edge *edges, size_t count, uint64_t prime, const uint64_t *weights,
               size_t dinvs, const uint64_t *later, uint64_t *earlier, flag stop);

#endif

/* The compiled parts of the sweep. _kernel.pyi describes them as Python sees them. */
#ifndef SWEEP_H
#define SWEEP_H

#include <stddef.h>
#include <stdint.h>

/* The most letters in a ground word. With that, area and dinv fit the fields of an edge. */
#define MAX_LETTERS 200
/* Bars at most double a word, and a queue holds parts of two words. */
#define MAX_STATE (4 * MAX_LETTERS + 8)
/* A word of a key holds this many letters, of three bits each. */
#define LETTERS_IN_A_WORD 21
/* The most records that `merge` can number. */
#define MAX_RECORDS ((1 << 26) - 1)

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

/* It gets the weights of a move, and the state after it. A newline and seven zeros follow that. */
typedef void (*visitor)(void *context, edge move, const char *target, size_t length);
void for_each_move(const char *state, size_t length, visitor visit, void *context);

/* Each state ends in a newline. Returns 0, or -1 if memory runs out. */
int next_layer(const char *states, size_t size, buffer *following, buffer *edges, flag stop);

/* In these two the edges are sorted by target, and an edge reads `from[diags]`. */
int64_t cover(const edge *edges, size_t count, const plane from[2], box *boxes, uint64_t *largest);
void shift_add(const edge *edges, size_t count, const plane from[2], plane to, size_t width,
               flag stop);

/* A record is a key of `words` words for a state, and then a residue for each point. */
typedef struct {
    size_t words, points;
    const uint64_t *primes;
} layout;

void pack_state(const char *state, size_t length, uint64_t *key, size_t words);
/* Returns the number of records written. `count` becomes the number of those that were read. */
size_t push_forward(layout, const uint64_t *weights, const uint64_t *records, size_t *count,
                    uint64_t *moved, uint8_t *shards, size_t room, flag stop);
/* Returns the new number of records. `slot_count` is a power of 2. */
size_t merge(layout, uint64_t *records, size_t count, uint32_t *slots, size_t slot_count,
             const uint64_t *moved, const int64_t *chosen, size_t chosen_count, flag stop);

#endif

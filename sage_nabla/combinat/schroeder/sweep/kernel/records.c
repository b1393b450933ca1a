/* The sweep with residues, which keeps no edge: each state carries its own sums forward. */
#include <stdbool.h>
#include <string.h>

#include "sweep.h"

/* A slot has the number of a record, plus one, and above that some bits of its hash. */
#define NUMBER_MASK ((uint32_t)MAX_RECORDS)
/* A record, its slot and its match are each fetched this many records before the next is. */
#define AHEAD 8

static const char LETTERS[] = " .()^[o|";
static const uint8_t CODES[128] = {['.'] = 1, ['('] = 2, [')'] = 3, ['^'] = 4, ['['] = 5, ['o'] = 6, ['|'] = 7};

void pack_state(const char *state, size_t length, uint64_t *key, size_t words)
{
    for (size_t k = 0; words--; key++) {
        uint64_t word = 0;
        for (int shift = 0; shift < 3 * LETTERS_IN_A_WORD && k < length; shift += 3)
            word |= (uint64_t)CODES[(int)state[k++]] << shift;
        *key = word;
    }
}

static size_t unpack_state(const uint64_t *key, size_t words, char *state)
{
    size_t length = 0;
    while (words--)
        for (uint64_t word = *key++; word; word >>= 3) state[length++] = LETTERS[word & 7];
    return length;
}

/* The shard comes from its top byte, and the slot from its lowest bits. */
static inline uint64_t hash_of(const uint64_t *key, size_t words)
{
    uint64_t hash = 0;
    while (words--) {
        hash = (hash ^ *key++) * 0x9E3779B97F4A7C15u;
        hash ^= hash >> 32;
    }
    hash *= 0x9E3779B97F4A7C15u;
    return hash ^ hash >> 29;
}

/* Shoup's product: factor[1] is factor[0] * 2^64 / prime, rounded down. */
static inline uint64_t times(uint64_t x, const uint64_t factor[2], uint64_t prime)
{
    const uint64_t rest = x * factor[0] - (uint64_t)((unsigned __int128)x * factor[1] >> 64) * prime;
    return rest >= prime ? rest - prime : rest;
}

typedef struct {
    layout shape;
    const uint64_t *weights, *residues;
    uint64_t *moved;
    uint8_t *shards;
    size_t count, room;
} pushing;

static void push_move(void *context, edge move, const char *target, size_t length)
{
    pushing *p = context;
    const size_t words = p->shape.words, points = p->shape.points, number = p->count++;
    if (number >= p->room) return;
    uint64_t *record = p->moved + number * (words + points);
    pack_state(target, length, record, words);
    p->shards[number] = (uint8_t)(hash_of(record, words) >> 56);
    const uint64_t *of_dinv = p->weights + 2 * points * (2u * move.dinv + move.diags);
    const uint64_t *of_area = p->weights + 2 * points * (2u * MAX_LETTERS + move.area);
    for (size_t k = 0; k < points; k++) {
        const uint64_t prime = p->shape.primes[k];
        record[words + k] = times(times(p->residues[k], of_dinv + 2 * k, prime), of_area + 2 * k, prime);
    }
}

size_t push_forward(layout shape, const uint64_t *weights, const uint64_t *records, size_t *count,
                    uint64_t *moved, uint8_t *shards, size_t room, flag stop)
{
    pushing p = {shape, weights, NULL, moved, shards, 0, room};
    char state[MAX_STATE];
    size_t read = 0, whole = 0;
    for (; read < *count && !*stop; read++, records += shape.words + shape.points) {
        p.residues = records + shape.words;
        for_each_move(state, unpack_state(records, shape.words, state), push_move, &p);
        if (p.count > room) break;
        whole = p.count;
    }
    *count = read;
    return whole;
}

static inline bool same_key(const uint64_t *a, const uint64_t *b, size_t words)
{
    uint64_t difference = 0;
    while (words--) difference |= *a++ ^ *b++;
    return !difference;
}

size_t merge(layout shape, uint64_t *records, size_t count, uint32_t *slots, size_t slot_count,
             const uint64_t *moved, const int64_t *chosen, size_t chosen_count, flag stop)
{
    const size_t words = shape.words, width = words + shape.points, mask = slot_count - 1;
#define RECORD(k) (moved + (size_t)chosen[k] * width)
    for (size_t k = 0; k < chosen_count && !*stop; k++) {
        if (k + 3 * AHEAD < chosen_count) {
            const uint32_t likely = slots[hash_of(RECORD(k + AHEAD), words) & mask] & NUMBER_MASK;
            if (likely) {
                __builtin_prefetch(records + (likely - 1) * width);
                __builtin_prefetch(records + likely * width - 1);
            }
            __builtin_prefetch(slots + (hash_of(RECORD(k + 2 * AHEAD), words) & mask));
            __builtin_prefetch(RECORD(k + 3 * AHEAD));
            __builtin_prefetch(RECORD(k + 3 * AHEAD) + width - 1);
        }
        const uint64_t *record = RECORD(k), hash = hash_of(record, words);
        const uint32_t tag = (uint32_t)(hash >> 8) & ~NUMBER_MASK;
        for (size_t at = hash & mask;; at = (at + 1) & mask) {
            if (!slots[at]) {
                memmove(records + count * width, record, width * sizeof *record);
                slots[at] = tag | (uint32_t)++count;
                break;
            }
            uint64_t *known = records + ((slots[at] & NUMBER_MASK) - 1) * width;
            if ((slots[at] & ~NUMBER_MASK) != tag || !same_key(known, record, words)) continue;
            for (size_t i = words; i < width; i++) {
                const uint64_t sum = known[i] + record[i], prime = shape.primes[i - words];
                known[i] = sum >= prime ? sum - prime : sum;
            }
            break;
        }
    }
    return count;
}

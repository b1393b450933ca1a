/* The states of the next layer, numbered, with the edges that lead to them. */
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "sweep.h"

typedef struct {
    uint32_t hash, number_plus_one;
} slot;

typedef struct {
    /* The next layer so far: its text, where each state starts in that, and a hash table. */
    buffer *states, *edges, starts;
    slot *slots;
    size_t count, slot_count;
    bool out_of_memory;
    int32_t source;
} search;

static bool append(buffer *b, const void *data, size_t size)
{
    if (b->size + size > b->room) {
        size_t room = b->room + b->room / 2 + size + 4096;
        char *larger = realloc(b->data, room);
        if (!larger) return false;
        b->data = larger, b->room = room;
    }
    memcpy(b->data + b->size, data, size);
    b->size += size;
    return true;
}

/* The text must be followed by seven zero bytes. */
static uint32_t hash_of(const char *text, size_t length)
{
    uint64_t hash = 0, word;
    for (size_t k = 0; k < length; k += sizeof word) {
        memcpy(&word, text + k, sizeof word);
        hash = (hash ^ hash >> 29 ^ word) * 0x9E3779B97F4A7C15u;
    }
    return (uint32_t)((hash ^ hash >> 32) * 0x9E3779B97F4A7C15u >> 32);
}

static bool resize(search *s, size_t slot_count)
{
    slot *slots = slot_count <= (size_t)1 << 31 ? calloc(slot_count, sizeof *slots) : NULL;
    if (!slots) return false;
    for (const slot *old = s->slots; old != NULL && old < s->slots + s->slot_count; old++) {
        if (!old->number_plus_one) continue;
        size_t at = old->hash & (slot_count - 1);
        while (slots[at].number_plus_one) at = (at + 1) & (slot_count - 1);
        slots[at] = *old;
    }
    free(s->slots);
    s->slots = slots, s->slot_count = slot_count;
    return true;
}

/* States are numbered as they are found. Returns -1 if memory runs out. */
static int32_t number_of(search *s, const char *line, size_t length)
{
    if (2 * s->count >= s->slot_count && !resize(s, s->slots ? 2 * s->slot_count : 64)) return -1;
    const uint32_t hash = hash_of(line, length);
    size_t at = hash & (s->slot_count - 1);
    for (; s->slots[at].number_plus_one; at = (at + 1) & (s->slot_count - 1)) {
        if (s->slots[at].hash != hash) continue;
        uint32_t number = s->slots[at].number_plus_one - 1;
        size_t start = ((const size_t *)s->starts.data)[number];
        if (start + length <= s->states->size && !memcmp(s->states->data + start, line, length))
            return (int32_t)number;
    }
    if (!append(&s->starts, &s->states->size, sizeof(size_t)) || !append(s->states, line, length))
        return -1;
    s->slots[at] = (slot){hash, (uint32_t)++s->count};
    return (int32_t)s->count - 1;
}

static void add_edge(void *context, edge move, const char *target, size_t length)
{
    search *s = context;
    move.source = s->source, move.target = number_of(s, target, length + 1);
    if (move.target < 0 || !append(s->edges, &move, sizeof move)) s->out_of_memory = true;
}

int next_layer(const char *states, size_t size, buffer *following, buffer *edges, flag stop)
{
    search s = {.states = following, .edges = edges};
    for (const char *state = states; state < states + size && !s.out_of_memory && !*stop; s.source++) {
        const char *end = memchr(state, '\n', (size_t)(states + size - state));
        for_each_move(state, (size_t)(end - state), add_edge, &s);
        state = end + 1;
    }
    free(s.slots);
    free(s.starts.data);
    return s.out_of_memory ? -1 : 0;
}

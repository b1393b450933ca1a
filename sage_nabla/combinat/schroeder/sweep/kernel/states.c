/* Finding the states of the sweep. rules.py states the same rules, with their reasons. */
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "sweep.h"

/* Bars at most double a word, and a queue holds parts of two words. */
#define MAX_STATE (4 * MAX_LETTERS + 8)

typedef struct {
    uint32_t hash, number_plus_one;
} slot;

typedef struct {
    /* The next layer so far: its text, where each state starts in that, and a hash table. */
    buffer *states, *edges, starts;
    slot *slots;
    size_t count, slot_count;
    bool out_of_memory;
    /* The state that is being read, the length of its first block, and the move in hand. */
    const char *state;
    size_t length, block;
    edge edge;
    char written[MAX_STATE];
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

static void finish_move(search *s, size_t read, size_t written, int area)
{
    char queue[2 * MAX_STATE + 8], *first = queue, *end = queue + s->length - read + written;
    memcpy(queue, s->state + read, s->length - read);
    memcpy(end - written, s->written, written);
    memcpy(end, "\n\0\0\0\0\0\0", 8);
    if (*first == '|') { /* skip to the next path that has a step to take */
        while (*first == '^' || *first == '|') first++;
        if (first < end) first++;
    }
    s->edge.target = number_of(s, first, (size_t)(end - first) + 1);
    s->edge.area = (uint16_t)area;
    if (s->edge.target < 0 || !append(s->edges, &s->edge, sizeof(edge))) s->out_of_memory = true;
}

static void read_on(search *s, size_t read, size_t written, int area, int above)
{
    const char letter = s->state[read];
    const bool went_up = !read && !s->edge.diags, from_left = !read && s->edge.diags;
    const bool from_below = letter == '(' || letter == '[' || letter == '^' || letter == 'o';
    const bool must_step = letter == '.' || letter == '(' || letter == '[';
    if (from_left && from_below) return;
    const int choices = above && !from_left && !from_below ? 2 : 1;
    for (int from_above = 0; from_above < choices; from_above++) {
        const bool entered = from_left || from_below || from_above;
        if (letter == ')' && !entered) continue;
        const int still_above = above - from_above;
        const char new = went_up ? (from_above ? '^' : '(') : (from_above ? ')' : '.');
        size_t end = written;
        if (still_above || new != '.') s->written[end++] = new;
        if (!still_above && new != '.') s->written[end++] = '|';
        if ((entered && must_step) || read + 1 == s->block)
            finish_move(s, read + 1, end, area + still_above);
        else
            read_on(s, read + 1, end, area + still_above, still_above);
    }
}

static void add_moves(search *s)
{
    int others = -1;
    for (s->block = 0; s->block < s->length && s->state[s->block] != '|'; s->block++) {
        const char letter = s->state[s->block];
        others += (letter == ')') - (letter == '(') - (letter == '[');
    }
    s->edge.dinv = 0;
    for (size_t k = 0; k < s->length; k++) s->edge.dinv += s->state[k] == '(' || s->state[k] == '^';
    for (s->edge.diags = 0; s->block && s->edge.diags < 2; s->edge.diags++)
        read_on(s, 0, 0, 0, s->edge.diags ? others : others + 1);
}

int next_layer(const char *states, size_t size, buffer *following, buffer *edges, flag stop)
{
    search s = {.states = following, .edges = edges, .state = states};
    for (; s.state < states + size && !s.out_of_memory && !*stop; s.state += s.length + 1) {
        const char *end = memchr(s.state, '\n', (size_t)(states + size - s.state));
        s.length = (size_t)(end - s.state);
        add_moves(&s);
        s.edge.source++;
    }
    free(s.slots);
    free(s.starts.data);
    return s.out_of_memory ? -1 : 0;
}

/* Summing shifted boxes of coefficients over the edges of one layer. */
#include "sweep.h"

static uint64_t saturating_sum(uint64_t a, uint64_t b) { return a + b < a ? UINT64_MAX : a + b; }

static void include(box *to, const box *from, const edge *e)
{
    const int32_t shift[2] = {e->area, e->dinv};
    for (int axis = 0; axis < 2; axis++) {
        int32_t low = from->low[axis] + shift[axis], end = low + from->size[axis];
        if (to->size[axis]) {
            if (to->low[axis] + to->size[axis] > end) end = to->low[axis] + to->size[axis];
            if (to->low[axis] < low) low = to->low[axis];
        }
        to->low[axis] = low, to->size[axis] = end - low;
    }
    to->largest = saturating_sum(to->largest, from->largest);
}

int64_t cover(const edge *edges, size_t count, const plane from[2], box *boxes, uint64_t *largest)
{
    int64_t volume = 0;
    *largest = 0;
    for (const edge *e = edges; e < edges + count;) {
        box sum = {.offset = volume};
        const int32_t target = e->target;
        for (; e < edges + count && e->target == target; e++)
            if (from[e->diags].boxes[e->source].size[0])
                include(&sum, from[e->diags].boxes + e->source, e);
        boxes[target] = sum;
        volume += (int64_t)sum.size[0] * sum.size[1];
        if (sum.largest > *largest) *largest = sum.largest;
    }
    return volume;
}

/* The sum for one target, from its first edge on. Returns the edge after its last. */
#define DEFINE_ADD_BOXES(name, type) \
    static const edge *name(const edge *e, const edge *end, const plane from[2], plane to) \
    { \
        box *target = to.boxes + e->target; \
        type *sum = (type *)to.coefficients + target->offset, largest = 0; \
        const int64_t volume = (int64_t)target->size[0] * target->size[1]; \
        for (int64_t k = 0; k < volume; k++) sum[k] = 0; \
        for (; e < end && to.boxes + e->target == target; e++) { \
            const box source = from[e->diags].boxes[e->source]; \
            const int64_t first_row = source.low[0] + e->area - target->low[0]; \
            const int64_t first_column = source.low[1] + e->dinv - target->low[1]; \
            for (int64_t row = 0; row < source.size[0]; row++) { \
                const type *restrict in = (const type *)from[e->diags].coefficients + \
                                          source.offset + row * source.size[1]; \
                type *restrict out = sum + (first_row + row) * target->size[1] + first_column; \
                for (int32_t k = 0; k < source.size[1]; k++) out[k] += in[k]; \
            } \
        } \
        for (int64_t k = 0; k < volume; k++) largest = sum[k] > largest ? sum[k] : largest; \
        target->largest = largest; \
        return e; \
    }

DEFINE_ADD_BOXES(add_boxes_16, uint16_t)
DEFINE_ADD_BOXES(add_boxes_32, uint32_t)
DEFINE_ADD_BOXES(add_boxes_64, uint64_t)

void shift_add(const edge *edges, size_t count, const plane from[2], plane to, size_t width,
               flag stop)
{
    for (const edge *e = edges, *end = edges + count; e < end && !*stop;)
        e = (width == 2 ? add_boxes_16 : width == 4 ? add_boxes_32 : add_boxes_64)(e, end, from, to);
}

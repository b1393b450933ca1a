/* The inner loop of the sweep: add shifted copies of boxes of coefficients. See _shift_add.pyi. */
#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <stdint.h>

/* A dense array [z][q][t] at `offset`, whose first entry has the exponents `low`. */
typedef struct {
    int64_t offset, low[3], size[3];
} box;

typedef struct {
    int32_t source, target, shift[3];
} edge;

#define ADD_LINE(type) \
    for (int64_t t = 0; t < length; t++) ((type *)sum)[t] += ((const type *)line)[t]

static void add_box(char *targets, const box *to, const char *sources, const box *from,
                    const int32_t *shift, Py_ssize_t width)
{
    int64_t corner[3];
    for (int axis = 0; axis < 3; axis++)
        corner[axis] = from->low[axis] + shift[axis] - to->low[axis];
    const char *restrict line = sources + from->offset * width;
    const int64_t length = from->size[2];
    for (int64_t z = 0; z < from->size[0]; z++)
        for (int64_t q = 0; q < from->size[1]; q++, line += length * width) {
            int64_t row = (corner[0] + z) * to->size[1] + corner[1] + q;
            char *restrict sum = targets + (to->offset + row * to->size[2] + corner[2]) * width;
            if (width == 2) ADD_LINE(uint16_t);
            else if (width == 4) ADD_LINE(uint32_t);
            else ADD_LINE(uint64_t);
        }
}

static PyObject *shift_add(PyObject *Py_UNUSED(self), PyObject *args)
{
    Py_buffer edges, sources, source_boxes, targets, target_boxes, stop;
    if (!PyArg_ParseTuple(args, "y*y*y*w*y*y*", &edges, &sources, &source_boxes, &targets,
                          &target_boxes, &stop))
        return NULL;
    const edge *e = edges.buf;
    const box *from = source_boxes.buf, *to = target_boxes.buf;
    const volatile char *stopped = stop.buf;
    Py_BEGIN_ALLOW_THREADS
    for (size_t k = 0; k < (size_t)edges.len / sizeof *e && !*stopped; k++)
        add_box(targets.buf, to + e[k].target, sources.buf, from + e[k].source, e[k].shift,
                targets.itemsize);
    Py_END_ALLOW_THREADS
    Py_buffer *all[] = {&edges, &sources, &source_boxes, &targets, &target_boxes, &stop};
    for (size_t k = 0; k < sizeof all / sizeof *all; k++) PyBuffer_Release(all[k]);
    Py_RETURN_NONE;
}

static PyMethodDef methods[] = {{"shift_add", shift_add, METH_VARARGS, NULL}, {NULL, NULL, 0, NULL}};

static struct PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "_shift_add", .m_size = -1,
                                        .m_methods = methods};

PyMODINIT_FUNC PyInit__shift_add(void) { return PyModule_Create(&definition); }

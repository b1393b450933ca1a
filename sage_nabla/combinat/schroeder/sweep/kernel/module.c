/* The Python face of the sweep; _kernel.pyi describes each function.
   Arrays arrive as contiguous buffers, and every loop runs without the GIL. */
#include <Python.h>
#include <stdlib.h>

#include "sweep.h"

#define ITEMS(buffer, type) ((size_t)(buffer).len / sizeof(type))
#define EDGES(buffer) (buffer).buf, ITEMS(buffer, edge)
#define RELEASE(...) release((Py_buffer *[]){__VA_ARGS__, NULL})

static void release(Py_buffer **buffers)
{
    while (*buffers) PyBuffer_Release(*buffers++);
}

/* The caller's tuple keeps the arrays alive. */
static int parse_plane(PyObject *tuple, void *result)
{
    Py_buffer boxes, coefficients;
    if (!PyArg_ParseTuple(tuple, "w*w*", &boxes, &coefficients)) return 0;
    *(plane *)result = (plane){boxes.buf, coefficients.buf};
    RELEASE(&boxes, &coefficients);
    return 1;
}

/* The format "y#" would do, but Python 3.11 refuses it in a module built with the headers of 3.13. */
static PyObject *as_bytes(buffer b)
{
    return PyBytes_FromStringAndSize(b.data, (Py_ssize_t)b.size);
}

static PyObject *py_next_layer(PyObject *Py_UNUSED(self), PyObject *args)
{
    Py_buffer states, stop;
    if (!PyArg_ParseTuple(args, "y*y*", &states, &stop)) return NULL;
    buffer following = {0}, edges = {0};
    int status;
    Py_BEGIN_ALLOW_THREADS
    status = next_layer(states.buf, (size_t)states.len, &following, &edges, stop.buf);
    Py_END_ALLOW_THREADS
    PyObject *result =
        status < 0 ? PyErr_NoMemory() : Py_BuildValue("NN", as_bytes(following), as_bytes(edges));
    free(following.data);
    free(edges.data);
    RELEASE(&states, &stop);
    return result;
}

static PyObject *py_cover(PyObject *Py_UNUSED(self), PyObject *args)
{
    Py_buffer edges, boxes;
    plane from[2];
    if (!PyArg_ParseTuple(args, "y*O&O&w*", &edges, parse_plane, from, parse_plane, from + 1, &boxes))
        return NULL;
    int64_t volume;
    uint64_t largest;
    Py_BEGIN_ALLOW_THREADS
    volume = cover(EDGES(edges), from, boxes.buf, &largest);
    Py_END_ALLOW_THREADS
    RELEASE(&edges, &boxes);
    return Py_BuildValue("LK", (long long)volume, (unsigned long long)largest);
}

static PyObject *py_shift_add(PyObject *Py_UNUSED(self), PyObject *args)
{
    Py_buffer edges, stop;
    plane from[2], to;
    Py_ssize_t width;
    if (!PyArg_ParseTuple(args, "y*O&O&O&ny*", &edges, parse_plane, from, parse_plane, from + 1,
                          parse_plane, &to, &width, &stop))
        return NULL;
    Py_BEGIN_ALLOW_THREADS
    shift_add(EDGES(edges), from, to, (size_t)width, stop.buf);
    Py_END_ALLOW_THREADS
    RELEASE(&edges, &stop);
    return Py_NewRef(Py_None);
}

/* The caller's tuple keeps the primes alive. */
static int parse_layout(PyObject *tuple, void *result)
{
    Py_ssize_t words;
    Py_buffer primes;
    if (!PyArg_ParseTuple(tuple, "ny*", &words, &primes)) return 0;
    *(layout *)result = (layout){(size_t)words, ITEMS(primes, uint64_t), primes.buf};
    RELEASE(&primes);
    return 1;
}

static PyObject *py_pack_state(PyObject *Py_UNUSED(self), PyObject *args)
{
    Py_buffer state, key;
    if (!PyArg_ParseTuple(args, "y*w*", &state, &key)) return NULL;
    pack_state(state.buf, (size_t)state.len, key.buf, ITEMS(key, uint64_t));
    RELEASE(&state, &key);
    return Py_NewRef(Py_None);
}

static PyObject *py_push_forward(PyObject *Py_UNUSED(self), PyObject *args)
{
    layout shape;
    Py_buffer weights, records, moved, shards, stop;
    if (!PyArg_ParseTuple(args, "O&y*y*w*w*y*", parse_layout, &shape, &weights, &records, &moved,
                          &shards, &stop))
        return NULL;
    size_t read = ITEMS(records, uint64_t) / (shape.words + shape.points), written;
    Py_BEGIN_ALLOW_THREADS
    written = push_forward(shape, weights.buf, records.buf, &read, moved.buf, shards.buf,
                           (size_t)shards.len, stop.buf);
    Py_END_ALLOW_THREADS
    RELEASE(&weights, &records, &moved, &shards, &stop);
    return Py_BuildValue("nn", (Py_ssize_t)read, (Py_ssize_t)written);
}

static PyObject *py_merge(PyObject *Py_UNUSED(self), PyObject *args)
{
    layout shape;
    Py_ssize_t count;
    Py_buffer records, slots, moved, chosen, stop;
    if (!PyArg_ParseTuple(args, "O&w*nw*y*y*y*", parse_layout, &shape, &records, &count, &slots,
                          &moved, &chosen, &stop))
        return NULL;
    size_t total;
    Py_BEGIN_ALLOW_THREADS
    total = merge(shape, records.buf, (size_t)count, slots.buf, ITEMS(slots, uint32_t), moved.buf,
                  chosen.buf, ITEMS(chosen, int64_t), stop.buf);
    Py_END_ALLOW_THREADS
    RELEASE(&records, &slots, &moved, &chosen, &stop);
    return PyLong_FromSize_t(total);
}

static PyMethodDef methods[] = {
    {"next_layer", py_next_layer, METH_VARARGS, NULL},
    {"cover", py_cover, METH_VARARGS, NULL},
    {"shift_add", py_shift_add, METH_VARARGS, NULL},
    {"pack_state", py_pack_state, METH_VARARGS, NULL},
    {"push_forward", py_push_forward, METH_VARARGS, NULL},
    {"merge", py_merge, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};

static struct PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "_kernel", .m_size = -1,
                                        .m_methods = methods};

PyMODINIT_FUNC PyInit__kernel(void)
{
    PyObject *module = PyModule_Create(&definition);
    if (module && (PyModule_AddIntMacro(module, MAX_LETTERS) || PyModule_AddIntMacro(module, SOURCE) ||
                   PyModule_AddIntMacro(module, LETTERS_IN_A_WORD) ||
                   PyModule_AddIntMacro(module, MAX_RECORDS)))
        Py_CLEAR(module);
    return module;
}

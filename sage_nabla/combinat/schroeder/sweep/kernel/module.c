/* The Python face of the sweep; _kernel.pyi describes each function.
   Arrays arrive as contiguous buffers, and every loop runs without the GIL. */
#include <Python.h>
#include <stdlib.h>

#include "sweep.h"

#define EDGES(buffer) (buffer).buf, (size_t)(buffer).len / sizeof(edge)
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

static PyObject *py_pull_back(PyObject *Py_UNUSED(self), PyObject *args)
{
    Py_buffer edges, weights, later, earlier, stop;
    unsigned long long prime;
    Py_ssize_t dinvs;
    if (!PyArg_ParseTuple(args, "y*Ky*ny*w*y*", &edges, &prime, &weights, &dinvs, &later, &earlier,
                          &stop))
        return NULL;
    Py_BEGIN_ALLOW_THREADS
    pull_back(EDGES(edges), prime, weights.buf, (size_t)dinvs, later.buf, earlier.buf, stop.buf);
    Py_END_ALLOW_THREADS
    RELEASE(&edges, &weights, &later, &earlier, &stop);
    return Py_NewRef(Py_None);
}

static PyMethodDef methods[] = {
    {"next_layer", py_next_layer, METH_VARARGS, NULL},
    {"cover", py_cover, METH_VARARGS, NULL},
    {"shift_add", py_shift_add, METH_VARARGS, NULL},
    {"pull_back", py_pull_back, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};

static struct PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "_kernel", .m_size = -1,
                                        .m_methods = methods};

PyMODINIT_FUNC PyInit__kernel(void)
{
    PyObject *module = PyModule_Create(&definition);
    if (module && (PyModule_AddIntMacro(module, MAX_LETTERS) || PyModule_AddIntMacro(module, SOURCE)))
        Py_CLEAR(module);
    return module;
}

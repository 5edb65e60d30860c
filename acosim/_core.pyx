# cython: auto_pickle=False, binding=False, cdivision=True
"""The binding: checks what could hurt the C core, releases the GIL and calls it.

Vertices are indices here. Nothing imports NumPy, which a scenario should not wait for.
"""

from cpython cimport array
from cpython.buffer cimport PyBUF_WRITABLE, PyBuffer_Release, PyObject_GetBuffer
from cpython.bytes cimport PyBytes_FromStringAndSize
from cpython.exc cimport PyErr_CheckSignals
from cpython.mem cimport PyMem_Free, PyMem_Malloc
from cpython.pythread cimport PyThread_get_thread_ident
from libc.math cimport INFINITY, fabs, isinf, isnan
from libc.stdint cimport INT64_MAX, int64_t, uint32_t, uint64_t
from libc.stdio cimport fflush
from libc.string cimport memcpy, memset

from acosim cimport _aco as c

import array
from numbers import Real

from acosim._base import limits
from acosim._base.errors import BusyError, InputError


cdef int check(c.aco_status status) except -1:
    if status == c.ACO_OK:
        return 0
    if status == c.ACO_NO_MEMORY:
        raise MemoryError("the simulation ran out of memory")
    if status == c.ACO_NO_THREADS:
        raise OSError("the system cannot start that many threads; ask for fewer")
    if status == c.ACO_NEGATIVE_CYCLE:
        raise InputError("the graph has a negative cycle, so it has no shortest distances")
    if status == c.ACO_NEGATIVE_WEIGHT:
        raise InputError(
            "negative weights need mmas on a graph, because the other algorithms divide by costs"
        )
    if status == c.ACO_NEGATIVE_PHEROMONE:
        raise InputError(
            "a pheromone cannot be negative, except in sga, and in cross-entropy with steps"
        )
    if status == c.ACO_PHEROMONE_OFF_SCALE:
        raise InputError(
            "that pheromone is too far out of scale with the weights to compute with. Choose a"
            " value nearer to the current pheromones"
        )
    if status == c.ACO_TOO_MANY_TRAILS:
        raise InputError(
            "too many edges of one city beyond its candidates have their pheromone set: all cities"
            f" together would need over {limits.TRAILS:,} trails"
        )
    if status == c.ACO_NO_WEIGHTS:
        raise InputError(
            "this problem has no weights to read or change, as its cost is not a sum over arcs;"
            " it takes noise on the whole cost, or a cost function"
        )
    if status == c.ACO_FIXED_SHAPE:
        raise InputError("only cities that have coordinates can move")
    if status == c.ACO_SCHEDULED_ARC:
        raise InputError("the weight schedule names that arc; replace the schedule first")
    if status == c.ACO_NO_SEARCH_COLONY:
        raise InputError("depositing has no meaning for λ-MMAS, which has its own update")
    if status == c.ACO_PLAIN_COSTS:
        raise InputError(
            "subpaths cannot be shared under noise or a cost function. Set sharing to none"
        )
    if status == c.ACO_COST_FUNCTION:
        raise InputError("under a cost function there are no exact distances")
    if status == c.ACO_DAMAGED:
        raise InputError("the saved simulation is damaged")
    if status == c.ACO_UNKNOWN_RULE or status == c.ACO_WRONG_PARAMETERS:
        raise ValueError(
            "the core has no such rule, or the settings are not the ones it declares: it needs"
            " each of the rule's own and each shared one in csrc/settings.h, and takes no other"
        )
    raise ValueError(f"the core refused a call that should have been checked (status {status})")


cdef inline int index(object vertex, int count) except -1:
    if type(vertex) is not int or not 0 <= <int>vertex < count:
        raise InputError(f"a vertex must be a whole number from 0 to {count - 1}, not {vertex!r}")
    return vertex


cdef dict TEMPLATES = {code: array.array(code) for code in "id"}


cdef array.array new_array(str code, Py_ssize_t count, const void *values=NULL):
    cdef array.array result = array.clone(TEMPLATES[code], count, True)
    if values and count:
        memcpy(result.data.as_voidptr, values, count * result.ob_descr.itemsize)
    return result


def gather(list values, const int[::1] indices):
    """values[i] for each of the indices, as an array of ints."""
    cdef array.array result = new_array("i", len(indices))
    cdef Py_ssize_t i
    for i in range(len(indices)):
        result.data.as_ints[i] = values[indices[i]]
    return result


def flush_files():
    """Flushes every C stream, and so the files that a Lua script left open."""
    with nogil:
        fflush(NULL)


cdef class Stream:
    cdef c.aco_stream stream

    def __cinit__(self, uint64_t seed, uint32_t family, uint32_t number):
        self.seed(seed, family, number)

    def seed(self, uint64_t seed, uint32_t family, uint32_t number):
        c.aco_stream_seed(&self.stream, seed, family, number)

    def uniform(self):
        return c.aco_uniform(&self.stream)


include "_binding/problems.pxi"
include "_binding/rules.pxi"
include "_binding/simulation.pxi"
include "_binding/lua.pxi"
include "_binding/functions.pxi"

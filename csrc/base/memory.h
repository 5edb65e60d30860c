/* Allocation with overflow checks. Constructors chain ACO_NEW with && and, on failure, free the
 * half-built object: every destructor accepts zeroed fields. */
#ifndef ACO_MEMORY_H
#define ACO_MEMORY_H

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

static inline void *aco_zeroed(size_t count, size_t size) {
    return calloc(count ? count : 1, size);
}

/* `slot` is the address of a pointer, which stays as it is on failure. */
static inline bool aco_resize(void *slot, size_t count, size_t size) {
    void *block;
    if (count > SIZE_MAX / size) return false;
    memcpy(&block, slot, sizeof block);
    if (!(block = realloc(block, (count ? count : 1) * size))) return false;
    memcpy(slot, &block, sizeof block);
    return true;
}

/* Of `count` items, takes out the one at `place` if `added` is -1, or puts a zeroed one there if it
 * is 1, for which there must be room. */
static inline void aco_splice(void *array, size_t size, int count, int place, int added) {
    char *at = (char *)array + (size_t)place * size;
    if (added < 0) memmove(at, at + size, (size_t)(count - place - 1) * size);
    if (added > 0) {
        memmove(at + size, at, (size_t)(count - place) * size);
        memset(at, 0, size);
    }
}

/* Likewise, but a new item is `value`. */
static inline void aco_splice_real(double *array, int count, int place, int added, double value) {
    aco_splice(array, sizeof *array, count, place, added);
    if (added > 0) array[place] = value;
}

#define ACO_NEW(array, count) (((array) = aco_zeroed((size_t)(count), sizeof *(array))) != NULL)
#define ACO_RESIZE(array, count) aco_resize(&(array), (size_t)(count), sizeof *(array))
#define ACO_COPY(to, from, count) memcpy(to, from, (size_t)(count) * sizeof *(to))

#endif

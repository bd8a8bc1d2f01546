/* Allocation that checks for overflow, and the one way to grow an array. */
#ifndef MDSI_MEMORY_H
#define MDSI_MEMORY_H

#include <mdspline/base.h>

#define MDSI_COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* Makes room for `needed` items in the pointer `items`, whose size_t `capacity` it updates. False,
 * with both unchanged, if memory runs out. */
#define MDSI_RESERVE(items, capacity, needed) \
    ((needed) <= (capacity) || mdsi_grow(&(items), &(capacity), needed, sizeof *(items)))

bool mdsi_grow(void *items, size_t *capacity, size_t needed, size_t item_size);

/* An uninitialised array for free(); NULL only on overflow or when memory runs out. */
void *mdsi_allocate(size_t count, size_t item_size);

/* Copies a public struct that starts with its size, from a caller built against any release. What
 * the caller lacks, or all of it if `given` is NULL, is zero. `initializer` is for the message. */
mds_status mdsi_copy_sized(void *copy, size_t size, const void *given, const char *initializer,
                           mds_error *error);

/* The way back: fills as much of a caller's struct as it has, and keeps its size. */
mds_status mdsi_fill_sized(void *given, const void *values, size_t size, const char *initializer,
                           mds_error *error);

#endif

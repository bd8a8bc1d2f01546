#include "lib/base/memory.h"

#include "lib/base/error.h"
#include <stdlib.h>
#include <string.h>

bool mdsi_grow(void *items, size_t *capacity, size_t needed, size_t item_size) {
    size_t wanted = *capacity + *capacity / 2 + 16;
    wanted = wanted < needed ? needed : wanted;
    if (wanted > SIZE_MAX / 2 / item_size) {
        return false;
    }
    /* `items` is the address of a pointer of any type, which only memcpy may touch. */
    void *memory = NULL;
    memcpy(&memory, items, sizeof memory);
    memory = realloc(memory, wanted * item_size);
    if (!memory) {
        return false;
    }
    memcpy(items, &memory, sizeof memory);
    *capacity = wanted;
    return true;
}

void *mdsi_allocate(size_t count, size_t item_size) {
    if (item_size > 0 && count > SIZE_MAX / 2 / item_size) {
        return NULL;
    }
    const size_t bytes = count * item_size;
    return malloc(bytes > 0 ? bytes : 1);
}

void mds_free(void *buffer) {
    free(buffer);
}

/* How many of `size` bytes the caller's struct has. */
static mds_status shared_size(const void *given, size_t size, const char *initializer,
                              size_t *shared, mds_error *error) {
    memcpy(shared, given, sizeof *shared);
    if (*shared < sizeof *shared) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT, "a struct has no size: start it from %s",
                         initializer);
    }
    *shared = *shared < size ? *shared : size;
    return MDS_OK;
}

mds_status mdsi_copy_sized(void *copy, size_t size, const void *given, const char *initializer,
                           mds_error *error) {
    memset(copy, 0, size);
    if (given) {
        size_t shared = 0;
        MDSI_CHECK(shared_size(given, size, initializer, &shared, error));
        memcpy(copy, given, shared);
    }
    memcpy(copy, &size, sizeof size);
    return MDS_OK;
}

mds_status mdsi_fill_sized(void *given, const void *values, size_t size, const char *initializer,
                           mds_error *error) {
    size_t shared = 0;
    MDSI_CHECK(shared_size(given, size, initializer, &shared, error));
    memcpy((size_t *)given + 1, (const size_t *)values + 1, shared - sizeof shared);
    return MDS_OK;
}

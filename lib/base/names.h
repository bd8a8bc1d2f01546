/* A set of strings, each stored once and numbered in the order of arrival. Zeroed is empty. */
#ifndef MDSI_NAMES_H
#define MDSI_NAMES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define MDSI_NOT_FOUND SIZE_MAX

typedef struct mdsi_names {
    char **items; /* NUL-terminated; a string never moves */
    size_t count;
    size_t capacity;
    size_t *slots; /* open addressing: an index + 1, or 0 */
    size_t slot_count;
} mdsi_names;

/* The index of the `length` bytes at `text` (no NUL among them), or MDSI_NOT_FOUND. */
size_t mdsi_names_find(const mdsi_names *names, const char *text, size_t length);

/* The same, adding the string if it is new; MDSI_NOT_FOUND if memory runs out. */
size_t mdsi_names_add(mdsi_names *names, const char *text, size_t length);

void mdsi_names_free(mdsi_names *names);

#endif

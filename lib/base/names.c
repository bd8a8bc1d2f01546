#include "lib/base/names.h"

#include "lib/base/memory.h"
#include <stdlib.h>
#include <string.h>

/* FNV-1a, with the high bits folded down because the table uses the low ones. */
static size_t hash(const char *text, size_t length) {
    uint64_t value = 0xCBF29CE484222325U;
    for (size_t i = 0; i < length; i++) {
        value = (value ^ (unsigned char)text[i]) * 0x100000001B3U;
    }
    return (size_t)(value ^ (value >> 32U));
}

/* The slot that holds the string, or the free one where it belongs. */
static size_t *slot_of(const mdsi_names *names, const char *text, size_t length) {
    const size_t mask = names->slot_count - 1;
    for (size_t i = hash(text, length) & mask;; i = (i + 1) & mask) {
        if (names->slots[i] == 0) {
            return &names->slots[i];
        }
        const char *item = names->items[names->slots[i] - 1];
        if (strnlen(item, length + 1) == length && memcmp(item, text, length) == 0) {
            return &names->slots[i];
        }
    }
}

static bool grow_slots(mdsi_names *names) {
    const size_t slot_count = names->slot_count ? 2 * names->slot_count : 16;
    size_t *slots = calloc(slot_count, sizeof *slots);
    if (!slots) {
        return false;
    }
    free(names->slots);
    names->slots = slots;
    names->slot_count = slot_count;
    for (size_t i = 0; i < names->count; i++) {
        *slot_of(names, names->items[i], strlen(names->items[i])) = i + 1;
    }
    return true;
}

size_t mdsi_names_find(const mdsi_names *names, const char *text, size_t length) {
    return names->count ? *slot_of(names, text, length) - 1 : MDSI_NOT_FOUND;
}

size_t mdsi_names_add(mdsi_names *names, const char *text, size_t length) {
    if (2 * names->count >= names->slot_count && !grow_slots(names)) {
        return MDSI_NOT_FOUND;
    }
    size_t *slot = slot_of(names, text, length);
    if (*slot == 0) {
        char *copy =
            length < SIZE_MAX && MDSI_RESERVE(names->items, names->capacity, names->count + 1)
                ? malloc(length + 1)
                : NULL;
        if (!copy) {
            return MDSI_NOT_FOUND;
        }
        memcpy(copy, text, length);
        copy[length] = '\0';
        names->items[names->count++] = copy;
        *slot = names->count;
    }
    return *slot - 1;
}

void mdsi_names_free(mdsi_names *names) {
    for (size_t i = 0; i < names->count; i++) {
        free(names->items[i]);
    }
    free(names->items);
    free(names->slots);
    *names = (mdsi_names){0};
}

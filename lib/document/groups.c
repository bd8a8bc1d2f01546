#include "lib/document/groups.h"

#include "lib/base/memory.h"
#include <stdlib.h>

bool mdsi_groups_add(mdsi_groups *groups, const char *name, size_t length, bool layer,
                     size_t *group) {
    const size_t index = mdsi_names_add(&groups->names, name, length);
    if (index == MDSI_NOT_FOUND ||
        !MDSI_RESERVE(groups->items, groups->capacity, groups->count + 1)) {
        return false;
    }
    groups->items[groups->count++] = (mdsi_group){index, *group, layer};
    *group = groups->count;
    return true;
}

void mdsi_groups_free(mdsi_groups *groups) {
    free(groups->items);
    mdsi_names_free(&groups->names);
}

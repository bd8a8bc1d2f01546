/* Other names by which shapes can be selected: those of the groups and layers around them. A group
 * of several names is a chain with one link for each. */
#ifndef MDSI_GROUPS_H
#define MDSI_GROUPS_H

#include "lib/base/names.h"

typedef struct mdsi_group {
    size_t name;  /* in `names` */
    size_t outer; /* an earlier group, or 0 */
    bool layer;   /* it may be asked for as a layer too */
} mdsi_group;

/* Zeroed is empty. Group n is items[n - 1]. */
typedef struct mdsi_groups {
    mdsi_group *items;
    size_t count, capacity;
    mdsi_names names;
} mdsi_groups;

/* Adds a group inside `*group`, and makes that the new one. False if memory runs out. */
bool mdsi_groups_add(mdsi_groups *groups, const char *name, size_t length, bool layer,
                     size_t *group);

void mdsi_groups_free(mdsi_groups *groups);

#endif

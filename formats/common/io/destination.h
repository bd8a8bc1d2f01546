/* Where an output goes. A regular file is built without a name and given one at the end, so that
 * no failure, not even a kill, leaves half of it or harms the file it replaces. Devices, pipes and
 * standard output are written as they are. Each call returns 0 or an errno code. */
#ifndef MDSI_DESTINATION_H
#define MDSI_DESTINATION_H

#include <stdbool.h>

typedef struct mdsi_destination {
    int descriptor; /* to write to; -1 if there is none */
    char *target;   /* the path with its links followed; NULL if written as it is */
    bool replaces;
} mdsi_destination;

/* Call mdsi_destination_close afterwards, whatever the result. */
int mdsi_destination_open(mdsi_destination *destination, const char *path);
int mdsi_destination_commit(mdsi_destination *destination);
void mdsi_destination_close(mdsi_destination *destination);

/* What stands in for O_TMPFILE on a file system without it: a file beside `target`, unlinked at
 * once. The commit then has to copy it. */
int mdsi_open_unlinked(const char *target, int *descriptor);

#endif

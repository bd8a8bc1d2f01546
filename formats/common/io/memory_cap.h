/* Default limits that follow a cap on the process's memory, so that too large an input is refused
 * by name before the memory runs out. */
#ifndef MDSI_MEMORY_CAP_H
#define MDSI_MEMORY_CAP_H

#include <stddef.h>

/* Each returns `usual`, or less under a cap (ulimit -v or -d). */
size_t mdsi_affordable_points(size_t usual);
size_t mdsi_affordable_input(size_t usual);

#endif

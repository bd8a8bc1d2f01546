/* A loop whose turns run on several threads. */
#ifndef MDSI_PARALLEL_H
#define MDSI_PARALLEL_H

#include <mdspline/base.h>

/* One turn. It may change only what belongs to its index, and must not call back to the user. */
typedef mds_status mdsi_task(void *context, size_t index, mds_error *error);

/* Runs turns 0 to count - 1 on up to `jobs` threads, of which the caller's is one. The failure
 * returned is that of the lowest index, as in a plain loop; later turns may or may not have run. */
mds_status mdsi_parallel_for(size_t count, int jobs, mdsi_task *task, void *context,
                             mds_error *error);

/* One lock, for the global state of the libraries that we call. It does not nest. */
void mdsi_lock_libraries(void);
void mdsi_unlock_libraries(void);

#endif

/* The inside of a space. */
#ifndef MDSI_SPACE_H
#define MDSI_SPACE_H

#include <mdspline/space.h>

/* Every array lies in the allocation of the space, or of the curve that holds it. */
struct mds_space {
    size_t piece_count;
    size_t dimension;
    double *breaks;    /* piece_count + 1 */
    int *degrees;      /* piece_count */
    int *continuities; /* by break-point; the first and last are the seam's, or 0 */
    uint32_t *offsets; /* by break-point: the index of its point in the Bézier chain */
    uint32_t *firsts;  /* by break-point: the first basis function of the piece that starts there */
    /* NULL, or by break-point: NULL, or its connection matrix of order continuity + 1, by rows. */
    const double **connections;
    int max_degree;
    bool periodic;
    bool smooth; /* some join is C1 or more */
};

/* A borrowed, unchecked description of a space. */
typedef struct mdsi_layout {
    size_t piece_count;
    const double *breaks;
    const int *degrees;
    const int *continuities; /* piece_count - 1 inner ones, or NULL for all C0 */
    bool periodic;
    int seam_continuity;
    const double *const *connections; /* as in mds_space; the seam's is the first */
} mdsi_layout;

mdsi_layout mdsi_space_layout(const mds_space *space);
mds_status mdsi_space_make(const mdsi_layout *layout, mds_space **result, mds_error *error);

/* The two halves of mdsi_space_make, for a curve to place its space in its own allocation. The
 * first checks the layout and fills the counts of `space`; the second fills its arrays. */
mds_status mdsi_space_plan(const mdsi_layout *layout, mds_space *space, size_t *bezier_count,
                           size_t *bytes, mds_error *error);
void mdsi_space_place(const mdsi_layout *layout, mds_space *space, void *memory);

/* The order up to which derivatives really agree at a break-point: its continuity, or less where
 * a connection matrix departs from the identity. */
int mdsi_space_parametric_continuity(const mds_space *space, size_t break_index);

/* Finds the piece that answers at t, and t's place u in [0, 1] on it. A periodic space wraps t
 * around; any other refuses one outside its break-points. */
mds_status mdsi_space_locate(const mds_space *space, double t, bool from_left, size_t *piece,
                             double *u, mds_error *error);

/* The highest continuity that a break-point between these degrees can have. */
static inline int mdsi_most_continuity(int left, int right) {
    return left == right ? left - 1 : (left < right ? left : right);
}

static inline double mdsi_space_width(const mds_space *space, size_t piece) {
    return space->breaks[piece + 1] - space->breaks[piece];
}

#endif

#include "lib/space/space.h"

#include "lib/base/error.h"
#include "lib/base/vector.h"
#include "lib/space/connections.h"
#include "lib/space/extraction.h"
#include <stdlib.h>
#include <string.h>

static int continuity_at(const mdsi_layout *layout, size_t break_index) {
    if (break_index == 0 || break_index == layout->piece_count) {
        return layout->periodic ? layout->seam_continuity : 0;
    }
    return layout->continuities ? layout->continuities[break_index - 1] : 0;
}

static mds_status check_piece(const mdsi_layout *layout, size_t piece, mds_error *error) {
    const double from = layout->breaks[piece];
    const double to = layout->breaks[piece + 1];
    const int degree = layout->degrees[piece];
    if (!(fabs(from) <= MDSI_HUGE && fabs(to) <= MDSI_HUGE)) {
        const size_t index = fabs(from) <= MDSI_HUGE ? piece + 1 : piece;
        return mdsi_fail(error, MDS_ERROR_ARGUMENT,
                         "break-point %zu is %g; the limit is a finite number up to %g", index,
                         layout->breaks[index], MDSI_HUGE);
    }
    if (!(to - from >= 1 / MDSI_HUGE)) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT,
                         "break-points must rise, but %.15g is followed by %.15g", from, to);
    }
    if (degree < 1) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT, "piece %zu has degree %d; the lowest is 1",
                         piece, degree);
    }
    if (degree > MDS_MAX_DEGREE) {
        return mdsi_fail(error, MDS_ERROR_LIMIT, "piece %zu has degree %d; the limit is %d", piece,
                         degree, MDS_MAX_DEGREE);
    }
    return MDS_OK;
}

static mds_status check_join(const mdsi_layout *layout, size_t break_index, mds_error *error) {
    const int continuity = continuity_at(layout, break_index);
    const int left = layout->degrees[(break_index ? break_index : layout->piece_count) - 1];
    const int right = layout->degrees[break_index];
    const int most = mdsi_most_continuity(left, right);
    if (continuity < 0 || continuity > most) {
        return mdsi_fail(
            error, MDS_ERROR_ARGUMENT,
            "%s %zu (at %.15g) has continuity %d; between degrees %d and %d it must be 0 to %d",
            break_index ? "break-point" : "the seam, break-point", break_index,
            layout->breaks[break_index], continuity, left, right, most);
    }
    if (layout->connections && layout->connections[break_index]) {
        return mdsi_check_connection(layout->connections[break_index], continuity, break_index,
                                     layout->breaks[break_index], error);
    }
    return MDS_OK;
}

static size_t matrix_size(const mdsi_layout *layout, size_t break_index) {
    const size_t order = (size_t)continuity_at(layout, break_index) + 1;
    return layout->connections[break_index] ? order * order : 0;
}

/* Without smooth joins, `firsts` is `offsets`. */
static size_t array_bytes(const mdsi_layout *layout, bool smooth) {
    const size_t breaks = layout->piece_count + 1;
    size_t bytes =
        breaks * (sizeof(double) + 2 * sizeof(int) + (smooth ? 2 : 1) * sizeof(uint32_t));
    for (size_t i = 0; layout->connections && i < breaks; i++) {
        bytes += sizeof(double *) +
                 (i < layout->piece_count ? matrix_size(layout, i) : 0) * sizeof(double);
    }
    return bytes;
}

mds_status mdsi_space_plan(const mdsi_layout *layout, mds_space *space, size_t *bezier_count,
                           size_t *bytes, mds_error *error) {
    if (layout->piece_count == 0 || !layout->breaks || !layout->degrees) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT, "a space needs at least one piece");
    }
    *space = (mds_space){.piece_count = layout->piece_count, .periodic = layout->periodic};
    uint64_t degrees = 0;
    uint64_t continuities = 0;
    for (size_t piece = 0; piece < layout->piece_count; piece++) {
        MDSI_CHECK(check_piece(layout, piece, error));
        const int degree = layout->degrees[piece];
        degrees += (uint64_t)degree;
        space->max_degree = degree > space->max_degree ? degree : space->max_degree;
    }
    for (size_t join = layout->periodic ? 0 : 1; join < layout->piece_count; join++) {
        MDSI_CHECK(check_join(layout, join, error));
        continuities += (uint64_t)continuity_at(layout, join);
    }
    if (degrees >= UINT32_MAX || degrees > SIZE_MAX / 128) {
        return mdsi_fail(error, MDS_ERROR_LIMIT, "%zu pieces are past the limit of one curve",
                         layout->piece_count);
    }
    space->smooth = continuities > 0;
    space->dimension = (size_t)(degrees - continuities) + (layout->periodic ? 0 : 1);
    *bezier_count = (size_t)degrees + 1;
    *bytes = array_bytes(layout, space->smooth);
    return MDS_OK;
}

/* Returns the end of what it placed. */
static void *place_connections(const mdsi_layout *layout, mds_space *space, double *memory) {
    const size_t count = layout->piece_count;
    size_t total = 0;
    for (size_t i = 0; i < count; i++) {
        total += matrix_size(layout, i);
    }
    space->connections = (void *)(memory + total);
    for (size_t i = 0; i < count; i++) {
        const size_t size = matrix_size(layout, i);
        space->connections[i] =
            size ? memcpy(memory, layout->connections[i], size * sizeof *memory) : NULL;
        memory += size;
    }
    space->connections[count] = space->connections[0];
    return space->connections + count + 1;
}

void mdsi_space_place(const mdsi_layout *layout, mds_space *space, void *memory) {
    const size_t count = layout->piece_count;
    space->breaks = memmove(memory, layout->breaks, (count + 1) * sizeof(double));
    void *rest = space->breaks + count + 1;
    space->degrees = layout->connections ? place_connections(layout, space, rest) : rest;
    space->continuities = space->degrees + count;
    space->offsets = (uint32_t *)(space->continuities + count + 1);
    space->firsts = space->smooth ? space->offsets + count + 1 : space->offsets;
    space->continuities[0] = continuity_at(layout, 0);
    space->offsets[0] = space->firsts[0] = 0;
    for (size_t piece = 0; piece < count; piece++) {
        const int degree = layout->degrees[piece];
        const int continuity = continuity_at(layout, piece + 1);
        space->degrees[piece] = degree;
        space->continuities[piece + 1] = continuity;
        space->offsets[piece + 1] = space->offsets[piece] + (uint32_t)degree;
        space->firsts[piece + 1] = space->firsts[piece] + (uint32_t)(degree - continuity);
    }
}

mds_status mdsi_space_make(const mdsi_layout *layout, mds_space **result, mds_error *error) {
    *result = NULL;
    mds_space plan;
    size_t bezier_count = 0;
    size_t bytes = 0;
    MDSI_CHECK(mdsi_space_plan(layout, &plan, &bezier_count, &bytes, error));
    mds_space *space = malloc(sizeof *space + bytes);
    if (!space) {
        return mdsi_no_memory(error);
    }
    *space = plan;
    mdsi_space_place(layout, space, space + 1);
    const mds_status status = space->connections ? mdsi_check_basis(space, error) : MDS_OK;
    if (status != MDS_OK) {
        free(space);
        return status;
    }
    *result = space;
    return MDS_OK;
}

mdsi_layout mdsi_space_layout(const mds_space *space) {
    return (mdsi_layout){.piece_count = space->piece_count,
                         .breaks = space->breaks,
                         .degrees = space->degrees,
                         .continuities = space->continuities + 1,
                         .periodic = space->periodic,
                         .seam_continuity = space->continuities[0],
                         .connections = space->connections};
}

int mdsi_space_parametric_continuity(const mds_space *space, size_t break_index) {
    const int continuity = space->continuities[break_index];
    const double *matrix = space->connections ? space->connections[break_index] : NULL;
    for (int row = 1; matrix && row <= continuity; row++) {
        for (int column = 0; column <= row; column++) {
            if (matrix[row * (continuity + 1) + column] != (row == column ? 1 : 0)) {
                return row - 1;
            }
        }
    }
    return continuity;
}

mds_status mds_space_create(size_t piece_count, const double *breaks, const int *degrees,
                            const int *continuities, mds_space **result, mds_error *error) {
    const mdsi_layout layout = {piece_count, breaks, degrees, continuities, false, 0, NULL};
    return mdsi_space_make(&layout, result, error);
}

mds_status mds_space_create_periodic(size_t piece_count, const double *breaks, const int *degrees,
                                     const int *continuities, int seam_continuity,
                                     mds_space **result, mds_error *error) {
    const mdsi_layout layout = {piece_count, breaks,          degrees, continuities,
                                true,        seam_continuity, NULL};
    return mdsi_space_make(&layout, result, error);
}

mds_status mds_space_with_connections(const mds_space *space, const double *const *matrices,
                                      mds_space **result, mds_error *error) {
    *result = NULL;
    if (matrices && matrices[0] && !space->periodic) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT,
                         "break-point 0 takes a connection matrix only in a periodic space");
    }
    mdsi_layout layout = mdsi_space_layout(space);
    layout.connections = matrices;
    return mdsi_space_make(&layout, result, error);
}

const double *mds_space_connection(const mds_space *space, size_t break_index) {
    return space->connections && break_index <= space->piece_count ? space->connections[break_index]
                                                                   : NULL;
}

void mds_space_free(mds_space *space) {
    free(space);
}

size_t mds_space_piece_count(const mds_space *space) {
    return space->piece_count;
}

size_t mds_space_dimension(const mds_space *space) {
    return space->dimension;
}

const double *mds_space_breaks(const mds_space *space) {
    return space->breaks;
}

const int *mds_space_degrees(const mds_space *space) {
    return space->degrees;
}

const int *mds_space_continuities(const mds_space *space) {
    return space->continuities + 1;
}

int mds_space_max_degree(const mds_space *space) {
    return space->max_degree;
}

bool mds_space_is_periodic(const mds_space *space) {
    return space->periodic;
}

int mds_space_seam_continuity(const mds_space *space) {
    return space->periodic ? space->continuities[0] : -1;
}

size_t mds_space_find_piece(const mds_space *space, double t) {
    size_t piece = 0;
    for (size_t count = space->piece_count; count > 1; count -= count / 2) {
        piece += space->breaks[piece + count / 2] <= t ? count / 2 : 0;
    }
    return piece;
}

/* Gives the functions from `first` to `last` this value. Indices past the dimension belong to a
 * later period, and so does their value. */
static void fill_partition(const mds_space *space, size_t first, size_t last, double value,
                           double *partition) {
    const double period = space->breaks[space->piece_count] - space->breaks[0];
    for (size_t i = first; i <= last; i++) {
        const size_t turns = i / space->dimension;
        partition[i % space->dimension] = value - (double)turns * period;
    }
}

void mds_space_partitions(const mds_space *space, double *starts, double *ends) {
    if (!space->periodic) {
        starts[0] = space->breaks[0];
        ends[space->dimension - 1] = space->breaks[space->piece_count];
    }
    for (size_t piece = 0; piece < space->piece_count; piece++) {
        const size_t first = space->firsts[piece];
        fill_partition(space, first + (size_t)space->continuities[piece] + 1,
                       first + (size_t)space->degrees[piece], space->breaks[piece], starts);
        for (size_t i = first; i < space->firsts[piece + 1]; i++) {
            ends[i] = space->breaks[piece + 1];
        }
    }
}

mds_status mdsi_space_locate(const mds_space *space, double t, bool from_left, size_t *piece,
                             double *u, mds_error *error) {
    const double first = space->breaks[0];
    const double last = space->breaks[space->piece_count];
    if (space->periodic && isfinite(t) && (t < first || t > last)) {
        const double offset = fmod(t - first, last - first);
        t = mdsi_min(offset < 0 ? last + offset : first + offset, last);
    }
    if (!(t >= first && t <= last)) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT, "the parameter %.15g is outside [%.15g, %.15g]",
                         t, first, last);
    }
    if (space->periodic && t == (from_left ? first : last)) {
        t = from_left ? last : first;
    }
    *piece = mds_space_find_piece(space, t);
    if (from_left && *piece > 0 && t == space->breaks[*piece]) {
        --*piece;
    }
    *u = (t - space->breaks[*piece]) / mdsi_space_width(space, *piece);
    return MDS_OK;
}

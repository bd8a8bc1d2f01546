#include "lib/curve/builder.h"

#include "lib/base/error.h"
#include "lib/base/memory.h"
#include <stdlib.h>
#include <string.h>

enum { HANDED_AT_ONCE = 1 << 15 }; /* points */

static size_t point_limit(const mdsi_builder *builder) {
    return builder->max_points ? builder->max_points : MDSI_MAX_POINTS;
}

/* Arrays that share a capacity grow through copies of it, so a failure leaves it true of all. */
static bool grow(mdsi_builder *builder, size_t pieces, size_t points) {
    size_t point_capacity = builder->point_capacity;
    size_t piece_capacities[2] = {builder->piece_capacity, builder->piece_capacity};
    return MDSI_RESERVE(builder->weights, point_capacity, points) &&
           MDSI_RESERVE(builder->points, builder->point_capacity, points) &&
           MDSI_RESERVE(builder->degrees, piece_capacities[0], pieces) &&
           MDSI_RESERVE(builder->continuities, piece_capacities[1], pieces) &&
           MDSI_RESERVE(builder->breaks, builder->piece_capacity, pieces);
}

static inline bool make_room(mdsi_builder *builder, size_t more_pieces, size_t more_points) {
    const size_t pieces = builder->piece_count + more_pieces + 1;
    const size_t points = builder->point_count + more_points;
    if (builder->failure != MDS_OK) {
        return false;
    }
    if (points > point_limit(builder)) {
        builder->failure = MDS_ERROR_LIMIT;
    } else if ((pieces > builder->piece_capacity || points > builder->point_capacity) &&
               !grow(builder, pieces, points)) {
        builder->failure = MDS_ERROR_MEMORY;
    }
    return builder->failure == MDS_OK;
}

void mdsi_builder_move(mdsi_builder *builder, mdsi_vec point) {
    builder->piece_count = builder->point_count = 0;
    builder->rational = builder->smooth = false;
    if (make_room(builder, 0, 1)) {
        builder->points[0] = point;
        builder->breaks[0] = 0;
        builder->point_count = 1;
    }
}

mdsi_vec mdsi_builder_current(const mdsi_builder *builder) {
    return builder->point_count ? builder->points[builder->point_count - 1] : (mdsi_vec){0, 0, 0};
}

/* Weights and continuities are written only once they matter, so a long polyline never touches the
 * memory that they have. */
static void start_weights(mdsi_builder *builder) {
    for (size_t i = 0; !builder->rational && i < builder->point_count; i++) {
        builder->weights[i] = 1;
    }
    builder->rational = true;
}

static inline void push_piece(mdsi_builder *builder, int degree, int continuity, double end) {
    const size_t piece = builder->piece_count++;
    const double start = builder->breaks[piece];
    builder->degrees[piece] = degree;
    if (continuity > 0 && !builder->smooth) {
        memset(builder->continuities, 0, piece * sizeof *builder->continuities);
        builder->smooth = true;
    }
    if (builder->smooth) {
        builder->continuities[piece] = continuity;
    }
    builder->breaks[piece + 1] = end > start ? end : nextafter(start, INFINITY);
}

/* Adds a piece from its points after the first. `weights`, or NULL, includes the first's; they are
 * scaled to meet the current one. */
static inline void add_piece(mdsi_builder *builder, int degree, const mdsi_vec *points,
                             const double *weights, double width) {
    if (builder->point_count == 0) {
        mdsi_builder_move(builder, (mdsi_vec){0, 0, 0});
    }
    if (!make_room(builder, 1, (size_t)degree)) {
        return;
    }
    push_piece(builder, degree, 0, builder->breaks[builder->piece_count] + width);
    if (weights) {
        start_weights(builder);
    }
    double *own = builder->weights + builder->point_count - 1;
    for (int i = 1; builder->rational && i <= degree; i++) {
        own[i] = weights && weights[i] != weights[0] ? weights[i] * (own[0] / weights[0]) : own[0];
    }
    for (int i = 0; i < degree; i++) {
        builder->points[builder->point_count++] = points[i];
    }
}

void mdsi_builder_line(mdsi_builder *builder, mdsi_vec end) {
    add_piece(builder, 1, &end, NULL, 1);
}

void mdsi_builder_quadratic(mdsi_builder *builder, mdsi_vec control, mdsi_vec end) {
    add_piece(builder, 2, (mdsi_vec[]){control, end}, NULL, 1);
}

void mdsi_builder_cubic(mdsi_builder *builder, mdsi_vec first, mdsi_vec second, mdsi_vec end) {
    add_piece(builder, 3, (mdsi_vec[]){first, second, end}, NULL, 1);
}

void mdsi_builder_conic(mdsi_builder *builder, mdsi_vec control, double weight, mdsi_vec end) {
    const double weights[3] = {1, weight, 1};
    add_piece(builder, 2, (mdsi_vec[]){control, end}, weight != 1 ? weights : NULL, 1);
}

/* Each control point is reached along the tangent from the piece's start, so a flat arc with a far
 * centre loses nothing. */
void mdsi_builder_arc(mdsi_builder *builder, const mdsi_arc *arc, mdsi_vec end) {
    const double quarters = ceil(fabs(arc->sweep) / (MDSI_PI / 2) - 1e-9);
    const int count = quarters > 1 ? (int)mdsi_min(quarters, 64) : 1;
    const double step = arc->sweep / count;
    const bool quarter = fabs(fabs(step) - MDSI_PI / 2) < 1e-15;
    const double weight = quarter ? sqrt(0.5) : cos(step / 2);
    const double reach = quarter ? copysign(1, step) : tan(step / 2);
    for (int i = 0; i < count; i++) {
        const mdsi_vec direction = mdsi_direction(arc->start + i * step);
        const mdsi_vec tangent =
            mdsi_add_scaled(mdsi_scale(arc->v, direction.x), arc->u, -direction.y);
        mdsi_builder_conic(builder, mdsi_add_scaled(mdsi_builder_current(builder), tangent, reach),
                           weight,
                           i + 1 < count ? mdsi_arc_point(arc, arc->start + (i + 1) * step) : end);
    }
}

void mdsi_builder_bulge(mdsi_builder *builder, double bulge, mdsi_vec end) {
    if (fabs(bulge) < DBL_EPSILON) {
        mdsi_builder_line(builder, end);
    } else {
        const mdsi_arc arc = mdsi_arc_from_bulge(mdsi_builder_current(builder), end, bulge);
        mdsi_builder_arc(builder, &arc, end);
    }
}

void mdsi_builder_bezier(mdsi_builder *builder, const mdsi_bezier *piece, double width) {
    if (builder->point_count == 0) {
        mdsi_builder_move(builder, piece->points[0]);
    }
    add_piece(builder, piece->degree, piece->points + 1, piece->rational ? piece->weights : NULL,
              width);
}

/* A smooth curve's shape depends on its widths, and moving its break-points far from 0 rounds
 * them. This power of two makes the narrowest wide enough to keep 32 bits. */
static double width_scale(const mds_space *space, double start) {
    double narrowest = INFINITY;
    for (size_t piece = 0; space->smooth && piece < space->piece_count; piece++) {
        narrowest = mdsi_min(narrowest, mdsi_space_width(space, piece));
    }
    const double shortfall = 0x1p-20 * fabs(start) / narrowest;
    return shortfall > 1 ? exp2(ceil(log2(shortfall))) : 1;
}

static void add_open_curve(mdsi_builder *builder, const mds_curve *curve, bool reversed) {
    const mds_space *space = &curve->space;
    const size_t pieces = space->piece_count;
    const size_t last = space->dimension - 1;
    if (!make_room(builder, pieces, last)) {
        return;
    }
    /* The first curve keeps its very break-points, negated if it is reversed. */
    const bool first = builder->piece_count == 0;
    const double origin = reversed ? 0 - space->breaks[pieces] : space->breaks[0];
    builder->breaks[0] = first ? origin : builder->breaks[0];
    const double start = builder->breaks[builder->piece_count];
    const double scale = width_scale(space, start);
    for (size_t i = 0; i < pieces; i++) {
        const size_t piece = reversed ? pieces - 1 - i : i;
        const double end = reversed ? 0 - space->breaks[piece] : space->breaks[piece + 1];
        push_piece(builder, space->degrees[piece],
                   space->continuities[reversed ? piece + 1 : piece],
                   first ? end : start + scale * (end - origin));
    }
    const double own = curve->weights ? curve->weights[reversed ? last : 0] : 1;
    if (curve->weights) {
        start_weights(builder);
    }
    double *weights = builder->weights + builder->point_count - 1;
    if (first) {
        weights[0] = own;
    }
    for (size_t i = 1; i <= last; i++) {
        const size_t index = reversed ? last - i : i;
        const double weight = curve->weights ? curve->weights[index] : 1;
        builder->points[builder->point_count++] = mdsi_curve_control_point(curve, index);
        if (builder->rational) {
            weights[i] = weight == own ? weights[0] : weight * (weights[0] / own);
        }
    }
}

void mdsi_builder_curve(mdsi_builder *builder, const mds_curve *curve, bool reversed) {
    if (builder->point_count == 0) {
        mdsi_builder_move(builder, reversed ? mdsi_curve_end(curve) : mdsi_curve_start(curve));
    }
    if (!curve->space.periodic && !curve->space.connections) {
        add_open_curve(builder, curve, reversed);
        return;
    }
    mds_curve *open = NULL;
    if (mdsi_curve_pieces(curve, 0, curve->space.piece_count, 0, &open, NULL) == MDS_OK) {
        add_open_curve(builder, open, reversed);
    } else {
        builder->failure = MDS_ERROR_MEMORY;
    }
    mds_curve_free(open);
}

void mdsi_builder_close(mdsi_builder *builder, double gap) {
    if (builder->piece_count == 0) {
        return;
    }
    if (mdsi_distance(mdsi_builder_current(builder), builder->points[0]) <= gap) {
        builder->points[builder->point_count - 1] = builder->points[0];
    } else {
        mdsi_builder_line(builder, builder->points[0]);
    }
}

/* An array that cannot shrink stays as it is. */
static void *shrink(void *items, size_t bytes) {
    void *smaller = realloc(items, bytes + 1);
    return smaller ? smaller : items;
}

/* Fills a long curve from its end, and gives back the builder's memory on the way, so that the two
 * are never both whole. */
static void hand_over(mdsi_builder *builder, mdsi_layout layout, mds_curve *curve) {
    for (size_t i = builder->point_count; i-- > 0;) {
        mdsi_store(curve->points + i * (size_t)curve->dimension, curve->dimension,
                   builder->points[i]);
        if (curve->weights) {
            curve->weights[i] = builder->weights[i];
        }
        if (i % HANDED_AT_ONCE == 0) {
            builder->points = shrink(builder->points, i * sizeof *builder->points);
            builder->weights = shrink(builder->weights, i * sizeof *builder->weights);
        }
    }
    layout.breaks =
        memcpy(curve->space.breaks, builder->breaks, (layout.piece_count + 1) * sizeof(double));
    builder->breaks = shrink(builder->breaks, 0);
    mdsi_space_place(&layout, &curve->space, curve->space.breaks);
    const mdsi_builder empty = {.max_points = builder->max_points, .dimension = builder->dimension};
    mdsi_builder_free(builder);
    *builder = empty;
}

static mds_status make_curve(mdsi_builder *builder, const mdsi_affine *map, bool may_close,
                             mds_curve **result, mds_error *error) {
    mdsi_vec *points = builder->points;
    bool flat = true;
    bool weighted = false;
    for (size_t i = 0; i < builder->point_count; i++) {
        /* Adding 0 turns a negative zero into a plain one. */
        points[i] = mdsi_add(map ? mdsi_map_point(map, points[i]) : points[i], (mdsi_vec){0, 0, 0});
        flat = flat && points[i].z == 0;
        weighted = weighted || (builder->rational && builder->weights[i] != builder->weights[0]);
    }
    const mdsi_layout layout = {.piece_count = builder->piece_count,
                                .breaks = builder->breaks,
                                .degrees = builder->degrees,
                                .continuities = builder->smooth ? builder->continuities + 1 : NULL};
    const int dimension = builder->dimension ? builder->dimension : (flat ? 2 : 3);
    const bool closed = may_close && mdsi_equal(points[0], mdsi_builder_current(builder));
    if (builder->point_count > 4 * (size_t)HANDED_AT_ONCE) {
        MDSI_CHECK(mdsi_curve_allocate(&layout, dimension, weighted, closed, result, error));
        hand_over(builder, layout, *result);
        return mdsi_curve_complete(result, error);
    }
    return mdsi_curve_from_vectors(&layout, dimension, points, weighted ? builder->weights : NULL,
                                   closed, result, error);
}

mds_status mdsi_builder_finish(mdsi_builder *builder, const mdsi_affine *map, bool may_close,
                               mds_curve **result, mds_error *error) {
    *result = NULL;
    mds_status status = MDS_OK;
    if (builder->failure == MDS_ERROR_LIMIT) {
        status = mdsi_fail(error, MDS_ERROR_LIMIT,
                           "a curve needs more control points than the limit of %zu",
                           point_limit(builder));
    } else if (builder->failure != MDS_OK) {
        status = mdsi_no_memory(error);
    } else if (builder->piece_count > 0) {
        status = make_curve(builder, map, may_close, result, error);
    }
    builder->piece_count = builder->point_count = 0;
    builder->failure = MDS_OK;
    return status;
}

void mdsi_builder_free(mdsi_builder *builder) {
    free(builder->points);
    free(builder->weights);
    free(builder->breaks);
    free(builder->degrees);
    free(builder->continuities);
    *builder = (mdsi_builder){0};
}

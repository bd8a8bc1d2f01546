#include "lib/region/loops.h"

#include "lib/base/memory.h"
#include <mdspline/operations.h>
#include <stdlib.h>

/* The sine of a turn that is taken for a corner when a loop's start is chosen. */
#define CORNER_SINE 1e-6

bool mdsi_pool_put(mdsi_pool *pool, const mdsi_bezier *piece, mdsi_stored *stored) {
    const size_t needed = pool->count + (size_t)piece->degree + 1;
    size_t capacity = pool->capacity;
    if (!MDSI_RESERVE(pool->weights, capacity, needed) ||
        !MDSI_RESERVE(pool->points, pool->capacity, needed)) {
        return false;
    }
    /* Weights only change the speed along a line. */
    *stored = (mdsi_stored){pool->count, piece->degree, piece->rational && piece->degree > 1};
    for (int i = 0; i <= piece->degree; i++) {
        pool->points[pool->count] = (mdsi_vec){piece->points[i].x, piece->points[i].y, 0};
        pool->weights[pool->count++] = stored->rational ? piece->weights[i] : 1;
    }
    return true;
}

void mdsi_pool_get(const mdsi_pool *pool, const mdsi_stored *stored, mdsi_bezier *piece) {
    const mdsi_vec *points = pool->points + stored->first;
    const double *weights = pool->weights + stored->first;
    piece->degree = stored->degree;
    piece->rational = stored->rational;
    piece->points[0] = points[0];
    piece->weights[0] = weights[0];
    for (int i = 1; i <= stored->degree; i++) {
        piece->points[i] = points[i];
        piece->weights[i] = weights[i];
    }
}

void mdsi_pool_free(mdsi_pool *pool) {
    free(pool->points);
    free(pool->weights);
    *pool = (mdsi_pool){0};
}

void mdsi_loops_start(mdsi_loops *loops, size_t operand) {
    if (loops->failure == MDS_OK &&
        !MDSI_RESERVE(loops->items, loops->capacity, loops->count + 1)) {
        loops->failure = MDS_ERROR_MEMORY;
    }
    if (loops->failure == MDS_OK) {
        loops->items[loops->count++] = (mdsi_loop){loops->piece_count, 0, operand, false};
    }
}

mds_status mdsi_afford_pieces(size_t count, size_t max_points, mds_error *error) {
    const size_t most = max_points ? max_points : MDSI_MAX_POINTS;
    if (count > most / MDSI_POINTS_A_PIECE) {
        return mdsi_fail(error, MDS_ERROR_LIMIT,
                         "the outlines have over %zu pieces, more than the limit of %zu control "
                         "points allows, which --max-points raises",
                         most / MDSI_POINTS_A_PIECE, most);
    }
    return MDS_OK;
}

static mdsi_loop_piece *push(mdsi_loops *loops, const mdsi_bezier *piece, double width) {
    if (loops->failure != MDS_OK) {
        return NULL;
    }
    mdsi_loop *loop = &loops->items[loops->count - 1];
    mdsi_loop_piece added = {.width = width, .operand = loop->operand};
    if (mdsi_afford_pieces(loops->piece_count + 1, loops->max_points, NULL) != MDS_OK) {
        loops->failure = MDS_ERROR_LIMIT;
    } else if (!MDSI_RESERVE(loops->pieces, loops->piece_capacity, loops->piece_count + 1) ||
               !mdsi_pool_put(&loops->pool, piece, &added.stored)) {
        loops->failure = MDS_ERROR_MEMORY;
    } else {
        loop->count++;
        loops->pieces[loops->piece_count] = added;
        return &loops->pieces[loops->piece_count++];
    }
    return NULL;
}

static bool is_under_way(const mdsi_loops *loops) {
    return loops->failure == MDS_OK && loops->items[loops->count - 1].count > 0;
}

void mdsi_loops_line(mdsi_loops *loops, mdsi_vec end) {
    if (!is_under_way(loops)) {
        return;
    }
    const mdsi_vec start = loops->pool.points[loops->pool.count - 1];
    if (start.x != end.x || start.y != end.y) {
        mdsi_bezier line;
        mdsi_bezier_set(&line, 1, (mdsi_vec[]){start, end}, NULL);
        push(loops, &line, 1);
    }
}

mdsi_loop_piece *mdsi_loops_add(mdsi_loops *loops, const mdsi_bezier *piece, double width) {
    mdsi_loops_line(loops, piece->points[0]);
    return push(loops, piece, width);
}

void mdsi_loops_close(mdsi_loops *loops) {
    if (is_under_way(loops)) {
        const mdsi_loop_piece *first = &loops->pieces[loops->items[loops->count - 1].first];
        mdsi_loops_line(loops, loops->pool.points[first->stored.first]);
    } else if (loops->failure == MDS_OK) {
        loops->count--;
    }
}

void mdsi_loops_add_curve(mdsi_loops *loops, const mds_curve *curve, size_t operand) {
    mdsi_loops_start(loops, operand);
    for (size_t i = 0; i < curve->space.piece_count; i++) {
        mdsi_bezier piece;
        mdsi_curve_piece(curve, i, &piece);
        mdsi_loop_piece *added = push(loops, &piece, mdsi_space_width(&curve->space, i));
        if (added && curve->closed && curve->dimension == 2) {
            added->whole = curve;
        }
    }
    mdsi_loops_close(loops);
}

void mdsi_loops_append(mdsi_loops *loops, const mdsi_loops *other, size_t first, size_t count,
                       size_t operand) {
    for (size_t i = first; i < first + count; i++) {
        mdsi_loops_start(loops, operand);
        for (size_t j = 0; j < other->items[i].count; j++) {
            const mdsi_loop_piece *own = &other->pieces[other->items[i].first + j];
            mdsi_bezier piece;
            mdsi_pool_get(&other->pool, &own->stored, &piece);
            mdsi_loop_piece *added = push(loops, &piece, own->width);
            if (added) {
                added->whole = own->whole;
                added->reversed = own->reversed;
            }
        }
    }
}

void mdsi_loops_map(mdsi_loops *loops, size_t first, const mdsi_affine *map) {
    if (loops->failure != MDS_OK || first >= loops->count) {
        return;
    }
    for (size_t i = loops->items[first].first; i < loops->piece_count; i++) {
        mdsi_loop_piece *piece = &loops->pieces[i];
        mdsi_vec *points = loops->pool.points + piece->stored.first;
        for (int j = 0; j <= piece->stored.degree; j++) {
            points[j] = mdsi_map_point(map, points[j]);
        }
        piece->whole = NULL;
    }
}

mds_status mdsi_loops_status(const mdsi_loops *loops, mds_error *error) {
    if (loops->failure == MDS_ERROR_LIMIT) {
        return mdsi_afford_pieces(SIZE_MAX, loops->max_points, error);
    }
    return loops->failure == MDS_OK ? MDS_OK : mdsi_no_memory(error);
}

static bool is_whole(const mdsi_loop_piece *pieces, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (!pieces[i].whole || pieces[i].whole != pieces[0].whole) {
            return false;
        }
    }
    return count == pieces[0].whole->space.piece_count;
}

/* A corner, or else the start of a line after a curve: a start inside an arc would cut it in two.
 */
static size_t choose_start(const mdsi_loops *loops, const mdsi_loop *loop) {
    size_t after_curve = 0;
    mdsi_bezier piece;
    mdsi_loops_piece(loops, loop->first + loop->count - 1, &piece);
    for (size_t i = 0; i < loop->count; i++) {
        const mdsi_vec arriving = mdsi_bezier_end_tangent(&piece);
        const bool curved = piece.degree > 1;
        mdsi_loops_piece(loops, loop->first + i, &piece);
        if (mdsi_distance(arriving, mdsi_bezier_start_tangent(&piece)) > CORNER_SINE) {
            return i;
        }
        after_curve = curved && piece.degree == 1 ? i : after_curve;
    }
    return after_curve;
}

/* Whether a line only lengthens the last one drawn. */
static bool goes_straight_on(const mdsi_builder *builder, const mdsi_bezier *line) {
    if (builder->failure != MDS_OK || line->degree != 1 || builder->piece_count == 0 ||
        builder->degrees[builder->piece_count - 1] != 1) {
        return false;
    }
    const mdsi_vec ends[2] = {builder->points[builder->point_count - 2], line->points[1]};
    const mdsi_box box = mdsi_box_of(ends, 2);
    return mdsi_segment_distance(line->points[0], ends[0], ends[1]) <= mdsi_box_noise(&box);
}

mds_status mdsi_loops_curve(const mdsi_loops *loops, size_t loop, mdsi_builder *builder,
                            mds_curve **result, mds_error *error) {
    const mdsi_loop *own = &loops->items[loop];
    const mdsi_loop_piece *pieces = &loops->pieces[own->first];
    if (is_whole(pieces, own->count)) {
        return pieces->reversed ? mds_curve_reverse(pieces->whole, result, error)
                                : mds_curve_copy(pieces->whole, result, error);
    }
    const size_t start = choose_start(loops, own);
    mdsi_builder_move(builder, loops->pool.points[pieces[start].stored.first]);
    for (size_t i = 0; i < own->count; i++) {
        const size_t index = (start + i) % own->count;
        mdsi_bezier piece;
        mdsi_loops_piece(loops, own->first + index, &piece);
        if (!loops->pieces[own->first + index].junction && goes_straight_on(builder, &piece)) {
            builder->points[builder->point_count - 1] = piece.points[1];
            continue;
        }
        /* Unequal end weights would multiply up along the curve. */
        if (piece.rational && piece.weights[0] != piece.weights[piece.degree]) {
            mdsi_bezier_balance(&piece);
            piece.weights[piece.degree] = piece.weights[0];
        }
        mdsi_builder_bezier(builder, &piece, pieces[index].width);
    }
    return mdsi_builder_finish(builder, NULL, true, result, error);
}

void mdsi_loops_keep(mdsi_loops *loops, size_t count) {
    if (count < loops->count) {
        const size_t pieces = loops->items[count].first;
        loops->pool.count =
            pieces < loops->piece_count ? loops->pieces[pieces].stored.first : loops->pool.count;
        loops->piece_count = pieces;
        loops->count = count;
    }
}

void mdsi_loops_free(mdsi_loops *loops) {
    mdsi_pool_free(&loops->pool);
    free(loops->pieces);
    free(loops->items);
    *loops = (mdsi_loops){.max_points = loops->max_points};
}

#include "lib/region/clip_window.h"

#include "lib/base/memory.h"
#include "lib/bezier/intersect.h"
#include "lib/curve/trim.h"
#include "lib/geometry/contacts.h"
#include <stdlib.h>

mds_status mdsi_clip_window_index(mdsi_clip_window *window, mds_error *error) {
    const mdsi_loops *loops = &window->loops;
    for (size_t i = 0; i < loops->piece_count; i++) {
        const mdsi_stored *stored = &loops->pieces[i].stored;
        const mdsi_box hull =
            mdsi_box_of(loops->pool.points + stored->first, (size_t)stored->degree + 1);
        MDSI_CHECK(mdsi_box_tree_add(&window->tree, hull, i, error));
    }
    return mdsi_box_tree_build(&window->tree, error);
}

typedef struct probe {
    const mdsi_loops *loops;
    mdsi_vec point;
    double reach;
    int winding;
} probe;

static bool wind(void *context, size_t index) {
    probe *at = context;
    mdsi_bezier piece;
    mdsi_loops_piece(at->loops, index, &piece);
    at->winding += mdsi_piece_winding(&piece, at->point);
    return true;
}

static bool misses(void *context, size_t index) {
    const probe *at = context;
    mdsi_bezier piece;
    mdsi_loops_piece(at->loops, index, &piece);
    double u = 0;
    return mdsi_bezier_locate(&piece, at->point, at->reach, &u) > at->reach;
}

static bool holds(const mdsi_clip_window *window, mdsi_vec point, double reach) {
    probe at = {&window->loops, point, reach, 0};
    if (reach > 0 && !mdsi_box_tree_search(&window->tree, point, reach, misses, &at)) {
        return true;
    }
    mdsi_box_tree_overlaps(&window->tree, &(mdsi_box){point, {INFINITY, point.y, 0}}, wind, &at);
    return at.winding != 0;
}

static bool stop(void *context, size_t index) {
    (void)context;
    (void)index;
    return false;
}

mdsi_seen mdsi_clip_window_sees(const mdsi_clip_window *window, const mdsi_box *box) {
    if (!mdsi_box_tree_overlaps(&window->tree, box, stop, NULL)) {
        return MDSI_SEEN_SOME;
    }
    return holds(window, box->min, 0) ? MDSI_SEEN_ALL : MDSI_SEEN_NONE;
}

/* The sides of the box that a piece lies wholly beyond, as Cohen and Sutherland's outcode. */
static unsigned sides_beyond(const mdsi_loops *loops, size_t index, const mdsi_box *box) {
    const mdsi_stored *stored = &loops->pieces[index].stored;
    const mdsi_box hull =
        mdsi_box_of(loops->pool.points + stored->first, (size_t)stored->degree + 1);
    return (hull.max.x < box->min.x ? 1U : 0) | (hull.min.x > box->max.x ? 2U : 0) |
           (hull.max.y < box->min.y ? 4U : 0) | (hull.min.y > box->max.y ? 8U : 0);
}

/* A run of pieces beyond one side winds round the box as its chord does, which mdsi_loops_add and
 * mdsi_loops_close draw in its place. */
void mdsi_clip_window_append(const mdsi_clip_window *window, const mdsi_box *box, size_t operand,
                             mdsi_loops *loops) {
    const mdsi_loops *own = &window->loops;
    for (size_t n = 0; n < own->count; n++) {
        const mdsi_loop *loop = &own->items[n];
        mdsi_loops_start(loops, operand);
        unsigned common = 0;
        for (size_t i = loop->first; i < loop->first + loop->count; i++) {
            const unsigned sides = sides_beyond(own, i, box);
            if (common & sides) {
                common &= sides;
                continue;
            }
            common = sides;
            mdsi_bezier piece;
            mdsi_loops_piece(own, i, &piece);
            mdsi_loops_add(loops, &piece, own->pieces[i].width);
        }
        mdsi_loops_close(loops);
    }
}

typedef struct trimming {
    const mdsi_clip_window *window;
    const mds_curve *curve;
    double reach, rounding;
    size_t index;
    mdsi_bezier piece;
    mdsi_meetings *meetings;
    double *cuts; /* the curve's parameters; later those between which it shows, in pairs */
    size_t count, capacity;
    mdsi_builder builder;
    mds_error *error;
} trimming;

static bool add_cut(trimming *job, double u) {
    if (!MDSI_RESERVE(job->cuts, job->capacity, job->count + 2)) {
        return false;
    }
    const double *breaks = job->curve->space.breaks + job->index;
    job->cuts[job->count++] = u < 1 ? breaks[0] + u * (breaks[1] - breaks[0]) : breaks[1];
    return true;
}

static bool cut_at_border(void *context, size_t index) {
    trimming *job = context;
    mdsi_bezier border;
    mdsi_loops_piece(&job->window->loops, index, &border);
    mdsi_bezier_meet(&job->piece, &border, job->rounding, 0, job->meetings);
    bool added = true;
    for (size_t i = 0; i < job->meetings->count && added; i++) {
        added = add_cut(job, job->meetings->items[i].from[0]) &&
                add_cut(job, job->meetings->items[i].to[0]);
    }
    return added;
}

static int compare_numbers(const void *first, const void *second) {
    const double *a = first;
    const double *b = second;
    return (*a > *b) - (*a < *b);
}

static bool find_cuts(trimming *job) {
    bool found = add_cut(job, 0);
    for (; job->index < job->curve->space.piece_count && found; job->index++) {
        mdsi_curve_piece(job->curve, job->index, &job->piece);
        const mdsi_box hull = mdsi_box_widen(mdsi_bezier_hull(&job->piece), job->rounding);
        found = mdsi_box_tree_overlaps(&job->window->tree, &hull, cut_at_border, job) &&
                add_cut(job, 1);
    }
    if (found) {
        qsort(job->cuts, job->count, sizeof *job->cuts, compare_numbers);
    }
    return found;
}

/* Adds the part between two parameters, unless it is a speck, or only grazes the border. */
static mds_status add_part(trimming *job, const double *ranges, size_t count,
                           mdsi_curve_list *parts) {
    for (size_t i = 0; i < count; i++) {
        mdsi_trim_draw(job->curve, ranges[2 * i], ranges[2 * i + 1], &job->builder);
    }
    mds_curve *part = NULL;
    MDSI_CHECK(mdsi_builder_finish(&job->builder, NULL, false, &part, job->error));
    mdsi_box hull = MDSI_EMPTY_BOX;
    if (part) {
        mdsi_curve_hull(part, &hull);
    }
    if (mdsi_box_diagonal(&hull) <= job->reach) {
        mds_curve_free(part);
        return MDS_OK;
    }
    return mdsi_curve_list_add(parts, part, job->error);
}

static mds_status trim(trimming *job, mdsi_curve_list *parts, mdsi_seen *seen) {
    if (!job->meetings || !find_cuts(job)) {
        return mdsi_no_memory(job->error);
    }
    const double whole[2] = {job->cuts[0], job->cuts[job->count - 1]};
    double first[2] = {0, 0}; /* held back, since a closed curve's last part may go on into it */
    bool hidden = false;
    for (size_t i = 0, start = 0; i < job->count; i++) {
        const double *at = &job->cuts[i];
        const bool last = i + 1 == job->count;
        if (!last &&
            (at[0] == at[1] ||
             holds(job->window, mdsi_trim_point(job->curve, (at[0] + at[1]) / 2), job->reach))) {
            continue;
        }
        if (last && !hidden) {
            *seen = MDSI_SEEN_ALL;
        } else if (!hidden && job->curve->closed) {
            first[0] = whole[0];
            first[1] = at[0];
        } else {
            MDSI_CHECK(add_part(job, (double[]){job->cuts[start], at[0], first[0], first[1]},
                                last ? 2 : 1, parts));
        }
        hidden = true;
        start = i + 1;
    }
    return MDS_OK;
}

mds_status mdsi_clip_window_trim(const mdsi_clip_window *window, const mds_curve *curve,
                                 double reach, mdsi_curve_list *parts, mdsi_seen *seen,
                                 mds_error *error) {
    mdsi_box hull = MDSI_EMPTY_BOX;
    mdsi_curve_hull(curve, &hull);
    const mdsi_box near = mdsi_box_widen(hull, reach);
    *seen = mdsi_clip_window_sees(window, &near);
    if (*seen != MDSI_SEEN_SOME) {
        return MDS_OK;
    }
    trimming job = {.window = window,
                    .curve = curve,
                    .reach = reach,
                    .rounding = mdsi_contact_reach(&hull),
                    .meetings = malloc(sizeof *job.meetings),
                    .error = error};
    const mds_status status = trim(&job, parts, seen);
    free(job.meetings);
    free(job.cuts);
    mdsi_builder_free(&job.builder);
    return status;
}

void mdsi_clip_window_free(mdsi_clip_window *window) {
    mdsi_loops_free(&window->loops);
    mdsi_box_tree_free(&window->tree);
}

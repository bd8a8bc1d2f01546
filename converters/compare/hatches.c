#include "converters/compare/hatches.h"

#include "lib/base/memory.h"
#include "lib/geometry/angles.h"
#include "lib/geometry/box_tree.h"
#include <stdlib.h>

/* Fewer lines are as quickly searched one by one. Looking for a line's neighbour ends after
 * MAX_VISITS others, which only a heap of coincident lines comes to. */
enum { LEAST_LINES = 32, MAX_VISITS = 64 };

/* Directions, in radians, belong together while they follow each other this closely, up to this
 * spread in all. They are counted from one that no hatch is likely to have. */
#define DIRECTION_GAP 1e-3
#define DIRECTION_SPREAD 0.1
#define FIRST_DIRECTION 0.3711

/* A neighbour is nearer than this share of a line's length. */
#define WIDEST_SPACING 0.125

#define NO_LINE SIZE_MAX

/* What is known of a run of lines, in the hatch's frame. */
typedef struct summary {
    mdsi_box box;
    double from, to; /* every line spans these x */
    double gap;      /* the widest between two neighbours */
} summary;

/* The runs of a hatch are halved down to single lines: a segment tree. */
typedef struct mdsi_hatch_line {
    mdsi_piece_id id;
    mdsi_vec ends[2]; /* in the hatch's frame, by rising x */
    summary run;      /* of the run whose second half starts here */
} hatch_line;

static mdsi_vec into_frame(const mdsi_hatch *hatch, mdsi_vec point) {
    const mdsi_vec offset = mdsi_sub(point, hatch->origin);
    return (mdsi_vec){mdsi_dot(offset, hatch->along), mdsi_cross(hatch->along, offset).z, point.z};
}

static double level_of(const mdsi_vec ends[2]) {
    return (ends[0].y + ends[1].y) / 2;
}

static double height_at(const hatch_line *line, double x) {
    const mdsi_vec *ends = line->ends;
    return mdsi_lerp(ends[0], ends[1], (x - ends[0].x) / (ends[1].x - ends[0].x)).y;
}

/* Between a line and the one before it, where both are. */
static double gap_before(const hatch_line *line) {
    const double from = mdsi_max(line[-1].ends[0].x, line->ends[0].x);
    const double to = mdsi_min(line[-1].ends[1].x, line->ends[1].x);
    return mdsi_max(fabs(height_at(line, from) - height_at(line - 1, from)),
                    fabs(height_at(line, to) - height_at(line - 1, to)));
}

static summary summary_of(const hatch_line *lines, size_t count) {
    return count > 1
               ? lines[count / 2].run
               : (summary){mdsi_box_of(lines->ends, 2), lines->ends[0].x, lines->ends[1].x, 0};
}

static summary summarize(hatch_line *lines, size_t count) {
    if (count > 1) {
        const size_t half = count / 2;
        summary run = summarize(lines, half);
        const summary rest = summarize(lines + half, count - half);
        mdsi_box_add(&run.box, rest.box.min);
        mdsi_box_add(&run.box, rest.box.max);
        lines[half].run =
            (summary){run.box, mdsi_max(run.from, rest.from), mdsi_min(run.to, rest.to),
                      mdsi_max(gap_before(lines + half), mdsi_max(run.gap, rest.gap))};
    }
    return summary_of(lines, count);
}

/* Finding hatches */

typedef struct candidate {
    double direction;
    size_t index; /* in the list of pieces */
    mdsi_vec ends[2];
    size_t next; /* its neighbour, among those of its direction */
    bool follows;
} candidate;

typedef struct finding {
    const mdsi_curve_list *curves;
    mdsi_piece_id *pieces; /* one that a hatch has taken has the curve NO_LINE */
    candidate *candidates;
    size_t count, capacity;
    mdsi_box_tree tree;
    mdsi_hatches *result;
    mds_error *error;
} finding;

/* The chords of a flattened curve are many, and are never a hatch. */
static bool is_stroke(const mds_curve *curve, size_t piece) {
    const mdsi_vec from = mdsi_curve_at_break(curve, piece);
    const mdsi_vec to = mdsi_curve_at_break(curve, piece + 1);
    if (curve->space.degrees[piece] != 1 || from.z != 0 || to.z != 0 || mdsi_equal(from, to)) {
        return false;
    }
    if (piece == 0) {
        return true;
    }
    const mdsi_vec before = mdsi_sub(from, mdsi_curve_at_break(curve, piece - 1));
    const mdsi_vec own = mdsi_sub(to, from);
    return mdsi_dot(before, own) <= MDSI_CORNER_COSINE * mdsi_norm(before) * mdsi_norm(own) ||
           mdsi_norm(before) < WIDEST_SPACING * mdsi_norm(own);
}

static int by_direction(const void *left, const void *right) {
    const candidate *a = left;
    const candidate *b = right;
    return a->direction != b->direction
               ? (a->direction > b->direction) - (a->direction < b->direction)
               : (a->index > b->index) - (a->index < b->index);
}

static mds_status gather(finding *self, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const mds_curve *curve = self->curves->items[self->pieces[i].curve];
        const size_t piece = self->pieces[i].piece;
        if (!is_stroke(curve, piece)) {
            continue;
        }
        if (!MDSI_RESERVE(self->candidates, self->capacity, self->count + 1)) {
            return mdsi_no_memory(self->error);
        }
        const mdsi_vec from = mdsi_curve_at_break(curve, piece);
        const mdsi_vec to = mdsi_curve_at_break(curve, piece + 1);
        const double angle = atan2(to.y - from.y, to.x - from.x) - FIRST_DIRECTION;
        self->candidates[self->count++] =
            (candidate){angle - MDSI_PI * floor(angle / MDSI_PI), i, {from, to}, NO_LINE, false};
    }
    return MDS_OK;
}

typedef struct neighbour_search {
    const candidate *lines;
    size_t own, best;
    mdsi_box ray; /* from the middle of the line up to the best so far */
    int visits;
} neighbour_search;

/* Lines are ordered by their level and then by their index, so that no row runs in a circle. */
static bool visit_neighbour(void *context, size_t index) {
    neighbour_search *self = context;
    const double level = level_of(self->lines[index].ends);
    const double low = self->ray.min.y, high = self->ray.max.y;
    if ((level > low || (level == low && index > self->own)) &&
        (level < high || (level == high && index < self->best))) {
        self->best = index;
        self->ray.max.y = level;
    }
    return ++self->visits < MAX_VISITS;
}

static mds_status link_neighbours(finding *self, const mdsi_hatch *frame, candidate *lines,
                                  size_t count) {
    self->tree.count = 0;
    for (size_t i = 0; i < count; i++) {
        const mdsi_vec a = into_frame(frame, lines[i].ends[0]);
        const mdsi_vec b = into_frame(frame, lines[i].ends[1]);
        lines[i].ends[a.x > b.x] = a;
        lines[i].ends[a.x <= b.x] = b;
        MDSI_CHECK(mdsi_box_tree_add(&self->tree, mdsi_box_of(lines[i].ends, 2), i, self->error));
    }
    MDSI_CHECK(mdsi_box_tree_build(&self->tree, self->error));
    for (size_t i = 0; i < count; i++) {
        const mdsi_vec *ends = lines[i].ends;
        const double widest = WIDEST_SPACING * (ends[1].x - ends[0].x);
        const mdsi_vec middle = {(ends[0].x + ends[1].x) / 2, level_of(ends), 0};
        neighbour_search search = {
            lines, i, NO_LINE, {middle, {middle.x, middle.y + widest, 0}}, 0};
        mdsi_box_tree_overlaps(&self->tree, &search.ray, visit_neighbour, &search);
        if (search.best != NO_LINE && !lines[search.best].follows) {
            lines[i].next = search.best;
            lines[search.best].follows = true;
        }
    }
    return MDS_OK;
}

static mds_status take_row(finding *self, mdsi_hatch hatch, const candidate *lines, size_t first) {
    for (size_t i = first; i != NO_LINE; i = lines[i].next) {
        hatch.count++;
    }
    if (hatch.count < LEAST_LINES) {
        return MDS_OK;
    }
    mdsi_hatches *result = self->result;
    if (MDSI_RESERVE(result->items, result->capacity, result->count + 1)) {
        hatch.lines = calloc(hatch.count, sizeof *hatch.lines);
    }
    if (!hatch.lines) {
        return mdsi_no_memory(self->error);
    }
    for (size_t i = first, at = 0; i != NO_LINE; i = lines[i].next) {
        const mdsi_piece_id id = self->pieces[lines[i].index];
        hatch.lines[at++] = (hatch_line){.id = id, .ends = {lines[i].ends[0], lines[i].ends[1]}};
        mdsi_box_add(&hatch.box, mdsi_curve_at_break(self->curves->items[id.curve], id.piece));
        mdsi_box_add(&hatch.box, mdsi_curve_at_break(self->curves->items[id.curve], id.piece + 1));
        self->pieces[lines[i].index].curve = NO_LINE;
    }
    summarize(hatch.lines, hatch.count);
    result->items[result->count++] = hatch;
    return MDS_OK;
}

static mds_status find_rows(finding *self, candidate *lines, size_t count) {
    const mdsi_vec *middle = lines[count / 2].ends;
    const mdsi_hatch frame = {.origin = middle[0],
                              .along = mdsi_normalize(mdsi_sub(middle[1], middle[0])),
                              .box = MDSI_EMPTY_BOX};
    MDSI_CHECK(link_neighbours(self, &frame, lines, count));
    for (size_t i = 0; i < count; i++) {
        MDSI_CHECK(lines[i].follows ? MDS_OK : take_row(self, frame, lines, i));
    }
    return MDS_OK;
}

static mds_status find(finding *self, size_t count) {
    MDSI_CHECK(gather(self, count));
    if (self->count < LEAST_LINES) {
        return MDS_OK;
    }
    candidate *all = self->candidates;
    qsort(all, self->count, sizeof *all, by_direction);
    for (size_t first = 0, end = 1; first < self->count; first = end++) {
        while (end < self->count && all[end].direction - all[end - 1].direction < DIRECTION_GAP &&
               all[end].direction - all[first].direction < DIRECTION_SPREAD) {
            end++;
        }
        MDSI_CHECK(end - first < LEAST_LINES ? MDS_OK : find_rows(self, all + first, end - first));
    }
    return MDS_OK;
}

mds_status mdsi_find_hatches(const mdsi_curve_list *curves, mdsi_piece_id *pieces, size_t *count,
                             mdsi_hatches *result, mds_error *error) {
    finding self = {.curves = curves, .pieces = pieces, .result = result, .error = error};
    const mds_status status = find(&self, *count);
    free(self.candidates);
    mdsi_box_tree_free(&self.tree);
    size_t kept = 0;
    for (size_t i = 0; i < *count; i++) {
        if (pieces[i].curve != NO_LINE) {
            pieces[kept++] = pieces[i];
        }
    }
    *count = kept;
    return status;
}

void mdsi_hatches_free(mdsi_hatches *hatches) {
    for (size_t i = 0; i < hatches->count; i++) {
        free(hatches->items[i].lines);
    }
    free(hatches->items);
    *hatches = (mdsi_hatches){0};
}

/* Questions to a hatch */

typedef struct nearest_search {
    const mdsi_hatch *hatch;
    mdsi_vec point;
    const double *radius;
    mdsi_hatch_visitor *visit;
    void *context;
} nearest_search;

static inline double square_to_run(const hatch_line *lines, size_t count, mdsi_vec point) {
    const mdsi_box box = count > 1 ? lines[count / 2].run.box : mdsi_box_of(lines->ends, 2);
    const mdsi_vec offset = mdsi_box_offset(&box, point);
    return mdsi_dot(offset, offset);
}

static bool search_run(const nearest_search *job, const hatch_line *lines, size_t count) {
    if (count == 1) {
        return job->visit(job->context, job->hatch, lines->id);
    }
    const hatch_line *halves[2] = {lines, lines + count / 2};
    const size_t counts[2] = {count / 2, count - count / 2};
    const double squares[2] = {square_to_run(halves[0], counts[0], job->point),
                               square_to_run(halves[1], counts[1], job->point)};
    for (size_t i = 0, side = squares[1] < squares[0]; i < 2; i++, side = !side) {
        if (squares[side] < *job->radius * *job->radius &&
            !search_run(job, halves[side], counts[side])) {
            return false;
        }
    }
    return true;
}

bool mdsi_hatch_nearest(const mdsi_hatch *hatch, mdsi_vec point, const double *radius,
                        mdsi_hatch_visitor *visit, void *context) {
    const nearest_search job = {hatch, into_frame(hatch, point), radius, visit, context};
    return search_run(&job, hatch->lines, hatch->count);
}

/* How many lines lie below a level. */
static size_t count_below(const mdsi_hatch *hatch, double level) {
    size_t low = 0, high = hatch->count;
    /* In an even hatch, proportion finds the place at once. */
    const double first = level_of(hatch->lines[0].ends),
                 last = level_of(hatch->lines[high - 1].ends);
    const double guess = (level - first) / (last - first) * (double)(high - 1);
    if (guess >= 1 && guess < (double)(high - 2)) {
        const size_t near = (size_t)guess;
        low = level_of(hatch->lines[near - 1].ends) < level ? near : low;
        high = level_of(hatch->lines[near + 2].ends) >= level ? near + 2 : high;
    }
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (level_of(hatch->lines[middle].ends) < level) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

/* Whether those lines of a run that are from `first` to `last` do at least as well as `wanted`. */
static bool is_dense(const hatch_line *lines, size_t count, const hatch_line *first,
                     const hatch_line *last, const summary *wanted) {
    if (count == 1) {
        return lines->ends[0].x <= wanted->from && lines->ends[1].x >= wanted->to;
    }
    const summary *run = &lines[count / 2].run;
    const bool whole =
        run->from <= wanted->from && run->to >= wanted->to && run->gap <= wanted->gap;
    if (whole || (first <= lines && lines + count - 1 <= last)) {
        return whole;
    }
    const hatch_line *half = lines + count / 2;
    return (first >= half || is_dense(lines, count / 2, first, last, wanted)) &&
           (last < half || is_dense(half, count - count / 2, first, last, wanted)) &&
           (first >= half || last < half || gap_before(half) <= wanted->gap);
}

/* Where lines with gaps of at most 2 r all span some x, every point from r below the first to r
 * above the last is within r of one. That region is convex, so the control points decide. */
bool mdsi_hatch_covers(const mdsi_hatch *hatch, const mdsi_bezier *piece, double limit) {
    mdsi_vec points[MDSI_MAX_ORDER];
    mdsi_box box = MDSI_EMPTY_BOX;
    for (int i = 0; i <= piece->degree; i++) {
        points[i] = into_frame(hatch, piece->points[i]);
        mdsi_box_add(&box, points[i]);
    }
    const double lift = mdsi_max(-box.min.z, box.max.z);
    if (!(lift < limit)) {
        return false;
    }
    const double radius = sqrt((limit - lift) * (limit + lift));
    const size_t low = count_below(hatch, box.min.y), high = count_below(hatch, box.max.y);
    const hatch_line *first = hatch->lines + (low > 0 ? low - 1 : 0);
    const hatch_line *last = hatch->lines + (high < hatch->count ? high : high - 1);
    const summary wanted = {.from = box.min.x, .to = box.max.x, .gap = 2 * radius};
    /* A piece that leaves the hatch mostly does so beside its first or last line. */
    bool covers = is_dense(first, 1, first, first, &wanted) &&
                  is_dense(last, 1, last, last, &wanted) &&
                  is_dense(hatch->lines, hatch->count, first, last, &wanted);
    for (int i = 0; covers && i <= piece->degree; i++) {
        covers = points[i].y >= height_at(first, points[i].x) - radius &&
                 points[i].y <= height_at(last, points[i].x) + radius;
    }
    return covers;
}

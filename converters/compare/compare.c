/* The distance from one drawing to another, by branch and bound. Points give distances that are
 * reached. A part between two of them is dismissed once it is proved to come no farther. */
#include "converters/compare/nearest.h"
#include "converters/compare/twins.h"
#include "lib/base/memory.h"
#include "lib/document/document.h"
#include "lib/geometry/distance_bound.h"
#include <mdspline/compare.h>
#include <mdspline/operations.h>
#include <stdlib.h>

/* A part that can be farther by no more than this share is dismissed. */
#define PRECISION 1e-3

enum { MAX_DEPTH = 44, MAX_PARTS = 1 << 20, MAX_RUN = 8, POLISHES = 40 };

/* A point of the piece being searched, and a near one of the other drawing. */
typedef struct probe {
    double u;
    mdsi_foot foot;
} probe;

typedef struct search {
    const mdsi_curve_list *from;
    const mdsi_piece_tree *to;
    double floor;
    mdsi_foot at; /* the piece being searched */
    mdsi_bezier piece;
    int parts_left;
    const size_t *twins;         /* of the curves in `from` */
    mdsi_foot twin;              /* the last point found on that of the curve being searched */
    mdsi_foot farthest, nearest; /* the best pair so far */
} search;

static void enter(search *self, size_t curve, size_t piece) {
    self->at = (mdsi_foot){.curve = curve, .piece = piece};
    mdsi_curve_piece(self->from->items[curve], piece, &self->piece);
    self->parts_left = MAX_PARTS;
}

static void piece_at(const mdsi_curve_list *curves, mdsi_foot foot, mdsi_bezier *piece) {
    mdsi_curve_piece(curves->items[foot.curve], foot.piece, piece);
}

static mdsi_vec point_at(const mdsi_curve_list *curves, mdsi_foot foot) {
    mdsi_bezier piece;
    piece_at(curves, foot, &piece);
    return mdsi_bezier_point(&piece, foot.u);
}

static probe take_probe(search *self, double u, mdsi_foot hint) {
    const mdsi_vec point = mdsi_bezier_point(&self->piece, u);
    const double enough = self->farthest.distance + self->to->floor;
    /* Following the twin spares the tree, which is slow where many curves overlap. */
    if (self->twin.curve != MDSI_NOT_FOUND) {
        self->twin = mdsi_piece_tree_follow(
            self->to, point, hint.curve == self->twin.curve ? hint : self->twin, enough);
        if (self->twin.distance <= enough) {
            return (probe){u, self->twin};
        }
    }
    const mdsi_foot foot = mdsi_piece_tree_nearest(self->to, point, hint, enough);
    if (foot.distance > enough) {
        self->farthest = (mdsi_foot){self->at.curve, self->at.piece, u, foot.distance, NULL};
        self->nearest = foot;
    }
    return (probe){u, foot};
}

static bool is_near_point(const mdsi_bezier *part, mdsi_vec point, double limit) {
    for (int i = 0; i <= part->degree; i++) {
        if (mdsi_distance(part->points[i], point) > limit) {
            return false;
        }
    }
    return true;
}

/* Whether the part is near a few pieces that lead forwards from one foot to another. */
static bool is_near_run(const search *self, const mdsi_bezier *part, mdsi_foot from, mdsi_foot to,
                        double limit) {
    const mds_curve *curve = self->to->curves->items[from.curve];
    const bool wraps = to.piece < from.piece || (to.piece == from.piece && to.u < from.u);
    const size_t count = to.piece + (wraps ? curve->space.piece_count : 0) - from.piece + 1;
    if (from.curve != to.curve || (wraps && !curve->closed) || count > MAX_RUN) {
        return false;
    }
    const mdsi_run a = mdsi_run_of_pieces(part, 1);
    const mdsi_run b = {
        .curve = curve, .first = from.piece, .count = count, .from = from.u, .to = to.u};
    return mdsi_bound_runs(&a, &b, limit, limit) <= limit;
}

static bool is_dismissed(const search *self, probe start, probe end) {
    const double limit = self->farthest.distance * (1 + PRECISION) + self->floor;
    mdsi_bezier parts[2];
    mdsi_bezier_part(&self->piece, start.u, end.u, &parts[0]);
    if ((start.foot.hatch && mdsi_hatch_covers(start.foot.hatch, &parts[0], limit)) ||
        (end.foot.hatch && end.foot.hatch != start.foot.hatch &&
         mdsi_hatch_covers(end.foot.hatch, &parts[0], limit))) {
        return true;
    }
    mdsi_bezier_copy(&parts[0], &parts[1]);
    mdsi_bezier_reverse(&parts[1]);
    if (is_near_point(&parts[0], point_at(self->to->curves, start.foot), limit) ||
        is_near_point(&parts[0], point_at(self->to->curves, end.foot), limit) ||
        is_near_run(self, &parts[0], start.foot, end.foot, limit) ||
        is_near_run(self, &parts[1], end.foot, start.foot, limit)) {
        return true;
    }
    /* Where curves meet or overlap, one foot may be on another curve than the one followed. */
    for (int side = 0; side < 2; side++) {
        const mdsi_foot own = side ? end.foot : start.foot;
        mdsi_foot other = own;
        mdsi_bezier piece;
        piece_at(self->to->curves, own, &piece);
        const mdsi_box hull = mdsi_bezier_hull(&piece);
        if (!mdsi_box_is_near(&hull, parts[!side].points[0], limit)) {
            continue;
        }
        other.u =
            mdsi_nearest_parameter(&piece, parts[!side].points[0], own.u, 0, 1, &other.distance);
        if (other.distance <= limit &&
            (other.u < own.u ? is_near_run(self, &parts[!side], other, own, limit)
                             : is_near_run(self, &parts[side], own, other, limit))) {
            return true;
        }
    }
    return false;
}

static void search_part(search *self, probe start, probe end, int depth) {
    if (depth < MAX_DEPTH && self->parts_left-- > 0 && !is_dismissed(self, start, end)) {
        const probe middle = take_probe(self, (start.u + end.u) / 2, start.foot);
        search_part(self, start, middle, depth + 1);
        search_part(self, middle, end, depth + 1);
    }
}

/* Without `thorough`, only probes each piece: a good start lets most parts be dismissed at once. */
static void search_pieces(search *self, bool thorough) {
    mdsi_foot hint = {0};
    for (size_t curve = 0; curve < self->from->count; curve++) {
        self->twin = (mdsi_foot){.curve = self->twins[curve]};
        for (size_t piece = 0; piece < self->from->items[curve]->space.piece_count; piece++) {
            enter(self, curve, piece);
            const probe start = take_probe(self, thorough ? 0 : 0.4, hint);
            const probe end = thorough ? take_probe(self, 1, start.foot) : start;
            if (thorough) {
                search_part(self, start, end, 0);
            }
            hint = end.foot;
        }
    }
}

/* Climbs to the top of the peak that was found. */
static void polish(search *self) {
    enter(self, self->farthest.curve, self->farthest.piece);
    self->twin.curve = MDSI_NOT_FOUND;
    for (int i = 3; i < POLISHES; i++) {
        const double u = self->farthest.u;
        take_probe(self, mdsi_max(0, u - ldexp(1, -i)), self->nearest);
        take_probe(self, mdsi_min(1, u + ldexp(1, -i)), self->nearest);
    }
}

/* Probes stop near their feet, which overstates a distance in its fifth digit: enough to fail a
 * drawing that uses all of its tolerance. */
static mds_status settle_foot(search *self, mds_error *error) {
    const mdsi_vec point = point_at(self->from, self->farthest);
    const mds_curve *curve = self->to->curves->items[self->nearest.curve];
    double coordinates[3], t = 0;
    mdsi_store(coordinates, 3, point);
    MDSI_CHECK(mds_curve_closest(curve, coordinates, &t, NULL, error));
    mdsi_foot foot = {.curve = self->nearest.curve,
                      .piece = mds_space_find_piece(&curve->space, t)};
    const double *breaks = curve->space.breaks + foot.piece;
    foot.u = (t - breaks[0]) / (breaks[1] - breaks[0]);
    foot.distance = mdsi_distance(point, point_at(self->to->curves, foot));
    if (foot.distance < self->farthest.distance) {
        self->nearest = foot;
        self->farthest.distance = foot.distance;
    }
    return MDS_OK;
}

static void report_place(const mdsi_curve_list *curves, mdsi_foot foot, int side,
                         mds_comparison *comparison) {
    const double *breaks = curves->items[foot.curve]->space.breaks + foot.piece;
    comparison->curves[side] = foot.curve;
    comparison->parameters[side] =
        mdsi_min(breaks[1], breaks[0] + foot.u * (breaks[1] - breaks[0]));
    mdsi_store(comparison->points[side], 3, point_at(curves, foot));
}

static mds_status compare(const mdsi_curve_list *lists[2], size_t *twins[2],
                          mds_comparison *comparison, mds_error *error) {
    MDSI_CHECK(mdsi_find_twins(lists, twins, error));
    mdsi_box box = MDSI_EMPTY_BOX;
    for (int side = 0; side < 2; side++) {
        for (size_t i = 0; i < lists[side]->count; i++) {
            mdsi_curve_bounds(lists[side]->items[i], &box);
        }
    }
    const double floor = 8 * mdsi_box_resolution(&box);
    for (int side = 0; side < 2; side++) {
        mdsi_piece_tree tree;
        search self = {.from = lists[side],
                       .to = &tree,
                       .floor = floor,
                       .twins = twins[side],
                       .farthest.distance = -1};
        mds_status status = mdsi_piece_tree_build(&tree, lists[!side], mdsi_box_noise(&box), error);
        if (status == MDS_OK) {
            search_pieces(&self, false);
            search_pieces(&self, true);
            polish(&self);
            status = settle_foot(&self, error);
        }
        mdsi_piece_tree_free(&tree);
        MDSI_CHECK(status);
        comparison->one_sided[side] = self.farthest.distance;
        if (side == 0 || self.farthest.distance > comparison->distance) {
            comparison->distance = self.farthest.distance;
            comparison->farthest = side;
            report_place(lists[side], self.farthest, side, comparison);
            report_place(lists[!side], self.nearest, !side, comparison);
        }
    }
    return MDS_OK;
}

static mds_status compare_in_one_unit(const mds_document *first, const mds_document *second,
                                      mds_document **scaled, mds_comparison *comparison,
                                      mds_error *error) {
    if (first->curves.count == 0 || second->curves.count == 0) {
        return mdsi_fail(error, MDS_ERROR_INPUT, "the %s document has no curves to compare",
                         first->curves.count == 0 ? "first" : "second");
    }
    const double factor = mds_unit_factor(second->unit, first->unit);
    if (factor != 1) {
        MDSI_CHECK(mds_document_copy(second, scaled, error));
        MDSI_CHECK(mdsi_document_scale(*scaled, factor, error));
        second = *scaled;
    }
    const mdsi_curve_list *lists[] = {&first->curves, &second->curves};
    size_t *twins[] = {NULL, NULL};
    const mds_status status = compare(lists, twins, comparison, error);
    free(twins[0]);
    free(twins[1]);
    return status;
}

mds_status mds_document_compare(const mds_document *first, const mds_document *second,
                                mds_comparison *comparison, mds_error *error) {
    mds_comparison found = MDS_COMPARISON_INIT;
    mds_document *scaled = NULL;
    const mds_status status = compare_in_one_unit(first, second, &scaled, &found, error);
    mds_document_free(scaled);
    MDSI_CHECK(status);
    return mdsi_fill_sized(comparison, &found, sizeof found, "MDS_COMPARISON_INIT", error);
}

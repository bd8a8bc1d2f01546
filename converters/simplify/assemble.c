/* Makes an MD-spline of a chain. Widths are ours to choose, and so is the speed at which an arc is
 * run: the right ones make a tangent join C1, and then its point is no control point. */
#include "converters/simplify/passes.h"
#include "lib/base/memory.h"
#include <stdlib.h>

/* Widths that smooth joins tie together stay within this ratio, or CAD systems would merge knots.
 */
#define WIDTH_RANGE 1e4

/* Weights stay within this ratio of 1. */
#define WEIGHT_RANGE 16

typedef struct assembly {
    const mdsi_plan *plan;
    mdsi_chain *chain;
    size_t seam; /* the link to start with */
    bool periodic;
    double *breaks;
    double *points, *weights; /* the Bézier chain that the result must have */
    double *controls, *control_weights;
    int *degrees, *continuities;
} assembly;

/* The ratio of widths that would make a join C1 if both sides had even weights there, or 0. */
static double tangent_ratio(const assembly *self, size_t index) {
    const mdsi_chain *chain = self->chain;
    const size_t before = mdsi_link_before(chain, index);
    const mdsi_link *sides[2] = {&chain->links[before], &chain->links[index]};
    if (index == 0 && !self->periodic) {
        return 0;
    }
    for (int side = 0; side < 2; side++) {
        if (sides[side]->rational ? sides[side]->kind != MDSI_LINK_ARC || !self->plan->blends_arcs
                                  : sides[side]->degree == 1 && !self->plan->blends) {
            return 0;
        }
    }
    const mdsi_vec *right = mdsi_link_points(chain, index);
    const mdsi_vec left = mdsi_link_points(chain, before)[sides[0]->degree - 1];
    if (sides[0]->degree + sides[1]->degree == 2 ||
        mdsi_segment_distance(right[0], left, right[1]) > self->plan->resolution / 2) {
        return 0;
    }
    const double ratio = sides[1]->degree * mdsi_distance(right[0], right[1]) /
                         (sides[0]->degree * mdsi_distance(left, right[0]));
    return ratio > 1 / WIDTH_RANGE && ratio < WIDTH_RANGE ? ratio : 0;
}

static bool is_arc(const mdsi_chain *chain, size_t index) {
    return chain->links[index].kind == MDSI_LINK_ARC;
}

static void smooth_join(mdsi_link *link, double ratio) {
    link->continuity = ratio > 0;
    link->width = ratio;
}

/* With the weights 1, r w and r^2, an arc is the same for any r. This gives the last of them. */
static void set_growth(double *weights, double growth) {
    const double middle = weights[1] / sqrt(weights[0] * weights[2]);
    weights[0] = 1;
    weights[1] = middle * sqrt(growth);
    weights[2] = growth;
}

/* Makes the weights of an arc even at one end, and returns by how much they then grow. */
static double even_weights(double *weights, bool at_end) {
    const double square = weights[1] / weights[0] * (weights[1] / weights[2]);
    weights[0] = 1;
    weights[1] = at_end ? square : 1;
    weights[2] = at_end ? square : 1 / square;
    return weights[2];
}

static bool is_spare_arc(const mdsi_chain *chain, size_t index) {
    return is_arc(chain, index) && chain->links[index].continuity == 0 &&
           chain->links[mdsi_link_after(chain, index)].continuity == 0;
}

static bool is_moderate(double weight) {
    return weight <= WEIGHT_RANGE && weight >= 1.0 / WEIGHT_RANGE;
}

/* Joins an arc to a polynomial piece, at the end that keeps the weights nearer to 1. These return
 * by how much the weights have grown, from `growth` before. */
static double blend_arc(assembly *self, size_t index, double growth) {
    mdsi_chain *chain = self->chain;
    const size_t joins[2] = {index, mdsi_link_after(chain, index)};
    const size_t neighbours[2] = {mdsi_link_before(chain, index), joins[1]};
    double *weights = mdsi_link_weights(chain, index);
    set_growth(weights, 1);
    const double square = weights[1] * weights[1];
    const double grown[2] = {growth / square, growth * square};
    double ratios[2] = {0, 0};
    for (int side = 0; side < 2; side++) {
        if (!is_arc(chain, neighbours[side]) && is_moderate(grown[side])) {
            ratios[side] = tangent_ratio(self, joins[side]);
        }
    }
    const bool at_end = ratios[1] > 0 && (ratios[0] == 0 || growth > 1);
    if (ratios[at_end] == 0) {
        return growth;
    }
    smooth_join(&chain->links[joins[at_end]], ratios[at_end]);
    return growth * even_weights(weights, at_end);
}

/* Joins an arc to the one before it, if neither has a smooth join yet. */
static double pair_arcs(assembly *self, size_t index, double growth) {
    mdsi_chain *chain = self->chain;
    if (!is_spare_arc(chain, index - 1) || !is_spare_arc(chain, index)) {
        return growth;
    }
    double *left = mdsi_link_weights(chain, index - 1);
    double *right = mdsi_link_weights(chain, index);
    const double ratio = tangent_ratio(self, index);
    if (ratio == 0 || !is_moderate(growth * pow(left[1] / right[1], 2))) {
        return growth;
    }
    smooth_join(&chain->links[index], ratio);
    return growth * even_weights(left, true) * even_weights(right, false);
}

/* An arc can be C1 at one end only. Returns by how much the weights grow over the whole chain. */
static double smooth_arcs(assembly *self) {
    double growth = 1;
    for (size_t i = 0; i < self->chain->count; i++) {
        growth = is_arc(self->chain, i) ? blend_arc(self, i, growth) : growth;
    }
    for (size_t i = 1; i < self->chain->count; i++) {
        growth = pair_arcs(self, i, growth);
    }
    return growth;
}

/* A periodic curve must come back to its first weight. */
static bool close_weights(assembly *self, double growth) {
    mdsi_chain *chain = self->chain;
    for (size_t i = 0; i < chain->count; i++) {
        if (chain->links[i].rational && !is_arc(chain, i)) {
            growth *= mdsi_link_weights(chain, i)[chain->links[i].degree] /
                      mdsi_link_weights(chain, i)[0];
        }
    }
    if (fabs(growth - 1) <= 1e-12) {
        return true;
    }
    for (size_t i = 0; i < chain->count && is_moderate(growth); i++) {
        if (is_spare_arc(chain, i)) {
            set_growth(mdsi_link_weights(chain, i), 1 / growth);
            return true;
        }
    }
    return false;
}

static void smooth_joins(assembly *self) {
    mdsi_chain *chain = self->chain;
    for (size_t i = 0; i < chain->count; i++) {
        mdsi_link *link = &chain->links[i];
        if (self->plan->bezier) {
            link->continuity = 0;
        } else if (link->continuity == 0 && !is_arc(chain, i) &&
                   !is_arc(chain, mdsi_link_before(chain, i))) {
            smooth_join(link, tangent_ratio(self, i));
        }
    }
    const bool closes = close_weights(self, smooth_arcs(self));
    for (size_t i = chain->count; self->periodic && i-- > 0;) {
        self->seam = chain->links[i].continuity == 0 ? i : self->seam;
    }
    self->periodic = self->periodic && closes;
}

/* Sets the widths of the links from position `first` on that smooth joins tie together, the widest
 * to 1, and returns the position after them. */
static size_t tie_widths(assembly *self, size_t first) {
    const mdsi_chain *chain = self->chain;
    double *widths = self->breaks + 1;
    double narrowest = 1, widest = 1;
    size_t end = first + 1;
    widths[first] = 1;
    for (; end < chain->count; end++) {
        const mdsi_link *link = &chain->links[(self->seam + end) % chain->count];
        const double width = widths[end - 1] * link->width;
        if (link->continuity == 0 ||
            (!link->inner && mdsi_max(widest / width, width / narrowest) > WIDTH_RANGE)) {
            break;
        }
        widths[end] = width;
        self->continuities[end] = link->continuity;
        narrowest = mdsi_min(narrowest, width);
        widest = mdsi_max(widest, width);
    }
    for (size_t i = first; i < end; i++) {
        widths[i] /= widest;
    }
    self->continuities[first] = 0;
    return end;
}

/* Writes the pieces in order from the seam. Returns whether one run of smooth joins ties all. */
static bool lay_out(assembly *self) {
    const mdsi_chain *chain = self->chain;
    const int dimension = self->plan->dimension;
    size_t runs = 0;
    for (size_t first = 0; first < chain->count; runs++) {
        first = tie_widths(self, first);
    }
    self->breaks[0] = 0;
    size_t at = 0;
    double weight = 1;
    for (size_t i = 0; i < chain->count; i++) {
        const size_t index = (self->seam + i) % chain->count;
        const mdsi_link *link = &chain->links[index];
        const double *own = link->rational ? mdsi_link_weights(chain, index) : NULL;
        self->breaks[i + 1] += self->breaks[i];
        self->degrees[i] = link->degree;
        for (int j = 0; j <= link->degree; j++) {
            mdsi_store(self->points + (at + (size_t)j) * (size_t)dimension, dimension,
                       mdsi_link_points(chain, index)[j]);
            const double scaled = own ? weight * (own[j] / own[0]) : weight;
            self->weights[at + (size_t)j] = fabs(scaled - 1) <= 2e-12 ? 1 : scaled;
        }
        at += (size_t)link->degree;
        weight = self->weights[at];
    }
    return runs == 1;
}

/* The control points are those of the splines and the lone pieces, less the one that two of them
 * share at a smooth join. The last piece of a periodic curve hands its own on to the first. */
static void gather_controls(assembly *self, const mdsi_layout *layout) {
    const mdsi_chain *chain = self->chain;
    const int dimension = self->plan->dimension;
    size_t at = 0;
    const double *weights = self->weights;
    for (size_t i = 0; i < chain->count; i++) {
        const size_t index = (self->seam + i) % chain->count;
        const mdsi_link *link = &chain->links[index];
        const mdsi_vec *own = link->fitted && !self->plan->bezier ? mdsi_link_controls(chain, index)
                                                                  : mdsi_link_points(chain, index);
        for (int j = i > 0 && self->continuities[i] > 0 ? 1 : 0; j <= link->degree; j++) {
            mdsi_store(self->controls + (at + (size_t)j) * (size_t)dimension, dimension, own[j]);
            self->control_weights[at + (size_t)j] = weights[j];
        }
        weights += link->degree;
        at += (size_t)(link->degree - (i + 1 < chain->count ? self->continuities[i + 1]
                                                            : layout->seam_continuity));
    }
    if (layout->seam_continuity > 0 && !chain->links[self->seam].inner) {
        mdsi_store(self->controls, dimension,
                   mdsi_load(self->controls + at * (size_t)dimension, dimension));
        self->control_weights[0] = self->control_weights[at];
    }
}

/* Leaves the result NULL if it would be farther than `slack` from the chain. */
static mds_status make_curve(assembly *self, const mdsi_layout *layout, bool weighted, double slack,
                             mds_curve **result, double *moved) {
    gather_controls(self, layout);
    const mds_status status =
        mdsi_curve_make(layout, self->plan->dimension, self->controls,
                        weighted ? self->control_weights : NULL, self->chain->closed, result, NULL);
    *moved = *result
                 ? mdsi_curve_chain_distance(*result, self->points, weighted ? self->weights : NULL)
                 : 0;
    if (!(*moved <= slack)) {
        mds_curve_free(*result);
        *result = NULL;
    }
    /* Any other failure is of numbers too extreme for a curve. */
    return status == MDS_ERROR_MEMORY ? status : MDS_OK;
}

/* Widths multiply around a closed curve, and need not come back to the first: then the seam is
 * smooth only in shape. */
static mds_status assemble(assembly *self, double slack, mds_curve **result, double *moved) {
    const mdsi_chain *chain = self->chain;
    bool weighted = false;
    for (size_t i = 0; i < chain->count; i++) {
        weighted = weighted || chain->links[i].rational;
    }
    smooth_joins(self);
    const bool tied = lay_out(self);
    mdsi_layout layout = {.piece_count = chain->count,
                          .breaks = self->breaks,
                          .degrees = self->degrees,
                          .continuities = self->continuities + 1,
                          .periodic = self->periodic && chain->count > 1};
    const mdsi_link *first = &chain->links[self->seam];
    const double last = self->breaks[chain->count] - self->breaks[chain->count - 1];
    /* Widths that come back to within 1% are worth a try, which `slack` then judges. */
    if (layout.periodic && first->continuity > 0 && tied &&
        fabs(last * first->width / self->breaks[1] - 1) < 0.01) {
        layout.seam_continuity = first->continuity;
        MDSI_CHECK(make_curve(self, &layout, weighted, slack, result, moved));
        layout.seam_continuity = 0;
    }
    return *result ? MDS_OK : make_curve(self, &layout, weighted, slack, result, moved);
}

mds_status mdsi_assemble(const mdsi_plan *plan, mdsi_chain *chain, double slack, mds_curve **result,
                         double *moved, mds_error *error) {
    const size_t count = chain->count;
    const size_t points = mdsi_chain_point(chain, count) + 1;
    const size_t dimension = (size_t)plan->dimension;
    const bool fitted_periodic = chain->links[0].inner;
    assembly self = {.plan = plan,
                     .chain = chain,
                     .periodic =
                         chain->closed && (plan->periodic || fitted_periodic) && !plan->bezier};
    self.breaks = mdsi_allocate(count + 1 + 2 * points * (dimension + 1), sizeof(double));
    self.degrees = mdsi_allocate(2 * count, sizeof(int));
    mds_status status = MDS_ERROR_MEMORY;
    if (self.breaks && self.degrees) {
        self.weights = self.breaks + count + 1;
        self.points = self.weights + points;
        self.continuities = self.degrees + count;
        self.control_weights = self.points + points * dimension;
        self.controls = self.control_weights + points;
        status = assemble(&self, slack, result, moved);
    }
    free(self.breaks);
    free(self.degrees);
    return status == MDS_OK ? MDS_OK : mdsi_no_memory(error);
}

/* Finds the runs of links that follow one circle, or one ellipse, and draws them as that arc. */
#include "converters/simplify/passes.h"
#include "lib/bezier/arc.h"
#include "lib/geometry/angles.h"

/* No piece of an arc turns farther, so that its control point stays near. */
#define WIDEST (0.751 * MDSI_PI)

/* Arcs that are merged move by no more than this share of the tolerance. */
#define MERGING 0.25

/* Part of a longer smooth curve counts as an arc only if it turns this far, and keeps to its circle
 * within this share of the radius, as drawn arcs do. Otherwise any short part would. */
#define LEAST_SWEEP (55 * MDSI_DEGREE)
#define ROUNDNESS 1.2e-3

/* A new arc may bend a smooth join by 3 degrees: with a rounded one's own turn, it still looks
 * smooth. */
#define TANGENT_COSINE 0.9986

enum { STEPS = 4, LEAST_CHORDS = 5 };

/* The links from `first` to `end` - 1, seen in a plane in which their arc is a circle. */
typedef struct candidate {
    const mdsi_plan *plan;
    const mdsi_chain *chain;
    size_t first, end;
    bool whole;
    mdsi_vec origin, axes[2]; /* which are at right angles */
    int steps;                /* samples on each link */
    mdsi_arc arc;
    double spent;
} candidate;

static size_t sample_count(const candidate *self) {
    return (self->end - self->first) * (size_t)self->steps;
}

static mdsi_vec sample(const candidate *self, size_t index) {
    const size_t steps = (size_t)self->steps;
    if (index % steps == 0) {
        return mdsi_chain_vertex(self->chain, self->first + index / steps);
    }
    mdsi_bezier piece;
    mdsi_chain_piece(self->chain, self->first + index / steps, &piece);
    return mdsi_bezier_point(&piece, (double)(index % steps) / self->steps);
}

static mdsi_vec in_plane(const candidate *self, mdsi_vec vector) {
    return (mdsi_vec){mdsi_dot(vector, self->axes[0]) / mdsi_dot(self->axes[0], self->axes[0]),
                      mdsi_dot(vector, self->axes[1]) / mdsi_dot(self->axes[1], self->axes[1]), 0};
}

static mdsi_vec flat_sample(const candidate *self, size_t index) {
    return in_plane(self, mdsi_sub(sample(self, index), self->origin));
}

static mdsi_vec in_space(const candidate *self, mdsi_vec vector) {
    return mdsi_add_scaled(mdsi_scale(self->axes[0], vector.x), self->axes[1], vector.y);
}

/* In the plane chosen, the arc turns counter-clockwise. */
static bool choose_plane(candidate *self) {
    const mdsi_chain *chain = self->chain;
    self->origin = mdsi_chain_vertex(chain, self->first);
    mdsi_bezier piece;
    mdsi_chain_piece(chain, self->first, &piece);
    bool circular = false;
    if (mdsi_arc_from_bezier(&piece, self->plan->resolution, &self->arc, &circular) && !circular) {
        const double radius = mdsi_norm(self->arc.u);
        self->axes[0] = mdsi_scale(self->arc.u, 1 / radius);
        self->axes[1] = mdsi_scale(self->arc.v, 1 / radius);
        return true;
    }
    mdsi_vec area = {0, 0, 0};
    for (size_t i = mdsi_chain_point(chain, self->first); i < mdsi_chain_point(chain, self->end);
         i++) {
        area = mdsi_add(area, mdsi_cross(mdsi_sub(chain->points[i], self->origin),
                                         mdsi_sub(chain->points[i + 1], self->origin)));
    }
    const double size = mdsi_magnitude(area);
    const mdsi_vec normal = mdsi_normalize(mdsi_scale(area, 1 / size));
    const mdsi_vec across = fabs(normal.y) < 0.9 ? (mdsi_vec){0, 1, 0} : (mdsi_vec){0, 0, 1};
    self->axes[0] = mdsi_normalize(mdsi_cross(across, normal));
    self->axes[1] = mdsi_cross(normal, self->axes[0]);
    return size > 0;
}

/* The centre that is best by least squares on the power of each sample (Kåsa's fit). */
static mdsi_vec free_center(const candidate *self, double *radius) {
    const size_t count = sample_count(self);
    mdsi_vec mean = {0, 0, 0};
    for (size_t i = 0; i < count; i++) {
        mean = mdsi_add(mean, flat_sample(self, i));
    }
    mean = mdsi_scale(mean, 1 / (double)count);
    const double unit = mdsi_norm(mean);
    double xx = 0, xy = 0, yy = 0;
    mdsi_vec moment = {0, 0, 0};
    for (size_t i = 0; i < count; i++) {
        const mdsi_vec p = mdsi_scale(mdsi_sub(flat_sample(self, i), mean), 1 / unit);
        xx += p.x * p.x;
        xy += p.x * p.y;
        yy += p.y * p.y;
        moment = mdsi_add_scaled(moment, p, mdsi_dot(p, p) / 2);
    }
    const mdsi_vec offset =
        mdsi_scale((mdsi_vec){yy * moment.x - xy * moment.y, xx * moment.y - xy * moment.x, 0},
                   1 / (xx * yy - xy * xy));
    *radius = unit * sqrt(mdsi_dot(offset, offset) + (xx + yy) / (double)count);
    return mdsi_add_scaled(mean, offset, unit);
}

/* The same for a circle through both ends, as the height of the centre over the chord's middle, in
 * half chords. With no samples between the ends, their tangents decide. */
static double center_height(const candidate *self, mdsi_vec half) {
    const mdsi_vec across = {-half.y, half.x, 0};
    const double square = mdsi_dot(half, half);
    if (sample_count(self) == 1) {
        const mdsi_vec a = in_plane(self, mdsi_link_direction(self->chain, self->first, false, 0));
        const mdsi_vec b = in_plane(self, mdsi_link_direction(self->chain, self->first, true, 0));
        return mdsi_dot(mdsi_add(a, b), half) / mdsi_dot(mdsi_sub(b, a), across);
    }
    double products = 0;
    double squares = 0;
    for (size_t i = 1; i < sample_count(self); i++) {
        const mdsi_vec p = mdsi_sub(flat_sample(self, i), half);
        const double height = mdsi_dot(p, across) / square;
        products += (mdsi_dot(p, p) / square - 1) * height;
        squares += 2 * height * height;
    }
    return products / squares;
}

static void fit_arc(candidate *self) {
    mdsi_vec center, u;
    double sweep = 2 * MDSI_PI;
    if (self->whole) {
        double radius = 0;
        center = free_center(self, &radius);
        u = mdsi_scale(mdsi_normalize(center), -radius);
    } else {
        const mdsi_vec half = mdsi_scale(flat_sample(self, sample_count(self)), 0.5);
        const double height = center_height(self, half);
        center = mdsi_add_scaled(half, (mdsi_vec){-half.y, half.x, 0}, height);
        u = mdsi_scale(center, -1);
        sweep = 2 * atan2(1, height);
    }
    self->arc = (mdsi_arc){mdsi_add(self->origin, in_space(self, center)), in_space(self, u),
                           in_space(self, (mdsi_vec){-u.y, u.x, 0}), 0, sweep};
}

static int count_pieces(const mdsi_arc *arc) {
    return 1 + (int)(arc->sweep / WIDEST);
}

static int cut_arc(const candidate *self, mdsi_bezier pieces[3]) {
    const mdsi_arc *arc = &self->arc;
    const int count = count_pieces(arc);
    const double step = arc->sweep / count;
    const double weights[3] = {1, cos(step / 2), 1};
    const mdsi_vec start = self->whole ? mdsi_arc_point(arc, 0) : self->origin;
    const mdsi_vec end = self->whole ? start : mdsi_chain_vertex(self->chain, self->end);
    for (int i = 0; i < count; i++) {
        mdsi_vec points[3];
        points[0] = i > 0 ? pieces[i - 1].points[2] : start;
        points[2] = i + 1 < count ? mdsi_arc_point(arc, (i + 1) * step) : end;
        /* From the chord, not the centre, which may be too far away to keep the digits. */
        const mdsi_vec turn = mdsi_direction((i + 0.5) * step);
        const mdsi_vec outwards = mdsi_add_scaled(mdsi_scale(arc->u, turn.x), arc->v, turn.y);
        points[1] = mdsi_add_scaled(mdsi_lerp(points[0], points[2], 0.5), outwards,
                                    sin(step / 2) * tan(step / 2));
        mdsi_bezier_set(&pieces[i], 2, points, weights);
    }
    return count;
}

/* Whether the arc is within `limit` of the links. */
static bool prove_arc(candidate *self, double limit) {
    fit_arc(self);
    /* A flatter arc has a centre too far off to keep its digits. */
    if (!(self->arc.sweep > 1e-4 && self->arc.sweep <= 2 * MDSI_PI &&
          mdsi_magnitude(self->arc.center) < MDSI_HUGE)) {
        return false;
    }
    mdsi_bezier pieces[3];
    const mdsi_run arc = mdsi_run_of_pieces(pieces, (size_t)cut_arc(self, pieces));
    const mdsi_run source = mdsi_chain_run(self->chain, self->first, self->end - self->first);
    const double before = mdsi_chain_spent(self->chain, self->first, self->end);
    limit = mdsi_min(limit, self->plan->tolerance - before);
    const double bound = mdsi_bound_runs(&source, &arc, limit, limit / 8);
    self->spent = before + bound;
    return bound <= limit;
}

/* The ends of the pieces lie on the circle that was meant, if one was: they are tried first. */
static bool follows_arc(candidate *self, size_t first, size_t end, double limit) {
    self->first = first;
    self->end = end;
    self->whole = end - first == self->chain->count && self->chain->closed;
    if (!choose_plane(self)) {
        return false;
    }
    self->steps = 1;
    if ((!self->whole || end - first > 2) && prove_arc(self, limit)) {
        return true;
    }
    self->steps = STEPS;
    return prove_arc(self, limit);
}

static bool keeps_tangents(const candidate *self) {
    const mdsi_chain *chain = self->chain;
    for (int side = 0; side < 2 && !self->whole; side++) {
        const size_t join = side ? mdsi_link_after(chain, self->end - 1) : self->first;
        const mdsi_vec turn = mdsi_direction(side ? self->arc.sweep : 0);
        const mdsi_vec tangent =
            mdsi_add_scaled(mdsi_scale(self->arc.v, turn.x), self->arc.u, -turn.y);
        if (chain->links[join].join == MDSI_JOIN_SOFT &&
            mdsi_dot(mdsi_normalize(tangent), mdsi_join_direction(self->plan, chain, join)) <
                TANGENT_COSINE) {
            return false;
        }
    }
    return true;
}

/* The longest arc found from `first` towards `end`, by doubling and then halving. */
static bool find_longest(candidate *best, size_t first, size_t end, double limit, bool round) {
    size_t good = first;
    size_t bad = end + 1;
    candidate next = *best;
    while (bad - good > 1) {
        const size_t doubled = good > first ? 2 * good - first : first + 1;
        const size_t tried = bad <= end ? good + (bad - good) / 2 : doubled < end ? doubled : end;
        if (follows_arc(&next, first, tried, limit) &&
            (!round || next.spent <= ROUNDNESS * mdsi_norm(next.arc.u))) {
            good = tried;
            *best = next;
        } else {
            bad = tried;
        }
    }
    return good > first;
}

static size_t draw_arc(const candidate *self, mdsi_chain *result) {
    mdsi_bezier pieces[3];
    const int count = cut_arc(self, pieces);
    for (int i = 0; i < count; i++) {
        mdsi_chain_add(result, 2, pieces[i].points, pieces[i].weights, self->spent)->join =
            i == 0 ? self->chain->links[self->first].join : MDSI_JOIN_SOFT;
    }
    return self->end;
}

static size_t draw_links(const mdsi_chain *chain, size_t first, size_t end, mdsi_chain *result) {
    for (size_t i = first; i < end; i++) {
        mdsi_chain_copy(result, chain, i);
    }
    return end;
}

/* The links from `first` to `end` - 1 are arcs. In the native form they are merged even for no
 * fewer pieces: a circle whose quarters were rounded is one entity again. */
static void merge_arcs(candidate *self, size_t first, size_t end, mdsi_chain *result) {
    const double limit = MERGING * self->plan->tolerance;
    while (first < end) {
        const bool found =
            end - first > 1 && (follows_arc(self, first, end, limit) ||
                                (end - first > 2 && find_longest(self, first, end, limit, false)));
        const size_t count = found ? self->end - first : 1;
        const size_t most = self->plan->finds_arcs ? count : count - 1;
        first = count > 1 && (size_t)count_pieces(&self->arc) <= most && keeps_tangents(self)
                    ? draw_arc(self, result)
                    : draw_links(self->chain, first, first + count, result);
    }
}

static double sagitta(const mdsi_arc *arc) {
    return 2 * mdsi_norm(arc->u) * sin(arc->sweep / 4) * sin(arc->sweep / 4);
}

/* The links from `first` to `end` - 1 are a span. */
static void find_in_span(candidate *self, size_t first, size_t end, mdsi_chain *result) {
    const mdsi_link *links = self->chain->links;
    const double tolerance = self->plan->tolerance;
    if ((links[first].degree > 1 || end - first >= LEAST_CHORDS) &&
        follows_arc(self, first, end, tolerance) && keeps_tangents(self) &&
        (sagitta(&self->arc) > tolerance || self->arc.sweep >= LEAST_SWEEP)) {
        draw_arc(self, result);
        return;
    }
    while (first < end) {
        const bool found =
            links[first].degree > 1 && find_longest(self, first, end, tolerance, true);
        first = found && self->arc.sweep >= LEAST_SWEEP && keeps_tangents(self)
                    ? draw_arc(self, result)
                    : draw_links(self->chain, first,
                                 first + (found ? (self->end - first + 1) / 2 : 1), result);
    }
}

void mdsi_find_arcs(const mdsi_plan *plan, const mdsi_chain *chain, mdsi_chain *result) {
    candidate self = {.plan = plan, .chain = chain};
    const mdsi_link *links = chain->links;
    for (size_t first = 0, end = 0; first < chain->count; first = end) {
        end = first + 1;
        if (links[first].kind == MDSI_LINK_ARC) {
            while (end < chain->count && links[end].kind == MDSI_LINK_ARC &&
                   links[end].join == MDSI_JOIN_SOFT) {
                end++;
            }
            merge_arcs(&self, first, end, result);
        } else if (plan->finds_arcs && mdsi_link_is_free(&links[first])) {
            end = mdsi_chain_span_end(chain, first);
            find_in_span(&self, first, end, result);
        } else {
            mdsi_chain_copy(result, chain, first);
        }
    }
}

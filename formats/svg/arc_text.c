#include "formats/svg/arc_text.h"

#include "formats/svg/endpoint.h"
#include "lib/base/memory.h"

static mdsi_vec tangent_at(const mdsi_arc *arc, double angle) {
    return mdsi_add_scaled(mdsi_scale(arc->v, cos(angle)), arc->u, -sin(angle));
}

/* A chord is parallel to the tangent at its middle angle. Going by it, and not from the centre,
 * loses nothing on a flat arc. */
mdsi_vec mdsi_svg_arc_along(const mdsi_arc *arc, mdsi_vec start, double fraction) {
    const double half = fraction * arc->sweep / 2;
    return mdsi_add_scaled(start, tangent_at(arc, arc->start + half), 2 * sin(half));
}

/* A part of an arc as a conic with end weights 1. */
typedef struct conic {
    mdsi_vec from, control, to;
    double shoulder; /* w / (1 + w): how far its middle is from the chord to the control point */
} conic;

static conic part_of(const mdsi_arc *arc, mdsi_vec from, int index, int count) {
    const double half = arc->sweep / count / 2;
    const double angle = arc->start + 2 * half * index;
    const double weight = cos(half);
    const double sine = sin(half);
    return (conic){from, mdsi_add_scaled(from, tangent_at(arc, angle), sine / weight),
                   mdsi_add_scaled(from, tangent_at(arc, angle + half), 2 * sine),
                   weight / (1 + weight)};
}

/* At equal weights, two conics are no farther apart than their control points. A change of weight
 * slides each point along a line to the control point, the middle by the largest share. */
static double distance_bound(const mdsi_arc *a, mdsi_vec a_start, const mdsi_arc *b,
                             mdsi_vec b_start) {
    const int count = 1 + (int)(mdsi_max(a->sweep, b->sweep) / 1.6);
    conic p = {.to = a_start};
    conic q = {.to = b_start};
    double bound = 0;
    for (int i = 0; i < count; i++) {
        p = part_of(a, p.to, i, count);
        q = part_of(b, q.to, i, count);
        const double ends = mdsi_max(mdsi_distance(p.from, q.from), mdsi_distance(p.to, q.to));
        const double leg =
            mdsi_max(mdsi_distance(p.from, p.control), mdsi_distance(p.to, p.control));
        bound = mdsi_max(bound, mdsi_max(ends, mdsi_distance(p.control, q.control)) +
                                    leg * fabs(p.shoulder - q.shoulder));
    }
    return bound;
}

bool mdsi_svg_arc_read_back(const mdsi_svg_arc_job *job, const mdsi_svg_arc_text *text,
                            mdsi_arc *read) {
    const mdsi_svg_arc given = {job->from,
                                job->to,
                                mdsi_svg_number_value(text->rx),
                                mdsi_svg_number_value(text->ry),
                                mdsi_svg_number_value(text->degrees),
                                text->large,
                                text->positive};
    return mdsi_svg_arc_centered(&given, read);
}

void mdsi_svg_arc_headings(const mdsi_svg_arc_job *job, const mdsi_svg_arc_text *text,
                           mdsi_vec real[2], mdsi_vec written[2]) {
    mdsi_arc read;
    const bool bends = mdsi_svg_arc_read_back(job, text, &read);
    for (int end = 0; end < 2; end++) {
        real[end] = tangent_at(&job->arc, job->arc.start + end * job->arc.sweep);
        written[end] = bends ? tangent_at(&read, end * read.sweep) : mdsi_sub(job->to, job->from);
    }
}

static double error_of(const mdsi_svg_arc_job *job, const mdsi_svg_arc_text *text) {
    mdsi_arc read;
    if (mdsi_svg_arc_read_back(job, text, &read)) {
        return distance_bound(&job->arc, job->start, &read, job->from);
    }
    /* It reads as a line, or as nothing. No point of the arc is farther off than it is long. */
    return mdsi_norm(job->arc.u) * job->arc.sweep +
           mdsi_max(mdsi_distance(job->start, job->from), mdsi_distance(job->start, job->to));
}

/* An ellipse is turned by at most an eighth of a turn, so an upright one by nothing. */
static mdsi_svg_arc_text spelling_with(const mdsi_svg_arc_job *job, int places, int shortfall) {
    const mdsi_arc *arc = &job->arc;
    const bool swap = fabs(arc->u.y) > fabs(arc->u.x) && !job->circular;
    const mdsi_vec first = swap ? arc->v : arc->u;
    const mdsi_vec second = swap || job->circular ? arc->u : arc->v;
    const double degrees = job->circular ? 0 : atan(first.y / first.x) * (180 / MDSI_PI);
    mdsi_svg_arc_text text = {
        mdsi_svg_number_near(mdsi_norm(first), places),
        mdsi_svg_number_near(mdsi_norm(second), places),
        mdsi_svg_number_near(degrees, places - mdsi_svg_places_for(mdsi_norm(arc->u)) - 1),
        arc->sweep > MDSI_PI * (1 + 1e-12), mdsi_cross(arc->u, arc->v).z > 0};
    text.rx.digits -= text.rx.digits > shortfall ? shortfall : 0;
    text.ry.digits -= text.ry.digits > shortfall ? shortfall : 0;
    return text;
}

/* First come the few digits that an author would have given. Radii that are a little short make an
 * exact half turn, since readers must grow them. */
double mdsi_svg_arc_spell(const mdsi_svg_arc_job *job, mdsi_svg_arc_text *text) {
    const int few = mdsi_svg_places_for(mdsi_norm(job->arc.u)) + 6;
    const struct {
        int places, shortfall;
    } tries[] = {{few < job->places ? few : job->places, 0},
                 {job->places, 0},
                 {job->places, 1},
                 {job->places + 2, 0},
                 {few + 8, 0}};
    double best = INFINITY;
    for (size_t i = 0; i < MDSI_COUNT(tries) && !(best <= job->allowed); i++) {
        const mdsi_svg_arc_text candidate = spelling_with(job, tries[i].places, tries[i].shortfall);
        const double error = error_of(job, &candidate);
        if (i == 0 || error < best) {
            best = error;
            *text = candidate;
        }
    }
    return best;
}

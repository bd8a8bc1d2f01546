/* What two edges need in order to keep clear of each other. */
#include "lib/region/graph.h"
#include "lib/region/profile.h"

/* The sine of an angle between two cones of tangents that no nearness of the edges can hide. */
#define CONES_APART 0.02

typedef struct meeting {
    mdsi_graph *graph;
    size_t indices[2];
    const mdsi_graph_edge *edges[2];
    int shared; /* how many ends they have in common */
    mdsi_profile profiles[2];
    mdsi_gaps gaps;
} meeting;

static const mdsi_vec *points_of(const mdsi_graph *graph, const mdsi_graph_edge *edge) {
    return graph->pool.points + edge->stored.first;
}

static void set_profile(mdsi_profile *profile, const mdsi_graph *graph, const mdsi_graph_edge *edge,
                        mdsi_vec origin, mdsi_vec axis) {
    const double *weights = graph->pool.weights + edge->stored.first;
    mdsi_profile_set(profile, edge->stored.degree, points_of(graph, edge),
                     edge->stored.rational ? weights : NULL, origin, axis);
}

double mdsi_abreast(const mdsi_bezier *piece, mdsi_vec point) {
    const mdsi_vec start = piece->points[0];
    const mdsi_vec axis = mdsi_normalize(mdsi_sub(piece->points[piece->degree], start));
    mdsi_profile profile;
    mdsi_profile_set(&profile, piece->degree, piece->points,
                     piece->rational ? piece->weights : NULL, start, axis);
    double u = 0;
    double slope = 0;
    mdsi_profile_height(&profile, mdsi_dot(mdsi_sub(point, start), axis), &u, &slope);
    return u;
}

/* Whether all of `other` lies to one side of the band that holds the edge. */
static bool passes_by(const mdsi_graph *graph, const mdsi_graph_edge *edge,
                      const mdsi_graph_edge *other) {
    const mdsi_vec start = points_of(graph, edge)[0];
    const mdsi_vec *points = points_of(graph, other);
    double least = INFINITY;
    double most = -INFINITY;
    for (int i = 0; i <= other->stored.degree; i++) {
        const double left = mdsi_cross_z(edge->along, mdsi_sub(points[i], start));
        least = mdsi_min(least, left);
        most = mdsi_max(most, left);
    }
    return least > edge->band[1] + graph->radius || most < edge->band[0] - graph->radius;
}

/* Bends the edge through the vertex, if it passes too close. */
static bool catch_vertex(mdsi_graph *graph, size_t index, size_t vertex) {
    const mdsi_graph_edge *edge = &graph->edges[index];
    const double clearance = MDSI_VERTEX_CLEARANCE * graph->radius;
    const mdsi_vec start = points_of(graph, edge)[0];
    const mdsi_vec offset = mdsi_sub(graph->vertices[vertex], start);
    const double x = mdsi_dot(offset, edge->along);
    const double y = mdsi_cross_z(edge->along, offset);
    if (vertex == edge->ends[0] || vertex == edge->ends[1] || x <= 0 || x >= edge->length ||
        y <= edge->band[0] - clearance || y >= edge->band[1] + clearance) {
        return false;
    }
    mdsi_profile profile;
    set_profile(&profile, graph, edge, start, edge->along);
    double u = 0;
    double slope = 0;
    return fabs(y - mdsi_profile_height(&profile, x, &u, &slope)) < clearance &&
           mdsi_graph_cut_edge(graph, index, u, vertex);
}

/* Cuts both at a point. Their own ends take it before any other vertex does. */
static bool cut_both(meeting *pair, mdsi_vec point, const double u[2]) {
    mdsi_graph *graph = pair->graph;
    size_t vertex = MDSI_NOT_FOUND;
    double nearest = graph->radius;
    for (int i = 0; i < 4; i++) {
        const size_t end = pair->edges[i / 2]->ends[i % 2];
        const double distance = mdsi_distance(point, graph->vertices[end]);
        vertex = distance < nearest ? end : vertex;
        nearest = mdsi_min(nearest, distance);
    }
    vertex = vertex == MDSI_NOT_FOUND ? mdsi_graph_vertex(graph, point) : vertex;
    const bool elsewhere = mdsi_distance(point, graph->vertices[vertex]) > graph->noise;
    bool any = false;
    for (int i = 0; i < 2; i++) {
        double at = u[i];
        if (elsewhere) {
            mdsi_bezier piece;
            mdsi_pool_get(&graph->pool, &pair->edges[i]->stored, &piece);
            at = mdsi_abreast(&piece, graph->vertices[vertex]);
        }
        any |= mdsi_graph_cut_edge(graph, pair->indices[i], at, vertex);
    }
    return any;
}

/* The vertex goes on the edge of the lower degree, so that a line stays where it is. */
static bool cut_at_gap(meeting *pair, const mdsi_gap *gap) {
    const int host = pair->edges[1]->stored.degree < pair->edges[0]->stored.degree;
    mdsi_bezier piece;
    mdsi_pool_get(&pair->graph->pool, &pair->edges[host]->stored, &piece);
    return cut_both(pair, mdsi_bezier_point(&piece, gap->u[host]), gap->u);
}

static void cross_lines(meeting *pair) {
    const mdsi_vec *points[2] = {points_of(pair->graph, pair->edges[0]),
                                 points_of(pair->graph, pair->edges[1])};
    double u[2];
    for (int i = 0; i < 2; i++) {
        const mdsi_vec along = pair->edges[!i]->along;
        const double before = mdsi_cross_z(along, mdsi_sub(points[i][0], points[!i][0]));
        const double after = mdsi_cross_z(along, mdsi_sub(points[i][1], points[!i][0]));
        if (!(fabs(before - after) > pair->graph->noise) || (before < 0) == (after < 0)) {
            return;
        }
        u[i] = before / (before - after);
    }
    /* A coordinate that either line keeps is kept to the bit. */
    mdsi_vec point = mdsi_lerp(points[0][0], points[0][1], u[0]);
    point.x = points[1][0].x == points[1][1].x ? points[1][0].x : point.x;
    point.y = points[1][0].y == points[1][1].y ? points[1][0].y : point.y;
    cut_both(pair, point, u);
}

static void cross_between(meeting *pair, const mdsi_gap *before, const mdsi_gap *after) {
    const double precision = 2 * DBL_EPSILON * (pair->edges[0]->length + pair->edges[1]->length);
    const mdsi_gap crossing = mdsi_gap_solve(pair->profiles, *before, *after, 0, precision);
    cut_at_gap(pair, &crossing);
}

/* Where the edges get clear of each other, between a sample at which they are not and the next. */
static mdsi_gap parting(const meeting *pair, const mdsi_gap *near, const mdsi_gap *far) {
    const double level = MDSI_EDGE_CLEARANCE * pair->graph->radius;
    return mdsi_gap_solve(pair->profiles, *near, *far, copysign(level, far->height), level / 16);
}

/* From a common vertex, two edges may part at an angle, however small. If it is only their
 * curvatures that part them, they are made one edge up to there, which leaves such an angle. */
static bool leave_vertex(meeting *pair, const mdsi_gap *vertex, const mdsi_gap *near,
                         const mdsi_gap *far, bool steady) {
    mdsi_gap end = parting(pair, near, far);
    const double run = end.x - vertex->x;
    if (steady && vertex->slope * run / end.height > 0.5) {
        return true;
    }
    const double shortest = 1.1 * pair->graph->radius;
    if (fabs(run) < shortest) {
        end = mdsi_gap_at(pair->profiles, vertex->x + copysign(shortest, run));
    }
    return cut_at_gap(pair, &end);
}

/* The samples `first` to `last` are too close, and those beside them are not. False if that could
 * not be mended by a cut. */
static bool mend_contact(meeting *pair, const mdsi_gap *first, const mdsi_gap *last) {
    const bool at_start = first == pair->gaps.items;
    const bool at_end = last == pair->gaps.items + pair->gaps.count - 1;
    bool steady = true;
    for (const mdsi_gap *gap = first; gap <= last; gap++) {
        steady = steady && gap->slope * first->slope > 0;
    }
    if (at_start || at_end) {
        return pair->shared > 0 && at_start != at_end &&
               (at_start ? leave_vertex(pair, first, last, last + 1, steady)
                         : leave_vertex(pair, last, first, first - 1, steady));
    }
    if (steady && (first[-1].height < 0) != (last[1].height < 0)) {
        cross_between(pair, first - 1, last + 1);
        return true;
    }
    const mdsi_gap ends[2] = {parting(pair, first, first - 1), parting(pair, last, last + 1)};
    const bool cut = cut_at_gap(pair, &ends[0]);
    return cut_at_gap(pair, &ends[1]) || cut;
}

static bool mend_contacts(meeting *pair) {
    const double level = MDSI_EDGE_CLEARANCE * pair->graph->radius;
    const mdsi_gap *end = pair->gaps.items + pair->gaps.count;
    bool mended = true;
    for (const mdsi_gap *gap = pair->gaps.items; gap < end; gap++) {
        if (fabs(gap->height) <= level) {
            const mdsi_gap *first = gap;
            while (gap + 1 < end && fabs(gap[1].height) <= level) {
                gap++;
            }
            mended &= mend_contact(pair, first, gap);
        } else if (gap + 1 < end && fabs(gap[1].height) > level &&
                   (gap->height < 0) != (gap[1].height < 0)) {
            cross_between(pair, gap, gap + 1);
        }
    }
    return mended;
}

static void merge(meeting *pair, double gap) {
    const int kept = pair->edges[1]->drift + pair->graph->noise < pair->edges[0]->drift;
    mdsi_graph_merge(pair->graph, pair->indices[kept], pair->indices[!kept], gap);
}

/* Whether two edges with the same ends have the same control points and weights. */
static bool are_copies(const meeting *pair) {
    const mdsi_pool *pool = &pair->graph->pool;
    const mdsi_stored *a = &pair->edges[0]->stored;
    const mdsi_stored *b = &pair->edges[1]->stored;
    const bool opposed = pair->edges[0]->ends[0] != pair->edges[1]->ends[0];
    bool same = a->degree == b->degree;
    for (int i = 0; same && a->degree > 1 && i <= a->degree; i++) {
        const size_t own = a->first + (size_t)i;
        const size_t other = b->first + (size_t)(opposed ? a->degree - i : i);
        same = mdsi_magnitude(mdsi_sub(pool->points[own], pool->points[other])) <=
                   pair->graph->noise &&
               fabs(pool->weights[own] / pool->weights[other] - 1) <= 4 * DBL_EPSILON;
    }
    return same;
}

/* The circle of an edge that is a circular arc, to within `slack`: its control point is on the
 * chord's bisector, and its middle on the circle that has its tangents. */
static bool find_circle(const mdsi_graph *graph, const mdsi_graph_edge *edge, double slack,
                        mdsi_vec *center) {
    if (!edge->stored.rational || edge->stored.degree != 2) {
        return false;
    }
    const mdsi_vec *points = points_of(graph, edge);
    const double *weights = graph->pool.weights + edge->stored.first;
    const double half = edge->length / 2;
    const double rise = edge->band[0] + edge->band[1];
    const double weight = weights[1] / sqrt(weights[0] * weights[2]);
    const double cosine = half / sqrt(half * half + rise * rise);
    const double skew = mdsi_dot(mdsi_sub(points[1], points[0]), edge->along) - half;
    *center = mdsi_add_scaled(mdsi_lerp(points[0], points[2], 0.5), mdsi_left_of(edge->along),
                              -half * half / rise);
    return fabs(rise) > 1e-3 * half && fabs(skew) + fabs(rise * (weight - cosine)) < slack;
}

/* The hulls of rings round one centre overlap far more often than the rings meet. */
static bool are_nested_arcs(const mdsi_graph *graph, const mdsi_graph_edge *a,
                            const mdsi_graph_edge *b) {
    mdsi_vec centers[2];
    return find_circle(graph, a, graph->radius, &centers[0]) &&
           find_circle(graph, b, graph->radius, &centers[1]) &&
           fabs(mdsi_distance(centers[0], points_of(graph, a)[0]) -
                mdsi_distance(centers[1], points_of(graph, b)[0])) >
               mdsi_distance(centers[0], centers[1]) + 4 * graph->radius;
}

static void meet_curves(meeting *pair) {
    mdsi_graph *graph = pair->graph;
    const mdsi_vec *own = pair->edges[0]->cone;
    const mdsi_vec heading = mdsi_normalize(mdsi_add(own[0], own[1]));
    mdsi_vec other[2] = {pair->edges[1]->cone[0], pair->edges[1]->cone[1]};
    const double way = copysign(1, mdsi_dot(heading, mdsi_add(other[0], other[1])));
    other[0] = mdsi_scale(other[0], way);
    other[1] = mdsi_scale(other[1], way);
    /* With no direction in common, they meet once at most. */
    const bool transverse = mdsi_cross_z(own[1], other[0]) > CONES_APART ||
                            mdsi_cross_z(other[1], own[0]) > CONES_APART;
    if (transverse && pair->shared > 0) {
        return;
    }
    const mdsi_vec axis =
        mdsi_normalize(mdsi_add(heading, mdsi_normalize(mdsi_add(other[0], other[1]))));
    const mdsi_profile *profiles = pair->profiles;
    for (int i = 0; i < 2; i++) {
        set_profile(&pair->profiles[i], graph, pair->edges[i], points_of(graph, pair->edges[0])[0],
                    axis);
    }
    const double low = mdsi_max(profiles[0].x[0], profiles[1].x[0]);
    const double high =
        mdsi_min(profiles[0].x[profiles[0].degree], profiles[1].x[profiles[1].degree]);
    if (!(low < high)) {
        return;
    }
    const mdsi_gap ends[2] = {mdsi_gap_at(profiles, low), mdsi_gap_at(profiles, high)};
    if (transverse) {
        if ((ends[0].height < 0) != (ends[1].height < 0)) {
            cross_between(pair, &ends[0], &ends[1]);
        }
        return;
    }
    const bool twins = pair->shared == 2;
    const double level = (twins ? MDSI_VERTEX_CLEARANCE : MDSI_EDGE_CLEARANCE) * graph->radius;
    mdsi_gaps_scan(profiles, &ends[0], &ends[1], level, &pair->gaps);
    double widest = 0;
    for (size_t i = 0; i < pair->gaps.count; i++) {
        widest = mdsi_max(widest, fabs(pair->gaps.items[i].height));
    }
    if (((twins && widest <= level) || !mend_contacts(pair)) && twins) {
        merge(pair, widest);
    }
}

void mdsi_graph_meet(mdsi_graph *graph, size_t first, size_t second) {
    const mdsi_graph_edge *a = &graph->edges[first];
    const mdsi_graph_edge *b = &graph->edges[second];
    const int alike = (a->ends[0] == b->ends[0]) + (a->ends[1] == b->ends[1]);
    const int in_turn = (a->ends[0] == b->ends[1]) + (a->ends[1] == b->ends[0]);
    const int shared = alike + in_turn;
    /* Most pairs are neighbours that leave their vertex over a right angle apart, or pass by. */
    if (shared == 1 ? mdsi_dot(a->along, b->along) * (alike - in_turn) < -0.1
                    : shared == 0 && (passes_by(graph, a, b) || passes_by(graph, b, a) ||
                                      are_nested_arcs(graph, a, b))) {
        return;
    }
    bool caught = false;
    for (int i = 0; i < 2; i++) {
        caught |= catch_vertex(graph, first, b->ends[i]);
        caught |= catch_vertex(graph, second, a->ends[i]);
    }
    if (caught) {
        return;
    }
    meeting pair; /* too large to zero for each pair */
    pair.graph = graph;
    pair.indices[0] = first;
    pair.indices[1] = second;
    pair.edges[0] = a;
    pair.edges[1] = b;
    pair.shared = shared;
    if (shared == 2 && are_copies(&pair)) {
        merge(&pair, 0);
    } else if (a->stored.degree > 1 || b->stored.degree > 1) {
        meet_curves(&pair);
    } else if (shared == 0) {
        cross_lines(&pair);
    }
}

/* Boxes are enough for most drawings. Those of slanted hatching or of concentric rings all overlap,
 * and there each node also gets a fat arc (Sederberg, White and Zundel): the space between two
 * concentric spheres, or two parallel planes, that follow one of its edges. */
#include "lib/geometry/edges.h"

#include "lib/base/memory.h"
#include <stdlib.h>
#include <string.h>

/* Boxes are crowded if each of a few meets so many others, on average. */
enum { SAMPLES = 8, CROWD = 48 };

/* A curve with fewer edges is quicker to go through than the tree, or than a crowded one. */
enum { FEW_EDGES = 16, FEW_IN_A_CROWD = 256 };

/* The points with low <= bend |p|^2 + normal . p <= high, where p is from the middle of the index.
 * That sum changes by at most `slope` for each unit of distance. Zeroed is not yet made. */
typedef struct mdsi_fat_arc {
    mdsi_vec normal;
    double bend, slope, low, high;
} fat_arc;

/* The control points of (p, |p|^2) along a piece, in whose hull that lies. */
typedef struct lifted {
    int count;
    mdsi_vec points[2 * MDS_MAX_DEGREE + 1];
    double squares[2 * MDS_MAX_DEGREE + 1];
} lifted;

mds_status mdsi_edges_add(mdsi_edges *edges, const mds_curve *curve, size_t owner, double point,
                          mds_error *error) {
    const mds_space *space = &curve->space;
    const size_t first = edges->count;
    if (!MDSI_RESERVE(edges->items, edges->capacity, first + space->piece_count)) {
        return mdsi_no_memory(error);
    }
    for (size_t i = 0; i < space->piece_count; i++) {
        const mdsi_box box = mdsi_curve_piece_hull(curve, i);
        if (mdsi_magnitude(mdsi_sub(box.max, box.min)) > point ||
            (i + 1 == space->piece_count && edges->count == first)) {
            MDSI_CHECK(mdsi_box_tree_add(&edges->tree, box, edges->count, error));
            edges->items[edges->count] =
                (mdsi_edge){curve, owner, (uint32_t)i, (uint32_t)(edges->count - first), 0};
            edges->count++;
        }
    }
    for (size_t i = first; i < edges->count; i++) {
        edges->items[i].after = (uint32_t)(edges->count - 1 - i);
    }
    return MDS_OK;
}

void mdsi_edges_free(mdsi_edges *edges) {
    free(edges->items);
    free(edges->fat_arcs);
    mdsi_box_tree_free(&edges->tree);
    *edges = (mdsi_edges){0};
}

double mdsi_edge_parameter(const mdsi_edge *edge, double u) {
    const double *breaks = edge->curve->space.breaks + edge->piece;
    return u >= 1 ? breaks[1] : mdsi_min(breaks[0] + u * (breaks[1] - breaks[0]), breaks[1]);
}

static bool count_down(void *context, size_t index) {
    (void)index;
    return --*(size_t *)context > 0;
}

mds_status mdsi_edges_build(mdsi_edges *edges, mds_error *error) {
    const mdsi_box_tree *tree = &edges->tree;
    free(edges->fat_arcs);
    edges->fat_arcs = NULL;
    MDSI_CHECK(mdsi_box_tree_build(&edges->tree, error));
    size_t left = (size_t)SAMPLES * CROWD;
    for (size_t i = 0; tree->count > CROWD && i < SAMPLES && left > 0; i++) {
        const mdsi_box *box = &tree->items[(2 * i + 1) * tree->count / SAMPLES / 2].box;
        mdsi_box_tree_overlaps(tree, box, count_down, &left);
    }
    edges->fat_arcs = left == 0 ? calloc(tree->node_capacity, sizeof *edges->fat_arcs) : NULL;
    return left == 0 && !edges->fat_arcs ? mdsi_no_memory(error) : MDS_OK;
}

static void lift(const mdsi_bezier *piece, mdsi_vec origin, lifted *result) {
    const int degree = piece->degree;
    if (degree == 1) {
        const mdsi_vec a = mdsi_sub(piece->points[0], origin);
        const mdsi_vec b = mdsi_sub(piece->points[1], origin);
        result->count = 3;
        memcpy(result->points, (mdsi_vec[]){a, mdsi_lerp(a, b, 0.5), b}, 3 * sizeof a);
        memcpy(result->squares, (double[]){mdsi_dot(a, a), mdsi_dot(a, b), mdsi_dot(b, b)},
               3 * sizeof(double));
        return;
    }
    mdsi_vec points[MDSI_MAX_ORDER];
    double weights[MDSI_MAX_ORDER];
    double binomial = 1;
    for (int i = 0; i <= degree; i++) {
        points[i] = mdsi_sub(piece->points[i], origin);
        weights[i] = binomial * piece->weights[i] / piece->weights[0];
        binomial *= (double)(degree - i) / (i + 1);
    }
    result->count = 2 * degree + 1;
    for (int k = 0; k < result->count; k++) {
        mdsi_vec point = {0, 0, 0};
        double square = 0;
        double sum = 0;
        for (int i = k > degree ? k - degree : 0; i <= k && i <= degree; i++) {
            const double weight = weights[i] * weights[k - i];
            point = mdsi_add_scaled(point, points[i], weight);
            square += weight * mdsi_dot(points[i], points[k - i]);
            sum += weight;
        }
        result->points[k] = mdsi_scale(point, 1 / sum);
        result->squares[k] = square / sum;
    }
}

/* Weights so uneven that their products overflow give no number, and then it holds everything. */
static void widen(fat_arc *arc, const lifted *piece) {
    for (int i = 0; i < piece->count; i++) {
        const double value =
            arc->bend * piece->squares[i] + mdsi_dot(arc->normal, piece->points[i]);
        arc->low = isfinite(value) ? mdsi_min(arc->low, value) : -INFINITY;
        arc->high = isfinite(value) ? mdsi_max(arc->high, value) : INFINITY;
    }
}

/* An empty one, along the circle through the ends and the middle of a piece that lies in `box`. */
static fat_arc fat_arc_along(const mdsi_bezier *piece, mdsi_vec origin, const mdsi_box *box) {
    const mdsi_vec start = piece->points[0];
    const mdsi_vec chord = mdsi_sub(piece->points[piece->degree], start);
    const mdsi_vec way = mdsi_normalize(chord);
    const mdsi_vec middle = mdsi_sub(mdsi_bezier_point(piece, 0.5), start);
    const mdsi_vec rise = mdsi_add_scaled(middle, way, -mdsi_dot(middle, way));
    const double length = mdsi_norm(chord);
    const double height = mdsi_norm(rise);
    const double power = mdsi_dot(middle, mdsi_sub(chord, middle));
    fat_arc arc = {{-way.y, way.x, 0}, 0, 1, INFINITY, -INFINITY};
    if (height > 1e-9 * length && power > 0) {
        /* The sum is height (|p - start|^2 - chord . (p - start)) + power up . (p - start). */
        const mdsi_vec gradient = mdsi_add_scaled(mdsi_scale(rise, power / height), chord, -height);
        const double scale = 1 / mdsi_magnitude(gradient);
        arc.bend = height * scale;
        arc.normal =
            mdsi_add_scaled(mdsi_scale(gradient, scale), mdsi_sub(origin, start), 2 * arc.bend);
        arc.slope = 2 + 2 * arc.bend * mdsi_box_diagonal(box);
    }
    return arc;
}

typedef struct query {
    const mdsi_edges *edges;
    mdsi_vec origin;
    double size; /* no point is farther from the origin */
    double reach;
    lifted piece;
    fat_arc own;
    mdsi_box_visitor *visit;
    void *context;
} query;

static bool may_reach(const query *job, const fat_arc *arc, const lifted *piece) {
    fat_arc other = {arc->normal, arc->bend, 0, INFINITY, -INFINITY};
    widen(&other, piece);
    const double margin = (arc->slope + arc->bend * job->reach) * job->reach +
                          1e-13 * (arc->slope + arc->bend * job->size) * job->size;
    return !(other.low > arc->high + margin || other.high < arc->low - margin);
}

static bool try_node(void *context, size_t node, const mdsi_box_item *items, size_t count) {
    const query *job = context;
    const mdsi_edges *edges = job->edges;
    fat_arc *arc = &edges->fat_arcs[node];
    if (arc->slope == 0) {
        mdsi_bezier piece;
        lifted hull;
        mdsi_edge_piece(&edges->items[items[count / 2].index], &piece);
        *arc = fat_arc_along(&piece, job->origin, &edges->tree.nodes[node]);
        for (size_t i = 0; i < count; i++) {
            mdsi_edge_piece(&edges->items[items[i].index], &piece);
            lift(&piece, job->origin, &hull);
            widen(arc, &hull);
        }
    }
    return may_reach(job, arc, &job->piece);
}

static bool try_item(void *context, size_t index) {
    const query *job = context;
    mdsi_bezier piece;
    lifted hull;
    mdsi_edge_piece(&job->edges->items[index], &piece);
    lift(&piece, job->origin, &hull);
    return !may_reach(job, &job->own, &hull) || job->visit(job->context, index);
}

bool mdsi_edges_near(const mdsi_edges *edges, const mdsi_bezier *piece, double reach,
                     mdsi_box_visitor *visit, void *context) {
    const mdsi_box box = mdsi_box_widen(mdsi_bezier_hull(piece), reach);
    if (!edges->fat_arcs) {
        return mdsi_box_tree_overlaps(&edges->tree, &box, visit, context);
    }
    const mdsi_box *all = &edges->tree.nodes[1];
    query job;
    job.edges = edges;
    job.origin = mdsi_lerp(all->min, all->max, 0.5);
    job.size = mdsi_box_diagonal(all) + mdsi_box_diagonal(&box);
    job.reach = reach;
    job.visit = visit;
    job.context = context;
    lift(piece, job.origin, &job.piece);
    job.own = fat_arc_along(piece, job.origin, &box);
    widen(&job.own, &job.piece);
    return mdsi_box_tree_filter(&edges->tree, &box, try_node, try_item, &job);
}

bool mdsi_edges_of_curve_near(const mdsi_edges *edges, const mdsi_edge *first,
                              const mdsi_bezier *piece, double reach, mdsi_box_visitor *visit,
                              void *context) {
    if (first->after >= (edges->fat_arcs ? FEW_IN_A_CROWD : FEW_EDGES)) {
        return mdsi_edges_near(edges, piece, reach, visit, context);
    }
    const mdsi_box box = mdsi_box_widen(mdsi_bezier_hull(piece), reach);
    for (const mdsi_edge *edge = first; edge <= first + first->after; edge++) {
        const mdsi_box hull = mdsi_curve_piece_hull(edge->curve, edge->piece);
        if (mdsi_boxes_meet(&box, &hull) && !visit(context, (size_t)(edge - edges->items))) {
            return false;
        }
    }
    return true;
}

bool mdsi_edges_near_point(const mdsi_edges *edges, mdsi_vec point, double reach,
                           mdsi_box_visitor *visit, void *context) {
    mdsi_bezier piece;
    mdsi_bezier_set(&piece, 1, (mdsi_vec[]){point, point}, NULL);
    return mdsi_edges_near(edges, &piece, reach, visit, context);
}

/* Where a gradient is strong: at least half opaque, or in a mask half bright. That part of a shape
 * is all that a weld or a mask keeps, and it is bounded by lines or circles. */
#include "formats/svg/walk.h"

#include "lib/base/memory.h"

#include <stdlib.h>

/* Strength is at most quadratic between two stops, and is searched in so many steps. */
#define STEPS 8
/* A gradient that repeats more often than this within a shape acts as its mean. */
#define MOST_REPEATS 256

enum { PAD, REFLECT, REPEAT };

typedef struct gradient {
    mdsi_svg_file *file;
    const mdsi_svg_frame *frame;
    size_t node;
    double opacity;
    mdsi_svg_stops stops;
    int spread;
    /* The gradient's own plane. There a linear one's parameter t is x, and a radial one's is that
     * of the circle of radius `inner` + t (1 - `inner`) about (1 - t) `focus`. */
    mdsi_affine map;
    bool radial;
    mdsi_vec focus;
    double inner;
    mdsi_box box;    /* holds the shape */
    double from, to; /* the range of t in it */
    /* The result */
    double *borders; /* the t at which strength changes */
    size_t count, capacity;
    bool started, starts_strong, is_strong, failed;
    double sums[2][5]; /* for the weak and the strong part: see mdsi_svg_mix, and then the width */
} gradient;

/* A gradient takes what it lacks from the one that it refers to. */
static size_t owner_of(const gradient *g, mdsi_svg_key key) {
    const mdsi_svg_tree *tree = &g->file->tree;
    size_t node = g->node;
    for (size_t step = 0; step < MDSI_MAX_NESTING && !mdsi_svg_attribute(tree, node, key); step++) {
        const size_t next = mdsi_svg_tree_target(tree, node);
        if (next == MDSI_NOT_FOUND || !mdsi_svg_is_gradient(tree->nodes[next].kind)) {
            break;
        }
        g->file->work -= 64;
        node = next;
    }
    return node;
}

static const char *text_of(const gradient *g, mdsi_svg_key key) {
    const char *text = mdsi_svg_attribute(&g->file->tree, owner_of(g, key), key);
    return text ? text : "";
}

static double length_of(const gradient *g, mdsi_svg_key key, const mdsi_svg_metrics *metrics,
                        double otherwise) {
    return mdsi_svg_length_of(g->file, owner_of(g, key), key, metrics, otherwise);
}

static mdsi_vec point_of(const gradient *g, mdsi_svg_key x_key, mdsi_svg_key y_key,
                         const mdsi_svg_metrics *metrics, mdsi_vec otherwise) {
    const double x = length_of(g, x_key, metrics, otherwise.x);
    return (mdsi_vec){x, length_of(g, y_key, metrics, otherwise.y), 0};
}

static mdsi_affine own_axes(gradient *g, const mdsi_svg_metrics *metrics) {
    const mdsi_vec size = metrics->viewport;
    if (!g->radial) {
        const mdsi_vec start = point_of(g, SVG_X1, SVG_Y1, metrics, (mdsi_vec){0, 0, 0});
        const mdsi_vec x =
            mdsi_sub(point_of(g, SVG_X2, SVG_Y2, metrics, (mdsi_vec){size.x, 0, 0}), start);
        return mdsi_svg_matrix(x.x, x.y, -x.y, x.x, start.x, start.y);
    }
    const mdsi_vec center = point_of(g, SVG_CX, SVG_CY, metrics, mdsi_scale(size, 0.5));
    const double radius = mdsi_max(0, length_of(g, SVG_R, metrics, mdsi_norm(size) / sqrt(8)));
    const mdsi_vec offset = mdsi_sub(point_of(g, SVG_FX, SVG_FY, metrics, center), center);
    g->inner = mdsi_max(0, mdsi_min(length_of(g, SVG_FR, metrics, 0) / radius, 0.99));
    /* As in SVG 1.1, the focus stays inside, so the circles nest. */
    g->focus = mdsi_scale(mdsi_normalize(offset),
                          mdsi_min(mdsi_norm(offset) / radius, 0.999 * (1 - g->inner)));
    return mdsi_svg_matrix(radius, 0, 0, radius, center.x, center.y);
}

/* False if the plane is flat. `reach` is how far the paint lies outside the shape's box. */
static bool place(gradient *g, const mdsi_box *bounds, double reach) {
    mdsi_svg_metrics metrics = g->frame->metrics;
    g->map = MDSI_IDENTITY;
    if (!mdsi_svg_is(text_of(g, SVG_GRADIENT_UNITS), "userspaceonuse")) {
        const mdsi_vec size = mdsi_sub(bounds->max, bounds->min);
        g->map = mdsi_svg_matrix(size.x, 0, 0, size.y, bounds->min.x, bounds->min.y);
        metrics.viewport = (mdsi_vec){1, 1, 0};
    }
    mdsi_affine step;
    if (mdsi_svg_transform_parse(text_of(g, SVG_GRADIENT_TRANSFORM), &metrics, &step)) {
        g->map = mdsi_compose(&g->map, &step);
    }
    step = own_axes(g, &metrics);
    g->map = mdsi_compose(&g->map, &step);
    const double area = mdsi_cross(g->map.x, g->map.y).z;
    const mdsi_box wide = mdsi_box_widen(*bounds, reach + mdsi_box_diagonal(bounds) / 64);
    g->box = MDSI_EMPTY_BOX;
    for (int i = 0; i < 4; i++) {
        const mdsi_vec corner = {i & 1 ? wide.max.x : wide.min.x, i & 2 ? wide.max.y : wide.min.y,
                                 0};
        const mdsi_vec p = mdsi_sub(corner, g->map.origin);
        mdsi_box_add(&g->box, (mdsi_vec){mdsi_cross(p, g->map.y).z / area,
                                         mdsi_cross(g->map.x, p).z / area, 0});
    }
    return isnormal(area) && isnormal(mdsi_box_diagonal(&g->box));
}

/* Solves |p - (1 - t) focus| = inner + t (1 - inner). */
static double radial_parameter(const gradient *g, mdsi_vec p) {
    const mdsi_vec offset = mdsi_sub(p, g->focus);
    const double growth = 1 - g->inner;
    const double a = growth * growth - mdsi_dot(g->focus, g->focus);
    const double b = mdsi_dot(offset, g->focus) - g->inner * growth;
    return (b + sqrt(mdsi_max(0, b * b + a * (mdsi_dot(offset, offset) - g->inner * g->inner)))) /
           a;
}

static void find_range(gradient *g) {
    const mdsi_box *box = &g->box;
    g->from = g->radial ? -g->inner / (1 - g->inner) : box->min.x;
    g->to = g->radial ? g->from : box->max.x;
    for (int i = 0; i < 4 && g->radial; i++) {
        const mdsi_vec corner = {i & 1 ? box->max.x : box->min.x, i & 2 ? box->max.y : box->min.y,
                                 0};
        g->to = mdsi_max(g->to, radial_parameter(g, corner));
    }
}

static double channel(mds_color from, mds_color to, double share, unsigned shift) {
    return ((from >> shift & 0xFF) * (1 - share) + (to >> shift & 0xFF) * share) / 255;
}

/* Luminance has the weights of CSS Masking. */
static bool is_strong(const gradient *g, mds_color from, mds_color to, double share) {
    const double luminance = g->frame->canvas != SVG_ON_LUMINANCE
                                 ? 1
                                 : 0.2125 * channel(from, to, share, 16) +
                                       0.7154 * channel(from, to, share, 8) +
                                       0.0721 * channel(from, to, share, 0);
    return luminance * channel(from, to, share, 24) * g->opacity >= 0.5;
}

/* Takes in a stretch of t, from the shares `low` to `high` of the way between two stops. */
static void add_stretch(gradient *g, mdsi_svg_stop a, mdsi_svg_stop b, double low, double high) {
    const double middle = (low + high) / 2;
    const bool strong = is_strong(g, a.color, b.color, middle);
    const double width = (high - low) * (b.offset - a.offset);
    if (!g->started) {
        g->starts_strong = strong;
    } else if (strong != g->is_strong) {
        g->failed = g->failed || !MDSI_RESERVE(g->borders, g->capacity, g->count + 1);
        if (!g->failed) {
            g->borders[g->count++] = a.offset + low * (b.offset - a.offset);
        }
    }
    g->started = true;
    g->is_strong = strong;
    mdsi_svg_mix(g->sums[strong], a.color, width * (1 - middle));
    mdsi_svg_mix(g->sums[strong], b.color, width * middle);
    g->sums[strong][4] += width;
}

static void add_ramp(gradient *g, mdsi_svg_stop a, mdsi_svg_stop b) {
    if (!(mdsi_max(a.offset, g->from) < mdsi_min(b.offset, g->to))) {
        return;
    }
    const double first = mdsi_max(0, (g->from - a.offset) / (b.offset - a.offset));
    const double step = (mdsi_min(1, (g->to - a.offset) / (b.offset - a.offset)) - first) / STEPS;
    for (int i = 0; i < STEPS; i++) {
        const double low = first + i * step;
        const bool strong = is_strong(g, a.color, b.color, low);
        double border = low + step;
        if (strong != is_strong(g, a.color, b.color, border)) {
            double before = low;
            for (int halving = 0; halving < 50; halving++) {
                const double middle = (before + border) / 2;
                const bool same = strong == is_strong(g, a.color, b.color, middle);
                before = same ? middle : before;
                border = same ? border : middle;
            }
        }
        add_stretch(g, a, b, low, border);
        if (border < low + step) {
            add_stretch(g, a, b, border, low + step);
        }
    }
}

/* The stops of the period that starts at a whole t, and then its end. */
static mdsi_svg_stop stop_in(const gradient *g, double period, size_t i) {
    const bool backwards = g->spread == REFLECT && fmod(period, 2) != 0;
    const size_t last = g->stops.count - 1;
    const size_t place = i < last ? i : last;
    const mdsi_svg_stop stop = g->stops.items[backwards ? last - place : place];
    const double end = g->spread == PAD ? mdsi_max(1, g->to) : period + 1;
    return (mdsi_svg_stop){i > last ? end : period + (backwards ? 1 - stop.offset : stop.offset),
                           stop.color};
}

static void find_borders(gradient *g) {
    const double first = g->spread == PAD ? 0 : floor(g->from);
    const int periods = g->spread == PAD ? 1 : (int)ceil(g->to - first);
    for (int i = 0; i < periods && g->file->work > 0; i++) {
        mdsi_svg_stop before = {mdsi_min(first + i, g->spread == PAD ? g->from : INFINITY),
                                stop_in(g, first + i, 0).color};
        for (size_t j = 0; j <= g->stops.count; j++) {
            const mdsi_svg_stop stop = stop_in(g, first + i, j);
            add_ramp(g, before, stop);
            before = stop;
        }
        g->file->work -= 64 * STEPS * (double)g->stops.count;
    }
}

/* The stencil fills by the even-odd rule. */
static mds_status draw_strong_part(mdsi_svg_pen *pen, const void *context) {
    const gradient *g = context;
    const mdsi_vec size = mdsi_sub(g->box.max, g->box.min);
    pen->map = mdsi_compose(&pen->map, &g->map);
    if (g->radial) {
        for (size_t i = 0; i < g->count; i++) {
            const double t = g->borders[i];
            const double radius = (g->inner + t * (1 - g->inner)) * MDSI_SVG_TICKS;
            MDSI_CHECK(mdsi_svg_draw_oval(pen, mdsi_scale(g->focus, (1 - t) * MDSI_SVG_TICKS),
                                          (mdsi_vec){radius, radius, 0}));
        }
        return g->is_strong ? mdsi_svg_draw_box(pen, g->box.min, size) : MDS_OK;
    }
    for (size_t i = !g->starts_strong; i <= g->count; i += 2) {
        const double left = i > 0 ? g->borders[i - 1] : g->from;
        const double right = i < g->count ? g->borders[i] : g->to;
        MDSI_CHECK(mdsi_svg_draw_box(pen, (mdsi_vec){left, g->box.min.y, 0},
                                     (mdsi_vec){right - left, size.y, 0}));
    }
    return MDS_OK;
}

static mds_color mean_of(const gradient *g, bool strong) {
    const double *sums = g->sums[strong];
    const mds_color mean = mdsi_svg_mean(sums, sums[4] > 0 ? g->opacity / sums[4] : 0);
    return mean && g->frame->canvas == SVG_ON_ALPHA ? mean | 0xFFFFFFU : mean;
}

static mds_status part(gradient *g, mdsi_svg_walk *walk, mdsi_svg_coat *coat) {
    MDSI_CHECK(mdsi_svg_stops_of(g->file, g->node, &g->stops));
    find_range(g);
    if (g->stops.count == 0 || (g->spread != PAD && !(g->to - g->from <= MOST_REPEATS))) {
        return MDS_OK;
    }
    find_borders(g);
    MDSI_CHECK(g->failed ? mdsi_no_memory(g->file->reader->error)
                         : mdsi_svg_spend(g->file, g->frame->node, 0));
    if (!g->started) {
        return MDS_OK;
    }
    coat->exact = true;
    coat->color = mean_of(g, g->count > 0 || g->is_strong);
    if (g->count == 0) {
        return MDS_OK;
    }
    mdsi_svg_frame frame = *g->frame;
    MDSI_CHECK(mdsi_svg_clip_to(walk, &frame, draw_strong_part, g));
    coat->clip = frame.clip;
    coat->weak = mean_of(g, false);
    return MDS_OK;
}

mds_status mdsi_svg_part_gradient(mdsi_svg_walk *walk, size_t level, bool stroke,
                                  mdsi_svg_coat *coat) {
    const mdsi_svg_frame *frame = &walk->frames[level];
    const mdsi_svg_style *style = &frame->style;
    const mdsi_svg_paint *paint = stroke ? &style->stroke : &style->fill;
    const mdsi_svg_node *node = &walk->file->tree.nodes[paint->server];
    gradient g = {.file = walk->file,
                  .frame = frame,
                  .node = paint->server,
                  .opacity =
                      frame->opacity * (stroke ? style->stroke_opacity : style->fill_opacity),
                  .radial = node->kind == SVG_RADIAL_GRADIENT};
    const bool even =
        frame->canvas == SVG_ON_PAGE &&
        (node->memo.paint.least * g.opacity >= 127.5 || node->memo.paint.most * g.opacity < 127.5);
    if (even && !stroke) {
        return MDS_OK;
    }
    mdsi_box bounds;
    MDSI_CHECK(mdsi_svg_measure(walk, level, level, &bounds));
    /* Box units on a level or upright line paint nothing, or the fallback. */
    if (!(bounds.min.x < bounds.max.x && bounds.min.y < bounds.max.y) &&
        !mdsi_svg_is(text_of(&g, SVG_GRADIENT_UNITS), "userspaceonuse")) {
        const mdsi_svg_paint fallback = {MDSI_NOT_FOUND, paint->color, paint->current, 0};
        coat->exact = true;
        return mdsi_svg_paint_color(walk->file, style, &fallback, g.opacity, &coat->color);
    }
    const double width =
        mdsi_svg_length_resolve(style->stroke_width, &frame->metrics, SVG_ALONG_DIAGONAL);
    if (even || (stroke && style->fixed_stroke) ||
        !place(&g, &bounds, stroke ? width * mdsi_max(1.5, style->miter_limit) / 2 : 0)) {
        return MDS_OK;
    }
    g.spread = 1 + mdsi_svg_choice(text_of(&g, SVG_SPREAD_METHOD), "reflect repeat");
    const mds_status status = part(&g, walk, coat);
    free(g.stops.items);
    free(g.borders);
    return status;
}

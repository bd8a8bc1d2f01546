/* Markers: a copy of their content at the vertices of a shape. */
#include "formats/svg/walk.h"

enum { START, MIDDLE, END };

/* What is the same for all copies of a marker on one shape. */
typedef struct marker {
    mdsi_svg_frame frame;
    mdsi_vec size;      /* of its viewport */
    mdsi_affine place;  /* from there to the vertex's axes */
    mdsi_affine view;   /* from its content to its viewport */
    mdsi_vec direction; /* or zero, to follow the path */
    bool reversed;
} marker;

static double reference_of(mdsi_svg_file *file, const mdsi_svg_frame *frame, mdsi_svg_key key) {
    const char *text = mdsi_svg_attribute(&file->tree, frame->node, key);
    const double whole = key == SVG_REF_X ? frame->metrics.viewport.x : frame->metrics.viewport.y;
    if (mdsi_svg_is(text, "left") || mdsi_svg_is(text, "top")) {
        return 0;
    }
    if (mdsi_svg_is(text, "right") || mdsi_svg_is(text, "bottom")) {
        return whole;
    }
    return mdsi_svg_is(text, "center")
               ? whole / 2
               : mdsi_svg_length_of(file, frame->node, key, &frame->metrics, 0);
}

static void orient(const char *text, int position, marker *m) {
    double angle = 0;
    const bool reverses = mdsi_svg_is(text, "auto-start-reverse");
    mdsi_svg_angle_parse(text, &angle);
    m->reversed = reverses && position == START;
    m->direction =
        reverses || mdsi_svg_is(text, "auto") ? (mdsi_vec){0, 0, 0} : mdsi_direction(angle);
}

static mds_status prepare(mdsi_svg_walk *walk, size_t level, int position, marker *m) {
    mdsi_svg_file *file = walk->file;
    const mdsi_svg_frame *shape = &walk->frames[level];
    const size_t node = shape->style.markers[position];
    MDSI_CHECK(mdsi_svg_open_definition(walk, node, level + 1));
    mdsi_svg_frame *frame = &m->frame;
    *frame = walk->frames[level + 1];
    frame->context = level;
    frame->role = MDSI_ROLE_MARKER;
    frame->instance = shape->instance != MDSI_NOT_FOUND ? shape->instance : shape->node;
    m->size.x = mdsi_svg_length_of(file, node, SVG_MARKER_WIDTH, &frame->metrics, 3);
    m->size.y = mdsi_svg_length_of(file, node, SVG_MARKER_HEIGHT, &frame->metrics, 3);
    const double x = reference_of(file, frame, SVG_REF_X);
    const mdsi_vec reference = {x, reference_of(file, frame, SVG_REF_Y), 0};
    m->view = mdsi_svg_view_of(&file->tree, node, m->size, &frame->metrics.viewport);
    const double scale =
        mdsi_svg_is(mdsi_svg_attribute(&file->tree, node, SVG_MARKER_UNITS), "userspaceonuse")
            ? 1
            : mdsi_svg_length_resolve(shape->style.stroke_width, &shape->metrics,
                                      SVG_ALONG_DIAGONAL);
    m->place = mdsi_svg_matrix(scale, 0, 0, scale, 0, 0);
    mdsi_svg_translate(&m->place, mdsi_scale(mdsi_map_point(&m->view, reference), -1));
    frame->hidden = !(m->size.x > 0 && m->size.y > 0 && scale > 0);
    orient(mdsi_svg_attribute(&file->tree, node, SVG_ORIENT), position, m);
    return MDS_OK;
}

/* Halfway between the directions in which the path comes and goes. */
static mdsi_vec bisector(const mdsi_svg_vertex *vertex) {
    const mdsi_vec none = {0, 0, 0};
    const mdsi_vec in = mdsi_equal(vertex->in, none) ? vertex->out : vertex->in;
    const mdsi_vec out = mdsi_equal(vertex->out, none) ? in : vertex->out;
    const mdsi_vec sum = mdsi_add(mdsi_normalize(in), mdsi_normalize(out));
    if (mdsi_norm(sum) > 1e-9) {
        return mdsi_normalize(sum);
    }
    return mdsi_equal(in, none) ? (mdsi_vec){1, 0, 0} : mdsi_normalize((mdsi_vec){in.y, -in.x, 0});
}

static mds_status draw_copy(mdsi_svg_walk *walk, size_t level, const marker *m,
                            const mdsi_svg_vertex *vertex) {
    mdsi_svg_frame *frame = &walk->frames[level + 1];
    const mdsi_vec x = mdsi_norm(m->direction) > 0
                           ? m->direction
                           : mdsi_scale(bisector(vertex), m->reversed ? -1 : 1);
    const mdsi_affine axes = mdsi_svg_matrix(x.x, x.y, -x.y, x.x, vertex->point.x, vertex->point.y);
    *frame = m->frame;
    frame->map = mdsi_compose(&frame->map, &axes);
    frame->map = mdsi_compose(&frame->map, &m->place);
    if (!frame->style.overflows) {
        MDSI_CHECK(mdsi_svg_clip_to_box(walk, frame, (mdsi_vec){0, 0, 0}, m->size));
    }
    frame->map = mdsi_compose(&frame->map, &m->view);
    return mdsi_svg_walk_children(walk, level + 1);
}

/* Markers within markers show their cost in the first copy, which then stands for the rest. */
static mds_status draw_copies(mdsi_svg_walk *walk, size_t level, int position,
                              const mdsi_svg_vertex *vertices, size_t count) {
    mdsi_svg_file *file = walk->file;
    marker m = {0};
    MDSI_CHECK(prepare(walk, level, position, &m));
    MDSI_CHECK(mdsi_svg_charge_copies(file, m.frame.node, (double)count, "markers"));
    const mdsi_svg_cost before = file->copies;
    for (size_t i = 0; i < count && !m.frame.hidden; i++) {
        MDSI_CHECK(draw_copy(walk, level, &m, &vertices[i]));
        if (i == 0) {
            const mdsi_svg_cost all = {
                before.total + (double)count * (file->copies.total - before.total),
                before.points + (double)count * (file->copies.points - before.points)};
            MDSI_CHECK(mdsi_svg_afford_copies(file, all, m.frame.node, "markers"));
        }
    }
    return MDS_OK;
}

mds_status mdsi_svg_add_markers(mdsi_svg_walk *walk, size_t level, const mdsi_svg_trace *trace) {
    const size_t count = trace->vertex_count;
    for (int position = START; position <= END && count > 1; position++) {
        const size_t index = walk->frames[level].style.markers[position];
        if (index == 0 || index == MDSI_NOT_FOUND || walk->file->tree.nodes[index].being_drawn) {
            mdsi_tally_add(&walk->file->left_out, "broken or external reference",
                           index == MDSI_NOT_FOUND);
            continue;
        }
        const size_t firsts[] = {0, 1, count - 1};
        walk->file->tree.nodes[index].being_drawn = true;
        MDSI_CHECK(draw_copies(walk, level, position, trace->vertices + firsts[position],
                               position == MIDDLE ? count - 2 : 1));
        walk->file->tree.nodes[index].being_drawn = false;
    }
    return MDS_OK;
}

#include "formats/common/cad/drawing.h"

#include "lib/base/memory.h"
#include "lib/curve/trim.h"

#include <stdlib.h>
#include <string.h>

/* An edge is compared with at most this many others, which keeps the search linear. */
#define MOST_RIVALS 32
#define SAMPLES 3

typedef struct mdsi_edge {
    mds_curve *curve;
    mdsi_attributes attributes;
    size_t line;
    size_t order;
    double tolerance;
    double key; /* the same for both directions of one edge */
} mdsi_edge;

mdsi_attributes mdsi_attributes_inherit(mdsi_attributes own, mdsi_attributes outer) {
    return (mdsi_attributes){own.name ? own.name : outer.name, own.layer ? own.layer : outer.layer,
                             own.color ? own.color : outer.color};
}

mds_color mdsi_drawing_color(const double channels[3], double full) {
    uint32_t rgb = 0;
    for (size_t i = 0; i < 3; i++) {
        rgb = rgb << 8 | (uint32_t)lround(mdsi_min(mdsi_max(channels[i] / full, 0), 1) * 255);
    }
    return MDS_RGB(rgb);
}

bool mdsi_drawing_shows(mdsi_drawing *drawing, bool hidden) {
    const bool shown = !hidden || drawing->outline.reader->options->hidden;
    mdsi_tally_add(&drawing->skipped, "hidden (--hidden reads them)", !shown);
    drawing->hides = drawing->hides || !shown;
    return shown;
}

mds_status mdsi_drawing_name(mdsi_drawing *drawing, char *text, const char **name) {
    *name = NULL;
    if (!text) {
        return mdsi_no_memory(drawing->outline.reader->error);
    }
    const char *start = text + strspn(text, " ");
    size_t length = strlen(start);
    while (length > 0 && start[length - 1] == ' ') {
        length--;
    }
    const size_t index = length > 0 ? mdsi_names_add(&drawing->names, start, length) : 0;
    free(text);
    if (index == MDSI_NOT_FOUND) {
        return mdsi_no_memory(drawing->outline.reader->error);
    }
    *name = length > 0 ? drawing->names.items[index] : NULL;
    return MDS_OK;
}

double mdsi_drawing_set_unit(mdsi_drawing *drawing, double millimetres) {
    mdsi_reader *reader = drawing->outline.reader;
    for (mds_unit unit = MDS_UNIT_MM; unit <= MDS_UNIT_FT; unit++) {
        if (fabs(mds_unit_factor(unit, MDS_UNIT_MM) - millimetres) <= 1e-12 * millimetres) {
            reader->document->unit = unit;
            return 1;
        }
    }
    reader->document->unit = millimetres > 1000 ? MDS_UNIT_M : MDS_UNIT_MM;
    /* A unit that the user gives is that of the numbers as they stand. */
    return reader->options->input_unit != MDS_UNIT_NONE
               ? 1
               : millimetres / mds_unit_factor(reader->document->unit, MDS_UNIT_MM);
}

/* A plane drawing that was placed by a rotation has only rounding errors in z. */
static mds_status drop_level_z(mds_curve **curve, mds_error *error) {
    if ((*curve)->dimension < 3) {
        return MDS_OK;
    }
    mdsi_box box = MDSI_EMPTY_BOX;
    mdsi_curve_hull(*curve, &box);
    if (mdsi_max(-box.min.z, box.max.z) > mdsi_curve_resolution(*curve)) {
        return MDS_OK;
    }
    const mdsi_affine from_above = {.x = {1, 0, 0}, .y = {0, 1, 0}};
    mds_curve *flat = NULL;
    MDSI_CHECK(mdsi_curve_map(*curve, &from_above, 2, &flat, error));
    mds_curve_free(*curve);
    *curve = flat;
    return MDS_OK;
}

/* Takes the curve only if there is a shape for it. */
static mds_status add_curve(mdsi_drawing *drawing, mds_curve **curve, mdsi_attributes attributes,
                            size_t group, size_t line) {
    mdsi_reader *reader = drawing->outline.reader;
    const mdsi_attributes *open = &drawing->open_attributes;
    if (group == 0 || group != drawing->open_group || attributes.name != open->name ||
        attributes.layer != open->layer || attributes.color != open->color) {
        const mds_style style = {.size = sizeof style,
                                 .name = attributes.name,
                                 .layer = attributes.layer,
                                 .stroke = attributes.color};
        const size_t text = strlen(attributes.name ? attributes.name : "") +
                            strlen(attributes.layer ? attributes.layer : "");
        MDSI_CHECK(mdsi_reader_visit(reader, text, line));
        MDSI_CHECK(mds_document_add_shape(reader->document, &style, reader->error));
    }
    drawing->open_group = group;
    drawing->open_attributes = attributes;
    mds_curve *taken = *curve;
    *curve = NULL;
    return mdsi_reader_add_curve(reader, taken, line);
}

static mds_status hold_edge(mdsi_drawing *drawing, mds_curve **curve, mdsi_attributes attributes,
                            double scale) {
    const mdsi_outline *outline = &drawing->outline;
    if (!MDSI_RESERVE(drawing->edges, drawing->edge_capacity, drawing->edge_count + 1)) {
        return mdsi_no_memory(outline->reader->error);
    }
    /* Short of unit length, and along no direction that a part is likely to have. */
    const mdsi_vec skew = {0.2718, 0.3141, 0.1618};
    const mdsi_vec ends = mdsi_add(mdsi_curve_start(*curve), mdsi_curve_end(*curve));
    mdsi_box box = MDSI_EMPTY_BOX;
    mdsi_curve_hull(*curve, &box);
    const double size = scale > 0 ? mdsi_box_diagonal(&box) / scale : 0;
    drawing->edges[drawing->edge_count] = (mdsi_edge){*curve,
                                                      attributes,
                                                      outline->line,
                                                      drawing->edge_count,
                                                      scale * mdsi_outline_tolerance(outline, size),
                                                      mdsi_dot(ends, skew)};
    drawing->edge_count++;
    *curve = NULL;
    return MDS_OK;
}

mds_status mdsi_drawing_add(mdsi_drawing *drawing, const mdsi_setting *setting, bool composite) {
    mdsi_outline *outline = &drawing->outline;
    mdsi_reader *reader = outline->reader;
    if (!setting->edge) {
        MDSI_CHECK(mdsi_outline_join(outline, 0));
    }
    MDSI_CHECK(mdsi_outline_map(outline, 0, &setting->map));
    const double scale = mdsi_norm(setting->map.x);
    reader->document->moved = mdsi_max(reader->document->moved, scale * outline->moved);
    outline->moved = 0;
    const size_t own_group = ++drawing->serial;
    for (size_t i = 0; i < outline->parts.count; i++) {
        mds_curve **curve = &outline->parts.items[i];
        MDSI_CHECK(drop_level_z(curve, reader->error));
        drawing->point_count += (*curve)->space.dimension;
        /* A loose entity keeps a shape to itself, so that it can be chained to others. */
        const bool grouped = setting->group != 0 && (composite || (*curve)->closed);
        MDSI_CHECK(setting->edge ? hold_edge(drawing, curve, setting->attributes, scale)
                                 : add_curve(drawing, curve, setting->attributes,
                                             grouped ? setting->group : own_group, outline->line));
    }
    outline->parts.count = 0;
    return MDS_OK;
}

/* Adds what the comparison cost to `*effort`. */
static bool is_same_edge(const mds_curve *a, const mds_curve *b, double tolerance, size_t *effort) {
    const mdsi_vec start = mdsi_curve_start(a);
    const mdsi_vec end = mdsi_curve_end(a);
    const double along =
        mdsi_max(mdsi_distance(start, mdsi_curve_start(b)), mdsi_distance(end, mdsi_curve_end(b)));
    const double against =
        mdsi_max(mdsi_distance(start, mdsi_curve_end(b)), mdsi_distance(end, mdsi_curve_start(b)));
    bool same = mdsi_min(along, against) <= tolerance;
    const double from = a->space.breaks[0];
    const double range = a->space.breaks[a->space.piece_count] - from;
    for (int i = 0; same && i < SAMPLES; i++) {
        *effort += mdsi_trim_effort(b);
        const mdsi_vec point = mdsi_trim_point(a, from + range * (i + 0.4) / SAMPLES);
        same = mdsi_distance(point, mdsi_trim_point(b, mdsi_trim_locate(b, point))) <= tolerance;
    }
    return same;
}

static int compare_orders(const void *first, const void *second) {
    const mdsi_edge *a = first;
    const mdsi_edge *b = second;
    return (a->order > b->order) - (a->order < b->order);
}

static int compare_keys(const void *first, const void *second) {
    const mdsi_edge *a = first;
    const mdsi_edge *b = second;
    return a->key == b->key ? compare_orders(a, b) : (a->key > b->key) - (a->key < b->key);
}

static bool repeats_one_of(const mdsi_edge *edge, const mdsi_edge *others, size_t count,
                           size_t *effort) {
    for (size_t back = 1; back <= count && back <= MOST_RIVALS; back++) {
        const mdsi_edge *other = &others[count - back];
        if (edge->key - other->key > edge->tolerance) {
            break;
        }
        if (is_same_edge(edge->curve, other->curve, mdsi_min(edge->tolerance, other->tolerance),
                         effort)) {
            return true;
        }
    }
    return false;
}

/* Faces that are trimmed one by one each have their own copy of an edge that they share. */
static mds_status drop_repeated_edges(mdsi_drawing *drawing) {
    mdsi_edge *edges = drawing->edges;
    qsort(edges, drawing->edge_count, sizeof *edges, compare_keys);
    size_t kept = 0;
    for (size_t i = 0; i < drawing->edge_count; i++) {
        const mdsi_edge edge = edges[i];
        size_t effort = 0;
        edges[i].curve = NULL;
        if (repeats_one_of(&edge, edges, kept, &effort)) {
            mds_curve_free(edge.curve);
        } else {
            edges[kept++] = edge;
        }
        MDSI_CHECK(mdsi_reader_visit(drawing->outline.reader, effort, edge.line));
    }
    drawing->edge_count = kept;
    qsort(edges, kept, sizeof *edges, compare_orders);
    return MDS_OK;
}

mds_status mdsi_drawing_finish(mdsi_drawing *drawing) {
    mdsi_reader *reader = drawing->outline.reader;
    if (drawing->edge_count > 1) {
        MDSI_CHECK(drop_repeated_edges(drawing));
    }
    for (size_t i = 0; i < drawing->edge_count; i++) {
        mdsi_edge *edge = &drawing->edges[i];
        MDSI_CHECK(add_curve(drawing, &edge->curve, edge->attributes, 0, edge->line));
    }
    mdsi_tally_warn(&drawing->skipped, reader->messages,
                    "only visible curves and the edges of faces are read");
    MDSI_CHECK(mdsi_reader_check_faults(reader));
    return reader->document->curves.count > 0
               ? MDS_OK
               : mdsi_reader_fail(reader, 0, "the file has no curves%s",
                                  drawing->hides ? " that are visible; --hidden reads the others"
                                                 : "");
}

void mdsi_drawing_free(mdsi_drawing *drawing) {
    for (size_t i = 0; i < drawing->edge_count; i++) {
        mds_curve_free(drawing->edges[i].curve);
    }
    free(drawing->edges);
    mdsi_curve_list_free(&drawing->outline.parts);
    mdsi_names_free(&drawing->names);
}

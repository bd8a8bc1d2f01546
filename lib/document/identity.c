#include "lib/document/identity.h"

#include <string.h>

static bool same_bytes(const void *a, const void *b, size_t size) {
    return a && b ? memcmp(a, b, size) == 0 : a == b;
}

static bool same_numbers(const double *a, const double *b, size_t count) {
    return same_bytes(a, b, count * sizeof *a);
}

static bool same_text(const char *a, const char *b) {
    return a && b ? strcmp(a, b) == 0 : a == b;
}

bool mdsi_same_stroke_details(const mds_style *a, const mds_style *b) {
    return mdsi_unusual_miter_limit(a) == mdsi_unusual_miter_limit(b) &&
           a->dash_offset == b->dash_offset && a->stroke_first == b->stroke_first &&
           a->dash_count == b->dash_count &&
           (a->dash_count == 0 || same_numbers(a->dashes, b->dashes, a->dash_count));
}

bool mdsi_has_stroke_details(const mds_document *document) {
    static const mds_style plain = MDS_STYLE_INIT;
    size_t i = 0;
    while (i < document->shape_count &&
           mdsi_same_stroke_details(&document->shapes[i].style, &plain)) {
        i++;
    }
    return i < document->shape_count;
}

static bool same_space(const mds_space *a, const mds_space *b) {
    const size_t pieces = a->piece_count;
    bool same = pieces == b->piece_count && a->periodic == b->periodic &&
                same_numbers(a->breaks, b->breaks, pieces + 1) &&
                same_bytes(a->degrees, b->degrees, pieces * sizeof *a->degrees) &&
                same_bytes(a->continuities, b->continuities, pieces * sizeof *a->continuities);
    for (size_t i = 0; same && (a->connections || b->connections) && i < pieces; i++) {
        const size_t order = (size_t)a->continuities[i] + 1;
        same = same_numbers(a->connections ? a->connections[i] : NULL,
                            b->connections ? b->connections[i] : NULL, order * order);
    }
    return same;
}

bool mdsi_same_curve(const mds_curve *a, const mds_curve *b) {
    const size_t count = a->space.dimension;
    return a->dimension == b->dimension && a->closed == b->closed &&
           same_space(&a->space, &b->space) &&
           same_numbers(a->points, b->points, count * (size_t)a->dimension) &&
           same_numbers(a->weights, b->weights, count);
}

static bool same_style(const mds_style *a, const mds_style *b) {
    return same_text(a->name, b->name) && same_text(a->layer, b->layer) && a->stroke == b->stroke &&
           a->fill == b->fill && a->fill_rule == b->fill_rule && a->line_cap == b->line_cap &&
           a->line_join == b->line_join && a->stroke_width == b->stroke_width &&
           mdsi_same_stroke_details(a, b);
}

bool mdsi_same_document(const mds_document *a, const mds_document *b) {
    bool same = a->unit == b->unit && a->shape_count == b->shape_count &&
                same_numbers(mds_document_page(a), mds_document_page(b), 4);
    for (size_t i = 0; same && i < a->shape_count; i++) {
        same = a->shapes[i].curve_count == b->shapes[i].curve_count &&
               same_style(&a->shapes[i].style, &b->shapes[i].style);
    }
    for (size_t i = 0; same && i < a->curves.count; i++) {
        same = mdsi_same_curve(a->curves.items[i], b->curves.items[i]);
    }
    return same;
}

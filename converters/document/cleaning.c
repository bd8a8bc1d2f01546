#include "converters/document/cleaning.h"

#include "lib/geometry/contacts.h"

/* What is mended with no tolerance: this much of the diagonal, up to a length in millimetres that
 * no cutter shows. */
#define DEFAULT_SHARE 1e-4
#define DEFAULT_MOST 0.01

/* Of the diagonal. Edges farther apart than the first are meant, whatever the tolerance. The others
 * are below what a weld leaves between outlines, and about what it leaves. */
#define MOST_DOUBLED 1e-3
#define LOOP_DOUBLED 1e-7
#define NARROWEST 1e-6

mdsi_clean_sizes mdsi_clean_sizes_for(const mdsi_box *box, mds_unit unit, double tolerance) {
    const double diagonal = mdsi_box_diagonal(box);
    const double reach = diagonal > 0 ? mdsi_contact_reach(box) : 0;
    const double most = unit ? DEFAULT_MOST * mds_unit_factor(MDS_UNIT_MM, unit) : INFINITY;
    const double gap = tolerance > 0 ? tolerance : mdsi_min(DEFAULT_SHARE * diagonal, most);
    const double doubled = mdsi_max(reach, mdsi_min(gap / 4, MOST_DOUBLED * diagonal));
    /* Drawings in round numbers have edges of just the limit, which rounding must not divide. */
    return (mdsi_clean_sizes){
        .gap = gap,
        .doubled = doubled,
        .loop_doubled = mdsi_min(doubled, mdsi_max(reach, LOOP_DOUBLED * diagonal)),
        .tiny = {MDSI_POINT_REACHES * reach, NARROWEST * diagonal, gap + reach}};
}

bool mdsi_shape_is_filled(const mds_document *document, const mdsi_shape *shape) {
    bool filled = shape->style.fill && !shape->style.stroke;
    for (size_t i = 0; shape->style.fill && !filled && i < shape->curve_count; i++) {
        filled = mdsi_curve_bezier_count(document->curves.items[shape->first_curve + i]) > 2;
    }
    return filled;
}

static int compare_numbers(const double *a, const double *b, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (a[i] != b[i]) {
            return a[i] < b[i] ? -1 : 1;
        }
    }
    return 0;
}

static mds_color color_of(const mdsi_shape *shape) {
    return shape->style.stroke ? shape->style.stroke : shape->style.fill;
}

int mdsi_compare_pens(const mdsi_shape *a, const mdsi_shape *b, bool across, bool widths) {
    if (widths && a->style.stroke_width != b->style.stroke_width) {
        return a->style.stroke_width < b->style.stroke_width ? -1 : 1;
    }
    const size_t keys[][2] = {{a->staging.clip, b->staging.clip},
                              {a->staging.role, b->staging.role},
                              {a->layer, b->layer},
                              {color_of(a), color_of(b)},
                              {a->style.dash_count, b->style.dash_count}};
    for (size_t i = 0; i < (across ? 2 : 5); i++) {
        if (keys[i][0] != keys[i][1]) {
            return keys[i][0] < keys[i][1] ? -1 : 1;
        }
    }
    const int order = compare_numbers(a->staging.pen, b->staging.pen, 4);
    return order || across ? order
                           : compare_numbers(a->style.dashes, b->style.dashes, a->style.dash_count);
}

/* Says where the curves of a drawing are not its picture. Each test stops at its first finding. */
#include "converters/document/parts.h"

#include "converters/document/painter.h"
#include "lib/bezier/planar.h"

/* Of the page's diagonal: how far curves may reach past it unremarked, as they do by rounding. */
#define PAGE_MARGIN 0.01

/* Of a piece's length: more than the rounding of a border that two shapes share. */
#define INSET 1e-3

/* A curve is tried against this many before it. Fills that overlap are mostly neighbours. */
enum { NEIGHBOURS = 8 };

static void warn_of_dashes(mdsi_pipeline *pipeline, const mds_document *document) {
    size_t count = 0;
    for (size_t i = 0; document->dashes_count > 0 && i < document->shape_count; i++) {
        count += document->shapes[i].style.dash_count > 0;
    }
    mdsi_tally tally = {0};
    mdsi_tally_add(&tally, count == 1 ? "dash pattern" : "dash patterns", count);
    mdsi_tally_warn(&tally, &pipeline->messages, "--expand dashes cuts lines into their dashes");
}

static mdsi_box hull_of(const mds_curve *curve) {
    mdsi_box hull = MDSI_EMPTY_BOX;
    mdsi_curve_hull(curve, &hull);
    return hull;
}

static bool holds(const mdsi_box *outer, const mdsi_box *inner) {
    return outer->min.x <= inner->min.x && outer->min.y <= inner->min.y &&
           inner->max.x <= outer->max.x && inner->max.y <= outer->max.y;
}

static int winding_of(const mds_curve *curve, mdsi_vec point) {
    int winding = mdsi_segment_winding(mdsi_curve_end(curve), mdsi_curve_start(curve), point);
    for (size_t i = 0; i < curve->space.piece_count; i++) {
        mdsi_bezier piece;
        mdsi_curve_piece(curve, i, &piece);
        winding += mdsi_piece_winding(&piece, point);
    }
    return winding;
}

/* Whether its control polygon runs counter-clockwise. */
static bool turns_left(const mds_curve *curve) {
    const mdsi_vec start = mdsi_curve_start(curve);
    double area = 0;
    for (size_t i = 2; i < mdsi_curve_bezier_count(curve); i++) {
        area += mdsi_cross_z(mdsi_sub(mdsi_curve_bezier_point(curve, i - 1), start),
                             mdsi_sub(mdsi_curve_bezier_point(curve, i), start));
    }
    return area > 0;
}

/* A point just inside a curve. One on it may be on the border of a shape that it only abuts. */
static mdsi_vec point_inside(const mds_curve *curve) {
    mdsi_bezier piece;
    mdsi_vec middle;
    mdsi_curve_piece(curve, 0, &piece);
    const mdsi_vec left = mdsi_left_of(mdsi_bezier_velocity(&piece, 0.5, &middle));
    return mdsi_add_scaled(middle, left, turns_left(curve) ? INSET : -INSET);
}

/* Whether a curve lies in a shape's fill and is no border of it, so that it would be cut as a false
 * hole. Only the outlines that are wholly round it are asked. */
static bool lies_in_fill(const mds_document *document, const mdsi_shape *shape, size_t index,
                         const mdsi_box hulls[NEIGHBOURS]) {
    const mds_curve *curve = document->curves.items[index];
    int winding = 0;
    for (size_t i = shape->first_curve; i < shape->first_curve + shape->curve_count; i++) {
        if (i != index && holds(&hulls[i % NEIGHBOURS], &hulls[index % NEIGHBOURS])) {
            winding += winding_of(document->curves.items[i], point_inside(curve));
        }
    }
    const bool own = index >= shape->first_curve && index < shape->first_curve + shape->curve_count;
    if (shape->style.fill_rule == MDS_FILL_EVENODD) {
        return !own && winding % 2 != 0;
    }
    return winding != 0 && (!own || winding + (turns_left(curve) ? 1 : -1) != 0);
}

static bool covers_outline(const mds_document *document, const mdsi_shape *shape,
                           const mdsi_shape *other, const mdsi_box hulls[NEIGHBOURS]) {
    for (size_t i = other->first_curve; i < other->first_curve + other->curve_count; i++) {
        if (lies_in_fill(document, shape, i, hulls) && mdsi_encloses(document->curves.items[i])) {
            return true;
        }
    }
    return false;
}

static bool has_hidden_outline(const mds_document *document) {
    mdsi_box hulls[NEIGHBOURS];
    for (size_t i = 0; i < document->shape_count; i++) {
        const mdsi_shape *shape = &document->shapes[i];
        const size_t end = shape->first_curve + shape->curve_count;
        for (size_t j = end > shape->first_curve + NEIGHBOURS ? end - NEIGHBOURS
                                                              : shape->first_curve;
             j < end; j++) {
            hulls[j % NEIGHBOURS] = hull_of(document->curves.items[j]);
        }
        for (size_t k = i + 1;
             shape->style.fill && k-- > 0 && end - document->shapes[k].first_curve <= NEIGHBOURS;) {
            const mdsi_shape *under = &document->shapes[k];
            if (under->style.fill && (covers_outline(document, under, shape, hulls) ||
                                      (k < i && covers_outline(document, shape, under, hulls)))) {
                return true;
            }
        }
    }
    return false;
}

static bool has_wide_stroke(const mds_document *document, double diagonal) {
    for (size_t i = 0; i < document->shape_count; i++) {
        const mds_style *style = &document->shapes[i].style;
        if (style->stroke && style->stroke_width > MDSI_HAIRLINE * diagonal) {
            return true;
        }
    }
    return false;
}

static mdsi_box page_of(const mds_document *document) {
    const double *size = document->page;
    return (mdsi_box){{size[0], size[1], 0}, {size[0] + size[2], size[1] + size[3], 0}};
}

/* The first shape is one white outline, round all the others or the whole page. */
static bool has_white_background(const mds_document *document, const mdsi_box *drawing) {
    const mdsi_shape *first = document->shapes;
    if (document->shape_count < 2 || first->curve_count != 1 ||
        first->style.fill != MDS_RGB(0xFFFFFF)) {
        return false;
    }
    const mdsi_box hull = mdsi_box_widen(hull_of(document->curves.items[0]),
                                         PAGE_MARGIN * mdsi_box_diagonal(drawing));
    const mdsi_box page = page_of(document);
    return holds(&hull, drawing) || (document->has_page && holds(&hull, &page));
}

void mdsi_advise_on_background(mdsi_pipeline *pipeline, const mds_document *document) {
    if (pipeline->options.weld != MDS_WELD_ALL || pipeline->options.erase ||
        document->shape_count == 0 || document->shapes->style.fill != MDS_RGB(0xFFFFFF)) {
        return;
    }
    const mdsi_box drawing = mdsi_document_bounds(document);
    if (has_white_background(document, &drawing)) {
        mdsi_note(&pipeline->messages,
                  "the white background is welded too (--erase white removes it)");
    }
}

void mdsi_advise_on_picture(mdsi_pipeline *pipeline, const mds_document *document) {
    const mds_options *options = &pipeline->options;
    if (!pipeline->format || pipeline->format->painted) {
        return;
    }
    warn_of_dashes(pipeline, document);
    if (!pipeline->format->loose || options->weld || document->curves.count == 0) {
        return;
    }
    mdsi_messages *messages = &pipeline->messages;
    const mdsi_box page = page_of(document);
    pipeline->weld_advised = true;
    if (has_white_background(document, &pipeline->bounds)) {
        mdsi_note(
            messages,
            "the white background is an outline (--erase white removes it and welds the rest)");
    } else if (options->strokes != MDS_STROKES_CUT &&
               has_wide_stroke(document, mdsi_box_diagonal(&pipeline->bounds))) {
        mdsi_note(messages,
                  "wide strokes are their centre lines (--weld all gives their outlines)");
    } else if (document->format && mdsi_format_named(document->format)->painted &&
               has_hidden_outline(document)) {
        mdsi_note(messages, "fills overlap (--weld all merges them)");
    } else {
        pipeline->weld_advised = false;
    }
    const mdsi_box roomy = mdsi_box_widen(page, PAGE_MARGIN * mdsi_box_diagonal(&page));
    if (document->has_page && !options->crop && !holds(&roomy, &pipeline->bounds)) {
        mdsi_note(messages, "curves lie off the page (--crop cuts them)");
    }
}

/* The picture of a document's curves. */
#include "converters/document/project.h"
#include "converters/plot/pen.h"
#include "lib/base/error.h"
#include <stdlib.h>
#include <string.h>

/* The most that stay readable in a picture 800 pixels wide. */
enum { MAX_CONTROL_POINTS = 400, MAX_JOINS = 1200, MAX_LABELS = 16 };

/* Across the page. */
enum { CELLS = 256 };

typedef struct drawing {
    mdsi_canvas *canvas;
    const mds_document *document;
    size_t piece_count;
    size_t point_count;
    mds_plot_detail detail;
    mds_view view;
    mdsi_affine to_page;
    double zoom;   /* pixels in a unit of length */
    double height; /* of the picture */
    double weight; /* of lines and marks: 1, or less in a crowded picture */
} drawing;

static mds_view choose_view(const mdsi_box *box) {
    const mdsi_vec size = mdsi_sub(box->max, box->min);
    const double flat = 1e-6 * mdsi_box_diagonal(box);
    if (!(size.z > flat)) {
        return MDS_VIEW_TOP;
    }
    return size.y <= flat ? MDS_VIEW_FRONT : size.x <= flat ? MDS_VIEW_RIGHT : MDS_VIEW_ISO;
}

/* Onto the page's axes, y down. */
static mdsi_affine view_map(mds_view view) {
    const mdsi_affine upright = mdsi_view_map(view);
    return mdsi_compose(&(mdsi_affine){.x.x = 1, .y.y = -1}, &upright);
}

static void page_piece(const drawing *plot, const mds_curve *curve, size_t index,
                       mdsi_bezier *piece) {
    mdsi_curve_piece(curve, index, piece);
    for (int i = 0; i <= piece->degree; i++) {
        piece->points[i] = mdsi_map_point(&plot->to_page, piece->points[i]);
    }
}

/* The index may run past the last point of a periodic curve. */
static mdsi_vec page_control_point(const drawing *plot, const mds_curve *curve, size_t index) {
    const double *point = curve->points + index % curve->space.dimension * (size_t)curve->dimension;
    return mdsi_map_point(&plot->to_page, mdsi_load(point, curve->dimension));
}

static mdsi_box page_bounds(const drawing *plot) {
    mdsi_box box = MDSI_EMPTY_BOX;
    for (size_t c = 0; c < plot->document->curves.count; c++) {
        const mds_curve *curve = plot->document->curves.items[c];
        for (size_t j = 0; j < curve->space.piece_count; j++) {
            mdsi_bezier piece;
            page_piece(plot, curve, j, &piece);
            mdsi_bezier_bounds(&piece, &box);
        }
        for (size_t i = 0; plot->detail == MDS_DETAIL_ALL && i < curve->space.dimension; i++) {
            mdsi_box_add(&box, page_control_point(plot, curve, i));
        }
    }
    return plot->piece_count > 0 ? box : (mdsi_box){0};
}

/* Centres the curves in a picture that is no taller than it is wide. */
static void frame(drawing *plot) {
    const mdsi_affine view = plot->to_page = view_map(plot->view);
    const mdsi_box box = page_bounds(plot);
    const mdsi_vec size = mdsi_sub(box.max, box.min);
    const double width = plot->canvas->options.width;
    const double extent = mdsi_max(size.x, size.y / 0.85);
    plot->zoom = extent > 1 / MDSI_HUGE ? (width - 2 * MDSI_MARGIN) / extent : 1;
    const double inner = mdsi_max(size.y * plot->zoom, 40);
    plot->height = inner + 2 * MDSI_MARGIN + 10;
    const mdsi_vec middle = {width / 2, plot->canvas->top + MDSI_MARGIN + inner / 2, 0};
    const mdsi_affine fit = {
        .x = {plot->zoom, 0, 0},
        .y = {0, plot->zoom, 0},
        .origin = mdsi_add_scaled(middle, mdsi_lerp(box.min, box.max, 0.5), -plot->zoom)};
    plot->to_page = mdsi_compose(&fit, &view);
}

static void choose_detail(drawing *plot) {
    for (size_t c = 0; c < plot->document->curves.count; c++) {
        plot->piece_count += plot->document->curves.items[c]->space.piece_count;
    }
    plot->point_count = mdsi_document_point_count(plot->document);
    const double room = plot->canvas->options.width / 800.0;
    const double pieces = (double)plot->piece_count / room;
    plot->detail = plot->canvas->options.detail;
    if (plot->detail == MDS_DETAIL_AUTO) {
        plot->detail = (double)plot->point_count / room <= MAX_CONTROL_POINTS ? MDS_DETAIL_ALL
                       : pieces <= MAX_JOINS                                  ? MDS_DETAIL_JOINS
                                                                              : MDS_DETAIL_CURVES;
    }
    plot->weight = mdsi_max(0.25, pow(mdsi_max(pieces / 16, 1), -0.22));
}

/* A closed curve's last break-point is its first again. */
static size_t mark_count(const drawing *plot, const mds_curve *curve) {
    return plot->detail == MDS_DETAIL_CURVES ? 0 : curve->space.piece_count + !curve->closed;
}

static mdsi_mark break_mark(const mds_curve *curve, size_t index) {
    const bool end = !curve->closed && (index == 0 || index == curve->space.piece_count);
    return end ? MDSI_MARK_END : mdsi_join_mark(&curve->space, index);
}

static void describe(const drawing *plot, const mdsi_box *box, mdsi_legend *legend) {
    const mdsi_curve_list *curves = &plot->document->curves;
    for (size_t c = 0; c < curves->count; c++) {
        const mds_curve *curve = curves->items[c];
        for (size_t j = 0; j < curve->space.piece_count; j++) {
            legend->degrees[curve->space.degrees[j]] = true;
        }
        for (size_t j = 0; j < mark_count(plot, curve); j++) {
            legend->marks[break_mark(curve, j)] = true;
        }
        legend->marks[MDSI_MARK_CONTROL] = plot->detail == MDS_DETAIL_ALL;
    }
    const mdsi_vec size = curves->count > 0 ? mdsi_sub(box->max, box->min) : (mdsi_vec){0};
    char depth[40] = "";
    if (size.z > MDSI_EXACT * mdsi_norm(size)) {
        mdsi_print(depth, sizeof depth, " × %.5g", size.z);
    }
    mdsi_print(legend->caption, sizeof legend->caption,
               "%zu curve%s · %zu piece%s · %zu control points · %.5g × %.5g%s %s", curves->count,
               curves->count == 1 ? "" : "s", plot->piece_count, plot->piece_count == 1 ? "" : "s",
               plot->point_count, size.x, size.y, depth, mds_unit_name(plot->document->unit));
}

/* Traces the pieces of one degree, or of all for 0, and ends their group. */
static void trace_curves(const drawing *plot, size_t first, size_t count, int degree, bool filled) {
    mdsi_pen pen = {.canvas = plot->canvas, .whole = filled};
    for (size_t c = first; c < first + count; c++) {
        const mds_curve *curve = plot->document->curves.items[c];
        for (size_t j = 0; j < curve->space.piece_count; j++) {
            if (degree == 0 || curve->space.degrees[j] == degree) {
                mdsi_bezier piece;
                page_piece(plot, curve, j, &piece);
                mdsi_pen_trace(&pen, &piece);
            }
        }
    }
    mdsi_pen_lift(&pen);
    mdsi_output_text(&plot->canvas->output, "</g>\n");
}

/* A tint shows what is inside, and leaves colour to the degrees. */
static void draw_fills(const drawing *plot) {
    for (size_t s = 0; s < plot->document->shape_count; s++) {
        const mdsi_shape *shape = &plot->document->shapes[s];
        if (shape->style.fill) {
            const char *rule = shape->style.fill_rule == MDS_FILL_EVENODD ? "evenodd" : "nonzero";
            mdsi_canvas_write(plot->canvas,
                              "<g fill=\"#64748b\" fill-opacity=\".08\" fill-rule=\"@\">\n", NULL,
                              MDSI_STRINGS(rule));
            trace_curves(plot, shape->first_curve, shape->curve_count, 0, true);
        }
    }
}

static void draw_polygons(const drawing *plot) {
    mdsi_canvas_write(plot->canvas,
                      "<g stroke=\"#9ca3af\" stroke-width=\"$\" stroke-dasharray=\"$ $\">\n",
                      MDSI_NUMBERS(plot->weight, 4 * plot->weight, 4 * plot->weight), NULL);
    mdsi_pen pen = {.canvas = plot->canvas};
    for (size_t c = 0; c < plot->document->curves.count; c++) {
        const mds_curve *curve = plot->document->curves.items[c];
        for (size_t i = 1; i < curve->space.dimension + curve->space.periodic; i++) {
            mdsi_pen_line(&pen, page_control_point(plot, curve, i - 1),
                          page_control_point(plot, curve, i));
        }
    }
    mdsi_pen_lift(&pen);
    mdsi_output_text(&plot->canvas->output, "</g>\n");
}

/* Puts the name on the side that the curve bends towards, away from its control polygon, or on the
 * outside of a corner. */
static void label_join(const drawing *plot, const mds_curve *curve, size_t index) {
    mdsi_bezier before;
    mdsi_bezier after;
    page_piece(plot, curve, (index > 0 ? index : curve->space.piece_count) - 1, &before);
    page_piece(plot, curve, index, &after);
    const mdsi_vec in = mdsi_normalize(mdsi_bezier_end_tangent(&before));
    const mdsi_vec out = mdsi_normalize(mdsi_bezier_start_tangent(&after));
    mdsi_vec away = mdsi_sub(in, out);
    if (mdsi_norm(away) < 0.2) {
        const mdsi_vec inside =
            mdsi_lerp(mdsi_bezier_point(&before, 0.8), mdsi_bezier_point(&after, 0.2), 0.5);
        away = (mdsi_vec){-out.y, out.x, 0};
        away = mdsi_scale(away, mdsi_dot(away, mdsi_sub(inside, after.points[0])) < 0 ? -1 : 1);
    }
    const mdsi_vec at = mdsi_add_scaled(after.points[0], mdsi_normalize(away), 19);
    char name[16];
    mdsi_join_name(&curve->space, index, name);
    mdsi_canvas_label(plot->canvas, at.x, at.y + 4.5, "middle", MDSI_INK, name);
}

static void draw_marks(const drawing *plot, const mds_curve *curve) {
    for (size_t i = 0; plot->detail == MDS_DETAIL_ALL && i < curve->space.dimension; i++) {
        mdsi_canvas_mark(plot->canvas, MDSI_MARK_CONTROL, page_control_point(plot, curve, i),
                         plot->weight);
    }
    for (size_t j = 0; j < mark_count(plot, curve); j++) {
        const mdsi_mark mark = break_mark(curve, j);
        const mdsi_vec at = mdsi_map_point(&plot->to_page, mdsi_curve_at_break(curve, j));
        mdsi_canvas_mark(plot->canvas, mark, at, 1.2 * plot->weight);
        if (mark != MDSI_MARK_END && plot->piece_count <= MAX_LABELS) {
            label_join(plot, curve, j);
        }
    }
}

static void draw_scale(const drawing *plot) {
    const double length = mdsi_round_step(110 / plot->zoom);
    const double pixels = length * plot->zoom;
    const double x = plot->canvas->options.width - MDSI_MARGIN / 2 - pixels;
    const double y = plot->canvas->top + plot->height - 10;
    mdsi_canvas_write(plot->canvas, "<path d=\"M$ $v4h$v-4\" stroke=\"" MDSI_MUTED "\"/>\n",
                      MDSI_NUMBERS(x, y - 4, pixels), NULL);
    char text[48];
    mdsi_print(text, sizeof text, "%g %s", length, mds_unit_name(plot->document->unit));
    mdsi_canvas_label(plot->canvas, x - 6, y + 2, "end", MDSI_MUTED, text);
}

static void draw_axes(const drawing *plot) {
    const mdsi_affine view = view_map(plot->view);
    const mdsi_vec axes[] = {view.x, view.y, view.z};
    const mdsi_vec origin = {MDSI_MARGIN / 2, plot->canvas->top + plot->height - 26, 0};
    for (size_t i = 0; i < 3; i++) {
        if (mdsi_norm(axes[i]) > 0) {
            const mdsi_vec tip = mdsi_scale(axes[i], 24);
            const mdsi_vec at = mdsi_add_scaled(origin, axes[i], 34);
            mdsi_canvas_write(plot->canvas, "<path d=\"M$ $l$ $\" stroke=\"" MDSI_MUTED "\"/>\n",
                              MDSI_NUMBERS(origin.x, origin.y, tip.x, tip.y), NULL);
            mdsi_canvas_label(plot->canvas, at.x, at.y + 4, "middle", MDSI_MUTED,
                              MDSI_STRINGS("x", "y", "z")[i]);
        }
    }
}

static void draw_rulers(const drawing *plot) {
    draw_scale(plot);
    if (plot->view != MDS_VIEW_TOP) {
        draw_axes(plot);
    }
}

static void draw(const drawing *plot, const mdsi_legend *legend) {
    const mdsi_curve_list *curves = &plot->document->curves;
    if (plot->detail != MDS_DETAIL_CURVES) {
        draw_fills(plot);
    }
    if (plot->detail == MDS_DETAIL_ALL) {
        draw_polygons(plot);
    }
    for (int degree = 1; degree <= MDS_MAX_DEGREE; degree++) {
        if (legend->degrees[degree]) {
            mdsi_canvas_write(plot->canvas, "<g stroke=\"@\" stroke-width=\"$\">\n",
                              MDSI_NUMBERS(3.2 * plot->weight),
                              MDSI_STRINGS(mdsi_plot_color((size_t)degree)));
            trace_curves(plot, 0, curves->count, degree, false);
        }
    }
    for (size_t c = 0; c < curves->count; c++) {
        draw_marks(plot, curves->items[c]);
    }
    draw_rulers(plot);
}

static bool holds_only_functions(const mds_document *document) {
    for (size_t c = 0; c < document->curves.count; c++) {
        if (document->curves.items[c]->dimension > 1) {
            return false;
        }
    }
    return document->curves.count > 0;
}

static drawing lay_out(mdsi_canvas *canvas, const mds_document *document, mdsi_legend *legend) {
    const mdsi_box box = mdsi_document_bounds(document);
    drawing plot = {.canvas = canvas, .document = document};
    plot.view = canvas->options.view == MDS_VIEW_AUTO ? choose_view(&box) : canvas->options.view;
    choose_detail(&plot);
    frame(&plot);
    describe(&plot, &box, legend);
    return plot;
}

mds_status mds_plot_document(const mds_document *document, const char *path,
                             const mds_plot_options *options, mds_error *error) {
    mdsi_canvas canvas;
    MDSI_CHECK(mdsi_canvas_prepare(&canvas, options, error));
    if (holds_only_functions(document)) {
        return mdsi_plot_graphs(&canvas, document, path, error);
    }
    mdsi_legend legend = {0};
    const drawing plot = lay_out(&canvas, document, &legend);
    MDSI_CHECK(mdsi_canvas_start(&canvas, path, plot.height, &legend, error));
    draw(&plot, &legend);
    return mdsi_canvas_finish(&canvas, error);
}

/* One ring of each kind stands for all in a cell of the page, which bounds the file's size. */
static void draw_faults(const drawing *plot, const mds_fault *faults, size_t count,
                        unsigned char *cells) {
    mdsi_canvas *canvas = plot->canvas;
    mdsi_canvas_write(canvas, "<g stroke=\"" MDSI_INK "\" stroke-width=\"$\">\n",
                      MDSI_NUMBERS(mdsi_max(0.6, 1.5 * plot->weight)), NULL);
    trace_curves(plot, 0, plot->document->curves.count, 0, false);
    const double scale = mdsi_max(0.4, pow(mdsi_max((double)count / 100, 1), -0.2));
    const double side = canvas->options.width + 2 * MDSI_MARGIN;
    for (size_t i = 0; i < count; i++) {
        const mdsi_vec at = mdsi_map_point(&plot->to_page, mdsi_load(faults[i].point, 3));
        if (!(at.x >= 0 && at.y >= 0 && at.x < side && at.y < side)) {
            continue;
        }
        unsigned char *cell =
            &cells[(size_t)(at.y / side * CELLS) * (CELLS + 1) + (size_t)(at.x / side * CELLS)];
        if (!(*cell >> faults[i].kind & 1)) {
            *cell |= (unsigned char)(1U << faults[i].kind);
            mdsi_canvas_mark(canvas, (mdsi_mark)(MDSI_MARK_FAULT + faults[i].kind), at, scale);
        }
    }
    draw_rulers(plot);
}

mds_status mds_plot_faults(const mds_document *document, const mds_fault *faults, size_t count,
                           const char *path, const mds_plot_options *options, mds_error *error) {
    mdsi_canvas canvas;
    MDSI_CHECK(mdsi_canvas_prepare(&canvas, options, error));
    canvas.options.detail = MDS_DETAIL_CURVES;
    mdsi_legend legend = {0};
    const drawing plot = lay_out(&canvas, document, &legend);
    memset(legend.degrees, 0, sizeof legend.degrees);
    for (size_t i = 0; i < count; i++) {
        if (!mds_fault_name(faults[i].kind)) {
            return mdsi_fail(error, MDS_ERROR_ARGUMENT, "fault %zu is of no known kind", i);
        }
        legend.faults[faults[i].kind]++;
    }
    unsigned char *cells = calloc(CELLS + 1, CELLS + 1);
    mds_status status = cells ? mdsi_canvas_start(&canvas, path, plot.height, &legend, error)
                              : mdsi_no_memory(error);
    if (status == MDS_OK) {
        draw_faults(&plot, faults, count, cells);
        status = mdsi_canvas_finish(&canvas, error);
    }
    free(cells);
    return status;
}

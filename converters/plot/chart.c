/* Graphs with axes: of basis functions, transition functions, and curves of dimension 1. */
#include "converters/plot/pen.h"
#include "lib/base/error.h"

enum { MAX_NAMES = 24, MAX_TICKS = 12, MAX_PIECES = 20000 };

/* The room in pixels that a label needs. */
#define LABEL_ROOM 30.0

typedef struct chart {
    mdsi_canvas *canvas;
    mdsi_box range; /* of t in x, and of the values in y */
    double left, right, top, bottom;
} chart;

static mdsi_vec place(const chart *axes, double t, double value) {
    const mdsi_vec size = mdsi_sub(axes->range.max, axes->range.min);
    return (mdsi_vec){
        axes->left + (t - axes->range.min.x) / size.x * (axes->right - axes->left),
        axes->bottom + (value - axes->range.min.y) / size.y * (axes->top - axes->bottom), 0};
}

static void draw_rule(const chart *axes, mdsi_vec from, mdsi_vec to, const char *color) {
    mdsi_canvas_write(axes->canvas, "<path d=\"M$ $L$ $\" stroke=\"@\"/>\n",
                      MDSI_NUMBERS(from.x, from.y, to.x, to.y), MDSI_STRINGS(color));
}

static void draw_value_axis(const chart *axes) {
    const double step = mdsi_round_step((axes->range.max.y - axes->range.min.y) / 4);
    const double first = ceil(axes->range.min.y / step);
    for (int i = 0; i < MAX_TICKS && (first + i) * step <= axes->range.max.y; i++) {
        const double value = (first + i) * step + 0.0;
        const mdsi_vec at = place(axes, axes->range.min.x, value);
        char text[32];
        mdsi_print(text, sizeof text, "%g", value);
        draw_rule(axes, at, (mdsi_vec){axes->right, at.y, 0}, MDSI_FAINT);
        mdsi_canvas_label(axes->canvas, at.x - 8, at.y + 4, "end", MDSI_MUTED, text);
    }
}

/* Marks the break-points and their continuities, where there is room, on a band of the degrees. */
static void draw_parameter_axis(const chart *axes, const mds_space *space) {
    double free_from = -INFINITY;
    for (size_t j = 0; j <= space->piece_count; j++) {
        const mdsi_vec at = place(axes, space->breaks[j], axes->range.min.y);
        if (j < space->piece_count) {
            const double end = place(axes, space->breaks[j + 1], 0).x;
            mdsi_canvas_write(axes->canvas,
                              "<path d=\"M$ $H$\" stroke=\"@\" stroke-width=\"4\" "
                              "stroke-linecap=\"butt\"/>\n",
                              MDSI_NUMBERS(at.x, at.y + 9, end),
                              MDSI_STRINGS(mdsi_plot_color((size_t)space->degrees[j])));
        }
        char text[32];
        mdsi_print(text, sizeof text, "%.4g", space->breaks[j]);
        const double half = mdsi_max(LABEL_ROOM, 8 * (double)strlen(text)) / 2;
        if (at.x - half < free_from) {
            continue;
        }
        free_from = at.x + half;
        draw_rule(axes, (mdsi_vec){at.x, axes->top, 0}, (mdsi_vec){at.x, at.y + 14, 0}, "#d1d5db");
        mdsi_canvas_label(axes->canvas, at.x, at.y + 29, "middle", MDSI_INK, text);
        if (space->periodic || (j > 0 && j < space->piece_count)) {
            mdsi_join_name(space, j, text);
            mdsi_canvas_label(axes->canvas, at.x, at.y + 45, "middle", MDSI_MUTED, text);
        }
    }
}

/* The parameter axis shows the break-points of `space`. */
static mds_status start_chart(chart *axes, const mds_space *space, const char *path,
                              mdsi_legend *legend, mds_error *error) {
    mdsi_canvas *canvas = axes->canvas;
    for (size_t j = 0; j < space->piece_count; j++) {
        legend->degrees[space->degrees[j]] = true;
    }
    axes->left = MDSI_MARGIN + 20;
    axes->right = canvas->options.width - MDSI_MARGIN;
    axes->top = canvas->top + MDSI_MARGIN;
    axes->bottom = axes->top + ceil(0.33 * canvas->options.width);
    MDSI_CHECK(mdsi_canvas_start(canvas, path, axes->bottom + 58 - canvas->top, legend, error));
    draw_value_axis(axes);
    draw_parameter_axis(axes, space);
    return MDS_OK;
}

/* Turns a function on a piece, with its values in x, into its graph on the page. */
static void draw_graph(const chart *axes, const double breaks[2], mdsi_bezier *piece,
                       const char *color) {
    mdsi_canvas_write(axes->canvas, "<g stroke=\"@\" stroke-width=\"2.2\">", NULL,
                      MDSI_STRINGS(color));
    mdsi_pen pen = {.canvas = axes->canvas};
    const double width = breaks[1] - breaks[0];
    if (piece->rational) {
        /* The weights would bend t too, so this graph is sampled. */
        const double pixels = place(axes, breaks[1], 0).x - place(axes, breaks[0], 0).x;
        const int steps = 1 + (int)(pixels / 2);
        mdsi_vec last = place(axes, breaks[0], piece->points[0].x);
        for (int i = 1; i <= steps; i++) {
            const double u = (double)i / steps;
            const mdsi_vec next = place(axes, breaks[0] + u * width, mdsi_bezier_point(piece, u).x);
            mdsi_pen_line(&pen, last, next);
            last = next;
        }
    } else {
        for (int i = 0; i <= piece->degree; i++) {
            piece->points[i] =
                place(axes, breaks[0] + width * i / piece->degree, piece->points[i].x);
        }
        mdsi_pen_trace(&pen, piece);
    }
    mdsi_pen_lift(&pen);
    mdsi_output_text(&axes->canvas->output, "</g>\n");
}

mds_status mdsi_plot_graphs(mdsi_canvas *canvas, const mds_document *document, const char *path,
                            mds_error *error) {
    const mdsi_curve_list *curves = &document->curves;
    const mdsi_box values = mdsi_document_bounds(document);
    const double size = mdsi_max(fabs(values.min.x), fabs(values.max.x));
    const double pad = mdsi_max(0.05 * (values.max.x - values.min.x),
                                size > 1 / MDSI_HUGE ? MDSI_EXACT * size : 1);
    chart axes = {.canvas = canvas, .range = MDSI_EMPTY_BOX};
    mdsi_legend legend = {0};
    for (size_t c = 0; c < curves->count; c++) {
        const mds_space *space = &curves->items[c]->space;
        mdsi_box_add(&axes.range, (mdsi_vec){space->breaks[0], values.min.x - pad, 0});
        mdsi_box_add(&axes.range,
                     (mdsi_vec){space->breaks[space->piece_count], values.max.x + pad, 0});
        for (size_t j = 0; j < space->piece_count; j++) {
            legend.degrees[space->degrees[j]] = true;
        }
    }
    mdsi_print(legend.caption, sizeof legend.caption, "%zu function%s · %zu coefficients",
               curves->count, curves->count == 1 ? "" : "s", mdsi_document_point_count(document));
    MDSI_CHECK(start_chart(&axes, &curves->items[0]->space, path, &legend, error));
    for (size_t c = 0; c < curves->count; c++) {
        const mds_space *space = &curves->items[c]->space;
        for (size_t j = 0; j < space->piece_count; j++) {
            mdsi_bezier piece;
            mdsi_curve_piece(curves->items[c], j, &piece);
            draw_graph(&axes, space->breaks + j, &piece, mdsi_plot_color((size_t)piece.degree));
        }
    }
    return mdsi_canvas_finish(canvas, error);
}

/* Function `row` of an extraction matrix: the sum of the rows from it on, `step` apart. */
static void sum_rows(const double *matrix, size_t count, size_t row, size_t step,
                     mdsi_bezier *piece) {
    mdsi_vec values[MDSI_MAX_ORDER] = {0};
    for (size_t i = row; i < count; i += step) {
        for (size_t h = 0; h < count; h++) {
            values[h].x += matrix[i * count + h];
        }
    }
    if (count == 1) {
        values[1] = values[0];
    }
    mdsi_bezier_set(piece, count > 1 ? (int)count - 1 : 1, values, NULL);
}

/* Where a function's name goes: at a basis function's top, or half-way up a transition. */
typedef struct name_place {
    bool found;
    double merit;
    mdsi_vec at;
} name_place;

static void seek_place(const chart *axes, const double breaks[2], const mdsi_bezier *piece,
                       bool transition, name_place *best) {
    for (int i = 0; i <= 64; i++) {
        const double value = mdsi_bezier_point(piece, i / 64.0).x;
        const double merit = transition ? -fabs(value - 0.5) : value;
        if (!best->found || merit > best->merit) {
            const double t = breaks[0] + (breaks[1] - breaks[0]) * i / 64;
            *best = (name_place){true, merit, place(axes, t, value)};
        }
    }
}

/* Moves a name up, or down if it is near the top, until it is clear of those before it. */
static void make_room(const chart *axes, name_place *places, size_t index) {
    mdsi_vec *at = &places[index].at;
    const double step = at->y < axes->top + LABEL_ROOM ? LABEL_ROOM / 2 : -LABEL_ROOM / 2;
    for (size_t i = 0; i < index;) {
        const mdsi_vec gap = mdsi_sub(places[i].at, *at);
        const bool clear = !places[i].found || !(fabs(gap.x) < 20 && fabs(gap.y) < 14);
        at->y += clear ? 0 : step;
        i = clear ? i + 1 : 0;
    }
}

static void draw_names(const chart *axes, name_place *places, bool transition) {
    for (size_t i = 0; i < MAX_NAMES; i++) {
        if (places[i].found) {
            make_room(axes, places, i);
            char name[64];
            mdsi_print(name, sizeof name, "%s<tspan dy=\"3\" font-size=\"10\">%zu</tspan>",
                       transition ? "f" : "N", i + 1);
            mdsi_canvas_label(axes->canvas, places[i].at.x - (transition ? 10 : 0),
                              places[i].at.y - (transition ? 4 : 9), "middle", mdsi_plot_color(i),
                              name);
        }
    }
}

static void draw_functions(const chart *axes, const mds_basis *basis, bool transition) {
    const mds_space *space = mds_basis_space(basis);
    name_place places[MAX_NAMES] = {0};
    for (size_t j = 0; j < space->piece_count; j++) {
        size_t first = 0;
        size_t count = 0;
        const double *matrix = mds_basis_extraction(basis, j, &first, &count);
        /* The first transition function of a piece is the constant 1. */
        for (size_t row = transition; row < count && row < space->dimension; row++) {
            const size_t function = (first + row) % space->dimension;
            mdsi_bezier piece;
            sum_rows(matrix, count, row, transition ? 1 : space->dimension, &piece);
            if (space->dimension <= MAX_NAMES) {
                seek_place(axes, space->breaks + j, &piece, transition, &places[function]);
            }
            draw_graph(axes, space->breaks + j, &piece, mdsi_plot_color(function));
        }
    }
    draw_names(axes, places, transition);
}

static mds_status plot_functions(const mds_basis *basis, bool transition, const char *path,
                                 const mds_plot_options *options, mds_error *error) {
    mdsi_canvas canvas;
    MDSI_CHECK(mdsi_canvas_prepare(&canvas, options, error));
    const mds_space *space = mds_basis_space(basis);
    if (space->piece_count > MAX_PIECES) {
        return mdsi_fail(error, MDS_ERROR_LIMIT,
                         "the functions of %zu pieces are too many to see; the limit is %d pieces",
                         space->piece_count, MAX_PIECES);
    }
    chart axes = {.canvas = &canvas,
                  .range = {{space->breaks[0], 0, 0}, {space->breaks[space->piece_count], 1, 0}}};
    mdsi_legend legend = {0};
    mdsi_print(legend.caption, sizeof legend.caption, "%s functions of a%s space of dimension %zu",
               transition ? "Transition" : "Basis", space->periodic ? " periodic" : "",
               space->dimension);
    MDSI_CHECK(start_chart(&axes, space, path, &legend, error));
    draw_functions(&axes, basis, transition);
    return mdsi_canvas_finish(&canvas, error);
}

mds_status mds_plot_basis(const mds_basis *basis, const char *path, const mds_plot_options *options,
                          mds_error *error) {
    return plot_functions(basis, false, path, options, error);
}

mds_status mds_plot_transitions(const mds_basis *basis, const char *path,
                                const mds_plot_options *options, mds_error *error) {
    if (mds_basis_space(basis)->periodic) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT, "a periodic space has no transition functions");
    }
    return plot_functions(basis, true, path, options, error);
}

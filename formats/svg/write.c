/* Writes SVG: a path for each shape, a group for each layer, and one user unit for each unit. */
#include "formats/common/text/text.h"
#include "formats/svg/commands.h"
#include "formats/svg/rounding.h"
#include "formats/svg/svg.h"
#include "formats/svg/vocabulary.h"
#include "lib/base/memory.h"

#include <stdlib.h>

/* The width of a line that has none, as a share of the drawing's diagonal. */
#define HAIRLINE 0.002
#define SVG_MITER_LIMIT 4

typedef struct writing {
    mdsi_writer *writer;
    mdsi_output *output;
    mdsi_svg_subpaths paths;
    mdsi_svg_grid *grids; /* one for each curve */
    double hairline;
    bool picture; /* it has a page or a fill; else it is a line drawing, as from CAD */
    bool blackened;
    const mdsi_shape **order;
    mdsi_names ids; /* that have been given */
    size_t changed; /* names that XML could not hold */
} writing;

static double to_digits(double value, int digits) {
    return value == 0 ? 0
                      : mdsi_svg_number_value(mdsi_svg_number_near(
                            value, mdsi_svg_places_for(fabs(value)) + digits - 1));
}

/* Sums and products of decimals come out as decimals. */
static void write_tidy(mdsi_output *output, const char *before, double value) {
    mdsi_output_text(output, before);
    mdsi_output_number(output, to_digits(value, 15));
}

/* A shape with no colour is stroked, to be seen. Returns 0 if there is no stroke. */
static double stroke_width_of(const writing *w, const mds_style *style) {
    if (style->fill && !style->stroke) {
        return 0;
    }
    return style->stroke_width > 0 ? style->stroke_width : w->hairline;
}

/* The round numbers next outside the curves and their strokes. */
static void fit_page(const writing *w, double page[4]) {
    const mds_document *document = w->writer->document;
    const mdsi_box box =
        document->curves.count > 0 ? w->writer->bounds : (mdsi_box){{0, 0, 0}, {1, 1, 0}};
    double margin = box.min.x < box.max.x && box.min.y < box.max.y ? 0 : w->hairline / 2;
    for (size_t i = 0; i < document->shape_count; i++) {
        margin = mdsi_max(margin, stroke_width_of(w, &document->shapes[i].style) / 2);
    }
    const int places = mdsi_svg_places_for(w->hairline / 2);
    const double outward = margin + 0.499 * pow(10, -places);
    const double lows[] = {box.min.x, box.min.y};
    const double highs[] = {box.max.x, box.max.y};
    for (int i = 0; i < 2; i++) {
        page[i] = mdsi_svg_number_value(mdsi_svg_number_near(lows[i] - outward, places));
        const double size = mdsi_max(highs[i] + outward - page[i], w->hairline);
        page[2 + i] = mdsi_svg_number_value(mdsi_svg_number_near(size, places));
    }
}

/* SVG has no metres and no feet. */
static void write_side(const writing *w, const char *before, double length) {
    const mds_unit own = w->writer->document->unit;
    const mds_unit unit = own == MDS_UNIT_FT ? MDS_UNIT_IN : own == MDS_UNIT_M ? MDS_UNIT_MM : own;
    write_tidy(w->output, before, length * mds_unit_factor(own, unit));
    mdsi_output_text(w->output, unit == MDS_UNIT_PX ? "" : mds_unit_name(unit));
}

static void write_root(writing *w) {
    const mds_document *document = w->writer->document;
    double page[4];
    if (document->has_page && document->page[2] > 0 && document->page[3] > 0) {
        memcpy(page, document->page, sizeof page);
    } else {
        fit_page(w, page);
    }
    w->paths.corner = (mdsi_vec){to_digits(page[0], 15), to_digits(page[1] + page[3], 15), 0};
    mdsi_output_text(w->output, "<svg xmlns=\"" MDSI_SVG_URI "\"");
    if (document->layers.count > 0) {
        mdsi_output_text(w->output, " xmlns:inkscape=\"" MDSI_INKSCAPE_URI "\"");
    }
    write_side(w, " width=\"", page[2]);
    write_side(w, "\" height=\"", page[3]);
    write_tidy(w->output, "\" viewBox=\"0 0 ", page[2]);
    write_tidy(w->output, " ", page[3]);
    if (page[0] != 0 || page[1] != 0) {
        write_tidy(w->output, "\" data-mdspline-origin=\"", -w->paths.corner.x);
        write_tidy(w->output, " ", w->paths.corner.y);
    }
    mdsi_output_text(w->output, "\">\n");
}

static bool can_be_id(const char *name) {
    static const char allowed[] =
        "-.0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ_abcdefghijklmnopqrstuvwxyz";
    return *name >= 'A' && !name[strspn(name, allowed)];
}

/* A name is the id if it can be one and is still free; else it goes in `otherwise`, if anywhere. */
static mds_status write_name(writing *w, const char *name, const char *otherwise) {
    const size_t count = w->ids.count;
    if (can_be_id(name) && mdsi_names_add(&w->ids, name, strlen(name)) == MDSI_NOT_FOUND) {
        return mdsi_no_memory(w->writer->error);
    }
    const char *attribute = w->ids.count > count ? "id" : otherwise;
    w->changed += attribute && !mdsi_xml_write_attribute(w->output, attribute, name);
    return MDS_OK;
}

static void write_paint(mdsi_output *output, const char *name, mds_color color) {
    char text[10] = "none";
    if (color) {
        mdsi_color_format(MDS_RGB(color), text);
    }
    mdsi_xml_write_attribute(output, name, text);
    const double alpha = color >> 24;
    if (color && alpha < 255) {
        const double rough = rint(alpha / 2.55);
        mdsi_output_char(output, ' ');
        mdsi_output_text(output, name);
        write_tidy(output, "-opacity=\"",
                   fabs(rough * 2.55 - alpha) < 0.49 ? rough / 100 : rint(alpha / 0.255) / 1000);
        mdsi_output_char(output, '"');
    }
}

/* An error in a dash adds up along the curve, so dashes keep more digits than the width does. */
static void write_dashes(mdsi_output *output, const mds_style *style) {
    for (size_t i = 0; i < style->dash_count; i++) {
        write_tidy(output, i == 0 ? " stroke-dasharray=\"" : " ", to_digits(style->dashes[i], 12));
    }
    if (style->dash_offset != 0) {
        write_tidy(output, "\" stroke-dashoffset=\"", to_digits(style->dash_offset, 12));
    }
    mdsi_output_char(output, '"');
}

static void write_style(writing *w, const mds_style *style) {
    static const char *const caps[] = {"", " stroke-linecap=\"round\"",
                                       " stroke-linecap=\"square\""};
    static const char *const joins[] = {"", " stroke-linejoin=\"round\"",
                                        " stroke-linejoin=\"bevel\""};
    write_paint(w->output, "fill", style->fill);
    if (style->fill_rule == MDS_FILL_EVENODD) {
        mdsi_output_text(w->output, " fill-rule=\"evenodd\"");
    }
    const double width = stroke_width_of(w, style);
    if (width > 0) {
        /* White is CAD's ink on a dark screen, and is plotted black. */
        const bool white = !w->picture && style->stroke == MDS_RGB(0xFFFFFF);
        w->blackened = w->blackened || white;
        write_paint(w->output, "stroke", style->stroke && !white ? style->stroke : MDS_RGB(0));
        write_tidy(w->output, " stroke-width=\"", to_digits(width, 6));
        mdsi_output_char(w->output, '"');
        mdsi_output_text(w->output, caps[style->line_cap]);
        mdsi_output_text(w->output, joins[style->line_join]);
        if (style->miter_limit != 0 && style->miter_limit != SVG_MITER_LIMIT) {
            write_tidy(w->output, " stroke-miterlimit=\"", style->miter_limit);
            mdsi_output_char(w->output, '"');
        }
        if (style->dash_count > 0) {
            write_dashes(w->output, style);
        }
        mdsi_output_text(w->output, style->stroke_first ? " paint-order=\"stroke\"" : "");
    }
}

static mds_status write_shape(writing *w, const mdsi_shape *shape) {
    mdsi_output_text(w->output, "<path");
    if (shape->style.name) {
        MDSI_CHECK(write_name(w, shape->style.name, "data-name"));
    }
    write_style(w, &shape->style);
    mdsi_output_text(w->output, " d=\"");
    mds_curve *const *curves = w->writer->document->curves.items;
    for (size_t i = 0; i < shape->curve_count; i++) {
        const size_t index = shape->first_curve + i;
        MDSI_CHECK(mdsi_svg_write_subpath(&w->paths, curves[index], w->grids[index]));
    }
    mdsi_output_text(w->output, "\"/>\n");
    return MDS_OK;
}

/* Inkscape goes by the label, and other programs by the id. */
static mds_status change_layer(writing *w, const char *from, const char *to) {
    mdsi_output_text(w->output, from ? "</g>\n" : "");
    if (to) {
        mdsi_output_text(w->output, "<g");
        MDSI_CHECK(write_name(w, to, NULL));
        mdsi_output_text(w->output, " inkscape:groupmode=\"layer\"");
        w->changed += !mdsi_xml_write_attribute(w->output, "inkscape:label", to);
        mdsi_output_text(w->output, ">\n");
    }
    return MDS_OK;
}

static int by_layer(const void *left, const void *right) {
    const mdsi_shape *a = *(const mdsi_shape *const *)left;
    const mdsi_shape *b = *(const mdsi_shape *const *)right;
    return a->layer != b->layer ? (a->layer > b->layer) - (a->layer < b->layer) : (a > b) - (a < b);
}

/* CAD files mix their layers freely, and would give thousands of groups. In a picture, the order of
 * painting matters more. */
static void choose_order(writing *w) {
    const mds_document *document = w->writer->document;
    w->picture = document->has_page;
    for (size_t i = 0; i < document->shape_count; i++) {
        w->order[i] = &document->shapes[i];
        w->picture = w->picture || document->shapes[i].style.fill;
    }
    if (!w->picture && document->layers.count > 0) {
        qsort(w->order, document->shape_count, sizeof *w->order, by_layer);
    }
}

static mds_status write_all(writing *w) {
    choose_order(w);
    write_root(w);
    MDSI_CHECK(mdsi_svg_choose_grids(&w->paths, w->grids));
    const char *layer = NULL;
    for (size_t i = 0; i < w->writer->document->shape_count; i++) {
        const mdsi_shape *shape = w->order[i];
        if (shape->style.layer != layer) {
            MDSI_CHECK(change_layer(w, layer, shape->style.layer));
            layer = shape->style.layer;
        }
        MDSI_CHECK(write_shape(w, shape));
    }
    MDSI_CHECK(change_layer(w, layer, NULL));
    mdsi_output_text(w->output, "</svg>\n");
    if (w->blackened) {
        mdsi_note(w->writer->messages, "white lines drawn black");
    }
    if (w->changed > 0) {
        mdsi_warn(w->writer->messages, 0,
                  "characters that XML cannot hold became U+FFFD in %zu name%s", w->changed,
                  w->changed == 1 ? "" : "s");
    }
    return MDS_OK;
}

mds_status mdsi_svg_write(mdsi_writer *writer) {
    const double diagonal = mdsi_box_diagonal(&writer->bounds);
    writing w = {.writer = writer,
                 .output = writer->output,
                 .paths = {.writer = writer},
                 .hairline = to_digits(HAIRLINE * (diagonal > 0 ? diagonal : 1), 1)};
    w.order = mdsi_allocate(writer->document->shape_count, sizeof *w.order);
    w.grids = calloc(writer->document->curves.count + 1, sizeof *w.grids);
    const mds_status status = w.order && w.grids ? write_all(&w) : mdsi_no_memory(writer->error);
    free(w.order);
    free(w.grids);
    mdsi_names_free(&w.ids);
    mdsi_segments_free(&w.paths.segments);
    return status;
}

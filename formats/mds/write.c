/* Writes a document as XML, leaving out every attribute that has its default. */
#include "formats/common/text/text.h"
#include "formats/common/text/xml.h"
#include "formats/mds/mds.h"
#include "lib/document/identity.h"

/* A long list is broken into lines of this many numbers, which points of any dimension fill. */
#define LINE_NUMBERS 24

static void write_separator(mdsi_output *output, size_t index, size_t group) {
    if (index == 0) {
        return;
    }
    if (index % group == 0 && index % LINE_NUMBERS == 0) {
        mdsi_output_text(output, "\n        ");
        return;
    }
    mdsi_output_char(output, ' ');
    if (group > 1 && index % group == 0) {
        mdsi_output_char(output, ' ');
    }
}

static void write_numbers(mdsi_output *output, const double *numbers, size_t count, size_t group) {
    for (size_t i = 0; i < count; i++) {
        write_separator(output, i, group);
        mdsi_output_number(output, numbers[i]);
    }
}

static void write_integers(mdsi_output *output, const int *integers, size_t count) {
    for (size_t i = 0; i < count; i++) {
        write_separator(output, i, 1);
        mdsi_output_integer(output, integers[i]);
    }
}

static void write_connections(mdsi_output *output, const mds_space *space) {
    for (size_t j = space->periodic ? 0 : 1; space->connections && j < space->piece_count; j++) {
        if (space->connections[j]) {
            const size_t order = (size_t)space->continuities[j] + 1;
            mdsi_output_text(output, "      <connection break=\"");
            mdsi_output_integer(output, (int64_t)j);
            mdsi_output_text(output, "\">");
            write_numbers(output, space->connections[j], order * order, order);
            mdsi_output_text(output, "</connection>\n");
        }
    }
}

static void write_curve(mdsi_output *output, const mds_curve *curve) {
    const mds_space *space = &curve->space;
    const size_t dimension = (size_t)curve->dimension;
    mdsi_output_text(output, "    <curve dimension=\"");
    mdsi_output_integer(output, curve->dimension);
    if (curve->closed) {
        mdsi_output_text(output, "\" closed=\"true");
    }
    if (space->periodic) {
        mdsi_output_text(output, "\" periodic=\"true\" seam-continuity=\"");
        mdsi_output_integer(output, space->continuities[0]);
    }
    mdsi_output_text(output, "\">\n      <breaks>");
    write_numbers(output, space->breaks, space->piece_count + 1, 1);
    mdsi_output_text(output, "</breaks>\n      <degrees>");
    write_integers(output, space->degrees, space->piece_count);
    mdsi_output_text(output, "</degrees>\n      <continuities>");
    write_integers(output, space->continuities + 1, space->piece_count - 1);
    mdsi_output_text(output, "</continuities>\n      <points>");
    write_numbers(output, curve->points, space->dimension * dimension, dimension);
    mdsi_output_text(output, "</points>\n");
    if (curve->weights) {
        mdsi_output_text(output, "      <weights>");
        write_numbers(output, curve->weights, space->dimension, 1);
        mdsi_output_text(output, "</weights>\n");
    }
    write_connections(output, space);
    mdsi_output_text(output, "    </curve>\n");
}

static void write_color(mdsi_output *output, const char *name, mds_color color) {
    if (color != 0) {
        char text[10];
        mdsi_color_format(color, text);
        mdsi_xml_write_attribute(output, name, text);
    }
}

static void write_keyword(mdsi_output *output, const char *name, const char *const *keywords,
                          unsigned value) {
    if (value != 0) {
        mdsi_xml_write_attribute(output, name, keywords[value]);
    }
}

static void write_list(mdsi_output *output, const char *name, const double *numbers, size_t count) {
    if (count > 0) {
        mdsi_output_char(output, ' ');
        mdsi_output_text(output, name);
        mdsi_output_text(output, "=\"");
        write_numbers(output, numbers, count, 1);
        mdsi_output_char(output, '"');
    }
}

static void write_unless_zero(mdsi_output *output, const char *name, double number) {
    write_list(output, name, &number, number != 0);
}

/* False if a name had to be changed. */
static bool write_style(mdsi_output *output, const mds_style *style) {
    const bool name_kept = !style->name || mdsi_xml_write_attribute(output, "name", style->name);
    const bool layer_kept =
        !style->layer || mdsi_xml_write_attribute(output, "layer", style->layer);
    write_color(output, "stroke", style->stroke);
    write_unless_zero(output, "stroke-width", style->stroke_width);
    write_keyword(output, "line-cap", mdsi_mds_line_caps, style->line_cap);
    write_keyword(output, "line-join", mdsi_mds_line_joins, style->line_join);
    write_unless_zero(output, "miter-limit", mdsi_unusual_miter_limit(style));
    write_list(output, "dashes", style->dashes, style->dash_count);
    write_unless_zero(output, "dash-offset", style->dash_offset);
    write_color(output, "fill", style->fill);
    write_keyword(output, "fill-rule", mdsi_mds_fill_rules, style->fill_rule);
    write_keyword(output, "paint-order", mdsi_mds_paint_orders, style->stroke_first);
    return name_kept && layer_kept;
}

static void write_root(mdsi_output *output, const mds_document *document) {
    mdsi_output_text(output, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                             "<mdspline xmlns=\"" MDSI_MDS_NAMESPACE "\"");
    mdsi_xml_write_attribute(output, "version", mdsi_has_stroke_details(document) ? "2" : "1");
    if (document->unit != MDS_UNIT_NONE) {
        mdsi_xml_write_attribute(output, "unit", mds_unit_name(document->unit));
    }
    write_list(output, "page", document->page, document->has_page ? 4 : 0);
    mdsi_output_text(output, ">\n");
}

mds_status mdsi_mds_write(mdsi_writer *writer) {
    const mds_document *document = writer->document;
    mdsi_output *output = writer->output;
    size_t changed = 0;
    write_root(output, document);
    for (size_t i = 0; i < document->shape_count; i++) {
        const mdsi_shape *shape = &document->shapes[i];
        mdsi_output_text(output, "  <shape");
        changed += !write_style(output, &shape->style);
        mdsi_output_text(output, ">\n");
        for (size_t j = 0; j < shape->curve_count; j++) {
            write_curve(output, document->curves.items[shape->first_curve + j]);
        }
        mdsi_output_text(output, "  </shape>\n");
    }
    mdsi_output_text(output, "</mdspline>\n");
    if (changed > 0) {
        mdsi_warn(writer->messages, 0,
                  "characters that XML cannot hold became U+FFFD in the name or layer of %zu %s; "
                  ".mdz keeps them",
                  changed, changed == 1 ? "shape" : "shapes");
    }
    return MDS_OK;
}

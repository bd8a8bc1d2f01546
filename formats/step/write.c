/* Writes a document as an AP214 wireframe: one product, with a curve set for each shape. */
#include "formats/common/cad/exchange.h"
#include "formats/common/text/escapes.h"
#include "formats/common/text/text.h"
#include "formats/step/printer.h"
#include "lib/base/memory.h"

#include <stdlib.h>

/* A curve style must have a width. */
#define LINE_WIDTH_MM 0.1

typedef struct step_writer {
    mdsi_writer *writer;
    mdsi_step_printer printer;
    int64_t context, font;
    mdsi_palette styles;
    mdsi_ids members, curves, items, styled;
    mdsi_ids *layers; /* the curves on each */
    char *name;       /* the last that was escaped */
} step_writer;

static mds_status append(step_writer *out, mdsi_ids *list, int64_t id) {
    return mdsi_ids_add(list, id, out->writer->error);
}

static void put_list(step_writer *out, const mdsi_ids *list) {
    for (size_t i = 0; i < list->count; i++) {
        mdsi_step_separate(&out->printer, i);
        mdsi_step_put(&out->printer, "#", list->items[i]);
    }
}

static mds_status escape_name(step_writer *out, const char *name) {
    free(out->name);
    out->name = name && strcmp(name, MDSI_STEP_NO_NAME) == 0 ? strdup("\\X\\4EONE")
                                                             : mdsi_escape(name ? name : "", true);
    return out->name ? MDS_OK : mdsi_no_memory(out->writer->error);
}

static void print_header(mdsi_step_printer *printer) {
    const mdsi_date now = mdsi_date_now();
    char date[32];
    mdsi_print(date, sizeof date, "%04d-%02d-%02dT%02d:%02d:%02d", now.year, now.month, now.day,
               now.hour, now.minute, now.second);
    mdsi_step_put(printer,
                  "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('curves'),'2;1');\n"
                  "FILE_NAME('curves','%',(''),(''),'mdspline " MDS_VERSION "','mdspline','');\n"
                  "FILE_SCHEMA(('AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }'));\nENDSEC;\nDATA;\n",
                  date);
}

/* Returns the product's shape. */
static int64_t print_product(mdsi_step_printer *out) {
    const int64_t application = mdsi_step_start(
        out, "APPLICATION_CONTEXT('core data for automotive mechanical design processes');\n");
    mdsi_step_start(
        out,
        "APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2000,#);\n",
        application);
    int64_t id = mdsi_step_start(out, "PRODUCT_CONTEXT('',#,'mechanical');\n", application);
    id = mdsi_step_start(out, "PRODUCT('curves','curves','',(#));\n", id);
    mdsi_step_start(out, "PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,(#));\n", id);
    id = mdsi_step_start(out, "PRODUCT_DEFINITION_FORMATION('','',#);\n", id);
    const int64_t context = mdsi_step_start(
        out, "PRODUCT_DEFINITION_CONTEXT('part definition',#,'design');\n", application);
    id = mdsi_step_start(out, "PRODUCT_DEFINITION('design','',#,#);\n", id, context);
    return mdsi_step_start(out, "PRODUCT_DEFINITION_SHAPE('','',#);\n", id);
}

static int64_t print_length_unit(mdsi_step_printer *out, mds_unit unit) {
    const char *prefix = unit == MDS_UNIT_M ? "$" : unit == MDS_UNIT_CM ? ".CENTI." : ".MILLI.";
    const int64_t metric =
        mdsi_step_start(out, "(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(%,.METRE.));\n", prefix);
    if (unit != MDS_UNIT_IN && unit != MDS_UNIT_FT) {
        return metric;
    }
    const int64_t measure = mdsi_step_start(out, "LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(~),#);\n",
                                            unit == MDS_UNIT_IN ? 25.4 : 304.8, metric);
    const int64_t exponents =
        mdsi_step_start(out, "DIMENSIONAL_EXPONENTS(1.0,0.0,0.0,0.0,0.0,0.0,0.0);\n");
    return mdsi_step_start(out, "(CONVERSION_BASED_UNIT('%',#)LENGTH_UNIT()NAMED_UNIT(#));\n",
                           unit == MDS_UNIT_IN ? "INCH" : "FOOT", measure, exponents);
}

static int64_t print_context(mdsi_step_printer *out, const mdsi_writer *writer) {
    const int64_t length = print_length_unit(out, writer->document->unit);
    const int64_t angle =
        mdsi_step_start(out, "(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.));\n");
    const int64_t solid_angle =
        mdsi_step_start(out, "(NAMED_UNIT(*)SI_UNIT($,.STERADIAN.)SOLID_ANGLE_UNIT());\n");
    const int64_t uncertainty = mdsi_step_start(
        out, "UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(~),#,'distance_accuracy_value','');\n",
        mdsi_exchange_resolution(writer), length);
    return mdsi_step_start(
        out,
        "(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT((#))\n"
        "GLOBAL_UNIT_ASSIGNED_CONTEXT((#,#,#))REPRESENTATION_CONTEXT('',''));\n",
        uncertainty, length, angle, solid_angle);
}

/* A colour's style assignment is printed at its first use. */
static mds_status find_style(step_writer *out, mds_color color, int64_t *style) {
    mdsi_step_printer *printer = &out->printer;
    int64_t *known = NULL;
    MDSI_CHECK(mdsi_palette_find(&out->styles, color, &known, out->writer->error));
    if (out->font == 0) {
        out->font = mdsi_step_start(printer, "DRAUGHTING_PRE_DEFINED_CURVE_FONT('continuous');\n");
    }
    if (*known == 0) {
        const double width =
            LINE_WIDTH_MM * mds_unit_factor(MDS_UNIT_MM, out->writer->document->unit);
        int64_t id =
            mdsi_step_start(printer, "COLOUR_RGB('',~,~,~);\n", (color >> 16 & 255U) / 255.0,
                            (color >> 8 & 255U) / 255.0, (color & 255U) / 255.0);
        id = mdsi_step_start(printer, "CURVE_STYLE('',#,POSITIVE_LENGTH_MEASURE(~),#);\n",
                             out->font, width, id);
        *known = mdsi_step_start(printer, "PRESENTATION_STYLE_ASSIGNMENT((#));\n", id);
    }
    *style = *known;
    return MDS_OK;
}

static mds_status print_composite(step_writer *out, int64_t *id) {
    mdsi_step_printer *printer = &out->printer;
    const mdsi_segments *segments = &printer->segments;
    out->members.count = 0;
    for (size_t i = 0; i < segments->count; i++) {
        const bool joined = i + 1 < segments->count || segments->curve->closed;
        MDSI_CHECK(mdsi_step_print_segment(printer, &segments->items[i], "", true, id,
                                           out->writer->error));
        MDSI_CHECK(append(out, &out->members,
                          mdsi_step_start(printer, "COMPOSITE_CURVE_SEGMENT(%,.T.,#);\n",
                                          joined ? ".CONTINUOUS." : ".DISCONTINUOUS.", *id)));
    }
    *id = mdsi_step_start(printer, "COMPOSITE_CURVE('%',(", out->name);
    put_list(out, &out->members);
    mdsi_step_put(printer, "),.U.);\n");
    return MDS_OK;
}

static mds_status print_curve(step_writer *out, const mdsi_shape *shape, const mds_curve *curve) {
    mdsi_step_printer *printer = &out->printer;
    mds_error *error = out->writer->error;
    MDSI_CHECK(mdsi_segments_cut(&printer->segments, curve, out->writer->form, error));
    if (printer->segments.count == 0) {
        return MDS_OK;
    }
    int64_t id = 0;
    MDSI_CHECK(mdsi_exchange_is_composite(&printer->segments, shape)
                   ? print_composite(out, &id)
                   : mdsi_step_print_segment(printer, printer->segments.items, out->name, false,
                                             &id, error));
    const mds_color color = mdsi_exchange_color(&shape->style);
    if (color) {
        int64_t style = 0;
        MDSI_CHECK(find_style(out, color, &style));
        MDSI_CHECK(append(out, &out->styled,
                          mdsi_step_start(printer, "STYLED_ITEM('',(#),#);\n", style, id)));
    }
    if (shape->style.layer) {
        MDSI_CHECK(append(out, &out->layers[shape->layer], id));
    }
    return append(out, &out->curves, id);
}

/* Prints an instance that has a list, unless the list is empty. `head` takes the escaped name,
 * and `tail` the context. */
static int64_t print_holder(step_writer *out, const char *head, const mdsi_ids *list,
                            const char *tail) {
    if (list->count == 0) {
        return 0;
    }
    const int64_t id = mdsi_step_start(&out->printer, head, out->name);
    put_list(out, list);
    mdsi_step_put(&out->printer, tail, out->context);
    return id;
}

static mds_status print_shape(step_writer *out, const mdsi_shape *shape) {
    mds_curve *const *curves = out->writer->document->curves.items;
    MDSI_CHECK(escape_name(out, shape->style.name));
    out->curves.count = 0;
    for (size_t i = 0; i < shape->curve_count; i++) {
        MDSI_CHECK(print_curve(out, shape, curves[shape->first_curve + i]));
    }
    const int64_t set = print_holder(out, "GEOMETRIC_CURVE_SET('%',(", &out->curves, "));\n");
    return set ? append(out, &out->items, set) : MDS_OK;
}

static mds_status print_file(step_writer *out) {
    mdsi_step_printer *printer = &out->printer;
    const mds_document *document = out->writer->document;
    print_header(printer);
    const int64_t product = print_product(printer);
    out->context = print_context(printer, out->writer);
    MDSI_CHECK(append(out, &out->items, mdsi_step_print_frame(printer, &MDSI_IDENTITY)));
    for (size_t i = 0; i < document->shape_count; i++) {
        MDSI_CHECK(print_shape(out, &document->shapes[i]));
    }
    const int64_t shape = print_holder(
        out, "GEOMETRICALLY_BOUNDED_WIREFRAME_SHAPE_REPRESENTATION('',(", &out->items, "),#);\n");
    mdsi_step_start(printer, "SHAPE_DEFINITION_REPRESENTATION(#,#);\n", product, shape);
    print_holder(out, "MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION('',(", &out->styled,
                 "),#);\n");
    for (size_t i = 0; i < document->layers.count; i++) {
        MDSI_CHECK(escape_name(out, document->layers.items[i]));
        print_holder(out, "PRESENTATION_LAYER_ASSIGNMENT('%','',(", &out->layers[i], "));\n");
    }
    mdsi_step_put(printer, "ENDSEC;\nEND-ISO-10303-21;\n");
    return MDS_OK;
}

mds_status mdsi_step_write(mdsi_writer *writer) {
    const size_t layer_count = writer->document->layers.count;
    step_writer out = {.writer = writer,
                       .printer.output = writer->output,
                       .layers = calloc(layer_count + 1, sizeof *out.layers)};
    if (!out.layers) {
        return mdsi_no_memory(writer->error);
    }
    const mds_status status = print_file(&out);
    for (size_t i = 0; i < layer_count; i++) {
        free(out.layers[i].items);
    }
    mdsi_segments_free(&out.printer.segments);
    mdsi_palette_free(&out.styles);
    free(out.layers);
    free(out.members.items);
    free(out.curves.items);
    free(out.items.items);
    free(out.styled.items);
    free(out.name);
    return status;
}

/* Writes a document as AP214. Curves make one part, with a curve set for each shape. Faces and
 * solids make a part for each shape, and an assembly if there are several. */
#include "formats/common/cad/program.h"
#include "formats/common/text/escapes.h"
#include "formats/step/write_products.h"
#include "formats/step/write_topology.h"
#include "lib/base/memory.h"

#include <stdlib.h>

/* A curve style must have a width. */
#define LINE_WIDTH_MM 0.1

/* Escaped. Open CASCADE cannot read a file with a string much longer. */
#define LONGEST_NAME 16000
#define LONGEST_ESCAPE 16

typedef struct step_writer {
    mdsi_writer *writer;
    mdsi_step_printer printer;
    mdsi_step_products products;
    mdsi_step_product assembly; /* zeros if there is none */
    mdsi_brep brep;
    int64_t font;
    mdsi_palette styles;
    mdsi_ids members, curves;
    mdsi_ids items, styled; /* of the part being printed */
    mdsi_ids *layers;       /* the items on each */
    char *name;             /* the last that was escaped */
    size_t cut_names;
} step_writer;

static mds_status append(step_writer *out, mdsi_ids *list, int64_t id) {
    return mdsi_ids_add(list, id, out->writer->error);
}

/* As much of the name, escaped, as surely fits; NULL if memory runs out. */
static char *escape_start(const char *name) {
    char *start = strdup(name);
    char *end = start;
    for (size_t length = 0; end && *end; end++) {
        const bool first_byte = (*end & 0xC0) != 0x80;
        const bool plain = *end >= ' ' && *end <= '~';
        length += plain ? (strchr("'\\", *end) ? 2 : 1) : (first_byte ? LONGEST_ESCAPE : 0);
        if (length > LONGEST_NAME) {
            *end = '\0';
            break;
        }
    }
    char *escaped = start ? mdsi_escape(start, true) : NULL;
    free(start);
    return escaped;
}

static mds_status escape_name(step_writer *out, const char *name) {
    name = name ? name : "";
    free(out->name);
    out->name =
        strcmp(name, MDSI_STEP_NO_NAME) == 0 ? strdup("\\X\\4EONE") : mdsi_escape(name, true);
    if (out->name && strlen(out->name) > LONGEST_NAME) {
        free(out->name);
        out->name = escape_start(name);
        out->cut_names++;
    }
    return out->name ? MDS_OK : mdsi_no_memory(out->writer->error);
}

static int64_t print_style(step_writer *out, mds_color color) {
    mdsi_step_printer *printer = &out->printer;
    int64_t id = mdsi_step_start(printer, "COLOUR_RGB('',~,~,~);\n", (color >> 16 & 255U) / 255.0,
                                 (color >> 8 & 255U) / 255.0, (color & 255U) / 255.0);
    if (mdsi_brep_wanted(out->writer->options)) {
        id = mdsi_step_start(printer, "FILL_AREA_STYLE_COLOUR('',#);\n", id);
        id = mdsi_step_start(printer, "FILL_AREA_STYLE('',(#));\n", id);
        id = mdsi_step_start(printer, "SURFACE_STYLE_FILL_AREA(#);\n", id);
        id = mdsi_step_start(printer, "SURFACE_SIDE_STYLE('',(#));\n", id);
        return mdsi_step_start(printer, "SURFACE_STYLE_USAGE(.BOTH.,#);\n", id);
    }
    if (out->font == 0) {
        out->font = mdsi_step_start(printer, "DRAUGHTING_PRE_DEFINED_CURVE_FONT('continuous');\n");
    }
    return mdsi_step_start(
        printer, "CURVE_STYLE('',#,POSITIVE_LENGTH_MEASURE(~),#);\n", out->font,
        LINE_WIDTH_MM * mds_unit_factor(MDS_UNIT_MM, out->writer->document->unit), id);
}

/* Gives an item the shape's colour and layer. A colour's style is printed at its first use. */
static mds_status give_attributes(step_writer *out, const mdsi_shape *shape, int64_t item) {
    mdsi_step_printer *printer = &out->printer;
    const mds_color color = mdsi_brep_color(out->writer->options, shape);
    if (color) {
        int64_t *style = NULL;
        MDSI_CHECK(mdsi_palette_find(&out->styles, color, &style, out->writer->error));
        if (*style == 0) {
            *style = mdsi_step_start(printer, "PRESENTATION_STYLE_ASSIGNMENT((#));\n",
                                     print_style(out, color));
        }
        MDSI_CHECK(append(out, &out->styled,
                          mdsi_step_start(printer, "STYLED_ITEM('',(#),#);\n", *style, item)));
    }
    return shape->style.layer ? append(out, &out->layers[shape->layer], item) : MDS_OK;
}

/* Prints an instance that has a list, unless the list is empty. `head` takes the escaped name,
 * and `tail` the reference. */
static int64_t print_holder(step_writer *out, const char *head, const mdsi_ids *list,
                            const char *tail, int64_t reference) {
    if (list->count == 0) {
        return 0;
    }
    const int64_t id = mdsi_step_start(&out->printer, head, out->name);
    mdsi_step_put_list(&out->printer, list);
    mdsi_step_put(&out->printer, tail, reference);
    return id;
}

/* Makes a part of the items so far. */
static mdsi_step_product end_part(step_writer *out, const char *name, const char *type) {
    const mdsi_step_product part = mdsi_step_print_product(&out->products, name, type, &out->items);
    print_holder(out, "MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION('',(", &out->styled,
                 "),#);\n", part.context);
    if (out->assembly.definition) {
        mdsi_step_place(&out->products, &out->assembly, &part, name);
    }
    out->items.count = out->styled.count = 0;
    return part;
}

static mds_status print_curve(step_writer *out, const mdsi_shape *shape, const mds_curve *curve) {
    mdsi_step_printer *printer = &out->printer;
    mdsi_segments *segments = &printer->segments;
    MDSI_CHECK(mdsi_segments_cut(segments, curve, out->writer->form, out->writer->error));
    const bool composite = mdsi_exchange_is_composite(segments, shape);
    int64_t id = 0;
    out->members.count = 0;
    for (size_t i = 0; i < segments->count; i++) {
        MDSI_CHECK(mdsi_exchange_prepare(segments, &segments->items[i], out->writer->error));
        id = mdsi_step_print_segment(printer, &segments->items[i], composite ? "" : out->name,
                                     composite);
        if (composite) {
            const bool joined = i + 1 < segments->count || curve->closed;
            MDSI_CHECK(append(out, &out->members,
                              mdsi_step_start(printer, "COMPOSITE_CURVE_SEGMENT(%,.T.,#);\n",
                                              joined ? ".CONTINUOUS." : ".DISCONTINUOUS.", id)));
        }
    }
    id = composite ? print_holder(out, "COMPOSITE_CURVE('%',(", &out->members, "),.U.);\n", 0) : id;
    MDSI_CHECK(id ? give_attributes(out, shape, id) : MDS_OK);
    return id ? append(out, &out->curves, id) : MDS_OK;
}

static mds_status print_curve_sets(step_writer *out) {
    const mds_document *document = out->writer->document;
    for (size_t i = 0; i < document->shape_count; i++) {
        const mdsi_shape *shape = &document->shapes[i];
        MDSI_CHECK(escape_name(out, shape->style.name));
        out->curves.count = 0;
        for (size_t j = 0; j < shape->curve_count; j++) {
            MDSI_CHECK(print_curve(out, shape, document->curves.items[shape->first_curve + j]));
        }
        const int64_t set =
            print_holder(out, "GEOMETRIC_CURVE_SET('%',(", &out->curves, "));\n", 0);
        MDSI_CHECK(set ? append(out, &out->items, set) : MDS_OK);
    }
    if (out->items.count > 0) {
        mdsi_note(out->writer->messages, "some programs hide a wireframe (--faces, --extrude or "
                                         "--for freecad shows it)");
    }
    end_part(out, "curves", "GEOMETRICALLY_BOUNDED_WIREFRAME_");
    return MDS_OK;
}

static mds_status print_body(step_writer *out, const mdsi_shape *shape) {
    int64_t id = 0;
    MDSI_CHECK(mdsi_step_print_body(&out->printer, &out->brep, out->name, &out->members, &id));
    MDSI_CHECK(give_attributes(out, shape, id));
    return append(out, &out->items, id);
}

/* Each wire is a part that nothing places: FreeCAD drops those that arrive together. */
static mds_status print_wires(step_writer *out, const mdsi_shape *shape) {
    MDSI_CHECK(escape_name(out, shape->style.name));
    for (size_t i = 0; i < shape->curve_count; i++) {
        MDSI_CHECK(mdsi_brep_wire(&out->brep,
                                  out->writer->document->curves.items[shape->first_curve + i]));
        if (out->brep.edge_count > 0) {
            MDSI_CHECK(print_body(out, shape));
            end_part(out, *out->name ? out->name : "curve", "EDGE_BASED_WIREFRAME_");
        }
    }
    return MDS_OK;
}

static mds_status print_bodies(step_writer *out, const mdsi_shape *shape) {
    char made[MDSI_BREP_NAME_SIZE];
    MDSI_CHECK(escape_name(out, mdsi_brep_name(out->writer->options, shape, made)));
    size_t next = 0;
    MDSI_CHECK(mdsi_brep_next(&out->brep, shape, &next));
    while (out->brep.face_count > 0) {
        MDSI_CHECK(print_body(out, shape));
        MDSI_CHECK(mdsi_brep_next(&out->brep, shape, &next));
    }
    if (out->items.count > 0) {
        end_part(out, out->name, out->brep.height > 0 ? "ADVANCED_BREP_" : "MANIFOLD_SURFACE_");
    }
    return MDS_OK;
}

static mds_status print_parts(step_writer *out, bool wires) {
    const mds_document *document = out->writer->document;
    MDSI_CHECK(mdsi_brep_start(&out->brep));
    if (!wires && document->shape_count > 1) {
        out->assembly = end_part(out, "parts", "");
    }
    const int64_t before = out->printer.count;
    for (size_t i = 0; i < document->shape_count; i++) {
        MDSI_CHECK((wires ? print_wires : print_bodies)(out, &document->shapes[i]));
    }
    if (out->printer.count == before && !out->assembly.definition) {
        end_part(out, "part", "");
    }
    mdsi_brep_report(&out->brep);
    return MDS_OK;
}

static mds_status print_file(step_writer *out) {
    const mdsi_writer *writer = out->writer;
    const bool bodies = mdsi_brep_wanted(writer->options);
    mdsi_step_start_file(&out->products, writer);
    MDSI_CHECK(bodies || mdsi_program_of(writer->options)->lone_wires ? print_parts(out, !bodies)
                                                                      : print_curve_sets(out));
    for (size_t i = 0; i < writer->document->layers.count; i++) {
        MDSI_CHECK(escape_name(out, writer->document->layers.items[i]));
        print_holder(out, "PRESENTATION_LAYER_ASSIGNMENT('%','',(", &out->layers[i], "));\n", 0);
    }
    mdsi_step_put(&out->printer, "ENDSEC;\nEND-ISO-10303-21;\n");
    if (out->cut_names > 0) {
        mdsi_warn(writer->messages, 0, "%zu of the names are too long for STEP, and were cut short",
                  out->cut_names);
    }
    return MDS_OK;
}

mds_status mdsi_step_write(mdsi_writer *writer) {
    const size_t layer_count = writer->document->layers.count;
    step_writer out = {.writer = writer,
                       .printer.output = writer->output,
                       .brep.writer = writer,
                       .layers = calloc(layer_count + 1, sizeof *out.layers)};
    if (!out.layers) {
        return mdsi_no_memory(writer->error);
    }
    out.products.printer = &out.printer;
    const mds_status status = print_file(&out);
    for (size_t i = 0; i < layer_count; i++) {
        free(out.layers[i].items);
    }
    mdsi_segments_free(&out.printer.segments);
    mdsi_brep_free(&out.brep);
    mdsi_palette_free(&out.styles);
    free(out.layers);
    free(out.members.items);
    free(out.curves.items);
    free(out.items.items);
    free(out.styled.items);
    free(out.name);
    return status;
}

/* Writes a document as IGES: a composite for each curve and a group for each shape of several, or
 * else a face or a solid for each region. */
#include "formats/common/cad/program.h"
#include "formats/common/text/escapes.h"
#include "formats/common/text/number.h"
#include "formats/common/text/text.h"
#include "formats/iges/write_topology.h"
#include "lib/base/memory.h"

#include <stdlib.h>

enum { USE_DEFINITION = 2, FORM_PLAIN_GROUP = 7, VERSION_5_3 = 11, MOST_LEVEL_DIGITS = 8 };

typedef struct iges_writer {
    mdsi_writer *writer;
    mdsi_iges_geometry geometry;
    mdsi_iges_printer *printer; /* the geometry's */
    mdsi_ids levels;            /* by layer */
    mdsi_palette colors;
    mdsi_ids members, curves;
    mdsi_brep brep;
} iges_writer;

static mds_status append(iges_writer *out, mdsi_ids *list, int64_t pointer) {
    return mdsi_ids_add(list, pointer, out->writer->error);
}

static void put_unit(mdsi_iges_printer *printer, mds_unit unit) {
    size_t flag = MDSI_COUNT(mdsi_iges_units) - 1;
    const double millimetres = mds_unit_factor(unit, MDS_UNIT_MM);
    while (flag > 0 && fabs(mdsi_iges_units[flag].millimetres / millimetres - 1) > 1e-9) {
        flag--;
    }
    mdsi_iges_put_integer(printer, (int64_t)flag);
    mdsi_iges_put_string(printer, mdsi_iges_units[flag].name);
}

static void print_header(const mdsi_writer *writer, mdsi_iges_printer *printer) {
    static const char *const names[] = {",", ";", "curves", "curves.igs", "mdspline", MDS_VERSION};
    static const int number_sizes[] = {32, 38, 6, 308, 15};
    const mdsi_date now = mdsi_date_now();
    char date[32];
    mdsi_print(date, sizeof date, "%04d%02d%02d.%02d%02d%02d", now.year, now.month, now.day,
               now.hour, now.minute, now.second);
    mdsi_iges_put_comment(printer, "Curves written by mdspline");
    mdsi_iges_start_section(printer, MDSI_IGES_GLOBAL);
    for (size_t i = 0; i < MDSI_COUNT(names); i++) {
        mdsi_iges_put_string(printer, names[i]);
    }
    for (size_t i = 0; i < MDSI_COUNT(number_sizes); i++) {
        mdsi_iges_put_integer(printer, number_sizes[i]);
    }
    mdsi_iges_put_string(printer, "curves");
    mdsi_iges_put_real(printer, 1); /* the model's scale */
    put_unit(printer, writer->document->unit);
    mdsi_iges_put_integer(printer, 1); /* one line weight, of no width */
    mdsi_iges_put_real(printer, 0);
    mdsi_iges_put_string(printer, date);
    mdsi_iges_put_real(printer, mdsi_exchange_resolution(writer));
    mdsi_iges_put_real(printer, mdsi_exchange_extent(writer));
    mdsi_iges_put_string(printer, ""); /* no author or organisation */
    mdsi_iges_put_string(printer, "");
    mdsi_iges_put_integer(printer, VERSION_5_3);
    mdsi_iges_put_integer(printer, 0); /* no drafting standard */
    mdsi_iges_put_string(printer, date);
    mdsi_iges_end_record(printer);
}

/* The level that a layer's name spells, or 0. */
static int64_t spelled_level(const char *name) {
    const size_t digits = strspn(name, "0123456789");
    int64_t level = 0;
    if (name[0] != '0' && name[digits] == '\0' && digits <= MOST_LEVEL_DIGITS) {
        mdsi_integer_parse(name, &level);
    }
    return level;
}

/* A layer that is named by a number keeps it, and the others take the numbers left. */
static mds_status choose_levels(iges_writer *out) {
    const mdsi_names *layers = &out->writer->document->layers;
    int64_t last = 0;
    for (size_t i = 0; i < layers->count; i++) {
        int64_t level = spelled_level(layers->items[i]);
        while (level == 0) {
            char text[MDS_NUMBER_SIZE];
            const size_t length = mdsi_integer_format(++last, text);
            level = mdsi_names_find(layers, text, length) == MDSI_NOT_FOUND ? last : 0;
        }
        MDSI_CHECK(append(out, &out->levels, level));
    }
    return MDS_OK;
}

/* A name property, or with a level the property that names that level. */
static mds_status print_name(iges_writer *out, const char *name, int64_t level, int64_t *pointer) {
    char *ascii = mdsi_escape(name, false);
    if (!ascii) {
        return mdsi_no_memory(out->writer->error);
    }
    const mdsi_iges_entry entry = {.type = MDSI_IGES_PROPERTY,
                                   .form = level ? MDSI_IGES_LEVEL_FUNCTION : MDSI_IGES_NAME,
                                   .subordinate = level ? 0 : MDSI_IGES_DEPENDENT,
                                   .level = level};
    mdsi_iges_put_integer(out->printer, entry.type);
    mdsi_iges_put_integer(out->printer, level ? 2 : 1);
    if (level) {
        mdsi_iges_put_integer(out->printer, 0);
    }
    mdsi_iges_put_string(out->printer, ascii);
    *pointer = mdsi_iges_end_entity(out->printer, &entry);
    free(ascii);
    return MDS_OK;
}

/* The colour's number, or minus the pointer to its definition, which is printed at first use. */
static mds_status find_color(iges_writer *out, mds_color color, int64_t *field) {
    for (size_t i = 0; i < MDSI_COUNT(mdsi_iges_colors); i++) {
        if (color == mdsi_iges_colors[i]) {
            *field = (int64_t)i;
            return MDS_OK;
        }
    }
    int64_t *definition = NULL;
    MDSI_CHECK(mdsi_palette_find(&out->colors, color, &definition, out->writer->error));
    if (*definition == 0) {
        const mdsi_iges_entry entry = {.type = MDSI_IGES_COLOR, .use = USE_DEFINITION};
        mdsi_iges_put_integer(out->printer, entry.type);
        for (int shift = 16; shift >= 0; shift -= 8) {
            mdsi_iges_put_real(out->printer, (color >> shift & 255U) * 100.0 / 255);
        }
        *definition = mdsi_iges_end_entity(out->printer, &entry);
    }
    *field = -*definition;
    return MDS_OK;
}

static int64_t end_named(iges_writer *out, const mdsi_iges_entry *entry, int64_t name) {
    if (name != 0) {
        mdsi_iges_put_integer(out->printer, 0);
        mdsi_iges_put_integer(out->printer, 1);
        mdsi_iges_put_integer(out->printer, name);
    }
    return mdsi_iges_end_entity(out->printer, entry);
}

static void put_list(iges_writer *out, int type, const mdsi_ids *list) {
    mdsi_iges_put_integer(out->printer, type);
    mdsi_iges_put_integer(out->printer, (int64_t)list->count);
    for (size_t i = 0; i < list->count; i++) {
        mdsi_iges_put_integer(out->printer, list->items[i]);
    }
}

static mds_status put_segment(iges_writer *out, size_t index, mdsi_iges_entry *entry) {
    mdsi_segments *segments = &out->geometry.segments;
    MDSI_CHECK(mdsi_exchange_prepare(segments, &segments->items[index], out->writer->error));
    mdsi_iges_put_segment(&out->geometry, &segments->items[index], entry);
    return MDS_OK;
}

/* Prints the members, then the composite's own parameters. */
static mds_status put_composite(iges_writer *out, mdsi_iges_entry *entry) {
    const mdsi_segments *segments = &out->geometry.segments;
    out->members.count = 0;
    for (size_t i = 0; i < segments->count; i++) {
        mdsi_iges_entry member = *entry;
        member.subordinate = MDSI_IGES_DEPENDENT;
        MDSI_CHECK(put_segment(out, i, &member));
        MDSI_CHECK(append(out, &out->members, mdsi_iges_end_entity(out->printer, &member)));
    }
    entry->type = MDSI_IGES_COMPOSITE;
    put_list(out, entry->type, &out->members);
    return MDS_OK;
}

static mds_status print_curves(iges_writer *out, const mdsi_shape *shape, mdsi_iges_entry common) {
    const mdsi_writer *writer = out->writer;
    mdsi_segments *segments = &out->geometry.segments;
    const bool grouped = shape->curve_count > 1 && !mdsi_program_of(writer->options)->lone_wires;
    int64_t name = 0;
    out->curves.count = 0;
    for (size_t i = 0; i < shape->curve_count; i++) {
        const mds_curve *curve = writer->document->curves.items[shape->first_curve + i];
        MDSI_CHECK(mdsi_segments_cut(segments, curve, writer->form, writer->error));
        if (segments->count == 0) {
            continue;
        }
        if (shape->style.name && name == 0) {
            MDSI_CHECK(print_name(out, shape->style.name, 0, &name));
        }
        mdsi_iges_entry entry = common;
        entry.subordinate = grouped ? MDSI_IGES_GROUPED : 0;
        MDSI_CHECK(mdsi_exchange_is_composite(segments, shape) ? put_composite(out, &entry)
                                                               : put_segment(out, 0, &entry));
        MDSI_CHECK(append(out, &out->curves, end_named(out, &entry, name)));
    }
    if (grouped && out->curves.count > 0) {
        common.type = MDSI_IGES_GROUP;
        common.form = FORM_PLAIN_GROUP;
        put_list(out, common.type, &out->curves);
        end_named(out, &common, name);
    }
    return MDS_OK;
}

static mds_status print_bodies(iges_writer *out, const mdsi_shape *shape, mdsi_iges_entry common) {
    char made[MDSI_BREP_NAME_SIZE];
    const char *text = mdsi_brep_name(out->writer->options, shape, made);
    int64_t name = 0;
    for (size_t next = 0;;) {
        MDSI_CHECK(mdsi_brep_next(&out->brep, shape, &next));
        if (out->brep.face_count == 0) {
            return MDS_OK;
        }
        if (name == 0) {
            MDSI_CHECK(print_name(out, text, 0, &name));
        }
        mdsi_iges_entry entry = common;
        MDSI_CHECK(mdsi_iges_put_body(&out->geometry, &out->brep, &entry, &out->members));
        end_named(out, &entry, name);
    }
}

static mds_status print_shape(iges_writer *out, const mdsi_shape *shape) {
    mdsi_iges_entry common = {.level = shape->style.layer ? out->levels.items[shape->layer] : 0};
    MDSI_CHECK(find_color(out, mdsi_brep_color(out->writer->options, shape), &common.color));
    return mdsi_brep_wanted(out->writer->options) ? print_bodies(out, shape, common)
                                                  : print_curves(out, shape, common);
}

static mds_status print_entities(iges_writer *out, mdsi_iges_section section) {
    const mds_document *document = out->writer->document;
    mdsi_iges_start_section(out->printer, section);
    MDSI_CHECK(mdsi_brep_start(&out->brep));
    out->geometry.turnover = 0;
    mdsi_palette_free(&out->colors);
    for (size_t i = 0; i < out->levels.count; i++) {
        int64_t pointer = 0;
        if (spelled_level(document->layers.items[i]) == 0) {
            MDSI_CHECK(print_name(out, document->layers.items[i], out->levels.items[i], &pointer));
        }
    }
    for (size_t i = 0; i < document->shape_count; i++) {
        MDSI_CHECK(print_shape(out, &document->shapes[i]));
        if (mdsi_iges_is_too_long(out->printer)) {
            return mdsi_fail(out->writer->error, MDS_ERROR_LIMIT,
                             "IGES has a limit of 9,999,999 lines a section; write STEP instead");
        }
    }
    return MDS_OK;
}

static mds_status print_file(iges_writer *out) {
    MDSI_CHECK(choose_levels(out));
    print_header(out->writer, out->printer);
    MDSI_CHECK(print_entities(out, MDSI_IGES_DIRECTORY));
    MDSI_CHECK(print_entities(out, MDSI_IGES_PARAMETERS));
    mdsi_iges_terminate(out->printer);
    mdsi_brep_report(&out->brep);
    return MDS_OK;
}

mds_status mdsi_iges_write(mdsi_writer *writer) {
    iges_writer out = {
        .writer = writer, .geometry.printer.output = writer->output, .brep.writer = writer};
    out.printer = &out.geometry.printer;
    const mds_status status = print_file(&out);
    mdsi_segments_free(&out.geometry.segments);
    mdsi_palette_free(&out.colors);
    mdsi_brep_free(&out.brep);
    free(out.levels.items);
    free(out.members.items);
    free(out.curves.items);
    return status;
}

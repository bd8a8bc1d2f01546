/* The frame of a DXF file: its header, the tables and blocks that AutoCAD insists on, and the
 * names of its layers. */
#include "formats/dxf/sink.h"

#include "formats/common/cad/program.h"
#include "formats/common/text/text.h"
#include "lib/base/memory.h"
#include <stdlib.h>

/* Autodesk documents no higher degree for making a spline. */
#define SAFE_DEGREE 11

/* In bytes. The first leaves room for a number that makes the name unique. */
#define LAYER_LENGTH 226
#define R12_LAYER_LENGTH 31

typedef struct frame {
    mdsi_dxf_sink sink;
    const mds_document *document;
    mdsi_names keys;      /* the layer names given out, folded */
    mdsi_names spellings; /* the same, encoded */
    size_t suffix;        /* the last number that made a name unique */
} frame;

/* Writes groups given as "code=value", with a space after each. */
static void put_groups(mdsi_output *output, const char *groups) {
    while (*groups) {
        int64_t code = 0;
        const char *value = mdsi_integer_parse(groups, &code) + 1;
        const size_t length = strcspn(value, " ");
        output->cursor = mdsi_dxf_put_code(output, (int)code);
        mdsi_output_bytes(output, value, length);
        mdsi_output_char(output, '\n');
        groups = value + length + 1;
    }
}

static bool is_allowed(const frame *job, unsigned char c, bool outer) {
    if (job->sink.r12) {
        return ((c | 0x20) >= 'a' && (c | 0x20) <= 'z') || (c >= '0' && c <= '9') ||
               (c && strchr("$-_", c));
    }
    return c >= ' ' && c != 0x7F && !strchr("<>/\\\":;?*|=`,^", c) && !(outer && c == ' ');
}

/* Copies as much of a name as can be spelled in `room` bytes, with '_' for what is forbidden in a
 * layer's. R12 has no escapes. */
static void make_legal(const frame *job, const char *name, size_t room,
                       char legal[LAYER_LENGTH + 1]) {
    const char *end = name + strlen(name);
    size_t length = 0;
    for (const char *next = name; next < end;) {
        const bool first = next == name;
        const uint32_t code = mdsi_utf8_next(&next, end);
        char letter[5] = "";
        char bytes[2 * MDSI_DXF_ENCODING_SIZE];
        const char *rest = letter;
        mdsi_utf8_put(code, letter);
        mdsi_dxf_encode(&job->sink.encoder, &rest, bytes, sizeof bytes);
        const bool allowed = code < 0x80
                                 ? is_allowed(job, (unsigned char)code, first || next == end)
                                 : !job->sink.r12 || bytes[0] != '\\';
        const size_t spelled = allowed && code >= 0x80 ? strlen(bytes) : 1;
        const size_t size = allowed ? strlen(letter) : 1;
        if (spelled > room || length + size > LAYER_LENGTH) {
            break;
        }
        memcpy(legal + length, allowed ? letter : "_", size);
        length += size;
        room -= spelled;
    }
    while (length > 0 && legal[length - 1] == ' ') {
        length--;
    }
    legal[length] = '\0';
}

/* A name that is taken gets a number. None is tried twice, which keeps the search linear. */
static mds_status name_layer(frame *job, const char *name, mdsi_dxf_layer *result) {
    const size_t taken = job->keys.count;
    char unique[MDSI_DXF_VALUE_SIZE];
    for (bool again = false; job->keys.count == taken; again = true) {
        char suffix[MDS_NUMBER_SIZE] = "";
        if (again) {
            mdsi_print(suffix, sizeof suffix, "_%zu", ++job->suffix);
        }
        make_legal(job, name, job->sink.r12 ? R12_LAYER_LENGTH - strlen(suffix) : LAYER_LENGTH,
                   unique);
        memcpy(unique + strlen(unique), suffix, strlen(suffix) + 1);
        char key[MDSI_DXF_VALUE_SIZE];
        memcpy(key, unique, strlen(unique) + 1);
        mdsi_dxf_fold(key);
        if (mdsi_names_add(&job->keys, key, strlen(key)) == MDSI_NOT_FOUND) {
            return mdsi_no_memory(job->sink.writer->error);
        }
    }
    char bytes[MDSI_DXF_VALUE_SIZE + 16];
    const char *rest = unique;
    mdsi_dxf_encode(&job->sink.encoder, &rest, bytes, sizeof bytes);
    const size_t index = mdsi_names_add(&job->spellings, bytes, strlen(bytes));
    if (index == MDSI_NOT_FOUND) {
        return mdsi_no_memory(job->sink.writer->error);
    }
    *result = (mdsi_dxf_layer){.spelling = job->spellings.items[index],
                               .renamed = strcmp(unique, name) != 0};
    return MDS_OK;
}

static mds_status plan_layers(frame *job) {
    const mdsi_names *names = &job->document->layers;
    mds_error *error = job->sink.writer->error;
    job->sink.layers = calloc(names->count + 1, sizeof *job->sink.layers);
    if (!job->sink.layers) {
        return mdsi_no_memory(error);
    }
    MDSI_CHECK(mdsi_dxf_encoder_open(&job->sink.encoder, names, error));
    MDSI_CHECK(name_layer(job, "0", &job->sink.layers[names->count]));
    job->sink.layers[names->count].color = mdsi_dxf_color(MDSI_DXF_BLACK);
    size_t renamed = 0;
    for (size_t i = 0; i < names->count; i++) {
        if (strcmp(names->items[i], "0") != 0) {
            MDSI_CHECK(name_layer(job, names->items[i], &job->sink.layers[i]));
            renamed += job->sink.layers[i].renamed;
        }
    }
    mdsi_dxf_color_layers(&job->sink);
    if (renamed > 0) {
        mdsi_note(job->sink.writer->messages, "%zu layer %s respelled for DXF", renamed,
                  renamed > 1 ? "names" : "name");
    }
    return MDS_OK;
}

static int unit_code(mds_unit unit) {
    switch (unit) {
    case MDS_UNIT_IN:
        return 1;
    case MDS_UNIT_FT:
        return 2;
    case MDS_UNIT_CM:
        return 5;
    case MDS_UNIT_M:
        return 6;
    default:
        return 4;
    }
}

static size_t handle_bound(const mds_document *document) {
    size_t bound = MDSI_DXF_FIRST_HANDLE + document->layers.count + 1;
    for (size_t i = 0; i < document->curves.count; i++) {
        bound += MDSI_DXF_HANDLES_A_PIECE * document->curves.items[i]->space.piece_count;
    }
    return bound;
}

/* Those of the objects that hold the plot style. */
static void write_classes(mdsi_output *output, bool counted) {
    static const char *const classes[] = {"1=ACDBDICTIONARYWDFLT 2=AcDbDictionaryWithDefault ",
                                          "1=ACDBPLACEHOLDER 2=AcDbPlaceHolder "};
    put_groups(output, "0=ENDSEC 0=SECTION 2=CLASSES ");
    for (size_t i = 0; i < MDSI_COUNT(classes); i++) {
        put_groups(output, "0=CLASS ");
        put_groups(output, classes[i]);
        mdsi_dxf_put_text(output, 3, "ObjectDBX Classes");
        put_groups(output, counted ? "90=0 91=1 280=0 281=0 " : "90=0 280=0 281=0 ");
    }
}

static void write_header(const frame *job, const mdsi_box *box) {
    const mdsi_dxf_sink *sink = &job->sink;
    mdsi_output *output = sink->output;
    const int unit = unit_code(job->document->unit);
    char page[MDSI_DXF_ENCODING_SIZE];
    mdsi_print(page, sizeof page, "ANSI_%d", sink->encoder.page ? sink->encoder.page : 1252);
    const bool r2004 = sink->writer->options->dxf_version == MDS_DXF_R2004;
    put_groups(output, "0=SECTION 2=HEADER 9=$ACADVER ");
    mdsi_dxf_put_text(output, 1, sink->r12 ? "AC1009" : (r2004 ? "AC1018" : "AC1015"));
    put_groups(output, "9=$DWGCODEPAGE ");
    mdsi_dxf_put_text(output, 3, page);
    put_groups(output, "9=$EXTMIN ");
    mdsi_dxf_put_point(output, 10, box->min);
    put_groups(output, "9=$EXTMAX ");
    mdsi_dxf_put_point(output, 10, box->max);
    put_groups(output, "9=$INSUNITS ");
    mdsi_dxf_put_integer(output, 70, unit);
    if (!sink->r12) {
        put_groups(output, unit > 2 ? "9=$MEASUREMENT 70=1 " : "9=$MEASUREMENT 70=0 ");
        put_groups(output, "9=$HANDSEED ");
        mdsi_dxf_put_handle(output, 5, handle_bound(job->document));
        write_classes(output, r2004);
    }
    put_groups(output, "0=ENDSEC ");
}

typedef struct table {
    const char *name, *subclass;
    size_t handle;
} table;

static void begin_table(const mdsi_dxf_sink *sink, const table *which, size_t count) {
    put_groups(sink->output, "0=TABLE ");
    mdsi_dxf_put_text(sink->output, 2, which->name);
    if (!sink->r12) {
        mdsi_dxf_put_handle(sink->output, 5, which->handle);
        put_groups(sink->output, "330=0 100=AcDbSymbolTable ");
    }
    mdsi_dxf_put_integer(sink->output, 70, (int64_t)mdsi_min((double)count, INT16_MAX));
}

static void begin_row(const mdsi_dxf_sink *sink, const table *which, size_t handle,
                      const char *name) {
    mdsi_dxf_put_text(sink->output, 0, which->name);
    if (!sink->r12) {
        mdsi_dxf_put_handle(sink->output, strcmp(which->name, "DIMSTYLE") == 0 ? 105 : 5, handle);
        mdsi_dxf_put_handle(sink->output, 330, which->handle);
        put_groups(sink->output, "100=AcDbSymbolTableRecord ");
        mdsi_dxf_put_text(sink->output, 100, which->subclass);
    }
    mdsi_dxf_put_text(sink->output, 2, name);
    put_groups(sink->output, "70=0 ");
}

/* The drawing opens zoomed to its curves. */
static void write_viewport(const mdsi_dxf_sink *sink, const mdsi_box *box) {
    const table viewports = {"VPORT", "AcDbViewportTableRecord", 0x8};
    mdsi_output *output = sink->output;
    const mdsi_vec size = mdsi_sub(box->max, box->min);
    const double height = 1.1 * mdsi_max(size.y, size.x / 1.5);
    begin_table(sink, &viewports, 1);
    begin_row(sink, &viewports, 0x29, "*ACTIVE");
    put_groups(output, "10=0.0 20=0.0 11=1.0 21=1.0 ");
    mdsi_dxf_put_real(output, 12, box->min.x + size.x / 2);
    mdsi_dxf_put_real(output, 22, box->min.y + size.y / 2);
    put_groups(output, "13=0.0 23=0.0 14=1.0 24=1.0 15=1.0 25=1.0 16=0.0 26=0.0 36=1.0 17=0.0 "
                       "27=0.0 37=0.0 ");
    mdsi_dxf_put_real(output, 40, height > 0 ? height : 1);
    put_groups(output, "41=1.5 42=50.0 43=0.0 44=0.0 50=0.0 51=0.0 71=0 72=1000 73=1 74=3 75=0 "
                       "76=0 77=0 78=0 0=ENDTAB ");
}

static void write_line_types(const mdsi_dxf_sink *sink) {
    static const char *const names[] = {"ByBlock", "ByLayer", "CONTINUOUS"};
    const table types = {"LTYPE", "AcDbLinetypeTableRecord", 0x5};
    const size_t first = sink->r12 ? 2 : 0;
    begin_table(sink, &types, MDSI_COUNT(names) - first);
    for (size_t i = first; i < MDSI_COUNT(names); i++) {
        begin_row(sink, &types, 0x14 + i, names[i]);
        put_groups(sink->output, "3= 72=65 73=0 40=0.0 ");
    }
    put_groups(sink->output, "0=ENDTAB ");
}

static void write_layers(frame *job) {
    const table layers = {"LAYER", "AcDbLayerTableRecord", 0x2};
    mdsi_dxf_sink *sink = &job->sink;
    const size_t count = job->document->layers.count;
    begin_table(sink, &layers, job->keys.count);
    for (size_t step = 0; step <= count; step++) {
        const size_t i = step == 0 ? count : step - 1;
        if (job->sink.layers[i].spelling) {
            char color[32];
            mdsi_dxf_format_color(sink, job->sink.layers[i].color, color);
            mdsi_dxf_format_extension(
                sink, job->sink.layers[i].renamed ? job->document->layers.items[i] : NULL);
            begin_row(sink, &layers, sink->handle++, job->sink.layers[i].spelling);
            mdsi_output_text(sink->output, color);
            put_groups(sink->output, sink->r12 ? "6=CONTINUOUS " : "6=CONTINUOUS 370=-3 390=F ");
            mdsi_output_bytes(sink->output, sink->extension, sink->extension_size);
        }
    }
    put_groups(sink->output, "0=ENDTAB ");
}

static void write_fixed_tables(const mdsi_dxf_sink *sink) {
    static const struct {
        table table;
        bool in_r12;
        const char *preface, *rows[2], *groups;
        size_t handles[2];
    } fixed[] = {
        /* clang-format off */
        {{"STYLE", "AcDbTextStyleTableRecord", 0x3}, false, "", {"Standard"},
         "40=0.0 41=1.0 50=0.0 71=0 42=1.0 3=txt 4= ", {0x11}},
        {{"VIEW", "", 0x6}, false, "", {NULL}, "", {0}},
        {{"UCS", "", 0x7}, false, "", {NULL}, "", {0}},
        {{"APPID", "AcDbRegAppTableRecord", 0x9}, true, "", {"ACAD", MDSI_DXF_APPLICATION}, "",
         {0x12, 0x13}},
        {{"DIMSTYLE", "AcDbDimStyleTableRecord", 0xA}, false, "100=AcDbDimStyleTable ",
         {"Standard"}, "", {0x27}},
        {{"BLOCK_RECORD", "AcDbBlockTableRecord", 0x1}, false, "",
         {"*Model_Space", "*Paper_Space"}, "", {0x1F, 0x1B}},
        /* clang-format on */
    };
    for (size_t i = 0; i < MDSI_COUNT(fixed); i++) {
        if (sink->r12 && !fixed[i].in_r12) {
            continue;
        }
        const size_t count = fixed[i].rows[1] ? 2 : (fixed[i].rows[0] ? 1 : 0);
        begin_table(sink, &fixed[i].table, count);
        put_groups(sink->output, fixed[i].preface);
        for (size_t row = 0; row < count; row++) {
            begin_row(sink, &fixed[i].table, fixed[i].handles[row], fixed[i].rows[row]);
            put_groups(sink->output, fixed[i].groups);
        }
        put_groups(sink->output, "0=ENDTAB ");
    }
}

static const char blocks[] =
    "0=SECTION 2=BLOCKS "
    "0=BLOCK 5=20 330=1F 100=AcDbEntity 8=0 100=AcDbBlockBegin 2=*Model_Space 70=0 "
    "10=0.0 20=0.0 30=0.0 3=*Model_Space 1= "
    "0=ENDBLK 5=21 330=1F 100=AcDbEntity 8=0 100=AcDbBlockEnd "
    "0=BLOCK 5=1C 330=1B 100=AcDbEntity 67=1 8=0 100=AcDbBlockBegin 2=*Paper_Space 70=0 "
    "10=0.0 20=0.0 30=0.0 3=*Paper_Space 1= "
    "0=ENDBLK 5=1D 330=1B 100=AcDbEntity 67=1 8=0 100=AcDbBlockEnd 0=ENDSEC ";

/* Each layer points at the plot style F. */
static const char objects[] =
    "0=SECTION 2=OBJECTS "
    "0=DICTIONARY 5=C 330=0 100=AcDbDictionary 281=1 3=ACAD_GROUP 350=D "
    "3=ACAD_PLOTSTYLENAME 350=E "
    "0=DICTIONARY 5=D 330=C 100=AcDbDictionary 281=1 "
    "0=ACDBDICTIONARYWDFLT 5=E 330=C 100=AcDbDictionary 281=1 3=Normal 350=F "
    "100=AcDbDictionaryWithDefault 340=F "
    "0=ACDBPLACEHOLDER 5=F 330=E 0=ENDSEC ";

static void report(const frame *job) {
    mdsi_messages *messages = job->sink.writer->messages;
    const mdsi_program *program = mdsi_program_of(job->sink.writer->options);
    if (job->sink.highest_degree > SAFE_DEGREE) {
        mdsi_warn(messages, 0, "some CAD programs refuse degree %d: --max-degree %d is safe",
                  job->sink.highest_degree, SAFE_DEGREE);
    } else if (job->sink.highest_degree > MDSI_DXF_USUAL_DEGREE && !program->name) {
        mdsi_note(messages, "some programs drop splines of degree %d (--max-degree %d is safe)",
                  job->sink.highest_degree, MDSI_DXF_USUAL_DEGREE);
    }
    if (job->sink.cut_names > 0) {
        mdsi_warn(messages, 0, "%zu of the names are too long for DXF, and were cut short",
                  job->sink.cut_names);
    }
    size_t open = 0;
    for (size_t i = 0; program->only_regions && i < job->document->curves.count; i++) {
        open += !job->document->curves.items[i]->closed;
    }
    if (open > 0) {
        mdsi_note(messages, "%s closes %zu open curve%s (--weld all gives strokes their width)",
                  program->name, open, open == 1 ? "" : "s");
    }
    if (job->sink.near_colors) {
        mdsi_note(messages, "colours rounded to %s's palette", job->sink.r12 ? "R12" : "DXF");
    }
}

static mds_status write_file(frame *job) {
    const mdsi_dxf_sink *sink = &job->sink;
    const mdsi_box box =
        job->document->curves.count > 0 ? sink->writer->bounds : (mdsi_box){{0, 0, 0}, {0, 0, 0}};
    MDSI_CHECK(plan_layers(job));
    write_header(job, &box);
    put_groups(sink->output, "0=SECTION 2=TABLES ");
    write_viewport(sink, &box);
    write_line_types(sink);
    write_layers(job);
    write_fixed_tables(sink);
    put_groups(sink->output, "0=ENDSEC ");
    put_groups(sink->output, sink->r12 ? "" : blocks);
    put_groups(sink->output, "0=SECTION 2=ENTITIES ");
    MDSI_CHECK(mdsi_dxf_write_shapes(&job->sink));
    put_groups(sink->output, "0=ENDSEC ");
    put_groups(sink->output, sink->r12 ? "" : objects);
    put_groups(sink->output, "0=EOF ");
    report(job);
    return MDS_OK;
}

mds_status mdsi_dxf_write(mdsi_writer *writer) {
    frame job = {.sink = {.writer = writer,
                          .output = writer->output,
                          .r12 = writer->options->dxf_version == MDS_DXF_R12,
                          .index_colors = mdsi_program_of(writer->options)->index_colors,
                          .error = writer->error,
                          .handle = MDSI_DXF_FIRST_HANDLE},
                 .document = writer->document};
    job.sink.segments.raise_quadratics =
        writer->options->max_degree != 2 && writer->options->degree != 2;
    const mds_status status = write_file(&job);
    free(job.sink.layers);
    mdsi_names_free(&job.keys);
    mdsi_names_free(&job.spellings);
    mdsi_dxf_sink_free(&job.sink);
    return status;
}

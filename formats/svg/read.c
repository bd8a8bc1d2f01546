/* Reads SVG. Elements are held in a tree only until the last definition has closed; from there on
 * each is drawn as it arrives, and dropped. A file with `use`, a mask or text to draw is held
 * whole. */
#include "formats/svg/svg.h"
#include "formats/svg/walk.h"
#include "lib/base/memory.h"

#include <stdlib.h>

/* A step of work takes a few nanoseconds. */
#define WORK_A_POINT 10
#define WORK_A_BYTE 64

typedef struct reading {
    mdsi_svg_file file;
    mdsi_svg_walk walk;
    size_t definitions; /* that have closed */
    size_t lasting;     /* the nodes before this stay in the tree */
    bool streaming;
    mdsi_names root_uri; /* whatever namespace the root is in, or none, counts as SVG's */
    size_t sheet_node;   /* the style element whose text is being gathered, or 0 */
    size_t text_node;    /* likewise the text element, if text is drawn */
    char *css;
    size_t css_size, css_capacity;
} reading;

static mdsi_svg_kind kind_of(const reading *r, const mdsi_xml_element *element) {
    const bool ours =
        strcmp(element->uri, MDSI_SVG_URI) == 0 || strcmp(element->uri, r->root_uri.items[0]) == 0;
    const bool undeclared = *element->prefix && !*element->uri &&
                            strcmp(element->prefix, "svg") != 0 && element->depth > 0;
    return ours && !undeclared ? mdsi_svg_kind_named(element->name, strlen(element->name))
                               : SVG_UNDRAWN;
}

static bool is_css(const mdsi_xml_element *element) {
    const char *type = mdsi_xml_value(element, "type");
    const char *media = mdsi_xml_value(element, "media");
    return (!type || !*type || mdsi_svg_is(type, "text/css")) &&
           (!media || mdsi_svg_media_applies(media, media + strlen(media)));
}

static mds_status check_root(reading *r, const mdsi_xml_element *element) {
    if (strcmp(element->name, "svg") != 0) {
        return mdsi_reader_fail(r->file.reader, element->line,
                                "the root element is <%s>, not <svg>", element->name);
    }
    if (mdsi_names_add(&r->root_uri, element->uri, strlen(element->uri)) == MDSI_NOT_FOUND) {
        return mdsi_no_memory(r->file.reader->error);
    }
    return MDS_OK;
}

static mds_status on_start(void *context, const mdsi_xml_element *element) {
    reading *r = context;
    mdsi_svg_tree *tree = &r->file.tree;
    if (element->depth == 0) {
        MDSI_CHECK(check_root(r, element));
    }
    const size_t first = r->streaming ? tree->count : 0;
    if (!r->streaming && !r->file.survey.needs_tree &&
        r->definitions == r->file.survey.definitions) {
        r->streaming = true;
        r->lasting = tree->count;
    }
    const mdsi_svg_kind kind = kind_of(r, element);
    if (!mdsi_svg_tree_open(tree, element, kind, !r->streaming)) {
        return mdsi_no_memory(r->file.reader->error);
    }
    if (kind == SVG_ANIMATION || kind == SVG_SCRIPT) {
        mdsi_tally_add(&r->file.left_out, kind == SVG_SCRIPT ? "script" : "animation", 1);
    }
    r->file.pages +=
        kind == SVG_UNDRAWN && strcmp(element->name, "page") == 0 &&
        (strcmp(element->prefix, "inkscape") == 0 || strcmp(element->uri, MDSI_INKSCAPE_URI) == 0);
    if (kind == SVG_STYLE_SHEET && r->sheet_node == 0 && is_css(element)) {
        r->sheet_node = tree->open;
        r->css_size = 0;
    }
    if (mdsi_svg_is_text(kind) && r->text_node == 0 && r->file.draws_text) {
        r->text_node = tree->open;
    }
    return r->streaming ? mdsi_svg_walk_on(&r->walk, first) : MDS_OK;
}

static mds_status on_text(void *context, const char *text, size_t length, size_t line) {
    reading *r = context;
    mdsi_svg_tree *tree = &r->file.tree;
    if (r->text_node > 0 && r->sheet_node == 0 && tree->nodes[tree->open].kind != SVG_DESCRIPTION) {
        for (size_t i = 0; i < length && !tree->nodes[r->text_node].has_characters; i++) {
            tree->nodes[r->text_node].has_characters = !mdsi_svg_is_space(text[i]);
        }
        if (!mdsi_svg_tree_add_characters(tree, text, length, line)) {
            return mdsi_no_memory(r->file.reader->error);
        }
    }
    if (r->sheet_node > 0) {
        if (!MDSI_RESERVE(r->css, r->css_capacity, r->css_size + length + 1)) {
            return mdsi_no_memory(r->file.reader->error);
        }
        memcpy(r->css + r->css_size, text, length);
        r->css_size += length;
        r->css[r->css_size] = '\0';
    }
    return MDS_OK;
}

static mds_status on_end(void *context, size_t line) {
    (void)line;
    reading *r = context;
    mdsi_svg_tree *tree = &r->file.tree;
    if (r->sheet_node > 0 && r->sheet_node == tree->open) {
        r->sheet_node = 0;
        if (r->css_size > 0 && !mdsi_svg_sheet_add(&r->file.sheet, tree, r->css)) {
            return mdsi_no_memory(r->file.reader->error);
        }
    }
    r->text_node = r->text_node == tree->open ? 0 : r->text_node;
    r->definitions += mdsi_svg_is_definition(tree->nodes[tree->open].kind);
    mdsi_svg_tree_close(tree, !r->streaming || tree->open < r->lasting);
    return MDS_OK;
}

/* The tree holds all that is needed, so the curves can have the memory of the bytes. */
static void release_input(mdsi_input *input) {
    char *rest = calloc(MDSI_INPUT_PADDING, 1);
    if (rest) {
        free(input->bytes);
        input->bytes = rest;
        input->size = 0;
    }
}

static mds_status read_all(reading *r) {
    static const mdsi_xml_handler handler = {on_start, on_end, on_text};
    MDSI_CHECK(mdsi_xml_parse(r->file.reader, &handler, r));
    if (!r->streaming) {
        release_input(r->file.reader->input);
        MDSI_CHECK(mdsi_svg_check_instances(&r->file));
        MDSI_CHECK(mdsi_svg_walk_on(&r->walk, 0));
    }
    MDSI_CHECK(mdsi_svg_page_close(&r->file, &r->walk.page));
    mdsi_tally_add(&r->file.left_out, "mask gradient", r->walk.mask_gradients);
    mdsi_svg_report(&r->file);
    return MDS_OK;
}

mds_status mdsi_svg_read(mdsi_reader *reader) {
    reading r = {.file = {.reader = reader,
                          .document = reader->document,
                          .survey = mdsi_svg_survey_of(reader->input)}};
    r.file.tree.for_selectors = r.file.survey.has_sheets;
    r.file.draws_text = r.file.survey.has_text && mdsi_reader_draws_text(reader, MDS_STROKES_PAINT);
    r.file.survey.needs_tree |= r.file.draws_text;
    r.file.sheet.keeps_faces = r.file.draws_text;
    const double points = mdsi_max((double)reader->options->max_control_points, MDSI_MAX_POINTS);
    r.file.work = WORK_A_POINT * points + WORK_A_BYTE * (double)reader->input->size;
    r.walk.file = &r.file;
    const mds_status status = read_all(&r);
    mdsi_svg_walk_free(&r.walk);
    mdsi_svg_sheet_free(&r.file.sheet);
    mdsi_svg_tree_free(&r.file.tree);
    mdsi_fonts_free(r.file.fonts);
    mdsi_svg_variables_free(&r.file.variables);
    mdsi_names_free(&r.file.texts);
    mdsi_names_free(&r.root_uri);
    free(r.css);
    return status;
}

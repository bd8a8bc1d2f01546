#include "formats/mds/attributes.h"

#include "formats/common/text/number.h"
#include "formats/common/text/text.h"
#include "formats/mds/mds.h"
#include "lib/base/memory.h"
#include <stdlib.h>

static const char *skip_space(const char *text) {
    while (mdsi_mds_is_space(*text)) {
        text++;
    }
    return text;
}

/* The index of `word` in a list ended by NULL, or -1. */
static int find_word(const char *const *words, const char *word) {
    for (int i = 0; words[i]; i++) {
        if (strcmp(words[i], word) == 0) {
            return i;
        }
    }
    return -1;
}

static void join_words(const char *const *words, char *text, size_t size) {
    mdsi_print(text, size, "%s", words[0] ? words[0] : "none");
    for (size_t i = 1; words[0] && words[i]; i++) {
        const size_t length = strlen(text);
        mdsi_print(text + length, size - length, "%s%s", words[i + 1] ? ", " : " or ", words[i]);
    }
}

mds_status mdsi_mds_allow(mdsi_reader *reader, const mdsi_xml_element *element,
                          const char *const *names) {
    for (size_t i = 0; i < element->attribute_count; i++) {
        const mdsi_xml_attribute *attribute = &element->attributes[i];
        if (!attribute->prefix[0] && find_word(names, attribute->name) < 0) {
            char known[192];
            join_words(names, known, sizeof known);
            return mdsi_reader_fail(reader, element->line,
                                    "<%s> has the unknown attribute '%.60s'; it takes %s",
                                    element->name, attribute->name, known);
        }
    }
    return MDS_OK;
}

static mds_status refuse(mdsi_reader *reader, const mdsi_xml_element *element, const char *name,
                         const char *wanted) {
    const char *value = mdsi_xml_value(element, name);
    if (!value) {
        return mdsi_reader_fail(reader, element->line, "<%s> needs the attribute '%s': %s",
                                element->name, name, wanted);
    }
    return mdsi_reader_fail(reader, element->line, "%s=\"%.60s\" should be %s", name, value,
                            wanted);
}

/* These leave their result as it is if the attribute is missing. */

static mds_status read_keyword(mdsi_reader *reader, const mdsi_xml_element *element,
                               const char *name, const char *const *keywords, int *index) {
    const char *value = mdsi_xml_value(element, name);
    if (value && (*index = find_word(keywords, value)) < 0) {
        char known[128];
        join_words(keywords, known, sizeof known);
        return refuse(reader, element, name, known);
    }
    return MDS_OK;
}

static mds_status read_boolean(mdsi_reader *reader, const mdsi_xml_element *element,
                               const char *name, bool *result) {
    static const char *const words[] = {"false", "true", "0", "1"};
    const char *text = mdsi_xml_value(element, name);
    for (size_t i = 0; text && i < MDSI_COUNT(words); i++) {
        const char *word = skip_space(text);
        const size_t length = strlen(words[i]);
        if (strncmp(word, words[i], length) == 0 && !*skip_space(word + length)) {
            *result = i % 2 == 1;
            return MDS_OK;
        }
    }
    return text ? refuse(reader, element, name, "true or false") : MDS_OK;
}

static mds_status read_numbers(mdsi_reader *reader, const mdsi_xml_element *element,
                               const char *name, size_t count, double *numbers,
                               const char *wanted) {
    const char *text = mdsi_xml_value(element, name);
    if (!text) {
        return MDS_OK;
    }
    for (size_t i = 0; i < count; i++) {
        text = mds_number_parse(skip_space(text), &numbers[i]);
        if (!text || (*text && !mdsi_mds_is_space(*text))) {
            return refuse(reader, element, name, wanted);
        }
    }
    return *skip_space(text) ? refuse(reader, element, name, wanted) : MDS_OK;
}

static mds_status read_color(mdsi_reader *reader, const mdsi_xml_element *element, const char *name,
                             mds_color *color) {
    const char *text = mdsi_xml_value(element, name);
    if (text && strcmp(text, "none") != 0 && !mdsi_color_parse(text, strlen(text), color)) {
        return refuse(reader, element, name, "a colour such as #1a7f37");
    }
    return MDS_OK;
}

/* The attribute is required. */
static mds_status read_integer(mdsi_reader *reader, const mdsi_xml_element *element,
                               const char *name, int64_t low, int64_t high, const char *wanted,
                               int64_t *result) {
    const char *text = mdsi_xml_value(element, name);
    const char *end = text ? mdsi_integer_parse(skip_space(text), result) : NULL;
    if (!end || *skip_space(end) || *result < low || *result > high) {
        return refuse(reader, element, name, wanted);
    }
    return MDS_OK;
}

mds_status mdsi_mds_read_root(mdsi_reader *reader, const mdsi_xml_element *element,
                              int64_t *version) {
    static const char *const names[] = {"version", "unit", "page", NULL};
    MDSI_CHECK(read_integer(reader, element, "version", 1, INT64_MAX, "1 or 2", version));
    if (*version > MDSI_MDS_VERSION) {
        return mdsi_fail_at(reader->error, MDS_ERROR_UNSUPPORTED, element->line,
                            "this is version %lld of the .mds format, and this release reads "
                            "versions 1 and 2; use a newer mdspline",
                            (long long)*version);
    }
    MDSI_CHECK(mdsi_mds_allow(reader, element, names));
    const char *unit = mdsi_xml_value(element, "unit");
    reader->document->unit = unit ? mds_unit_from_name(unit) : MDS_UNIT_NONE;
    if (unit && reader->document->unit == MDS_UNIT_NONE) {
        return refuse(reader, element, "unit", "mm, cm, m, in, ft, pt or px");
    }
    if (!mdsi_xml_value(element, "page")) {
        return MDS_OK;
    }
    double page[4] = {0};
    MDSI_CHECK(read_numbers(reader, element, "page", 4, page, "four numbers: x y width height"));
    const mds_status status = mds_document_set_page(reader->document, page, reader->error);
    return mdsi_locate(reader->error, status, element->line, NULL);
}

static size_t count_words(const char *text) {
    size_t count = 0;
    for (; text && *text; text++) {
        count += !mdsi_mds_is_space(*text) && (!text[1] || mdsi_mds_is_space(text[1]));
    }
    return count;
}

/* Reads what version 2 added to a style, and starts the shape. */
static mds_status add_shape(mdsi_reader *reader, const mdsi_xml_element *element, mds_style style) {
    int order = 0;
    MDSI_CHECK(read_keyword(reader, element, "paint-order", mdsi_mds_paint_orders, &order));
    MDSI_CHECK(read_numbers(reader, element, "miter-limit", 1, &style.miter_limit, "a number"));
    MDSI_CHECK(read_numbers(reader, element, "dash-offset", 1, &style.dash_offset,
                            "a number, in the document's unit"));
    style.stroke_first = order;
    style.dash_count = count_words(mdsi_xml_value(element, "dashes"));
    double *dashes = style.dash_count ? mdsi_allocate(style.dash_count, sizeof *dashes) : NULL;
    if (style.dash_count > 0 && !dashes) {
        return mdsi_no_memory(reader->error);
    }
    style.dashes = dashes;
    mds_status status = read_numbers(reader, element, "dashes", style.dash_count, dashes,
                                     "lengths with spaces between them");
    if (status == MDS_OK) {
        status = mds_document_add_shape(reader->document, &style, reader->error);
        status = mdsi_locate(reader->error, status, element->line, NULL);
    }
    free(dashes);
    return status;
}

mds_status mdsi_mds_read_shape(mdsi_reader *reader, const mdsi_xml_element *element,
                               int64_t version) {
    enum { SINCE_VERSION_2 = 8 };
    static const char *const names[] = {
        "name",      "layer",       "stroke", "stroke-width", "line-cap",    "line-join", "fill",
        "fill-rule", "miter-limit", "dashes", "dash-offset",  "paint-order", NULL};
    for (size_t i = SINCE_VERSION_2; version < 2 && names[i]; i++) {
        if (mdsi_xml_value(element, names[i])) {
            return mdsi_reader_fail(reader, element->line,
                                    "the attribute '%s' needs version=\"2\" in <mdspline>",
                                    names[i]);
        }
    }
    mds_style style = MDS_STYLE_INIT;
    int rule = 0;
    int cap = 0;
    int join = 0;
    MDSI_CHECK(mdsi_mds_allow(reader, element, names));
    MDSI_CHECK(read_color(reader, element, "stroke", &style.stroke));
    MDSI_CHECK(read_color(reader, element, "fill", &style.fill));
    MDSI_CHECK(read_numbers(reader, element, "stroke-width", 1, &style.stroke_width,
                            "a number, in the document's unit"));
    MDSI_CHECK(read_keyword(reader, element, "fill-rule", mdsi_mds_fill_rules, &rule));
    MDSI_CHECK(read_keyword(reader, element, "line-cap", mdsi_mds_line_caps, &cap));
    MDSI_CHECK(read_keyword(reader, element, "line-join", mdsi_mds_line_joins, &join));
    style.name = mdsi_xml_value(element, "name");
    style.layer = mdsi_xml_value(element, "layer");
    style.fill_rule = (mds_fill_rule)rule;
    style.line_cap = (mds_line_cap)cap;
    style.line_join = (mds_line_join)join;
    return add_shape(reader, element, style);
}

mds_status mdsi_mds_read_curve(mdsi_reader *reader, const mdsi_xml_element *element,
                               mdsi_mds_curve_attributes *curve) {
    static const char *const names[] = {"dimension", "closed", "periodic", "seam-continuity", NULL};
    int64_t dimension = 0;
    int64_t seam = 0;
    *curve = (mdsi_mds_curve_attributes){0};
    MDSI_CHECK(mdsi_mds_allow(reader, element, names));
    MDSI_CHECK(read_integer(reader, element, "dimension", 1, 3, "1, 2 or 3", &dimension));
    MDSI_CHECK(read_boolean(reader, element, "periodic", &curve->periodic));
    curve->closed = curve->periodic;
    MDSI_CHECK(read_boolean(reader, element, "closed", &curve->closed));
    if (curve->periodic && !curve->closed) {
        return refuse(reader, element, "closed", "true, as the curve is periodic");
    }
    if (mdsi_xml_value(element, "seam-continuity")) {
        if (!curve->periodic) {
            return refuse(reader, element, "seam-continuity",
                          "left out, or go with periodic=\"true\"");
        }
        MDSI_CHECK(read_integer(reader, element, "seam-continuity", 0, MDS_MAX_DEGREE,
                                "a whole number from 0 to 32", &seam));
    }
    curve->dimension = (int)dimension;
    curve->seam_continuity = (int)seam;
    return MDS_OK;
}

mds_status mdsi_mds_read_connection(mdsi_reader *reader, const mdsi_xml_element *element,
                                    size_t *break_index) {
    static const char *const names[] = {"break", NULL};
    int64_t index = 0;
    MDSI_CHECK(mdsi_mds_allow(reader, element, names));
    MDSI_CHECK(read_integer(reader, element, "break", 0, INT32_MAX,
                            "the index of a break-point, counted from 0", &index));
    *break_index = (size_t)index;
    return MDS_OK;
}

/* Walks the elements of the XML format. Other namespaces are passed over with a warning. */
#include "formats/mds/lists.h"
#include "formats/mds/mds.h"

#define SCHEMA_INSTANCE "http://www.w3.org/2001/XMLSchema-instance"

/* How many of our elements are open. */
typedef enum level { OUTSIDE, IN_ROOT, IN_SHAPE, IN_CURVE, IN_LIST } level;

typedef struct walk {
    mdsi_reader *reader;
    mdsi_mds_lists lists;
    int64_t version;
    level level;
    size_t foreign_depth;
    mdsi_tally foreign;
} walk;

static void count_foreign(walk *state, const char *prefix, const char *name, const char *what) {
    char kind[48];
    mdsi_print(kind, sizeof kind, "%s%s%s %s", prefix, prefix[0] ? ":" : "", name, what);
    mdsi_tally_add(&state->foreign, kind, 1);
}

static mds_status expect_name(walk *state, const mdsi_xml_element *element, const char *name,
                              const char *place) {
    if (strcmp(element->name, name) != 0) {
        return mdsi_reader_fail(state->reader, element->line, "%s takes <%s>, not <%.60s>", place,
                                name, element->name);
    }
    return MDS_OK;
}

static mds_status start_own(walk *state, const mdsi_xml_element *element) {
    switch (state->level++) {
    case OUTSIDE:
        MDSI_CHECK(expect_name(state, element, "mdspline", "an .mds file"));
        return mdsi_mds_read_root(state->reader, element, &state->version);
    case IN_ROOT:
        MDSI_CHECK(expect_name(state, element, "shape", "<mdspline>"));
        return mdsi_mds_read_shape(state->reader, element, state->version);
    case IN_SHAPE:
        MDSI_CHECK(expect_name(state, element, "curve", "<shape>"));
        return mdsi_mds_start_curve(&state->lists, element);
    case IN_CURVE:
        return mdsi_mds_start_list(&state->lists, element);
    default:
        return mdsi_reader_fail(state->reader, element->line,
                                "a list holds numbers with spaces between them, not <%.60s>",
                                element->name);
    }
}

static mds_status start(void *context, const mdsi_xml_element *element) {
    walk *state = context;
    if (state->foreign_depth > 0) {
        state->foreign_depth++;
        return MDS_OK;
    }
    if (element->uri[0] ? strcmp(element->uri, MDSI_MDS_NAMESPACE) != 0 : element->prefix[0]) {
        if (state->level == OUTSIDE) {
            return mdsi_reader_fail(state->reader, element->line,
                                    "the namespace is \"%.100s\", not \"" MDSI_MDS_NAMESPACE "\"",
                                    element->uri);
        }
        count_foreign(state, element->prefix, element->name, "element");
        state->foreign_depth = 1;
        return MDS_OK;
    }
    for (size_t i = 0; i < element->attribute_count; i++) {
        const mdsi_xml_attribute *attribute = &element->attributes[i];
        if (attribute->prefix[0] && strcmp(attribute->uri, SCHEMA_INSTANCE) != 0) {
            count_foreign(state, attribute->prefix, attribute->name, "attribute");
        }
    }
    return start_own(state, element);
}

static mds_status end(void *context, size_t line) {
    walk *state = context;
    (void)line;
    if (state->foreign_depth > 0) {
        state->foreign_depth--;
        return MDS_OK;
    }
    switch (state->level--) {
    case IN_LIST:
        return mdsi_mds_end_list(&state->lists);
    case IN_CURVE:
        return mdsi_mds_end_curve(&state->lists);
    default:
        return MDS_OK;
    }
}

static mds_status text(void *context, const char *bytes, size_t length, size_t line) {
    walk *state = context;
    if (state->foreign_depth > 0) {
        return MDS_OK;
    }
    if (state->level == IN_LIST) {
        return mdsi_mds_add_text(&state->lists, bytes, length);
    }
    for (size_t i = 0; i < length; i++) {
        if (!mdsi_mds_is_space(bytes[i])) {
            return mdsi_reader_fail(state->reader, line,
                                    "stray text; only the lists inside a <curve> hold any");
        }
    }
    return MDS_OK;
}

mds_status mdsi_mds_read(mdsi_reader *reader) {
    static const mdsi_xml_handler handler = {start, end, text};
    walk state = {.reader = reader, .lists = {.reader = reader}};
    const mds_status status = mdsi_xml_parse(reader, &handler, &state);
    mdsi_mds_lists_free(&state.lists);
    if (status == MDS_OK) {
        mdsi_tally_warn(&state.foreign, reader->messages, "other namespaces are not kept");
    }
    return status;
}

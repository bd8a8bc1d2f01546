#include "formats/mds/lists.h"

#include "formats/common/text/number.h"
#include "lib/base/memory.h"

#include <stdlib.h>

static const char *const list_names[] = {"breaks", "degrees", "continuities",
                                         "points", "weights", "connection"};

mds_status mdsi_mds_start_curve(mdsi_mds_lists *lists, const mdsi_xml_element *element) {
    if (!MDSI_RESERVE(lists->items, lists->capacity, MDSI_MDS_CONNECTION)) {
        return mdsi_no_memory(lists->reader->error);
    }
    memset(lists->items, 0, MDSI_MDS_CONNECTION * sizeof *lists->items);
    lists->count = MDSI_MDS_CONNECTION;
    lists->number_count = 0;
    lists->line = element->line;
    return mdsi_mds_read_curve(lists->reader, element, &lists->attributes);
}

static mdsi_mds_list *open_list(mdsi_mds_lists *lists) {
    return &lists->items[lists->open == MDSI_MDS_CONNECTION ? lists->count - 1 : lists->open];
}

mds_status mdsi_mds_start_list(mdsi_mds_lists *lists, const mdsi_xml_element *element) {
    static const char *const no_names[] = {NULL};
    mdsi_reader *reader = lists->reader;
    mdsi_mds_list list = {.line = element->line, .first = lists->number_count};
    size_t kind = 0;
    while (kind < MDSI_COUNT(list_names) && strcmp(element->name, list_names[kind]) != 0) {
        kind++;
    }
    if (kind == MDSI_COUNT(list_names)) {
        return mdsi_reader_fail(reader, element->line,
                                "<curve> cannot hold <%.60s>; it takes <breaks>, <degrees>, "
                                "<continuities>, <points>, <weights> and <connection>",
                                element->name);
    }
    if (kind == MDSI_MDS_CONNECTION) {
        MDSI_CHECK(mdsi_mds_read_connection(reader, element, &list.break_index));
        if (!MDSI_RESERVE(lists->items, lists->capacity, lists->count + 1)) {
            return mdsi_no_memory(reader->error);
        }
        lists->count++;
    } else if (lists->items[kind].line != 0) {
        return mdsi_reader_fail(reader, element->line, "this curve has a second <%s>",
                                element->name);
    } else {
        MDSI_CHECK(mdsi_mds_allow(reader, element, no_names));
    }
    lists->open = (mdsi_mds_list_kind)kind;
    lists->text_length = 0;
    *open_list(lists) = list;
    return MDS_OK;
}

mds_status mdsi_mds_add_text(mdsi_mds_lists *lists, const char *text, size_t length) {
    if (!MDSI_RESERVE(lists->text, lists->text_capacity, lists->text_length + length + 1)) {
        return mdsi_no_memory(lists->reader->error);
    }
    memcpy(lists->text + lists->text_length, text, length);
    lists->text_length += length;
    lists->text[lists->text_length] = '\0';
    return MDS_OK;
}

static mds_status refuse_word(mdsi_mds_lists *lists, const char *word, const char *wanted) {
    size_t line = open_list(lists)->line;
    for (const char *c = lists->text; c < word; c++) {
        line += *c == '\n';
    }
    const size_t length = strcspn(word, " \t\r\n");
    char shown[48];
    mdsi_print(shown, sizeof shown, "%.*s", (int)(length < 64 ? length : 64), word);
    return mdsi_reader_fail(lists->reader, line, "'%s' in <%s> is not %s%s", shown,
                            list_names[lists->open], wanted,
                            memchr(word, ',', length) ? "; use spaces, and a decimal point" : "");
}

/* Refuses a list too long for any curve within the limit, before its numbers are stored. */
static mds_status reserve_numbers(mdsi_mds_lists *lists, size_t *count) {
    *count = 0;
    for (size_t i = 0; i < lists->text_length; i++) {
        *count += (unsigned char)lists->text[i] > ' ' && (unsigned char)lists->text[i + 1] <= ' ';
    }
    const double per_point = lists->open == MDSI_MDS_POINTS ? lists->attributes.dimension : 3;
    MDSI_CHECK(mdsi_reader_afford(lists->reader, (double)*count / per_point, lists->line));
    if (!MDSI_RESERVE(lists->numbers, lists->number_capacity, lists->number_count + *count + 1)) {
        return mdsi_no_memory(lists->reader->error);
    }
    return MDS_OK;
}

mds_status mdsi_mds_end_list(mdsi_mds_lists *lists) {
    const bool whole = lists->open == MDSI_MDS_DEGREES || lists->open == MDSI_MDS_CONTINUITIES;
    MDSI_CHECK(reserve_numbers(lists, &open_list(lists)->count));
    for (const char *word = lists->text_length > 0 ? lists->text : ""; *word;) {
        if (mdsi_mds_is_space(*word)) {
            word++;
            continue;
        }
        double value = 0;
        const char *end = mds_number_parse(word, &value);
        if (!end || (*end && !mdsi_mds_is_space(*end))) {
            return refuse_word(lists, word, "a finite number");
        }
        if (whole && !(value >= 0 && value <= INT32_MAX && value == (int)value)) {
            return refuse_word(lists, word, "a whole number from 0 to 32");
        }
        lists->numbers[lists->number_count++] = value;
        word = end;
    }
    return MDS_OK;
}

static mds_status expect_count(const mdsi_mds_lists *lists, mdsi_mds_list_kind kind, size_t wanted,
                               const char *reason) {
    const mdsi_mds_list *list = &lists->items[kind];
    if (list->line == 0) {
        return mdsi_reader_fail(lists->reader, lists->line, "this curve has no <%s>",
                                list_names[kind]);
    }
    if (list->count != wanted) {
        return mdsi_reader_fail(lists->reader, list->line, "<%s> has %zu %s and needs %zu: %s",
                                list_names[kind], list->count,
                                list->count == 1 ? "number" : "numbers", wanted, reason);
    }
    return MDS_OK;
}

static const double *numbers_of(const mdsi_mds_lists *lists, size_t index) {
    return lists->items[index].line != 0 ? lists->numbers + lists->items[index].first : NULL;
}

static mds_status gather_layout(mdsi_mds_lists *lists, mdsi_layout *layout) {
    const size_t pieces = lists->items[MDSI_MDS_DEGREES].count;
    const double *continuities = numbers_of(lists, MDSI_MDS_CONTINUITIES);
    MDSI_CHECK(
        expect_count(lists, MDSI_MDS_DEGREES, pieces > 0 ? pieces : 1, "one for each piece"));
    MDSI_CHECK(expect_count(lists, MDSI_MDS_BREAKS, pieces + 1, "one more than <degrees>"));
    if (continuities) {
        MDSI_CHECK(
            expect_count(lists, MDSI_MDS_CONTINUITIES, pieces - 1, "one fewer than <degrees>"));
    }
    if (!MDSI_RESERVE(lists->integers, lists->integer_capacity, 2 * pieces) || !lists->numbers) {
        return mdsi_no_memory(lists->reader->error);
    }
    for (size_t j = 0; j < pieces; j++) {
        lists->integers[j] = (int)lists->numbers[lists->items[MDSI_MDS_DEGREES].first + j];
        lists->integers[pieces + j] = continuities && j + 1 < pieces ? (int)continuities[j] : 0;
    }
    *layout = (mdsi_layout){.piece_count = pieces,
                            .breaks = numbers_of(lists, MDSI_MDS_BREAKS),
                            .degrees = lists->integers,
                            .continuities = lists->integers + pieces,
                            .periodic = lists->attributes.periodic,
                            .seam_continuity = lists->attributes.seam_continuity};
    return MDS_OK;
}

static mds_status gather_connections(mdsi_mds_lists *lists, mdsi_layout *layout) {
    mdsi_reader *reader = lists->reader;
    if (!MDSI_RESERVE(lists->connections, lists->connection_capacity, layout->piece_count + 1)) {
        return mdsi_no_memory(reader->error);
    }
    memset(lists->connections, 0, (layout->piece_count + 1) * sizeof *lists->connections);
    for (size_t i = MDSI_MDS_CONNECTION; i < lists->count; i++) {
        const mdsi_mds_list *list = &lists->items[i];
        const size_t j = list->break_index;
        if (j >= layout->piece_count || (j == 0 && !layout->periodic)) {
            return mdsi_reader_fail(reader, list->line,
                                    "break=\"%zu\" is not a join of this curve; inner break-points "
                                    "count from 1, and 0 is the seam of a periodic curve",
                                    j);
        }
        if (lists->connections[j]) {
            return mdsi_reader_fail(reader, list->line, "break-point %zu has a second <connection>",
                                    j);
        }
        const size_t order =
            (size_t)(j ? layout->continuities[j - 1] : layout->seam_continuity) + 1;
        if (list->count != order * order) {
            return mdsi_reader_fail(reader, list->line,
                                    "<connection> has %zu numbers; continuity %zu needs the full "
                                    "matrix of %zu by %zu",
                                    list->count, order - 1, order, order);
        }
        lists->connections[j] = numbers_of(lists, i);
    }
    layout->connections = lists->connections;
    return MDS_OK;
}

static mds_status check_points(const mdsi_mds_lists *lists, const mdsi_layout *layout) {
    mds_error *error = lists->reader->error;
    const size_t dimension = (size_t)lists->attributes.dimension;
    mds_space space;
    size_t bezier_count = 0;
    size_t bytes = 0;
    const mds_status status = mdsi_space_plan(layout, &space, &bezier_count, &bytes, error);
    MDSI_CHECK(mdsi_locate(error, status, lists->line, NULL));
    if (lists->items[MDSI_MDS_POINTS].count != space.dimension * dimension) {
        char reason[128];
        mdsi_print(reason, sizeof reason,
                   "these degrees and continuities give %zu control points, of dimension %zu",
                   space.dimension, dimension);
        return expect_count(lists, MDSI_MDS_POINTS, space.dimension * dimension, reason);
    }
    if (numbers_of(lists, MDSI_MDS_WEIGHTS)) {
        return expect_count(lists, MDSI_MDS_WEIGHTS, space.dimension, "one for each control point");
    }
    return MDS_OK;
}

mds_status mdsi_mds_end_curve(mdsi_mds_lists *lists) {
    mds_error *error = lists->reader->error;
    mdsi_layout layout = {0};
    MDSI_CHECK(gather_layout(lists, &layout));
    if (lists->count > MDSI_MDS_CONNECTION) {
        MDSI_CHECK(gather_connections(lists, &layout));
    }
    MDSI_CHECK(check_points(lists, &layout));
    mds_curve *curve = NULL;
    const mds_status status = mdsi_curve_make(
        &layout, lists->attributes.dimension, numbers_of(lists, MDSI_MDS_POINTS),
        numbers_of(lists, MDSI_MDS_WEIGHTS), lists->attributes.closed, &curve, error);
    MDSI_CHECK(mdsi_locate(error, status, lists->line, NULL));
    return mdsi_reader_add_curve(lists->reader, curve, lists->line);
}

void mdsi_mds_lists_free(mdsi_mds_lists *lists) {
    free(lists->items);
    free(lists->text);
    free(lists->numbers);
    free(lists->integers);
    free(lists->connections);
}

/* Cuts a STEP file into statements, and indexes its instances. */
#include "formats/step/file.h"

#include "formats/common/text/number.h"
#include "formats/common/text/text.h"
#include "lib/base/memory.h"

#include <stdlib.h>

#define OPENING "ISO-10303-21"

typedef struct scanner {
    mdsi_reader *reader;
    const char *next, *end;
    char *packed; /* where the next byte goes; never past `next` */
    size_t line;
} scanner;

static bool is_blank(char c) {
    return (unsigned char)c <= ' ';
}

static bool is_word_byte(char c) {
    return (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z') || (c >= '-' && c <= '9' && c != '/') ||
           c == '_';
}

static char take(scanner *scan) {
    const char c = *scan->next++;
    scan->line += c == '\n' || (c == '\r' && *scan->next != '\n');
    return c;
}

/* Skips blanks and comments. Says whether they part two words: a bare line end does not, as some
 * writers break their lines at a fixed column. */
static bool skip_space(scanner *scan) {
    bool parts = false;
    while (scan->next < scan->end) {
        if (is_blank(*scan->next)) {
            const char c = take(scan);
            parts = parts || (c != '\n' && c != '\r');
        } else if (scan->next[0] == '/' && scan->next[1] == '*') {
            scan->next += 2;
            while (scan->next < scan->end && !(scan->next[0] == '*' && scan->next[1] == '/')) {
                take(scan);
            }
            scan->next += scan->next < scan->end ? 2 : 0;
            parts = true;
        } else {
            break;
        }
    }
    return parts;
}

bool mdsi_step_sniff(const mdsi_input *input) {
    scanner scan = {.next = input->bytes, .end = input->bytes + input->size};
    skip_space(&scan);
    return mdsi_text_is(scan.next, sizeof OPENING - 1, OPENING);
}

/* Packs the rest of a string. A doubled apostrophe is, to this, one string after another. */
static void pack_string(scanner *scan) {
    while (scan->next < scan->end) {
        const char c = take(scan);
        if (c != '\n' && c != '\r' && c != '\0') {
            *scan->packed++ = c;
        }
        if (c == '\'') {
            return;
        }
    }
}

/* What needs no attention, and is most of a record. The input's padding is not among it. */
static bool is_plain(char c) {
    return (c >= '*' && c <= '_' && c != '/' && c != ';') || c == '#';
}

static void pack_plain(scanner *scan) {
    const char *next = scan->next;
    char *packed = scan->packed;
    while (is_plain(*next)) {
        *packed++ = *next++;
    }
    scan->next = next;
    scan->packed = packed;
}

/* Packs up to the next semicolon, which becomes a NUL, with all but strings in upper case. */
static mds_status pack_statement(scanner *scan) {
    const size_t line = scan->line;
    const char *const start = scan->packed;
    ptrdiff_t depth = 0;
    while (scan->next < scan->end && depth >= 0) {
        const char c = *scan->next;
        if (is_blank(c) || (c == '/' && scan->next[1] == '*')) {
            if (skip_space(scan) && scan->packed > start && is_word_byte(scan->packed[-1]) &&
                is_word_byte(*scan->next)) {
                *scan->packed++ = ' ';
            }
            continue;
        }
        scan->next++;
        if (c == ';' && depth == 0) {
            *scan->packed++ = '\0';
            return MDS_OK;
        }
        if (depth == 0 && scan->packed > start && scan->packed[-1] == ')') {
            return mdsi_reader_fail(scan->reader, line, "this record must end with a semicolon");
        }
        *scan->packed++ = (char)(c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c);
        depth = c == ';' ? -1 : depth + (c == '(') - (c == ')');
        if (c == '\'') {
            pack_string(scan);
        }
        if (depth > 0 || (depth == 0 && c != ')')) {
            pack_plain(scan);
        }
    }
    return depth < 0 ? mdsi_reader_fail(scan->reader, line,
                                        "the brackets or apostrophes of this record do not match")
                     : mdsi_reader_fail(scan->reader, line,
                                        "the file is truncated: it has no END-" OPENING ";");
}

static mdsi_step_kind kind_of(const mdsi_step_instance *instance) {
    mdsi_step_kind best = MDSI_STEP_OTHER;
    const bool complex = instance->text[0] == '(';
    for (const char *part = mdsi_step_first_part(instance); part;
         part = complex ? mdsi_step_next_part(part) : NULL) {
        const mdsi_step_kind kind = mdsi_step_kind_named(part, mdsi_step_keyword(part));
        best = kind < best && mdsi_step_first(part) ? kind : best;
    }
    return best == MDSI_STEP_REPRESENTATION && mdsi_step_part(instance, "SHAPE_REPRESENTATION")
               ? MDSI_STEP_SHAPE
               : best;
}

static mds_status add_instance(mdsi_step_file *file, const char *text, const char *end,
                               size_t line) {
    mdsi_step_instance instance = {.line = line};
    text = mdsi_integer_parse(text + 1, &instance.id);
    if (!text || *text != '=' || instance.id < 0) {
        return mdsi_reader_fail(file->reader, line, "an instance must start with #NUMBER=");
    }
    if (end - text > UINT32_MAX || file->count == UINT32_MAX) {
        return mdsi_fail_at(file->reader->error, MDS_ERROR_LIMIT, line,
                            "the limit is 2^32 instances, of 4 GiB each");
    }
    if (!MDSI_RESERVE(file->instances, file->capacity, file->count + 1)) {
        return mdsi_no_memory(file->reader->error);
    }
    instance.text = text + 1;
    instance.length = (uint32_t)(end - text);
    /* <...> is an instance in another file, which is never opened. */
    if (text[1] != '<' && !mdsi_step_first_part(&instance)) {
        return mdsi_reader_fail(file->reader, line, "#%" PRId64 " must be NAME(...)", instance.id);
    }
    instance.kind = (uint8_t)kind_of(&instance);
    file->instances[file->count++] = instance;
    return MDS_OK;
}

static int compare_ids(const void *first, const void *second) {
    const mdsi_step_instance *a = first;
    const mdsi_step_instance *b = second;
    return a->id != b->id ? (a->id > b->id) - (a->id < b->id)
                          : (a->text > b->text) - (a->text < b->text);
}

static size_t first_out_of_order(const mdsi_step_file *file) {
    size_t i = 1;
    while (i < file->count && file->instances[i - 1].id < file->instances[i].id) {
        i++;
    }
    return i;
}

static mds_status sort_instances(mdsi_step_file *file) {
    if (first_out_of_order(file) >= file->count) {
        return MDS_OK;
    }
    qsort(file->instances, file->count, sizeof *file->instances, compare_ids);
    const size_t i = first_out_of_order(file);
    return i >= file->count ? MDS_OK
                            : mdsi_reader_fail(file->reader, file->instances[i].line,
                                               "#%" PRId64 " was already defined on line %zu",
                                               file->instances[i].id, file->instances[i - 1].line);
}

static bool is_keyword_of(const char *text, const char *keyword) {
    return mdsi_step_is(text, keyword) && text[strlen(keyword)] == '(';
}

mds_status mdsi_step_open(mdsi_step_file *file) {
    mdsi_reader *reader = file->reader;
    char *bytes = reader->input->bytes;
    scanner scan = {reader, bytes, bytes + reader->input->size, bytes, 1};
    if (!mdsi_step_sniff(reader->input)) {
        return mdsi_reader_fail(reader, 1, "a STEP file starts with " OPENING ";");
    }
    for (bool in_data = false;;) {
        skip_space(&scan);
        const size_t line = scan.line;
        const char *text = scan.packed;
        MDSI_CHECK(pack_statement(&scan));
        if (text[0] == '#') {
            MDSI_CHECK(add_instance(file, text, scan.packed, line));
        } else if (strcmp(text, "END-" OPENING) == 0) {
            return sort_instances(file);
        } else if (is_keyword_of(text, "FILE_SCHEMA") && strstr(text, "('IFC")) {
            return mdsi_fail_at(reader->error, MDS_ERROR_UNSUPPORTED, line,
                                "this is IFC; export it as STEP AP203, AP214 or AP242");
        } else if (in_data && text[0] && strcmp(text, "ENDSEC") != 0) {
            return mdsi_reader_fail(reader, line, "an instance must start with #NUMBER=");
        } else if (text[0]) {
            in_data = strcmp(text, "DATA") == 0 || is_keyword_of(text, "DATA");
        }
    }
}

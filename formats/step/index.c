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

/* Whether a line that starts with "#NUMBER=" comes next. */
static bool is_before_instance(const scanner *scan) {
    const size_t blanks = strspn(scan->next, " \t\r\n");
    const char *at = scan->next + blanks;
    if (*at != '#' || strcspn(scan->next, "\r\n") >= blanks) {
        return false;
    }
    const size_t digits = strspn(at + 1, "0123456789");
    return digits > 0 && at[1 + digits + strspn(at + 1 + digits, " ")] == '=';
}

/* Writers forget to double the apostrophe in a name. One that ends a string is followed by what
 * follows a value, or by its double. */
static bool may_end_string(const scanner *scan) {
    const char *at = scan->next;
    while (at < scan->end && is_blank(*at)) {
        at++;
    }
    return at == scan->end || strchr(",)';/}", *at);
}

/* Packs the rest of a string. A doubled apostrophe is, to this, one string after another. False if
 * the string is left open at the end of its instance. */
static bool pack_string(scanner *scan) {
    while (scan->next < scan->end) {
        const char c = take(scan);
        if (c == '\'' && !may_end_string(scan)) {
            /* It is doubled if the blanks that were dropped have left room, and else dropped. */
            if (scan->packed + 2 <= scan->next) {
                *scan->packed++ = c;
                *scan->packed++ = c;
            }
            continue;
        }
        if (c == ';' && scan->packed[-1] == ')' && is_before_instance(scan)) {
            return false;
        }
        if (c != '\n' && c != '\r' && c != '\0') {
            *scan->packed++ = c;
        }
        if (c == '\'') {
            break;
        }
    }
    return true;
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

typedef enum ending { WHOLE, NO_SEMICOLON, UNBALANCED, CUT_SHORT } ending;

/* Packs up to the next semicolon, which becomes a NUL, with all but strings in upper case. */
static ending pack_statement(scanner *scan) {
    const char *const start = scan->packed;
    ptrdiff_t depth = 0;
    bool balanced = true;
    while (scan->next < scan->end) {
        const char c = *scan->next;
        if (is_blank(c) || (c == '/' && scan->next[1] == '*')) {
            if (skip_space(scan) && scan->packed > start && is_word_byte(scan->packed[-1]) &&
                is_word_byte(*scan->next)) {
                *scan->packed++ = ' ';
            }
            continue;
        }
        const bool closed = depth == 0 && scan->packed > start && scan->packed[-1] == ')';
        if (closed && balanced && c == '#' && scan->packed < scan->next) {
            *scan->packed++ = '\0';
            return NO_SEMICOLON;
        }
        scan->next++;
        if (c == ';') {
            *scan->packed++ = '\0';
            return balanced && depth == 0 ? WHOLE : UNBALANCED;
        }
        *scan->packed++ = (char)(c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c);
        depth += (c == '(') - (c == ')');
        balanced = balanced && !closed && depth >= 0;
        if (c == '\'' && !pack_string(scan)) {
            *scan->packed++ = '\0';
            return UNBALANCED;
        }
        if (depth > 0 || (depth == 0 && c != ')')) {
            pack_plain(scan);
        }
    }
    return CUT_SHORT;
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
    size_t kept = 1;
    for (size_t i = 1; i < file->count; i++) {
        const mdsi_step_instance *before = &file->instances[kept - 1];
        const mdsi_step_instance *instance = &file->instances[i];
        if (instance->id != before->id) {
            file->instances[kept++] = *instance;
        } else if (strcmp(instance->text, before->text) != 0) {
            MDSI_CHECK(mdsi_reader_recover(
                file->reader, mdsi_reader_fail(file->reader, instance->line,
                                               "#%" PRId64 " was already defined on line %zu",
                                               instance->id, before->line)));
        }
    }
    file->count = kept;
    return MDS_OK;
}

static bool is_keyword_of(const char *text, const char *keyword) {
    return mdsi_step_is(text, keyword) && text[strlen(keyword)] == '(';
}

/* Takes a statement of a DATA section, or one that looks like an instance. */
static mds_status read_instance(mdsi_step_file *file, const char *text, const char *end, ending how,
                                size_t line) {
    if (how == UNBALANCED) {
        return mdsi_reader_fail(file->reader, line,
                                "the brackets or apostrophes of this record do not match");
    }
    if (how == NO_SEMICOLON) {
        mdsi_warn(file->reader->messages, line, "this record lacks its semicolon");
    }
    const char *start = text + strcspn(text, "#'(");
    if (*start != '#') {
        return mdsi_reader_fail(file->reader, line, "an instance must start with #NUMBER=");
    }
    if (start > text) {
        mdsi_warn(file->reader->messages, line, "the text before an instance is skipped");
    }
    return add_instance(file, start, end, line);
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
        const bool ended = scan.next == scan.end;
        const ending how = pack_statement(&scan);
        if (how == CUT_SHORT && (in_data || file->count == 0 || !(ended || *text == 'E'))) {
            return mdsi_reader_fail(reader, line,
                                    "the file is truncated: it has no END-" OPENING ";");
        }
        if (how == CUT_SHORT) {
            mdsi_note(reader->messages, "END-" OPENING "; is missing, after a whole DATA section");
        }
        if (how == CUT_SHORT || strcmp(text, "END-" OPENING) == 0) {
            return sort_instances(file);
        }
        if (is_keyword_of(text, "FILE_SCHEMA") && strstr(text, "('IFC")) {
            return mdsi_fail_at(reader->error, MDS_ERROR_UNSUPPORTED, line,
                                "this is IFC; export it as STEP AP203, AP214 or AP242");
        }
        if (text[0] == '#' || (in_data && text[0] && strcmp(text, "ENDSEC") != 0)) {
            in_data = true;
            MDSI_CHECK(
                mdsi_reader_recover(reader, read_instance(file, text, scan.packed, how, line)));
        } else if (text[0]) {
            in_data = strcmp(text, "DATA") == 0 || is_keyword_of(text, "DATA");
        }
    }
}

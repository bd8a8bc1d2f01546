/* mdspline list. It decodes every member, so it is the test of an archive too. */
#include "batch.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

typedef struct row {
    size_t curves, points, bytes;
    double width, height, bound;
    mds_unit unit;
    bool whole;
    char *failure; /* if not, and memory allows */
} row;

typedef struct listing {
    const mds_archive *archive;
    mds_options options;
    row *rows;
    atomic_size_t next_block;
} listing;

static bool measure(void *context, const mds_member *member) {
    row *own = &((listing *)context)->rows[member->index];
    const mds_document *document = member->document;
    if (!document) {
        own->failure = strdup(member->failure->message);
        return true;
    }
    double min[3], max[3];
    mds_document_bounds(document, min, max);
    *own = (row){.curves = mds_document_curve_count(document),
                 .bytes = member->bytes,
                 .width = max[0] - min[0],
                 .height = max[1] - min[1],
                 .bound = member->bound,
                 .unit = mds_document_unit(document),
                 .whole = true};
    for (size_t i = 0; i < own->curves; i++) {
        own->points += mds_curve_point_count(mds_document_curve(document, i));
    }
    return true;
}

static void take_blocks(void *context) {
    listing *work = context;
    for (size_t block; (block = work->next_block++) < mds_archive_block_count(work->archive);) {
        /* If the call fails, its members are not whole. */
        (void)mds_archive_read_block(work->archive, block, &work->options, measure, work, NULL);
    }
}

static const char *failure_of(const row *own) {
    return own->failure ? own->failure : "out of memory";
}

static void print_line(const char *name, const row *own) {
    char size[80] = "lost";
    char bound[48] = "";
    const char *unit = mds_unit_name(own->unit);
    if (own->whole) {
        (void)snprintf(size, sizeof size, "%.4g x %.4g%s%s", own->width, own->height,
                       *unit ? " " : "", unit);
        (void)snprintf(bound, sizeof bound, own->bound > 0 ? "%.6g" : "exact",
                       own->bound > 0 ? cli_round_up(own->bound, 6) : 0);
    }
    printf("%7zu %7zu %7zu  %-20s %-9s ", own->bytes, own->curves, own->points, size, bound);
    cli_print_text(name);
    printf("\n");
}

static void print_text_or_null(const char *text) {
    if (text) {
        cli_print_json_text(text);
    } else {
        printf("null");
    }
}

static void print_field(const char *name, double value) {
    printf(", \"%s\": ", name);
    cli_print_number(value);
}

static void print_object(const char *name, const row *own) {
    printf("    {\"name\": ");
    cli_print_json_text(name);
    if (own->whole) {
        printf(", \"bytes\": %zu, \"curves\": %zu, \"control_points\": %zu, \"unit\": ", own->bytes,
               own->curves, own->points);
        print_text_or_null(own->unit ? mds_unit_name(own->unit) : NULL);
        print_field("width", own->width);
        print_field("height", own->height);
        print_field("bound", own->bound);
    } else {
        printf(", \"error\": ");
        cli_print_json_text(failure_of(own));
    }
    printf("}");
}

static void print_rows(const listing *work, bool json) {
    const size_t count = mds_archive_member_count(work->archive);
    if (json) {
        printf("{\n  \"damage\": ");
        print_text_or_null(mds_archive_damage(work->archive));
        printf(",\n  \"members\": [\n");
    } else {
        printf("%7s %7s %7s  %-20s %-9s name\n", "bytes", "curves", "points", "size", "bound");
    }
    for (size_t i = 0; i < count; i++) {
        (json ? print_object : print_line)(mds_archive_member_name(work->archive, i),
                                           &work->rows[i]);
        printf("%s", !json ? "" : (i + 1 < count ? ",\n" : "\n"));
    }
    printf("%s", json ? "  ]\n}\n" : "");
}

static int list(const cli_arguments *arguments, const mds_archive *archive) {
    const size_t count = mds_archive_member_count(archive);
    listing work = {archive, arguments->options, calloc(count + 1, sizeof *work.rows), 0};
    if (!work.rows) {
        return cli_fail("out of memory");
    }
    const int jobs = arguments->options.jobs;
    cli_run_threads(jobs < 1 ? 1 : (size_t)(jobs < CLI_MOST_DECODERS ? jobs : CLI_MOST_DECODERS),
                    take_blocks, &work);
    print_rows(&work, cli_value(arguments, "json") != NULL);
    (void)fflush(stdout);
    int status = CLI_DONE;
    for (size_t i = 0; i < count; i++) {
        if (!work.rows[i].whole) {
            status =
                cli_fail("%s: %s", mds_archive_member_name(archive, i), failure_of(&work.rows[i]));
        }
        free(work.rows[i].failure);
    }
    free(work.rows);
    const char *damage = mds_archive_damage(archive);
    return damage ? cli_fail("%s: %s", arguments->files[0], damage) : status;
}

int cli_open_archive(const cli_arguments *arguments, mds_archive **archive) {
    const char *member = arguments->options.member;
    if (member && arguments->file_count > 1) {
        return cli_usage("name the members after the archive, or one with --member, not both");
    }
    mds_error error = {0};
    const mds_status status = mds_archive_open(
        arguments->files[0], member ? &member : arguments->files + 1,
        member ? 1 : arguments->file_count - 1, &arguments->options, archive, &error);
    return status == MDS_OK ? CLI_DONE : cli_file_error(arguments->files[0], &error);
}

static int run(const cli_arguments *arguments) {
    mds_archive *archive = NULL;
    int status = cli_open_archive(arguments, &archive);
    status = status == CLI_DONE ? list(arguments, archive) : status;
    mds_archive_close(archive);
    return status;
}

static const cli_flag flags[] = {
    {"json", NULL, "print JSON"},
    {0},
};

const cli_command cli_list = {
    .name = "list",
    .usage = "ARCHIVE [MEMBER...]",
    .summary = "test an archive, and list its members with their sizes and bounds",
    .examples = "icons.mdz\n"
                "icons.mdz tools --json",
    .groups = CLI_READS,
    .flags = flags,
    .min_files = 1,
    .max_files = SIZE_MAX,
    .run = run,
};

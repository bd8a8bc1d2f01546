#include "converters/archive/members.h"

#include "converters/archive/cheapest.h"
#include "converters/pipeline/options.h"
#include "converters/pipeline/pipeline.h"
#include "formats/mdz/envelope.h"
#include "lib/base/memory.h"
#include "lib/document/identity.h"
#include <mdspline/files.h>
#include <stdlib.h>

/* Of a tolerance that is a percentage. The rest is room for rounding the bound up. */
#define SPENT_SHARE 0.98

typedef struct message {
    mds_severity severity;
    size_t line;
} message;

static void keep_message(void *context, mds_severity severity, size_t line, const char *text) {
    mdsi_outcome *outcome = context;
    const size_t size = strlen(text) + 1;
    char *messages = realloc(outcome->messages, outcome->message_size + sizeof(message) + size);
    if (!messages) {
        outcome->no_memory = true;
        return;
    }
    memcpy(messages + outcome->message_size, &(message){severity, line}, sizeof(message));
    memcpy(messages + outcome->message_size + sizeof(message), text, size);
    outcome->messages = messages;
    outcome->message_size += sizeof(message) + size;
}

void mdsi_member_tell(const mdsi_member *member, const mds_options *options) {
    const mdsi_outcome *outcome = (member->twin ? member->twin : member)->outcome;
    for (size_t at = 0; options->on_message && at < outcome->message_size;) {
        message head;
        memcpy(&head, outcome->messages + at, sizeof head);
        const char *text = outcome->messages + at + sizeof head;
        options->on_message(options->message_context, head.severity, head.line, text);
        at += sizeof head + strlen(text) + 1;
    }
}

/* A rounder bound takes fewer bits, but must stay within the tolerance. A percentage was of the
 * source's box, whose diagonal is at most four bounds shorter than the result's. */
static double loosest_bound(const mdsi_pipeline *pipeline, mds_length given) {
    const double bound = pipeline->report.bound;
    const double diagonal = mdsi_box_diagonal(&pipeline->bounds) - 4 * bound;
    const double tolerance = mdsi_length_in(given, pipeline->report.unit, diagonal);
    return given.value > 0 ? mdsi_max(bound, mdsi_min(tolerance, 4 * bound)) : 1.1 * bound;
}

static mds_status convert(const mds_pack_input *input, const mds_options *options,
                          mdsi_outcome *outcome, mds_error *error) {
    mds_options own = *options;
    own.on_message = keep_message;
    own.message_context = outcome;
    own.on_progress = NULL;
    own.to = "mdz";
    own.tolerance.value *= own.tolerance.percent ? SPENT_SHARE : 1;
    const bool any_form = !own.form && !(own.tolerance.value > 0);
    own.form = any_form ? MDS_FORM_KEEP : own.form;
    mdsi_pipeline pipeline;
    MDSI_CHECK(mdsi_pipeline_start(&pipeline, &own, NULL, error));
    MDSI_CHECK(input->path
                   ? mds_read_file(input->path, &pipeline.options, &outcome->document, error)
                   : mds_document_copy(input->document, &outcome->document, error));
    mds_document *document = outcome->document;
    const bool foreign = document->format && !mdsi_format_named(document->format)->lossless;
    MDSI_CHECK(mdsi_pipeline_run(&pipeline, document));
    if (any_form && foreign) {
        MDSI_CHECK(mdsi_choose_cheapest(document, MDZ_VERSION, own.jobs, error));
        pipeline.report.control_points_after = mdsi_document_point_count(document);
    }
    outcome->report = pipeline.report;
    outcome->loosest = loosest_bound(&pipeline, options->tolerance);
    return outcome->no_memory ? mdsi_no_memory(error) : mdsi_pipeline_finish(&pipeline, NULL);
}

void mdsi_member_convert(mdsi_member *member, const mds_options *options) {
    mdsi_outcome *outcome = member->outcome = calloc(1, sizeof *outcome);
    mds_error error = {0};
    if (!outcome || convert(member->input, options, outcome, &error) == MDS_OK) {
        return;
    }
    mds_document_free(outcome->document);
    outcome->document = NULL;
    outcome->failure = malloc(sizeof error);
    if (outcome->failure) {
        *outcome->failure = error;
    } else {
        mdsi_outcome_free(outcome);
        member->outcome = NULL;
    }
}

void mdsi_outcome_free(mdsi_outcome *outcome) {
    if (outcome) {
        mds_document_free(outcome->document);
        free(outcome->failure);
        free(outcome->messages);
        free(outcome);
    }
}

/* The first member that had this key, or NULL if that is this one. */
static mds_status look_up(mdsi_digests *digests, const char *key, const mdsi_member *member,
                          const mdsi_member **first, mds_error *error) {
    const size_t count = digests->keys.count;
    const size_t index = MDSI_RESERVE(digests->members, digests->capacity, count + 1)
                             ? mdsi_names_add(&digests->keys, key, strlen(key))
                             : MDSI_NOT_FOUND;
    if (index == MDSI_NOT_FOUND) {
        return mdsi_no_memory(error);
    }
    digests->members[count] = member;
    *first = index < count ? digests->members[index] : NULL;
    return MDS_OK;
}

void mdsi_digests_free(mdsi_digests *digests) {
    mdsi_names_free(&digests->keys);
    free((void *)digests->members);
}

/* A file that cannot be read is left for its conversion to report. The extension is part of the
 * key, since it may decide the format. */
mds_status mdsi_member_find_twin(mdsi_member *member, mdsi_digests *files,
                                 const mds_options *options, mds_error *error) {
    const char *path = member->input->path;
    mdsi_input own;
    if (!path || !member->rereadable ||
        mdsi_input_from_file(path, options->max_input_bytes, &own, NULL) != MDS_OK) {
        return MDS_OK;
    }
    const char *format = mds_format_of_path(path, NULL);
    char key[64];
    mdsi_print(key, sizeof key, "%x %zx %s", (unsigned)mdsi_mdz_checksum(0, own.bytes, own.size),
               own.size, format ? format : "");
    const mdsi_member *first = NULL;
    const mds_status status = look_up(files, key, member, &first, error);
    mdsi_input other;
    if (first && mdsi_input_from_file(first->input->path, options->max_input_bytes, &other, NULL) ==
                     MDS_OK) {
        member->twin =
            other.size == own.size && memcmp(other.bytes, own.bytes, own.size) == 0 ? first : NULL;
        mdsi_input_free(&other);
    }
    mdsi_input_free(&own);
    return status;
}

static uint32_t digest_text(uint32_t sum, const char *text) {
    return text ? mdsi_mdz_checksum(sum, text, strlen(text)) : sum;
}

static uint32_t digest_drawing(const mds_document *document) {
    uint32_t sum = mdsi_mdz_checksum(0, document->page, sizeof document->page);
    for (size_t i = 0; i < document->shape_count; i++) {
        const mds_style *style = &document->shapes[i].style;
        const double paint[] = {style->fill, style->stroke, style->stroke_width, style->fill_rule};
        sum = digest_text(digest_text(mdsi_mdz_checksum(sum, paint, sizeof paint), style->name),
                          style->layer);
    }
    for (size_t i = 0; i < document->curves.count; i++) {
        const mds_curve *curve = document->curves.items[i];
        sum = mdsi_mdz_checksum(sum, curve->points,
                                curve->space.dimension * (size_t)curve->dimension *
                                    sizeof *curve->points);
    }
    return sum;
}

/* A digest proves nothing, and the earlier drawing is no longer in memory: it is made again. */
mds_status mdsi_member_find_equal(const mdsi_member *member, mdsi_digests *drawings,
                                  const mds_options *options, const mdsi_member **equal,
                                  mds_error *error) {
    const mdsi_outcome *own = member->outcome;
    *equal = NULL;
    if (!member->rereadable) {
        return MDS_OK;
    }
    char key[64];
    mdsi_print(key, sizeof key, "%x %zx", (unsigned)digest_drawing(own->document),
               own->report.control_points_after);
    const mdsi_member *first = NULL;
    MDSI_CHECK(look_up(drawings, key, member, &first, error));
    if (!first || first->outcome->report.bound != own->report.bound) {
        return MDS_OK;
    }
    mdsi_member again = {.input = first->input};
    mdsi_member_convert(&again, options);
    if (again.outcome && again.outcome->document &&
        mdsi_same_document(again.outcome->document, own->document)) {
        *equal = first;
    }
    mdsi_outcome_free(again.outcome);
    return MDS_OK;
}

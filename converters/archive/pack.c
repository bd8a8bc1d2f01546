/* mds_pack: converts a few inputs at a time on all threads, and then stores them in a fixed order.
 */
#include "converters/archive/blocks.h"
#include "converters/archive/members.h"
#include "converters/pipeline/pipeline.h"
#include "formats/common/io/parallel.h"
#include "lib/base/memory.h"
#include <mdspline/files.h>
#include <stdlib.h>

/* Larger records are smaller in sum, but one member takes longer to reach and damage loses more.
 * They are for small collections, which unpack whole in a second, when bytes matter enough to give
 * a tolerance. */
enum {
    SMALL_COLLECTION_BYTES = 8 << 20,
    SMALL_BLOCK_POINTS = 1 << 14,
    LARGE_BLOCK_POINTS = 1 << 17,
    SMALL_PAGE_NAMES = 1024,
    BYTES_A_POINT = 10 /* of a source, roughly */
};

/* What is converted between two turns of storing, for each thread. */
enum { ROUND_MEMBERS = 64, ROUND_BYTES = 1 << 20, MOST_ROUND_THREADS = 32 };

typedef struct packing {
    const mds_options *options;
    const mds_pack_input *inputs;
    mdsi_member *members; /* in the order of storing */
    size_t count;
    uint64_t bytes;
    mds_packed_function on_packed;
    void *context;
    mdsi_digests files, drawings;
    mdsi_blocks blocks;
    mds_error *error;
} packing;

typedef struct round_of_members {
    mdsi_member *members;
    mds_options options;
} round_of_members;

static const char *base_name(const mdsi_member *member) {
    const char *slash = strrchr(member->input->name, '/');
    return slash ? slash + 1 : member->input->name;
}

static int by_name(const void *a, const void *b) {
    return strcmp(((const mdsi_member *)a)->input->name, ((const mdsi_member *)b)->input->name);
}

static int by_base_name(const void *a, const void *b) {
    const int order = strcmp(base_name(a), base_name(b));
    return order != 0 ? order : by_name(a, b);
}

/* Like drawings should meet in a block. In a theme they are the files of one name, in the folders
 * of its sizes or styles; elsewhere they are those of one folder. */
static mds_status choose_order(packing *state) {
    qsort(state->members, state->count, sizeof *state->members, by_base_name);
    size_t namesakes = 0;
    for (size_t i = 1; i < state->count; i++) {
        const mdsi_member *member = &state->members[i];
        if (by_name(member - 1, member) == 0) {
            return mdsi_fail(
                state->error, MDS_ERROR_ARGUMENT,
                "two inputs would both be the member '%.300s'; pack a folder that holds both",
                member->input->name);
        }
        namesakes += strcmp(base_name(member - 1), base_name(member)) == 0;
    }
    if (namesakes <= state->count / 4) {
        qsort(state->members, state->count, sizeof *state->members, by_name);
    }
    return MDS_OK;
}

static mds_status survey(packing *state) {
    for (size_t i = 0; i < state->count; i++) {
        const mds_pack_input *input = &state->inputs[i];
        if (!input->name || !mdsi_mdz_is_name(input->name)) {
            return mdsi_fail(state->error, MDS_ERROR_ARGUMENT,
                             "'%.300s' cannot name a member: it must be a relative path with no "
                             "'.' or '..' in it",
                             input->name ? input->name : "");
        }
        if (!input->path && !input->document) {
            return mdsi_fail(state->error, MDS_ERROR_ARGUMENT,
                             "'%.300s' has neither a path nor a document", input->name);
        }
        mdsi_member *member = &state->members[i];
        member->input = input;
        member->drawing = MDSI_NOT_FOUND;
        member->file_size =
            input->path ? 0 : mdsi_document_point_count(input->document) * BYTES_A_POINT;
        member->rereadable = !input->path || mdsi_regular_size(input->path, &member->file_size);
        state->bytes += member->file_size;
    }
    const bool small = state->bytes <= SMALL_COLLECTION_BYTES;
    const bool lossy = state->options->tolerance.value > 0;
    state->blocks.block_points = small && lossy ? LARGE_BLOCK_POINTS : SMALL_BLOCK_POINTS;
    state->blocks.page_names = small ? MDZ_MOST_IN_RECORD : SMALL_PAGE_NAMES;
    return choose_order(state);
}

static mds_status store(packing *state, mdsi_member *member) {
    mdsi_outcome *outcome = member->outcome;
    const mdsi_member *equal = member->twin;
    if (!equal) {
        MDSI_CHECK(
            mdsi_member_find_equal(member, &state->drawings, state->options, &equal, state->error));
    }
    member->repeats = equal != NULL;
    member->drawing = equal ? equal->drawing : state->blocks.drawing_count;
    if (member->twin) {
        return MDS_OK;
    }
    const mdsi_mdz_drawing drawing = {outcome->document, outcome->report.bound, outcome->loosest,
                                      state->options->tolerance.percent};
    outcome->document = NULL;
    if (equal) {
        mds_document_free(drawing.document);
        return MDS_OK;
    }
    return mdsi_blocks_add(&state->blocks, drawing, state->error);
}

static mds_status tell_and_store(packing *state, mdsi_member *member) {
    const mdsi_outcome *outcome = (member->twin ? member->twin : member)->outcome;
    if (!outcome) {
        return mdsi_no_memory(state->error);
    }
    mdsi_member_tell(member, state->options);
    const size_t index = (size_t)(member->input - state->inputs);
    if (!outcome->failure) {
        if (state->on_packed) {
            state->on_packed(state->context, index, &outcome->report, NULL);
        }
        return store(state, member);
    }
    *state->error = *outcome->failure;
    state->error->file = member->input->path;
    if (!state->on_packed) {
        return outcome->failure->status;
    }
    state->on_packed(state->context, index, NULL, state->error);
    return MDS_OK;
}

static mds_status convert_member(void *context, size_t index, mds_error *error) {
    const round_of_members *all = context;
    (void)error;
    if (!all->members[index].twin) {
        mdsi_member_convert(&all->members[index], &all->options);
    }
    return MDS_OK;
}

/* Packs the members from `*next` on that make one round. */
static mds_status pack_round(packing *state, size_t *next) {
    const int jobs = state->options->jobs;
    const size_t threads = jobs < MOST_ROUND_THREADS ? (size_t)jobs : MOST_ROUND_THREADS;
    round_of_members all = {state->members + *next, *state->options};
    size_t count = 0;
    for (uint64_t bytes = 0;
         *next < state->count && count < threads * ROUND_MEMBERS && bytes < threads * ROUND_BYTES;
         ++*next) {
        mdsi_member *member = &all.members[count++];
        MDSI_CHECK(mdsi_member_find_twin(member, &state->files, state->options, state->error));
        bytes += member->twin ? 0 : member->file_size;
    }
    all.options.jobs = count < (size_t)jobs && count > 0 ? jobs / (int)count : 1;
    MDSI_CHECK(mdsi_parallel_for(count, jobs, convert_member, &all, state->error));
    for (size_t i = 0; i < count; i++) {
        MDSI_CHECK(tell_and_store(state, &all.members[i]));
    }
    return MDS_OK;
}

static mds_status write_archive(packing *state, mdsi_output *output) {
    mdsi_mdz_entry *entries = mdsi_allocate(state->count, sizeof *entries);
    if (!entries) {
        return mdsi_no_memory(state->error);
    }
    /* This moves the members, so their twins are of no more use. */
    qsort(state->members, state->count, sizeof *state->members, by_name);
    size_t count = 0;
    for (const mdsi_member *member = state->members; member < state->members + state->count;
         member++) {
        if (member->drawing != MDSI_NOT_FOUND) {
            entries[count++] =
                (mdsi_mdz_entry){member->input->name, member->drawing, member->repeats};
        }
    }
    const mds_status status =
        count > 0 ? mdsi_blocks_write(&state->blocks, entries, count, output, state->error)
                  : mdsi_fail(state->error, MDS_ERROR_INPUT,
                              "no input could be packed, so no archive was written");
    free(entries);
    return status;
}

static mds_status pack_all(packing *state, const char *path, mdsi_output *output) {
    MDSI_CHECK(survey(state));
    MDSI_CHECK(mdsi_storage_create(&state->blocks.spool, path, state->error));
    for (size_t next = 0; next < state->count;) {
        MDSI_CHECK(mdsi_progress(state->options, "packing", (double)next / (double)state->count,
                                 state->error));
        MDSI_CHECK(pack_round(state, &next));
    }
    MDSI_CHECK(write_archive(state, output));
    MDSI_CHECK(mdsi_progress(state->options, "packing", 1, state->error));
    return mdsi_output_commit(output, NULL, NULL, state->error);
}

static mds_status pack_into(packing *state, const char *path) {
    mdsi_output output;
    MDSI_CHECK(mdsi_output_open(&output, path, state->options->gzip, state->error));
    state->members = calloc(state->count, sizeof *state->members);
    const mds_status status =
        state->members ? pack_all(state, path, &output) : mdsi_no_memory(state->error);
    for (size_t i = 0; state->members && i < state->count; i++) {
        mdsi_outcome_free(state->members[i].outcome);
    }
    free(state->members);
    mdsi_digests_free(&state->files);
    mdsi_digests_free(&state->drawings);
    mdsi_blocks_free(&state->blocks);
    mdsi_output_free(&output);
    return status;
}

/* As for any output, the option `to` or else the path must tell the format. */
static mds_status start(mdsi_pipeline *pipeline, const mds_options *options, const char *path,
                        mds_error *error) {
    mds_options given;
    MDSI_CHECK(mdsi_copy_sized(&given, sizeof given, options, "MDS_OPTIONS_INIT", error));
    const char *format = mds_format_of_path(given.to ? given.to : path, NULL);
    if (strcmp(path, "-") == 0 && !given.to) {
        format = given.to = "mdz";
    }
    if (!format || strcmp(format, "mdz") != 0) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT, "an archive is a .mdz, and '%.300s' is not",
                         given.to ? given.to : path);
    }
    return mdsi_pipeline_start(pipeline, &given, path, error);
}

mds_status mds_pack(const mds_pack_input *inputs, size_t count, const char *path,
                    const mds_options *options, mds_packed_function on_packed, void *context,
                    mds_error *error) {
    if (!path || count == 0) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT, "an archive needs a path and an input");
    }
    mdsi_pipeline pipeline;
    MDSI_CHECK(start(&pipeline, options, path, error));
    mds_error own = {0};
    packing state = {.options = &pipeline.options,
                     .inputs = inputs,
                     .count = count,
                     .on_packed = on_packed,
                     .context = context,
                     .blocks = {.jobs = pipeline.options.jobs, .spool = MDSI_NO_STORAGE},
                     .error = &own};
    const mds_status status = pack_into(&state, path);
    if (status != MDS_OK && error) {
        *error = own;
    }
    return status;
}

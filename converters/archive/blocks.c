#include "converters/archive/blocks.h"

#include "formats/common/io/parallel.h"
#include "lib/base/memory.h"
#include "lib/document/identity.h"
#include <stdlib.h>

/* Each record in hand takes some megabytes. Several for each thread even out their times. */
enum { MOST_THREADS = 12, BLOCKS_A_THREAD = 3 };

typedef struct encoding {
    const mdsi_mdz_record *records;
    const mdsi_mdz_drawing *drawings; /* or NULL, for: */
    const mdsi_mdz_entry *entries;
    mdsi_mdz_bytes *streams;
} encoding;

static mds_status fail_check(mds_error *error) {
    return mdsi_fail(
        error, MDS_ERROR_UNSUPPORTED,
        "what was packed does not decode to the same again, so no archive was written; "
        "this is a fault of mdspline or of the machine");
}

static mds_status check_drawings(mdsi_mdz_decoder *decoder, const mdsi_mdz_drawing *drawings,
                                 size_t count, mds_error *error) {
    const mds_options unlimited = {.max_input_bytes = SIZE_MAX, .max_control_points = SIZE_MAX};
    for (size_t i = 0; i < count; i++) {
        mds_document *decoded = NULL;
        double bound = 0;
        const mds_status status =
            mdsi_mdz_next_document(decoder, &unlimited, i + 1 == count, &decoded, &bound, error);
        const bool same = decoded && mdsi_same_document(decoded, drawings[i].document) &&
                          bound >= drawings[i].bound;
        mds_document_free(decoded);
        if (!same) {
            return status == MDS_ERROR_MEMORY ? status : fail_check(error);
        }
    }
    return MDS_OK;
}

static mds_status encode_block(void *context, size_t index, mds_error *error) {
    const encoding *all = context;
    const mdsi_mdz_drawing *drawings = all->drawings + all->records[index].first;
    const size_t count = all->records[index].count;
    mdsi_mdz_bytes *stream = &all->streams[index];
    MDSI_CHECK(mdsi_mdz_encode(drawings, count, MDZ_VERSION, NULL, stream, error));
    mdsi_mdz_decoder *decoder = NULL;
    mds_status status = mdsi_mdz_open(stream->bytes, stream->size, MDZ_VERSION, &decoder, error);
    status = status == MDS_OK ? check_drawings(decoder, drawings, count, error) : status;
    mdsi_mdz_close(decoder);
    return status;
}

static mds_status encode_page(void *context, size_t index, mds_error *error) {
    const encoding *all = context;
    const mdsi_mdz_entry *entries = all->entries + all->records[index].first;
    const size_t count = all->records[index].count;
    MDSI_CHECK(mdsi_mdz_encode_page(entries, count, &all->streams[index], error));
    mdsi_mdz_entry *decoded = mdsi_allocate(count, sizeof *decoded);
    char *names = NULL;
    const mds_status status =
        decoded ? mdsi_mdz_decode_page(all->streams[index], count, count, decoded, &names, error)
                : mdsi_no_memory(error);
    bool same = names != NULL;
    for (size_t i = 0; same && i < count; i++) {
        same = decoded[i].drawing == entries[i].drawing &&
               strcmp(decoded[i].name, entries[i].name) == 0;
    }
    free(names);
    free(decoded);
    return status == MDS_OK && !same ? fail_check(error) : status;
}

static size_t thread_count(const mdsi_blocks *blocks) {
    return blocks->jobs < MOST_THREADS ? (size_t)blocks->jobs : MOST_THREADS;
}

/* Encodes and spools the records that have not been. */
static mds_status spool_records(mdsi_blocks *blocks, mdsi_task *encode, encoding all,
                                mds_error *error) {
    const size_t count = blocks->record_count - blocks->spooled;
    all.records = blocks->records + blocks->spooled;
    all.streams = calloc(count + 1, sizeof *all.streams);
    if (!all.streams) {
        return mdsi_no_memory(error);
    }
    mds_status status = mdsi_parallel_for(count, (int)thread_count(blocks), encode, &all, error);
    for (size_t i = 0; i < count; i++) {
        mdsi_mdz_record *record = &blocks->records[blocks->spooled++];
        record->offset = blocks->spool.size;
        record->size = all.streams[i].size;
        status = status == MDS_OK ? mdsi_mdz_spool(&blocks->spool, all.streams[i], error) : status;
        free(all.streams[i].bytes);
    }
    free(all.streams);
    return status;
}

static mds_status add_record(mdsi_blocks *blocks, size_t first, size_t count, mds_error *error) {
    if (!MDSI_RESERVE(blocks->records, blocks->record_capacity, blocks->record_count + 1)) {
        return mdsi_no_memory(error);
    }
    blocks->records[blocks->record_count++] = (mdsi_mdz_record){.count = count, .first = first};
    return MDS_OK;
}

static void drop_waiting(mdsi_blocks *blocks) {
    for (size_t i = 0; i < blocks->waiting_count; i++) {
        mds_document_free(blocks->waiting[i].document);
    }
    blocks->waiting_count = blocks->waiting_points = 0;
}

static mds_status end_block(mdsi_blocks *blocks, bool last, mds_error *error) {
    if (blocks->open_count > 0) {
        MDSI_CHECK(add_record(blocks, blocks->waiting_count - blocks->open_count,
                              blocks->open_count, error));
    }
    blocks->open_count = blocks->open_points = 0;
    const size_t enough = thread_count(blocks) * BLOCKS_A_THREAD;
    if (last || blocks->record_count - blocks->spooled >= enough ||
        blocks->waiting_points / enough >= blocks->block_points) {
        MDSI_CHECK(
            spool_records(blocks, encode_block, (encoding){.drawings = blocks->waiting}, error));
        drop_waiting(blocks);
    }
    return MDS_OK;
}

mds_status mdsi_blocks_add(mdsi_blocks *blocks, mdsi_mdz_drawing drawing, mds_error *error) {
    if (!MDSI_RESERVE(blocks->waiting, blocks->waiting_capacity, blocks->waiting_count + 1)) {
        mds_document_free(drawing.document);
        return mdsi_no_memory(error);
    }
    const size_t points = mdsi_document_point_count(drawing.document);
    blocks->waiting[blocks->waiting_count++] = drawing;
    blocks->drawing_count++;
    blocks->waiting_points += points;
    blocks->open_points += points;
    const bool full =
        ++blocks->open_count == MDZ_MOST_IN_RECORD || blocks->open_points >= blocks->block_points;
    return full ? end_block(blocks, false, error) : MDS_OK;
}

mds_status mdsi_blocks_write(mdsi_blocks *blocks, const mdsi_mdz_entry *entries, size_t count,
                             mdsi_output *output, mds_error *error) {
    MDSI_CHECK(end_block(blocks, true, error));
    const size_t block_count = blocks->record_count;
    for (size_t first = 0; first < count; first += blocks->page_names) {
        MDSI_CHECK(add_record(
            blocks, first, count - first < blocks->page_names ? count - first : blocks->page_names,
            error));
    }
    MDSI_CHECK(spool_records(blocks, encode_page, (encoding){.entries = entries}, error));
    const mdsi_mdz_directory directory = {
        mdsi_allocate(blocks->record_count, sizeof *directory.records),
        blocks->record_count - block_count, block_count};
    if (!directory.records) {
        return mdsi_no_memory(error);
    }
    for (size_t i = 0; i < blocks->record_count; i++) {
        directory.records[i] = blocks->records[(i + block_count) % blocks->record_count];
    }
    const mds_status status = mdsi_mdz_write_collection(output, &directory, &blocks->spool, error);
    free(directory.records);
    return status;
}

void mdsi_blocks_free(mdsi_blocks *blocks) {
    drop_waiting(blocks);
    free(blocks->waiting);
    free(blocks->records);
    mdsi_storage_close(&blocks->spool);
}

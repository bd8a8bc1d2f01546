/* An open archive: its members, grouped by the blocks that hold them. */
#include "converters/pipeline/options.h"
#include "converters/pipeline/read.h"
#include "formats/mdz/collection.h"
#include "lib/base/memory.h"
#include <mdspline/archive.h>
#include <stdlib.h>

struct mds_archive {
    mdsi_mdz_collection collection;
    const mdsi_mdz_entry **by_drawing;
    size_t *starts; /* in that, of each block that has an open member; and then the end */
    size_t block_count;
};

static int by_drawing(const void *left, const void *right) {
    const mdsi_mdz_entry *a = *(const mdsi_mdz_entry *const *)left;
    const mdsi_mdz_entry *b = *(const mdsi_mdz_entry *const *)right;
    return a->drawing != b->drawing ? (a->drawing > b->drawing) - (a->drawing < b->drawing)
                                    : (a > b) - (a < b);
}

static mds_status group_members(mds_archive *archive, mds_error *error) {
    const mdsi_mdz_collection *collection = &archive->collection;
    archive->by_drawing = mdsi_allocate(collection->count + 1, sizeof *archive->by_drawing);
    archive->starts = mdsi_allocate(collection->directory.block_count + 1, sizeof *archive->starts);
    if (!archive->by_drawing || !archive->starts) {
        return mdsi_no_memory(error);
    }
    for (size_t i = 0; i < collection->count; i++) {
        archive->by_drawing[i] = &collection->members[i];
    }
    qsort((void *)archive->by_drawing, collection->count, sizeof *archive->by_drawing, by_drawing);
    const mdsi_mdz_record *last = NULL;
    for (size_t i = 0; i < collection->count; i++) {
        const mdsi_mdz_record *block =
            mdsi_mdz_block_of(collection, archive->by_drawing[i]->drawing);
        if (block != last) {
            archive->starts[archive->block_count++] = i;
        }
        last = block;
    }
    archive->starts[archive->block_count] = collection->count;
    return MDS_OK;
}

mds_status mds_archive_open(const char *path, const char *const *names, size_t name_count,
                            const mds_options *options, mds_archive **result, mds_error *error) {
    *result = NULL;
    mds_options settled;
    MDSI_CHECK(mdsi_options_settle(options, &settled, error));
    mds_archive *archive = calloc(1, sizeof *archive);
    if (!archive) {
        return mdsi_no_memory(error);
    }
    mdsi_mdz_collection *collection = &archive->collection;
    collection->store = MDSI_NO_STORAGE;
    mds_status status = mdsi_storage_open(&collection->store, path, settled.max_input_bytes, error);
    status = status == MDS_OK
                 ? mdsi_mdz_open_collection(collection, names, name_count, &settled, error)
                 : status;
    status = status == MDS_OK ? group_members(archive, error) : status;
    if (status == MDS_OK) {
        *result = archive;
        return MDS_OK;
    }
    mds_archive_close(archive);
    if (error) {
        error->file = path;
    }
    return status;
}

void mds_archive_close(mds_archive *archive) {
    if (archive) {
        mdsi_mdz_close_collection(&archive->collection);
        free((void *)archive->by_drawing);
        free(archive->starts);
        free(archive);
    }
}

const char *mds_archive_damage(const mds_archive *archive) {
    return archive->collection.damage[0] ? archive->collection.damage : NULL;
}

size_t mds_archive_member_count(const mds_archive *archive) {
    return archive->collection.count;
}

const char *mds_archive_member_name(const mds_archive *archive, size_t index) {
    return index < archive->collection.count ? archive->collection.members[index].name : NULL;
}

size_t mds_archive_block_count(const mds_archive *archive) {
    return archive->block_count;
}

static mds_status decode(const mdsi_mdz_collection *collection, mdsi_mdz_block_reader *reader,
                         size_t drawing, const mds_options *options, mds_document **document,
                         mds_member *member, mds_error *error) {
    MDSI_CHECK(mdsi_mdz_seek(collection, reader, drawing, options, error));
    const size_t start = mdsi_mdz_position(reader->decoder);
    MDSI_CHECK(mdsi_mdz_next_document(reader->decoder, options, mdsi_mdz_at_last(reader), document,
                                      &member->bound, error));
    reader->next++;
    /* A decoder is some bytes ahead, so the first drawing has those and the last may have none. */
    member->bytes =
        mdsi_mdz_position(reader->decoder) - (drawing == reader->record->first ? 0 : start);
    return MDS_OK;
}

/* Equal members share a drawing, so options that change it work on a copy. */
static bool visit_as_read(mds_member member, const mds_options *options, mds_member_function visit,
                          void *context) {
    if (!member.document || !(options->input_unit || options->layers || options->names ||
                              options->colors || options->join_tolerance.value > 0)) {
        return visit(context, &member);
    }
    mdsi_messages messages = {.options = options};
    mds_error failure = {0};
    mdsi_reader reader = {.options = options, .messages = &messages, .error = &failure};
    const bool done = mds_document_copy(member.document, &reader.document, &failure) == MDS_OK &&
                      mdsi_finish_reading(&reader, mdsi_format_named("mdz")) == MDS_OK;
    member.document = done ? reader.document : NULL;
    member.failure = done ? NULL : &failure;
    const bool more = visit(context, &member);
    mds_document_free(reader.document);
    return more;
}

mds_status mds_archive_read_block(const mds_archive *archive, size_t block,
                                  const mds_options *options, mds_member_function visit,
                                  void *context, mds_error *error) {
    mds_options settled;
    MDSI_CHECK(mdsi_options_settle(options, &settled, error));
    if (block >= archive->block_count) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT,
                         "there is no block %zu among the %zu that are open", block,
                         archive->block_count);
    }
    mdsi_mdz_block_reader reader = {0};
    mds_document *document = NULL;
    mds_member member = {0};
    mds_error failure = {0};
    bool more = true;
    for (size_t i = archive->starts[block]; more && i < archive->starts[block + 1]; i++) {
        const mdsi_mdz_entry *entry = archive->by_drawing[i];
        if (!member.failure && (!document || entry->drawing >= reader.next)) {
            mds_document_free(document);
            document = NULL;
            if (decode(&archive->collection, &reader, entry->drawing, &settled, &document, &member,
                       &failure) != MDS_OK) {
                member = (mds_member){.failure = &failure};
            }
        }
        member.index = (size_t)(entry - archive->collection.members);
        member.name = entry->name;
        member.document = document;
        more = visit_as_read(member, &settled, visit, context);
    }
    mds_document_free(document);
    mdsi_mdz_leave_block(&reader);
    return more ? MDS_OK : mdsi_fail(error, MDS_ERROR_CANCELLED, "cancelled");
}

#include "formats/mdz/collection.h"

#include "lib/base/memory.h"
#include <stdlib.h>

/* What a member counts for beside its name, against the limit on input. */
enum { MEMBER_BULK = 96 };

typedef struct opening {
    mdsi_mdz_collection *collection;
    mdsi_names wanted;
    bool *found;             /* for each of those */
    mdsi_mdz_entry *entries; /* of one page */
    size_t drawing_count;
    size_t bulk_left;
    size_t lost_names, lost_blocks;
    mds_error *error;
} opening;

static mds_status add_member(opening *state, const char *name, size_t drawing) {
    mdsi_mdz_collection *collection = state->collection;
    const size_t length = strlen(name);
    if (length + MEMBER_BULK > state->bulk_left) {
        return mdsi_fail(
            state->error, MDS_ERROR_LIMIT,
            "the archive's index unpacks to more than the limit that --max-input raises");
    }
    state->bulk_left -= length + MEMBER_BULK;
    const size_t index = mdsi_names_add(&collection->names, name, length);
    if (index == MDSI_NOT_FOUND ||
        !MDSI_RESERVE(collection->members, collection->capacity, index + 1)) {
        return mdsi_no_memory(state->error);
    }
    if (index == collection->count) {
        collection->members[collection->count++] =
            (mdsi_mdz_entry){.name = collection->names.items[index], .drawing = drawing};
    }
    return MDS_OK;
}

/* Whether the name is asked for, or a folder that it lies in. A slash may end that. */
static bool is_wanted(opening *state, const char *name) {
    bool wanted = state->wanted.count == 0;
    for (size_t length = 1; name[length - 1] && state->wanted.count > 0; length++) {
        if (!name[length] || name[length] == '/' || name[length - 1] == '/') {
            const size_t index = mdsi_names_find(&state->wanted, name, length);
            if (index != MDSI_NOT_FOUND) {
                wanted = state->found[index] = true;
            }
        }
    }
    return wanted;
}

/* `*names` is NULL if the page is lost. */
static mds_status read_page(opening *state, size_t page, bool whole, char **names) {
    const mdsi_mdz_record *record = &state->collection->directory.records[page];
    mdsi_mdz_bytes stream;
    *names = NULL;
    MDSI_CHECK(mdsi_mdz_read_record(&state->collection->store, record, &stream, state->error));
    const size_t wanted = whole ? record->count : 1;
    const mds_status status = stream.bytes
                                  ? mdsi_mdz_decode_page(stream, record->count, wanted,
                                                         state->entries, names, state->error)
                                  : MDS_OK;
    free(stream.bytes);
    for (size_t i = 0; *names && i < wanted; i++) {
        if (state->entries[i].drawing >= state->drawing_count) {
            free(*names);
            *names = NULL;
        }
    }
    state->lost_names += *names ? 0 : record->count;
    return status;
}

static mds_status add_page(opening *state, size_t page) {
    char *names = NULL;
    mds_status status = read_page(state, page, true, &names);
    for (size_t i = 0;
         names && status == MDS_OK && i < state->collection->directory.records[page].count; i++) {
        const mdsi_mdz_entry *entry = &state->entries[i];
        status =
            is_wanted(state, entry->name) ? add_member(state, entry->name, entry->drawing) : MDS_OK;
    }
    free(names);
    return status;
}

/* Whether a wanted name or folder may lie from `first` on and before `next`, which may be NULL. */
static bool may_hold(const opening *state, const char *first, const char *next) {
    for (size_t i = 0; i < state->wanted.count; i++) {
        const char *name = state->wanted.items[i];
        if (strncmp(first, name, strlen(name)) <= 0 && (!next || strcmp(name, next) < 0)) {
            return true;
        }
    }
    return false;
}

/* The first name of each page tells which must be decoded. */
static mds_status add_wanted_pages(opening *state) {
    char *next = NULL;
    mds_status status = MDS_OK;
    for (size_t page = state->collection->directory.page_count; page-- > 0 && status == MDS_OK;) {
        char *first = NULL;
        status = read_page(state, page, false, &first);
        if (first) {
            status = may_hold(state, first, next) ? add_page(state, page) : MDS_OK;
            free(next);
            next = first;
        }
    }
    free(next);
    for (size_t i = 0; status == MDS_OK && i < state->wanted.count; i++) {
        if (!state->found[i]) {
            status = mdsi_fail(state->error, MDS_ERROR_INPUT,
                               "the archive has no member '%.300s'%s", state->wanted.items[i],
                               state->lost_names ? ", or the name is lost, as its index is damaged"
                                                 : "; 'mdspline list' names those it has");
        }
    }
    return status;
}

/* Counts the damaged blocks. A drawing in another whose names are lost is called by its number. */
static mds_status check_blocks(opening *state, const bool *named) {
    const mdsi_mdz_directory *directory = &state->collection->directory;
    for (size_t i = 0; i < directory->block_count; i++) {
        const mdsi_mdz_record *block = &directory->records[directory->page_count + i];
        mdsi_mdz_bytes stream;
        MDSI_CHECK(mdsi_mdz_read_record(&state->collection->store, block, &stream, state->error));
        const bool whole = stream.bytes != NULL;
        free(stream.bytes);
        state->lost_blocks += !whole;
        for (size_t j = block->first; whole && named && j < block->first + block->count; j++) {
            char name[64];
            mdsi_print(name, sizeof name, "lost+found/%zu", j + 1);
            MDSI_CHECK(named[j] ? MDS_OK : add_member(state, name, j));
        }
    }
    return MDS_OK;
}

static mds_status add_all(opening *state) {
    mdsi_mdz_collection *collection = state->collection;
    for (size_t page = 0; page < collection->directory.page_count; page++) {
        MDSI_CHECK(add_page(state, page));
    }
    bool *named = state->lost_names ? calloc(state->drawing_count, sizeof *named) : NULL;
    if (state->lost_names && !named) {
        return mdsi_no_memory(state->error);
    }
    for (size_t i = 0; named && i < collection->count; i++) {
        named[collection->members[i].drawing] = true;
    }
    const mds_status status = check_blocks(state, named);
    free(named);
    MDSI_CHECK(status);
    bool intact = false;
    MDSI_CHECK(mdsi_mdz_is_intact(&collection->store, &intact, state->error));
    char names[128] = "";
    if (state->lost_names > 0) {
        mdsi_print(names, sizeof names,
                   ", and %zu name%s: drawings that have none left are in lost+found",
                   state->lost_names, state->lost_names == 1 ? "" : "s");
    }
    if (!intact || state->lost_names > 0 || state->lost_blocks > 0) {
        mdsi_print(collection->damage, sizeof collection->damage,
                   "the archive is damaged or cut short: it has lost %zu of %zu block%s%s",
                   state->lost_blocks, collection->directory.block_count,
                   collection->directory.block_count == 1 ? "" : "s", names);
    }
    return MDS_OK;
}

/* A header that is not a collection's is believed only if the checksum is right. */
static mds_status find_directory(mdsi_mdz_collection *collection, mds_error *error) {
    const mdsi_storage *store = &collection->store;
    uint8_t header[MDZ_HEADER_SIZE] = {0};
    const size_t size = store->size < sizeof header ? (size_t)store->size : sizeof header;
    MDSI_CHECK(mdsi_storage_read(store, 0, size, header, error));
    const bool marked = memcmp(header, "MDZ", size < 3 ? size : 3) == 0;
    bool other = false;
    if (marked && (header[3] != MDZ_VERSION || header[4] != MDZ_COLLECTION)) {
        MDSI_CHECK(mdsi_mdz_is_intact(store, &other, error));
    }
    if (other) {
        return header[3] > MDZ_VERSION ? mdsi_mdz_fail_version(header[3], error)
                                       : mdsi_fail(error, MDS_ERROR_INPUT,
                                                   "this .mdz holds a single drawing and has no "
                                                   "members; 'mdspline convert' reads it");
    }
    MDSI_CHECK(mdsi_mdz_read_directory(store, &collection->directory, error));
    if (collection->directory.records) {
        return MDS_OK;
    }
    return marked
               ? mdsi_mdz_fail_damaged(error)
               : mdsi_fail(error, MDS_ERROR_INPUT, "this is no archive; 'mdspline pack' makes one");
}

static int by_name(const void *a, const void *b) {
    return strcmp(((const mdsi_mdz_entry *)a)->name, ((const mdsi_mdz_entry *)b)->name);
}

static mds_status find_members(opening *state, const char *const *names, size_t name_count) {
    mdsi_mdz_collection *collection = state->collection;
    for (size_t i = 0; i < name_count; i++) {
        const char *name = names[i] + (strncmp(names[i], "./", 2) == 0 ? 2 : 0);
        if (mdsi_names_add(&state->wanted, name, strlen(name)) == MDSI_NOT_FOUND) {
            return mdsi_no_memory(state->error);
        }
    }
    MDSI_CHECK(name_count > 0 ? add_wanted_pages(state) : add_all(state));
    if (collection->count > 1) {
        qsort(collection->members, collection->count, sizeof *collection->members, by_name);
    }
    return MDS_OK;
}

mds_status mdsi_mdz_open_collection(mdsi_mdz_collection *collection, const char *const *names,
                                    size_t name_count, const mds_options *options,
                                    mds_error *error) {
    MDSI_CHECK(find_directory(collection, error));
    const mdsi_mdz_directory *directory = &collection->directory;
    const mdsi_mdz_record *last =
        &directory->records[directory->page_count + directory->block_count - 1];
    opening state = {.collection = collection,
                     .found = calloc(name_count + 1, sizeof *state.found),
                     .entries = mdsi_allocate(MDZ_MOST_IN_RECORD, sizeof *state.entries),
                     .drawing_count = last->first + last->count,
                     .bulk_left = options->max_input_bytes,
                     .error = error};
    const mds_status status = state.found && state.entries ? find_members(&state, names, name_count)
                                                           : mdsi_no_memory(error);
    mdsi_names_free(&state.wanted);
    free(state.found);
    free(state.entries);
    return status;
}

void mdsi_mdz_close_collection(mdsi_mdz_collection *collection) {
    mdsi_storage_close(&collection->store);
    free(collection->directory.records);
    free(collection->members);
    mdsi_names_free(&collection->names);
}

const mdsi_mdz_record *mdsi_mdz_block_of(const mdsi_mdz_collection *collection, size_t drawing) {
    const mdsi_mdz_record *block = collection->directory.records + collection->directory.page_count;
    for (size_t count = collection->directory.block_count; count > 1; count -= count / 2) {
        block += block[count / 2].first <= drawing ? count / 2 : 0;
    }
    return block;
}

mds_status mdsi_mdz_seek(const mdsi_mdz_collection *collection, mdsi_mdz_block_reader *block,
                         size_t drawing, const mds_options *options, mds_error *error) {
    if (!block->record) {
        block->record = mdsi_mdz_block_of(collection, drawing);
        block->next = block->record->first;
        MDSI_CHECK(mdsi_mdz_read_record(&collection->store, block->record, &block->stream, error));
        if (!block->stream.bytes) {
            const size_t index = (size_t)(block->record - collection->directory.records) -
                                 collection->directory.page_count;
            return mdsi_fail(error, MDS_ERROR_INPUT,
                             "lost: block %zu of the archive is damaged or cut short", index + 1);
        }
        MDSI_CHECK(mdsi_mdz_open(block->stream.bytes, block->stream.size, MDZ_VERSION,
                                 &block->decoder, error));
    }
    for (; block->next < drawing; block->next++) {
        mds_document *passed = NULL;
        double bound = 0;
        MDSI_CHECK(mdsi_mdz_next_document(block->decoder, options, false, &passed, &bound, error));
        mds_document_free(passed);
    }
    return MDS_OK;
}

void mdsi_mdz_leave_block(mdsi_mdz_block_reader *block) {
    mdsi_mdz_close(block->decoder);
    free(block->stream.bytes);
}

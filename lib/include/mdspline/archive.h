/* Archives: a collection of named drawings, its members, in one .mdz file. To read a single member,
 * give mds_read_file the option `member`. */
#ifndef MDSPLINE_ARCHIVE_H
#define MDSPLINE_ARCHIVE_H

#include <mdspline/options.h>

/* One drawing to pack. Its name is a relative path: parts between slashes, of which none is empty,
 * "." or "..", and 4,095 bytes at most. */
typedef struct mds_pack_input {
    const char *name;
    const char *path;             /* a file of any format; or NULL, for: */
    const mds_document *document; /* may be NULL if there is a path */
} mds_pack_input;

/* Tells what came of inputs[index], right after its messages: a report or a failure, and NULL for
 * the other. It is called once for each input, on the thread of the call. */
typedef void (*mds_packed_function)(void *context, size_t index, const mds_report *report,
                                    const mds_error *failure);

/* Converts each input under the options, as for a .mdz of its own, and writes all to one archive.
 * Each block is decoded and compared first, and the archive appears whole or not at all. Two inputs
 * of one name fail the call. An input that cannot be read or converted is left out; it fails the
 * call if `on_packed` is NULL, or if no input is left. */
MDS_API mds_status mds_pack(const mds_pack_input *inputs, size_t count, const char *path,
                            const mds_options *options, mds_packed_function on_packed,
                            void *context, mds_error *error);

/* An open archive. It may be shared between threads. */
typedef struct mds_archive mds_archive;

/* Opens the members that `names` select, each a member's name or a folder of members; a name that
 * selects none fails. With no names (NULL and 0) it opens all, and checks the whole file. */
MDS_API mds_status mds_archive_open(const char *path, const char *const *names, size_t name_count,
                                    const mds_options *options, mds_archive **result,
                                    mds_error *error);
MDS_API void mds_archive_close(mds_archive *archive);

/* What opening found to be damaged, as a sentence; NULL if nothing. What is whole can be read. */
MDS_API const char *mds_archive_damage(const mds_archive *archive);

/* The open members, in the order of their names. Whatever the file says, a name keeps the rule of
 * mds_pack_input, so it cannot lead out of a folder. An index out of range gives NULL. */
MDS_API size_t mds_archive_member_count(const mds_archive *archive);
MDS_API const char *mds_archive_member_name(const mds_archive *archive, size_t index);

/* A member that has been decoded. It is the library's, which may add fields, and lasts for one call
 * of an mds_member_function. */
typedef struct mds_member {
    size_t index;
    const char *name;
    const mds_document *document; /* NULL if it is lost or the options refuse it, and then: */
    const mds_error *failure;
    double bound; /* it was stored within this distance of its source, in its unit; 0 if exact */
    size_t bytes; /* about what its drawing takes of the archive; equal drawings share them */
} mds_member;

/* Returning false ends the call with MDS_ERROR_CANCELLED. */
typedef bool (*mds_member_function)(void *context, const mds_member *member);

/* Members are decoded by the block. Each open member is in one of these, and different blocks may
 * be read on different threads. */
MDS_API size_t mds_archive_block_count(const mds_archive *archive);

/* Calls `visit` for each open member of a block, those that are lost too. The options of
 * input apply to each drawing, as in mds_read_file, and its messages come right before its visit.
 */
MDS_API mds_status mds_archive_read_block(const mds_archive *archive, size_t block,
                                          const mds_options *options, mds_member_function visit,
                                          void *context, mds_error *error);

#endif

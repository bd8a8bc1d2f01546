#include "formats/common/io/storage.h"

#include "formats/common/io/destination.h"
#include "formats/common/io/system.h"
#include "lib/base/error.h"
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool mdsi_regular_size(const char *path, uint64_t *size) {
    struct stat facts;
    const bool regular =
        strcmp(path, "-") != 0 && stat(path, &facts) == 0 && S_ISREG(facts.st_mode);
    *size = regular ? (uint64_t)facts.st_size : 0;
    return regular;
}

mds_status mdsi_storage_open(mdsi_storage *store, const char *path, size_t max_bytes,
                             mds_error *error) {
    if (mdsi_regular_size(path, &store->size)) {
        store->descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
        if (store->descriptor < 0) {
            return mdsi_system_fail(error, errno, "open", path);
        }
        char start[2];
        if (pread(store->descriptor, start, 2, 0) != 2 || memcmp(start, "\x1F\x8B", 2) != 0) {
            return MDS_OK;
        }
        mdsi_storage_close(store);
    }
    MDSI_CHECK(mdsi_input_from_file(path, max_bytes, &store->whole, error));
    store->bytes = store->whole.bytes;
    store->size = store->whole.size;
    return MDS_OK;
}

mds_status mdsi_storage_create(mdsi_storage *store, const char *output, mds_error *error) {
    struct stat facts;
    const bool on_disk =
        strcmp(output, "-") != 0 && (lstat(output, &facts) != 0 || S_ISREG(facts.st_mode));
    if (on_disk && mdsi_open_unlinked(output, &store->descriptor) == 0) {
        return MDS_OK;
    }
    FILE *file = tmpfile();
    store->descriptor = file ? fcntl(fileno(file), F_DUPFD_CLOEXEC, 0) : -1;
    const int code = errno;
    if (file) {
        (void)fclose(file);
    }
    return store->descriptor < 0 ? mdsi_system_fail(error, code, "make a temporary file", output)
                                 : MDS_OK;
}

mds_status mdsi_storage_append(mdsi_storage *store, const void *bytes, size_t size,
                               mds_error *error) {
    const int code = mdsi_write_all(store->descriptor, bytes, size);
    store->size += size;
    return code != 0 ? mdsi_system_fail(error, code, "write", NULL) : MDS_OK;
}

mds_status mdsi_storage_read(const mdsi_storage *store, uint64_t offset, size_t size, void *bytes,
                             mds_error *error) {
    if (store->descriptor < 0) {
        memcpy(bytes, store->bytes + offset, size);
        return MDS_OK;
    }
    for (size_t done = 0; done < size;) {
        const ssize_t count =
            pread(store->descriptor, (char *)bytes + done, size - done, (off_t)(offset + done));
        if (count == 0 || (count < 0 && errno != EINTR)) {
            return mdsi_system_fail(error, count == 0 ? EIO : errno, "read", NULL);
        }
        done += count > 0 ? (size_t)count : 0;
    }
    return MDS_OK;
}

void mdsi_storage_close(mdsi_storage *store) {
    if (store->descriptor >= 0) {
        (void)close(store->descriptor);
    }
    mdsi_input_free(&store->whole);
    *store = MDSI_NO_STORAGE;
}

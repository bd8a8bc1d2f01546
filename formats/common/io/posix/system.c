#include "formats/common/io/system.h"

#include "lib/base/error.h"
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

void mdsi_system_error(mds_error *error, mds_status status, int code, const char *verb,
                       const char *path) {
    char cause[128] = "out of memory";
    if (code != ENOMEM && strerror_r(code, cause, sizeof cause) != 0) {
        mdsi_print(cause, sizeof cause, "error %d", code);
    }
    mdsi_error_set(error, status, 0, "cannot %s: %s", verb, cause);
    if (error) {
        error->file = path;
    }
}

int mdsi_open_input(const char *path, int *descriptor, uint64_t *size) {
    *descriptor = strcmp(path, "-") == 0 ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                         : open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    struct stat facts = {0};
    const bool failed = *descriptor < 0 || fstat(*descriptor, &facts) != 0;
    const int code = failed ? errno : (S_ISDIR(facts.st_mode) ? EISDIR : 0);
    *size = S_ISREG(facts.st_mode) ? (uint64_t)facts.st_size : 0;
    if (code != 0) {
        mdsi_close(*descriptor);
        *descriptor = -1;
    }
    return code;
}

void mdsi_close(int descriptor) {
    if (descriptor >= 0) {
        (void)close(descriptor);
    }
}

/* A parent process may have left a pipe that we share non-blocking. */
static bool should_retry(int descriptor, short event) {
    if (errno != EAGAIN) {
        return errno == EINTR;
    }
    struct pollfd wanted = {.fd = descriptor, .events = event};
    return poll(&wanted, 1, -1) >= 0 || errno == EINTR;
}

int mdsi_write_all(int descriptor, const char *bytes, size_t size) {
    while (size > 0) {
        const ssize_t written = write(descriptor, bytes, size);
        if (written >= 0) {
            bytes += written;
            size -= (size_t)written;
        } else if (!should_retry(descriptor, POLLOUT)) {
            return errno;
        }
    }
    return 0;
}

ptrdiff_t mdsi_read_some(int descriptor, char *bytes, size_t size) {
    ssize_t count;
    do {
        count = read(descriptor, bytes, size);
    } while (count < 0 && should_retry(descriptor, POLLIN));
    return count;
}

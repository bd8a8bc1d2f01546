#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for O_TMPFILE */
#include "formats/common/io/destination.h"

#include "formats/common/io/system.h"
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_LINKS = 40, MAX_ATTEMPTS = 1000, NEW_MODE = 0666, PERMISSIONS = 0777 };

static int code_of(int result) {
    return result < 0 ? errno : 0;
}

/* `result`, which may be `path`, becomes the path of `name` in the same folder. */
static int sibling(const char *path, const char *name, char result[PATH_MAX]) {
    const char *slash = strrchr(path, '/');
    const size_t kept = slash && name[0] != '/' ? (size_t)(slash - path) + 1 : 0;
    const size_t size = strlen(name) + 1;
    if (kept + size > PATH_MAX) {
        return ENAMETOOLONG;
    }
    memmove(result, path, kept);
    memcpy(result + kept, name, size);
    return 0;
}

/* Such as /dev/stdout leads to. Whoever opened it wants that very file written, not replaced. */
static bool names_descriptor(const char *path) {
    return strncmp(path, "/dev/fd/", 8) == 0 ||
           (strncmp(path, "/proc/", 6) == 0 && strstr(path, "/fd/"));
}

/* Unlike realpath, this also follows a link to a file that does not exist yet. */
static int follow_links(const char *path, char target[PATH_MAX]) {
    int code = sibling("", path, target);
    for (int i = 0; code == 0 && i < MAX_LINKS; i++) {
        char next[PATH_MAX];
        const ssize_t length =
            names_descriptor(target) ? -1 : readlink(target, next, sizeof next - 1);
        if (length < 0) {
            return 0;
        }
        next[length] = '\0';
        code = sibling(target, next, target);
    }
    return code != 0 ? code : ELOOP;
}

/* While a file has a temporary name, an interrupt has to wait. */
static sigset_t hold_signals(void) {
    sigset_t all;
    sigset_t before;
    (void)sigfillset(&all);
    (void)pthread_sigmask(SIG_BLOCK, &all, &before);
    return before;
}

static int temporary_name(const char *target, int attempt, char path[PATH_MAX]) {
    char name[64];
    (void)snprintf(name, sizeof name, ".mdspline-%ld-%d", (long)getpid(), attempt);
    return sibling(target, name, path);
}

static int create_temporary(const char *target, char path[PATH_MAX], mode_t mode, int *descriptor) {
    int code = EEXIST;
    for (int i = 0; code == EEXIST && i < MAX_ATTEMPTS; i++) {
        code = temporary_name(target, i, path);
        if (code == 0) {
            *descriptor = open(path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, mode);
            code = code_of(*descriptor);
        }
    }
    return code;
}

int mdsi_open_unlinked(const char *target, int *descriptor) {
    char path[PATH_MAX];
    const sigset_t before = hold_signals();
    int code = create_temporary(target, path, NEW_MODE, descriptor);
    if (code == 0) {
        code = code_of(unlink(path));
    }
    (void)pthread_sigmask(SIG_SETMASK, &before, NULL);
    return code;
}

static int open_nameless(const char *target, int *descriptor) {
#ifdef O_TMPFILE
    char folder[PATH_MAX];
    if (sibling(target, ".", folder) == 0) {
        *descriptor = open(folder, O_TMPFILE | O_RDWR | O_CLOEXEC, NEW_MODE);
        if (*descriptor >= 0) {
            return 0;
        }
    }
#endif
    return mdsi_open_unlinked(target, descriptor);
}

/* As far as we may: only root gives files away, and some file systems have no modes. */
static void copy_access(int descriptor, const struct stat *from) {
    mode_t mode = from->st_mode & PERMISSIONS;
    if (fchown(descriptor, from->st_uid, from->st_gid) != 0 &&
        fchown(descriptor, (uid_t)-1, from->st_gid) != 0) {
        /* Our group is not the one that was trusted: it gets what everyone gets. */
        mode = (mode & ~(mode_t)S_IRWXG) | (mode & S_IRWXO) << 3;
    }
    (void)fchmod(descriptor, mode);
}

int mdsi_destination_open(mdsi_destination *destination, const char *path) {
    *destination = (mdsi_destination){.descriptor = -1};
    if (strcmp(path, "-") == 0) {
        destination->descriptor = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
        return code_of(destination->descriptor);
    }
    char target[PATH_MAX];
    const int code = follow_links(path, target);
    if (code != 0) {
        return code;
    }
    struct stat old;
    destination->replaces = stat(target, &old) == 0;
    if (!destination->replaces && (errno != ENOENT || path[0] == '\0')) {
        return errno;
    }
    if (names_descriptor(target) || (destination->replaces && !S_ISREG(old.st_mode))) {
        destination->descriptor = open(target, O_WRONLY | O_APPEND | O_CLOEXEC | O_NOCTTY);
        return code_of(destination->descriptor);
    }
    if (destination->replaces && faccessat(AT_FDCWD, target, W_OK, AT_EACCESS) != 0) {
        return errno;
    }
    const size_t size = strlen(target) + 1;
    destination->target = malloc(size);
    if (!destination->target) {
        return ENOMEM;
    }
    memcpy(destination->target, target, size);
    const int opened = open_nameless(target, &destination->descriptor);
    if (opened == 0 && destination->replaces) {
        copy_access(destination->descriptor, &old);
    }
    return opened;
}

static int link_to(int descriptor, const char *path) {
    char source[64];
    (void)snprintf(source, sizeof source, "/proc/self/fd/%d", descriptor);
    return code_of(linkat(AT_FDCWD, source, AT_FDCWD, path, AT_SYMLINK_FOLLOW));
}

static int link_temporary(const mdsi_destination *destination, char path[PATH_MAX]) {
    int code = EEXIST;
    for (int i = 0; code == EEXIST && i < MAX_ATTEMPTS; i++) {
        code = temporary_name(destination->target, i, path);
        if (code == 0) {
            code = link_to(destination->descriptor, path);
        }
    }
    return code;
}

static int copy_file(int from, int to) {
    struct stat facts;
    if (fstat(from, &facts) != 0 || lseek(from, 0, SEEK_SET) != 0) {
        return errno;
    }
    copy_access(to, &facts);
    while (true) {
        char block[1 << 15];
        const ptrdiff_t count = mdsi_read_some(from, block, sizeof block);
        const int code = count < 0 ? errno : mdsi_write_all(to, block, (size_t)count);
        if (count <= 0 || code != 0) {
            return code;
        }
    }
}

/* A link cannot replace a file, so the file takes a temporary name and is renamed. */
static int rename_into_place(const mdsi_destination *destination) {
    char path[PATH_MAX];
    int code = link_temporary(destination, path);
    if (code != 0) {
        int copy = -1;
        code = create_temporary(destination->target, path, S_IRUSR | S_IWUSR, &copy);
        if (code != 0) {
            return code;
        }
        code = copy_file(destination->descriptor, copy);
        if (close(copy) != 0 && code == 0) {
            code = errno;
        }
    }
    if (code == 0) {
        code = code_of(rename(path, destination->target));
    }
    if (code != 0) {
        (void)unlink(path);
    }
    return code;
}

int mdsi_destination_commit(mdsi_destination *destination) {
    if (!destination->target ||
        (!destination->replaces && link_to(destination->descriptor, destination->target) == 0)) {
        return 0;
    }
    const sigset_t before = hold_signals();
    const int code = rename_into_place(destination);
    (void)pthread_sigmask(SIG_SETMASK, &before, NULL);
    return code;
}

void mdsi_destination_close(mdsi_destination *destination) {
    if (destination->descriptor >= 0) {
        (void)close(destination->descriptor);
    }
    free(destination->target);
    *destination = (mdsi_destination){.descriptor = -1};
}

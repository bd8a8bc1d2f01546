#include "../system.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { FOLDER_MODE = 0777 };

static cli_file_kind kind_of(mode_t mode) {
    if (S_ISREG(mode) || S_ISDIR(mode)) {
        return S_ISREG(mode) ? CLI_FILE : CLI_FOLDER;
    }
    return S_ISLNK(mode) ? CLI_LINK : CLI_SPECIAL;
}

cli_file cli_look_at(const char *path, bool follow_links) {
    struct stat facts;
    if ((follow_links ? stat : lstat)(path, &facts) != 0) {
        return (cli_file){.kind = CLI_MISSING, .trouble = errno};
    }
    return (cli_file){.kind = kind_of(facts.st_mode),
                      .id = {(uint64_t)facts.st_dev, (uint64_t)facts.st_ino},
                      .one_name = facts.st_nlink == 1};
}

int cli_make_folder(const char *path) {
    return mkdir(path, FOLDER_MODE) == 0 ? 0 : errno;
}

static int by_name(const struct dirent **a, const struct dirent **b) {
    return strcmp((*a)->d_name, (*b)->d_name);
}

int cli_walk_folder(const char *path, void (*visit)(void *context, const char *name),
                    void *context) {
    struct dirent **entries = NULL;
    const int count = scandir(path, &entries, NULL, by_name);
    if (count < 0) {
        return errno;
    }
    for (int i = 0; i < count; i++) {
        const char *name = entries[i]->d_name;
        if (strcmp(name, ".") != 0 && strcmp(name, "..") != 0) {
            visit(context, name);
        }
        free(entries[i]);
    }
    free((void *)entries);
    return 0;
}

void cli_describe_trouble(int code, char *text, size_t size) {
    (void)strerror_r(code, text, size);
}

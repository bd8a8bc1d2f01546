#include "../system.h"

#include <signal.h>
#include <stdio.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum { MAX_CORES = 256 };

void cli_prepare_process(void) {
    /* Lines are printed a character at a time, and should reach the terminal whole. */
    (void)setvbuf(stderr, NULL, _IOLBF, BUFSIZ);
    /* A limit on file size is then an error with a message, like a full disk. */
    (void)signal(SIGXFSZ, SIG_IGN);
}

int cli_core_count(void) {
    const long cores = sysconf(_SC_NPROCESSORS_ONLN);
    return cores < 1 ? 1 : (int)(cores < MAX_CORES ? cores : MAX_CORES);
}

int64_t cli_milliseconds(void) {
    struct timespec clock = {0};
    (void)clock_gettime(CLOCK_MONOTONIC, &clock);
    return (int64_t)clock.tv_sec * 1000 + clock.tv_nsec / 1000000;
}

bool cli_messages_reach_a_terminal(void) {
    return isatty(STDERR_FILENO);
}

void cli_lock_messages(void) {
    flockfile(stderr);
}

void cli_unlock_messages(void) {
    funlockfile(stderr);
}

bool cli_path_exists(const char *path) {
    struct stat facts;
    return lstat(path, &facts) == 0;
}

bool cli_is_folder(const char *path) {
    struct stat facts;
    return stat(path, &facts) == 0 && S_ISDIR(facts.st_mode);
}

bool cli_is_same_file(const char *a, const char *b) {
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && S_ISREG(first.st_mode) &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

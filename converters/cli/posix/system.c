#include "../system.h"

#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

enum { MAX_CORES = 256 };

static pthread_mutex_t message_lock;

void cli_prepare_process(void) {
    pthread_mutexattr_t nesting;
    (void)pthread_mutexattr_init(&nesting);
    (void)pthread_mutexattr_settype(&nesting, PTHREAD_MUTEX_RECURSIVE);
    (void)pthread_mutex_init(&message_lock, &nesting);
    (void)pthread_mutexattr_destroy(&nesting);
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
    (void)pthread_mutex_lock(&message_lock);
}

void cli_unlock_messages(void) {
    (void)pthread_mutex_unlock(&message_lock);
}

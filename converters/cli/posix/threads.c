/* Threads that an interrupt stops cleanly.
 *
 * The library holds signals back for the moment that an output has a temporary name, but only on
 * its own thread. So an interrupt is handed from thread to thread. Each stands still when it can
 * take it, and the last one ends the process with it. */
#include "../system.h"

#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

enum { MAX_THREADS = 1024, STACK_BYTES = 8 << 20, INTERRUPTS = 3 };

static const int interrupts[INTERRUPTS] = {SIGINT, SIGTERM, SIGHUP};
static atomic_int moving; /* threads that have neither stopped nor finished */
static atomic_int caught;

typedef struct crew {
    void (*work)(void *context);
    void *context;
    sigset_t held, usual;
} crew;

static void leave(void) {
    if (atomic_fetch_sub(&moving, 1) == 1 && caught != 0) {
        sigset_t none;
        (void)sigemptyset(&none);
        (void)signal(caught, SIG_DFL);
        (void)pthread_sigmask(SIG_SETMASK, &none, NULL);
        (void)raise(caught);
    }
}

static void stand_still(int number) {
    caught = number;
    leave();
    (void)kill(getpid(), number);
    while (true) {
        (void)pause();
    }
}

static void *run_thread(void *argument) {
    const crew *all = argument;
    (void)pthread_sigmask(SIG_SETMASK, &all->usual, NULL);
    all->work(all->context);
    (void)pthread_sigmask(SIG_BLOCK, &all->held, NULL);
    leave();
    return NULL;
}

/* Returns how many started: the work gets done with any number. */
static size_t start_threads(crew *all, pthread_t *threads, size_t count) {
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0) {
        return 0;
    }
    (void)pthread_attr_setstacksize(&attributes, STACK_BYTES);
    size_t started = 0;
    for (; started < count; started++) {
        moving++;
        if (pthread_create(&threads[started], &attributes, run_thread, all) != 0) {
            moving--;
            break;
        }
    }
    (void)pthread_attr_destroy(&attributes);
    return started;
}

void cli_run_threads(size_t count, void (*work)(void *context), void *context) {
    crew all = {.work = work, .context = context};
    (void)sigemptyset(&all.held);
    for (int i = 0; i < INTERRUPTS; i++) {
        (void)sigaddset(&all.held, interrupts[i]);
    }
    (void)pthread_sigmask(SIG_BLOCK, &all.held, &all.usual);
    const struct sigaction action = {.sa_handler = stand_still, .sa_mask = all.held};
    struct sigaction before[INTERRUPTS];
    for (int i = 0; i < INTERRUPTS; i++) {
        /* One that is ignored, as under nohup, stays so. */
        (void)sigaction(interrupts[i], NULL, &before[i]);
        (void)sigaction(interrupts[i], before[i].sa_handler == SIG_IGN ? NULL : &action, NULL);
    }
    moving = 1;
    pthread_t threads[MAX_THREADS];
    const size_t started =
        start_threads(&all, threads, (count < MAX_THREADS ? count : MAX_THREADS) - 1);
    (void)pthread_sigmask(SIG_SETMASK, &all.usual, NULL);
    work(context);
    for (size_t i = 0; i < started; i++) {
        (void)pthread_join(threads[i], NULL);
    }
    for (int i = 0; i < INTERRUPTS; i++) {
        (void)sigaction(interrupts[i], &before[i], NULL);
    }
}

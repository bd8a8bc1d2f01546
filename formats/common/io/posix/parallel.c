#include "formats/common/io/parallel.h"

#include "lib/base/error.h"
#include <pthread.h>
#include <signal.h>

enum { MAX_THREADS = 256, MAX_SHARE = 64, SHARES_PER_THREAD = 16, STACK_BYTES = 8 << 20 };

typedef struct loop {
    mdsi_task *task;
    void *context;
    size_t threads;
    pthread_mutex_t lock; /* guards all that follows */
    size_t next;
    size_t end; /* the count, or the lowest index that failed */
    mds_status status;
    mds_error *error;
} loop;

/* Shares are given out in order, so every turn before a failure is run. They shrink towards the
 * end, so that the threads finish together. */
static size_t take_share(loop *work, size_t *first) {
    (void)pthread_mutex_lock(&work->lock);
    const size_t left = work->next < work->end ? work->end - work->next : 0;
    const size_t fair = left / (work->threads * SHARES_PER_THREAD) + (left > 0);
    const size_t share = fair < MAX_SHARE ? fair : MAX_SHARE;
    *first = work->next;
    work->next += share;
    (void)pthread_mutex_unlock(&work->lock);
    return share;
}

static void record_failure(loop *work, size_t index, mds_status status, const mds_error *error) {
    (void)pthread_mutex_lock(&work->lock);
    if (index < work->end) {
        work->end = index;
        work->status = status;
        if (work->error) {
            *work->error = *error;
        }
    }
    (void)pthread_mutex_unlock(&work->lock);
}

static void *run_shares(void *argument) {
    loop *work = argument;
    mds_error error = {0};
    for (size_t first, share; (share = take_share(work, &first)) > 0;) {
        for (size_t i = first; i < first + share; i++) {
            const mds_status status = work->task(work->context, i, &error);
            if (status != MDS_OK) {
                record_failure(work, i, status, &error);
                return NULL;
            }
        }
    }
    return NULL;
}

/* Returns how many started: the work gets done with any number. They take none of the signals sent
 * to the process, which belong to the application. */
static size_t start_threads(loop *work, pthread_t *threads) {
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0) {
        return 0;
    }
    (void)pthread_attr_setstacksize(&attributes, STACK_BYTES);
    sigset_t blocked;
    sigset_t before;
    (void)sigfillset(&blocked);
    (void)sigdelset(&blocked, SIGSEGV);
    (void)sigdelset(&blocked, SIGBUS);
    (void)pthread_sigmask(SIG_BLOCK, &blocked, &before);
    size_t started = 0;
    while (started + 1 < work->threads &&
           pthread_create(&threads[started], &attributes, run_shares, work) == 0) {
        started++;
    }
    (void)pthread_sigmask(SIG_SETMASK, &before, NULL);
    (void)pthread_attr_destroy(&attributes);
    return started;
}

mds_status mdsi_parallel_for(size_t count, int jobs, mdsi_task *task, void *context,
                             mds_error *error) {
    if (jobs <= 1 || count <= 1) {
        for (size_t i = 0; i < count; i++) {
            MDSI_CHECK(task(context, i, error));
        }
        return MDS_OK;
    }
    const size_t wanted = jobs < MAX_THREADS ? (size_t)jobs : MAX_THREADS;
    loop work = {.task = task,
                 .context = context,
                 .threads = wanted < count ? wanted : count,
                 .lock = PTHREAD_MUTEX_INITIALIZER,
                 .end = count,
                 .error = error};
    pthread_t threads[MAX_THREADS];
    const size_t started = start_threads(&work, threads);
    run_shares(&work);
    for (size_t i = 0; i < started; i++) {
        (void)pthread_join(threads[i], NULL);
    }
    (void)pthread_mutex_destroy(&work.lock);
    return work.status;
}

static pthread_mutex_t library_lock = PTHREAD_MUTEX_INITIALIZER;

void mdsi_lock_libraries(void) {
    (void)pthread_mutex_lock(&library_lock);
}

void mdsi_unlock_libraries(void) {
    (void)pthread_mutex_unlock(&library_lock);
}

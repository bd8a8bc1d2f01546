#include "formats/common/io/parallel.h"
#include "lib/base/error.h"
#include "tests/support/support.h"
#include <pthread.h>

enum { TURNS = 5000 };

static mds_status count_turn(void *context, size_t index, mds_error *error) {
    (void)error;
    ((int *)context)[index]++;
    return MDS_OK;
}

Test(parallel, every_turn_runs_once) {
    static const size_t counts[] = {0, 1, 2, 63, TURNS};
    for (int jobs = 0; jobs <= 9; jobs += 3) {
        for (size_t i = 0; i < MDSI_COUNT(counts); i++) {
            int runs[TURNS] = {0};
            assert_ok(mdsi_parallel_for(counts[i], jobs, count_turn, runs, &error));
            for (size_t j = 0; j < TURNS; j++) {
                assert_near(runs[j], j < counts[i], 0);
            }
        }
    }
}

static mds_status fail_late(void *context, size_t index, mds_error *error) {
    ((int *)context)[index]++;
    return index >= 1234 ? mdsi_fail(error, MDS_ERROR_LIMIT, "turn %zu.", index) : MDS_OK;
}

Test(parallel, the_lowest_failure_is_reported_and_all_before_it_ran) {
    for (int jobs = 1; jobs <= 20; jobs++) {
        int runs[TURNS] = {0};
        assert_fails(mdsi_parallel_for(TURNS, jobs, fail_late, runs, &error), MDS_ERROR_LIMIT,
                     "turn 1234.");
        for (size_t j = 0; j <= 1234; j++) {
            assert_near(runs[j], 1, 0);
        }
        cr_assert_eq(mdsi_parallel_for(TURNS, jobs, fail_late, runs, NULL), MDS_ERROR_LIMIT);
    }
}

static mds_status meet(void *context, size_t index, mds_error *error) {
    (void)index;
    (void)error;
    pthread_barrier_wait(context);
    return MDS_OK;
}

Test(parallel, turns_run_at_the_same_time, .timeout = 60) {
    pthread_barrier_t barrier;
    pthread_barrier_init(&barrier, NULL, 4);
    assert_ok(mdsi_parallel_for(4, 4, meet, &barrier, &error));
    pthread_barrier_destroy(&barrier);
}

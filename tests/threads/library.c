/* The library from several threads at once, through every format. It is a program of its own
 * because Criterion does not run under ThreadSanitizer. */
#include <mdspline/mdspline.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { THREADS = 4, MAX_FORMATS = 16 };

static const char drawing[] =
    "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 90 90'><style>.a{stroke:red}</style>"
    "<g id='t\xC3\xBCr' class='a'><path d='M0 0c1 2 3 2 4 0s3-2 4 0a4 5 0 0 1-8 0z'/>"
    "<rect x='9' width='30' height='20' rx='4'/><circle cx='50' cy='50' r='7'/></g>"
    "<use href='#t\xC3\xBCr' x='3'/><use href='#t\xC3\xBCr' transform='skewX(20)'/></svg>";

static const char lettering[] =
    "0\nSECTION\n2\nENTITIES\n0\nCIRCLE\n40\n9\n0\nMTEXT\n"
    "1\nAV {\\fDejaVu Serif|b1;fi \xD8\xA8\xD8\xA8 (1)}\n0\nENDSEC\n0\nEOF\n";

typedef struct trip {
    int jobs;
    mds_document *own;
    const mds_document *shared;
    char *text;                 /* the lettering, as .mds */
    char *results[MAX_FORMATS]; /* written in each format, read again and written as .mds */
} trip;

#define REQUIRE(call) \
    do { \
        mds_error error = {0}; \
        if ((call) != MDS_OK) { \
            (void)fprintf(stderr, "%s: %s\n", #call, error.message); \
            _Exit(1); \
        } \
    } while (0)

static void *read_drawing(void *argument) {
    trip *work = argument;
    REQUIRE(mds_read_memory(drawing, sizeof drawing - 1, NULL, &work->own, &error));
    return NULL;
}

static void *draw_text(void *argument) {
    trip *work = argument;
    const mds_options options = {.size = sizeof options, .expand = MDS_EXPAND_TEXT, .to = "mds"};
    mds_document *document = NULL;
    size_t size = 0;
    REQUIRE(mds_read_memory(lettering, sizeof lettering - 1, &options, &document, &error));
    REQUIRE(mds_write_memory(document, &options, &work->text, &size, NULL, &error));
    mds_document_free(document);
    return NULL;
}

static void *pass_through_formats(void *argument) {
    trip *work = argument;
    for (size_t i = 0; i < MAX_FORMATS && mds_format_name(i); i++) {
        mds_options options = MDS_OPTIONS_INIT;
        options.to = mds_format_name(i);
        options.tolerance.value = 0.01;
        options.jobs = work->jobs;
        char *bytes = NULL;
        size_t size = 0;
        mds_document *copy = NULL;
        REQUIRE(mds_write_memory(work->shared, &options, &bytes, &size, NULL, &error));
        REQUIRE(mds_read_memory(bytes, size, &options, &copy, &error));
        options.to = "mds";
        REQUIRE(mds_write_memory(copy, &options, &work->results[i], &size, NULL, &error));
        mds_document_free(copy);
        mds_free(bytes);
    }
    return NULL;
}

static void run_together(void *(*step)(void *), trip *trips) {
    pthread_t threads[THREADS];
    for (int i = 0; i < THREADS; i++) {
        REQUIRE(pthread_create(&threads[i], NULL, step, &trips[i]));
    }
    for (int i = 0; i < THREADS; i++) {
        REQUIRE(pthread_join(threads[i], NULL));
    }
}

/* The threads make the process's first calls, so that whatever starts lazily starts in a race. */
int main(void) {
    static trip trips[THREADS];
    static trip alone;
    run_together(read_drawing, trips);
    run_together(draw_text, trips);
    draw_text(&alone);
    for (int i = 0; i < THREADS; i++) {
        trips[i].jobs = i + 1;
        trips[i].shared = trips[0].own;
    }
    run_together(pass_through_formats, trips);
    read_drawing(&alone);
    alone.shared = alone.own;
    pass_through_formats(&alone);

    int passed = 0;
    int failed = 0;
    for (size_t format = 0; format < MAX_FORMATS && mds_format_name(format); format++) {
        bool same = true;
        for (int i = 0; i < THREADS; i++) {
            same = same && strcmp(trips[i].results[format], alone.results[format]) == 0;
        }
        if (!same) {
            printf("FAILED %s: threads do not get what one thread gets\n", mds_format_name(format));
        }
        ++*(same ? &passed : &failed);
    }
    for (int i = 0; i < THREADS; i++) {
        if (strcmp(trips[i].text, alone.text) != 0) {
            printf("FAILED text: thread %d does not get what one thread gets\n", i);
            failed++;
        }
    }
    printf("threads: %d passed, %d failed\n", passed, failed);
    return failed > 0 || passed == 0;
}

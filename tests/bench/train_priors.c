/* Trains the priors of the .mdz model and prints them as formats/mdz/priors.inc.
 *
 * Each line of standard input is a tolerance ("0" for none, "0.01" or "0.1%") and a path. The
 * decisions that writing each file takes are recorded, and replayed with the coder's own learning
 * on top of the priors, so that the priors are the best start and not the best average. */
#include "formats/mdz/stream.h"
#include "lib/base/memory.h"
#include <mdspline/mdspline.h>
#include <stdio.h>
#include <stdlib.h>

/* A large drawing would outvote many icons, and soon learns for itself. */
enum { MAX_DECISIONS = 6000, EPOCHS = 6 };

#define LEARNING_RATE 0.25
#define DAMPING 2.0

/* A decision is its count of features, times two plus its bit, and then the features. A file ends
 * with 0. */
typedef struct trace {
    uint16_t *words;
    size_t count, capacity;
    int decisions; /* of the present file */
} trace;

static void add_word(trace *all, int word) {
    if (!MDSI_RESERVE(all->words, all->capacity, all->count + 1)) {
        abort();
    }
    all->words[all->count++] = (uint16_t)word;
}

static void record(void *context, const int *features, int count, bool bit) {
    trace *all = context;
    if (all->decisions++ < MAX_DECISIONS) {
        add_word(all, 2 * count + bit);
        for (int i = 0; i < count; i++) {
            add_word(all, features[i]);
        }
    }
}

static void record_file(trace *all, const char *tolerance, const char *path) {
    mds_options options = MDS_OPTIONS_INIT;
    options.to = "mdz";
    options.tolerance.percent = *mds_number_parse(tolerance, &options.tolerance.value) == '%';
    mds_document *read = NULL;
    mds_document *converted = NULL;
    const mdsi_mdz_observer observer = {record, all};
    mdsi_mdz_bytes stream = {0};
    mds_error error;
    all->decisions = 0;
    if (mds_read_file(path, NULL, &read, &error) != MDS_OK ||
        mds_document_convert(read, &options, &converted, NULL, &error) != MDS_OK ||
        mdsi_mdz_encode(&(mdsi_mdz_drawing){.document = converted}, 1, 1, &observer, &stream,
                        &error) != MDS_OK) {
        fprintf(stderr, "%s: %s\n", path, error.message);
    }
    add_word(all, 0);
    free(stream.bytes);
    mds_document_free(read);
    mds_document_free(converted);
}

typedef struct model {
    double priors[MDZ_WEIGHTS];
    double learnt[MDZ_WEIGHTS];  /* within the present file */
    double squares[MDZ_WEIGHTS]; /* of the gradients, for AdaGrad */
} model;

/* Returns the bytes that the decisions took. */
static double replay(const trace *all, model *it, double rate) {
    double nats = 0;
    for (size_t i = 0; i < all->count; i += 1 + all->words[i] / 2U) {
        const int count = all->words[i] / 2;
        const uint16_t *features = &all->words[i + 1];
        if (count == 0) {
            memset(it->learnt, 0, sizeof it->learnt);
            continue;
        }
        double log_odds = 0;
        for (int j = 0; j < count; j++) {
            log_odds += it->priors[features[j]] + it->learnt[features[j]];
        }
        const double error = all->words[i] % 2 - 1 / (1 + exp(-log_odds));
        nats -= log(fmax(1 - fabs(error), 1.0 / 65536));
        for (int j = 0; j < count; j++) {
            const int at = features[j];
            it->learnt[at] += error / (1 << mdsi_mdz_rate(count));
            it->squares[at] += error * error;
            it->priors[at] += at < MDZ_PRIORS ? rate * error / sqrt(DAMPING + it->squares[at]) : 0;
            /* No other kind of drawing should find a decision all but impossible. */
            it->priors[at] = fmax(-5, fmin(5, it->priors[at]));
        }
    }
    return nats / log(256);
}

static void print_table(const model *it, const char *name, int first, int last) {
    printf("/* %s */", name);
    for (int i = first; i <= last; i++) {
        printf("%s%ld,", (i - first) % 32 ? "" : "\n", lround(it->priors[i] * MDZ_PRIOR_ONE));
    }
    printf("\n");
}

int main(void) {
    static model it;
    trace all = {0};
    char tolerance[32];
    char path[4096];
    while (scanf("%31s %4095[^\n]", tolerance, path) == 2) {
        record_file(&all, tolerance, path);
    }
    for (int epoch = 0; epoch < EPOCHS; epoch++) {
        const double rate = epoch + 1 < EPOCHS ? LEARNING_RATE : LEARNING_RATE / 4;
        fprintf(stderr, "pass %d: %.0f bytes\n", epoch + 1, replay(&all, &it, rate));
    }
    printf("/* The priors of version 1 of .mdz, in sixteenths, by table. They are part of the "
           "format:\n"
           " * no number may change. `make priors` shows how they were made. */\n");
#define PRINT(name, size) print_table(&it, #name, MDZ_##name, MDZ_LAST_OF_##name);
    MDZ_TABLES(PRINT)
    free(all.words);
    return 0;
}

#include "formats/csv/groups.h"
#include "lib/base/memory.h"
#include "lib/base/names.h"
#include <mdspline/number.h>

#include <stdlib.h>
#include <string.h>

/* All but the last may turn out to name points. */
static const mdsi_csv_column columns[] = {MDSI_CSV_CURVE, MDSI_CSV_SHAPE, MDSI_CSV_NAME,
                                          MDSI_CSV_LAYER};
enum { LABELS = MDSI_COUNT(columns) };

/* A walk down the rows that follows their labels. */
typedef struct walk {
    mdsi_csv_table *table;
    bool ignored[LABELS];
    mdsi_csv_label labels[LABELS];
    size_t section; /* a title or repeated headings start another, in which labels count afresh */
    mdsi_csv_label key;
    mdsi_names keys;
} walk;

static void walk_free(walk *self) {
    for (size_t i = 0; i < LABELS; i++) {
        free(self->labels[i].text);
    }
    free(self->key.text);
    mdsi_names_free(&self->keys);
}

static mds_status follow(walk *self, bool *changed) {
    const bool headings = mdsi_csv_repeats_headings(self->table);
    if (headings || self->table->skipped.ends_curve) {
        for (size_t i = 0; i < LABELS; i++) {
            free(self->labels[i].text);
            self->labels[i] = (mdsi_csv_label){0};
        }
        self->section++;
        *changed = true;
    }
    for (size_t i = 0; i < LABELS && !headings; i++) {
        if (!self->ignored[i]) {
            MDSI_CHECK(mdsi_csv_follow_label(self->table, columns[i], &self->labels[i], changed));
        }
    }
    return MDS_OK;
}

/* Spells the section and the labels as one text, each label behind its length. */
static mds_status spell_key(walk *self, size_t *length) {
    *length = 0;
    for (size_t i = 0; i < LABELS; i++) {
        const char *text = self->labels[i].text ? self->labels[i].text : "";
        const size_t size = strlen(text);
        if (!MDSI_RESERVE(self->key.text, self->key.capacity,
                          *length + size + (size_t)2 * MDS_NUMBER_SIZE) ||
            !self->key.text) {
            return mdsi_no_memory(self->table->reader->error);
        }
        *length += mds_number_format((double)size, self->key.text + *length);
        self->key.text[(*length)++] = ':';
        memcpy(self->key.text + *length, text, size + 1);
        *length += size;
    }
    *length += mds_number_format((double)self->section, self->key.text + *length);
    return MDS_OK;
}

/* The number of the present labels; MDSI_NOT_FOUND if they are new and are not to be added. */
static mds_status find_group(walk *self, bool add, size_t *group) {
    size_t length = 0;
    MDSI_CHECK(spell_key(self, &length));
    *group = add ? mdsi_names_add(&self->keys, self->key.text, length)
                 : mdsi_names_find(&self->keys, self->key.text, length);
    return add && *group == MDSI_NOT_FOUND ? mdsi_no_memory(self->table->reader->error) : MDS_OK;
}

/* Whether a column changes in every one of the first rows. */
static mds_status is_restless(mdsi_csv_table *table, mdsi_csv_column column, mdsi_csv_label *label,
                              bool *restless) {
    *restless = mdsi_csv_has(&table->header, column);
    MDSI_CHECK(mdsi_csv_rewind(table));
    for (size_t i = 0; *restless && i < MDSI_CSV_SAMPLE_ROWS && table->rows.count > 0; i++) {
        *restless = i == 0;
        MDSI_CHECK(mdsi_csv_follow_label(table, column, label, restless));
        MDSI_CHECK(mdsi_csv_advance(table));
    }
    return MDS_OK;
}

/* Whether the labels of the first rows come back, more often than a traverse comes back to its
 * first station. */
static mds_status labels_return(walk *self, bool *found) {
    mdsi_csv_table *table = self->table;
    size_t returns = 0;
    MDSI_CHECK(mdsi_csv_rewind(table));
    for (size_t i = 0; table->rows.count > 0; i++) {
        const bool sampled = i < MDSI_CSV_SAMPLE_ROWS;
        if (!sampled && (2 * returns > self->keys.count || self->section > 0)) {
            break;
        }
        const size_t known = self->keys.count;
        bool changed = false;
        size_t group = 0;
        MDSI_CHECK(follow(self, &changed));
        MDSI_CHECK(find_group(self, sampled, &group));
        returns += changed && group < known;
        MDSI_CHECK(mdsi_csv_advance(table));
    }
    *found = 2 * returns > self->keys.count;
    return MDS_OK;
}

mds_status mdsi_csv_drop_point_labels(mdsi_csv_table *table) {
    bool restless[LABELS] = {0};
    for (size_t i = 0; i + 1 < LABELS; i++) {
        mdsi_csv_label label = {0};
        const mds_status status = is_restless(table, columns[i], &label, &restless[i]);
        free(label.text);
        MDSI_CHECK(status);
    }
    for (size_t i = 0; i < LABELS; i++) {
        if (!restless[i]) {
            continue;
        }
        /* The steady columns stay in the key: points may be numbered afresh under each name. */
        walk self = {.table = table};
        memcpy(self.ignored, restless, sizeof restless);
        self.ignored[i] = false;
        bool names_curves = false;
        const mds_status status = labels_return(&self, &names_curves);
        walk_free(&self);
        MDSI_CHECK(status);
        /* Beside a curve column, a name that changes in every row is a kind of point. */
        if (!names_curves ||
            (columns[i] == MDSI_CSV_NAME && mdsi_csv_has(&table->header, MDSI_CSV_CURVE))) {
            table->header.places[columns[i]] = MDSI_CSV_ABSENT;
        }
    }
    return MDS_OK;
}

static mds_status list_runs(walk *self, mdsi_csv_run **runs, size_t *count) {
    mdsi_csv_table *table = self->table;
    size_t capacity = 0;
    MDSI_CHECK(mdsi_csv_rewind(table));
    while (table->rows.count > 0) {
        bool changed = false;
        MDSI_CHECK(follow(self, &changed));
        if (changed || *count == 0) {
            size_t group = 0;
            MDSI_CHECK(mdsi_reader_afford(table->reader, (double)*count, table->rows.line));
            MDSI_CHECK(find_group(self, true, &group));
            if (!MDSI_RESERVE(*runs, capacity, *count + 1) || !*runs) {
                return mdsi_no_memory(table->reader->error);
            }
            (*runs)[(*count)++] = (mdsi_csv_run){mdsi_csv_rows_place(&table->rows), 0, group};
        }
        (*runs)[*count - 1].row_count++;
        MDSI_CHECK(mdsi_csv_advance(table));
    }
    return MDS_OK;
}

static int compare_runs(const void *first, const void *second) {
    const mdsi_csv_run *a = first, *b = second;
    if (a->group != b->group) {
        return a->group < b->group ? -1 : 1;
    }
    return (a->start.line > b->start.line) - (a->start.line < b->start.line);
}

/* Names need not be unique, so without a curve column it takes lone rows to show that curves take
 * turns. */
static bool take_turns(const mdsi_csv_table *table, const mdsi_csv_run *runs, size_t count) {
    size_t lone = 0;
    for (size_t i = 0; i < count; i++) {
        lone += runs[i].row_count == 1;
    }
    return mdsi_csv_has(&table->header, MDSI_CSV_CURVE) || 2 * lone > count;
}

bool mdsi_csv_has_labels(const mdsi_csv_table *table) {
    bool labelled = false;
    for (size_t i = 0; i < LABELS; i++) {
        labelled |= mdsi_csv_has(&table->header, columns[i]);
    }
    return labelled;
}

mds_status mdsi_csv_regroup(mdsi_csv_table *table, mdsi_csv_run **runs, size_t *count) {
    *runs = NULL;
    *count = 0;
    if (!mdsi_csv_has_labels(table)) {
        return MDS_OK;
    }
    walk self = {.table = table};
    size_t run_count = 0;
    const mds_status status = list_runs(&self, runs, &run_count);
    const size_t group_count = self.keys.count;
    walk_free(&self);
    if (status == MDS_OK && *runs && group_count < run_count &&
        take_turns(table, *runs, run_count)) {
        qsort(*runs, run_count, sizeof **runs, compare_runs);
        *count = run_count;
    }
    return status;
}

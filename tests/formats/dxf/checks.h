/* Assertions on what is read from a DXF file in shorthand. */
#ifndef TESTS_DXF_CHECKS_H
#define TESTS_DXF_CHECKS_H

#include "tests/formats/dxf/groups.h"

#define LINE "0=LINE 10=0 20=0 11=1 21=0 "
#define SQUARE "10=0 20=0 10=6 20=0 10=6 20=6 10=0 20=6 "

static inline void assert_box(const char *groups, double left, double bottom, double right,
                              double top) {
    mds_document *document = read_dxf(groups, NULL);
    const mdsi_box box = mdsi_document_bounds(document);
    assert_at(box.min, left, bottom, 0);
    assert_at(box.max, right, top, 0);
    mds_document_free(document);
}

static inline void assert_one_curve(const char *groups, double length, bool closed) {
    mds_document *document = read_dxf(groups, NULL);
    cr_assert_eq(document->curves.count, 1);
    cr_assert_eq(document->curves.items[0]->closed, closed);
    assert_near(mds_curve_length(document->curves.items[0]), length, 1e-9);
    mds_document_free(document);
}

static inline void assert_refused(const char *groups, mds_status status, const char *text) {
    mds_document *document = NULL;
    assert_fails(try_dxf(groups, NULL, &document, &error), status, text);
}

/* Asserts the number of curves and their whole length, and that a message holds `said`. With no
 * `said`, a warning fails. */
static inline void assert_read(const char *groups, size_t curves, double length, const char *said) {
    message_log log;
    const mds_options options = logging_options(&log);
    mds_document *document = read_dxf(groups, &options);
    cr_assert_eq(document->curves.count, curves, "%zu curves in %s", document->curves.count,
                 groups);
    double sum = 0;
    for (size_t i = 0; i < curves; i++) {
        sum += mds_curve_length(document->curves.items[i]);
    }
    assert_near(sum, length, 1e-9);
    cr_assert(said ? strstr(log.text, said) != NULL : !strstr(log.text, "warning"), "%s", log.text);
    mds_document_free(document);
}

#endif

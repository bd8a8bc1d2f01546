/* What the Criterion tests share. They run from the project's root. */
#ifndef TESTS_SUPPORT_H
#define TESTS_SUPPORT_H

#include "lib/base/memory.h"
#include "lib/curve/builder.h"
#include "lib/document/document.h"
#include <criterion/criterion.h>
#include <mdspline/mdspline.h>
#include <stdlib.h>
#include <string.h>

/* Asserts that a call succeeds. The call passes `&error`, which this declares. */
#define assert_ok(call) \
    do { \
        mds_error error = {0}; \
        if ((call) != MDS_OK) { \
            cr_assert_fail("%s: line %zu: %s", #call, error.line, error.message); \
            abort(); \
        } \
    } while (0)

/* Asserts that such a call fails with a status, and with `text` in its message. */
#define assert_fails(call, wanted, text) \
    do { \
        mds_error error = {0}; \
        const mds_status status_ = (call); \
        cr_assert(status_ == (wanted) && strstr(error.message, text), "status %d: %s", \
                  (int)status_, error.message); \
    } while (0)

/* Talks to the runner only on failure, so it is cheap in a loop. */
#define assert_near(actual, expected, tolerance) \
    do { \
        const double actual_ = (actual); \
        const double expected_ = (expected); \
        if (!(fabs(actual_ - expected_) <= (tolerance))) { \
            cr_assert_fail("%s is %.17g, not %.17g", #actual, actual_, expected_); \
        } \
    } while (0)

/* A seeded generator: its state is any number. */
uint64_t random_bits(uint64_t *state);
double random_between(uint64_t *state, double low, double high);
int random_integer(uint64_t *state, int low, int high); /* both included */

/* Degrees 1 to max_degree, any allowed continuities, and widths up to `spread` times apart. */
mds_space *random_space(uint64_t *state, size_t piece_count, int max_degree, double spread,
                        bool periodic);

/* Control points in [-1, 1], and weights in [0.5, 2]. */
mds_curve *random_curve(uint64_t *state, const mds_space *space, int dimension, bool weighted);

/* The builder's curve, closed if its ends meet, under `map` if that is not NULL. Frees the builder.
 */
mds_curve *finish_curve(mdsi_builder *builder, const mdsi_affine *map);

/* Counter-clockwise from (center.x + a, center.y), in four quarters. */
mds_curve *whole_ellipse(mdsi_vec center, double a, double b);

/* The angle between the tangents where piece `index` starts, and the largest at any join or seam.
 */
double turn_at(const mds_curve *curve, size_t index);
double sharpest_turn(const mds_curve *curve);

/* The point at t, with z = 0 in the plane. */
mdsi_vec point_at(const mds_curve *curve, double t);

/* The largest distance between two curves at equal parameters, sampled on the pieces of `a`. */
double parametric_distance(const mds_curve *a, const mds_curve *b);

/* A locale with a decimal comma, in which the capital of i is not I. */
void enter_turkish_locale(void);

/* Collects messages, one a line, as "warning: ..." or "note: ...". */
typedef struct message_log {
    char text[8192];
} message_log;
mds_options logging_options(message_log *log);

/* These assert success. `options` may be NULL. The caller frees the result. */
mds_document *read_text(const char *text, const mds_options *options);
mds_document *read_path(const char *path, const mds_options *options);
char *write_text(const mds_document *document, const char *format, const mds_options *options);

#endif

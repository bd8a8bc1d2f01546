/* Curves that are long enough to be built, and to take their steps, a part at a time. */
#include "tests/support/support.h"

enum { TEETH = 40000 };

/* A saw whose every rising edge comes in three parts, from tooth `first` on. */
static mds_curve *saw(int first, double bump) {
    mdsi_builder builder = {0};
    mdsi_builder_move(&builder, (mdsi_vec){0, 0, 0});
    for (int i = 0; i < TEETH; i++) {
        if (i >= first) {
            mdsi_builder_line(&builder, (mdsi_vec){4 * i + 1, 1 + bump, 0});
            mdsi_builder_line(&builder, (mdsi_vec){4 * i + 2, 2, 0});
        }
        mdsi_builder_line(&builder, (mdsi_vec){4 * i + 3, 3, 0});
        mdsi_builder_line(&builder, (mdsi_vec){4 * i + 4, 0, 0});
    }
    return finish_curve(&builder, NULL);
}

static void assert_plain_saw(mds_curve *source, double tolerance, double least_bound) {
    mds_options options = MDS_OPTIONS_INIT;
    options.tolerance.value = tolerance;
    mds_curve *result = NULL;
    double bound = -1;
    assert_ok(mds_curve_convert(source, &options, &result, &bound, &error));
    cr_assert(bound >= least_bound && bound <= tolerance);
    cr_assert_eq(result->space.piece_count, 2 * (size_t)TEETH);
    for (size_t i = 0; i <= result->space.piece_count; i++) {
        const double odd = (double)(i % 2);
        const mdsi_vec corner = {2 * (double)i + odd, 3 * odd, 0};
        assert_near(mdsi_distance(mdsi_curve_at_break(result, i), corner), 0, 0);
    }
    mds_curve_free(result);
    mds_curve_free(source);
}

Test(sections, a_long_curve_is_compacted_throughout_and_keeps_its_corners) {
    assert_plain_saw(saw(0, 0), 0, 0);
    assert_plain_saw(saw(TEETH / 2, 0), 0, 0);
}

Test(sections, a_long_curve_reports_the_bound_of_its_worst_section) {
    assert_plain_saw(saw(TEETH - 10, 0.01), 0.02, 0.007);
}

Test(sections, weights_that_start_late_leave_the_pieces_before_them_polynomial) {
    mdsi_builder builder = {0};
    mdsi_builder_move(&builder, (mdsi_vec){0, 0, 0});
    for (int i = 1; i <= 4 * TEETH; i++) {
        mdsi_builder_line(&builder, (mdsi_vec){i, 0, 0});
    }
    mdsi_builder_bulge(&builder, 1, (mdsi_vec){4 * TEETH + 2, 0, 0});
    mds_curve *curve = finish_curve(&builder, NULL);
    cr_assert(curve->weights[0] == 1 && curve->weights[4 * (size_t)TEETH] == 1);
    assert_near(mds_curve_length(curve), 4 * TEETH + MDSI_PI, 1e-8);
    mds_curve_free(curve);
}

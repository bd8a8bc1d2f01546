/* Cutting curves into the entities of CAD. */
#include "tests/support/support.h"

#include "lib/geometry/segments.h"

static mds_curve *two_half_circles(const mdsi_affine *map) {
    mdsi_builder builder = {0};
    mdsi_builder_move(&builder, (mdsi_vec){-1, 0, 0});
    mdsi_builder_bulge(&builder, 1, (mdsi_vec){1, 0, 0});
    mdsi_builder_bulge(&builder, 1, (mdsi_vec){-1, 0, 0});
    return finish_curve(&builder, map);
}

Test(segments, two_half_circles_are_one_hole_at_any_size) {
    for (int power = -6; power <= 7; power++) {
        const double r = pow(10, power);
        mds_curve *curve =
            two_half_circles(&(mdsi_affine){{r, 0, 0}, {0, r, 0}, {0, 0, r}, {700 * r, 0, 0}});
        mdsi_segments segments = {0};
        assert_ok(mdsi_segments_cut(&segments, curve, MDS_FORM_NATIVE, &error));
        const mdsi_segment *hole = segments.items;
        cr_assert(segments.count == 1 && hole->kind == MDSI_SEGMENT_CIRCLE && hole->whole);
        assert_near(mdsi_norm(hole->arc.u) / r, 1, 1e-11);
        assert_near(hole->arc.center.x / r, 700, 1e-11);
        mdsi_segments_free(&segments);
        mds_curve_free(curve);
    }
}

/* The singular values of the shear (1 1; 0 1) are the golden ratio and its inverse. */
Test(segments, a_sheared_circle_is_one_ellipse_with_its_principal_axes) {
    mds_curve *curve = two_half_circles(&(mdsi_affine){{1, 0, 0}, {1, 1, 0}, {0, 0, 1}, {0, 0, 0}});
    mdsi_segments segments = {0};
    assert_ok(mdsi_segments_cut(&segments, curve, MDS_FORM_NATIVE, &error));
    cr_assert(segments.count == 1 && segments.items->kind == MDSI_SEGMENT_ELLIPSE);
    assert_near(mdsi_norm(segments.items->arc.u), (sqrt(5) + 1) / 2, 1e-14);
    assert_near(mdsi_norm(segments.items->arc.v), (sqrt(5) - 1) / 2, 1e-14);
    mdsi_segments_free(&segments);
    mds_curve_free(curve);
}

Test(segments, a_c1_run_is_one_spline_and_any_c0_join_ends_it) {
    mdsi_builder builder = {0};
    mdsi_builder_move(&builder, (mdsi_vec){0, 0, 0});
    mdsi_builder_line(&builder, (mdsi_vec){4, 0, 0});
    mdsi_builder_line(&builder, (mdsi_vec){4, 0, 0});
    mdsi_builder_quadratic(&builder, (mdsi_vec){6, 0, 0}, (mdsi_vec){6, 2, 0});
    mdsi_builder_cubic(&builder, (mdsi_vec){6, 5, 0}, (mdsi_vec){4, 6, 0}, (mdsi_vec){3, 6, 0});
    mdsi_builder_quadratic(&builder, (mdsi_vec){3, 3, 0}, (mdsi_vec){0, 0, 0});
    mds_curve *chain = finish_curve(&builder, NULL);
    mdsi_segments segments = {0};
    assert_ok(mdsi_segments_cut(&segments, chain, MDS_FORM_NATIVE, &error));
    cr_assert_eq(segments.count, 4);
    mds_curve *curve = NULL;
    assert_ok(mds_curve_compact(chain, &curve, &error));
    mds_curve_free(chain);
    assert_ok(mdsi_segments_cut(&segments, curve, MDS_FORM_NATIVE, &error));
    cr_assert(segments.count == 3 && segments.items[0].kind == MDSI_SEGMENT_LINE);
    assert_ok(mdsi_segments_spline(&segments, &segments.items[1], &error));
    cr_assert(segments.degree == 3 && segments.point_count == 6 && !segments.weights);
    assert_ok(mdsi_segments_spline(&segments, &segments.items[2], &error));
    cr_assert(segments.degree == 2 && segments.point_count == 3);
    assert_ok(mdsi_segments_cut(&segments, curve, MDS_FORM_BEZIER, &error));
    cr_assert_eq(segments.count, 4);
    mdsi_segments_free(&segments);
    mds_curve_free(curve);
}

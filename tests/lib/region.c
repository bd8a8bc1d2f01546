/* Booleans, strokes and offsets, against exact areas and against distances to dense polygons. */
#include "tests/support/support.h"

#include "lib/bezier/planar.h"
#include "tests/support/allocations.h"

#define PI MDSI_PI

static mds_curve *polyline(size_t count, const double *xy) {
    mdsi_builder builder = {0};
    mdsi_builder_move(&builder, mdsi_load(xy, 2));
    for (size_t i = 1; i < count; i++) {
        mdsi_builder_line(&builder, mdsi_load(xy + 2 * i, 2));
    }
    return finish_curve(&builder, NULL);
}

static mds_curve *box(double x, double y, double width, double height) {
    return polyline(5, (double[]){x, y, x + width, y, x + width, y + height, x, y + height, x, y});
}

static mds_curve *circle(double x, double y, double radius) {
    return whole_ellipse((mdsi_vec){x, y, 0}, radius, radius);
}

static mds_curve *cubic(const double xy[8]) {
    mdsi_builder builder = {0};
    mdsi_builder_move(&builder, mdsi_load(xy, 2));
    mdsi_builder_cubic(&builder, mdsi_load(xy + 2, 2), mdsi_load(xy + 4, 2), mdsi_load(xy + 6, 2));
    return finish_curve(&builder, NULL);
}

/* One shape. Takes the curves, of which the second may be NULL. */
static mds_document *shape_of(mds_fill_rule rule, mds_curve *first, mds_curve *second) {
    mds_document *document = NULL;
    assert_ok(mds_document_create(MDS_UNIT_MM, &document, &error));
    assert_ok(mds_document_add_shape(
        document, &(mds_style){.size = sizeof(mds_style), .fill_rule = rule}, &error));
    assert_ok(mdsi_document_take_curve(document, first, &error));
    assert_ok(second ? mdsi_document_take_curve(document, second, &error) : MDS_OK);
    return document;
}

typedef struct outcome {
    size_t faces, curves;
    size_t pieces[4]; /* by degree; the highest holds all above it */
    double area, bound;
} outcome;

/* Asserts that the region has no fault, and frees it. */
static outcome measure(mds_document *region, double bound) {
    outcome found = {region->shape_count, region->curves.count, .bound = bound};
    for (size_t i = 0; i < region->curves.count; i++) {
        const mds_curve *curve = region->curves.items[i];
        found.area += mds_curve_area(curve);
        for (size_t j = 0; j < curve->space.piece_count; j++) {
            found.pieces[curve->space.degrees[j] < 3 ? curve->space.degrees[j] : 3]++;
        }
    }
    mds_fault *faults = NULL;
    size_t count = 0;
    assert_ok(mds_document_check(region, 0, &faults, &count, NULL, &error));
    if (count > 0) {
        cr_assert_fail("%s at %g, %g", mds_fault_name(faults->kind), faults->point[0],
                       faults->point[1]);
    }
    mds_document_free(region);
    return found;
}

/* These take their curves. */
static outcome combine(mds_boolean operation, mds_curve *first, mds_curve *second) {
    mds_document *operands[2] = {shape_of(MDS_FILL_NONZERO, first, NULL),
                                 shape_of(MDS_FILL_NONZERO, second, NULL)};
    mds_document *region = NULL;
    double bound = 0;
    assert_ok(mds_region_boolean(operands[0], operands[1], operation, 0, &region, &bound, &error));
    mds_document_free(operands[0]);
    mds_document_free(operands[1]);
    return measure(region, bound);
}

static outcome stroke(mds_curve *curve, mds_style style) {
    mds_document *region = NULL;
    double bound = 0;
    style.size = sizeof style;
    assert_ok(mds_region_stroke(curve, &style, 0, &region, &bound, &error));
    mds_curve_free(curve);
    return measure(region, bound);
}

static outcome offset(mds_document *document, double distance) {
    mds_document *region = NULL;
    double bound = 0;
    assert_ok(mds_region_offset(document, distance, 0, &region, &bound, &error));
    mds_document_free(document);
    return measure(region, bound);
}

Test(region, two_discs_have_the_areas_of_their_lens) {
    const double lens = 2 * PI / 3 - sqrt(3) / 2;
    const double areas[] = {2 * PI - lens, lens, PI - lens};
    for (mds_boolean operation = MDS_UNION; operation <= MDS_DIFFERENCE; operation++) {
        const outcome found = combine(operation, circle(0, 0, 1), circle(1, 0, 1));
        assert_near(found.area, areas[operation], 1e-11);
        cr_assert(found.curves == 1 && found.pieces[1] + found.pieces[3] == 0 && found.bound == 0);
    }
}

Test(region, a_shared_edge_leaves_no_trace) {
    const outcome found = combine(MDS_UNION, box(0, 0, 2, 1), box(2, 0, 3, 1));
    cr_assert(found.pieces[1] == 4 && found.area == 5 && found.bound == 0);
    cr_assert_eq(combine(MDS_DIFFERENCE, circle(3, 1, 2), circle(3, 1, 2)).curves, 0);
    cr_assert_eq(combine(MDS_UNION, box(0, 0, 2, 1), box(2 + 1e-9, 0, 3, 1)).curves, 1);
}

Test(region, a_face_is_an_outer_loop_and_its_holes) {
    const outcome ring = combine(MDS_DIFFERENCE, box(0, 0, 4, 4), circle(2, 2, 1));
    cr_assert(ring.faces == 1 && ring.curves == 2);
    assert_near(ring.area, 16 - PI, 1e-11);
    const outcome halves = combine(MDS_DIFFERENCE, box(0, 0, 4, 4), box(1, -1, 1, 6));
    cr_assert(halves.faces == 2 && halves.curves == 2 && halves.area == 12);
}

Test(region, what_touches_is_parted_or_joined_within_the_bound) {
    const outcome corners = combine(MDS_UNION, box(0, 0, 1, 1), box(1, 1, 1, 1));
    cr_assert(corners.pieces[1] == 8 && corners.bound > 0 && corners.bound < 3e-5);
    assert_near(corners.area, 2, 4 * corners.bound);
    const outcome crescent = combine(MDS_DIFFERENCE, circle(0, 0, 2), circle(1, 0, 1));
    assert_near(crescent.area, 3 * PI, 6 * PI * crescent.bound);
    const outcome corner_pieces = combine(MDS_DIFFERENCE, box(-1, -1, 2, 2), circle(0, 0, 1));
    cr_assert_eq(corner_pieces.faces, 4);
}

Test(region, a_hidden_tangency_leaves_the_circle_exact) {
    const outcome found = combine(MDS_UNION, circle(0, 0, 2), circle(0.6, 0.8, 1));
    assert_near(found.area, 4 * PI, 1e-11);
    cr_assert_eq(found.pieces[2], 4);
}

Test(region, each_fill_rule_is_resolved) {
    cr_assert_eq(offset(shape_of(MDS_FILL_NONZERO, box(0, 0, 4, 4), box(1, 1, 2, 2)), 0).area, 16);
    cr_assert_eq(offset(shape_of(MDS_FILL_EVENODD, box(0, 0, 4, 4), box(1, 1, 2, 2)), 0).area, 12);
}

Test(region, an_outline_that_needs_nothing_comes_back_with_its_own_space) {
    mds_document *turtle = read_path("fixtures/periodic.mds", NULL);
    mds_document *region = NULL;
    assert_ok(mds_region_boolean(turtle, NULL, MDS_UNION, 0, &region, NULL, &error));
    const mds_curve *curves[2] = {turtle->curves.items[0], region->curves.items[0]};
    cr_assert(curves[1]->space.periodic &&
              curves[1]->space.dimension == curves[0]->space.dimension);
    assert_near(mds_curve_area(curves[1]), fabs(mds_curve_area(curves[0])), 1e-9);
    mds_document_free(turtle);
    mds_document_free(region);
}

Test(region, curves_may_lie_in_any_one_plane) {
    const mdsi_affine tilt = {{0.6, 0, 0.8}, {0, 1, 0}, {-0.8, 0, 0.6}, {5, 6, 7}};
    mds_curve *flat[2] = {box(0, 0, 2, 2), box(1, 1, 2, 2)};
    mds_curve *tilted[2] = {NULL, NULL};
    for (int i = 0; i < 2; i++) {
        assert_ok(mdsi_curve_map(flat[i], &tilt, 3, &tilted[i], &error));
    }
    mds_document *documents[2] = {shape_of(MDS_FILL_NONZERO, tilted[0], tilted[1]),
                                  shape_of(MDS_FILL_NONZERO, flat[0], flat[1])};
    mds_document *region = NULL;
    assert_ok(mds_region_boolean(documents[0], NULL, MDS_UNION, 0, &region, NULL, &error));
    assert_near(mds_curve_length(region->curves.items[0]), 12, 1e-12);
    const mdsi_vec start = mdsi_sub(mdsi_curve_start(region->curves.items[0]), tilt.origin);
    assert_near(mdsi_dot(start, tilt.z), 0, 1e-14);
    mds_document_free(region);
    assert_fails(
        mds_region_boolean(documents[0], documents[1], MDS_UNION, 0, &region, NULL, &error),
        MDS_ERROR_ARGUMENT, "one plane");
    mds_document_free(documents[0]);
    mds_document_free(documents[1]);
}

Test(stroke, a_line_has_the_area_of_its_caps) {
    const double areas[] = {20, 20 + PI, 24};
    for (mds_line_cap cap = MDS_CAP_BUTT; cap <= MDS_CAP_SQUARE; cap++) {
        const outcome line = stroke(polyline(2, (double[]){1, 2, 7, 10}),
                                    (mds_style){.stroke_width = 2, .line_cap = cap});
        assert_near(line.area, areas[cap], 1e-11);
        cr_assert(line.pieces[1] == (cap == MDS_CAP_ROUND ? 2 : 4) && line.bound == 0);
        mdsi_builder dot = {0};
        mdsi_builder_line(&dot, (mdsi_vec){0, 0, 0});
        assert_near(
            stroke(finish_curve(&dot, NULL), (mds_style){.stroke_width = 2, .line_cap = cap}).area,
            areas[cap] - 20, 1e-11);
    }
}

Test(stroke, a_right_angle_has_the_area_of_its_join) {
    const double corner[] = {0, 0, 10, 0, 10, 10};
    const double areas[] = {40, 39 + PI / 4, 39.5};
    for (mds_line_join join = MDS_JOIN_MITER; join <= MDS_JOIN_BEVEL; join++) {
        assert_near(
            stroke(polyline(3, corner), (mds_style){.stroke_width = 2, .line_join = join}).area,
            areas[join], 1e-11);
    }
    assert_near(
        stroke(polyline(3, corner), (mds_style){.stroke_width = 2, .miter_limit = 1.41}).area, 39.5,
        1e-11);
    assert_near(
        stroke(polyline(3, corner), (mds_style){.stroke_width = 2, .miter_limit = 1.42}).area, 40,
        1e-11);
}

Test(stroke, a_pen_wider_than_the_bend_leaves_no_hole) {
    const outcome disc = stroke(circle(0, 0, 1), (mds_style){.stroke_width = 6});
    cr_assert_eq(disc.curves, 1);
    assert_near(disc.area, 16 * PI, 1e-10);
    /* A quarter circle sweeps two opposite sectors. */
    mdsi_builder builder = {0};
    mdsi_builder_move(&builder, (mdsi_vec){1, 0, 0});
    mdsi_builder_conic(&builder, (mdsi_vec){1, 1, 0}, sqrt(0.5), (mdsi_vec){0, 1, 0});
    assert_near(stroke(finish_curve(&builder, NULL), (mds_style){.stroke_width = 6}).area,
                PI * (16 + 4) / 4, 1e-3);
}

/* x = 6t - 6t^2 runs out to 3/2 and back. */
Test(stroke, a_curve_that_turns_right_back_has_a_round_tip_in_any_direction) {
    for (int i = 0; i < 64; i++) {
        const mdsi_vec way = mdsi_scale(mdsi_direction(0.1 * i), 2);
        mds_curve *curve =
            cubic((double[]){5, 7, 5 + way.x, 7 + way.y, 5 + way.x, 7 + way.y, 5, 7});
        assert_near(stroke(curve, (mds_style){.stroke_width = 1, .line_join = MDS_JOIN_ROUND}).area,
                    1.5 + PI / 4, 1e-4);
    }
}

/* By Steiner's formula, whatever the curvature while it is below the pen's. */
Test(stroke, a_gentle_curve_covers_its_length_times_its_width) {
    mds_curve *curve = cubic((double[]){0, 0, 4, 3, 6, -3, 10, 1});
    const double length = mds_curve_length(curve);
    const outcome found = stroke(curve, (mds_style){.stroke_width = 1});
    assert_near(found.area, length, 2 * length * found.bound);
    cr_assert(found.bound > 0 && found.bound < 1e-5 * length && found.pieces[3] < 40);
}

Test(stroke, dashes_follow_their_offset_and_join_across_a_seam) {
    const double line[] = {0, 0, 20, 0};
    mds_style style = {
        .stroke_width = 1, .dashes = (double[]){3, 2}, .dash_count = 2, .dash_offset = 1};
    outcome found = stroke(polyline(2, line), style);
    cr_assert_eq(found.faces, 5);
    assert_near(found.area, 12, 1e-9);
    style.dash_count = 1;
    style.dash_offset = -1;
    assert_near(stroke(polyline(2, line), style).area, 3 + 3 + 3 + 1, 1e-9);
    style = (mds_style){
        .stroke_width = 1, .dashes = (double[]){4, 6}, .dash_count = 2, .dash_offset = 2};
    found = stroke(box(0, 0, 10, 10), style);
    cr_assert_eq(found.faces, 4);
    assert_near(found.area, 16, 1e-9);
    style = (mds_style){
        .stroke_width = 1, .line_cap = MDS_CAP_ROUND, .dashes = (double[]){0, 6}, .dash_count = 2};
    assert_near(stroke(polyline(2, line), style).area, PI, 1e-6);
}

Test(offset, a_plate_grows_and_shrinks_by_steiners_formula) {
    const outcome grown =
        offset(shape_of(MDS_FILL_EVENODD, box(0, 0, 10, 6), circle(5, 3, 2)), 0.5);
    assert_near(grown.area, 60 + 16 + PI / 4 - 2.25 * PI, 1e-10);
    cr_assert(grown.pieces[1] == 4 && grown.pieces[2] == 8 && grown.pieces[3] == 0 &&
              grown.bound == 0);
    assert_near(offset(shape_of(MDS_FILL_EVENODD, box(0, 0, 10, 6), circle(5, 3, 1)), -0.5).area,
                45 - 2.25 * PI, 1e-10);
}

Test(offset, what_is_smaller_than_the_distance_vanishes) {
    cr_assert_eq(offset(shape_of(MDS_FILL_EVENODD, box(0, 0, 10, 6), circle(5, 3, 1)), 3).curves,
                 1);
    cr_assert_eq(offset(shape_of(MDS_FILL_EVENODD, circle(0, 0, 1), NULL), -3).curves, 0);
    cr_assert_eq(offset(shape_of(MDS_FILL_EVENODD, box(0, 0, 10, 1), NULL), -0.6).curves, 0);
}

Test(offset, what_is_smaller_than_the_tolerance_still_grows) {
    mds_document *square = shape_of(MDS_FILL_NONZERO, box(0, 0, 2, 2), NULL);
    mds_document *grown = NULL;
    double bound = 0;
    assert_ok(mds_region_offset(square, 1000, 100, &grown, &bound, &error));
    assert_near(sqrt(measure(grown, bound).area / PI), 1001, bound + 1);
    mds_document_free(square);
}

enum { STEPS = 256 };

/* The winding number of a point about dense polygons, and its distance from them. */
static int survey(const mds_document *document, mdsi_vec point, double *distance) {
    int winding = 0;
    *distance = INFINITY;
    for (size_t i = 0; i < document->curves.count; i++) {
        const mds_curve *curve = document->curves.items[i];
        mdsi_vec last = mdsi_curve_start(curve);
        for (size_t j = 0; j < curve->space.piece_count; j++) {
            mdsi_bezier piece;
            mdsi_curve_piece(curve, j, &piece);
            const int steps = curve->space.piece_count > 8 ? STEPS / 8 : STEPS;
            for (int step = 1; step <= steps; step++) {
                const mdsi_vec next = mdsi_bezier_point(&piece, (double)step / steps);
                winding += mdsi_segment_winding(last, next, point);
                *distance = mdsi_min(*distance, mdsi_segment_distance(point, last, next));
                last = next;
            }
        }
    }
    return winding;
}

Test(region, random_splines_of_any_degree_and_weights_keep_the_promise) {
    uint64_t state = 14;
    for (int round = 0; round < 24; round++) {
        mds_space *space = random_space(&state, 3, 7, 3, true);
        mds_document *given =
            shape_of(MDS_FILL_EVENODD, random_curve(&state, space, 2, round % 2), NULL);
        const mds_style pen = {
            .size = sizeof pen, .stroke_width = 0.6, .line_join = MDS_JOIN_ROUND};
        mds_document *regions[3] = {NULL, NULL, NULL};
        assert_ok(mds_region_boolean(given, NULL, MDS_UNION, 0, &regions[0], NULL, &error));
        assert_ok(mds_region_stroke(given->curves.items[0], &pen, 0, &regions[1], NULL, &error));
        assert_ok(mds_region_offset(given, round % 3 ? 0.3 : -0.05, 0, &regions[2], NULL, &error));
        for (int i = 0; i < 40; i++) {
            const mdsi_vec point = {random_between(&state, -1, 1), random_between(&state, -1, 1),
                                    0};
            double distance = 0;
            const bool inside = survey(given, point, &distance) % 2;
            const bool wanted[3] = {inside, distance < 0.3,
                                    round % 3 ? inside || distance < 0.3
                                              : inside && distance > 0.05};
            for (int j = 0; j < 3; j++) {
                if (survey(regions[j], point, &distance) != wanted[j] && distance > 2e-3) {
                    cr_assert_fail("round %d, region %d, at %g, %g", round, j, point.x, point.y);
                }
            }
        }
        for (int j = 0; j < 3; j++) {
            measure(regions[j], 0);
        }
        mds_document_free(given);
        mds_space_free(space);
    }
}

Test(region, any_allocation_may_fail) {
    mds_document *given = shape_of(MDS_FILL_EVENODD, box(0, 0, 2, 2), circle(1, 1, 1));
    const mds_style pen = {
        .size = sizeof pen, .stroke_width = 1, .dashes = (double[]){3}, .dash_count = 1};
    for (int call = 0; call < 2; call++) {
        bool reached = true;
        for (size_t failing = 0; reached; failing++) {
            mds_document *region = NULL;
            size_t leaks = 0;
            allocations_start(failing);
            const mds_status status =
                call ? mds_region_offset(given, 0.1, 0, &region, NULL, NULL)
                     : mds_region_stroke(given->curves.items[0], &pen, 0, &region, NULL, NULL);
            mds_document_free(region);
            reached = allocations_stop(&leaks);
            cr_assert(leaks == 0 && status == (reached ? MDS_ERROR_MEMORY : MDS_OK),
                      "allocation %zu", failing);
        }
    }
    mds_document_free(given);
}

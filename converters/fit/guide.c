/* The C2 spline through the points, with chord lengths for widths and a parabola beside each
 * corner. Where that would swing wide, one velocity gives way to Bessel's, and the join there is
 * only C1. */
#include "converters/fit/data_points.h"

#include "lib/base/least_squares.h"
#include "lib/geometry/distance_bound.h"

static bool is_corner(const mdsi_data_points *data, ptrdiff_t index) {
    return data->corners[mdsi_data_index(data, index)];
}

/* The two edges at a point that is no corner. */
typedef struct vertex {
    mdsi_vec directions[2];
    double shares[2]; /* of each direction in the velocity of the parabola through the three */
} vertex;

static vertex vertex_at(const mdsi_data_points *data, ptrdiff_t index) {
    const mdsi_vec in = mdsi_data_edge(data, index - 1);
    const mdsi_vec out = mdsi_data_edge(data, index);
    const double both = mdsi_norm(in) + mdsi_norm(out);
    return (vertex){{mdsi_normalize(in), mdsi_normalize(out)},
                    {mdsi_norm(out) / both, mdsi_norm(in) / both}};
}

double mdsi_data_turn(const mdsi_data_points *data, ptrdiff_t index) {
    if (is_corner(data, index)) {
        return 0;
    }
    const vertex at = vertex_at(data, index);
    return mdsi_angle(at.directions[0], at.directions[1]);
}

/* A straight side is often given by its ends alone, between finely divided bends. Were it a gap in
 * the points of a bend, the turns at its ends would be larger than those beyond them. */
static bool is_straight_side(const mdsi_data_points *data, ptrdiff_t edge) {
    const double length = mdsi_norm(mdsi_data_edge(data, edge));
    for (ptrdiff_t way = -1; way <= 1; way += 2) {
        const ptrdiff_t end = way < 0 ? edge : edge + 1;
        if (!is_corner(data, end) &&
            (length < 3 * mdsi_norm(mdsi_data_edge(data, edge + way)) ||
             mdsi_data_turn(data, end) > mdsi_data_turn(data, end + way))) {
            return false;
        }
    }
    return true;
}

/* Second derivatives agree if s0 v(i-1) + 2 v(i) + s1 v(i+1) = 3 (s0 d0 + s1 d1), for the shares s
 * and directions d. On a parabola, the velocity at the corner is 2 d - v(i). */
static void add_equation(const mdsi_data_points *data, ptrdiff_t index,
                         mdsi_least_squares *problem) {
    double row[3] = {0, 2, 0};
    mdsi_vec sum = {0, 0, 0};
    for (int side = 0; side < 2 && !is_corner(data, index); side++) {
        const vertex at = vertex_at(data, index);
        if (is_straight_side(data, index - 1 + side)) {
            row[0] = 0;
            row[1] = 1;
            sum = at.directions[side];
            break;
        }
        const bool parabola = is_corner(data, side ? index + 1 : index - 1);
        row[side ? 2 : 0] = parabola ? 0 : at.shares[side];
        row[1] -= parabola ? at.shares[side] : 0;
        sum = mdsi_add_scaled(sum, at.directions[side], (parabola ? 1 : 3) * at.shares[side]);
    }
    double wanted[3];
    mdsi_store(wanted, 3, sum);
    const ptrdiff_t skipped = row[0] == 0;
    mdsi_least_squares_add(problem, mdsi_data_index(data, index - 1 + skipped), row + skipped,
                           (size_t)(3 - skipped) - (row[2] == 0), wanted, 1);
}

/* A cubic goes at most 3/4 as far from its chord as its inner points, which are a third of a
 * velocity from its ends; a parabola goes half as far, and its point is half a velocity away. Both
 * edges' directions pass this test, so Bessel's velocity, which lies between them, does too. */
static mdsi_vec tame_velocity(const mdsi_data_points *data, const mdsi_least_squares *problem,
                              ptrdiff_t index) {
    const mdsi_vec velocity = mdsi_load(problem->values + 3 * mdsi_data_index(data, index), 3);
    if (is_corner(data, index)) {
        return velocity;
    }
    const vertex at = vertex_at(data, index);
    for (int side = 0; side < 2; side++) {
        const double turn = mdsi_max(mdsi_data_turn(data, index),
                                     mdsi_data_turn(data, side ? index + 1 : index - 1));
        const double aside = mdsi_segment_distance(velocity, (mdsi_vec){0, 0, 0},
                                                   mdsi_scale(at.directions[side], 2));
        if (!(aside <= 4.0 / 3 * mdsi_min(turn, 1))) {
            return mdsi_lerp(at.directions[0], at.directions[1], at.shares[1]);
        }
    }
    return velocity;
}

static void draw_edge(const mdsi_data_points *data, ptrdiff_t index, mdsi_vec leaving,
                      mdsi_vec arriving, mdsi_builder *builder) {
    const mdsi_vec from = mdsi_data_point(data, index);
    const mdsi_vec to = mdsi_data_point(data, index + 1);
    const double length = mdsi_distance(from, to);
    const int degree = 3 - is_corner(data, index) - is_corner(data, index + 1);
    mdsi_vec points[4] = {from};
    int count = 1;
    if (!is_corner(data, index)) {
        points[count++] = mdsi_add_scaled(from, leaving, length / degree);
    }
    if (!is_corner(data, index + 1)) {
        points[count++] = mdsi_add_scaled(to, arriving, -length / degree);
    }
    points[count] = to;
    mdsi_bezier piece;
    mdsi_bezier_set(&piece, degree, points, NULL);
    mdsi_builder_bezier(builder, &piece, length);
}

mds_status mdsi_interpolate_guide(const mdsi_data_points *data, int dimension, mds_curve **result,
                                  mds_error *error) {
    mdsi_least_squares problem = {0};
    MDSI_CHECK(mdsi_least_squares_start(&problem, data->count, 3, 3, data->closed, error));
    for (ptrdiff_t i = 0; i < (ptrdiff_t)data->count; i++) {
        add_equation(data, i, &problem);
    }
    mdsi_least_squares_solve(&problem, 0);
    mdsi_builder builder = {.max_points = SIZE_MAX, .dimension = dimension};
    mdsi_vec leaving = tame_velocity(data, &problem, 0);
    for (ptrdiff_t i = 0; i < (ptrdiff_t)mdsi_data_edge_count(data); i++) {
        const mdsi_vec arriving = tame_velocity(data, &problem, i + 1);
        draw_edge(data, i, leaving, arriving, &builder);
        leaving = arriving;
    }
    mdsi_least_squares_free(&problem);
    const mds_status status = mdsi_builder_finish(&builder, NULL, data->closed, result, error);
    mdsi_builder_free(&builder);
    return status;
}

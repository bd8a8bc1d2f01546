/* The drawing's plane is the one that holds most of it, among those that some of its curves give.
 */
#include "converters/check/checking.h"

/* Of the diagonal: a drawing this thin is planar but for the rounding of its file. */
#define PLANAR 1e-6

enum { SAMPLED_CURVES = 8 };

typedef struct plane {
    mdsi_vec origin, normal;
} plane;

static double height_of(const plane *level, mdsi_vec point) {
    return fabs(mdsi_dot(mdsi_sub(point, level->origin), level->normal));
}

static double highest_control_point(const plane *level, const mds_curve *curve) {
    double highest = 0;
    for (size_t i = 0; i < mdsi_curve_bezier_count(curve); i++) {
        highest = mdsi_max(highest, height_of(level, mdsi_curve_bezier_point(curve, i)));
    }
    return highest;
}

/* The sizes of the curves that it does not hold, added up. */
static double misfit_of(const mdsi_checking *job, const plane *level, double thickness) {
    double sum = 0;
    for (size_t i = 0; i < job->curve_count; i++) {
        if (highest_control_point(level, job->curves[i]) > thickness) {
            mdsi_box box = MDSI_EMPTY_BOX;
            mdsi_curve_hull(job->curves[i], &box);
            sum += mdsi_box_diagonal(&box) + thickness;
        }
    }
    return sum;
}

/* The longest offset of these curves' points from `origin`, across a unit vector or zero. */
static mdsi_vec farthest(mds_curve *const *curves, size_t count, mdsi_vec origin, mdsi_vec axis) {
    mdsi_vec best = {0, 0, 0};
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < mdsi_curve_bezier_count(curves[i]); j++) {
            const mdsi_vec offset = mdsi_sub(mdsi_curve_bezier_point(curves[i], j), origin);
            const mdsi_vec across = mdsi_add_scaled(offset, axis, -mdsi_dot(offset, axis));
            best = mdsi_dot(across, across) > mdsi_dot(best, best) ? across : best;
        }
    }
    return best;
}

/* Through three points that lie far apart. Points on one line give some plane that holds them. */
static plane plane_through(mds_curve *const *curves, size_t count, double thickness) {
    const mdsi_vec origin = mdsi_curve_start(curves[0]);
    const mdsi_vec along = mdsi_normalize(farthest(curves, count, origin, (mdsi_vec){0, 0, 0}));
    const mdsi_vec side = farthest(curves, count, origin, along);
    const mdsi_vec level =
        fabs(along.z) < 0.9 ? (mdsi_vec){-along.y, along.x, 0} : (mdsi_vec){1, 0, 0};
    const mdsi_vec normal =
        mdsi_cross(along, mdsi_norm(side) > thickness ? mdsi_normalize(side) : level);
    return (plane){origin, mdsi_norm(normal) > 0 ? mdsi_normalize(normal) : (mdsi_vec){0, 0, 1}};
}

static plane choose_plane(const mdsi_checking *job, double thickness) {
    const size_t samples = job->curve_count < SAMPLED_CURVES ? job->curve_count : SAMPLED_CURVES;
    plane best = {{0, 0, 0}, {0, 0, 1}};
    double least = misfit_of(job, &best, thickness);
    for (size_t i = 0; i <= 2 * samples && least > 0; i++) {
        mds_curve *const *curve = job->curves + i % samples * job->curve_count / samples;
        const plane trial = i < samples ? (plane){mdsi_curve_start(*curve), {0, 0, 1}}
                            : i < 2 * samples
                                ? plane_through(curve, 1, thickness)
                                : plane_through(job->curves, job->curve_count, thickness);
        const double misfit = misfit_of(job, &trial, thickness);
        best = misfit < least ? trial : best;
        least = mdsi_min(misfit, least);
    }
    return best;
}

/* Of a few samples on each piece. */
static mdsi_vec highest_point(const plane *level, const mds_curve *curve) {
    mdsi_vec best = mdsi_curve_start(curve);
    for (size_t i = 0; i < curve->space.piece_count; i++) {
        mdsi_bezier piece;
        mdsi_curve_piece(curve, i, &piece);
        for (int step = 1; step <= 4 * piece.degree; step++) {
            const mdsi_vec point = mdsi_bezier_point(&piece, step / (4.0 * piece.degree));
            best = height_of(level, point) > height_of(level, best) ? point : best;
        }
    }
    return best;
}

mds_status mdsi_check_plane(mdsi_checking *job) {
    const double thickness =
        mdsi_max(PLANAR * mdsi_box_diagonal(&job->box), mdsi_box_noise(&job->box));
    if (job->box.max.z - job->box.min.z <= thickness) {
        return MDS_OK;
    }
    const plane level = choose_plane(job, thickness);
    for (size_t i = 0; i < job->curve_count; i++) {
        if (highest_control_point(&level, job->curves[i]) > thickness) {
            const mdsi_vec point = highest_point(&level, job->curves[i]);
            MDSI_CHECK(
                mdsi_add_fault(job, MDS_FAULT_OUT_OF_PLANE, i, i, point, height_of(&level, point)));
        }
    }
    return MDS_OK;
}

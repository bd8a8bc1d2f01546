#include "converters/document/project.h"

/* A drawing this thin, as a part of its size, is planar but for the rounding of its file. */
#define PLANAR 1e-6

/* The unit vectors that go to the right, up, and towards the viewer. */
typedef struct camera {
    mdsi_vec right, up, back;
} camera;

static camera camera_of(mds_view view) {
    switch (view) {
    case MDS_VIEW_FRONT:
        return (camera){{1, 0, 0}, {0, 0, 1}, {0, -1, 0}};
    case MDS_VIEW_RIGHT:
        return (camera){{0, 1, 0}, {0, 0, 1}, {1, 0, 0}};
    case MDS_VIEW_ISO:
        return (camera){mdsi_normalize((mdsi_vec){1, 1, 0}), mdsi_normalize((mdsi_vec){-1, 1, 2}),
                        mdsi_normalize((mdsi_vec){1, -1, 1})};
    default:
        return (camera){{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    }
}

/* The part of `v` that is perpendicular to a unit vector, or all of it if that is zero. */
static mdsi_vec across(mdsi_vec v, mdsi_vec unit) {
    return mdsi_add_scaled(v, unit, -mdsi_dot(v, unit));
}

/* The longest offset of a Bézier point from the drawing's first, measured across `axis`. */
static mdsi_vec farthest(const mds_document *document, mdsi_vec axis) {
    const mdsi_vec origin = mdsi_curve_start(document->curves.items[0]);
    mdsi_vec best = {0, 0, 0};
    for (size_t i = 0; i < document->curves.count; i++) {
        const mds_curve *curve = document->curves.items[i];
        for (size_t j = 0; j < mdsi_curve_bezier_count(curve); j++) {
            const mdsi_vec offset =
                across(mdsi_sub(mdsi_curve_bezier_point(curve, j), origin), axis);
            best = mdsi_dot(offset, offset) > mdsi_dot(best, best) ? offset : best;
        }
    }
    return best;
}

static double depth_along(const mds_document *document, mdsi_vec direction) {
    double low = INFINITY;
    double high = -INFINITY;
    for (size_t i = 0; i < document->curves.count; i++) {
        const mds_curve *curve = document->curves.items[i];
        for (size_t j = 0; j < mdsi_curve_bezier_count(curve); j++) {
            const double depth = mdsi_dot(mdsi_curve_bezier_point(curve, j), direction);
            low = mdsi_min(low, depth);
            high = mdsi_max(high, depth);
        }
    }
    return high - low;
}

/* Faces the drawing's plane from the side of the nearest standard view. A plane near the
 * horizontal keeps x to the right, and any other keeps z up. */
static camera facing_camera(const mds_document *document, double thickness) {
    const mdsi_vec x = {1, 0, 0};
    const mdsi_vec z = {0, 0, 1};
    const mdsi_vec along = mdsi_normalize(farthest(document, (mdsi_vec){0, 0, 0}));
    const mdsi_vec side = farthest(document, along);
    const mdsi_vec normal = mdsi_norm(side) > thickness
                                ? mdsi_normalize(mdsi_cross(along, mdsi_normalize(side)))
                                : mdsi_normalize(across(fabs(along.z) < 0.9 ? z : x, along));
    const double largest = mdsi_magnitude(normal) * (1 - PLANAR);
    const bool level = fabs(normal.z) >= largest;
    const double sign = level ? normal.z : (fabs(normal.y) >= largest ? -normal.y : normal.x);
    const mdsi_vec back = mdsi_scale(normal, sign < 0 ? -1 : 1);
    const mdsi_vec right = mdsi_normalize(level ? across(x, back) : mdsi_cross(z, back));
    return (camera){right, mdsi_cross(back, right), back};
}

/* Finds a camera that sees no depth, if there is one. */
static bool find_true_view(const mds_document *document, double thickness, mds_view *view,
                           camera *result) {
    for (*view = MDS_VIEW_TOP; *view <= MDS_VIEW_ISO; ++*view) {
        *result = *view < MDS_VIEW_ISO ? camera_of(*view) : facing_camera(document, thickness);
        if (depth_along(document, result->back) <= thickness) {
            return true;
        }
    }
    *view = MDS_VIEW_TOP;
    *result = camera_of(*view);
    return false;
}

static mdsi_affine projection(const camera *eye) {
    return (mdsi_affine){.x = {eye->right.x, eye->up.x, 0},
                         .y = {eye->right.y, eye->up.y, 0},
                         .z = {eye->right.z, eye->up.z, 0}};
}

mdsi_affine mdsi_view_map(mds_view view) {
    const camera eye = camera_of(view);
    return projection(&eye);
}

static mds_status project(mds_document *document, const camera *eye, bool from_top, double noise,
                          size_t *vanished, mds_error *error) {
    const mdsi_affine map = projection(eye);
    for (size_t i = 0; i < document->curves.count; i++) {
        mds_curve **curve = &document->curves.items[i];
        if (from_top && (*curve)->dimension < 3) {
            continue;
        }
        mds_curve *image = NULL;
        MDSI_CHECK(mdsi_curve_map(*curve, &map, 2, &image, error));
        mdsi_box box = MDSI_EMPTY_BOX;
        mdsi_curve_hull(image, &box);
        if (mdsi_box_diagonal(&box) <= mdsi_max(noise, mdsi_curve_resolution(*curve))) {
            mds_curve_free(image);
            image = NULL;
            ++*vanished;
        }
        mds_curve_free(*curve);
        *curve = image;
    }
    return MDS_OK;
}

static bool is_spatial(const mds_document *document) {
    for (size_t i = 0; i < document->curves.count; i++) {
        if (document->curves.items[i]->dimension == 3) {
            return true;
        }
    }
    return false;
}

mds_status mdsi_project(mds_document *document, mds_view view, mdsi_messages *messages,
                        mds_error *error) {
    static const char *const names[] = {"", "top", "front", "right", "iso"};
    if (document->curves.count == 0 || (view <= MDS_VIEW_TOP && !is_spatial(document))) {
        return MDS_OK;
    }
    const mdsi_box box = mdsi_document_bounds(document);
    const double thickness = mdsi_max(PLANAR * mdsi_box_diagonal(&box), mdsi_box_noise(&box));
    const bool chosen = view != MDS_VIEW_AUTO;
    camera eye = camera_of(view);
    const bool flat = chosen ? depth_along(document, eye.back) <= thickness
                             : find_true_view(document, thickness, &view, &eye);
    if (flat) {
        document->moved += depth_along(document, eye.back) / 2;
    } else {
        mdsi_warn(messages, 0, "3D curves are projected in the %s view%s", names[view],
                  chosen ? "" : "; --view top|front|right|iso chooses it");
    }
    if (flat && !chosen && view != MDS_VIEW_TOP) {
        mdsi_note(messages, "laid flat at true size");
    }
    document->has_page = document->has_page && view == MDS_VIEW_TOP;
    size_t vanished = 0;
    MDSI_CHECK(
        project(document, &eye, view == MDS_VIEW_TOP, mdsi_box_noise(&box), &vanished, error));
    if (vanished == 0) {
        return MDS_OK;
    }
    if (vanished == document->curves.count) {
        return mdsi_fail(error, MDS_ERROR_INPUT, "every curve is a point in the %s view",
                         names[view]);
    }
    mdsi_warn(messages, 0, "left out %zu %s in this view", vanished,
              vanished > 1 ? "curves that are points" : "curve that is a point");
    return mdsi_document_sweep(document, error);
}

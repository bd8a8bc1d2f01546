#include "converters/document/project.h"

#include "lib/geometry/plane.h"

static mdsi_camera camera_of(mds_view view) {
    switch (view) {
    case MDS_VIEW_FRONT:
        return (mdsi_camera){{1, 0, 0}, {0, 0, 1}, {0, -1, 0}};
    case MDS_VIEW_RIGHT:
        return (mdsi_camera){{0, 1, 0}, {0, 0, 1}, {1, 0, 0}};
    case MDS_VIEW_ISO:
        return (mdsi_camera){mdsi_normalize((mdsi_vec){1, 1, 0}),
                             mdsi_normalize((mdsi_vec){-1, 1, 2}),
                             mdsi_normalize((mdsi_vec){1, -1, 1})};
    default:
        return (mdsi_camera){{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    }
}

/* Finds a camera that sees no depth, if there is one. */
static bool find_true_view(const mds_document *document, double thickness, mds_view *view,
                           mdsi_camera *result) {
    for (*view = MDS_VIEW_TOP; *view <= MDS_VIEW_ISO; ++*view) {
        *result = *view < MDS_VIEW_ISO ? camera_of(*view)
                                       : mdsi_facing_camera(&document->curves, thickness);
        if (mdsi_depth_along(&document->curves, result->back) <= thickness) {
            return true;
        }
    }
    *view = MDS_VIEW_TOP;
    *result = camera_of(*view);
    return false;
}

mdsi_affine mdsi_view_map(mds_view view) {
    const mdsi_camera eye = camera_of(view);
    return mdsi_camera_projection(&eye);
}

static mds_status project(mds_document *document, const mdsi_camera *eye, bool from_top,
                          double noise, size_t *vanished, mds_error *error) {
    const mdsi_affine map = mdsi_camera_projection(eye);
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

mds_status mdsi_project(mds_document *document, mds_view view, mdsi_messages *messages,
                        mds_error *error) {
    static const char *const names[] = {"", "top", "front", "right", "iso"};
    if (document->curves.count == 0 ||
        (view <= MDS_VIEW_TOP && !mdsi_is_spatial(&document->curves))) {
        return MDS_OK;
    }
    const mdsi_box box = mdsi_document_bounds(document);
    const double thickness = mdsi_plane_thickness(&box);
    const bool chosen = view != MDS_VIEW_AUTO;
    mdsi_camera eye = camera_of(view);
    const bool flat = chosen ? mdsi_depth_along(&document->curves, eye.back) <= thickness
                             : find_true_view(document, thickness, &view, &eye);
    if (flat) {
        document->moved += mdsi_depth_along(&document->curves, eye.back) / 2;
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

/* The path of a textPath, and points on it by their distance from its start. */
#include "formats/svg/text.h"

#include "lib/base/memory.h"

#include <stdlib.h>

size_t mdsi_svg_track_node(const mdsi_svg_tree *tree, size_t text_path) {
    mdsi_svg_path_size size = {0};
    mdsi_svg_path_count(mdsi_svg_attribute(tree, text_path, SVG_OWN_PATH), true, &size);
    if (size.points > 1) {
        return text_path;
    }
    const size_t node = mdsi_svg_tree_target(tree, text_path);
    return node != MDSI_NOT_FOUND && mdsi_svg_is_shape(tree->nodes[node].kind) ? node
                                                                               : MDSI_NOT_FOUND;
}

static bool add_stations(mdsi_svg_track *track, const mds_curve *curve) {
    if (!MDSI_RESERVE(track->stations, track->capacity, track->count + curve->space.piece_count)) {
        return false;
    }
    for (size_t i = 0; i < curve->space.piece_count; i++) {
        mdsi_bezier piece;
        mdsi_curve_piece(curve, i, &piece);
        track->length += mdsi_bezier_length(&piece, 0, 1);
        track->stations[track->count++] = (mdsi_svg_station){curve, i, track->length};
    }
    return true;
}

/* The path has its own transform, but not those of its ancestors. */
static mds_status trace_path(mdsi_svg_file *file, size_t node, const mdsi_svg_frame *frame,
                             mdsi_svg_trace *trace) {
    mdsi_svg_style style;
    MDSI_CHECK(mdsi_svg_style_in_place(file, node, &frame->metrics, &style));
    mdsi_affine map;
    const bool moved = node != frame->node && style.transform &&
                       mdsi_svg_transform_parse(style.transform, &frame->metrics, &map);
    return mdsi_svg_trace_shape(file, node, &style, &frame->metrics, moved ? &map : NULL, trace);
}

mds_status mdsi_svg_track_open(mdsi_svg_text *text, size_t span) {
    mdsi_svg_file *file = text->walk->file;
    const mdsi_svg_frame *frame = &text->spans[span].frame;
    const size_t node = mdsi_svg_track_node(&file->tree, frame->node);
    mdsi_svg_track *track = &text->track;
    mdsi_svg_track_free(track);
    *track = (mdsi_svg_track){
        .span = span,
        .reversed = mdsi_svg_is(mdsi_svg_attribute(&file->tree, frame->node, SVG_SIDE), "right")};
    MDSI_CHECK(trace_path(file, node, frame, &track->trace));
    for (size_t i = 0; i < track->trace.curves.count; i++) {
        if (!add_stations(track, track->trace.curves.items[i])) {
            return mdsi_no_memory(file->reader->error);
        }
    }
    double stated = 0;
    mdsi_svg_numbers_parse(mdsi_svg_attribute(&file->tree, node, SVG_PATH_LENGTH), &stated, 1);
    mdsi_svg_metrics metrics = frame->metrics;
    metrics.viewport.x = stated > 0 ? stated : track->length;
    track->start = mdsi_svg_length_of(file, frame->node, SVG_START_OFFSET, &metrics, 0) *
                   (stated > 0 ? track->length / stated : 1);
    return MDS_OK;
}

/* Newton's method on the arc length, kept within a bracket. */
static double parameter_at(const mdsi_bezier *piece, double distance, double length) {
    double low = 0;
    double high = 1;
    double u = length > 0 ? distance / length : 0;
    for (int step = 0; step < 40; step++) {
        const double excess = mdsi_bezier_length(piece, 0, u) - distance;
        if (fabs(excess) <= MDSI_EXACT * length) {
            break;
        }
        low = excess < 0 ? u : low;
        high = excess < 0 ? high : u;
        mdsi_vec derivatives[2];
        mdsi_bezier_derivatives(piece, u, 1, derivatives);
        u -= excess / mdsi_norm(derivatives[1]);
        u = u > low && u < high ? u : (low + high) / 2;
    }
    return u;
}

bool mdsi_svg_track_axes(const mdsi_svg_track *track, double distance, mdsi_affine *axes) {
    if (!(distance >= 0 && distance <= track->length) || track->count == 0) {
        return false;
    }
    distance = track->reversed ? track->length - distance : distance;
    size_t low = 0;
    for (size_t high = track->count - 1; low < high;) {
        const size_t middle = (low + high) / 2;
        const bool beyond = distance > track->stations[middle].end;
        low = beyond ? middle + 1 : low;
        high = beyond ? high : middle;
    }
    const mdsi_svg_station *station = &track->stations[low];
    const double start = low > 0 ? station[-1].end : 0;
    mdsi_bezier piece;
    mdsi_curve_piece(station->curve, station->piece, &piece);
    const double u = parameter_at(&piece, distance - start, station->end - start);
    mdsi_vec at[2];
    mdsi_bezier_derivatives(&piece, u, 1, at);
    if (mdsi_norm(at[1]) == 0) {
        at[1] = u < 0.5 ? mdsi_bezier_start_tangent(&piece) : mdsi_bezier_end_tangent(&piece);
    }
    const mdsi_vec x = mdsi_scale(mdsi_normalize(at[1]), track->reversed ? -1 : 1);
    *axes = mdsi_svg_matrix(x.x, x.y, -x.y, x.x, at[0].x, at[0].y);
    return true;
}

void mdsi_svg_track_free(mdsi_svg_track *track) {
    mdsi_svg_trace_free(&track->trace);
    free(track->stations);
}

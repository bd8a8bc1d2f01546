#include "converters/lower/stretch.h"
#include "lib/base/memory.h"

static mdsi_vec end_direction(const mdsi_bezier *piece, bool at_end, double resolution) {
    const mdsi_vec leg = mdsi_end_leg(piece->points, piece->degree, at_end, resolution);
    const double length = mdsi_norm(leg);
    return length > resolution ? mdsi_scale(leg, 1 / length) : (mdsi_vec){0, 0, 0};
}

mdsi_vec mdsi_piece_direction(const mdsi_bezier *piece, double u, bool arriving,
                              double resolution) {
    if (u <= 0 || u >= 1) {
        return end_direction(piece, u >= 1, resolution);
    }
    mdsi_bezier side;
    mdsi_bezier_split(piece, u, arriving ? &side : NULL, arriving ? NULL : &side);
    return end_direction(&side, arriving, resolution);
}

bool mdsi_stretch_add(mdsi_stretch *stretch, size_t index, const mdsi_bezier *piece, double from,
                      double to) {
    if (!MDSI_RESERVE(stretch->parts, stretch->capacity, stretch->count + 1)) {
        return false;
    }
    const double start = stretch->count > 0 ? mdsi_stretch_length(stretch) : 0;
    const double length = mdsi_max(mdsi_bezier_reach(piece) * (to - from), 1e-12 * start);
    stretch->current = stretch->count++;
    stretch->parts[stretch->current] =
        (mdsi_part){index, from, to, start, start + mdsi_max(length, stretch->resolution)};
    mdsi_bezier_copy(piece, &stretch->bezier);
    return true;
}

/* Loads the piece at a position, and returns the parameter in it. Where two parts meet, it takes
 * the later one. */
static double seek(mdsi_stretch *stretch, double position) {
    const mdsi_part *part = &stretch->parts[stretch->current];
    if (stretch->count > 1 && (position < part->start || position >= part->end)) {
        size_t low = 0, high = stretch->count - 1;
        while (low < high) {
            const size_t middle = low + (high - low) / 2;
            if (position < stretch->parts[middle].end) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        stretch->current = low;
        part = &stretch->parts[low];
        mdsi_curve_piece(stretch->curve, part->piece, &stretch->bezier);
    }
    if (position >= part->end) {
        return part->to;
    }
    const double share = (position - part->start) / (part->end - part->start);
    return mdsi_min(part->from + share * (part->to - part->from), part->to);
}

mdsi_vec mdsi_stretch_point(mdsi_stretch *stretch, double position) {
    const double u = seek(stretch, position);
    const mdsi_bezier *piece = &stretch->bezier;
    return u >= 1 ? piece->points[piece->degree] : mdsi_bezier_point(piece, u);
}

void mdsi_stretch_sample(mdsi_stretch *stretch, double from, double to, int steps,
                         mdsi_vec *points) {
    const double step = (to - from) / steps;
    for (int i = 1; i < steps;) {
        const double u = seek(stretch, from + i * step);
        const mdsi_bezier *piece = &stretch->bezier;
        if (piece->degree != 3 || piece->rational) {
            points[i++] = mdsi_bezier_point(piece, u);
            continue;
        }
        /* Horner's rule, for as long as the samples stay on this cubic. */
        const mdsi_part *part = &stretch->parts[stretch->current];
        const double advance = step * (part->to - part->from) / (part->end - part->start);
        const mdsi_vec *p = piece->points;
        const mdsi_vec start = p[0], first = mdsi_scale(mdsi_sub(p[1], p[0]), 3);
        const mdsi_vec middle = mdsi_scale(mdsi_sub(p[2], p[1]), 3);
        const mdsi_vec second = mdsi_sub(middle, first),
                       third = mdsi_sub(mdsi_sub(p[3], p[0]), middle);
        const double last = part->to;
        double t = u;
        do {
            points[i++] = mdsi_add_scaled(
                start, mdsi_add_scaled(first, mdsi_add_scaled(second, third, t), t), t);
            t += advance;
        } while (i < steps && t < last);
    }
}

mdsi_vec mdsi_stretch_tangent(mdsi_stretch *stretch, double position) {
    const double u = seek(stretch, position);
    return mdsi_piece_direction(&stretch->bezier, u, u > 0.5, stretch->resolution);
}

mdsi_run mdsi_stretch_run(mdsi_stretch *stretch, double from, double to) {
    mdsi_run run = {.curve = stretch->curve, .from = seek(stretch, from)};
    run.first = stretch->parts[stretch->current].piece;
    run.to = seek(stretch, to);
    run.count = stretch->parts[stretch->current].piece - run.first + 1;
    if (run.to == 0 && run.count > 1) {
        run.count--;
        run.to = 1;
    }
    return run;
}

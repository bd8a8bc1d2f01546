/* Every candidate is estimated from the points, then drawn as the reader will draw it and
 * compared. So a wrong estimate costs bytes, and never a bit of the curve. */
#include "formats/mdz/recognize.h"

#include "formats/mdz/reals.h"

static bool has_path_weights(const mds_curve *curve) {
    const mds_space *space = &curve->space;
    bool any_arc = false;
    for (size_t piece = 0; piece < space->piece_count; piece++) {
        const double *weights = curve->weights + space->offsets[piece];
        for (int i = 0; i <= space->degrees[piece]; i++) {
            const bool arc = space->degrees[piece] == 2 && i == 1 && weights[i] < 1;
            if (!arc && weights[i] != 1) {
                return false;
            }
            any_arc = any_arc || arc;
        }
    }
    return any_arc;
}

bool mdsi_mdz_tracer_open(mdsi_mdz_tracer *tracer, const mds_curve *curve) {
    const mds_space *space = &curve->space;
    *tracer = (mdsi_mdz_tracer){.curve = curve};
    if (space->smooth || space->periodic || space->connections || space->max_degree > 3) {
        return false;
    }
    for (size_t i = 0; i <= space->piece_count; i++) {
        if (!mdsi_mdz_same(space->breaks[i], (double)i)) {
            return false;
        }
    }
    for (size_t i = 0; i < space->dimension * (size_t)curve->dimension; i++) {
        if (mdsi_mdz_same(curve->points[i], -0.0)) {
            return false;
        }
    }
    return (!curve->weights || has_path_weights(curve)) &&
           mdsi_mdz_plane_of(curve, 0, &tracer->plane);
}

mdsi_vec mdsi_mdz_tracer_point(const mdsi_mdz_tracer *tracer, int index) {
    const size_t first = tracer->curve->space.offsets[tracer->piece];
    return mdsi_mdz_into_plane(&tracer->plane,
                               mdsi_curve_control_point(tracer->curve, first + (size_t)index));
}

bool mdsi_mdz_tracer_places(const mdsi_mdz_tracer *tracer, int index, int64_t places[2]) {
    const mdsi_vec point = mdsi_mdz_tracer_point(tracer, index);
    places[0] = mdsi_mdz_place(&tracer->pen.grid, point.x);
    places[1] = mdsi_mdz_place(&tracer->pen.grid, point.y);
    return mdsi_magnitude(mdsi_sub(mdsi_mdz_point(&tracer->pen.grid, places), point)) <=
           tracer->noise;
}

bool mdsi_mdz_tracer_start(mdsi_mdz_tracer *tracer, const mdsi_mdz_grid *grid) {
    tracer->piece = 0;
    tracer->hash = 0;
    tracer->pen = (mdsi_mdz_pen){.grid = *grid, .outline = tracer->pen.outline};
    const bool found = mdsi_mdz_tracer_places(tracer, 0, tracer->pen.start);
    memcpy(tracer->pen.at, tracer->pen.start, sizeof tracer->pen.at);
    return found;
}

double mdsi_mdz_tracer_weight(const mdsi_mdz_tracer *tracer, size_t piece) {
    const mds_curve *curve = tracer->curve;
    return curve->weights && piece < curve->space.piece_count
               ? curve->weights[curve->space.offsets[piece] + 1]
               : 1;
}

bool mdsi_mdz_tracer_accept(mdsi_mdz_tracer *tracer, mdsi_mdz_segment *segment, int count) {
    mdsi_mdz_stroke stroke;
    if (!mdsi_mdz_draw(&tracer->pen, segment, &stroke) || stroke.count != count ||
        stroke.weight != mdsi_mdz_tracer_weight(tracer, tracer->piece)) {
        return false;
    }
    for (int i = 1; i < count * stroke.degree; i++) {
        if (!mdsi_equal(stroke.points[i], mdsi_mdz_tracer_point(tracer, i))) {
            return false;
        }
    }
    const int64_t numbers[] = {segment->end[0] - tracer->pen.at[0],
                               segment->end[1] - tracer->pen.at[1], segment->height + segment->type,
                               segment->handles[0][0], segment->handles[1][0]};
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
        tracer->hash = (tracer->hash + (uint32_t)numbers[i] + 1) * 0x9E3779B1U;
        tracer->hash ^= tracer->hash >> 15;
    }
    mdsi_mdz_settle_level(segment);
    mdsi_mdz_advance(&tracer->pen, segment, &stroke);
    tracer->piece += (size_t)count;
    return true;
}

static int64_t quarters(const mdsi_mdz_tracer *tracer, double length) {
    return mdsi_mdz_place(&tracer->pen.grid, 4 * length);
}

/* The cheapest first. */
static const mdsi_mdz_mode modes[] = {MDZ_RETRACTED, MDZ_TANGENT, MDZ_ALONG_X, MDZ_ALONG_Y,
                                      MDZ_FREE};
enum { MODE_COUNT = sizeof modes / sizeof *modes };

/* False if the mode is not allowed, or plainly cannot give the vector. */
static bool estimate_handle(const mdsi_mdz_tracer *tracer, mdsi_mdz_segment *segment, int handle,
                            mdsi_mdz_mode mode, mdsi_vec vector) {
    if (mode == MDZ_TANGENT &&
        (mdsi_mdz_is_oval(segment->type) || (handle && !mdsi_mdz_closes(&tracer->pen, segment)))) {
        return false;
    }
    mdsi_vec axes[2];
    segment->modes[handle] = mode;
    mdsi_mdz_handle_axes(&tracer->pen, segment, handle, axes);
    const double quarter = mdsi_mdz_value(&tracer->pen.grid, 0.25);
    mdsi_vec rest = vector;
    for (int i = 0; i < 2; i++) {
        segment->handles[handle][i] = quarters(tracer, mdsi_dot(vector, axes[i]));
        rest = mdsi_add_scaled(rest, axes[i], -quarter * (double)segment->handles[handle][i]);
    }
    return mdsi_magnitude(rest) <= quarter / 16;
}

static bool find_polynomial(mdsi_mdz_tracer *tracer, mdsi_mdz_segment *segment) {
    static const mdsi_mdz_type types[] = {MDZ_LINE, MDZ_QUADRATIC, MDZ_CUBIC};
    const int degree = tracer->curve->space.degrees[tracer->piece];
    *segment = (mdsi_mdz_segment){.type = types[degree - 1]};
    if (!mdsi_mdz_tracer_places(tracer, degree, segment->end)) {
        return false;
    }
    if (degree == 1) {
        return mdsi_mdz_tracer_accept(tracer, segment, 1);
    }
    const mdsi_vec first =
        mdsi_sub(mdsi_mdz_tracer_point(tracer, 1), mdsi_mdz_tracer_point(tracer, 0));
    const mdsi_vec second =
        mdsi_sub(mdsi_mdz_tracer_point(tracer, 2), mdsi_mdz_tracer_point(tracer, degree));
    for (int i = 0; i < MODE_COUNT; i++) {
        if (!estimate_handle(tracer, segment, 0, modes[i], first)) {
            continue;
        }
        for (int j = 0; j < (degree == 3 ? MODE_COUNT : 1); j++) {
            if ((degree == 2 || estimate_handle(tracer, segment, 1, modes[j], second)) &&
                mdsi_mdz_tracer_accept(tracer, segment, 1)) {
                return true;
            }
        }
    }
    return false;
}

/* `rise` leads from the middle of the chord to that of the arc. */
static bool find_oval(mdsi_mdz_tracer *tracer, mdsi_mdz_segment *segment, int count,
                      mdsi_vec rise) {
    const double chord = mdsi_norm(mdsi_mdz_chord(&tracer->pen, segment));
    const double bulge = tan(count * acos(mdsi_mdz_tracer_weight(tracer, tracer->piece)) / 2);
    for (int half = count == 2; half >= 0; half--) {
        segment->type = half ? MDZ_OVAL_HALF : MDZ_OVAL;
        segment->height = half ? 0 : mdsi_mdz_round(2 * bulge * chord);
        const double scale = half ? -1 : -2 * chord / (double)segment->height;
        for (int i = 0; i < MODE_COUNT; i++) {
            if (estimate_handle(tracer, segment, 0, modes[i], mdsi_scale(rise, scale)) &&
                mdsi_mdz_tracer_accept(tracer, segment, count)) {
                return true;
            }
        }
    }
    return false;
}

static bool find_arc(mdsi_mdz_tracer *tracer, mdsi_mdz_segment *segment, int count) {
    static const mdsi_mdz_type types[] = {MDZ_QUARTER, MDZ_HALF, MDZ_BEND, MDZ_ARC,
                                          MDZ_OVAL_QUARTER};
    const double weight = mdsi_mdz_tracer_weight(tracer, tracer->piece);
    for (int i = 1; i < count; i++) {
        if (mdsi_mdz_tracer_weight(tracer, tracer->piece + (size_t)i) != weight) {
            return false;
        }
    }
    *segment = (mdsi_mdz_segment){.type = MDZ_ARC};
    if (!mdsi_mdz_tracer_places(tracer, 2 * count, segment->end)) {
        return false;
    }
    const mdsi_vec middle =
        mdsi_lerp(mdsi_mdz_tracer_point(tracer, 0), mdsi_mdz_tracer_point(tracer, 2 * count), 0.5);
    const mdsi_vec rise = mdsi_scale(mdsi_sub(mdsi_mdz_tracer_point(tracer, count), middle),
                                     count == 1 ? weight / (1 + weight) : 1);
    const double height = mdsi_cross(rise, mdsi_normalize(mdsi_mdz_chord(&tracer->pen, segment))).z;
    for (size_t i = 0; i < sizeof types / sizeof *types; i++) {
        segment->type = types[i];
        segment->height = mdsi_mdz_has_side(types[i]) ? (height < 0 ? -1 : 1)
                          : types[i] == MDZ_ARC       ? quarters(tracer, height)
                                                      : 0;
        if (mdsi_mdz_tracer_accept(tracer, segment, count)) {
            return true;
        }
    }
    return find_oval(tracer, segment, count, rise);
}

bool mdsi_mdz_tracer_next(mdsi_mdz_tracer *tracer, mdsi_mdz_segment *segment) {
    if (tracer->pen.outline) {
        return mdsi_mdz_next_of_outline(tracer, segment);
    }
    if (mdsi_mdz_tracer_weight(tracer, tracer->piece) == 1) {
        return find_polynomial(tracer, segment);
    }
    return find_arc(tracer, segment, 4) || find_arc(tracer, segment, 2) ||
           find_arc(tracer, segment, 1);
}

bool mdsi_mdz_tracer_fits(mdsi_mdz_tracer *tracer, const mdsi_mdz_grid *grid) {
    bool fits = mdsi_mdz_tracer_start(tracer, grid);
    while (fits && tracer->piece < tracer->curve->space.piece_count) {
        mdsi_mdz_segment segment;
        fits = mdsi_mdz_tracer_next(tracer, &segment);
    }
    return fits;
}

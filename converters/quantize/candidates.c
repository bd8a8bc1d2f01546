#include "converters/quantize/candidates.h"

#include "formats/mdz/coder.h"
#include "lib/geometry/angles.h"

/* In tolerances: on a shorter chord no kink can be seen, nor avoided. */
#define TINY_CHORD 12

/* These costs only rank candidates. They roughly follow those of the archive's adaptive coder. */
static double value_bits(int64_t value, int level) {
    return 1 + 0.8 * mdsi_mdz_length((uint64_t)mdsi_mdz_abs(value) >> level);
}

static double bits_of(const mdsi_mdz_segment *segment) {
    static const double type_bits[] = {
        [MDZ_LINE] = 0,         [MDZ_QUARTER] = 0.5, [MDZ_HALF] = 0.75,   [MDZ_BEND] = 1,
        [MDZ_OVAL_QUARTER] = 4, [MDZ_ARC] = 2.5,     [MDZ_QUADRATIC] = 4, [MDZ_CUBIC] = 4,
        [MDZ_OVAL_HALF] = 8,    [MDZ_OVAL] = 8};
    double bits = type_bits[segment->type];
    bits += mdsi_mdz_has_height(segment->type) ? value_bits(segment->height, segment->level) : 0;
    for (int i = 0; i < mdsi_mdz_handle_count(segment->type); i++) {
        for (int j = 0; j < mdsi_mdz_value_count(segment->modes[i]); j++) {
            bits += value_bits(segment->handles[i][j], segment->level);
        }
    }
    return bits;
}

void mdsi_candidates_add(mdsi_candidates *candidates, const mdsi_mdz_segment *segment) {
    const mdsi_candidate candidate = {*segment, bits_of(segment)};
    candidates->count += candidates->count < MDSI_MAX_CANDIDATES;
    int place = candidates->count - 1;
    for (; place > 0 && candidates->items[place - 1].bits > candidate.bits; place--) {
        candidates->items[place] = candidates->items[place - 1];
    }
    candidates->items[place] = candidate;
}

static bool is_along(mdsi_vec wanted, mdsi_vec direction) {
    const double cosine = MDSI_LOOKS_SMOOTH_COSINE;
    const double along = mdsi_dot(wanted, direction);
    return mdsi_dot(wanted, wanted) == 0 ||
           (along >= 0 && along * along >= cosine * cosine * mdsi_dot(direction, direction));
}

bool mdsi_keeps_tangents(const mdsi_sampled_run *sampled, mdsi_vec start, mdsi_vec end) {
    return mdsi_magnitude(sampled->chord) < TINY_CHORD * sampled->tolerance ||
           (is_along(sampled->tangents[0], start) && is_along(sampled->tangents[1], end));
}

void mdsi_propose_line(const mdsi_sampled_run *sampled, mdsi_candidates *candidates) {
    for (int i = sampled->count / 2, left = sampled->count; left > 0; left--) {
        if (mdsi_segment_distance(sampled->points[i], (mdsi_vec){0, 0, 0}, sampled->chord) >
            sampled->tolerance) {
            return;
        }
        i = (i + 1) % sampled->count;
    }
    const mdsi_mdz_segment line = mdsi_bare_segment(sampled, MDZ_LINE);
    mdsi_candidates_add(candidates, &line);
}

/* A point is on the arc of half-sweep a if (cos a, sin a) is parallel to this. The cross product of
 * the two, over the chord's length, is about its distance from that arc. */
static mdsi_vec inscribed_angle(const mdsi_sampled_run *sampled, int sample) {
    const mdsi_vec point = sampled->points[sample];
    return (mdsi_vec){mdsi_dot(point, mdsi_sub(sampled->chord, point)),
                      mdsi_cross(point, sampled->chord).z, 0};
}

/* `angle` points along half of the sweep. `share` is of the tolerance. */
static bool arc_fits(const mdsi_sampled_run *sampled, mdsi_vec angle, double share) {
    const double limit = share * sampled->tolerance * mdsi_norm(sampled->chord) * mdsi_norm(angle);
    for (int i = 0; i < sampled->count; i++) {
        if (!(fabs(mdsi_cross(angle, inscribed_angle(sampled, i)).z) <= limit)) {
            return false;
        }
    }
    return true;
}

static void propose_arc(const mdsi_sampled_run *sampled, const mdsi_mdz_segment *arc,
                        mdsi_vec angle, mdsi_candidates *candidates) {
    const mdsi_vec chord = sampled->chord;
    const mdsi_vec along = mdsi_scale(chord, angle.x);
    const mdsi_vec aside = {-chord.y * angle.y, chord.x * angle.y, 0};
    const bool fine = arc->type == MDZ_ARC && arc->level < 2;
    if (angle.y == 0 || !arc_fits(sampled, angle, 1) ||
        !(fine || mdsi_keeps_tangents(sampled, mdsi_sub(along, aside), mdsi_add(along, aside)))) {
        return;
    }
    mdsi_candidates_add(candidates, arc);
}

void mdsi_propose_arcs(const mdsi_sampled_run *sampled, mdsi_candidates *candidates) {
    const mdsi_vec chord = sampled->chord;
    const double length = mdsi_norm(chord);
    mdsi_vec best = {0, 0, 0};
    for (int i = 0; i < sampled->count; i++) {
        best = mdsi_add(best, inscribed_angle(sampled, i));
    }
    /* The mean angle is not the best one, so it is given half as much room again. */
    if (length == 0 || !arc_fits(sampled, best, 1.5)) {
        return;
    }
    const int side = best.y < 0 ? -1 : 1;
    mdsi_mdz_segment arc = mdsi_bare_segment(sampled, MDZ_QUARTER);
    arc.height = side;
    propose_arc(sampled, &arc, (mdsi_vec){1, side, 0}, candidates);
    arc.type = MDZ_HALF;
    propose_arc(sampled, &arc, (mdsi_vec){0, side, 0}, candidates);
    arc = mdsi_bare_segment(sampled, MDZ_BEND);
    const mdsi_vec tangent = sampled->pen->tangent;
    propose_arc(sampled, &arc,
                (mdsi_vec){mdsi_dot(tangent, chord), mdsi_cross(tangent, chord).z, 0}, candidates);

    arc.type = MDZ_ARC;
    const double quarters = 2 * length * best.y / (best.x + mdsi_norm(best));
    for (arc.level = 3; arc.level >= 0; arc.level--) {
        const int64_t multiple = mdsi_mdz_round(quarters / (1 << arc.level));
        arc.height = (multiple != 0 ? multiple : side) * (1 << arc.level);
        const double height = (double)arc.height;
        const mdsi_vec angle = {length * length - height * height / 4, height * length, 0};
        propose_arc(sampled, &arc, angle, candidates);
    }
}

void mdsi_propose_oval_quarter(const mdsi_sampled_run *sampled, mdsi_candidates *candidates) {
    const mdsi_vec chord = sampled->chord;
    mdsi_mdz_segment oval = mdsi_bare_segment(sampled, MDZ_OVAL_QUARTER);
    oval.height = inscribed_angle(sampled, sampled->count / 2).y < 0 ? -1 : 1;
    const bool starts_along_x = (chord.x * chord.y > 0) == (oval.height > 0);
    const mdsi_vec center = {starts_along_x ? 0 : chord.x, starts_along_x ? chord.y : 0, 0};
    for (int i = 0; i < sampled->count; i++) {
        const double x = (sampled->points[i].x - center.x) / chord.x;
        const double y = (sampled->points[i].y - center.y) / chord.y;
        const double slope = 2 * mdsi_norm((mdsi_vec){x / chord.x, y / chord.y, 0});
        if (!(fabs(x * x + y * y - 1) <= sampled->tolerance * slope) || !isfinite(slope)) {
            return;
        }
    }
    if (mdsi_keeps_tangents(sampled, mdsi_sub(chord, center), center)) {
        mdsi_candidates_add(candidates, &oval);
    }
}

void mdsi_propose_ovals(const mdsi_sampled_run *sampled, double sweep, mdsi_vec middle,
                        mdsi_candidates *candidates) {
    const double length = mdsi_norm(sampled->chord);
    const bool half = fabs(sweep - MDSI_PI) < 1e-3;
    const mdsi_vec rise = mdsi_add_scaled(middle, sampled->chord, -0.5);
    mdsi_mdz_segment oval = mdsi_bare_segment(sampled, half ? MDZ_OVAL_HALF : MDZ_OVAL);
    for (oval.level = 2; oval.level >= 0; oval.level--) {
        const int quantum = 1 << oval.level;
        oval.height = half ? 0 : mdsi_mdz_round(2 * length * tan(sweep / 4) / quantum) * quantum;
        const mdsi_vec across = mdsi_scale(rise, half ? -4 : -8 * length / (double)oval.height);
        oval.modes[0] = fabs(across.y) < quantum
                            ? MDZ_ALONG_X
                            : (fabs(across.x) < quantum ? MDZ_ALONG_Y : MDZ_FREE);
        mdsi_vec axes[2];
        mdsi_mdz_handle_axes(sampled->pen, &oval, 0, axes);
        for (int i = 0; i < 2; i++) {
            oval.handles[0][i] = mdsi_mdz_round(mdsi_dot(across, axes[i]) / quantum) * quantum;
        }
        mdsi_candidates_add(candidates, &oval);
    }
}

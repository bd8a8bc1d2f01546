#include "converters/quantize/candidates.h"

#include "formats/mdz/coder.h"
#include "lib/geometry/distance_bound.h"

/* The cosine of the largest turn, 5 degrees, that coarse values may put into a smooth join. */
#define KINK 0.9962

/* In tolerances: on a shorter chord no kink can be seen, nor avoided. */
#define TINY_CHORD 12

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

void mdsi_offer_add(mdsi_offers *offers, const mdsi_mdz_segment *segment) {
    const mdsi_offer offer = {*segment, bits_of(segment)};
    offers->count += offers->count < MDSI_MAX_OFFERS;
    int place = offers->count - 1;
    for (; place > 0 && offers->items[place - 1].bits > offer.bits; place--) {
        offers->items[place] = offers->items[place - 1];
    }
    offers->items[place] = offer;
}

static bool is_along(mdsi_vec wanted, mdsi_vec direction) {
    const double along = mdsi_dot(wanted, direction);
    return mdsi_dot(wanted, wanted) == 0 ||
           (along >= 0 && along * along >= KINK * KINK * mdsi_dot(direction, direction));
}

bool mdsi_keeps_tangents(const mdsi_sampled *stretch, mdsi_vec start, mdsi_vec end) {
    return mdsi_magnitude(stretch->chord) < TINY_CHORD * stretch->tolerance ||
           (is_along(stretch->tangents[0], start) && is_along(stretch->tangents[1], end));
}

void mdsi_offer_line(const mdsi_sampled *stretch, mdsi_offers *offers) {
    for (int i = stretch->count / 2, left = stretch->count; left > 0; left--) {
        if (mdsi_segment_distance(stretch->points[i], (mdsi_vec){0, 0, 0}, stretch->chord) >
            stretch->tolerance) {
            return;
        }
        i = (i + 1) % stretch->count;
    }
    const mdsi_mdz_segment line = mdsi_bare_segment(stretch, MDZ_LINE);
    mdsi_offer_add(offers, &line);
}

/* A point is on the arc of half-sweep a if (cos a, sin a) is parallel to this. The cross product of
 * the two, over the chord's length, is about its distance from that arc. */
static mdsi_vec inscribed_angle(const mdsi_sampled *stretch, int sample) {
    const mdsi_vec point = stretch->points[sample];
    return (mdsi_vec){mdsi_dot(point, mdsi_sub(stretch->chord, point)),
                      mdsi_cross(point, stretch->chord).z, 0};
}

/* `angle` points along half of the sweep. `share` is of the tolerance. */
static bool arc_fits(const mdsi_sampled *stretch, mdsi_vec angle, double share) {
    const double limit = share * stretch->tolerance * mdsi_norm(stretch->chord) * mdsi_norm(angle);
    for (int i = 0; i < stretch->count; i++) {
        if (!(fabs(mdsi_cross(angle, inscribed_angle(stretch, i)).z) <= limit)) {
            return false;
        }
    }
    return true;
}

static void offer_arc(const mdsi_sampled *stretch, const mdsi_mdz_segment *arc, mdsi_vec angle,
                      mdsi_offers *offers) {
    const mdsi_vec chord = stretch->chord;
    const mdsi_vec along = mdsi_scale(chord, angle.x);
    const mdsi_vec aside = {-chord.y * angle.y, chord.x * angle.y, 0};
    const bool fine = arc->type == MDZ_ARC && arc->level < 2;
    if (angle.y == 0 || !arc_fits(stretch, angle, 1) ||
        !(fine || mdsi_keeps_tangents(stretch, mdsi_sub(along, aside), mdsi_add(along, aside)))) {
        return;
    }
    mdsi_offer_add(offers, arc);
}

void mdsi_offer_arcs(const mdsi_sampled *stretch, mdsi_offers *offers) {
    const mdsi_vec chord = stretch->chord;
    const double length = mdsi_norm(chord);
    mdsi_vec best = {0, 0, 0};
    for (int i = 0; i < stretch->count; i++) {
        best = mdsi_add(best, inscribed_angle(stretch, i));
    }
    if (length == 0 || !arc_fits(stretch, best, 1.5)) {
        return;
    }
    const int side = best.y < 0 ? -1 : 1;
    mdsi_mdz_segment arc = mdsi_bare_segment(stretch, MDZ_QUARTER);
    arc.height = side;
    offer_arc(stretch, &arc, (mdsi_vec){1, side, 0}, offers);
    arc.type = MDZ_HALF;
    offer_arc(stretch, &arc, (mdsi_vec){0, side, 0}, offers);
    arc = mdsi_bare_segment(stretch, MDZ_BEND);
    const mdsi_vec tangent = stretch->pen->tangent;
    offer_arc(stretch, &arc, (mdsi_vec){mdsi_dot(tangent, chord), mdsi_cross(tangent, chord).z, 0},
              offers);

    arc.type = MDZ_ARC;
    const double quarters = 2 * length * best.y / (best.x + mdsi_norm(best));
    for (arc.level = 3; arc.level >= 0; arc.level--) {
        const int64_t multiple = mdsi_mdz_round(quarters / (1 << arc.level));
        arc.height = (multiple != 0 ? multiple : side) * (1 << arc.level);
        const double height = (double)arc.height;
        const mdsi_vec angle = {length * length - height * height / 4, height * length, 0};
        offer_arc(stretch, &arc, angle, offers);
    }
}

void mdsi_offer_oval_quarter(const mdsi_sampled *stretch, mdsi_offers *offers) {
    const mdsi_vec chord = stretch->chord;
    mdsi_mdz_segment oval = mdsi_bare_segment(stretch, MDZ_OVAL_QUARTER);
    oval.height = inscribed_angle(stretch, stretch->count / 2).y < 0 ? -1 : 1;
    const bool starts_along_x = (chord.x * chord.y > 0) == (oval.height > 0);
    const mdsi_vec center = {starts_along_x ? 0 : chord.x, starts_along_x ? chord.y : 0, 0};
    for (int i = 0; i < stretch->count; i++) {
        const double x = (stretch->points[i].x - center.x) / chord.x;
        const double y = (stretch->points[i].y - center.y) / chord.y;
        const double slope = 2 * mdsi_norm((mdsi_vec){x / chord.x, y / chord.y, 0});
        if (!(fabs(x * x + y * y - 1) <= stretch->tolerance * slope) || !isfinite(slope)) {
            return;
        }
    }
    if (mdsi_keeps_tangents(stretch, mdsi_sub(chord, center), center)) {
        mdsi_offer_add(offers, &oval);
    }
}

void mdsi_offer_ovals(const mdsi_sampled *stretch, double sweep, mdsi_vec middle,
                      mdsi_offers *offers) {
    const double length = mdsi_norm(stretch->chord);
    const bool half = fabs(sweep - MDSI_PI) < 1e-3;
    const mdsi_vec rise = mdsi_add_scaled(middle, stretch->chord, -0.5);
    mdsi_mdz_segment oval = mdsi_bare_segment(stretch, half ? MDZ_OVAL_HALF : MDZ_OVAL);
    for (oval.level = 2; oval.level >= 0; oval.level--) {
        const int quantum = 1 << oval.level;
        oval.height = half ? 0 : mdsi_mdz_round(2 * length * tan(sweep / 4) / quantum) * quantum;
        const mdsi_vec across = mdsi_scale(rise, half ? -4 : -8 * length / (double)oval.height);
        oval.modes[0] = fabs(across.y) < quantum
                            ? MDZ_ALONG_X
                            : (fabs(across.x) < quantum ? MDZ_ALONG_Y : MDZ_FREE);
        mdsi_vec axes[2];
        mdsi_mdz_handle_axes(stretch->pen, &oval, 0, axes);
        for (int i = 0; i < 2; i++) {
            oval.handles[0][i] = mdsi_mdz_round(mdsi_dot(across, axes[i]) / quantum) * quantum;
        }
        mdsi_offer_add(offers, &oval);
    }
}

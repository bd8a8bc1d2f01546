/* The segments of an outline: a path of version 2 that is stored as SVG would spell it, with every
 * control point on the grid and each arc by its radii. Drawings that are kept exactly are such. */
#include "formats/mdz/codec.h"

enum { RADIUS_ROLE = 33 };

/* The legs of a curve are steps, as those of a spline are. The first may mirror the last one. */
static void code_legs(mdsi_mdz_codec *codec, const mdsi_mdz_pen *pen, mdsi_mdz_outlook outlook,
                      bool closes, mdsi_mdz_segment *segment) {
    mdsi_mdz_steps *steps = &codec->steps;
    const int handles = mdsi_mdz_handle_count(segment->type);
    const mdsi_mdz_past *last = mdsi_mdz_recall(steps, 0);
    int64_t points[3][2];
    for (int axis = 0; axis < 2; axis++) {
        points[0][axis] = pen->at[axis] + segment->handles[0][axis];
        points[1][axis] = segment->end[axis] + segment->handles[1][axis];
        points[handles][axis] = closes ? pen->start[axis] : segment->end[axis];
    }
    const bool after_curve = last->type == MDZ_LEG + 1;
    const bool mirrors = after_curve && mdsi_mdz_code_flag(&codec->coder, MDZ_MIRRORS, handles,
                                                           memcmp(last->delta, segment->handles[0],
                                                                  sizeof last->delta) == 0);
    for (int axis = 0; mirrors && axis < 2; axis++) {
        points[0][axis] = mdsi_mdz_checked(&codec->coder, pen->at[axis] + last->delta[axis]);
    }
    for (int i = 0; i <= handles; i++) {
        const mdsi_mdz_type role = (mdsi_mdz_type)(MDZ_LEG + (i > 0) + 2 * (i < handles));
        if (!(i == 0 && mirrors) && !(i == handles && closes)) {
            mdsi_mdz_code_step(&codec->coder, steps, &outlook, role, points[i]);
        }
        mdsi_mdz_past *past = mdsi_mdz_take_step(steps, &outlook, role, points[i]);
        past->closes = closes;
        const mdsi_vec leg = {(double)past->delta[0], (double)past->delta[1], 0};
        mdsi_mdz_look(steps, leg.x != 0 || leg.y != 0 ? leg : outlook.tangent, pen->start,
                      &outlook);
    }
    for (int axis = 0; axis < 2; axis++) {
        segment->end[axis] = points[handles][axis];
        segment->handles[0][axis] = points[0][axis] - pen->at[axis];
        segment->handles[1][axis] = points[1][axis] - segment->end[axis];
    }
}

/* The guesses are the radii of the echoes, and those of the arcs that continue the tangent and that
 * are level or upright at an end. */
static void code_radii(mdsi_mdz_codec *codec, const mdsi_mdz_pen *pen,
                       const mdsi_mdz_outlook *outlook, mdsi_mdz_segment *segment) {
    mdsi_mdz_coder *coder = &codec->coder;
    const mdsi_vec chord = mdsi_mdz_chord(pen, segment);
    const double square = chord.x * chord.x + chord.y * chord.y;
    const double lean = chord.x * pen->tangent.y - chord.y * pen->tangent.x;
    const bool back = chord.x * pen->tangent.x + chord.y * pen->tangent.y < 0;
    const int side = lean > 0 ? -1 : 1;
    const bool against =
        mdsi_mdz_code_flag(coder, MDZ_AGAINST, 2 * back + (lean != 0), segment->height * side < 0);
    const bool large =
        mdsi_mdz_code_flag(coder, MDZ_LARGE, 2 * back + against, mdsi_mdz_abs(segment->height) > 1);
    segment->height = (int64_t)(against ? -side : side) * (1 + large);
    int64_t *radii = segment->handles[0];
    for (int i = 0; i <= (segment->type == MDZ_OVAL); i++) {
        mdsi_mdz_hints hints = {
            .family = MDZ_OF_SPLINE,
            .role = RADIUS_ROLE,
            .typical = mdsi_mdz_round(__builtin_sqrt(square)),
            .guesses = {outlook->echoes[0]->radii[i], outlook->echoes[1]->radii[i],
                        mdsi_mdz_round(square / (2 * fabs(lean))),
                        mdsi_mdz_round(square / (2 * mdsi_min(fabs(chord.x), fabs(chord.y))))},
            .trust = {outlook->trust[0], outlook->trust[1], against ? 0 : 7, 1},
            .lengths = &codec->steps.lengths,
            .direction = 1,
            .places = &codec->radii,
            .parts = codec->steps.grid.parts,
            .round = true};
        radii[i] = mdsi_mdz_checked(coder, mdsi_mdz_code_size(coder, &hints, radii[i]));
        mdsi_mdz_remember(&codec->radii, radii[i]);
    }
    radii[1] = segment->type == MDZ_OVAL ? radii[1] : radii[0];
}

bool mdsi_mdz_code_outline_segment(mdsi_mdz_codec *codec, const mdsi_mdz_pen *pen,
                                   const mdsi_mdz_outlook *outlook, bool closes,
                                   mdsi_mdz_segment *segment) {
    if (segment->type == MDZ_CUBIC || segment->type == MDZ_QUADRATIC) {
        code_legs(codec, pen, *outlook, closes, segment);
        return true;
    }
    if (!mdsi_mdz_has_height(segment->type)) {
        return false;
    }
    mdsi_mdz_past *past = mdsi_mdz_code_end(codec, pen, outlook, segment->type, closes, segment);
    code_radii(codec, pen, outlook, segment);
    memcpy(past->radii, segment->handles[0], sizeof past->radii);
    return true;
}

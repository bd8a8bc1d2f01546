/* Tells corners from smooth joins, at the scale of the tolerance. */
#include "converters/simplify/passes.h"

/* In tolerances. The direction of a piece shorter than SHORT may be noise, and is checked against
 * a chord of at least FAR. */
#define SHORT 2.5
#define FAR 8

/* From the join at `index` to a vertex at least `distance` away, or to the farthest tried. */
static mdsi_vec far_chord(const mdsi_chain *chain, size_t index, bool backwards, double distance) {
    const size_t count = chain->count;
    const size_t most = chain->closed ? (count + 2) / 3 : backwards ? index : count - index;
    const mdsi_vec here = mdsi_chain_vertex(chain, index);
    for (size_t steps = 1;; steps += steps / 2 + 1) {
        steps = steps < most ? steps : most;
        size_t other = backwards ? index + count - steps : index + steps;
        other -= backwards ? (other >= count ? count : 0) : (other > count ? count : 0);
        const mdsi_vec there = mdsi_chain_vertex(chain, other);
        const mdsi_vec chord = backwards ? mdsi_sub(here, there) : mdsi_sub(there, here);
        if (steps == most || mdsi_dot(chord, chord) >= distance * distance) {
            return chord;
        }
    }
}

void mdsi_mark_corners(const mdsi_plan *plan, mdsi_chain *chain) {
    const double tolerance = plan->tolerance;
    size_t rival = SIZE_MAX; /* the last corner, while a sharper one may yet replace it */
    double rival_cosine = 0;
    chain->links[0].join = chain->closed ? MDSI_JOIN_SOFT : MDSI_JOIN_CORNER;
    for (size_t i = chain->closed ? 0 : 1; i < chain->count; i++) {
        const size_t before = mdsi_link_before(chain, i);
        mdsi_vec in = mdsi_link_direction(chain, before, true, tolerance / 4);
        mdsi_vec out = mdsi_link_direction(chain, i, false, tolerance / 4);
        if (mdsi_dot(in, out) >= plan->corner_cosine) {
            continue;
        }
        const bool blurred[2] = {chain->links[before].length < SHORT * tolerance,
                                 chain->links[i].length < SHORT * tolerance};
        in = blurred[0] ? mdsi_normalize(far_chord(chain, i, true, FAR * tolerance)) : in;
        out = blurred[1] ? mdsi_normalize(far_chord(chain, i, false, FAR * tolerance)) : out;
        const double cosine = mdsi_dot(in, out);
        if (cosine >= plan->corner_cosine) {
            continue;
        }
        if (rival != SIZE_MAX && blurred[0] &&
            mdsi_distance(mdsi_chain_vertex(chain, rival), mdsi_chain_vertex(chain, i)) <
                FAR * tolerance) {
            if (cosine >= rival_cosine) {
                continue;
            }
            chain->links[rival].join = MDSI_JOIN_SOFT;
        }
        chain->links[i].join = MDSI_JOIN_CORNER;
        rival = blurred[1] ? i : SIZE_MAX;
        rival_cosine = cosine;
    }
}

/* A fixed link lends its own tangent. Curves take the line through the control points on either
 * side, which moves them least; chords, the tangent of a circle through three vertices. */
mdsi_vec mdsi_join_direction(const mdsi_plan *plan, const mdsi_chain *chain, size_t index) {
    const size_t before = mdsi_link_before(chain, index);
    const mdsi_link *left = &chain->links[before];
    const mdsi_link *right = &chain->links[index];
    if (!mdsi_link_is_free(left) || !mdsi_link_is_free(right)) {
        const bool from_left = !mdsi_link_is_free(left);
        return mdsi_link_direction(chain, from_left ? before : index, from_left, 0);
    }
    if (left->degree == 1 && right->degree == 1) {
        const mdsi_vec in = far_chord(chain, index, true, 2 * FAR * plan->tolerance);
        const mdsi_vec out = far_chord(chain, index, false, 2 * FAR * plan->tolerance);
        return mdsi_normalize(mdsi_add_scaled(mdsi_scale(mdsi_normalize(in), mdsi_norm(out)),
                                              mdsi_normalize(out), mdsi_norm(in)));
    }
    const mdsi_vec *at = mdsi_link_points(chain, index);
    const mdsi_vec legs = mdsi_sub(at[1], mdsi_link_points(chain, before)[left->degree - 1]);
    if (mdsi_norm(legs) > plan->tolerance) {
        return mdsi_normalize(legs);
    }
    return mdsi_normalize(mdsi_add(mdsi_link_direction(chain, before, true, plan->tolerance / 4),
                                   mdsi_link_direction(chain, index, false, plan->tolerance / 4)));
}

/* No pass merges across the seam, so it goes where nothing would be merged anyway: at a corner, or
 * else where a line starts, an arc starts, the kind changes, or chords turn most, in that order. */
size_t mdsi_choose_seam(const mdsi_chain *chain) {
    size_t best = 0;
    double best_score = 1e-9;
    for (size_t i = 0; chain->closed && i < chain->count; i++) {
        const size_t before = mdsi_link_before(chain, i);
        const mdsi_link *link = &chain->links[i];
        if (link->join != MDSI_JOIN_SOFT) {
            return i;
        }
        double score = link->kind != chain->links[before].kind ? 3 : 0;
        score += score > 0 && link->kind == MDSI_LINK_LINE ? 2 : 0;
        score += score > 0 && link->kind == MDSI_LINK_ARC ? 1 : 0;
        if (score == 0 && link->degree == 1) {
            score = 1 - mdsi_dot(mdsi_link_direction(chain, before, true, 0),
                                 mdsi_link_direction(chain, i, false, 0));
        }
        if (score > best_score) {
            best = i;
            best_score = score;
        }
    }
    return best;
}

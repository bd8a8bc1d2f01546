/* Absorbs the microscopic pieces that rounded coordinates leave, above all before a closing. */
#include "converters/simplify/passes.h"

/* A move of this share of the tolerance is too small to matter to the later passes. */
#define NEGLIGIBLE (1.0 / 32)

/* The edges of a traced outline are no longer than this many tolerances. */
#define TRACED 8

/* A sliver is at most this many links, and this many times shorter than its neighbours. Less will
 * do for the edge that closes an outline, which is where rounding leaves one. */
enum { MAX_LINKS = 4, CONTRAST = 8, CLOSING_CONTRAST = 2 };

/* The links from `first` to `end` - 1, and those on either side, which an open end lacks. */
typedef struct sliver {
    size_t first, end;
    double length;
    bool has[2];
    size_t sides[2];
} sliver;

/* The piece with one end at `target`, and how far that moves it. An arc keeps its shape, and a
 * curve its tangent. */
static double moved_piece(const mdsi_chain *chain, size_t index, bool at_end, mdsi_vec target,
                          mdsi_bezier *piece) {
    mdsi_chain_piece(chain, index, piece);
    const mdsi_vec *old = mdsi_link_points(chain, index);
    mdsi_vec *points = piece->points;
    const int end = at_end ? piece->degree : 0;
    const int inner = at_end ? end - 1 : 1;
    const mdsi_vec move = mdsi_sub(target, old[end]);
    points[end] = target;
    if (piece->degree > 2) {
        points[inner] = mdsi_add(points[inner], move);
    } else if (chain->links[index].kind == MDSI_LINK_ARC && !mdsi_equal(target, old[end])) {
        const mdsi_vec chord = mdsi_sub(old[2], old[0]);
        const mdsi_vec leg = mdsi_sub(old[1], old[0]);
        const mdsi_vec normal = mdsi_cross(chord, leg);
        const mdsi_vec next = mdsi_sub(points[2], points[0]);
        const mdsi_vec across = mdsi_normalize(mdsi_cross(normal, next));
        const double square = mdsi_dot(chord, chord);
        points[1] = mdsi_add_scaled(mdsi_add_scaled(points[0], next, mdsi_dot(leg, chord) / square),
                                    across, mdsi_norm(normal) / square * mdsi_norm(next));
        const double shift = mdsi_distance(points[1], old[1]);
        return isfinite(shift) ? mdsi_max(mdsi_norm(move), shift) : INFINITY;
    }
    return mdsi_norm(move);
}

/* How much it harms a link to move an end: arcs matter most, then the direction of a line. */
static double harm(const mdsi_chain *chain, size_t index, mdsi_vec move) {
    const mdsi_link *link = &chain->links[index];
    if (link->degree > 1) {
        return link->kind == MDSI_LINK_ARC ? 2 : 0.01;
    }
    return mdsi_norm(mdsi_cross(mdsi_link_direction(chain, index, false, 0), mdsi_normalize(move)));
}

/* Where the two sides should meet. A line along an axis stays so. */
static mdsi_vec meeting_point(const mdsi_chain *chain, const sliver *gap) {
    const mdsi_vec ends[2] = {mdsi_chain_vertex(chain, gap->first),
                              mdsi_chain_vertex(chain, gap->end)};
    if (!gap->has[0] || !gap->has[1]) {
        return ends[gap->has[0]];
    }
    const mdsi_vec move = mdsi_sub(ends[1], ends[0]);
    mdsi_vec target = ends[harm(chain, gap->sides[0], move) <= harm(chain, gap->sides[1], move)];
    for (int side = 0; side < 2; side++) {
        const mdsi_vec *line = mdsi_link_points(chain, gap->sides[side]);
        if (chain->links[gap->sides[side]].degree == 1) {
            target.x = line[0].x == line[1].x ? line[0].x : target.x;
            target.y = line[0].y == line[1].y ? line[0].y : target.y;
            target.z = line[0].z == line[1].z ? line[0].z : target.z;
        }
    }
    return target;
}

/* Brings both sides to `target`, if the tolerance allows. */
static bool meet_at(const mdsi_plan *plan, mdsi_chain *chain, const sliver *gap, mdsi_vec target) {
    const mdsi_vec *last = chain->points + mdsi_chain_point(chain, gap->end);
    double lost = 0;
    for (const mdsi_vec *point = mdsi_link_points(chain, gap->first); point <= last; point++) {
        lost = mdsi_max(lost, mdsi_distance(*point, target));
    }
    lost += mdsi_chain_spent(chain, gap->first, gap->end);
    mdsi_bezier pieces[2];
    double spent[2] = {0, 0};
    for (int side = 0; side < 2; side++) {
        if (gap->has[side]) {
            spent[side] = chain->links[gap->sides[side]].spent +
                          moved_piece(chain, gap->sides[side], side == 0, target, &pieces[side]);
        }
    }
    const int bearer = !gap->has[0] || spent[1] > spent[0];
    spent[bearer] = mdsi_max(spent[bearer], lost);
    if (!(spent[bearer] <= plan->tolerance)) {
        return false;
    }
    for (int side = 0; side < 2; side++) {
        for (int i = 0; gap->has[side] && i <= pieces[side].degree; i++) {
            mdsi_link_points(chain, gap->sides[side])[i] = pieces[side].points[i];
            chain->links[gap->sides[side]].spent = spent[side];
        }
    }
    return true;
}

/* Whether two short lines lie on each side of a closing edge. */
static bool closes_a_trace(const mdsi_plan *plan, const mdsi_chain *chain, const sliver *gap) {
    if (gap->first < 4) {
        return false;
    }
    const size_t around[] = {gap->first - 2, gap->first - 1, 0, 1};
    for (size_t i = 0; i < 4; i++) {
        const mdsi_link *link = &chain->links[around[i]];
        if (link->degree > 1 || link->length > TRACED * plan->tolerance) {
            return false;
        }
    }
    return true;
}

/* A short edge among lines may be one of a traced outline, which fitting does more with:
 * what absorbing spends is lost to the whole span around it. */
static bool stands_out(const mdsi_plan *plan, const mdsi_chain *chain, const sliver *gap) {
    const bool closing = chain->closed && gap->end == chain->count;
    bool among_lines = true;
    for (int side = 0; side < 2; side++) {
        const mdsi_link *link = &chain->links[gap->sides[side]];
        if (gap->has[side] &&
            link->length < (closing ? CLOSING_CONTRAST : CONTRAST) * gap->length) {
            return false;
        }
        among_lines = among_lines && (!gap->has[side] || link->degree == 1);
    }
    return (closing && !closes_a_trace(plan, chain, gap)) || !among_lines ||
           gap->length <= NEGLIGIBLE * plan->tolerance;
}

/* Absorbs a sliver that starts at `first`, and returns its end; or returns `first`. */
static size_t absorb(const mdsi_plan *plan, mdsi_chain *chain, size_t first, size_t previous) {
    sliver gap = {first, first + 1, chain->links[first].length, {true, true}, {previous, 0}};
    if (gap.length > 2 * plan->tolerance ||
        (previous < chain->count && gap.length > plan->resolution &&
         chain->links[previous].length < 2 * gap.length)) {
        return first;
    }
    while (gap.end < chain->count && gap.end - first < MAX_LINKS &&
           chain->links[gap.end].length <= 2 * gap.length) {
        gap.length += chain->links[gap.end++].length;
    }
    gap.has[0] = previous < chain->count;
    gap.has[1] = gap.end < chain->count || (chain->closed && first > 0);
    gap.sides[0] = gap.has[0] ? previous : 0;
    gap.sides[1] = gap.end < chain->count ? gap.end : 0;
    while (gap.has[1] && chain->links[gap.sides[1]].length < 0) {
        gap.sides[1]++;
    }
    if ((gap.has[0] && gap.has[1] ? gap.sides[0] == gap.sides[1] : !gap.has[0] && !gap.has[1]) ||
        (gap.length > plan->resolution && !stands_out(plan, chain, &gap))) {
        return first;
    }
    const mdsi_vec middle =
        mdsi_lerp(mdsi_chain_vertex(chain, first), mdsi_chain_vertex(chain, gap.end), 0.5);
    return meet_at(plan, chain, &gap, meeting_point(chain, &gap)) ||
                   (gap.has[0] && gap.has[1] && meet_at(plan, chain, &gap, middle))
               ? gap.end
               : first;
}

/* How far a piece is from its chord, if that is negligible. */
static double straightness(const mdsi_plan *plan, const mdsi_chain *chain, size_t index) {
    const mdsi_link *link = &chain->links[index];
    const mdsi_vec *points = mdsi_link_points(chain, index);
    /* A short piece must be straight for its own size too, or it would lose its tangents. */
    const double limit = mdsi_min(NEGLIGIBLE * plan->tolerance, 1e-3 * link->length);
    double bow = link->kind == MDSI_LINK_CURVE ? 0 : INFINITY;
    for (int i = 1; i < link->degree && bow <= limit; i++) {
        bow = mdsi_max(bow, mdsi_segment_distance(points[i], points[0], points[link->degree]));
    }
    return bow <= limit ? bow : INFINITY;
}

void mdsi_drop_slivers(const mdsi_plan *plan, mdsi_chain *chain, mdsi_chain *result) {
    /* A dropped link has a negative length. */
    size_t previous = SIZE_MAX;
    for (size_t i = 0; i < chain->count;) {
        const size_t end = absorb(plan, chain, i, previous);
        if (end == i) {
            previous = i++;
        }
        for (; i < end; i++) {
            chain->links[i].length = -1;
        }
    }
    for (size_t i = 0; i < chain->count; i++) {
        const mdsi_link *link = &chain->links[i];
        const double spent = link->length < 0 ? 0 : link->spent + straightness(plan, chain, i);
        if (link->length >= 0 && spent <= plan->tolerance) {
            const mdsi_vec *points = mdsi_link_points(chain, i);
            mdsi_chain_add(result, 1, (mdsi_vec[]){points[0], points[link->degree]}, NULL, spent);
        } else if (link->length >= 0) {
            mdsi_chain_copy(result, chain, i);
        }
    }
}

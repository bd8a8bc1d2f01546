#include "converters/quantize/segment_search.h"

#include "converters/quantize/candidates.h"
#include <string.h>

enum { LONE_SAMPLES = 7, MAX_PROOFS = 4, MAX_STROKE_PIECES = 8 };

/* The bound from a run to strokes that follow each other, as they will be decoded. */
static double prove(const mdsi_source *source, const mdsi_run *run, const mdsi_replacement *parts,
                    int count) {
    mdsi_bezier pieces[MAX_STROKE_PIECES];
    size_t total = 0;
    for (int part = 0; part < count; part++) {
        const mdsi_mdz_stroke *stroke = &parts[part].stroke;
        const double weights[4] = {1, stroke->weight, 1, 1};
        for (int i = 0; i < stroke->count; i++) {
            mdsi_vec points[4];
            for (int j = 0; j <= stroke->degree; j++) {
                points[j] =
                    mdsi_mdz_out_of_plane(&source->plane, stroke->points[i * stroke->degree + j]);
            }
            mdsi_bezier_set(&pieces[total++], stroke->degree, points, weights);
        }
    }
    const mdsi_run drawn = mdsi_run_of_pieces(pieces, total);
    return mdsi_bound_runs(run, &drawn, source->tolerance, source->tolerance);
}

static bool may_bend(const mdsi_goal *goal) {
    return goal->max_degree >= 2 && goal->rational != MDSI_RATIONAL_NONE;
}

static mdsi_vec from_pen(const mdsi_mdz_pen *pen, mdsi_vec point) {
    return mdsi_in_steps(&pen->grid, mdsi_sub(point, mdsi_mdz_point(&pen->grid, pen->at)));
}

/* Evenly by parameter in one piece, and about evenly by length in several. */
static void take_samples(const mdsi_source *source, const mdsi_run *run,
                         mdsi_sampled_run *sampled) {
    const mdsi_landmark *first = &source->marks[run->first];
    const double from = first->station + run->from * (first[1].station - first->station);
    const double length = first[run->count].station - from;
    sampled->count = run->count > 5 ? MDSI_MAX_SAMPLES : LONE_SAMPLES + 3 * ((int)run->count - 1);
    mdsi_bezier piece;
    mdsi_source_piece(source, run->first, &piece);
    sampled->own_parameters = run->count == 1 && piece.degree <= 3 && !piece.rational;
    size_t index = 0;
    for (int k = 0; k < sampled->count; k++) {
        /* The outer samples lie a little nearer to the ends, where a kink shows. */
        const double share = (k + 0.75) / (sampled->count + 0.5);
        double u = run->from + share * (run->to - run->from);
        if (run->count > 1) {
            const size_t before = index;
            while (index + 1 < run->count && first[index + 1].station < from + share * length) {
                index++;
            }
            if (index != before) {
                mdsi_source_piece(source, run->first + index, &piece);
            }
            const double width = first[index + 1].station - first[index].station;
            u = width > 0 ? (from + share * length - first[index].station) / width : 0;
        }
        sampled->parameters[k] = share;
        sampled->points[k] = from_pen(sampled->pen, mdsi_bezier_point(&piece, u));
    }
}

static void set_end(mdsi_sampled_run *sampled, const int64_t end[2]) {
    memcpy(sampled->end, end, sizeof sampled->end);
    const mdsi_mdz_segment line = mdsi_bare_segment(sampled, MDZ_LINE);
    sampled->chord = mdsi_mdz_chord(sampled->pen, &line);
}

static void start_sampled(const mdsi_source *source, const mdsi_mdz_pen *pen, const mdsi_run *run,
                          mdsi_sampled_run *sampled) {
    const mdsi_landmark *first = &source->marks[run->first];
    const mdsi_landmark *last = first + run->count - 1;
    int64_t end[2] = {last[1].node[0], last[1].node[1]};
    if (run->to < 1) {
        mdsi_bezier piece;
        mdsi_source_piece(source, run->first + run->count - 1, &piece);
        const mdsi_vec point = mdsi_bezier_point(&piece, run->to);
        end[0] = mdsi_mdz_place(&pen->grid, point.x);
        end[1] = mdsi_mdz_place(&pen->grid, point.y);
    }
    sampled->pen = pen;
    sampled->tolerance = mdsi_mdz_measure(&pen->grid, source->tolerance);
    sampled->count = 0;
    sampled->tangents[0] = mdsi_scale(first->tangents[0], first->smooth && run->from == 0);
    sampled->tangents[1] = mdsi_scale(last->tangents[1], last[1].smooth && run->to == 1);
    set_end(sampled, end);
}

static bool take_best(const mdsi_source *source, const mdsi_run *run,
                      const mdsi_sampled_run *sampled, mdsi_candidates *candidates,
                      mdsi_replacement *result) {
    const int count = candidates->count;
    candidates->count = 0;
    for (int i = 0; i < count; i++) {
        /* After a few failures, only the finest candidate is worth a proof. */
        const mdsi_candidate *candidate = &candidates->items[i];
        if ((i >= MAX_PROOFS && i + 1 < count) ||
            !mdsi_mdz_draw(sampled->pen, &candidate->segment, &result->stroke)) {
            continue;
        }
        result->bound = prove(source, run, result, 1);
        if (result->bound <= source->tolerance) {
            result->segment = candidate->segment;
            result->bits =
                candidate->bits + mdsi_step_bits(&source->grid, sampled->pen->at, sampled->end);
            return true;
        }
    }
    return false;
}

static void propose_exact_oval(const mdsi_source *source, const mdsi_run *run,
                               const mdsi_sampled_run *sampled, mdsi_candidates *candidates) {
    const mdsi_landmark *first = &source->marks[run->first];
    mdsi_arc arc;
    bool circular = false;
    if (first->arc_end == run->first + run->count &&
        mdsi_source_arc(source, run->first, &arc, &circular)) {
        const mdsi_vec middle = mdsi_arc_point(&arc, arc.start + first->sweep / 2);
        mdsi_propose_ovals(sampled, first->sweep, from_pen(sampled->pen, middle), candidates);
    }
}

bool mdsi_find_segment(const mdsi_source *source, const mdsi_mdz_pen *pen, const mdsi_run *run,
                       mdsi_replacement *result) {
    int keep = 0;
    for (size_t i = 0; i < run->count; i++) {
        keep |= source->marks[run->first + i].keep;
    }
    keep &= may_bend(source->goal) ? ~0 : ~(MDSI_KEEP_CIRCLE | MDSI_KEEP_OVAL);
    const bool keep_arc = keep & (MDSI_KEEP_CIRCLE | MDSI_KEEP_OVAL);
    mdsi_sampled_run sampled;
    start_sampled(source, pen, run, &sampled);
    if (((keep & MDSI_KEEP_LINE) && keep_arc) || ((keep & MDSI_KEEP_X) && sampled.chord.x != 0) ||
        ((keep & MDSI_KEEP_Y) && sampled.chord.y != 0)) {
        return false;
    }
    const bool one_line = run->count == 1 && source->marks[run->first].degree == 1;
    if (!one_line) {
        take_samples(source, run, &sampled);
    }
    mdsi_candidates candidates;
    candidates.count = 0;
    if (!keep_arc) {
        mdsi_propose_line(&sampled, &candidates);
    }
    if (take_best(source, run, &sampled, &candidates, result)) {
        result->stroke.count = mdsi_magnitude(sampled.chord) > 0;
        result->bits *= result->stroke.count;
        return true;
    }
    if (one_line || (keep & MDSI_KEEP_LINE) || source->goal->max_degree < 2) {
        return false;
    }
    if (may_bend(source->goal)) {
        mdsi_propose_arcs(&sampled, &candidates);
    }
    if (may_bend(source->goal) && !(keep & MDSI_KEEP_CIRCLE)) {
        mdsi_propose_oval_quarter(&sampled, &candidates);
    }
    if (keep == MDSI_KEEP_OVAL) {
        propose_exact_oval(source, run, &sampled, &candidates);
    }
    const bool found = take_best(source, run, &sampled, &candidates, result);
    if (found || keep_arc) {
        return found;
    }
    mdsi_propose_curves(&sampled, source->goal->max_degree, &candidates);
    return take_best(source, run, &sampled, &candidates, result);
}

/* The conic that a closed curve seems to be: that of an exact first piece, or else the circle
 * through three of its points. */
static bool find_ring(const mdsi_source *source, const mdsi_sampled_run *sampled, mdsi_vec *center,
                      mdsi_vec *quarter, bool *circular) {
    mdsi_arc arc;
    if (mdsi_source_arc(source, 0, &arc, circular)) {
        *center = from_pen(sampled->pen, arc.center);
        *quarter = from_pen(sampled->pen, mdsi_arc_point(&arc, arc.start + MDSI_PI / 2));
        return true;
    }
    const mdsi_vec start = from_pen(sampled->pen, source->marks[0].point);
    const mdsi_vec a = mdsi_sub(sampled->points[sampled->count / 3], start);
    const mdsi_vec b = mdsi_sub(sampled->points[2 * sampled->count / 3], start);
    const mdsi_vec normal = mdsi_sub(mdsi_scale(b, mdsi_dot(a, a)), mdsi_scale(a, mdsi_dot(b, b)));
    const mdsi_vec radius =
        mdsi_scale((mdsi_vec){normal.y, -normal.x, 0}, 0.5 / mdsi_cross(a, b).z);
    *center = mdsi_add(start, radius);
    *quarter = sampled->points[sampled->count / 4];
    *circular = true;
    for (int i = 0; i < sampled->count; i++) {
        if (!(fabs(mdsi_distance(sampled->points[i], *center) - mdsi_norm(radius)) <=
              2 * sampled->tolerance)) {
            return false;
        }
    }
    return true;
}

static bool try_halves(const mdsi_source *source, const mdsi_run *run, const mdsi_mdz_pen *pen,
                       const mdsi_candidate *first, mdsi_replacement halves[2]) {
    mdsi_mdz_pen turned = *pen;
    halves[0].segment = halves[1].segment = first->segment;
    memcpy(halves[1].segment.end, pen->start, sizeof pen->start);
    memcpy(turned.at, first->segment.end, sizeof turned.at);
    mdsi_vec axes[2][2];
    mdsi_mdz_handle_axes(pen, &halves[0].segment, 0, axes[0]);
    mdsi_mdz_handle_axes(&turned, &halves[1].segment, 0, axes[1]);
    halves[1].segment.handles[0][0] *= mdsi_dot(axes[0][0], axes[1][0]) > 0 ? -1 : 1;
    if (!mdsi_mdz_draw(pen, &halves[0].segment, &halves[0].stroke) ||
        !mdsi_mdz_draw(&turned, &halves[1].segment, &halves[1].stroke)) {
        return false;
    }
    halves[0].bound = halves[1].bound = prove(source, run, halves, 2);
    halves[0].bits = halves[1].bits = first->bits + 8;
    return halves[0].bound <= source->tolerance;
}

bool mdsi_find_halves(const mdsi_source *source, const mdsi_mdz_pen *pen,
                      mdsi_replacement halves[2]) {
    const mdsi_run run = mdsi_run_of_curve(source->curve, 0, source->curve->space.piece_count);
    bool round = source->curve->closed && may_bend(source->goal);
    for (size_t i = 0; round && i < run.count; i++) {
        round = !(source->marks[i].keep & MDSI_KEEP_LINE) && (i == 0 || !source->marks[i].corner);
    }
    mdsi_sampled_run sampled;
    mdsi_vec center;
    mdsi_vec quarter;
    bool circular = false;
    if (round) {
        start_sampled(source, pen, &run, &sampled);
        take_samples(source, &run, &sampled);
    }
    if (!round || !find_ring(source, &sampled, &center, &quarter, &circular)) {
        return false;
    }
    /* The far point that keeps the centre best, and then the one that keeps the radius best. */
    const mdsi_vec start = from_pen(pen, source->marks[0].point);
    for (int attempt = 0; attempt < 2; attempt++) {
        const mdsi_vec far = mdsi_add_scaled(mdsi_scale(center, 2), start, -attempt);
        set_end(&sampled, (int64_t[]){pen->at[0] + mdsi_mdz_round(far.x),
                                      pen->at[1] + mdsi_mdz_round(far.y)});
        mdsi_candidates candidates = {.items = {{mdsi_bare_segment(&sampled, MDZ_HALF), 0}},
                                      .count = circular};
        candidates.items[0].segment.height = mdsi_cross(quarter, center).z < 0 ? -1 : 1;
        if (!circular) {
            mdsi_propose_ovals(&sampled, MDSI_PI, quarter, &candidates);
        }
        for (int i = 0; i < candidates.count; i++) {
            if (try_halves(source, &run, pen, &candidates.items[i], halves)) {
                return true;
            }
        }
    }
    return false;
}

#include "converters/quantize/segment_search.h"

#include "converters/quantize/candidates.h"
#include <string.h>

enum { LONE_SAMPLES = 7, MAX_PROOFS = 4, MAX_STROKE_PIECES = 8 };

/* The bound from a run to strokes that follow each other, as they will be decoded. */
static double prove(const mdsi_survey *survey, const mdsi_run *run, const mdsi_stand_in *parts,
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
                    mdsi_mdz_out_of_plane(&survey->plane, stroke->points[i * stroke->degree + j]);
            }
            mdsi_bezier_set(&pieces[total++], stroke->degree, points, weights);
        }
    }
    const mdsi_run drawn = mdsi_run_of_pieces(pieces, total);
    return mdsi_bound_runs(run, &drawn, survey->tolerance, survey->tolerance);
}

static bool may_bend(const mdsi_goal *goal) {
    return goal->max_degree >= 2 && goal->rational != MDSI_RATIONAL_NONE;
}

static mdsi_vec from_pen(const mdsi_mdz_pen *pen, mdsi_vec point) {
    return mdsi_in_steps(&pen->grid, mdsi_sub(point, mdsi_mdz_point(&pen->grid, pen->at)));
}

/* Evenly by parameter in one piece, and about evenly by length in several. */
static void take_samples(const mdsi_survey *survey, const mdsi_run *run, mdsi_sampled *stretch) {
    const mdsi_landmark *first = &survey->marks[run->first];
    const double from = first->reach + run->from * (first[1].reach - first->reach);
    const double length = first[run->count].reach - from;
    stretch->count = run->count > 5 ? MDSI_MAX_SAMPLES : LONE_SAMPLES + 3 * ((int)run->count - 1);
    mdsi_bezier piece;
    mdsi_survey_piece(survey, run->first, &piece);
    stretch->own_parameters = run->count == 1 && piece.degree <= 3 && !piece.rational;
    size_t index = 0;
    for (int k = 0; k < stretch->count; k++) {
        const double share = (k + 0.75) / (stretch->count + 0.5);
        double u = run->from + share * (run->to - run->from);
        if (run->count > 1) {
            const size_t before = index;
            while (index + 1 < run->count && first[index + 1].reach < from + share * length) {
                index++;
            }
            if (index != before) {
                mdsi_survey_piece(survey, run->first + index, &piece);
            }
            const double width = first[index + 1].reach - first[index].reach;
            u = width > 0 ? (from + share * length - first[index].reach) / width : 0;
        }
        stretch->parameters[k] = share;
        stretch->points[k] = from_pen(stretch->pen, mdsi_bezier_point(&piece, u));
    }
}

static void set_end(mdsi_sampled *stretch, const int64_t end[2]) {
    memcpy(stretch->end, end, sizeof stretch->end);
    const mdsi_mdz_segment line = mdsi_bare_segment(stretch, MDZ_LINE);
    stretch->chord = mdsi_mdz_chord(stretch->pen, &line);
}

static void start_stretch(const mdsi_survey *survey, const mdsi_mdz_pen *pen, const mdsi_run *run,
                          mdsi_sampled *stretch) {
    const mdsi_landmark *first = &survey->marks[run->first];
    const mdsi_landmark *last = first + run->count - 1;
    int64_t end[2] = {last[1].node[0], last[1].node[1]};
    if (run->to < 1) {
        mdsi_bezier piece;
        mdsi_survey_piece(survey, run->first + run->count - 1, &piece);
        const mdsi_vec point = mdsi_bezier_point(&piece, run->to);
        end[0] = mdsi_mdz_place(&pen->grid, point.x);
        end[1] = mdsi_mdz_place(&pen->grid, point.y);
    }
    stretch->pen = pen;
    stretch->tolerance = mdsi_mdz_measure(&pen->grid, survey->tolerance);
    stretch->count = 0;
    stretch->tangents[0] = mdsi_scale(first->tangents[0], first->smooth && run->from == 0);
    stretch->tangents[1] = mdsi_scale(last->tangents[1], last[1].smooth && run->to == 1);
    set_end(stretch, end);
}

static bool take_best(const mdsi_survey *survey, const mdsi_run *run, const mdsi_sampled *stretch,
                      mdsi_offers *offers, mdsi_stand_in *result) {
    const int count = offers->count;
    offers->count = 0;
    for (int i = 0; i < count; i++) {
        /* After a few failures, only the finest offer is worth a proof. */
        const mdsi_offer *offer = &offers->items[i];
        if ((i >= MAX_PROOFS && i + 1 < count) ||
            !mdsi_mdz_draw(stretch->pen, &offer->segment, &result->stroke)) {
            continue;
        }
        result->bound = prove(survey, run, result, 1);
        if (result->bound <= survey->tolerance) {
            result->segment = offer->segment;
            result->bits =
                offer->bits + mdsi_step_bits(&survey->grid, stretch->pen->at, stretch->end);
            return true;
        }
    }
    return false;
}

static void offer_exact_oval(const mdsi_survey *survey, const mdsi_run *run,
                             const mdsi_sampled *stretch, mdsi_offers *offers) {
    const mdsi_landmark *first = &survey->marks[run->first];
    mdsi_arc arc;
    bool circular = false;
    if (first->arc_end == run->first + run->count &&
        mdsi_survey_arc(survey, run->first, &arc, &circular)) {
        const mdsi_vec middle = mdsi_arc_point(&arc, arc.start + first->sweep / 2);
        mdsi_offer_ovals(stretch, first->sweep, from_pen(stretch->pen, middle), offers);
    }
}

bool mdsi_snap_stretch(const mdsi_survey *survey, const mdsi_mdz_pen *pen, const mdsi_run *run,
                       mdsi_stand_in *result) {
    int keep = 0;
    for (size_t i = 0; i < run->count; i++) {
        keep |= survey->marks[run->first + i].keep;
    }
    keep &= may_bend(survey->goal) ? ~0 : ~(MDSI_KEEP_CIRCLE | MDSI_KEEP_OVAL);
    const bool keep_arc = keep & (MDSI_KEEP_CIRCLE | MDSI_KEEP_OVAL);
    mdsi_sampled stretch;
    start_stretch(survey, pen, run, &stretch);
    if (((keep & MDSI_KEEP_LINE) && keep_arc) || ((keep & MDSI_KEEP_X) && stretch.chord.x != 0) ||
        ((keep & MDSI_KEEP_Y) && stretch.chord.y != 0)) {
        return false;
    }
    const bool one_line = run->count == 1 && survey->marks[run->first].degree == 1;
    if (!one_line) {
        take_samples(survey, run, &stretch);
    }
    mdsi_offers offers;
    offers.count = 0;
    if (!keep_arc) {
        mdsi_offer_line(&stretch, &offers);
    }
    if (take_best(survey, run, &stretch, &offers, result)) {
        result->stroke.count = mdsi_magnitude(stretch.chord) > 0;
        result->bits *= result->stroke.count;
        return true;
    }
    if (one_line || (keep & MDSI_KEEP_LINE) || survey->goal->max_degree < 2) {
        return false;
    }
    if (may_bend(survey->goal)) {
        mdsi_offer_arcs(&stretch, &offers);
    }
    if (may_bend(survey->goal) && !(keep & MDSI_KEEP_CIRCLE)) {
        mdsi_offer_oval_quarter(&stretch, &offers);
    }
    if (keep == MDSI_KEEP_OVAL) {
        offer_exact_oval(survey, run, &stretch, &offers);
    }
    const bool found = take_best(survey, run, &stretch, &offers, result);
    if (found || keep_arc) {
        return found;
    }
    mdsi_offer_curves(&stretch, survey->goal->max_degree, &offers);
    return take_best(survey, run, &stretch, &offers, result);
}

/* The conic that a closed curve seems to be: that of an exact first piece, or else the circle
 * through three of its points. */
static bool find_ring(const mdsi_survey *survey, const mdsi_sampled *stretch, mdsi_vec *center,
                      mdsi_vec *quarter, bool *circular) {
    mdsi_arc arc;
    if (mdsi_survey_arc(survey, 0, &arc, circular)) {
        *center = from_pen(stretch->pen, arc.center);
        *quarter = from_pen(stretch->pen, mdsi_arc_point(&arc, arc.start + MDSI_PI / 2));
        return true;
    }
    const mdsi_vec start = from_pen(stretch->pen, survey->marks[0].point);
    const mdsi_vec a = mdsi_sub(stretch->points[stretch->count / 3], start);
    const mdsi_vec b = mdsi_sub(stretch->points[2 * stretch->count / 3], start);
    const mdsi_vec normal = mdsi_sub(mdsi_scale(b, mdsi_dot(a, a)), mdsi_scale(a, mdsi_dot(b, b)));
    const mdsi_vec radius =
        mdsi_scale((mdsi_vec){normal.y, -normal.x, 0}, 0.5 / mdsi_cross(a, b).z);
    *center = mdsi_add(start, radius);
    *quarter = stretch->points[stretch->count / 4];
    *circular = true;
    for (int i = 0; i < stretch->count; i++) {
        if (!(fabs(mdsi_distance(stretch->points[i], *center) - mdsi_norm(radius)) <=
              2 * stretch->tolerance)) {
            return false;
        }
    }
    return true;
}

static bool try_halves(const mdsi_survey *survey, const mdsi_run *run, const mdsi_mdz_pen *pen,
                       const mdsi_offer *first, mdsi_stand_in halves[2]) {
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
    halves[0].bound = halves[1].bound = prove(survey, run, halves, 2);
    halves[0].bits = halves[1].bits = first->bits + 8;
    return halves[0].bound <= survey->tolerance;
}

bool mdsi_snap_ring(const mdsi_survey *survey, const mdsi_mdz_pen *pen, mdsi_stand_in halves[2]) {
    const mdsi_run run = mdsi_run_of_curve(survey->curve, 0, survey->curve->space.piece_count);
    bool round = survey->curve->closed && may_bend(survey->goal);
    for (size_t i = 0; round && i < run.count; i++) {
        round = !(survey->marks[i].keep & MDSI_KEEP_LINE) && (i == 0 || !survey->marks[i].corner);
    }
    mdsi_sampled stretch;
    mdsi_vec center;
    mdsi_vec quarter;
    bool circular = false;
    if (round) {
        start_stretch(survey, pen, &run, &stretch);
        take_samples(survey, &run, &stretch);
    }
    if (!round || !find_ring(survey, &stretch, &center, &quarter, &circular)) {
        return false;
    }
    /* The far point that keeps the centre best, and then the one that keeps the radius best. */
    const mdsi_vec start = from_pen(pen, survey->marks[0].point);
    for (int attempt = 0; attempt < 2; attempt++) {
        const mdsi_vec far = mdsi_add_scaled(mdsi_scale(center, 2), start, -attempt);
        set_end(&stretch, (int64_t[]){pen->at[0] + mdsi_mdz_round(far.x),
                                      pen->at[1] + mdsi_mdz_round(far.y)});
        mdsi_offers offers = {.items = {{mdsi_bare_segment(&stretch, MDZ_HALF), 0}},
                              .count = circular};
        offers.items[0].segment.height = mdsi_cross(quarter, center).z < 0 ? -1 : 1;
        if (!circular) {
            mdsi_offer_ovals(&stretch, MDSI_PI, quarter, &offers);
        }
        for (int i = 0; i < offers.count; i++) {
            if (try_halves(survey, &run, pen, &offers.items[i], halves)) {
                return true;
            }
        }
    }
    return false;
}

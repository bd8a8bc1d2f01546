/* Trimmed curves and edges: a basis curve, cut at parameters or at points. */
#include "formats/step/curves.h"

#include "lib/curve/trim.h"

typedef struct trim {
    bool has_point;
    bool by_parameter; /* the parameter is there, and is what counts */
    mdsi_vec point;
    double parameter;
} trim;

typedef struct cut {
    mdsi_step_record basis;
    trim ends[2];
    bool forward; /* from the first end to the second is the basis curve's own way */
} cut;

static mds_status read_trim(const mdsi_step_record *record, const char *list, trim *end) {
    *end = (trim){0};
    for (const char *item = mdsi_step_first(list); item; item = mdsi_step_next(item)) {
        const bool is_point = *item == '#';
        MDSI_CHECK(is_point ? mdsi_step_point(record, item, &end->point)
                            : mdsi_step_number(record, item, &end->parameter));
        end->has_point = end->has_point || is_point;
        end->by_parameter = end->by_parameter || !is_point;
    }
    if (!end->has_point && !end->by_parameter) {
        return mdsi_step_fail(record, "has a trim with no %s", "point and no parameter");
    }
    end->by_parameter =
        end->by_parameter && (!end->has_point || mdsi_step_is(record->values[5], ".PARAMETER."));
    return MDS_OK;
}

static mds_status read_vertex(const mdsi_step_record *record, const char *value, trim *end) {
    mdsi_step_record vertex;
    *end = (trim){.has_point = true};
    MDSI_CHECK(mdsi_step_follow(record, value, MDSI_STEP_VERTEX, "a VERTEX_POINT", &vertex));
    return mdsi_step_point(&vertex, vertex.values[1], &end->point);
}

/* Steps from a basis that is itself trimmed, whose parameter starts at its first trim, or that
 * lies on a surface, to the curve below. */
static mds_status lower_basis(cut *job) {
    const mdsi_step_record basis = job->basis;
    if (basis.instance->kind == MDSI_STEP_TRIMMED) {
        const bool forward = !mdsi_step_is(basis.values[4], ".F.");
        trim start;
        MDSI_CHECK(read_trim(&basis, basis.values[2], &start));
        for (trim *end = job->ends; end < job->ends + 2; end++) {
            end->parameter = start.parameter + (forward ? end->parameter : -end->parameter);
            end->by_parameter = end->by_parameter && !end->has_point;
        }
        job->forward = job->forward == forward;
    }
    mdsi_step_instance *below = NULL;
    MDSI_CHECK(mdsi_step_refer(&basis, basis.values[1], &below));
    return mdsi_step_record_of(basis.file, below, &job->basis);
}

static mds_status read_cut(const mdsi_step_record *record, cut *job) {
    const bool edge = record->instance->kind == MDSI_STEP_EDGE;
    for (size_t i = 0; i < 2; i++) {
        MDSI_CHECK(edge ? read_vertex(record, record->values[1 + i], &job->ends[i])
                        : read_trim(record, record->values[2 + i], &job->ends[i]));
    }
    job->forward = !mdsi_step_is(record->values[4], ".F.");
    mdsi_step_instance *basis = NULL;
    MDSI_CHECK(mdsi_step_refer(record, record->values[edge ? 3 : 1], &basis));
    MDSI_CHECK(mdsi_step_record_of(record->file, basis, &job->basis));
    for (size_t depth = 0; mdsi_step_has_kind(&job->basis, MDSI_STEP_TRIMMED) ||
                           mdsi_step_has_kind(&job->basis, MDSI_STEP_SURFACE_CURVE);
         depth++) {
        if (depth > MDSI_MAX_NESTING) {
            return mdsi_step_fail(record, "rests on a cycle, or on curves past the limit of %d",
                                  MDSI_MAX_NESTING);
        }
        MDSI_CHECK(lower_basis(job));
    }
    return MDS_OK;
}

static mds_status cut_conic(mdsi_step_curves *curves, const cut *job) {
    mdsi_outline *outline = &curves->drawing->outline;
    mdsi_builder *builder = &outline->reader->builder;
    mdsi_conic conic;
    MDSI_CHECK(mdsi_step_conic(&job->basis, &conic));
    const double unit = conic.kind == MDSI_CONIC_ELLIPSE ? curves->radians : 1;
    double at[2];
    for (size_t i = 0; i < 2; i++) {
        const trim *end = &job->ends[i];
        at[i] =
            end->by_parameter ? end->parameter * unit : mdsi_conic_parameter(&conic, end->point);
    }
    if (conic.kind == MDSI_CONIC_LINE && !job->ends[0].by_parameter && !job->ends[1].by_parameter) {
        mdsi_builder_move(builder, job->ends[0].point);
        mdsi_builder_line(builder, job->ends[1].point);
    } else {
        mdsi_conic_draw(&conic, at[0], at[1], job->forward, builder);
    }
    return mdsi_outline_add_built(outline);
}

/* Where an end lies on the curve. `usual` is the break-point at which it most often does, and
 * which it must take on a closed curve. */
static double locate(const mds_curve *curve, const trim *end, size_t usual, double tolerance) {
    const double *breaks = curve->space.breaks;
    if (end->by_parameter) {
        return mdsi_min(mdsi_max(end->parameter, breaks[0]), breaks[curve->space.piece_count]);
    }
    return mdsi_distance(mdsi_curve_at_break(curve, usual), end->point) <= tolerance
               ? breaks[usual]
               : mdsi_trim_locate(curve, end->point);
}

/* Cuts the outline's last part. On a closed curve the cut may run across the seam; on an open
 * one the ends decide which way it runs. */
static mds_status cut_last_part(mdsi_outline *outline, const cut *job) {
    const size_t index = outline->parts.count - 1;
    mds_curve *curve = outline->parts.items[index];
    mdsi_builder *builder = &outline->reader->builder;
    MDSI_CHECK(mdsi_reader_visit(outline->reader, mdsi_trim_effort(curve), outline->line));
    mdsi_box hull = MDSI_EMPTY_BOX;
    mdsi_curve_hull(curve, &hull);
    const double tolerance = mdsi_outline_tolerance(outline, mdsi_box_diagonal(&hull));
    const size_t last = curve->space.piece_count;
    const double low = curve->space.breaks[0];
    const double high = curve->space.breaks[last];
    const double from = locate(curve, &job->ends[!job->forward], 0, tolerance);
    const double to = locate(curve, &job->ends[job->forward], last, tolerance);
    const bool wraps =
        from >= to && mdsi_distance(mdsi_curve_start(curve), mdsi_curve_end(curve)) <= tolerance;
    if (from != low || to != high) {
        if (wraps) {
            mdsi_trim_draw(curve, from, high, builder);
            mdsi_trim_draw(curve, low, to, builder);
        } else {
            mdsi_trim_draw(curve, mdsi_min(from, to), mdsi_max(from, to), builder);
        }
        mds_curve_free(curve);
        outline->parts.count--;
        MDSI_CHECK(mdsi_outline_add_built(outline));
    }
    return job->forward == (wraps || from <= to) ? MDS_OK : mdsi_outline_reverse(outline, index);
}

static mds_status cut_bounded(mdsi_step_curves *curves, cut *job, size_t depth) {
    mdsi_outline *outline = &curves->drawing->outline;
    const mdsi_step_instance *basis = job->basis.instance;
    const size_t first = outline->parts.count;
    const trim *from = &job->ends[!job->forward];
    const trim *to = &job->ends[job->forward];
    if (mdsi_step_is_bspline(basis) && from->by_parameter && to->by_parameter &&
        from->parameter < to->parameter) {
        MDSI_CHECK(mdsi_step_collect_bspline(curves, &job->basis, from->parameter, to->parameter));
        return job->forward ? MDS_OK : mdsi_outline_reverse(outline, first);
    }
    MDSI_CHECK(mdsi_step_collect(curves, &job->basis, depth + 1));
    /* Only these keep the file's parameters when they become curves of ours. */
    bool known = mdsi_step_is_bspline(basis) || basis->kind == MDSI_STEP_POLYLINE;
    if (!known) {
        MDSI_CHECK(mdsi_outline_join(outline, first));
        job->ends[0].by_parameter = job->ends[1].by_parameter = false;
        known = from->has_point && to->has_point;
    }
    if (known && outline->parts.count == first + 1) {
        return cut_last_part(outline, job);
    }
    if (outline->parts.count > first) {
        mdsi_warn(outline->reader->messages, basis->line,
                  "#%" PRId64 " is read whole: its trims cannot be placed on it", basis->id);
    }
    return MDS_OK;
}

static mds_status cut_basis(mdsi_step_curves *curves, cut *job, size_t depth) {
    return mdsi_step_is_conic(job->basis.instance) ? cut_conic(curves, job)
                                                   : cut_bounded(curves, job, depth);
}

/* How far the ends of the parts from `first` on are from the points of their trims. */
static double miss_of(const mdsi_curve_list *parts, size_t first, const cut *job) {
    if (parts->count == first) {
        return INFINITY;
    }
    const mdsi_vec ends[2] = {mdsi_curve_start(parts->items[first]),
                              mdsi_curve_end(parts->items[parts->count - 1])};
    double miss = 0;
    for (size_t i = 0; i < 2; i++) {
        miss = job->ends[i].has_point ? mdsi_max(miss, mdsi_distance(ends[i], job->ends[i].point))
                                      : miss;
    }
    return miss;
}

static bool has_both(const trim *end) {
    return end->has_point && end->by_parameter;
}

/* Writers differ over parameters: the unit of an angle, the scale of a parabola's or of a line's.
 * So where a trim's parameter misses its point, the point wins, unless that is off the curve. */
static mds_status cut_and_check(mdsi_step_curves *curves, cut *job, size_t depth) {
    mdsi_outline *outline = &curves->drawing->outline;
    const size_t first = outline->parts.count;
    const mds_status status = cut_basis(curves, job, depth);
    if ((status != MDS_OK && status != MDS_ERROR_INPUT) ||
        (!has_both(&job->ends[0]) && !has_both(&job->ends[1]))) {
        return status;
    }
    const double miss = miss_of(&outline->parts, first, job);
    if (status == MDS_OK && isfinite(miss)) {
        mdsi_box hull = MDSI_EMPTY_BOX;
        mdsi_curve_hull(outline->parts.items[first], &hull);
        if (miss <= mdsi_outline_tolerance(outline, mdsi_box_diagonal(&hull))) {
            return MDS_OK;
        }
    }
    cut by_points = *job;
    for (trim *end = by_points.ends; end < by_points.ends + 2; end++) {
        end->by_parameter = !end->has_point;
    }
    mdsi_outline_drop(outline, first);
    MDSI_CHECK(cut_basis(curves, &by_points, depth));
    if (miss_of(&outline->parts, first, job) < miss / 4) {
        return MDS_OK;
    }
    mdsi_outline_drop(outline, first);
    return cut_basis(curves, job, depth);
}

mds_status mdsi_step_collect_trimmed(mdsi_step_curves *curves, const mdsi_step_record *record,
                                     size_t depth) {
    mdsi_outline *outline = &curves->drawing->outline;
    const size_t first = outline->parts.count;
    cut job;
    MDSI_CHECK(read_cut(record, &job));
    MDSI_CHECK(cut_and_check(curves, &job, depth));
    return job.ends[0].has_point && job.ends[1].has_point
               ? mdsi_outline_pin(outline, first, job.ends[0].point, job.ends[1].point)
               : MDS_OK;
}

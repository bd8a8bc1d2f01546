#include "formats/step/curves.h"

void mdsi_step_count_skipped(mdsi_drawing *drawing, const mdsi_step_instance *instance) {
    char name[sizeof drawing->skipped.rows[0].kind];
    mdsi_step_type_name(instance, name, sizeof name);
    mdsi_tally_add(&drawing->skipped, name, 1);
}

mds_status mdsi_step_enter(const mdsi_step_record *record, size_t depth) {
    if (record->instance->open) {
        return mdsi_step_fail(record, "contains itself: %s", "a cycle");
    }
    record->instance->open = true;
    return mdsi_reader_nest(record->file->reader, depth, "instances", record->instance->line);
}

mds_status mdsi_step_conic(const mdsi_step_record *record, mdsi_conic *conic) {
    const mdsi_step_kind kind = record->instance->kind;
    if (kind == MDSI_STEP_LINE) {
        *conic = (mdsi_conic){.kind = MDSI_CONIC_LINE};
        MDSI_CHECK(mdsi_step_point(record, record->values[1], &conic->origin));
        return mdsi_step_vector(record, record->values[2], &conic->u);
    }
    const bool two_sizes = kind == MDSI_STEP_ELLIPSE || kind == MDSI_STEP_HYPERBOLA;
    mdsi_affine frame;
    double a = 0;
    double b = 0;
    MDSI_CHECK(mdsi_step_frame(record, record->values[1], &frame));
    MDSI_CHECK(mdsi_step_number(record, record->values[2], &a));
    MDSI_CHECK(mdsi_step_number(record, record->values[two_sizes ? 3 : 2], &b));
    if (kind != MDSI_STEP_PARABOLA && (a < 0 || b < 0)) {
        return mdsi_step_fail(record, "has a radius of %g, below 0", mdsi_min(a, b));
    }
    *conic = (mdsi_conic){kind == MDSI_STEP_PARABOLA    ? MDSI_CONIC_PARABOLA
                          : kind == MDSI_STEP_HYPERBOLA ? MDSI_CONIC_HYPERBOLA
                                                        : MDSI_CONIC_ELLIPSE,
                          frame.origin, mdsi_scale(frame.x, a),
                          mdsi_scale(frame.y, kind == MDSI_STEP_PARABOLA ? 2 * b : b)};
    return MDS_OK;
}

static mds_status collect_ellipse(mdsi_outline *outline, const mdsi_step_record *record) {
    mdsi_conic conic;
    MDSI_CHECK(mdsi_step_conic(record, &conic));
    mdsi_conic_draw(&conic, 0, 0, true, &outline->reader->builder);
    return mdsi_outline_add_built(outline);
}

/* A polyline is one part, with a unit of parameter for each side. The sides of a loop are edges,
 * and so parts of their own. */
static mds_status collect_sides(mdsi_outline *outline, const mdsi_step_record *record, bool loop) {
    mdsi_builder *builder = &outline->reader->builder;
    const char *item = mdsi_step_first(record->values[1]);
    mdsi_vec start;
    MDSI_CHECK(mdsi_step_point(record, item, &start));
    mdsi_builder_move(builder, start);
    while ((item = mdsi_step_next(item))) {
        mdsi_vec point;
        MDSI_CHECK(mdsi_step_point(record, item, &point));
        mdsi_builder_line(builder, point);
        if (loop) {
            MDSI_CHECK(mdsi_outline_add_built(outline));
            mdsi_builder_move(builder, point);
        }
    }
    if (loop) {
        mdsi_builder_line(builder, start);
    }
    return mdsi_outline_add_built(outline);
}

static mds_status collect_other(mdsi_step_curves *curves, const mdsi_step_record *record,
                                const char *value, size_t depth) {
    mdsi_step_instance *instance = NULL;
    mdsi_step_record other;
    MDSI_CHECK(mdsi_step_refer(record, value, &instance));
    MDSI_CHECK(mdsi_step_record_of(record->file, instance, &other));
    return mdsi_step_collect(curves, &other, depth + 1);
}

static mds_status collect_segment(mdsi_step_curves *curves, const mdsi_step_record *record,
                                  const char *item, size_t depth) {
    mdsi_outline *outline = &curves->drawing->outline;
    const size_t first = outline->parts.count;
    mdsi_step_record segment;
    MDSI_CHECK(
        mdsi_step_follow(record, item, MDSI_STEP_SEGMENT, "a COMPOSITE_CURVE_SEGMENT", &segment));
    MDSI_CHECK(collect_other(curves, &segment, segment.values[2], depth));
    return mdsi_step_is(segment.values[1], ".F.") ? mdsi_outline_reverse(outline, first) : MDS_OK;
}

static mds_status collect_composite(mdsi_step_curves *curves, const mdsi_step_record *record,
                                    size_t depth) {
    mdsi_outline *outline = &curves->drawing->outline;
    for (const char *item = mdsi_step_first(record->values[1]); item; item = mdsi_step_next(item)) {
        const size_t first = outline->parts.count;
        MDSI_CHECK(
            mdsi_outline_recover(outline, first, collect_segment(curves, record, item, depth)));
    }
    return MDS_OK;
}

static mds_status collect_replica(mdsi_step_curves *curves, const mdsi_step_record *record,
                                  size_t depth) {
    mdsi_outline *outline = &curves->drawing->outline;
    const size_t first = outline->parts.count;
    mdsi_affine map;
    MDSI_CHECK(collect_other(curves, record, record->values[1], depth));
    MDSI_CHECK(mdsi_step_frame(record, record->values[2], &map));
    return mdsi_outline_map(outline, first, &map);
}

static mds_status collect(mdsi_step_curves *curves, const mdsi_step_record *record, size_t depth) {
    mdsi_outline *outline = &curves->drawing->outline;
    outline->line = record->instance->line;
    switch (record->instance->kind) {
    case MDSI_STEP_CIRCLE:
    case MDSI_STEP_ELLIPSE:
        return collect_ellipse(outline, record);
    case MDSI_STEP_POLYLINE:
    case MDSI_STEP_POLY_LOOP:
        return collect_sides(outline, record, record->instance->kind == MDSI_STEP_POLY_LOOP);
    case MDSI_STEP_BSPLINE:
    case MDSI_STEP_BSPLINE_SUBTYPE:
        return mdsi_step_collect_bspline(curves, record, 0, 0);
    case MDSI_STEP_TRIMMED:
    case MDSI_STEP_EDGE:
        return mdsi_step_collect_trimmed(curves, record, depth);
    case MDSI_STEP_COMPOSITE:
        return collect_composite(curves, record, depth);
    case MDSI_STEP_SURFACE_CURVE:
        return collect_other(curves, record, record->values[1], depth);
    case MDSI_STEP_REPLICA:
        return collect_replica(curves, record, depth);
    case MDSI_STEP_LINE:
    case MDSI_STEP_PARABOLA:
    case MDSI_STEP_HYPERBOLA:
        mdsi_tally_add(&curves->drawing->skipped, "unbounded curve", 1);
        return MDS_OK;
    default:
        mdsi_step_count_skipped(curves->drawing, record->instance);
        return MDS_OK;
    }
}

mds_status mdsi_step_collect(mdsi_step_curves *curves, const mdsi_step_record *record,
                             size_t depth) {
    MDSI_CHECK(mdsi_step_enter(record, depth));
    const mds_status status = collect(curves, record, depth);
    record->instance->open = false;
    return status;
}

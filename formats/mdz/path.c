/* A path: its plane, its start, and the type and the end of each segment. */
#include "formats/mdz/codec.h"

/* The ovals and the legs of splines are rare enough to share one context. */
static int context_of(mdsi_mdz_type type) {
    return type < MDZ_OVAL_QUARTER ? (int)type : MDZ_OVAL_QUARTER;
}

/* Where the start lies, and whether a quarter circle could lead there. */
static int home_context(const mdsi_mdz_outlook *outlook) {
    const int64_t *home = outlook->home;
    return (mdsi_mdz_sign(home[0]) * 3 + mdsi_mdz_sign(home[1])) * 2 +
           mdsi_mdz_near(home[0], home[1]);
}

static mdsi_mdz_type code_type(mdsi_mdz_codec *codec, const mdsi_mdz_outlook *outlook,
                               mdsi_mdz_type type) {
    const int last = context_of(mdsi_mdz_recall(&codec->steps, 0)->type);
    const int before = context_of(mdsi_mdz_recall(&codec->steps, 1)->type);
    int rows[5] = {MDZ_TYPE_HEADING + (last * 3 + outlook->heading) * 10,
                   MDZ_TYPE_PAIR + (last * 9 + before) * 8,
                   MDZ_TYPE_HOME + home_context(outlook) * 8};
    for (int i = 0; i < 2; i++) {
        rows[3 + i] = MDZ_TYPE_ECHO +
                      ((i * 5 + outlook->trust[i]) * 9 + context_of(outlook->echoes[i]->type)) * 8;
    }
    const int common = mdsi_mdz_choice(&codec->coder, rows, 5, 8, MDZ_OVAL_QUARTER, (int)type);
    if (common < MDZ_OVAL_QUARTER) {
        return (mdsi_mdz_type)common;
    }
    rows[0] += common;
    return (mdsi_mdz_type)(common + mdsi_mdz_choice(&codec->coder, rows, 1, 2, MDZ_OVAL - common,
                                                    (int)type - common));
}

static bool code_smooth(mdsi_mdz_codec *codec, const mdsi_mdz_outlook *outlook, bool smooth) {
    const int last = context_of(mdsi_mdz_recall(&codec->steps, 0)->type);
    int features[3] = {MDZ_SMOOTH + last * 3 + outlook->heading};
    for (int i = 0; i < 2; i++) {
        const bool hint = outlook->echoes[i]->modes[0] == MDZ_TANGENT;
        features[1 + i] = MDZ_SMOOTH + 27 + (i * 5 + outlook->trust[i]) * 2 + hint;
    }
    return mdsi_mdz_bit(&codec->coder, features, 3, smooth);
}

static bool code_closes(mdsi_mdz_codec *codec, const mdsi_mdz_outlook *outlook, mdsi_mdz_type type,
                        size_t index, bool closes) {
    const uint64_t reach =
        (uint64_t)(mdsi_mdz_abs(outlook->home[0]) | mdsi_mdz_abs(outlook->home[1]));
    const int excess = mdsi_mdz_length(reach) - mdsi_mdz_length((uint64_t)codec->steps.typical);
    const int line = type == MDZ_LINE;
    int features[5] = {MDZ_CLOSE_HOME + context_of(type) * 18 + home_context(outlook),
                       MDZ_CLOSE_COUNT +
                           ((index < 7 ? (int)index : 7) * 2 + codec->was_closed) * 2 + line,
                       MDZ_CLOSE_REACH + (mdsi_mdz_clamp(excess, -4, 4) + 4) * 2 + line};
    for (int i = 0; i < 2; i++) {
        features[3 + i] = MDZ_CLOSE_ECHO +
                          ((i * 5 + outlook->trust[i]) * 2 + outlook->echoes[i]->closes) * 2 +
                          mdsi_mdz_both_near(outlook->home, outlook->expected[i]);
    }
    return mdsi_mdz_bit(&codec->coder, features, 5, closes);
}

mdsi_mdz_past *mdsi_mdz_code_end(mdsi_mdz_codec *codec, const mdsi_mdz_pen *pen,
                                 const mdsi_mdz_outlook *outlook, mdsi_mdz_type role, bool closes,
                                 mdsi_mdz_segment *segment) {
    if (closes) {
        memcpy(segment->end, pen->start, sizeof segment->end);
    } else {
        mdsi_mdz_code_step(&codec->coder, &codec->steps, outlook, role, segment->end);
    }
    mdsi_mdz_past *past = mdsi_mdz_take_step(&codec->steps, outlook, segment->type, segment->end);
    past->closes = closes;
    return past;
}

/* Codes all of a segment but its type. Returns whether it closes the path. */
static bool code_segment(mdsi_mdz_codec *codec, const mdsi_mdz_pen *pen,
                         const mdsi_mdz_outlook *outlook, size_t index, bool closes,
                         mdsi_mdz_segment *segment) {
    const mdsi_mdz_type type = segment->type;
    mdsi_mdz_type role = type;
    if (!pen->outline && (type == MDZ_CUBIC || type == MDZ_QUADRATIC) &&
        code_smooth(codec, outlook, segment->modes[0] == MDZ_TANGENT)) {
        segment->modes[0] = MDZ_TANGENT;
        role = MDZ_SMOOTH_CURVE;
    }
    closes = code_closes(codec, outlook, type, index, closes);
    if (pen->outline && (type == MDZ_BEND || type == MDZ_OVAL_HALF)) {
        codec->coder.damaged = true;
    }
    if (pen->outline && mdsi_mdz_code_outline_segment(codec, pen, outlook, closes, segment)) {
        return closes;
    }
    mdsi_mdz_past *past = mdsi_mdz_code_end(codec, pen, outlook, role, closes, segment);
    mdsi_mdz_code_shape(codec, pen, outlook, segment, past);
    past->segment = *segment;
    return closes;
}

static void code_start(mdsi_mdz_codec *codec, const mdsi_mdz_plane *plane, mdsi_mdz_pen *pen) {
    mdsi_mdz_coder *coder = &codec->coder;
    const int row = MDZ_KEYWORD + MDZ_FACING * 8;
    const int facing = mdsi_mdz_choice(coder, &row, 1, 8, MDZ_FACING_X, (int)plane->facing);
    codec->plane.facing = (mdsi_mdz_facing)facing;
    codec->plane.offset = facing == MDZ_FLAT
                              ? 0
                              : mdsi_mdz_code_plain(coder, &codec->reals, MDZ_REAL_OTHER,
                                                    codec->plane.offset, plane->offset);
    mdsi_mdz_outlook outlook;
    mdsi_mdz_look(&codec->steps, (mdsi_vec){0, 0, 0}, codec->steps.at, &outlook);
    mdsi_mdz_code_step(coder, &codec->steps, &outlook, MDZ_MOVE, pen->start);
    mdsi_mdz_take_step(&codec->steps, &outlook, MDZ_MOVE, pen->start);
    memcpy(pen->at, pen->start, sizeof pen->at);
}

static mds_status draw(mdsi_mdz_codec *codec, mdsi_mdz_pen *pen, const mdsi_mdz_segment *segment) {
    mdsi_mdz_stroke stroke;
    if (!mdsi_mdz_draw(pen, segment, &stroke)) {
        codec->coder.damaged = true;
        return mdsi_mdz_check(codec);
    }
    const uint64_t points = (uint64_t)stroke.count * (uint64_t)stroke.degree;
    MDSI_CHECK(mdsi_mdz_charge(codec, points, points * MDZ_POINT_BULK));
    mdsi_mdz_advance(pen, segment, &stroke);
    if (codec->reader) {
        mdsi_mdz_build(&codec->reader->builder, &codec->plane, &stroke);
    }
    return MDS_OK;
}

static mds_status code_segments(mdsi_mdz_codec *codec, mdsi_mdz_pen *pen, mdsi_mdz_tracer *given) {
    const size_t pieces = given ? given->curve->space.piece_count : 0;
    bool closed = false;
    size_t length = 0;
    for (; !closed; length++) {
        mdsi_mdz_segment segment = {.type = MDZ_MOVE};
        if (given && given->piece < pieces) {
            mdsi_mdz_tracer_next(given, &segment);
        }
        mdsi_mdz_phrase(codec, MDZ_PART_PHRASE);
        mdsi_mdz_outlook outlook;
        mdsi_mdz_look(&codec->steps, pen->tangent, pen->start, &outlook);
        segment.type = code_type(codec, &outlook, segment.type);
        if (segment.type == MDZ_MOVE) {
            codec->coder.damaged = codec->coder.damaged || length == 0;
            break;
        }
        closed = given && given->curve->closed && given->piece == pieces;
        closed = code_segment(codec, pen, &outlook, length, closed, &segment);
        MDSI_CHECK(draw(codec, pen, &segment));
    }
    if (!codec->coder.memory) {
        mdsi_mdz_add_original(codec, length, closed);
    }
    codec->was_closed = closed;
    return mdsi_mdz_check(codec);
}

static mds_status draw_copy(mdsi_mdz_codec *codec, mdsi_mdz_pen *pen,
                            const mdsi_mdz_original *original) {
    for (size_t i = 0; i < original->length; i++) {
        const mdsi_mdz_segment segment = mdsi_mdz_replay(codec, original, i, pen);
        MDSI_CHECK(draw(codec, pen, &segment));
    }
    codec->was_closed = original->closed;
    return MDS_OK;
}

mds_status mdsi_mdz_code_path(mdsi_mdz_codec *codec, const mds_curve *given, uint32_t hash) {
    mdsi_mdz_tracer tracer = {.pen = {.grid = codec->steps.grid, .outline = codec->was_outline}};
    if (given) {
        mdsi_mdz_tracer_open(&tracer, given);
        tracer.pen.outline = codec->was_outline;
        mdsi_mdz_tracer_start(&tracer, &codec->steps.grid);
    }
    mdsi_mdz_pen pen = tracer.pen;
    const mdsi_mdz_original *original =
        codec->coder.memory ? NULL : mdsi_mdz_code_copy(codec, given ? &tracer : NULL, hash);
    code_start(codec, &tracer.plane, &pen);
    MDSI_CHECK(mdsi_mdz_charge(codec, 1, MDZ_POINT_BULK));
    if (!given) {
        mdsi_mdz_build_start(&codec->reader->builder, &codec->plane, &pen);
    }
    MDSI_CHECK(original ? draw_copy(codec, &pen, original)
                        : code_segments(codec, &pen, given ? &tracer : NULL));
    return given ? MDS_OK : mdsi_reader_add_built(codec->reader, NULL, codec->was_closed, 0);
}

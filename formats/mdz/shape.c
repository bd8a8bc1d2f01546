/* The numbers that shape a segment between its ends: handles, and the heights of arcs. They are
 * predicted from the geometry, and from a twin: an earlier segment with a chord of the same size.
 */
#include "formats/mdz/codec.h"

enum { SEARCH_DEPTH = 48, NO_MODE = 5, FIRST_ROLE = 34 };

/* What a value is. Each but the height has a second, for the handle at the end. */
enum { LENGTH = 0, ALONG = 2, ACROSS = 4, HEIGHT = 6, SIDE = 7, OVAL_PART = 8 };

typedef struct shaping {
    mdsi_mdz_codec *codec;
    const mdsi_mdz_pen *pen;
    mdsi_mdz_segment *segment;
    mdsi_mdz_past *past;
    const mdsi_mdz_past *twin; /* NULL if there is none */
    int trust;                 /* in the twin: 0 for none, 1 if found, 2 if an echo */
    bool reversed;             /* the twin seems to run the other way */
    double chord;              /* its length, in quarters of a step */
    mdsi_vec along;            /* its direction */
    double lean;               /* the sine of the angle from the chord to the pen's tangent */
} shaping;

static bool is_twin(const mdsi_mdz_past *past, const mdsi_mdz_past *other) {
    const bool alike =
        other->type == past->type || (past->type == MDZ_ARC && other->type == MDZ_BEND);
    return alike &&
           (mdsi_mdz_both_near(past->delta, other->delta) ||
            mdsi_mdz_both_near(past->delta, (int64_t[]){other->delta[1], other->delta[0]}));
}

static void find_twin(shaping *state, const mdsi_mdz_outlook *outlook) {
    const int first = outlook->trust[1] > outlook->trust[0];
    for (int i = 0; i < 2; i++) {
        const mdsi_mdz_past *echo = outlook->echoes[first ^ i];
        if (is_twin(state->past, echo)) {
            state->twin = echo;
            state->trust = 2;
            state->reversed = first ^ i;
            return;
        }
    }
    const mdsi_mdz_steps *steps = &state->codec->steps;
    for (size_t age = 1; age <= SEARCH_DEPTH && !state->twin; age++) {
        if (mdsi_mdz_may_be_near(steps, age) && is_twin(state->past, mdsi_mdz_recall(steps, age))) {
            state->twin = mdsi_mdz_recall(steps, age);
            state->trust = 1;
        }
    }
}

static void code_modes(shaping *state) {
    mdsi_mdz_segment *segment = state->segment;
    const int64_t *delta = state->past->delta;
    const int slant = delta[0] == 0 || delta[1] == 0
                          ? delta[0] == 0
                          : 2 + (mdsi_mdz_abs(delta[1]) > mdsi_mdz_abs(delta[0]));
    const mdsi_vec tangent = state->pen->tangent;
    const int heading = tangent.x == 0 ? (tangent.y != 0) : (tangent.y == 0 ? 2 : 3);
    for (int i = segment->modes[0] == MDZ_TANGENT; i < mdsi_mdz_handle_count(segment->type); i++) {
        const int before = i ? (int)segment->modes[0] : NO_MODE;
        const int kind = segment->type == MDZ_CUBIC ? state->past->closes : 2;
        int rows[4] = {MDZ_MODE_OWN + ((i * 3 + kind) * 6 + before) * 4,
                       MDZ_MODE_CHORD +
                           (((i + (before == MDZ_TANGENT)) * 4 + heading) * 4 + slant) * 4};
        for (int j = 0; j < 2; j++) {
            const int mode = state->twin ? state->twin->modes[i ^ j ^ state->reversed] : NO_MODE;
            rows[2 + j] = MDZ_MODE_TWIN + ((i * 2 + j) * 6 + mode) * 4;
        }
        const int last = i && mdsi_mdz_closes(state->pen, segment) ? MDZ_TANGENT : MDZ_RETRACTED;
        segment->modes[i] = (mdsi_mdz_mode)mdsi_mdz_choice(&state->codec->coder, rows, 4, 4, last,
                                                           (int)segment->modes[i]);
    }
}

static void code_level(shaping *state) {
    mdsi_mdz_segment *segment = state->segment;
    const int values =
        segment->type == MDZ_CUBIC
            ? mdsi_mdz_value_count(segment->modes[0]) + mdsi_mdz_value_count(segment->modes[1])
            : 5 + (segment->type == MDZ_QUADRATIC) + 2 * mdsi_mdz_is_oval(segment->type);
    const int size = mdsi_mdz_length((uint64_t)mdsi_mdz_round(state->chord)) - 3;
    const int rows[3] = {
        MDZ_LEVEL_TYPE + values * 7, MDZ_LEVEL_CHORD + mdsi_mdz_clamp(size, 0, 11) * 7,
        MDZ_LEVEL_TWIN +
            ((state->trust == 2) * 9 + (state->twin ? state->twin->level + 1 : 0)) * 7};
    segment->level =
        mdsi_mdz_choice(&state->codec->coder, rows, 3, 7, MDZ_MAX_LEVEL, segment->level);
    state->past->level = (int8_t)segment->level;
}

/* The guesses are in quarters of a step, and signed as the value is: the twin's, the twin's other,
 * and two from the geometry. */
static int64_t code_value(shaping *state, int what, int context, const int64_t guesses[MDZ_GUESSES],
                          int64_t value) {
    mdsi_mdz_codec *codec = state->codec;
    const int level = state->segment->level;
    const int64_t half = (INT64_C(1) << level) >> 1;
    what = mdsi_mdz_is_oval(state->segment->type) ? OVAL_PART + what / 2 : what;
    mdsi_mdz_hints hints = {.family = MDZ_OF_SHAPE,
                            .role = FIRST_ROLE + what,
                            .lengths = &codec->values,
                            .shift = level};
    for (int i = 0; i < MDZ_GUESSES; i++) {
        hints.guesses[i] = (mdsi_mdz_abs(guesses[i]) + half) >> level;
        hints.trust[i] = i < 2 ? state->trust * 2 + what % 2 : mdsi_mdz_clamp(what, 0, 7);
    }
    hints.typical = hints.guesses[2];
    const int twin_sign = hints.guesses[0] ? mdsi_mdz_sign(guesses[0]) : 0;
    const int rows[2] = {MDZ_VALUE_SIGN + (what * 4 + context) * 2,
                         MDZ_VALUE_TWIN + (what * 9 + state->trust * 3 + twin_sign) * 2};
    const int sign = mdsi_mdz_choice(&codec->coder, rows, 2, 2, 2, mdsi_mdz_sign(value));
    if (sign == 0) {
        return 0;
    }
    int64_t size = mdsi_mdz_code_size(&codec->coder, &hints, mdsi_mdz_abs(value) >> level);
    if (size > MDZ_MAX_WHOLE >> level) {
        codec->coder.damaged = true;
        return 0;
    }
    size <<= level;
    mdsi_mdz_remember(&codec->values, size);
    return sign == 2 ? -size : size;
}

/* The length of a handle that leaves the chord at an angle with this cosine, if the curve is near
 * a circular arc. */
static int64_t round_length(const shaping *state, double cosine) {
    return mdsi_mdz_round(state->segment->type == MDZ_CUBIC
                              ? 2 * state->chord / (3 * (1 + mdsi_max(cosine, 0)))
                              : state->chord / (2 * mdsi_max(cosine, 0.5)));
}

/* Sideways values are coded as positive on the side of the pen's tangent, or of the first handle.
 */
static int code_handle(shaping *state, int handle, int side) {
    static const int64_t none[3] = {0, 0, 0};
    mdsi_mdz_segment *segment = state->segment;
    int64_t *values = segment->handles[handle];
    const int which = segment->type == MDZ_CUBIC ? handle ^ state->reversed : 0;
    const int64_t *like = state->twin ? state->twin->handles[which] : none;
    const int64_t *other = state->twin ? state->twin->handles[!which] : none;
    const int64_t *first = handle ? state->past->handles[0] : none;
    const int context = handle ? first[1] > 0 : 2 + (state->lean != 0);
    mdsi_vec axes[2];
    mdsi_mdz_handle_axes(state->pen, segment, handle, axes);
    const double cosine =
        (axes[0].x * state->along.x + axes[0].y * state->along.y) * (handle ? -1 : 1);
    if (segment->modes[handle] == MDZ_FREE) {
        const int64_t along[] = {like[0], other[0], round_length(state, 1), first[0]};
        values[0] = code_value(state, ALONG + handle, context, along, values[0]);
        const int flip = handle && state->twin && !state->twin->same_side ? -1 : 1;
        const int64_t slope =
            handle ? mdsi_mdz_round((double)first[1] * (double)values[0] / (double)first[0])
                   : mdsi_mdz_round(state->chord / 8);
        const int64_t across[] = {like[1] * flip, other[1], slope, first[1]};
        values[1] = side * code_value(state, ACROSS + handle, context, across, side * values[1]);
    } else if (segment->modes[handle] != MDZ_RETRACTED) {
        const int64_t length[] = {like[2], other[2], round_length(state, cosine), first[2]};
        values[0] = code_value(state, LENGTH + handle, context, length, values[0]);
    }
    const mdsi_vec vector =
        mdsi_add(mdsi_scale(axes[0], (double)values[0]), mdsi_scale(axes[1], (double)values[1]));
    const int64_t across = mdsi_mdz_round(state->along.x * vector.y - state->along.y * vector.x);
    int64_t *record = state->past->handles[handle];
    record[0] =
        mdsi_mdz_round(vector.x * state->along.x + vector.y * state->along.y) * (handle ? -1 : 1);
    record[1] = mdsi_mdz_abs(across);
    record[2] = mdsi_mdz_round(__builtin_sqrt(vector.x * vector.x + vector.y * vector.y));
    state->past->modes[handle] = (int8_t)segment->modes[handle];
    return across == 0 ? side : (across < 0 ? -1 : 1);
}

static int64_t handle_distance(const int64_t *a, const int64_t *b) {
    return mdsi_mdz_abs(a[0] - b[0]) + mdsi_mdz_abs(a[1] - b[1]);
}

static void code_handles(shaping *state) {
    const int side = code_handle(state, 0, state->lean < 0 ? -1 : 1);
    if (state->segment->type != MDZ_CUBIC) {
        return;
    }
    if (state->twin) {
        const int64_t *first = state->past->handles[0];
        state->reversed = handle_distance(first, state->twin->handles[1]) <
                          handle_distance(first, state->twin->handles[0]);
    }
    state->past->same_side = code_handle(state, 1, side) == side;
}

/* The height of the lesser arc whose tangent leaves the chord at an angle with this sine. */
static int64_t height_for(const shaping *state, double sine) {
    const double cosine = __builtin_sqrt(mdsi_max(1 - sine * sine, 0));
    return mdsi_mdz_round(state->chord / 2 * fabs(sine) / (1 + cosine));
}

static void code_height(shaping *state) {
    mdsi_mdz_segment *segment = state->segment;
    const int side = state->lean > 0 && segment->type != MDZ_OVAL ? -1 : 1;
    const int context =
        state->lean == 0 ? 0 : 1 + (fabs(state->lean) > 0.5) + (fabs(state->lean) > 0.875);
    if (mdsi_mdz_has_side(segment->type)) {
        const int features[] = {MDZ_VALUE_SIGN + (SIDE * 4 + context) * 2 +
                                (segment->type == MDZ_HALF)};
        const bool against =
            mdsi_mdz_bit(&state->codec->coder, features, 1, segment->height != side);
        segment->height = against ? -side : side;
        return;
    }
    const double upright = mdsi_min(fabs(state->along.x), fabs(state->along.y));
    const int64_t guesses[] = {state->twin ? state->twin->height : 0, height_for(state, upright),
                               height_for(state, state->lean),
                               height_for(state, state->chord / state->codec->radius / 2)};
    segment->height = side * code_value(state, HEIGHT, context, guesses, side * segment->height);
}

/* Keeps the height and the radius of a circular arc, to predict others. */
static void note_arc(shaping *state) {
    const mdsi_mdz_type type = state->segment->type;
    state->past->height =
        type == MDZ_BEND ? height_for(state, state->lean) : mdsi_mdz_abs(state->segment->height);
    const double height = (double)state->past->height;
    if (type == MDZ_QUARTER || type == MDZ_HALF) {
        state->codec->radius = state->chord * (type == MDZ_HALF ? 0.5 : __builtin_sqrt(0.5));
    } else if (!mdsi_mdz_is_oval(type) && height > 0) {
        state->codec->radius = state->chord * state->chord / (8 * height) + height / 2;
    }
}

void mdsi_mdz_code_shape(mdsi_mdz_codec *codec, const mdsi_mdz_pen *pen,
                         const mdsi_mdz_outlook *outlook, mdsi_mdz_segment *segment,
                         mdsi_mdz_past *past) {
    const mdsi_mdz_type type = segment->type;
    if (type == MDZ_LINE) {
        return;
    }
    const mdsi_vec chord = mdsi_mdz_chord(pen, segment);
    const double length = __builtin_sqrt(chord.x * chord.x + chord.y * chord.y);
    shaping state = {
        .codec = codec, .pen = pen, .segment = segment, .past = past, .chord = 4 * length};
    state.along =
        length > 0 ? (mdsi_vec){chord.x / length, chord.y / length, 0} : (mdsi_vec){1, 0, 0};
    state.lean = state.along.x * pen->tangent.y - state.along.y * pen->tangent.x;
    const bool has_handles = mdsi_mdz_handle_count(type) > 0;
    if (has_handles || type == MDZ_ARC) {
        find_twin(&state, outlook);
        code_modes(&state);
        code_level(&state);
    }
    if (mdsi_mdz_has_side(type) || mdsi_mdz_has_height(type)) {
        code_height(&state);
    }
    if (has_handles) {
        code_handles(&state);
    }
    note_arc(&state);
}

#include "formats/mdz/steps.h"

enum { FORWARD, BACKWARD };
enum { SEARCH_DEPTH = 48, LONE_ROLE = 32 };

static const mdsi_mdz_past nothing = {.type = MDZ_MOVE, .level = -1};

static const mdsi_mdz_past *step_at(const mdsi_mdz_steps *steps, size_t step) {
    return step > 0 && step <= steps->count && steps->count - step < MDZ_MEMORY
               ? &steps->history[step % MDZ_HISTORY]
               : &nothing;
}

const mdsi_mdz_past *mdsi_mdz_recall(const mdsi_mdz_steps *steps, size_t age) {
    return step_at(steps, steps->count - age);
}

static void to_local(const mdsi_mdz_outlook *outlook, const int64_t delta[2], int64_t local[2]) {
    local[0] = outlook->signs[0] * delta[outlook->axis];
    local[1] = outlook->signs[1] * delta[!outlook->axis];
}

/* Sideways is where an oblique heading leans, or else the way of the last turn. */
static void set_frame(const mdsi_mdz_steps *steps, mdsi_vec tangent, mdsi_mdz_outlook *outlook) {
    const int axis = fabs(tangent.y) > 1.001 * fabs(tangent.x);
    const double forward = axis ? tangent.y : tangent.x;
    const double sideways = axis ? tangent.x : tangent.y;
    outlook->tangent = tangent;
    outlook->axis = axis;
    outlook->heading = forward == 0 ? 0 : (sideways == 0 ? 1 : 2);
    outlook->signs[0] = forward < 0 ? -1 : 1;
    const int left = axis ? -outlook->signs[0] : outlook->signs[0];
    outlook->signs[1] =
        outlook->heading == 1 ? (steps->turned_right ? -left : left) : (sideways < 0 ? -1 : 1);
}

void mdsi_mdz_look(const mdsi_mdz_steps *steps, mdsi_vec tangent, const int64_t start[2],
                   mdsi_mdz_outlook *outlook) {
    static const int trust_of_run[] = {1, 2, 3, 3, 4};
    set_frame(steps, tangent, outlook);
    to_local(outlook, (int64_t[]){start[0] - steps->at[0], start[1] - steps->at[1]}, outlook->home);
    for (int i = 0; i < 2; i++) {
        outlook->echoes[i] = step_at(steps, steps->echoes[i].step);
        outlook->trust[i] = outlook->echoes[i] == &nothing ? 0 : trust_of_run[steps->echoes[i].run];
    }
    int64_t mirrored[2];
    for (int i = 0; i < 2; i++) {
        outlook->expected[FORWARD][i] = outlook->echoes[FORWARD]->local[i];
        mirrored[i] = outlook->echoes[BACKWARD]->delta[i] * (steps->flipped[i] ? -1 : 1);
    }
    to_local(outlook, mirrored, outlook->expected[BACKWARD]);
}

/* Moves, lines, arcs and curves: legs on the curve count as lines, and the others as curves. */
static int group_of(mdsi_mdz_type role) {
    if (role == MDZ_MOVE || role == MDZ_LINE || role == MDZ_LEG) {
        return role != MDZ_MOVE;
    }
    return role == MDZ_CUBIC || role == MDZ_QUADRATIC || role > MDZ_LEG ? 3 : 2;
}

static int sign_pair(const int64_t pair[2]) {
    return mdsi_mdz_sign(pair[0]) * 3 + mdsi_mdz_sign(pair[1]);
}

/* How many of the latest places lie ahead and behind, each from 0 to 3. */
static int spread_of(const mdsi_mdz_recent *places, int64_t from, int direction) {
    const int counts[2] = {mdsi_mdz_count_from(places, from + 1),
                           places->count - mdsi_mdz_count_from(places, from)};
    return mdsi_mdz_clamp(mdsi_mdz_length((uint64_t)counts[direction < 0]), 0, 3) * 4 +
           mdsi_mdz_clamp(mdsi_mdz_length((uint64_t)counts[direction > 0]), 0, 3);
}

static mdsi_mdz_hints hints_along(const mdsi_mdz_steps *steps, int axis) {
    return (mdsi_mdz_hints){.typical = steps->typical,
                            .lengths = &steps->lengths,
                            .from = steps->at[axis],
                            .places = &steps->places[axis],
                            .mirror = steps->mirrors[axis],
                            .parts = steps->grid.parts,
                            .round = steps->round[axis]};
}

static int64_t code_signed(mdsi_mdz_coder *coder, mdsi_mdz_hints *hints, int sign, int64_t value) {
    if (sign == 0) {
        return 0;
    }
    hints->direction *= sign == 2 ? -1 : 1;
    const int64_t size = mdsi_mdz_code_size(coder, hints, mdsi_mdz_abs(value));
    return sign == 2 ? -size : size;
}

static void guess_part(const mdsi_mdz_steps *steps, const mdsi_mdz_outlook *outlook,
                       mdsi_mdz_type role, int part, int64_t forward, mdsi_mdz_hints *hints) {
    const int group = group_of(role);
    if (part == 0) {
        const int64_t *last = mdsi_mdz_recall(steps, 0)->local;
        hints->guesses[2] = mdsi_mdz_abs(outlook->home[0]);
        hints->guesses[3] = mdsi_mdz_abs(last[1] ? last[1] : last[0]);
        hints->trust[2] = group > 0;
        hints->trust[3] = group > 1;
        return;
    }
    const mdsi_vec tangent = outlook->tangent;
    hints->guesses[3] = mdsi_mdz_abs(forward);
    hints->typical = forward ? hints->guesses[3] : hints->typical;
    hints->trust[2] = 2 + group;
    hints->trust[3] = role == MDZ_QUARTER ? 6 + (outlook->heading == 2) : 2 + group;
    if (outlook->heading == 2) {
        const double slope = fabs(outlook->axis ? tangent.x / tangent.y : tangent.y / tangent.x);
        const bool square = (forward < 0) == (hints->direction == outlook->signs[1]);
        hints->guesses[2] = mdsi_mdz_round(square ? (double)hints->guesses[3] / slope
                                                  : (double)hints->guesses[3] * slope);
        hints->trust[2] = square ? 6 + (group == 1) : hints->trust[2];
    }
}

/* Part 0 is forward, and part 1 sideways. */
static void code_part(mdsi_mdz_coder *coder, const mdsi_mdz_steps *steps,
                      const mdsi_mdz_outlook *outlook, mdsi_mdz_type role, int part,
                      int64_t local[2]) {
    const int axis = outlook->axis ^ part;
    const int state = part ? 1 + mdsi_mdz_sign(local[0]) : 0;
    const int group = group_of(role);
    const mdsi_mdz_past *last = mdsi_mdz_recall(steps, 0);
    mdsi_mdz_hints hints = hints_along(steps, axis);
    int rows[6] = {
        MDZ_SIGN_ROLE + (((int)role * 3 + outlook->heading) * 4 + state) * 2,
        MDZ_SIGN_HOME + ((group * 9 + sign_pair(outlook->home)) * 4 + state) * 2,
        MDZ_SIGN_LAST +
            (((group * 4 + group_of(last->type)) * 9 + sign_pair(last->local)) * 4 + state) * 2,
        MDZ_SIGN_PLACES +
            ((group * 2 + part) * 16 + spread_of(hints.places, hints.from, outlook->signs[part])) *
                2};
    for (int i = 0; i < 2; i++) {
        const int64_t *expected = outlook->expected[i];
        const int trust = part && !mdsi_mdz_near(local[0], expected[0]) ? 0 : outlook->trust[i];
        rows[4 + i] =
            MDZ_SIGN_ECHO + (((i * 5 + trust) * 3 + mdsi_mdz_sign(expected[part])) * 2 + part) * 2;
        hints.guesses[i] = mdsi_mdz_abs(expected[part]);
        hints.trust[i] = part && trust && local[0] ? 5 + mdsi_mdz_clamp(trust - 1, 0, 2) : trust;
    }
    const int sign = mdsi_mdz_choice(coder, rows, 6, 2, 2, mdsi_mdz_sign(local[part]));
    hints.family = role >= MDZ_LEG && role < MDZ_SMOOTH_CURVE ? MDZ_OF_SPLINE : MDZ_OF_PATH;
    hints.role = (int)role * 2 + part;
    hints.direction = sign == 2 ? -outlook->signs[part] : outlook->signs[part];
    guess_part(steps, outlook, role, part, local[0], &hints);
    hints.direction = outlook->signs[part];
    local[part] = code_signed(coder, &hints, sign, local[part]);
}

void mdsi_mdz_code_step(mdsi_mdz_coder *coder, mdsi_mdz_steps *steps,
                        const mdsi_mdz_outlook *outlook, mdsi_mdz_type role, int64_t to[2]) {
    int64_t local[2];
    to_local(outlook, (int64_t[]){to[0] - steps->at[0], to[1] - steps->at[1]}, local);
    for (int part = 0; part < 2; part++) {
        const int axis = outlook->axis ^ part;
        code_part(coder, steps, outlook, role, part, local);
        to[axis] = mdsi_mdz_checked(coder, steps->at[axis] + outlook->signs[part] * local[part]);
    }
}

static void move_along(mdsi_mdz_steps *steps, int axis, int64_t to) {
    if (to != steps->at[axis]) {
        steps->round[axis] = 2 * to % steps->grid.parts == 0;
        mdsi_mdz_remember(&steps->lengths, mdsi_mdz_abs(to - steps->at[axis]));
        mdsi_mdz_remember(&steps->places[axis], to);
        steps->at[axis] = to;
    }
}

int64_t mdsi_mdz_code_lone_step(mdsi_mdz_coder *coder, mdsi_mdz_steps *steps, int axis,
                                int64_t to) {
    const int64_t delta = to - steps->at[axis];
    const int row = MDZ_KEYWORD + MDZ_LONE_SIGN * 8;
    mdsi_mdz_hints hints = hints_along(steps, axis);
    hints.family = MDZ_OF_SPLINE;
    hints.role = LONE_ROLE;
    hints.direction = 1;
    hints.typical = steps->lengths.items[0];
    const int sign = mdsi_mdz_choice(coder, &row, 1, 2, 2, mdsi_mdz_sign(delta));
    to = mdsi_mdz_checked(coder, steps->at[axis] + code_signed(coder, &hints, sign, delta));
    move_along(steps, axis, to);
    return to;
}

static inline bool is_like(const mdsi_mdz_past *a, const mdsi_mdz_past *b, int echo) {
    return echo == FORWARD
               ? mdsi_mdz_both_near(a->local, b->local) && group_of(a->type) == group_of(b->type)
               : mdsi_mdz_both_near(a->delta, b->delta) && group_of(a->type) == group_of(b->type);
}

/* The latest earlier step that is like the last, or 0. */
static size_t search(const mdsi_mdz_steps *steps, const mdsi_mdz_past *last, int echo) {
    for (size_t age = 1; age <= SEARCH_DEPTH && age < steps->count; age++) {
        if (mdsi_mdz_may_be_near(steps, age) &&
            is_like(&steps->history[(steps->count - age) % MDZ_HISTORY], last, echo)) {
            return steps->count - age;
        }
    }
    return 0;
}

static size_t *pair_slot(mdsi_mdz_steps *steps) {
    uint32_t hash = 0;
    for (size_t age = 0; age < 2; age++) {
        for (int part = 0; part < 2; part++) {
            const int64_t size = mdsi_mdz_abs(mdsi_mdz_recall(steps, age)->local[part]);
            hash = (hash + (uint32_t)((size + 4) >> 3) + 1) * 0x9E3779B1U;
        }
    }
    return &steps->pairs[hash >> (32 - MDZ_PAIR_BITS)];
}

/* An echo that has been right for long outlives one miss, such as the move between two glyphs. */
static void follow_forward(mdsi_mdz_steps *steps, const mdsi_mdz_past *last) {
    mdsi_mdz_echo *echo = &steps->echoes[FORWARD];
    size_t *slot = pair_slot(steps);
    if (echo->step > 0 && is_like(step_at(steps, echo->step), last, FORWARD)) {
        *echo = (mdsi_mdz_echo){echo->step + 1, mdsi_mdz_clamp(echo->run + 1, 0, 4)};
    } else if (echo->step > 0 && echo->run == 4) {
        *echo = (mdsi_mdz_echo){echo->step + 1, 1};
    } else if (*slot > 0 && is_like(step_at(steps, *slot), last, FORWARD)) {
        *echo = (mdsi_mdz_echo){*slot + 1, 1};
    } else if (last->type == MDZ_MOVE) {
        size_t age = 1;
        while (age < SEARCH_DEPTH && mdsi_mdz_recall(steps, age)->type != MDZ_MOVE) {
            age++;
        }
        *echo = (mdsi_mdz_echo){age < steps->count ? steps->count - age + 1 : 0, 0};
    } else {
        const size_t found = search(steps, last, FORWARD);
        *echo = (mdsi_mdz_echo){found ? found + 1 : 0, 0};
    }
    *slot = steps->count;
}

/* With nothing to follow, it takes the last step for one that crosses a mirror line. */
static void follow_backward(mdsi_mdz_steps *steps, const mdsi_mdz_past *last) {
    mdsi_mdz_echo *echo = &steps->echoes[BACKWARD];
    const bool right = echo->step > 0 && is_like(step_at(steps, echo->step), last, BACKWARD);
    const size_t found = right ? echo->step : search(steps, last, BACKWARD);
    *echo = (mdsi_mdz_echo){(found ? found : steps->count) - 1,
                            right ? mdsi_mdz_clamp(echo->run + 1, 0, 4) : found > 0};
    const int64_t *twin = step_at(steps, found)->delta;
    for (int i = 0; i < 2; i++) {
        if (twin[i] != 0 && last->delta[i] != 0) {
            steps->flipped[i] = (twin[i] < 0) != (last->delta[i] < 0);
        } else if (!found) {
            steps->flipped[i] = last->delta[i] == 0;
        }
    }
}

mdsi_mdz_past *mdsi_mdz_take_step(mdsi_mdz_steps *steps, const mdsi_mdz_outlook *outlook,
                                  mdsi_mdz_type type, const int64_t to[2]) {
    mdsi_mdz_past *past = &steps->history[++steps->count % MDZ_HISTORY];
    *past = (mdsi_mdz_past){
        .delta = {to[0] - steps->at[0], to[1] - steps->at[1]}, .type = type, .level = -1};
    to_local(outlook, past->delta, past->local);
    const double turn =
        outlook->tangent.x * (double)past->delta[1] - outlook->tangent.y * (double)past->delta[0];
    steps->turned_right = turn == 0 ? steps->turned_right : turn < 0;
    const int64_t sizes[2] = {mdsi_mdz_abs(past->delta[0]), mdsi_mdz_abs(past->delta[1])};
    steps->extents[steps->count % MDZ_EXTENTS] = (uint32_t)(sizes[0] + sizes[1]);
    const int64_t size = sizes[0] > sizes[1] ? sizes[0] : sizes[1];
    steps->typical =
        type == MDZ_MOVE && steps->count > 1 ? steps->typical : (steps->typical + size) / 2;
    move_along(steps, 0, to[0]);
    move_along(steps, 1, to[1]);
    follow_forward(steps, past);
    follow_backward(steps, past);
    return past;
}

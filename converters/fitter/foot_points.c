#include "converters/fitter/foot_points.h"

enum { MAX_MOVES = 6 };

/* The share of the limit by which an error may be off because its foot was not followed to the
 * end. */
#define SLACK 0.02

/* The longest Gauss-Newton step, in widths of a piece: a longer one may jump a bend. */
#define LONGEST_STEP 0.4

/* A piece in powers of u, its own parameter. */
typedef struct polynomial {
    mdsi_vec terms[MDSI_SPLINE_MAX_DEGREE + 1];
    double from, width, inverse_width;
    double bend; /* at least the size of the second derivative */
} polynomial;

static void expand(const mdsi_spline *spline, int piece, polynomial *result) {
    const int degree = spline->degree;
    mdsi_vec *terms = result->terms;
    mdsi_spline_bezier_points(spline, piece, terms);
    double square = 0;
    double binomial = 1;
    for (int level = 1; level <= degree; level++) {
        for (int i = degree; i >= level; i--) {
            terms[i] = mdsi_sub(terms[i], terms[i - 1]);
            square = level == 2 ? mdsi_max(square, mdsi_dot(terms[i], terms[i])) : square;
        }
    }
    for (int i = 1; i <= degree; i++) {
        binomial = binomial * (degree - i + 1) / i;
        terms[i] = mdsi_scale(terms[i], binomial);
    }
    result->bend = degree * (degree - 1) * sqrt(square);
    result->from = spline->breaks[piece];
    result->width = spline->breaks[piece + 1] - result->from;
    result->inverse_width = 1 / result->width;
}

static inline mdsi_vec evaluate(const polynomial *piece, int degree, double u, mdsi_vec *velocity) {
    mdsi_vec slope = piece->terms[degree];
    mdsi_vec point = mdsi_add_scaled(piece->terms[degree - 1], slope, u);
    for (int i = degree - 2; i >= 0; i--) {
        slope = mdsi_add_scaled(point, slope, u);
        point = mdsi_add_scaled(piece->terms[i], point, u);
    }
    *velocity = slope;
    return point;
}

mdsi_vec mdsi_spline_velocity(const mdsi_spline *spline, int piece, double t) {
    polynomial expanded;
    expand(spline, piece, &expanded);
    mdsi_vec velocity;
    evaluate(&expanded, spline->degree, (t - expanded.from) * expanded.inverse_width, &velocity);
    return mdsi_scale(velocity, expanded.inverse_width);
}

/* A sample that lies on the spline has no offset to point along. */
static mdsi_vec any_normal(mdsi_vec tangent) {
    return mdsi_normalize(tangent.x != 0 || tangent.y != 0 ? (mdsi_vec){-tangent.y, tangent.x, 0}
                                                           : (mdsi_vec){1, 0, 0});
}

static void set_offset(mdsi_sample *sample, mdsi_vec offset, mdsi_vec velocity) {
    sample->error = mdsi_norm(offset);
    sample->normal =
        sample->error > 0 ? mdsi_scale(offset, 1 / sample->error) : any_normal(velocity);
}

static inline int find_foot(const mdsi_fitting *fitting, const mdsi_spline *spline,
                            const polynomial *pieces, int piece, mdsi_sample *sample) {
    double t = sample->t;
    for (int move = 1;; move++) {
        piece = mdsi_spline_piece_near(spline, t, piece);
        const polynomial *here = &pieces[piece];
        mdsi_vec velocity;
        const double u = (t - here->from) * here->inverse_width;
        const mdsi_vec offset =
            mdsi_sub(sample->point, evaluate(here, spline->degree, u, &velocity));
        const double square = mdsi_dot(velocity, velocity);
        if (move == MAX_MOVES || !(square > 0)) {
            sample->t = t;
            set_offset(sample, offset, velocity);
            return piece;
        }
        const double inverse = 1 / square;
        const double step = mdsi_dot(offset, velocity) * inverse;
        double next = t + mdsi_max(-LONGEST_STEP, mdsi_min(LONGEST_STEP, step)) * here->width;
        bool found =
            step * step * here->bend <= 2 * SLACK * fitting->limit && fabs(step) < LONGEST_STEP;
        if (spline->periodic) {
            next += next < 0 ? 1 : next >= 1 ? -1 : 0;
        } else if (next <= 0 || next >= 1) {
            next = next <= 0 ? 0 : 1;
            if (next == t && !fitting->ends[next > 0].directed) {
                sample->t = t;
                set_offset(sample, offset, velocity);
                return piece;
            }
            found = found || next == t;
        }
        t = next;
        if (!found) {
            continue;
        }
        sample->t = t;
        if (fitting->dimension == 2) {
            const double scale = sqrt(inverse);
            sample->normal = (mdsi_vec){-velocity.y * scale, velocity.x * scale, 0};
            sample->error = mdsi_dot(offset, sample->normal);
        } else {
            set_offset(sample, mdsi_add_scaled(offset, velocity, -step), velocity);
        }
        return piece;
    }
}

void mdsi_find_foot_points(mdsi_fitting *fitting, const mdsi_spline *spline) {
    polynomial pieces[MDSI_SPLINE_MAX_POINTS];
    int piece = 0;
    do {
        expand(spline, piece, &pieces[piece]);
    } while (++piece < spline->piece_count);
    piece = 0;
    for (size_t i = 0; i < fitting->count; i++) {
        piece = find_foot(fitting, spline, pieces, piece, &fitting->samples[i]);
    }
}

#include "lib/bezier/conic.h"

/* Ends this close in angle are one point: files round their numbers to nine digits or so. */
#define SAME_ANGLE 1e-8

/* cosh of this is past MDSI_HUGE, so a longer hyperbola is refused for its coordinates. */
#define LONGEST_HYPERBOLA 512

static mdsi_vec combine(const mdsi_conic *conic, double along_u, double along_v) {
    return mdsi_add_scaled(mdsi_add_scaled(conic->origin, conic->u, along_u), conic->v, along_v);
}

mdsi_vec mdsi_conic_point(const mdsi_conic *conic, double t) {
    switch (conic->kind) {
    case MDSI_CONIC_ELLIPSE: {
        const mdsi_vec direction = mdsi_direction(t);
        return combine(conic, direction.x, direction.y);
    }
    case MDSI_CONIC_PARABOLA:
        return combine(conic, t * t, t);
    case MDSI_CONIC_HYPERBOLA:
        return combine(conic, cosh(t), sinh(t));
    default:
        return combine(conic, t, 0);
    }
}

static double coordinate(mdsi_vec offset, mdsi_vec axis) {
    const double square = mdsi_dot(axis, axis);
    return square > 0 ? mdsi_dot(offset, axis) / square : 0;
}

double mdsi_conic_parameter(const mdsi_conic *conic, mdsi_vec point) {
    const mdsi_vec offset = mdsi_sub(point, conic->origin);
    const double along_u = coordinate(offset, conic->u);
    const double along_v = coordinate(offset, conic->v);
    switch (conic->kind) {
    case MDSI_CONIC_ELLIPSE:
        return atan2(along_v, along_u);
    case MDSI_CONIC_PARABOLA:
        return along_v;
    case MDSI_CONIC_HYPERBOLA:
        return asinh(along_v);
    default:
        return along_u;
    }
}

static void draw_ellipse(const mdsi_conic *conic, double from, double to, bool forward,
                         mdsi_builder *builder) {
    const double turn = 2 * MDSI_PI;
    double sweep = fmod(forward ? to - from : from - to, turn);
    sweep += sweep < 0 ? turn : 0;
    const bool whole = !(sweep > SAME_ANGLE && sweep < turn - SAME_ANGLE);
    const mdsi_arc arc = {conic->origin, conic->u, conic->v, from,
                          (whole ? turn : sweep) * (forward ? 1 : -1)};
    mdsi_builder_arc(builder, &arc, mdsi_conic_point(conic, whole ? from : to));
}

/* Pieces span at most 1 in the parameter, which keeps their weights near 1. */
static void draw_hyperbola(const mdsi_conic *conic, double from, double to, mdsi_builder *builder) {
    const int count = (int)mdsi_min(floor(fabs(to - from)) + 1, LONGEST_HYPERBOLA);
    const double step = (to - from) / count;
    const double weight = cosh(step / 2);
    for (int i = 1; i <= count; i++) {
        const double middle = from + step * (i - 0.5);
        mdsi_builder_conic(builder, combine(conic, cosh(middle) / weight, sinh(middle) / weight),
                           weight, mdsi_conic_point(conic, i == count ? to : from + step * i));
    }
}

void mdsi_conic_draw(const mdsi_conic *conic, double from, double to, bool forward,
                     mdsi_builder *builder) {
    mdsi_builder_move(builder, mdsi_conic_point(conic, from));
    switch (conic->kind) {
    case MDSI_CONIC_ELLIPSE:
        draw_ellipse(conic, from, to, forward, builder);
        break;
    case MDSI_CONIC_PARABOLA:
        mdsi_builder_quadratic(builder, combine(conic, from * to, (from + to) / 2),
                               mdsi_conic_point(conic, to));
        break;
    case MDSI_CONIC_HYPERBOLA:
        draw_hyperbola(conic, from, to, builder);
        break;
    default:
        mdsi_builder_line(builder, mdsi_conic_point(conic, to));
    }
}

/* The terms `square` s^2 + `linear` s of an equation, where s is the coordinate along `axis`. */
typedef struct terms {
    mdsi_vec axis;
    double square, linear;
} terms;

static terms terms_along(const double k[6], mdsi_vec axis) {
    return (terms){axis, k[0] * axis.x * axis.x + k[1] * axis.x * axis.y + k[2] * axis.y * axis.y,
                   k[3] * axis.x + k[4] * axis.y};
}

static bool make_parabola(terms across, terms along, double constant, mdsi_conic *conic) {
    if (along.linear == 0) {
        return false;
    }
    const double middle = -across.linear / (2 * across.square);
    const double apex = -(constant + across.linear * middle / 2) / along.linear;
    *conic = (mdsi_conic){MDSI_CONIC_PARABOLA,
                          mdsi_add_scaled(mdsi_scale(across.axis, middle), along.axis, apex),
                          mdsi_scale(along.axis, -across.square / along.linear), across.axis};
    return true;
}

static bool make_central(terms first, terms second, double constant, mdsi_vec near,
                         mdsi_conic *conic) {
    const double s = -first.linear / (2 * first.square);
    const double t = -second.linear / (2 * second.square);
    const double level = -(constant + (first.linear * s + second.linear * t) / 2);
    const double first_square = level / first.square;
    const double second_square = level / second.square;
    const mdsi_vec u = mdsi_scale(first.axis, sqrt(fabs(first_square)));
    const mdsi_vec v = mdsi_scale(second.axis, sqrt(fabs(second_square)));
    *conic = (mdsi_conic){MDSI_CONIC_ELLIPSE,
                          mdsi_add_scaled(mdsi_scale(first.axis, s), second.axis, t), u, v};
    if (first_square < 0 || second_square < 0) {
        conic->kind = MDSI_CONIC_HYPERBOLA;
        conic->u = first_square > 0 ? u : v;
        conic->v = first_square > 0 ? v : u;
        if (mdsi_dot(mdsi_sub(near, conic->origin), conic->u) < 0) {
            conic->u = mdsi_scale(conic->u, -1);
        }
    }
    return first_square > 0 || second_square > 0;
}

bool mdsi_conic_from_equation(const double coefficients[6], mdsi_vec near, double flatness,
                              mdsi_conic *conic) {
    const double *k = coefficients;
    const mdsi_vec axis = mdsi_direction(k[1] == 0 ? 0 : atan2(k[1], k[0] - k[2]) / 2);
    const terms first = terms_along(k, axis);
    const terms second = terms_along(k, (mdsi_vec){-axis.y, axis.x, 0});
    const terms *major = fabs(first.square) >= fabs(second.square) ? &first : &second;
    const terms *minor = major == &first ? &second : &first;
    if (major->square == 0) {
        return false;
    }
    const bool real = fabs(minor->square) <= flatness * fabs(major->square)
                          ? make_parabola(*major, *minor, k[5], conic)
                          : make_central(first, second, k[5], near, conic);
    conic->origin.z = near.z;
    return real;
}

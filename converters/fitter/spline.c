#include "converters/fitter/spline.h"

#include <string.h>

/* The value of a break-point whose index may lie beyond the ends, which it brings within them. */
static double break_at(const mdsi_spline *spline, int *index) {
    const int count = spline->piece_count;
    if (!spline->periodic) {
        *index = *index < 0 ? 0 : *index > count ? count : *index;
        return spline->breaks[*index];
    }
    double turns = 0;
    for (; *index < 0; *index += count) {
        turns--;
    }
    for (; *index >= count; *index -= count) {
        turns++;
    }
    return spline->breaks[*index] + turns;
}

void mdsi_spline_window_at(const mdsi_spline *spline, int piece, mdsi_spline_window *window) {
    const int degree = spline->degree;
    const int count = mdsi_spline_point_count(spline);
    for (int i = 0, index = piece * spline->multiplicity; i <= degree; i++) {
        window->point_indices[i] = index;
        window->points[i] = spline->points[index];
        index = index + 1 < count ? index + 1 : 0;
    }
    for (int i = 0, away = 0, repeats = 0; i < degree; i++) {
        int *before = &window->break_indices[degree - 1 - i];
        int *after = &window->break_indices[degree + i];
        *before = piece - away;
        *after = piece + 1 + away;
        window->knots[degree - 1 - i] = break_at(spline, before);
        window->knots[degree + i] = break_at(spline, after);
        if (++repeats == spline->multiplicity) {
            repeats = 0;
            away++;
        }
    }
}

/* Inserts each end of the piece as a knot until it has full multiplicity. */
void mdsi_spline_bezier_points(const mdsi_spline *spline, int piece, mdsi_vec *points) {
    const int degree = spline->degree;
    if (spline->piece_count == 1 && !spline->periodic) {
        memcpy(points, spline->points, (size_t)(degree + 1) * sizeof *points);
        return;
    }
    mdsi_spline_window window;
    mdsi_spline_window_at(spline, piece, &window);
    const double *knots = window.knots;
    const double from = spline->breaks[piece];
    const double to = spline->breaks[piece + 1];
    memcpy(points, window.points, (size_t)(degree + 1) * sizeof *points);
    for (int level = 1; level < degree; level++) {
        for (int i = 0; i < degree - level; i++) {
            const double low = knots[i + level - 1];
            points[i] =
                mdsi_lerp(points[i], points[i + 1], (from - low) / (knots[i + degree] - low));
        }
    }
    for (int level = 1; level < degree; level++) {
        for (int i = degree; i > level; i--) {
            const double high = knots[i + degree - level];
            points[i] = mdsi_lerp(points[i - 1], points[i], (to - from) / (high - from));
        }
    }
}

double mdsi_spline_abscissa(const mdsi_spline *spline, int index) {
    const int degree = spline->degree;
    const int multiplicity = spline->multiplicity;
    double sum = 0;
    for (int knot = index - degree; knot < index; knot++) {
        /* Knot 0 is the first at break-point 1. */
        int at = (knot + degree * multiplicity) / multiplicity - degree + 1;
        sum += break_at(spline, &at);
    }
    return sum / degree;
}

void mdsi_spline_copy(const mdsi_spline *spline, mdsi_spline *result) {
    result->degree = spline->degree;
    result->multiplicity = spline->multiplicity;
    result->piece_count = spline->piece_count;
    result->periodic = spline->periodic;
    memcpy(result->breaks, spline->breaks, (size_t)(spline->piece_count + 1) * sizeof(double));
    memcpy(result->points, spline->points,
           (size_t)mdsi_spline_point_count(spline) * sizeof(mdsi_vec));
}

/* An airfoil in Lednicer's layout starts with the numbers of points on its two sides, and gives
 * each side from the leading edge. Files that were edited by hand have wrong counts, or none, so
 * the shape has a say. Selig's layout is one run from trailing edge to trailing edge. */
#include "formats/csv/points.h"

#include <string.h>

/* As fractions of the chord: how far apart the ends of the two sides may be, for a side may lack
 * the point that both share; and the most that a section reaches above or below its chord. */
#define END_SLACK 0.3
#define MOST_HEIGHT 0.6

static double x_at(const mdsi_polyline *points, size_t index) {
    return mdsi_polyline_get(points, index).x;
}

/* The points from some index on. */
typedef struct section {
    double nose, chord;
    double height; /* the largest |y| */
    size_t lower;  /* where a second side starts from the leading edge, or 0 */
} section;

static section measure(const mdsi_polyline *points, size_t first) {
    mdsi_box box = MDSI_EMPTY_BOX;
    for (size_t i = first; i < points->count; i++) {
        mdsi_box_add(&box, mdsi_polyline_get(points, i));
    }
    section found = {box.min.x, box.max.x - box.min.x, mdsi_max(-box.min.y, box.max.y), 0};
    const double slack = END_SLACK * found.chord;
    size_t returns = 0;
    for (size_t i = first + 1; i < points->count; i++) {
        /* A cambered nose runs backwards a little. */
        if (x_at(points, i) < x_at(points, i - 1) - slack / 10) {
            found.lower = i;
            returns++;
        }
    }
    const size_t lower = found.lower;
    const bool sided =
        returns == 1 && lower >= first + 3 && lower + 2 <= points->count &&
        mdsi_max(x_at(points, first), x_at(points, lower)) <= box.min.x + slack &&
        mdsi_min(x_at(points, lower - 1), x_at(points, points->count - 1)) >= box.max.x - slack;
    found.lower = sided ? lower : 0;
    return found;
}

static bool is_slender(const section *shape) {
    return shape->height < MOST_HEIGHT * shape->chord;
}

/* Whether it runs from 0 to `chord`, as tables of airfoils do with 1 and with 100. */
static bool has_chord(const section *shape, double chord) {
    return fabs(shape->nose) <= chord / 50 && fabs(shape->chord - chord) <= chord / 20 &&
           is_slender(shape);
}

static void remove_point(mdsi_polyline *points, size_t index) {
    points->count--;
    memmove(mdsi_polyline_numbers(points, index), mdsi_polyline_numbers(points, index + 1),
            (points->count - index) * 2 * sizeof(double));
}

static void join_sides(mdsi_polyline *points, size_t lower) {
    for (size_t i = 0, j = lower - 1; i < j; i++, j--) {
        const mdsi_vec swapped = mdsi_polyline_get(points, i);
        mdsi_polyline_set(points, i, mdsi_polyline_get(points, j));
        mdsi_polyline_set(points, j, swapped);
    }
    if (mdsi_equal(mdsi_polyline_get(points, lower - 1), mdsi_polyline_get(points, lower))) {
        remove_point(points, lower);
    }
}

/* Where the lower side starts if the counts are right, or 0. */
static size_t counted_lower(const mdsi_polyline *points, mdsi_vec counts) {
    if (counts.x < 3 || counts.y < 3 || counts.x + counts.y + 1 != (double)points->count) {
        return 0;
    }
    const size_t lower = (size_t)counts.x + 1;
    return x_at(points, 1) == x_at(points, lower) && x_at(points, lower - 1) > x_at(points, 1)
               ? lower
               : 0;
}

/* Removes the first point if it is the counts, and gives the start of the lower side, or 0. */
static bool take_counts(mdsi_polyline *points, const mdsi_csv_table *table, size_t line,
                        size_t *lower) {
    const mdsi_vec counts = mdsi_polyline_get(points, 0);
    if (counts.x < 2 || counts.y < 2 || counts.x != floor(counts.x) ||
        counts.y != floor(counts.y)) {
        return false;
    }
    const section shape = measure(points, 1);
    const double total = (double)points->count - 1;
    const bool about_right = fabs(counts.x + counts.y - total) <= 1 + total / 4;
    const bool outside = counts.y > shape.height && is_slender(&shape);
    const size_t counted =
        table->headed && !has_chord(&shape, 1) ? 0 : counted_lower(points, counts);
    const bool evident = has_chord(&shape, 1)
                             ? shape.lower > 0 || about_right || counts.x == total
                             : !table->headed && shape.lower > 0 && about_right && outside;
    if (counted == 0 && !evident) {
        return false;
    }
    *lower = (counted > 0 ? counted : shape.lower > 0 ? shape.lower : 1) - 1;
    if (*lower == 0) {
        mdsi_note(table->reader->messages, "the counts above the airfoil's points are skipped");
    } else if (counts.x != (double)*lower || counts.x + counts.y != total) {
        mdsi_warn(table->reader->messages, line,
                  "the airfoil's counts are %g and %g, but its sides have %zu and %zu points, "
                  "which are read",
                  counts.x, counts.y, *lower, points->count - 1 - *lower);
    }
    remove_point(points, 0);
    return true;
}

/* With no counts, it takes an empty row between two sides that start at one point. */
static size_t uncounted_lower(const mdsi_csv_points *points) {
    const mdsi_polyline *polyline = &points->polyline;
    if (points->after_gap == 0 || !mdsi_equal(mdsi_polyline_get(polyline, 0),
                                              mdsi_polyline_get(polyline, points->after_gap))) {
        return 0;
    }
    const section shape = measure(polyline, 0);
    return shape.lower == points->after_gap && (has_chord(&shape, 1) || has_chord(&shape, 100))
               ? shape.lower
               : 0;
}

void mdsi_csv_arrange_airfoil(mdsi_csv_points *points, const mdsi_csv_table *table, size_t line) {
    if (points->polyline.dimension != 2 || points->polyline.count < 6) {
        return;
    }
    size_t lower = 0;
    if (!take_counts(&points->polyline, table, line, &lower)) {
        lower = uncounted_lower(points);
    }
    if (lower > 0) {
        join_sides(&points->polyline, lower);
        mdsi_note(table->reader->messages, "airfoil in Lednicer's layout");
    }
}

/* The noise is estimated from pseudo-residuals (Gasser, Sroka and Jennen-Steinmetz), here the
 * fourth divided differences of five points in a row, in which a smooth curve cancels. */
#include "converters/fit/noise.h"

#include "lib/document/document.h"
#include <stdlib.h>

enum { WINDOW = 5, FEWEST_WINDOWS = 20, MOST_WINDOWS = 1000 };

/* The median size of a normal deviate. */
#define MEDIAN_DEVIATE 0.6745

/* Neighbouring residuals point opposite ways four times in five in white noise, and seldom where
 * they come from a curve that is sampled coarsely. */
#define LEAST_ALTERNATION 0.62

/* In standard deviations: a tolerance that makes the curve wiggle, and one that does not. */
#define TOO_FINE 2.25
#define ENOUGH 4.0

/* Of the diagonal. Anything larger is the shape. */
#define LARGEST_NOISE 0.02

/* Across the chord of the window, and scaled to have the deviation of the noise. The parameter is
 * the place along that chord, or the index where the points double back. */
static mdsi_vec residual(const mds_curve *polyline, size_t first) {
    const mdsi_vec start = mdsi_curve_at_break(polyline, first);
    const mdsi_vec along =
        mdsi_normalize(mdsi_sub(mdsi_curve_at_break(polyline, first + WINDOW - 1), start));
    mdsi_vec offsets[WINDOW];
    double places[WINDOW];
    bool rising = true;
    for (size_t i = 0; i < WINDOW; i++) {
        offsets[i] = mdsi_sub(mdsi_curve_at_break(polyline, first + i), start);
        places[i] = mdsi_dot(offsets[i], along);
        rising = rising && (i == 0 || places[i] > places[i - 1]);
    }
    mdsi_vec sum = {0, 0, 0};
    double norm = 0;
    for (size_t i = 0; i < WINDOW; i++) {
        double weight = 1;
        for (size_t j = 0; j < WINDOW; j++) {
            const double gap =
                rising ? (places[i] - places[j]) / places[WINDOW - 1] : (double)i - (double)j;
            weight /= j == i ? 1 : gap;
        }
        sum = mdsi_add_scaled(sum, offsets[i], weight);
        norm = hypot(norm, weight);
    }
    sum = mdsi_scale(mdsi_add_scaled(sum, along, -mdsi_dot(sum, along)), 1 / norm);
    return isfinite(mdsi_norm(sum)) ? sum : (mdsi_vec){0, 0, 0};
}

static int ascending(const void *left, const void *right) {
    const double a = *(const double *)left;
    const double b = *(const double *)right;
    return (a > b) - (a < b);
}

/* The standard deviation, or 0 if the residuals do not look like noise. */
static double noise_of(const mds_curve *curve) {
    const size_t points = curve->space.piece_count + 1;
    if (curve->space.max_degree > 1 || curve->dimension == 1 || points < FEWEST_WINDOWS + WINDOW) {
        return 0;
    }
    const size_t windows = points - WINDOW;
    const size_t count = windows < MOST_WINDOWS ? windows : MOST_WINDOWS;
    double sizes[MOST_WINDOWS];
    double alternations = 0;
    for (size_t i = 0; i < count; i++) {
        const size_t first = (size_t)((uint64_t)i * windows / count);
        const mdsi_vec own = residual(curve, first);
        sizes[i] = mdsi_norm(own);
        alternations += mdsi_dot(own, residual(curve, first + 1)) < 0;
    }
    qsort(sizes, count, sizeof *sizes, ascending);
    /* The teeth of a saw alternate too, but are all of a size. */
    const bool varied = sizes[count / 10] < 0.6 * sizes[count / 2];
    return varied && alternations >= LEAST_ALTERNATION * (double)count
               ? sizes[count / 2] / MEDIAN_DEVIATE
               : 0;
}

void mdsi_note_noise(const mds_document *document, const mdsi_goal *goal, mdsi_messages *messages) {
    double noise = 0;
    for (size_t i = 0; goal->fit && i < document->curves.count; i++) {
        const double own = noise_of(document->curves.items[i]);
        noise = own <= LARGEST_NOISE * goal->diagonal ? mdsi_max(noise, own) : noise;
    }
    if (goal->tolerance < TOO_FINE * noise) {
        const char *unit = mds_unit_name(document->unit);
        const double step = pow(10, floor(log10(ENOUGH * noise)) - 1);
        mdsi_note(messages,
                  "the tolerance is within the points' noise of about %.2g%s%s, so the curve "
                  "wiggles; --tolerance %g%s would smooth it",
                  noise, *unit ? " " : "", unit, ceil(ENOUGH * noise / step) * step, unit);
    }
}

/* The writer's choice of a grid for each curve, and of a path or a spline. Any choice is lossless.
 *
 * Each curve first gets the grid that suits it alone. A change of grid costs bytes and blinds the
 * model, so curves then move to the document's main grid where that costs them little. */
#include "formats/mdz/codec.h"

enum { DECADES = 12, MAX_CANDIDATES = 16, CHANGE_BITS = 40, OFF_GRID_BITS = 56 };

static double step_of(const mdsi_mdz_grid *grid) {
    return mdsi_mdz_value(grid, 1);
}

static size_t number_count(const mds_curve *curve) {
    return curve->space.dimension * (size_t)curve->dimension;
}

static double magnitude_of(const mds_curve *curve) {
    double largest = 0;
    for (size_t i = 0; i < number_count(curve); i++) {
        largest = mdsi_max(largest, fabs(curve->points[i]));
    }
    return largest > 0 ? largest : 1;
}

static bool is_on_grid(const mds_curve *curve, const mdsi_mdz_grid *grid) {
    size_t i = 0;
    while (i < number_count(curve) && mdsi_mdz_on_grid(grid, curve->points[i])) {
        i++;
    }
    return i == number_count(curve);
}

/* Roughly the bits of a spline's points. A coordinate that misses the grid by more than noise costs
 * all its digits, and one on it those of the grid. */
static double spline_bits(const mds_curve *curve, const mdsi_mdz_grid *grid, double magnitude) {
    const double digits = log2(1 + magnitude / step_of(grid));
    const double noise = mdsi_mdz_measure(grid, 64 * DBL_EPSILON * magnitude);
    const size_t stride = (size_t)curve->dimension;
    double bits = 0;
    for (size_t i = 0; i < number_count(curve); i++) {
        if (i < stride || curve->points[i] != curve->points[i - stride]) {
            const double place = mdsi_mdz_measure(grid, curve->points[i]);
            const bool near = fabs(place - (double)mdsi_mdz_round(place)) <= noise;
            bits += near ? digits / 2 : OFF_GRID_BITS / 2.0 + fabs(digits - 20) / 16;
        }
    }
    return bits;
}

static mdsi_mdz_grid best_decimal_grid(const mds_curve *curve, double magnitude) {
    const int first = mdsi_mdz_rung_for(1.01 * pow(10, floor(log10(magnitude)) - 1));
    mdsi_mdz_grid best = mdsi_mdz_rung(first);
    double least = INFINITY;
    for (int decade = 0; decade < DECADES; decade++) {
        const mdsi_mdz_grid grid = mdsi_mdz_rung(first + decade * MDZ_RUNGS_A_DECADE);
        const double bits = spline_bits(curve, &grid, magnitude);
        best = bits < least ? grid : best;
        least = mdsi_min(least, bits);
    }
    return best;
}

/* Whole units are tried first: a coarser grid that fits too does so by chance. */
static mdsi_mdz_plan plan_alone(const mds_curve *curve) {
    const double magnitude = magnitude_of(curve);
    const int first = mdsi_mdz_rung_for(magnitude);
    mdsi_mdz_tracer tracer;
    const bool path = mdsi_mdz_tracer_open(&tracer, curve);
    for (int i = magnitude < 1e4 ? -1 : 0; i <= DECADES * MDZ_RUNGS_A_DECADE; i++) {
        const mdsi_mdz_grid grid = i < 0 ? (mdsi_mdz_grid){1, 1} : mdsi_mdz_rung(first + i);
        if (path ? mdsi_mdz_tracer_fits(&tracer, &grid) : is_on_grid(curve, &grid)) {
            return (mdsi_mdz_plan){.grid = grid, .path = path, .hash = tracer.hash};
        }
    }
    return (mdsi_mdz_plan){.grid = best_decimal_grid(curve, magnitude)};
}

typedef struct candidate {
    mdsi_mdz_grid grid;
    double curves, numbers;
} candidate;

/* Round and repeated numbers cost little more on a finer grid that has them too. */
static double moving_bits(const candidate *from, const mdsi_mdz_grid *to) {
    const double ratio = step_of(&from->grid) / step_of(to);
    const double change = CHANGE_BITS * from->curves;
    return ratio > 0.99 && fabs(ratio - nearbyint(ratio)) < 1e-6 * ratio
               ? mdsi_min(change + from->numbers, from->numbers * log2(ratio) / 16)
               : change + from->numbers;
}

static mdsi_mdz_grid main_grid(const mdsi_curve_list *curves, const mdsi_mdz_plan *plans) {
    candidate candidates[MAX_CANDIDATES] = {{{1, 1}, 0, 0}};
    size_t count = 0;
    for (size_t i = 0; i < curves->count; i++) {
        size_t j = 0;
        while (j < count && !mdsi_mdz_same_grid(&candidates[j].grid, &plans[i].grid)) {
            j++;
        }
        if (j < MAX_CANDIDATES) {
            count += j == count;
            candidates[j].grid = plans[i].grid;
            candidates[j].curves++;
            candidates[j].numbers += (double)number_count(curves->items[i]);
        }
    }
    size_t best = 0;
    double least = INFINITY;
    for (size_t i = 0; i < count; i++) {
        double bits = 0;
        for (size_t j = 0; j < count; j++) {
            bits += moving_bits(&candidates[j], &candidates[i].grid);
        }
        best = bits < least ? i : best;
        least = mdsi_min(least, bits);
    }
    return candidates[best].grid;
}

static void try_moving(const mds_curve *curve, const mdsi_mdz_grid *grid, mdsi_mdz_plan *plan) {
    mdsi_mdz_tracer tracer;
    if (mdsi_mdz_same_grid(&plan->grid, grid)) {
        return;
    }
    if (mdsi_mdz_tracer_open(&tracer, curve) && mdsi_mdz_tracer_fits(&tracer, grid)) {
        *plan = (mdsi_mdz_plan){.grid = *grid, .path = true, .hash = tracer.hash};
        return;
    }
    const double magnitude = magnitude_of(curve);
    const double own = spline_bits(curve, &plan->grid, magnitude);
    if (!plan->path && (is_on_grid(curve, grid) ||
                        spline_bits(curve, grid, magnitude) < 1.5 * own + CHANGE_BITS)) {
        plan->grid = *grid;
    }
}

void mdsi_mdz_plan_curves(const mdsi_curve_list *curves, mdsi_mdz_plan *plans) {
    for (size_t i = 0; i < curves->count; i++) {
        plans[i] = plan_alone(curves->items[i]);
    }
    const mdsi_mdz_grid grid = main_grid(curves, plans);
    for (size_t i = 0; i < curves->count; i++) {
        try_moving(curves->items[i], &grid, &plans[i]);
    }
}

/* The model knows the round numbers of a unit down to its hundredths, so they cost little on a grid
 * of thousandths. Otherwise a grid is kept for one digit too many, and no more. */
static void try_outline(const mds_curve *curve, mdsi_mdz_grid *last, mdsi_mdz_plan *plan) {
    mdsi_mdz_tracer tracer;
    mdsi_mdz_grid own;
    if (!mdsi_mdz_tracer_open(&tracer, curve) || !mdsi_mdz_find_outline(&tracer, &own)) {
        return;
    }
    const bool stays = last->unit == 1 && last->parts % own.parts == 0 &&
                       (last->parts <= 1000 || last->parts <= 10 * own.parts);
    *last = stays && mdsi_mdz_tracer_fits(&tracer, last) ? *last : own;
    *plan = (mdsi_mdz_plan){.grid = *last, .path = true, .outline = true};
}

static bool all_fit(const mdsi_curve_list *curves, const mdsi_mdz_grid *grid) {
    bool fit = true;
    for (size_t i = 0; fit && i < curves->count; i++) {
        mdsi_mdz_tracer tracer;
        fit =
            mdsi_mdz_tracer_open(&tracer, curves->items[i]) && mdsi_mdz_tracer_fits(&tracer, grid);
    }
    return fit;
}

/* The memory finds again only what is spelled alike, so a drawing goes on as the last one did if it
 * can: in outlines or in paths, and on its grid. */
void mdsi_mdz_plan_further(const mdsi_curve_list *curves, mdsi_mdz_grid grid, bool outlines,
                           mdsi_mdz_plan *plans) {
    for (size_t i = 0; i < curves->count; i++) {
        outlines = outlines || !plans[i].path;
    }
    const bool stays = !outlines && all_fit(curves, &grid);
    for (size_t i = 0; i < curves->count; i++) {
        if (outlines) {
            try_outline(curves->items[i], &grid, &plans[i]);
        } else if (stays && step_of(&plans[i].grid) < 30 * step_of(&grid)) {
            try_moving(curves->items[i], &grid, &plans[i]);
        }
    }
}

#include "converters/fitter/equations.h"

#include "converters/fitter/foot_points.h"

enum {
    MAX_ORDER = MDSI_SPLINE_MAX_DEGREE + 1,
    MAX_COLUMNS = 5 * MAX_ORDER,
    MAX_PRODUCTS = MAX_COLUMNS * (MAX_COLUMNS + 1) / 2,
    LANES = 2
};

static const mdsi_vec AXES[3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};

static int count_freedoms(const mdsi_descent *descent, int index, int count, bool parametric) {
    const mdsi_fitting *fitting = descent->fitting;
    if (fitting->periodic) {
        return fitting->dimension;
    }
    const mdsi_fit_end *guide = mdsi_guiding_end(fitting, index, count);
    if (index == 0 || index == count - 1) {
        const mdsi_fit_end *end = &fitting->ends[index > 0];
        return end->directed && !parametric && !descent->pinned[index > 0] &&
               end->back + end->ahead > 0;
    }
    if (count == 3 && fitting->ends[0].directed && fitting->ends[1].directed) {
        return 0;
    }
    return guide ? 1 : fitting->dimension;
}

/* Each break-point goes with the control point in the middle of those that it bears on, which
 * keeps the band narrow. */
static void number_unknowns(mdsi_descent *descent, bool parametric) {
    const mdsi_spline *spline = descent->spline;
    const int count = mdsi_spline_point_count(spline);
    const int lead = spline->periodic ? 0 : (spline->degree - spline->multiplicity) / 2;
    int next = 0;
    int next_break = 1;
    descent->break_unknowns[0] = descent->break_unknowns[spline->piece_count] = -1;
    for (int i = 0; i < count; i++) {
        descent->point_unknowns[i] = next;
        descent->point_freedoms[i] = count_freedoms(descent, i, count, parametric);
        next += descent->point_freedoms[i];
        if (next_break < spline->piece_count && i == next_break * spline->multiplicity + lead) {
            descent->break_unknowns[next_break++] = parametric ? -1 : next++;
        }
    }
    const int points = parametric ? spline->degree + 1 : 2 * spline->degree;
    const int width = points * (descent->fitting->dimension + !parametric);
    descent->size = (size_t)next;
    descent->width = (size_t)(width > next ? next : width);
}

/* Most of the time of simplification goes here, so rows are worked out several at once. */
typedef double lanes __attribute__((vector_size(LANES * sizeof(double))));

/* Each asks that the spline at t rise by `error` along the normal (x, y, z). */
typedef struct rows {
    lanes t, x, y, z, error, weight;
} rows;

#define ALONG(at, vector) ((at)->x * (vector).x + (at)->y * (vector).y + (at)->z * (vector).z)

/* The equations of the samples on one piece, in the unknowns that bear on it. The first columns
 * each move a control point in a direction, and the others each move a knot. */
typedef struct block {
    int degree;
    mdsi_spline_window window;
    double inverses[MAX_ORDER][MAX_ORDER]; /* of the knot spans of de Boor's algorithm */
    int point_columns, columns;
    int sources[MAX_COLUMNS]; /* which point or knot of the window */
    mdsi_vec directions[MAX_COLUMNS];
    size_t unknowns[MAX_COLUMNS];
    lanes products[MAX_PRODUCTS];
    lanes wanted[MAX_COLUMNS];
    rows waiting;
    int waiting_count;
} block;

static void open_block(const mdsi_descent *descent, int piece, block *self) {
    const mdsi_spline *spline = descent->spline;
    const int degree = self->degree = spline->degree;
    const int count = mdsi_spline_point_count(spline);
    mdsi_spline_window_at(spline, piece, &self->window);
    const double *knots = self->window.knots;
    for (int level = 1; level <= degree; level++) {
        for (int i = level; i <= degree; i++) {
            self->inverses[level][i] = 1 / (knots[i + degree - level] - knots[i - 1]);
        }
    }
    int column = 0;
    for (int i = 0; i <= degree; i++) {
        const int index = self->window.point_indices[i];
        const mdsi_fit_end *guide = mdsi_guiding_end(descent->fitting, index, count);
        for (int axis = 0; axis < descent->point_freedoms[index]; axis++, column++) {
            self->sources[column] = i;
            self->directions[column] = guide ? guide->direction : AXES[axis];
            self->unknowns[column] = (size_t)descent->point_unknowns[index] + (size_t)axis;
        }
    }
    self->point_columns = column;
    for (int i = 0; i < 2 * degree; i++) {
        const int unknown = descent->break_unknowns[self->window.break_indices[i]];
        if (unknown >= 0) {
            self->sources[column] = i;
            self->unknowns[column++] = (size_t)unknown;
        }
    }
    self->columns = column;
    self->waiting_count = 0;
    for (int i = 0; i < column; i++) {
        self->wanted[i] = (lanes){0};
    }
    for (int i = 0; i < column * (column + 1) / 2; i++) {
        self->products[i] = (lanes){0};
    }
}

/* De Boor's algorithm on the heights of the control points along the normals. Then its derivative,
 * in reverse: by each control point, which is a basis function, and by each knot. The spline's
 * height is left in the last of `heights`. */
static void differentiate(const block *self, const rows *at, lanes *heights, lanes *by_point,
                          lanes *by_knot) {
    const int degree = self->degree;
    lanes shares[MAX_ORDER][MAX_ORDER];
    lanes slopes[MAX_ORDER][MAX_ORDER];
    for (int i = 0; i <= degree; i++) {
        heights[i] = ALONG(at, self->window.points[i]);
    }
    for (int level = 1; level <= degree; level++) {
        for (int i = degree; i >= level; i--) {
            const lanes rise = heights[i] - heights[i - 1];
            shares[level][i] = (at->t - self->window.knots[i - 1]) * self->inverses[level][i];
            slopes[level][i] = rise * self->inverses[level][i];
            heights[i] = heights[i - 1] + shares[level][i] * rise;
        }
        by_knot[level - 1] = by_knot[degree + level - 1] = (lanes){0};
    }
    by_point[degree] = (lanes){0} + 1;
    for (int level = degree; level > 0; level--) {
        lanes carried = {0};
        for (int i = level; i <= degree; i++) {
            const lanes moved = by_point[i] * shares[level][i];
            const lanes stays = by_point[i] - moved;
            by_knot[i - 1] -= stays * slopes[level][i];
            by_knot[i + degree - level] -= moved * slopes[level][i];
            by_point[i - 1] = carried + stays;
            carried = moved;
        }
        by_point[degree] = carried;
    }
}

/* In a parametric step, `error` is the height of the sample itself. */
static void add_rows(block *self, const rows *at, bool parametric) {
    lanes by_point[MAX_ORDER];
    lanes by_knot[2 * MAX_ORDER];
    lanes heights[MAX_ORDER];
    differentiate(self, at, heights, by_point, by_knot);
    const lanes error = parametric ? at->error - heights[self->degree] : at->error;
    lanes row[MAX_COLUMNS];
    lanes *products = self->products;
    for (int i = 0; i < self->columns; i++) {
        row[i] = i < self->point_columns
                     ? by_point[self->sources[i]] * ALONG(at, self->directions[i])
                     : by_knot[self->sources[i]];
        const lanes factor = at->weight * row[i];
        self->wanted[i] += factor * error;
        for (int j = 0; j <= i; j++) {
            products[j] += factor * row[j];
        }
        products += i + 1;
    }
}

static inline void add_row(block *self, const mdsi_sample *sample, mdsi_vec normal, double error,
                           bool parametric) {
    rows *waiting = &self->waiting;
    const int lane = self->waiting_count++;
    waiting->t[lane] = sample->t;
    waiting->weight[lane] = sample->weight;
    waiting->error[lane] = error;
    waiting->x[lane] = normal.x;
    waiting->y[lane] = normal.y;
    waiting->z[lane] = normal.z;
    if (self->waiting_count == LANES) {
        add_rows(self, waiting, parametric);
        self->waiting_count = 0;
    }
}

static double sum_lanes(const lanes *values) {
    double sum = 0;
    for (int lane = 0; lane < LANES; lane++) {
        sum += (*values)[lane];
    }
    return sum;
}

static void close_block(block *self, mdsi_least_squares *problem, bool parametric) {
    const mdsi_sample nothing = {.t = self->window.knots[self->degree]};
    while (self->waiting_count > 0) {
        add_row(self, &nothing, nothing.normal, 0, parametric);
    }
    double products[MAX_PRODUCTS];
    double wanted[MAX_COLUMNS];
    for (int i = 0; i < self->columns; i++) {
        wanted[i] = sum_lanes(&self->wanted[i]);
    }
    for (int i = 0; i < self->columns * (self->columns + 1) / 2; i++) {
        products[i] = sum_lanes(&self->products[i]);
    }
    mdsi_least_squares_add_products(problem, self->unknowns, (size_t)self->columns, products,
                                    wanted);
}

static void add_samples(mdsi_descent *descent, bool parametric) {
    mdsi_fitting *fitting = descent->fitting;
    const mdsi_spline *spline = descent->spline;
    block self;
    for (size_t i = 0; i < fitting->count;) {
        const int piece = mdsi_spline_piece_near(spline, fitting->samples[i].t, 0);
        open_block(descent, piece, &self);
        do {
            const mdsi_sample *sample = &fitting->samples[i];
            for (int axis = 0; parametric && axis < fitting->dimension; axis++) {
                add_row(&self, sample, AXES[axis], mdsi_dot(sample->point, AXES[axis]), true);
            }
            if (!parametric) {
                add_row(&self, sample, sample->normal, sample->error, false);
            }
            if (!parametric && fitting->dimension == 3) {
                const mdsi_vec velocity = mdsi_spline_velocity(spline, piece, sample->t);
                add_row(&self, sample, mdsi_normalize(mdsi_cross(sample->normal, velocity)), 0,
                        false);
            }
        } while (++i < fitting->count &&
                 mdsi_spline_piece_near(spline, fitting->samples[i].t, piece) == piece);
        close_block(&self, &fitting->problem, parametric);
    }
}

/* Sliding along the curve changes no distance at first, so every move has a price. A knot's is
 * that of the move along the curve that it causes. */
static void add_damping(mdsi_descent *descent, double damping) {
    mdsi_fitting *fitting = descent->fitting;
    const mdsi_spline *spline = descent->spline;
    const int count = mdsi_spline_point_count(spline);
    const double price = damping * descent->total_weight / count;
    for (int i = 0; i < count; i++) {
        for (int axis = 0; axis < descent->point_freedoms[i]; axis++) {
            mdsi_least_squares_hold(&fitting->problem,
                                    (size_t)descent->point_unknowns[i] + (size_t)axis, price);
        }
    }
    for (int i = 1; i < spline->piece_count && descent->break_unknowns[i] >= 0; i++) {
        const int first = (i - 1) * spline->multiplicity + spline->degree / 2;
        const mdsi_vec leg = mdsi_sub(spline->points[(first + spline->multiplicity) % count],
                                      spline->points[first % count]);
        const double width = mdsi_min(spline->breaks[i] - spline->breaks[i - 1],
                                      spline->breaks[i + 1] - spline->breaks[i]);
        mdsi_least_squares_hold(&fitting->problem, (size_t)descent->break_unknowns[i],
                                price * mdsi_dot(leg, leg) / (width * width));
    }
}

mds_status mdsi_set_equations(mdsi_descent *descent, bool parametric, mds_error *error) {
    number_unknowns(descent, parametric);
    if (descent->size == 0) {
        return MDS_OK;
    }
    MDSI_CHECK(mdsi_least_squares_start(&descent->fitting->problem, descent->size, descent->width,
                                        1, descent->spline->periodic, error));
    add_samples(descent, parametric);
    add_damping(descent, parametric ? 1e-6 : descent->damping);
    return MDS_OK;
}

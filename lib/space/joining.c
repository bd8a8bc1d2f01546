#include "lib/space/joining.h"

#include <string.h>

/* Level 0's own integrals feed no cut, so they are not kept. */
static void append_bernstein(mdsi_joiner *joiner, int left_degree, int degree, double width) {
    for (int level = 1; level <= degree; level++) {
        const int count = degree - level + 1;
        double *integrals =
            joiner->integrals[level] + (level <= left_degree ? left_degree - level + 1 : 0);
        for (int i = 0; i < count; i++) {
            integrals[i] = width / count;
        }
    }
    joiner->left_degree = left_degree;
    joiner->degree = degree;
    joiner->continuity = 0;
}

void mdsi_joiner_start(mdsi_joiner *joiner, int degree, double width) {
    append_bernstein(joiner, 0, degree, width);
}

void mdsi_joiner_add(mdsi_joiner *joiner, int degree, double width) {
    /* Forget the functions that ended before the last piece. */
    for (int level = 1; level <= joiner->degree && level <= joiner->left_degree; level++) {
        const int shared = level <= joiner->continuity ? joiner->continuity - level + 1 : 0;
        const int ended = joiner->left_degree - level + 1 - shared;
        double *integrals = joiner->integrals[level];
        for (int i = 0; i <= joiner->degree - level; i++) {
            integrals[i] = integrals[i + ended];
        }
    }
    append_bernstein(joiner, joiner->degree, degree, width);
}

/* Raises level `order` to C0, the level below it to C1, and so on: each step's cut comes from the
 * integrals of the one before. G(z) = a(z) F(z) + b(z) F(z+1) are the new functions. */
static void step(mdsi_joiner *joiner, mdsi_cut *cut, bool commit) {
    const int order = joiner->continuity + 1;
    cut->order = order;
    cut->a[0] = cut->b[0] = 1;
    for (int c = 0; c < order; c++) {
        const int level = order - c;
        double *integrals = joiner->integrals[level] + joiner->left_degree - order;
        double a = 1;
        for (int z = 0; z <= c; z++) {
            const double left = a * integrals[z];
            const double right = cut->b[z] * integrals[z + 1];
            const double sum = left + right;
            a = z < c ? cut->a[z + 1] : 0;
            cut->a[z + 1] = left / sum;
            cut->b[z] = right / sum;
            if (commit) {
                integrals[z] = sum;
            }
        }
        cut->b[c + 1] = 1;
        for (int z = c + 1; commit && z <= joiner->degree - level; z++) {
            integrals[z] = integrals[z + 1];
        }
    }
    joiner->continuity += commit ? 1 : 0;
}

void mdsi_joiner_peek(mdsi_joiner *joiner, mdsi_cut *cut) {
    step(joiner, cut, false);
}

void mdsi_joiner_raise(mdsi_joiner *joiner, mdsi_cut *cut) {
    step(joiner, cut, true);
}

/* Equations 1 to order are solved from each end towards the one where a and b cross, so that every
 * division is by a half or more. They are written as differences, so that a coordinate which the
 * points share comes back exactly. */
void mdsi_cut_undo(const mdsi_cut *cut, double *points, size_t stride, double *residual) {
    const size_t order = (size_t)cut->order;
    size_t middle = 1;
    while (middle < order && cut->a[middle] >= cut->b[middle - 1]) {
        middle++;
    }
    for (size_t axis = 0; axis < stride; axis++) {
        double *f = points + axis;
        for (size_t z = 1; z < middle; z++) {
            f[z * stride] += cut->b[z - 1] / cut->a[z] * (f[z * stride] - f[(z - 1) * stride]);
        }
        for (size_t z = order; z > middle; z--) {
            f[z * stride] += cut->a[z] / cut->b[z - 1] * (f[z * stride] - f[(z + 1) * stride]);
        }
        residual[axis] = cut->b[middle - 1] * (f[middle * stride] - f[(middle - 1) * stride]) +
                         cut->a[middle] * (f[middle * stride] - f[(middle + 1) * stride]);
    }
    memmove(points + middle * stride, points + (middle + 1) * stride,
            (order + 1 - middle) * stride * sizeof *points);
}

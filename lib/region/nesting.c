/* Each loop is an operand, the largest first. Its parent is the last one before it that covers all
 * of its faces. */
#include "lib/base/memory.h"
#include "lib/region/region.h"
#include <stdlib.h>

typedef struct nested {
    size_t loop;
    double size;
    size_t parent;     /* + 1, or 0 */
    size_t face_count; /* equal to its parent's, it is the same outline again */
    bool hole;
    size_t pierced; /* the last face in which a hole of its own was met */
} nested;

typedef struct nesting {
    nested *operands;
    size_t count;
    bool changed;
    size_t face;
} nesting;

/* The area to its left, from a polygon of points on it. It only has to order loops by containment,
 * and the box decides that first. */
static double size_of(const mdsi_loops *loops, const mdsi_loop *loop) {
    enum { STEPS = 8 };
    mdsi_box box = MDSI_EMPTY_BOX;
    const mdsi_vec origin = loops->pool.points[loops->pieces[loop->first].stored.first];
    mdsi_vec last = {0, 0, 0};
    double area = 0;
    for (size_t i = loop->first; i < loop->first + loop->count; i++) {
        mdsi_bezier piece;
        mdsi_loops_piece(loops, i, &piece);
        mdsi_bezier_bounds(&piece, &box);
        for (int step = piece.degree == 1 ? STEPS : 1; step <= STEPS; step++) {
            const mdsi_vec next = mdsi_sub(mdsi_bezier_point(&piece, (double)step / STEPS), origin);
            area += mdsi_cross_z(last, next);
            last = next;
        }
    }
    return (box.max.x - box.min.x) * (box.max.y - box.min.y) + 1e-4 * fabs(area);
}

static int compare_sizes(const void *first, const void *second) {
    const nested *a = first;
    const nested *b = second;
    if (a->size != b->size) {
        return a->size > b->size ? -1 : 1;
    }
    return (a->loop > b->loop) - (a->loop < b->loop);
}

static size_t narrow_parents(void *context, const mdsi_cover *cover) {
    nesting *job = context;
    for (size_t i = mdsi_cover_before(cover, MDSI_NOT_FOUND); i != MDSI_NOT_FOUND;
         i = mdsi_cover_before(cover, i)) {
        nested *own = &job->operands[i];
        const size_t parent = mdsi_cover_before(cover, own->parent) + 1;
        job->changed |= parent != own->parent && own->face_count > 0;
        own->parent = parent;
        own->face_count++;
    }
    return 0;
}

static mds_status find_parents(void *context, const mdsi_faces *faces, const mdsi_rule *rule) {
    nesting *job = context;
    mdsi_rule narrowing = *rule;
    narrowing.label = narrow_parents;
    for (size_t i = 0; i < job->count; i++) {
        job->operands[i].parent = i;
    }
    do {
        job->changed = false;
        for (size_t i = 0; i < job->count; i++) {
            job->operands[i].face_count = 0;
        }
        MDSI_CHECK(mdsi_faces_label(faces, &narrowing, NULL));
    } while (job->changed);
    for (size_t n = 0; n < job->count; n++) {
        nested *own = &job->operands[n];
        const nested *parent = own->parent ? &job->operands[own->parent - 1] : NULL;
        own->hole = parent && parent->hole == (parent->face_count == own->face_count);
    }
    return MDS_OK;
}

/* Inside a part, and in none of its own holes. A part's copy is its child, and stands for it. */
static size_t label_parts(void *context, const mdsi_cover *cover) {
    nesting *job = context;
    job->face++;
    for (size_t i = mdsi_cover_before(cover, MDSI_NOT_FOUND); i != MDSI_NOT_FOUND;
         i = mdsi_cover_before(cover, i)) {
        const nested *own = &job->operands[i];
        if (!own->hole && own->pierced != job->face) {
            return 1;
        }
        if (own->parent) {
            job->operands[own->parent - 1].pierced = job->face;
        }
    }
    return 0;
}

mds_status mdsi_region_nest(mdsi_loops *loops, mdsi_allowance *allowance, mdsi_loops *result) {
    MDSI_CHECK(mdsi_loops_status(loops, allowance->error));
    nesting job = {.operands = mdsi_allocate(loops->count, sizeof *job.operands),
                   .count = loops->count};
    if (!job.operands) {
        return mdsi_no_memory(allowance->error);
    }
    for (size_t i = 0; i < job.count; i++) {
        job.operands[i] = (nested){.loop = i, .size = size_of(loops, &loops->items[i])};
    }
    qsort(job.operands, job.count, sizeof *job.operands, compare_sizes);
    for (size_t i = 0; i < job.count; i++) {
        mdsi_loop *loop = &loops->items[job.operands[i].loop];
        loop->operand = i;
        for (size_t j = loop->first; j < loop->first + loop->count; j++) {
            loops->pieces[j].operand = i;
        }
    }
    const mdsi_rule rule = {
        .operand_count = job.count, .label = label_parts, .prepare = find_parents, .context = &job};
    const mds_status status = mdsi_region_solve(loops, &rule, allowance, result);
    free(job.operands);
    return status;
}

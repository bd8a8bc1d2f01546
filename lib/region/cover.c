/* Goes from face to face, depth first, and keeps the winding numbers of the one that it is in. */
#include "lib/base/memory.h"
#include "lib/region/faces.h"
#include <stdlib.h>

/* Level 0 has a bit for each operand, and each level above one for each word that is not 0. */
enum { LEVELS = 5, WORD = 64 };

struct mdsi_cover {
    const mdsi_rule *rule;
    ptrdiff_t *windings;
    uint64_t *bits[LEVELS];
};

bool mdsi_cover_has(const mdsi_cover *cover, size_t operand) {
    return cover->bits[0][operand / WORD] >> operand % WORD & 1;
}

static size_t highest_bit(uint64_t word) {
    return WORD - 1 - (size_t)__builtin_clzll(word);
}

size_t mdsi_cover_before(const mdsi_cover *cover, size_t operand) {
    size_t at = operand < cover->rule->operand_count ? operand : cover->rule->operand_count;
    for (int level = 0; level < LEVELS; level++, at /= WORD) {
        const uint64_t lower = cover->bits[level][at / WORD] & (((uint64_t)1 << at % WORD) - 1);
        if (lower) {
            at = at / WORD * WORD + highest_bit(lower);
            while (level-- > 0) {
                at = at * WORD + highest_bit(cover->bits[level][at]);
            }
            return at;
        }
    }
    return MDSI_NOT_FOUND;
}

static void wind(mdsi_cover *cover, size_t operand, int change) {
    const ptrdiff_t winding = cover->windings[operand] += change;
    const mdsi_fill fill = cover->rule->fills ? cover->rule->fills[operand] : cover->rule->fill;
    const bool insides[] = {[MDSI_FILL_NONZERO] = winding != 0,
                            [MDSI_FILL_EVENODD] = winding % 2 != 0,
                            [MDSI_FILL_POSITIVE] = winding > 0,
                            [MDSI_FILL_NEGATIVE] = winding < 0};
    bool inside = insides[fill];
    for (size_t level = 0, at = operand; level < LEVELS; level++, at /= WORD) {
        uint64_t *word = &cover->bits[level][at / WORD];
        *word = (*word & ~((uint64_t)1 << at % WORD)) | (uint64_t)inside << at % WORD;
        inside = *word != 0;
    }
}

/* From the right of a half-edge to its left. */
static void cross(mdsi_cover *cover, const mdsi_graph *graph, size_t half) {
    for (const mdsi_strand *strand = &graph->edges[half / 2].own; strand;
         strand = mdsi_next_strand(graph, strand)) {
        wind(cover, graph->loops->pieces[strand->piece].operand,
             strand->backward == (half % 2 == 1) ? 1 : -1);
    }
}

typedef struct visit {
    size_t next;  /* in `sides`, + 1; 0 until the face is entered */
    size_t entry; /* the half-edge of this face by which it was entered */
} visit;

static void tour(const mdsi_faces *faces, mdsi_cover *cover, visit *visits, size_t *labels) {
    const mdsi_rule *rule = cover->rule;
    size_t face = 0;
    visits[0].next = 1;
    while (face > 0 || visits[0].next <= faces->starts[1]) {
        const bool done = visits[face].next > faces->starts[face + 1];
        const size_t half = (done ? visits[face].entry : faces->sides[visits[face].next++ - 1]) ^ 1;
        const size_t beyond = faces->halves[half].face;
        if (!done && visits[beyond].next > 0) {
            continue;
        }
        cross(cover, faces->graph, half);
        face = beyond;
        if (!done) {
            visits[face] = (visit){faces->starts[face] + 1, half};
            const size_t label =
                rule->label ? rule->label(rule->context, cover) : cover->bits[LEVELS - 1][0] != 0;
            if (labels) {
                labels[face] = label;
            }
        }
    }
}

mds_status mdsi_faces_label(const mdsi_faces *faces, const mdsi_rule *rule, size_t *labels) {
    size_t starts[LEVELS + 1] = {0};
    for (size_t level = 0, count = rule->operand_count; level < LEVELS; level++) {
        count /= WORD;
        starts[level + 1] = starts[level] + count + 1;
    }
    mdsi_cover cover = {rule, calloc(rule->operand_count + 1, sizeof *cover.windings), {NULL}};
    uint64_t *words = calloc(starts[LEVELS], sizeof *words);
    visit *visits = calloc(faces->count, sizeof *visits);
    const bool ready = cover.windings && words && visits;
    if (ready) {
        for (size_t level = 0; level < LEVELS; level++) {
            cover.bits[level] = words + starts[level];
        }
        tour(faces, &cover, visits, labels);
    }
    free(cover.windings);
    free(words);
    free(visits);
    return ready ? MDS_OK : mdsi_no_memory(faces->graph->error);
}

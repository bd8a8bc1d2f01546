#include "lib/space/draft.h"

#include "lib/base/error.h"
#include "lib/base/memory.h"
#include <stdlib.h>

double mdsi_window_break(const mds_space *space, ptrdiff_t break_index) {
    const ptrdiff_t count = (ptrdiff_t)space->piece_count;
    if (break_index >= 0 && break_index <= count) {
        return space->breaks[break_index];
    }
    const size_t inside = mdsi_wrap(break_index, space->piece_count);
    const ptrdiff_t turns = mdsi_turns(break_index, space->piece_count);
    return space->breaks[inside] + (double)turns * (space->breaks[count] - space->breaks[0]);
}

mdsi_draft_piece mdsi_window_piece(const mds_space *space, ptrdiff_t piece) {
    const size_t inside = mdsi_wrap(piece, space->piece_count);
    return (mdsi_draft_piece){mdsi_window_break(space, piece + 1), space->degrees[inside],
                              space->continuities[inside + 1],
                              mds_space_connection(space, inside + 1)};
}

void mdsi_draft_add(mdsi_draft *draft, mdsi_draft_piece piece) {
    if (MDSI_RESERVE(draft->pieces, draft->capacity, draft->count + 1)) {
        draft->pieces[draft->count++] = piece;
    } else {
        draft->failed = true;
    }
}

void mdsi_draft_copy(mdsi_draft *draft, const mds_space *space, ptrdiff_t from, ptrdiff_t to,
                     double shift) {
    for (ptrdiff_t index = from; index < to && !draft->failed; index++) {
        mdsi_draft_piece piece = mdsi_window_piece(space, index);
        piece.end += shift;
        mdsi_draft_add(draft, piece);
    }
}

static mds_status make_space(const mdsi_draft *draft, double *breaks, int *integers,
                             const double **connections, mds_space **result, mds_error *error) {
    const size_t count = draft->count;
    mdsi_layout layout = {.piece_count = count,
                          .breaks = breaks,
                          .degrees = integers,
                          .continuities = integers + count,
                          .periodic = draft->periodic};
    breaks[0] = draft->start;
    for (size_t i = 0; i < count; i++) {
        const mdsi_draft_piece *piece = &draft->pieces[i];
        const bool joined = piece->continuity > 0 && (draft->periodic || i + 1 < count);
        breaks[i + 1] = piece->end;
        integers[i] = piece->degree;
        integers[count + i] = layout.seam_continuity = joined ? piece->continuity : 0;
        connections[(i + 1) % count] = joined ? piece->connection : NULL;
        if (joined && piece->connection) {
            layout.connections = connections;
        }
    }
    return mdsi_space_make(&layout, result, error);
}

mds_status mdsi_draft_finish(mdsi_draft *draft, mds_space **result, mds_error *error) {
    *result = NULL;
    double *breaks = mdsi_allocate(draft->count + 1, sizeof *breaks);
    int *integers = mdsi_allocate(draft->count + 1, 2 * sizeof *integers);
    const double **connections = mdsi_allocate(draft->count + 1, sizeof *connections);
    const mds_status status = breaks && integers && connections && !draft->failed
                                  ? make_space(draft, breaks, integers, connections, result, error)
                                  : mdsi_no_memory(error);
    free(breaks);
    free(integers);
    free(connections);
    free(draft->pieces);
    *draft = (mdsi_draft){0};
    return status;
}

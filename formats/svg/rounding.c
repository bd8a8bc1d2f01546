#include "formats/svg/rounding.h"

#include "lib/base/memory.h"
#include "lib/geometry/topology.h"
#include <stdlib.h>

typedef struct rounding {
    mdsi_svg_subpaths *paths;
    mdsi_svg_grid *grids;
    mdsi_curve_list rounded; /* as they will be read; NULL for those that are exact */
    mdsi_builder builder;
    mdsi_topology topology;
} rounding;

static mds_status round_curve(rounding *job, size_t index, mds_error *error) {
    mdsi_redrawn *curve = &job->topology.curves[index];
    mds_curve **rounded = &job->rounded.items[index];
    mds_curve_free(*rounded);
    *rounded = NULL;
    double moved = 0;
    MDSI_CHECK(mdsi_svg_choose_grid(job->paths, curve->before, curve->tolerance, &job->grids[index],
                                    &job->builder, &moved));
    if (job->grids[index].allowed > 0) {
        MDSI_CHECK(mdsi_builder_finish(&job->builder, NULL, true, rounded, error));
    }
    curve->after = *rounded ? *rounded : curve->before;
    curve->bound = *rounded ? moved : 0;
    return MDS_OK;
}

static mds_status round_again(void *context, const size_t *indices, size_t count,
                              mds_error *error) {
    for (size_t i = 0; i < count; i++) {
        MDSI_CHECK(round_curve(context, indices[i], error));
    }
    return MDS_OK;
}

static mds_status round_all(rounding *job) {
    const mdsi_writer *writer = job->paths->writer;
    for (size_t i = 0; i < job->topology.count; i++) {
        job->topology.curves[i] =
            (mdsi_redrawn){.before = writer->document->curves.items[i], .tolerance = writer->slack};
        MDSI_CHECK(mdsi_curve_list_add(&job->rounded, NULL, writer->error));
        MDSI_CHECK(round_curve(job, i, writer->error));
    }
    return mdsi_keep_topology(&job->topology, writer->error);
}

mds_status mdsi_svg_choose_grids(mdsi_svg_subpaths *paths, mdsi_svg_grid *grids) {
    const mdsi_writer *writer = paths->writer;
    const size_t count = writer->document->curves.count;
    if (!(writer->slack > 0) || count == 0) {
        return MDS_OK;
    }
    rounding job = {.paths = paths,
                    .grids = grids,
                    .builder = {.max_points = SIZE_MAX},
                    .topology = {.curves = mdsi_allocate(count, sizeof *job.topology.curves),
                                 .count = count,
                                 .finest = mdsi_box_resolution(&writer->bounds),
                                 .redo = round_again,
                                 .context = &job}};
    const mds_status status = job.topology.curves ? round_all(&job) : mdsi_no_memory(writer->error);
    free(job.topology.curves);
    mdsi_curve_list_free(&job.rounded);
    mdsi_builder_free(&job.builder);
    return status;
}

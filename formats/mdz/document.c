/* The stream of a whole document: what it declares of its size, its page, and its shapes. */
#include "formats/mdz/codec.h"

#include "lib/base/memory.h"
#include <stdlib.h>

/* The header gives the control points and the bulk in whole blocks of 2 to these powers. */
enum { POINT_BLOCK = 12, BULK_BLOCK = 18, LAST_UNIT = MDS_UNIT_PX };

mds_status mdsi_mdz_check(mdsi_mdz_codec *codec) {
    if (codec->coder.no_memory) {
        return mdsi_no_memory(codec->error);
    }
    if (!codec->coder.damaged) {
        return MDS_OK;
    }
    return mdsi_fail(codec->error, MDS_ERROR_INPUT,
                     "the archive breaks the rules of the format, although its checksum is right; "
                     "the program that wrote it is at fault");
}

mds_status mdsi_mdz_charge(mdsi_mdz_codec *codec, uint64_t points, uint64_t bulk) {
    if (points > codec->points_left || bulk > codec->bulk_left) {
        codec->coder.damaged = true;
    } else {
        codec->points_left -= points;
        codec->bulk_left -= bulk;
    }
    return mdsi_mdz_check(codec);
}

static uint64_t bulk_of_names(const mdsi_names *names) {
    uint64_t bulk = 0;
    for (size_t i = 0; i < names->count; i++) {
        bulk += strlen(names->items[i]);
    }
    return bulk;
}

static uint64_t bulk_of(const mds_document *document) {
    uint64_t bulk = (uint64_t)document->shape_count * MDZ_SHAPE_BULK +
                    bulk_of_names(&document->names) + bulk_of_names(&document->layers);
    for (size_t i = 0; i < document->curves.count; i++) {
        const mds_curve *curve = document->curves.items[i];
        bulk += MDZ_CURVE_BULK + (uint64_t)mdsi_curve_bezier_count(curve) * MDZ_POINT_BULK;
        for (size_t j = 0; curve->space.connections && j < curve->space.piece_count; j++) {
            const uint64_t order = (uint64_t)curve->space.continuities[j] + 1;
            bulk += curve->space.connections[j] ? order * order * MDZ_ENTRY_BULK : 0;
        }
    }
    return bulk;
}

/* A few bytes can stand for a huge document, so its size comes first, and is held to. */
static mds_status code_budget(mdsi_mdz_codec *codec, const mds_document *given) {
    const uint64_t points = mdsi_mdz_code_count(
        &codec->coder, MDZ_BUDGET, given ? mdsi_document_point_count(given) >> POINT_BLOCK : 0);
    const uint64_t bulk =
        mdsi_mdz_code_count(&codec->coder, MDZ_BUDGET, given ? bulk_of(given) >> BULK_BLOCK : 0);
    MDSI_CHECK(mdsi_mdz_check(codec));
    if (codec->reader) {
        const size_t limit = codec->reader->options->max_input_bytes;
        MDSI_CHECK(mdsi_reader_afford(codec->reader, (double)points * (1 << POINT_BLOCK), 0));
        if (bulk > limit >> BULK_BLOCK) {
            return mdsi_fail(codec->error, MDS_ERROR_LIMIT,
                             "the archive unpacks to more than the limit of %zu bytes, which "
                             "--max-input raises",
                             limit);
        }
    }
    codec->points_left = points << POINT_BLOCK | ((1U << POINT_BLOCK) - 1);
    codec->bulk_left = bulk << BULK_BLOCK | ((1U << BULK_BLOCK) - 1);
    return MDS_OK;
}

static void set_grid(mdsi_mdz_codec *codec, mdsi_mdz_grid grid) {
    mdsi_mdz_steps *steps = &codec->steps;
    const double *page = codec->page;
    for (int axis = 0; axis < 3; axis++) {
        steps->at[axis] =
            mdsi_mdz_place(&grid, mdsi_mdz_value(&steps->grid, (double)steps->at[axis]));
        steps->mirrors[axis] =
            axis < 2 ? mdsi_mdz_place(&grid, 2 * page[axis] + page[axis + 2]) : 0;
    }
    steps->typical =
        steps->count == 0
            ? grid.parts
            : mdsi_mdz_place(&grid, mdsi_mdz_value(&steps->grid, (double)steps->typical));
    codec->other_grid = steps->grid;
    steps->grid = grid;
}

static mds_status code_grid(mdsi_mdz_codec *codec, const mdsi_mdz_grid *given) {
    mdsi_mdz_coder *coder = &codec->coder;
    if (!mdsi_mdz_code_flag(coder, MDZ_NEW_GRID, codec->steps.count == 0,
                            !mdsi_mdz_same_grid(given, &codec->steps.grid))) {
        return MDS_OK;
    }
    if (!mdsi_mdz_code_flag(coder, MDZ_NEW_GRID, 2 + (codec->steps.count == 0),
                            !mdsi_mdz_same_grid(given, &codec->other_grid))) {
        set_grid(codec, codec->other_grid);
        return MDS_OK;
    }
    const double unit = mdsi_mdz_code_plain(coder, &codec->reals, MDZ_REAL_GRID, 1, given->unit);
    const double parts =
        mdsi_mdz_code_plain(coder, &codec->reals, MDZ_REAL_GRID, 1, (double)given->parts);
    const mdsi_mdz_grid grid = {unit, mdsi_mdz_round(parts)};
    coder->damaged = coder->damaged || !(unit > 0) || grid.parts < 1 || (double)grid.parts != parts;
    MDSI_CHECK(mdsi_mdz_check(codec));
    set_grid(codec, grid);
    return MDS_OK;
}

static mds_status code_frame(mdsi_mdz_codec *codec, const mds_document *given) {
    mdsi_mdz_coder *coder = &codec->coder;
    const int row = MDZ_KEYWORD + MDZ_UNIT * 8;
    const int unit = mdsi_mdz_choice(coder, &row, 1, 8, LAST_UNIT, given ? (int)given->unit : 0);
    const bool has_page = mdsi_mdz_code_flag(coder, MDZ_HAS_PAGE, 0, given && given->has_page);
    for (int i = 0; has_page && i < 4; i++) {
        const double guess = i < 2 ? 0 : (i == 2 ? 16 : codec->page[2]);
        codec->page[i] = mdsi_mdz_code_plain(coder, &codec->reals, MDZ_REAL_PAGE, guess,
                                             given ? given->page[i] : 0);
    }
    codec->steps.grid = (mdsi_mdz_grid){1, 1};
    set_grid(codec, (mdsi_mdz_grid){1, 80});
    MDSI_CHECK(mdsi_mdz_check(codec));
    if (given) {
        return MDS_OK;
    }
    mds_document *document = codec->reader->document;
    document->unit = (mds_unit)unit;
    const mds_status status =
        mds_document_set_page(document, has_page ? codec->page : NULL, codec->error);
    return mdsi_locate(codec->error, status, 0, NULL);
}

static mds_status code_curve(mdsi_mdz_codec *codec, const mds_curve *given, mdsi_mdz_plan plan) {
    MDSI_CHECK(mdsi_mdz_charge(codec, 0, MDZ_CURVE_BULK));
    const int context = codec->steps.count == 0 ? 2 : codec->was_path;
    codec->was_path = mdsi_mdz_code_flag(&codec->coder, MDZ_IS_PATH, context, plan.path);
    MDSI_CHECK(code_grid(codec, &plan.grid));
    return codec->was_path ? mdsi_mdz_code_path(codec, given, plan.hash)
                           : mdsi_mdz_code_spline(codec, given);
}

static mds_status code_document(mdsi_mdz_codec *codec, const mds_document *given,
                                const mdsi_mdz_plan *plans) {
    mdsi_mdz_coder *coder = &codec->coder;
    MDSI_CHECK(code_budget(codec, given));
    MDSI_CHECK(code_frame(codec, given));
    for (size_t i = 0; mdsi_mdz_code_flag(coder, MDZ_MORE_SHAPES, i < 3 ? (int)i : 3,
                                          given && i < given->shape_count);
         i++) {
        const mdsi_shape *shape = given ? &given->shapes[i] : NULL;
        MDSI_CHECK(mdsi_mdz_charge(codec, 0, MDZ_SHAPE_BULK));
        MDSI_CHECK(mdsi_mdz_code_style(codec, shape ? &shape->style : NULL));
        for (size_t j = 0; mdsi_mdz_code_flag(coder, MDZ_MORE_CURVES, j < 3 ? (int)j : 3,
                                              shape && j < shape->curve_count);
             j++) {
            MDSI_CHECK(shape ? code_curve(codec, given->curves.items[shape->first_curve + j],
                                          plans[shape->first_curve + j])
                             : code_curve(codec, NULL, (mdsi_mdz_plan){.grid = {1, 1}}));
        }
    }
    mdsi_mdz_finish(coder);
    return mdsi_mdz_check(codec);
}

/* Most of the history is never touched by a small drawing, so it is not cleared. */
static mdsi_mdz_codec *new_codec(mdsi_reader *reader, mds_error *error) {
    mdsi_mdz_codec *codec = malloc(sizeof *codec);
    if (codec) {
        const size_t first = offsetof(mdsi_mdz_codec, reader);
        memset((char *)codec + first, 0, offsetof(mdsi_mdz_codec, steps.history) - first);
        codec->reader = reader;
        codec->error = error;
        codec->styles.last = (mds_style)MDS_STYLE_INIT;
        codec->styles.colors[0] = MDS_RGB(0);
        codec->styles.color_count = 2;
    }
    return codec;
}

static void free_codec(mdsi_mdz_codec *codec) {
    if (codec) {
        mdsi_mdz_arrays *arrays = &codec->arrays;
        free(arrays->degrees);
        free(arrays->continuities);
        free(arrays->breaks);
        free(arrays->points);
        free(arrays->weights);
        free(arrays->entries);
        free(arrays->connections);
        mdsi_names_free(&codec->styles.texts[0].known);
        mdsi_names_free(&codec->styles.texts[1].known);
        free(codec->styles.text);
        free(codec);
    }
}

mds_status mdsi_mdz_encode(const mds_document *document, const mdsi_mdz_observer *observer,
                           uint8_t **bytes, size_t *size, mds_error *error) {
    *bytes = NULL;
    mdsi_mdz_codec *codec = new_codec(NULL, error);
    mdsi_mdz_plan *plans = mdsi_allocate(document->curves.count + 1, sizeof *plans);
    mds_status status = codec && plans ? MDS_OK : mdsi_no_memory(error);
    if (status == MDS_OK) {
        mdsi_mdz_plan_curves(&document->curves, plans);
        mdsi_mdz_start_writing(&codec->coder, observer);
        status = code_document(codec, document, plans);
        *size = codec->coder.size;
        if (status == MDS_OK) {
            *bytes = codec->coder.output;
        } else {
            free(codec->coder.output);
        }
    }
    free(plans);
    free_codec(codec);
    return status;
}

mds_status mdsi_mdz_decode(mdsi_reader *reader, const uint8_t *bytes, size_t size) {
    mdsi_mdz_codec *codec = new_codec(reader, reader->error);
    if (!codec) {
        return mdsi_no_memory(reader->error);
    }
    mdsi_mdz_start_reading(&codec->coder, bytes, size);
    const mds_status status = code_document(codec, NULL, NULL);
    if (status != MDS_OK && reader->error) {
        reader->error->offset = 4 + (codec->coder.position < size ? codec->coder.position : size);
    }
    free_codec(codec);
    return status;
}

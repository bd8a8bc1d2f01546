/* One drawing: what it declares of its size, its page, and its shapes. */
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

uint64_t mdsi_mdz_bulk(const mds_document *document) {
    uint64_t bulk = (uint64_t)document->shape_count * MDZ_SHAPE_BULK +
                    bulk_of_names(&document->names) + bulk_of_names(&document->layers);
    for (size_t i = 0; i < document->shape_count; i++) {
        bulk += (uint64_t)document->shapes[i].style.dash_count * MDZ_ENTRY_BULK;
    }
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
    const uint64_t bulk = mdsi_mdz_code_count(&codec->coder, MDZ_BUDGET,
                                              given ? mdsi_mdz_bulk(given) >> BULK_BLOCK : 0);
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
    memset(codec->page, 0, sizeof codec->page);
    for (int i = 0; has_page && i < 4; i++) {
        const double guess = i < 2 ? 0 : (i == 2 ? 16 : codec->page[2]);
        codec->page[i] = mdsi_mdz_code_plain(coder, &codec->reals, MDZ_REAL_PAGE, guess,
                                             given ? given->page[i] : 0);
    }
    /* A drawing keeps the grids of the last, and starts at the origin. */
    const bool first = codec->steps.grid.parts == 0;
    const mdsi_mdz_grid other = first ? (mdsi_mdz_grid){1, 1} : codec->other_grid;
    codec->steps.grid = first ? (mdsi_mdz_grid){1, 80} : codec->steps.grid;
    memset(codec->steps.at, 0, sizeof codec->steps.at);
    set_grid(codec, codec->steps.grid);
    codec->other_grid = other;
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
    if (codec->was_path && codec->coder.memory) {
        codec->was_outline =
            mdsi_mdz_code_flag(&codec->coder, MDZ_IS_OUTLINE, codec->was_outline, plan.outline);
    }
    MDSI_CHECK(code_grid(codec, &plan.grid));
    return codec->was_path ? mdsi_mdz_code_path(codec, given, plan.hash)
                           : mdsi_mdz_code_spline(codec, given);
}

/* Whether shape or curve `index` follows. It starts the phrase of that. */
static bool code_more(mdsi_mdz_codec *codec, mdsi_mdz_flag topic, size_t index, size_t count) {
    mdsi_mdz_phrase(codec, topic == MDZ_MORE_SHAPES ? MDZ_STYLE_PHRASE : MDZ_CURVE_PHRASE);
    return mdsi_mdz_code_flag(&codec->coder, topic, index < 3 ? (int)index : 3, index < count);
}

static mds_status code_document(mdsi_mdz_codec *codec, const mds_document *given,
                                const mdsi_mdz_plan *plans) {
    mdsi_mdz_phrase(codec, MDZ_FRAME_PHRASE);
    MDSI_CHECK(code_budget(codec, given));
    MDSI_CHECK(code_frame(codec, given));
    mdsi_mdz_start_styles(codec);
    for (size_t i = 0; code_more(codec, MDZ_MORE_SHAPES, i, given ? given->shape_count : 0); i++) {
        const mdsi_shape *shape = given ? &given->shapes[i] : NULL;
        MDSI_CHECK(mdsi_mdz_charge(codec, 0, MDZ_SHAPE_BULK));
        MDSI_CHECK(mdsi_mdz_code_style(codec, shape ? &shape->style : NULL));
        for (size_t j = 0; code_more(codec, MDZ_MORE_CURVES, j, shape ? shape->curve_count : 0);
             j++) {
            MDSI_CHECK(shape ? code_curve(codec, given->curves.items[shape->first_curve + j],
                                          plans[shape->first_curve + j])
                             : code_curve(codec, NULL, (mdsi_mdz_plan){.grid = {1, 1}}));
        }
    }
    return mdsi_mdz_check(codec);
}

mds_status mdsi_mdz_code_drawing(mdsi_mdz_codec *codec, const mds_document *given) {
    mdsi_mdz_plan *plans = given ? mdsi_allocate(given->curves.count + 1, sizeof *plans) : NULL;
    if (given && !plans) {
        return mdsi_no_memory(codec->error);
    }
    if (given) {
        mdsi_mdz_plan_curves(&given->curves, plans);
    }
    if (given && codec->coder.memory) {
        mdsi_mdz_plan_further(&given->curves, codec->steps.grid, codec->was_outline, plans);
    }
    const mds_status status = code_document(codec, given, plans);
    free(plans);
    return status;
}

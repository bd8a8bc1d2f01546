/* Reads model space, or else paper space, and says what was left out. */
#include "formats/common/text/text.h"
#include "formats/dxf/blocks.h"
#include "formats/dxf/text.h"
#include <stdlib.h>

static bool is_on_paper(mdsi_dxf_record *record) {
    return mdsi_dxf_integer(record, 67, 0) == 1;
}

/* Draws the blocks that a space shows, and pays for all their instances before making any. */
static mds_status charge_inserts(mdsi_dxf_source *source, bool paper) {
    double points = 0;
    for (size_t i = 0; (source->has_inserts || source->lettering) && i < source->section_count;
         i++) {
        for (mdsi_dxf_cursor cursor = source->sections[i]; !mdsi_dxf_is_at_end(&cursor);) {
            mdsi_dxf_record record;
            mdsi_dxf_record_read(&record, &cursor);
            if (is_on_paper(&record) == paper) {
                MDSI_CHECK(mdsi_dxf_charge(source, &record, &points));
            }
        }
    }
    return MDS_OK;
}

/* Reads one space, and counts the entities of the other. */
static mds_status read_space(mdsi_dxf_source *source, bool paper, size_t *others) {
    MDSI_CHECK(charge_inserts(source, paper));
    for (size_t i = 0; i < source->section_count; i++) {
        for (mdsi_dxf_walk walk = {.cursor = source->sections[i]};
             !mdsi_dxf_is_at_end(&walk.cursor);) {
            mdsi_dxf_record record;
            mdsi_dxf_record_read(&record, &walk.cursor);
            if (is_on_paper(&record) != paper) {
                *others += !mdsi_dxf_is_scaffolding(record.type);
                continue;
            }
            mdsi_dxf_entity own = {0};
            mds_status status = mdsi_dxf_read_entity(source, &record, &walk, &own);
            status = status == MDS_OK ? mdsi_dxf_add_entity(source, &own) : status;
            free(own.insert);
            MDSI_CHECK(status);
        }
    }
    return MDS_OK;
}

static mds_status report(mdsi_dxf_source *source) {
    mdsi_reader *reader = source->reader;
    if (source->gaps_bridged > 0) {
        mdsi_note(reader->messages, "%zu %s in hatch loops closed by lines", source->gaps_bridged,
                  source->gaps_bridged > 1 ? "gaps" : "gap");
    }
    if (source->empty_count > 0) {
        mdsi_note(reader->messages, "%zu %s of no length or area left out", source->empty_count,
                  source->empty_count > 1 ? "entities" : "entity");
    }
    if (source->has_foreign_text && !mdsi_encoding_is_known(source->encoding)) {
        mdsi_warn(reader->messages, 0,
                  "the code page %s is unknown to this system's iconv; names were read as "
                  "Windows-1252",
                  source->encoding);
    }
    const bool hidden = reader->document->hidden_count > 0;
    const char *text = source->has_text ? mdsi_text_advice() : "";
    char advice[200];
    mdsi_print(advice, sizeof advice, "only curves are read%s%s%s",
               hidden ? ", and hidden ones only with --hidden" : "", *text ? "; " : "", text);
    mdsi_tally_warn(&source->drawing.skipped, reader->messages, advice);
    if (source->lettering) {
        mdsi_tally_warn(&source->lettering->lost, reader->messages,
                        "explode such text in your CAD program");
    }
    MDSI_CHECK(mdsi_reader_check_faults(reader));
    return reader->document->curves.count > 0
               ? MDS_OK
               : mdsi_reader_fail(reader, 0, "the file has no curves%s%s%s",
                                  hidden ? " but hidden ones, which --hidden reads" : "",
                                  *text ? "; " : "", text);
}

static mds_status read_drawing(mdsi_dxf_source *source) {
    mdsi_reader *reader = source->reader;
    if (mdsi_reader_draws_text(reader, MDS_STROKES_CUT)) {
        MDSI_CHECK(mdsi_dxf_lettering_create(source));
    }
    MDSI_CHECK(mdsi_dxf_survey(source));
    size_t on_paper = 0;
    MDSI_CHECK(read_space(source, false, &on_paper));
    if (reader->document->curves.count == 0 && on_paper > 0) {
        mdsi_note(reader->messages, "paper space read, as model space has no curves");
        MDSI_CHECK(read_space(source, true, &on_paper));
    } else {
        mdsi_tally_add(&source->drawing.skipped, "in paper space", on_paper);
    }
    MDSI_CHECK(mdsi_dxf_drop_repeated_loops(source));
    return report(source);
}

mds_status mdsi_dxf_read(mdsi_reader *reader) {
    mdsi_dxf_source source = {.reader = reader, .drawing.outline.reader = reader};
    const mds_status status = read_drawing(&source);
    for (size_t i = 0; i < source.keys.count; i++) {
        mdsi_dxf_block_free(source.symbols[i].block);
    }
    free(source.symbols);
    free(source.sections);
    free(source.hatches);
    free(source.spline.knots.items);
    free(source.spline.weights.items);
    mdsi_dxf_points_free(&source.spline.controls);
    mdsi_dxf_points_free(&source.spline.fits);
    mdsi_dxf_points_free(&source.vertices);
    mdsi_dxf_lettering_free(source.lettering);
    mdsi_names_free(&source.keys);
    mdsi_drawing_free(&source.drawing);
    return status;
}

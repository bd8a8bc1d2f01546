#include "formats/svg/file.h"

#include "lib/base/memory.h"

void mdsi_svg_fault_add(mdsi_svg_fault *fault, size_t line, const char *text) {
    if (fault->count++ == 0) {
        fault->line = line;
        mdsi_print(fault->excerpt, sizeof fault->excerpt, "%.64s", text);
    }
}

mds_status mdsi_svg_spend(mdsi_svg_file *file, size_t node, double steps) {
    file->work -= steps;
    if (file->work <= 0) {
        return mdsi_fail_at(
            file->reader->error, MDS_ERROR_LIMIT, file->tree.nodes[node].line,
            "styles and references multiply the work past the limit, which --max-points raises");
    }
    return MDS_OK;
}

mdsi_svg_axis mdsi_svg_axis_of(mdsi_svg_key key) {
    const bool vertical = key == SVG_Y || key == SVG_Y1 || key == SVG_Y2 || key == SVG_CY ||
                          key == SVG_FY || key == SVG_RY || key == SVG_HEIGHT || key == SVG_REF_Y ||
                          key == SVG_MARKER_HEIGHT;
    return key == SVG_R || key == SVG_FR ? SVG_ALONG_DIAGONAL
           : vertical                    ? SVG_ALONG_Y
                                         : SVG_ALONG_X;
}

double mdsi_svg_length_of(mdsi_svg_file *file, size_t node, mdsi_svg_key key,
                          const mdsi_svg_metrics *metrics, double otherwise) {
    const char *text = mdsi_svg_attribute(&file->tree, node, key);
    mdsi_svg_length length;
    if (!mdsi_svg_length_parse(text, &length)) {
        if (text && *text && !mdsi_svg_is(text, "auto")) {
            mdsi_svg_fault_add(&file->bad_values, file->tree.nodes[node].line, text);
        }
        return otherwise;
    }
    return mdsi_svg_length_resolve(length, metrics, mdsi_svg_axis_of(key));
}

mdsi_affine mdsi_svg_view_of(const mdsi_svg_tree *tree, size_t node, mdsi_vec size,
                             mdsi_vec *viewport) {
    double box[4];
    if (!mdsi_svg_view_box_parse(mdsi_svg_attribute(tree, node, SVG_VIEW_BOX), box)) {
        return MDSI_IDENTITY;
    }
    *viewport = (mdsi_vec){box[2], box[3], 0};
    return mdsi_svg_view_box_map(box, mdsi_svg_attribute(tree, node, SVG_PRESERVE_ASPECT_RATIO),
                                 size);
}

static void warn_of_fault(mdsi_messages *messages, const mdsi_svg_fault *fault, const char *what,
                          const char *outcome) {
    char others[48] = "";
    if (fault->count > 1) {
        mdsi_print(others, sizeof others, " (and %zu more)", fault->count - 1);
    }
    if (fault->count > 0) {
        mdsi_warn(messages, fault->line, "%s at '%s'%s: %s", what,
                  *fault->excerpt ? fault->excerpt : "the end", others, outcome);
    }
}

/* Every kind that we count takes a plain s. */
static void warn_of_tally(mdsi_tally tally, mdsi_messages *messages, const char *advice) {
    for (size_t i = 0; i < tally.row_count; i++) {
        char *kind = tally.rows[i].kind;
        mdsi_print(kind + strlen(kind), 2, "%s", tally.rows[i].count > 1 ? "s" : "");
    }
    mdsi_tally_warn(&tally, messages, advice);
}

static void advise(char *advice, size_t size, const char *lead, const char *remedy) {
    const size_t length = strlen(advice);
    mdsi_print(advice + length, size - length, "%s%s%s", length > 0 ? "; " : "", lead, remedy);
}

static void warn_of_left_out(const mdsi_tally *tally, mdsi_messages *messages) {
    static const struct {
        const char *kind, *remedy;
    } remedies[] = {{"flowed text", "convert flowed text to text"},
                    {"vertical text", "convert vertical text to paths"},
                    {"tref", "replace each tref by its text"},
                    {"font setting", "convert text with font features or variations to paths"},
                    {"image", "trace images"},
                    {"pattern", "convert patterns, which are read as flat colours, to objects"},
                    {"mask gradient", "give masks flat colours, since a gradient's mean decides"},
                    {"CSS or external clip", "use a clipPath, since such shapes are read whole"},
                    {"clip", "intersect clipped shapes, which are read whole"},
                    {"mask", "intersect masked shapes, which are read whole"},
                    {"CSS path", "move CSS paths to the attribute d"},
                    {"filter", "remove filters"},
                    {"blend mode", "give blended shapes plain colours"},
                    {"animation", "remove animations"},
                    {"script", "remove scripts"},
                    {"foreign object", "redraw foreign objects as paths"},
                    {"broken or external reference", "copy what is referred to into the file"}};
    const struct {
        const char *kind, *remedy;
    } options[] = {{"text", mdsi_text_advice()},
                   {"marker", "--expand markers draws markers"},
                   {"dot", "--expand strokes draws dots"}};
    char advice[512] = "";
    for (size_t row = 0; row < tally->row_count; row++) {
        for (size_t i = 0; i < MDSI_COUNT(options); i++) {
            if (strcmp(tally->rows[row].kind, options[i].kind) == 0) {
                advise(advice, sizeof advice, "", options[i].remedy);
            }
        }
    }
    const char *lead = "in your editor, ";
    for (size_t row = 0; row < tally->row_count; row++) {
        for (size_t i = 0; i < MDSI_COUNT(remedies); i++) {
            if (strcmp(tally->rows[row].kind, remedies[i].kind) == 0) {
                advise(advice, sizeof advice, lead, remedies[i].remedy);
                lead = "";
            }
        }
    }
    warn_of_tally(*tally, messages, advice);
}

void mdsi_svg_report(mdsi_svg_file *file) {
    mdsi_messages *messages = file->reader->messages;
    const size_t hidden = file->document->hidden_count;
    const size_t linked = file->sheet.imports + file->survey.linked_sheets;
    warn_of_fault(messages, &file->bad_data, "error in path data", "kept what came before it");
    warn_of_fault(messages, &file->bad_values, "malformed length or transform", "ignored it");
    warn_of_fault(messages, &file->cycles, "a cycle of <use>", "left out the copy that closes it");
    if (linked + file->sheet.unknown_selectors > 0) {
        mdsi_tally styles = {0};
        mdsi_tally_add(&styles, "linked style sheet", linked);
        mdsi_tally_add(&styles, "unsupported CSS selector", file->sheet.unknown_selectors);
        warn_of_tally(styles, messages, "save the drawing with its styles inline");
    }
    warn_of_left_out(&file->left_out, messages);
    if (file->reader->document->curves.count == 0) {
        mdsi_warn(messages, 0, "the drawing has no outlines%s",
                  hidden > 0 ? " but hidden or unpainted ones, which --hidden reads" : "");
    } else if (hidden > 0) {
        mdsi_note(messages, "%zu hidden or unpainted shape%s left out (--hidden reads %s)", hidden,
                  hidden == 1 ? "" : "s", hidden == 1 ? "it" : "them");
    }
    if (file->pages > 1) {
        mdsi_note(messages, "%zu Inkscape pages read as one drawing, on the first one's page",
                  file->pages);
    }
    if (file->faded_coats > 0) {
        mdsi_note(messages, "%zu gradient%s cut off where less than half opaque", file->faded_coats,
                  file->faded_coats == 1 ? "" : "s");
    }
    if (file->flattened_paint) {
        mdsi_note(messages, "gradients as flat colours");
    }
}

#include "formats/svg/page.h"

#include "formats/common/text/number.h"
#include "formats/svg/pen.h"

/* What percentages refer to when the file gives no size at all. */
#define DEFAULT_SIZE 100

/* "Export As" writes no comment, and minifiers drop it. These marks are also on files that were
 * since made for the web, so they only earn advice. */
static bool looks_like_illustrator(const mdsi_svg_tree *tree) {
    const char *id = mdsi_svg_attribute(tree, 0, SVG_ID);
    return mdsi_svg_attribute(tree, 0, SVG_DATA_NAME) || (id && mdsi_svg_starts(id, "layer_")) ||
           mdsi_svg_is(mdsi_svg_attribute(tree, 0, SVG_X), "0px") ||
           mdsi_names_find(&tree->words, "cls-1", 5) != MDSI_NOT_FOUND ||
           mdsi_names_find(&tree->words, "st0", 3) != MDSI_NOT_FOUND;
}

/* Inkscape keeps Illustrator's comment, so its own mark comes first. Sodipodi, from which it was
 * forked, had the same pixel. */
static double assumed_dpi(const mdsi_svg_file *file, const char **reason) {
    const char *version = mdsi_svg_attribute(&file->tree, 0, SVG_INKSCAPE_VERSION);
    double number = 0;
    *reason = "";
    if (version && mds_number_parse(version, &number)) {
        *reason = number < 0.92 ? " (Inkscape before 0.92)" : "";
        return number < 0.92 ? 90 : MDSI_SVG_DPI;
    }
    if (mdsi_svg_attribute(&file->tree, 0, SVG_SODIPODI_VERSION)) {
        *reason = " (Sodipodi)";
        return 90;
    }
    *reason = file->survey.from_illustrator ? " (Illustrator)"
              : looks_like_illustrator(&file->tree)
                  ? " (give --dpi 72 if it is Illustrator's, as it seems)"
                  : "";
    return file->survey.from_illustrator ? 72 : MDSI_SVG_DPI;
}

static double choose_dpi(const mdsi_svg_file *file) {
    if (file->reader->options->dpi > 0) {
        return file->reader->options->dpi;
    }
    const char *reason = NULL;
    const double dpi = assumed_dpi(file, &reason);
    mdsi_note(file->reader->messages, "%d dpi assumed%s", (int)dpi, reason);
    return dpi;
}

/* The root's width or height; negative if it leaves that to whoever shows it. A size in CSS
 * counts only where the attribute gives none: beside one, it fits the drawing into a web page. */
static mdsi_svg_length side_of(mdsi_svg_file *file, const mdsi_svg_style *style, mdsi_svg_key key) {
    const char *text = mdsi_svg_attribute(&file->tree, 0, key);
    text = text && *text ? text : mdsi_svg_geometry(style, key);
    mdsi_svg_length length = {-1, NULL};
    if (text && *text && !mdsi_svg_length_parse(text, &length) && !mdsi_svg_is(text, "auto")) {
        mdsi_svg_fault_add(&file->bad_values, file->tree.nodes[0].line, text);
    }
    return length.value < 0 || mdsi_svg_length_is_percentage(length) ? (mdsi_svg_length){-1, NULL}
                                                                     : length;
}

static bool is_in_pixels(mdsi_svg_length side) {
    return side.value >= 0 && mdsi_svg_length_unit(side) == MDS_UNIT_NONE;
}

/* Fills in the sides that are missing. `box` is the view box, or NULL. */
static mdsi_vec complete_size(mdsi_vec size, const double *box) {
    if (!box) {
        return (mdsi_vec){size.x > 0 ? size.x : DEFAULT_SIZE, size.y > 0 ? size.y : DEFAULT_SIZE,
                          0};
    }
    const double scale = size.x > 0 ? size.x / box[2] : size.y > 0 ? size.y / box[3] : 1;
    return (mdsi_vec){size.x > 0 ? size.x : box[2] * scale, size.y > 0 ? size.y : box[3] * scale,
                      0};
}

static double tidy(double value, double size) {
    return mdsi_svg_whole(value * MDSI_SVG_TICKS, size * MDSI_SVG_TICKS) / MDSI_SVG_TICKS;
}

/* The origin is the page's bottom-left corner, unless the file says where it is. */
static mds_status place(mdsi_svg_file *file, mdsi_svg_page *page, double scale, bool has_page) {
    mdsi_vec origin = {0, page->sized ? page->size.y : 0, 0};
    double given[2];
    if (mdsi_svg_numbers_parse(mdsi_svg_attribute(&file->tree, 0, SVG_DATA_ORIGIN), given, 2) ==
        2) {
        origin = mdsi_map_point(&page->view, (mdsi_vec){given[0], given[1], 0});
    }
    page->map = mdsi_svg_matrix(scale, 0, 0, -scale, -scale * origin.x, scale * origin.y);
    const double size = scale * (mdsi_magnitude(origin) + mdsi_magnitude(page->size));
    const double box[] = {tidy(-scale * origin.x, size),
                          tidy(scale * (origin.y - page->size.y), size),
                          tidy(scale * page->size.x, size), tidy(scale * page->size.y, size)};
    mds_error *error = file->reader->error;
    return mdsi_locate(error,
                       mds_document_set_page(file->reader->document, has_page ? box : NULL, error),
                       file->tree.nodes[0].line, NULL);
}

mds_status mdsi_svg_page_open(mdsi_svg_file *file, const mdsi_svg_style *style,
                              mdsi_svg_metrics *metrics, mdsi_svg_page *page) {
    const mdsi_svg_tree *tree = &file->tree;
    const mdsi_svg_length width = side_of(file, style, SVG_WIDTH);
    const mdsi_svg_length height = side_of(file, style, SVG_HEIGHT);
    double box[4];
    const bool has_box = mdsi_svg_view_box_parse(mdsi_svg_attribute(tree, 0, SVG_VIEW_BOX), box);
    mds_unit unit = mdsi_svg_length_unit(is_in_pixels(width) || width.value < 0 ? height : width);
    const bool physical =
        has_box && unit != MDS_UNIT_NONE && !is_in_pixels(width) && !is_in_pixels(height);
    const double dpi = physical ? MDSI_SVG_DPI : choose_dpi(file);
    if (unit == MDS_UNIT_NONE) {
        unit = dpi == MDSI_SVG_DPI ? MDS_UNIT_PX : dpi == 72 ? MDS_UNIT_PT : MDS_UNIT_MM;
    }
    file->reader->document->unit = unit;
    metrics->dpi = dpi;

    const mdsi_vec given = {mdsi_svg_length_resolve(width, metrics, SVG_ALONG_X),
                            mdsi_svg_length_resolve(height, metrics, SVG_ALONG_Y), 0};
    page->size = complete_size(given, has_box ? box : NULL);
    page->sized = has_box || given.y > 0;
    page->empty = given.x == 0 || given.y == 0;
    page->view =
        has_box ? mdsi_svg_view_box_map(box, mdsi_svg_attribute(tree, 0, SVG_PRESERVE_ASPECT_RATIO),
                                        page->size)
                : MDSI_IDENTITY;
    metrics->root_viewport = page->size;
    metrics->viewport = has_box ? (mdsi_vec){box[2], box[3], 0} : page->size;
    return place(file, page, mds_unit_factor(MDS_UNIT_IN, unit) / dpi,
                 has_box || (given.x > 0 && given.y > 0));
}

static mds_status map_curves(mdsi_curve_list *curves, const mdsi_affine *map, mds_error *error) {
    for (size_t i = 0; i < curves->count; i++) {
        mds_curve *mapped = NULL;
        MDSI_CHECK(
            mdsi_locate(error, mdsi_curve_map(curves->items[i], map, 0, &mapped, error), 0, NULL));
        mds_curve_free(curves->items[i]);
        curves->items[i] = mapped;
    }
    return MDS_OK;
}

mds_status mdsi_svg_page_close(mdsi_svg_file *file, const mdsi_svg_page *page) {
    mds_document *document = file->document;
    if (page->sized || document->curves.count == 0) {
        return MDS_OK;
    }
    const mdsi_affine lift = mdsi_svg_matrix(1, 0, 0, 1, 0, -mdsi_document_bounds(document).min.y);
    for (size_t i = 0; i < document->clip_count; i++) {
        MDSI_CHECK(map_curves(&document->clips[i].stencil->curves, &lift, file->reader->error));
    }
    return map_curves(&document->curves, &lift, file->reader->error);
}

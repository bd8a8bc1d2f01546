/* The file being read, as the parts of the reader share it. */
#ifndef MDSI_SVG_FILE_H
#define MDSI_SVG_FILE_H

#include "formats/font/font.h"
#include "formats/svg/sheet.h"
#include "formats/svg/values.h"
#include "formats/svg/variables.h"

/* What a quick look at the bytes says before they are parsed. It may find more than is there. */
typedef struct mdsi_svg_survey {
    size_t definitions; /* see mdsi_svg_is_definition */
    bool has_sheets, has_clips, has_text;
    bool recolors;   /* some filter does */
    bool needs_tree; /* any element may depend on any other */
    bool has_layers; /* Inkscape's */
    bool from_illustrator;
    size_t linked_sheets;
} mdsi_svg_survey;

mdsi_svg_survey mdsi_svg_survey_of(const mdsi_input *input);

/* A kind of fault that is reported once, where it first occurs. */
typedef struct mdsi_svg_fault {
    size_t count;
    size_t line;
    char excerpt[24];
} mdsi_svg_fault;

/* See instances.c. */
typedef struct mdsi_svg_cost {
    double total;
    double points; /* the real ones among that */
} mdsi_svg_cost;

typedef struct mdsi_svg_file {
    mdsi_reader *reader;
    mds_document *document; /* the reader's, which at times is a stencil instead */
    mdsi_svg_survey survey;
    mdsi_svg_tree tree;
    mdsi_svg_sheet sheet;
    mdsi_svg_variables variables;
    bool draws_text;
    mdsi_fonts *fonts; /* from the first text on */
    double work; /* steps left for styles and names, whose cost can grow faster than the file */
    mdsi_svg_cost copies;
    mdsi_names texts; /* values that must outlast their element */
    mdsi_tally left_out;
    mdsi_svg_fault bad_data;
    mdsi_svg_fault bad_values;
    mdsi_svg_fault cycles;
    size_t pages; /* Inkscape's */
    size_t faded_coats;
    bool flattened_paint;
} mdsi_svg_file;

static inline bool mdsi_svg_expands(const mdsi_svg_file *file, unsigned what) {
    return mdsi_reader_expands(file->reader, what, MDS_STROKES_PAINT);
}

void mdsi_svg_fault_add(mdsi_svg_fault *fault, size_t line, const char *text);

/* Takes `steps` from the work left, and fails if that was the last of it. */
mds_status mdsi_svg_spend(mdsi_svg_file *file, size_t node, double steps);

/* What a percentage in this attribute refers to. */
mdsi_svg_axis mdsi_svg_axis_of(mdsi_svg_key key);

/* A length attribute in user units, or `otherwise` if it is missing or malformed. */
double mdsi_svg_length_of(mdsi_svg_file *file, size_t node, mdsi_svg_key key,
                          const mdsi_svg_metrics *metrics, double otherwise);

/* The map that fits the node's view box, if it has one, into a viewport at the origin. Then
 * `*viewport` becomes the size of that box. */
mdsi_affine mdsi_svg_view_of(const mdsi_svg_tree *tree, size_t node, mdsi_vec size,
                             mdsi_vec *viewport);

/* These refuse copies that would pass the limit, and mark the cycles of `use` in them: those of all
 * `use` elements that are drawn, and those of a node. `what` is a plural for the message. */
mds_status mdsi_svg_check_instances(mdsi_svg_file *file);
mds_status mdsi_svg_charge_copies(mdsi_svg_file *file, size_t node, double copies,
                                  const char *what);
mds_status mdsi_svg_afford_copies(mdsi_svg_file *file, mdsi_svg_cost cost, size_t node,
                                  const char *what);

/* Gives the notes and warnings that reading has gathered. */
void mdsi_svg_report(mdsi_svg_file *file);

#endif

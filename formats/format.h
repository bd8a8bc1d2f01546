/* What a format says about itself. A new format is one folder, and one row in table.c. */
#ifndef MDSI_FORMAT_H
#define MDSI_FORMAT_H

#include "formats/reader.h"
#include "formats/writer.h"

#define MDSI_MAX_CAD_DEGREE 25
#define MDSI_UNIT_BIT(unit) (1U << (unsigned)(unit))
#define MDSI_CAD_UNITS \
    (MDSI_UNIT_BIT(MDS_UNIT_MM) | MDSI_UNIT_BIT(MDS_UNIT_CM) | MDSI_UNIT_BIT(MDS_UNIT_M) | \
     MDSI_UNIT_BIT(MDS_UNIT_IN) | MDSI_UNIT_BIT(MDS_UNIT_FT))

typedef enum mdsi_rational {
    MDSI_RATIONAL_ANY = 0,
    MDSI_RATIONAL_ELLIPSES, /* only pieces that mdsi_arc_from_bezier accepts */
    MDSI_RATIONAL_NONE
} mdsi_rational;

/* The curves that a writer can print. The pipeline lowers a document to this. */
typedef struct mdsi_target {
    mds_form form; /* the default, until the pipeline settles it */
    int max_degree;
    mdsi_rational rational;
    int max_dimension;
    unsigned units; /* MDSI_UNIT_BITs, or 0 for all; any other unit becomes millimetres */
    bool rounds;    /* the writer wants some of a given tolerance to shorten its numbers */
    bool packed;    /* under a tolerance, curves are quantized to what packs smallest */
} mdsi_target;

typedef struct mdsi_format {
    const char *name;
    const char *extensions[4]; /* lower case, no dot, the usual one first */
    bool binary;               /* its bytes are never decoded as text */
    bool lossless;             /* it holds our model as it is, so reading it needs no compaction */
    bool loose;                /* its entities are chained into curves after reading */
    bool painted;              /* it holds fills and the width, caps and dashes of strokes */
    bool solids;               /* it holds faces and solids */
    bool unmarked; /* it has no signature, so a damaged file of another format may pass for it */
    mdsi_target target;

    /* Optional. Changes the target for these options, or refuses them. `target->form` is already
     * the form asked for, or the default. */
    mds_status (*adjust)(const mds_options *options, mdsi_target *target, mds_error *error);

    /* Whether the input, gunzipped and decoded, starts like this format. It may accept variants
     * that `read` refuses by name. */
    bool (*sniff)(const mdsi_input *input);
    mds_status (*read)(mdsi_reader *reader);
    mds_status (*write)(mdsi_writer *writer);
} mdsi_format;

/* By name or extension, in any letter case; NULL if there is none. */
const mdsi_format *mdsi_format_named(const char *name);

/* The same, or an error that lists the formats. */
mds_status mdsi_format_find(const char *name, const mdsi_format **format, mds_error *error);

/* The first binary format, or the first text format, whose sniffer accepts the input; or NULL. */
const mdsi_format *mdsi_format_sniff(const mdsi_input *input, bool binary);

/* Writes "mdz, mds, ..." for a message, and returns `text`. */
#define MDSI_FORMAT_LIST_SIZE 128
const char *mdsi_format_list(char text[MDSI_FORMAT_LIST_SIZE]);

#endif

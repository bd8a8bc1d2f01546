/* The state of one archive that is being written or read, and the parts that it is made of.
 * docs/mdz.md and docs/mdz-2.md specify the format, and nothing that they say may ever change. */
#ifndef MDSI_MDZ_CODEC_H
#define MDSI_MDZ_CODEC_H

#include "formats/format.h"
#include "formats/mdz/reals.h"
#include "formats/mdz/recognize.h"
#include "formats/mdz/steps.h"
#include "formats/mdz/stream.h"

#define MDZ_KNOWN_SLOTS 1021
#define MDZ_ORIGINALS 1024

/* What the parts of a document count for in its bulk, which is about their bytes in memory. */
enum { MDZ_SHAPE_BULK = 128, MDZ_CURVE_BULK = 192, MDZ_POINT_BULK = 32, MDZ_ENTRY_BULK = 8 };

/* The last double that went with a whole number. */
typedef struct mdsi_mdz_known {
    int64_t key; /* 0 for none */
    double value;
} mdsi_mdz_known;

/* What splines remember. Zeroed is empty. */
typedef struct mdsi_mdz_splines {
    mdsi_mdz_known coordinates[MDZ_KNOWN_SLOTS], lengths[MDZ_KNOWN_SLOTS];
    double at[3];
    int last_bases[3];
} mdsi_mdz_splines;

/* The arrays of the spline in hand, kept from one to the next. */
typedef struct mdsi_mdz_arrays {
    int *degrees, *continuities;
    double *breaks, *points, *weights, *entries;
    const double **connections;
    size_t capacities[7];
} mdsi_mdz_arrays;

/* A path that was stored in full: the step that moved to it, and the count of its segments. */
typedef struct mdsi_mdz_original {
    size_t move, length;
    bool closed;
} mdsi_mdz_original;

typedef struct mdsi_mdz_copies {
    size_t count; /* of originals so far; their numbers go round */
    size_t last;  /* the number of the last path, or of its original */
    bool was_copy;
    mdsi_mdz_original originals[MDZ_ORIGINALS];
    size_t moves[1 << MDZ_HASH_BITS];    /* by a hash of the numbers of two paths in a row */
    uint16_t by_hash[4 * MDZ_ORIGINALS]; /* the writer's index of the originals */
} mdsi_mdz_copies;

/* The names, or the layers, and the last one used. */
typedef struct mdsi_mdz_texts {
    mdsi_names known;
    const char *last; /* in `known`, or NULL */
    size_t last_index;
} mdsi_mdz_texts;

typedef struct mdsi_mdz_styles {
    mds_style last;
    bool changed; /* the last shape's style was not that of the one before */
    mdsi_mdz_texts texts[2];
    mds_color colors[256]; /* the latest first */
    int color_count;
    char *text;
    size_t text_capacity;
    double *dashes; /* those of `last` */
    size_t dash_capacity;
} mdsi_mdz_styles;

/* A part is a segment, or a control point or a weight of a spline. */
typedef enum mdsi_mdz_phrase_kind {
    MDZ_FRAME_PHRASE,
    MDZ_STYLE_PHRASE,
    MDZ_CURVE_PHRASE,
    MDZ_PART_PHRASE,
    MDZ_BOUND_PHRASE
} mdsi_mdz_phrase_kind;

/* What the memory's keys are made from. */
typedef struct mdsi_mdz_phrases {
    mdsi_mdz_phrase_kind kind; /* of the one in hand */
    uint32_t part, last_curve; /* hashes of the last whole ones */
    uint32_t curve, drawing;   /* hashes of those in hand, so far */
    uint32_t drawing_count;
} mdsi_mdz_phrases;

typedef struct mdsi_mdz_codec {
    mdsi_mdz_coder coder;

    /* From here to the history of `steps`, zeroed is the start. */
    mdsi_reader *reader; /* NULL when writing */
    mds_error *error;
    uint64_t points_left, bulk_left; /* of what the header declared */
    double page[4];
    mdsi_mdz_grid other_grid; /* the one before the present one */
    bool was_path, was_outline, was_closed;
    mdsi_mdz_plane plane; /* of the last path */
    mdsi_mdz_recent values, radii;
    mdsi_mdz_phrases phrases;
    double radius; /* of the last circular arc, in quarters of a step */
    mdsi_mdz_reals reals;
    mdsi_mdz_styles styles;
    mdsi_mdz_arrays arrays;
    mdsi_mdz_splines splines;
    mdsi_mdz_copies copies;
    mdsi_mdz_steps steps;
} mdsi_mdz_codec;

/* How the writer will store a curve. */
typedef struct mdsi_mdz_plan {
    mdsi_mdz_grid grid;
    bool path, outline;
    uint32_t hash; /* of a path, wherever it lies */
} mdsi_mdz_plan;

/* Fills one plan for each curve. */
void mdsi_mdz_plan_curves(const mdsi_curve_list *curves, mdsi_mdz_plan *plans);

/* Changes those plans for version 2, after a curve on this grid that was an outline or not. */
void mdsi_mdz_plan_further(const mdsi_curve_list *curves, mdsi_mdz_grid grid, bool outlines,
                           mdsi_mdz_plan *plans);

/* Ends a phrase and starts the next. Version 1 has none. */
void mdsi_mdz_phrase(mdsi_mdz_codec *codec, mdsi_mdz_phrase_kind kind);

/* Fails if the stream is damaged, or memory ran out. */
mds_status mdsi_mdz_check(mdsi_mdz_codec *codec);

/* What a drawing counts for against its budget. */
uint64_t mdsi_mdz_bulk(const mds_document *document);

/* Forgets the last drawing's texts and style, and keeps its colours. */
void mdsi_mdz_start_styles(mdsi_mdz_codec *codec);

/* Takes from what the header declared, before memory is spent on it. */
mds_status mdsi_mdz_charge(mdsi_mdz_codec *codec, uint64_t points, uint64_t bulk);

/* These write what they are given, or else add what they read to the reader's document. */
mds_status mdsi_mdz_code_style(mdsi_mdz_codec *codec, const mds_style *given);
mds_status mdsi_mdz_code_path(mdsi_mdz_codec *codec, const mds_curve *given, uint32_t hash);
mds_status mdsi_mdz_code_spline(mdsi_mdz_codec *codec, const mds_curve *given);

/* Codes the end of a segment unless it closes the path, and takes the step there. */
mdsi_mdz_past *mdsi_mdz_code_end(mdsi_mdz_codec *codec, const mdsi_mdz_pen *pen,
                                 const mdsi_mdz_outlook *outlook, mdsi_mdz_type role, bool closes,
                                 mdsi_mdz_segment *segment);

/* Codes the rest of an outline's segment. False, with nothing done, if it is the same as a path's.
 */
bool mdsi_mdz_code_outline_segment(mdsi_mdz_codec *codec, const mdsi_mdz_pen *pen,
                                   const mdsi_mdz_outlook *outlook, bool closes,
                                   mdsi_mdz_segment *segment);

/* Codes whether the next path is a copy, and returns its original or NULL. */
const mdsi_mdz_original *mdsi_mdz_code_copy(mdsi_mdz_codec *codec, const mdsi_mdz_tracer *given,
                                            uint32_t hash);

/* A segment of an original, moved to the pen. */
mdsi_mdz_segment mdsi_mdz_replay(const mdsi_mdz_codec *codec, const mdsi_mdz_original *original,
                                 size_t index, const mdsi_mdz_pen *pen);

/* Numbers the path whose segments were the last `length` steps. */
void mdsi_mdz_add_original(mdsi_mdz_codec *codec, size_t length, bool closed);

/* The numbers of a segment beyond its end. `past` is the record of its step. */
void mdsi_mdz_code_shape(mdsi_mdz_codec *codec, const mdsi_mdz_pen *pen,
                         const mdsi_mdz_outlook *outlook, mdsi_mdz_segment *segment,
                         mdsi_mdz_past *past);

/* The control points of a spline whose layout is known, into codec->arrays.points. */
mds_status mdsi_mdz_code_points(mdsi_mdz_codec *codec, const mdsi_layout *layout, size_t count,
                                int dimension, bool closed, const double *given);

/* Codes the bound of the drawing that has just been coded. */
double mdsi_mdz_code_bound(mdsi_mdz_codec *codec, const mdsi_mdz_drawing *given);

/* Codes one drawing. It is `given`, or else goes into the empty document of codec->reader. */
mds_status mdsi_mdz_code_drawing(mdsi_mdz_codec *codec, const mds_document *given);

#endif

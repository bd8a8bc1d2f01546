/* The options of reading, converting and writing, and the report of what was done. */
#ifndef MDSPLINE_OPTIONS_H
#define MDSPLINE_OPTIONS_H

#include <mdspline/document.h>

typedef enum mds_form {
    MDS_FORM_DEFAULT = 0, /* the output format's own */
    MDS_FORM_MD,          /* the MD-spline with the fewest control points found */
    MDS_FORM_KEEP,
    MDS_FORM_BSPLINE, /* one degree throughout, continuities kept */
    MDS_FORM_BEZIER,  /* every join C0 */
    MDS_FORM_NATIVE,  /* lines, arcs, and one B-spline for each smooth run between them */
    MDS_FORM_ARCS,    /* lines and circular arcs */
    MDS_FORM_POLYLINE
} mds_form;

typedef enum mds_view {
    MDS_VIEW_AUTO = 0, /* a planar drawing is laid flat; anything else is seen from the top */
    MDS_VIEW_TOP,
    MDS_VIEW_FRONT,
    MDS_VIEW_RIGHT,
    MDS_VIEW_ISO
} mds_view;

typedef enum mds_fit {
    MDS_FIT_NONE = 0,
    MDS_FIT_POINTS, /* a polyline stands for a smooth curve through its vertices */
    MDS_FIT_CLOSED  /* the same, going on from the last vertex to the first */
} mds_fit;

typedef enum mds_dxf_version { MDS_DXF_R2000 = 0, MDS_DXF_R12, MDS_DXF_R2004 } mds_dxf_version;

typedef enum mds_weld {
    MDS_WELD_NONE = 0,
    MDS_WELD_ALL,   /* one region: everything that is painted */
    MDS_WELD_COLOR, /* one shape for each colour: what is visible of it */
    MDS_WELD_SHAPE  /* each shape's own painted area */
} mds_weld;

typedef enum mds_strokes {
    MDS_STROKES_AUTO = 0,
    MDS_STROKES_PAINT, /* a stroke is the band that it covers */
    MDS_STROKES_CUT /* curves are cut lines: closed ones bound parts and holes by their nesting */
} mds_strokes;

/* What is turned into outlines. These are bits. */
enum {
    MDS_EXPAND_STROKES = 1,
    MDS_EXPAND_DASHES = 2,
    MDS_EXPAND_MARKERS = 4,
    MDS_EXPAND_TEXT = 8,
    MDS_EXPAND_ALL = 15
};

/* A value of 0 means not given. With no unit and no `percent`, it is in the output's unit. */
typedef struct mds_length {
    double value;
    mds_unit unit;
    bool percent; /* of the diagonal of the bounding box */
} mds_length;

typedef enum mds_severity {
    MDS_NOTE,   /* an assumption or a choice that the user should know */
    MDS_WARNING /* something was left out, repaired or projected */
} mds_severity;

/* Called on the thread that made the library call. `line` is 0 if there is none. */
typedef void (*mds_message_function)(void *context, mds_severity severity, size_t line,
                                     const char *message);

/* Called on the thread that made the library call, with a word for the stage ("reading") and the
 * share of it that is done, from 0 to 1. Returning false ends the call with MDS_ERROR_CANCELLED. */
typedef bool (*mds_progress_function)(void *context, const char *stage, double done);

/* Start from MDS_OPTIONS_INIT: 0 is every field's default, and `size` lets the struct grow. A call
 * that takes options takes NULL too. */
typedef struct mds_options {
    size_t size;
    mds_message_function on_message;
    void *message_context;
    bool strict; /* a warning fails the call */

    /* Reading */
    const char *from;    /* a format's name; by default the content decides */
    mds_unit input_unit; /* replaces the unit that the file gives */
    double dpi;          /* SVG pixels in an inch */
    bool hidden;         /* also read what is hidden, unpainted or switched off */
    const char *layers;  /* keep only shapes that match these comma-separated lists */
    const char *names;
    const char *colors;
    bool no_join;              /* leave the loose entities of CAD files unchained */
    mds_length join_tolerance; /* the widest gap that chaining closes */
    size_t max_input_bytes;    /* after decompression; 1 GiB by default */
    size_t max_control_points; /* 50 million by default */

    /* Converting */
    mds_form form;
    mds_unit unit;
    double scale;
    mds_length width; /* resize the curves' box to this; with `height`, to fit in both */
    mds_length height;
    mds_length tolerance; /* how far the result may be from the input, either way */
    double corner_angle;  /* in degrees: a sharper turn stays a corner under `tolerance` */
    int degree;           /* of MDS_FORM_BSPLINE; by default each curve's highest */
    int max_degree;
    bool polynomial; /* no weights */
    mds_fit fit;     /* needs a tolerance, which then counts from the vertices */
    mds_view view;
    int effort; /* 1 (fastest) to 9 (smallest) */
    int jobs;   /* threads, 1 by default; the result never depends on it */

    /* Writing */
    bool gzip; /* also implied by a path that ends in .gz or .svgz */
    mds_dxf_version dxf_version;
    const char *to;      /* a format's name; by default the path's extension decides */
    const char *program; /* the program that is to read the output; other options win over it */

    /* From paint to parts. Give these to reading as well, since they decide what a reader keeps.
     * `erase`, `offset`, `faces` and `extrude` imply MDS_WELD_ALL unless another weld is given. */
    mds_weld weld;
    mds_strokes strokes;
    unsigned expand;    /* MDS_EXPAND_ bits */
    const char *erase;  /* comma-separated colours whose paint removes what is under it */
    mds_length offset;  /* grows each region, or shrinks it if negative */
    mds_length extrude; /* solids of this height */
    bool faces;         /* planar faces with holes */
    bool crop;          /* cut at the page */
    bool clean;         /* remove doubled edges, join loose pieces, absorb tiny edges */

    /* More of reading */
    const char *member;    /* one drawing of an archive */
    const char *columns;   /* of a table: "A,B" or "A,B,C" */
    const char *font_dirs; /* comma-separated folders of fonts, beside the system's */
    const char *font;      /* the family that stands in for a missing one */

    mds_progress_function on_progress;
    void *progress_context;
} mds_options;

/* Start from MDS_REPORT_INIT. Lengths are in `unit`, the output's. */
typedef struct mds_report {
    size_t size;
    size_t curves;
    size_t control_points_before;
    size_t control_points_after;
    mds_unit unit;
    double min[3]; /* the curves' box */
    double max[3];
    double bound;  /* no point moved farther; 0 if only rounding moved any */
    double sliver; /* a tolerance that would absorb the tiny closing edges left; 0 if none */
} mds_report;

#define MDS_OPTIONS_INIT MDS_SIZED(mds_options)
#define MDS_REPORT_INIT MDS_SIZED(mds_report)

#endif

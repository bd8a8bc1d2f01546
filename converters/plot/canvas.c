#include "converters/plot/canvas.h"
#include "formats/common/text/xml.h"
#include "lib/base/error.h"
#include "lib/base/memory.h"
#include <mdspline/files.h>

enum { DEFAULT_WIDTH = 800, MIN_WIDTH = 320, MAX_WIDTH = 20000 };

#define LINE_HEIGHT 22.0
#define LETTER_WIDTH 6.9 /* an estimate: the viewer chooses the font */

const char *mdsi_plot_color(size_t index) {
    static const char *const colors[] = {"#0e7490", "#475569", "#059669", "#2563eb", "#ea8a00",
                                         "#db2777", "#7c3aed", "#dc2626", "#65a30d", "#92400e"};
    return colors[index % MDSI_COUNT(colors)];
}

double mdsi_round_step(double limit) {
    const double power = pow(10, floor(log10(limit)));
    return power * (limit >= 5 * power ? 5 : limit >= 2 * power ? 2 : 1);
}

void mdsi_canvas_write(mdsi_canvas *canvas, const char *markup, const double *numbers,
                       const char *const *strings) {
    for (; *markup; markup++) {
        if (*markup == '$' && numbers) {
            const double value = nearbyint(*numbers++ * 100) / 100 + 0.0;
            mdsi_output_number(&canvas->output, isfinite(value) ? value : 0);
        } else if (*markup == '@' && strings) {
            mdsi_output_text(&canvas->output, *strings++);
        } else {
            mdsi_output_char(&canvas->output, *markup);
        }
    }
}

void mdsi_canvas_label(mdsi_canvas *canvas, double x, double y, const char *anchor,
                       const char *color, const char *text) {
    mdsi_canvas_write(canvas, "<text x=\"$\" y=\"$\" text-anchor=\"@\" fill=\"@\">@</text>\n",
                      MDSI_NUMBERS(x, y), MDSI_STRINGS(anchor, color, text));
}

/* Each kind has a ring of its own size, so that all show where they coincide. */
static const struct {
    const char *name, *color;
    double radius;
} rings[] = {{"open ends", "#dc2626", 5},
             {"doubled edges", "#7c3aed", 9.5},
             {"crossings", "#ea8a00", 7.2},
             {"tiny edges", "#059669", 3},
             {"out of plane", "#2563eb", 11.5}};

static void draw_ring(mdsi_canvas *canvas, int kind, mdsi_vec at, double scale) {
    mdsi_canvas_write(canvas,
                      "<circle cx=\"$\" cy=\"$\" r=\"$\" stroke=\"@\" stroke-width=\"$\"/>\n",
                      MDSI_NUMBERS(at.x, at.y, rings[kind].radius * scale, 2 * scale),
                      MDSI_STRINGS(rings[kind].color));
}

void mdsi_canvas_mark(mdsi_canvas *canvas, mdsi_mark mark, mdsi_vec at, double scale) {
    if (mark >= MDSI_MARK_FAULT) {
        draw_ring(canvas, (int)mark - MDSI_MARK_FAULT, at, scale);
        return;
    }
    static const char disc[] = "M-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0z";
    static const char *const joins[] = {"M-3.6-3.6h7.2v7.2h-7.2z", disc,
                                        "M0-5.2 5.2 0 0 5.2-5.2 0z", "M0-5.6 5 3.4H-5z"};
    const char *outline = mark == MDSI_MARK_END ? "M0-4V4M-4 0H4" : disc;
    const char *paint = mark == MDSI_MARK_END ? "stroke=\"" MDSI_INK "\" stroke-width=\"1.5\""
                                              : "fill=\"#fff\" stroke=\"" MDSI_MUTED "\"";
    if (mark < MDSI_MARK_END) {
        outline = joins[mark % MDSI_MARK_GEOMETRIC];
        paint = mark < MDSI_MARK_GEOMETRIC ? "fill=\"" MDSI_INK "\" stroke=\"#fff\""
                                           : "fill=\"#facc15\" stroke=\"" MDSI_INK "\"";
    }
    mdsi_canvas_write(canvas, "<path transform=\"translate($ $)scale($)\" d=\"@\" @/>\n",
                      MDSI_NUMBERS(at.x, at.y, scale), MDSI_STRINGS(outline, paint));
}

static bool is_geometric(const mds_space *space, size_t break_index) {
    return mdsi_space_parametric_continuity(space, break_index) < space->continuities[break_index];
}

mdsi_mark mdsi_join_mark(const mds_space *space, size_t break_index) {
    const int order = space->continuities[break_index];
    const int kind = is_geometric(space, break_index) ? MDSI_MARK_GEOMETRIC : MDSI_MARK_PARAMETRIC;
    return (mdsi_mark)(kind + (order < MDSI_TOP_MARK ? order : MDSI_TOP_MARK));
}

void mdsi_join_name(const mds_space *space, size_t break_index, char name[16]) {
    mdsi_print(name, 16, "%c%d", is_geometric(space, break_index) ? 'G' : 'C',
               space->continuities[break_index]);
}

/* Entries are the degrees, then the marks. */
static bool name_entry(const mdsi_legend *legend, int entry, char *name, size_t size) {
    const int mark = entry - MDSI_MAX_ORDER;
    if (mark < 0) {
        mdsi_print(name, size, "degree %d", entry);
        return legend->degrees[entry];
    }
    if (mark >= MDSI_MARK_FAULT) {
        const size_t count = legend->faults[mark - MDSI_MARK_FAULT];
        mdsi_print(name, size, "%s: %zu", rings[mark - MDSI_MARK_FAULT].name, count);
        return count > 0;
    }
    if (mark < MDSI_MARK_END) {
        const int order = mark % MDSI_MARK_GEOMETRIC;
        mdsi_print(name, size, "%c%d%s join", mark < MDSI_MARK_GEOMETRIC ? 'C' : 'G', order,
                   order == MDSI_TOP_MARK ? "+" : "");
    } else {
        mdsi_print(name, size, "%s", mark == MDSI_MARK_END ? "open end" : "control point");
    }
    return legend->marks[mark];
}

static void draw_entry(mdsi_canvas *canvas, int entry, const char *name, mdsi_vec at) {
    if (entry < MDSI_MAX_ORDER) {
        mdsi_canvas_write(canvas, "<path d=\"M$ $h14\" stroke=\"@\" stroke-width=\"4\"/>\n",
                          MDSI_NUMBERS(at.x + 2, at.y - 4),
                          MDSI_STRINGS(mdsi_plot_color((size_t)entry)));
    } else {
        mdsi_canvas_mark(canvas, (mdsi_mark)(entry - MDSI_MAX_ORDER),
                         (mdsi_vec){at.x + 12, at.y - 4, 0},
                         entry < MDSI_MAX_ORDER + MDSI_MARK_FAULT ? 1 : 0.75);
    }
    mdsi_canvas_label(canvas, at.x + 24, at.y, "start", MDSI_INK, name);
}

/* Flows the entries into lines below `y`, and returns the last baseline. */
static double flow_legend(mdsi_canvas *canvas, const mdsi_legend *legend, double y, bool draw) {
    double x = INFINITY;
    for (int entry = 0; entry < MDSI_MAX_ORDER + MDSI_MARK_COUNT; entry++) {
        char name[40];
        if (!name_entry(legend, entry, name, sizeof name)) {
            continue;
        }
        const double width = 24 + LETTER_WIDTH * (double)strlen(name);
        if (x + width > canvas->options.width - MDSI_MARGIN / 2) {
            x = MDSI_MARGIN / 2;
            y += LINE_HEIGHT;
        }
        if (draw) {
            draw_entry(canvas, entry, name, (mdsi_vec){x, y, 0});
        }
        x += width + 8;
    }
    return y;
}

mds_status mdsi_canvas_prepare(mdsi_canvas *canvas, const mds_plot_options *options,
                               mds_error *error) {
    *canvas = (mdsi_canvas){0};
    mds_plot_options *own = &canvas->options;
    MDSI_CHECK(mdsi_copy_sized(own, sizeof *own, options, "MDS_PLOT_OPTIONS_INIT", error));
    own->width = own->width ? own->width : DEFAULT_WIDTH;
    if (own->width < MIN_WIDTH || own->width > MAX_WIDTH) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT, "a plot is %d to %d pixels wide, not %d",
                         MIN_WIDTH, MAX_WIDTH, own->width);
    }
    if ((unsigned)own->detail > MDS_DETAIL_ALL || (unsigned)own->view > MDS_VIEW_ISO) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT, "no such detail or view");
    }
    canvas->top = own->title ? 30 : 0;
    return MDS_OK;
}

mds_status mdsi_canvas_start(mdsi_canvas *canvas, const char *path, double height,
                             const mdsi_legend *legend, mds_error *error) {
    if (!path) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT, "a plot needs a path");
    }
    bool gzip = false;
    (void)mds_format_of_path(path, &gzip);
    MDSI_CHECK(mdsi_output_open(&canvas->output, path, gzip, error));
    const double width = canvas->options.width;
    const double rule = ceil(canvas->top + height);
    const double caption = flow_legend(canvas, legend, rule + 2, false) + LINE_HEIGHT;
    const double total = caption + 15;
    mdsi_canvas_write(
        canvas,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"$\" height=\"$\" viewBox=\"0 0 $ $\" "
        "font-family=\"Helvetica, Arial, sans-serif\" font-size=\"13\" fill=\"none\" "
        "stroke-linecap=\"round\" stroke-linejoin=\"round\">\n"
        "<rect x=\".5\" y=\".5\" width=\"$\" height=\"$\" rx=\"8\" fill=\"#fff\" stroke=\"@\"/>\n"
        "<path d=\"M1 $H$\" stroke=\"" MDSI_FAINT "\"/>\n",
        MDSI_NUMBERS(width, total, width, total, width - 1, total - 1, rule + 0.5, width - 1),
        MDSI_STRINGS("#d1d5db"));
    if (canvas->options.title) {
        mdsi_output_text(&canvas->output, "<text x=\"18\" y=\"28\" font-size=\"16\" "
                                          "font-weight=\"bold\" fill=\"" MDSI_INK "\">");
        (void)mdsi_xml_escape(&canvas->output, canvas->options.title);
        mdsi_output_text(&canvas->output, "</text>\n");
    }
    flow_legend(canvas, legend, rule + 2, true);
    mdsi_canvas_label(canvas, MDSI_MARGIN / 2, caption, "start", MDSI_MUTED, legend->caption);
    return MDS_OK;
}

mds_status mdsi_canvas_finish(mdsi_canvas *canvas, mds_error *error) {
    mdsi_output_text(&canvas->output, "</svg>\n");
    const mds_status status = mdsi_output_commit(&canvas->output, NULL, NULL, error);
    mdsi_output_free(&canvas->output);
    return status;
}

#include "formats/step/printer.h"

/* Keeps lines well under the 256 bytes that old readers take. */
#define ITEMS_PER_LINE 6

static void put_pattern(mdsi_output *output, const char *pattern, va_list arguments) {
    for (;; pattern++) {
        const size_t plain = strcspn(pattern, "%#~");
        mdsi_output_bytes(output, pattern, plain);
        pattern += plain;
        if (*pattern == '%') {
            mdsi_output_text(output, va_arg(arguments, const char *));
        } else if (*pattern == '#') {
            mdsi_output_char(output, '#');
            mdsi_output_integer(output, va_arg(arguments, int64_t));
        } else if (*pattern == '~') {
            mdsi_output_real(output, va_arg(arguments, double));
        } else {
            return;
        }
    }
}

void mdsi_step_put(mdsi_step_printer *printer, const char *pattern, ...) {
    va_list arguments;
    va_start(arguments, pattern);
    put_pattern(printer->output, pattern, arguments);
    va_end(arguments);
}

int64_t mdsi_step_start(mdsi_step_printer *printer, const char *pattern, ...) {
    mdsi_step_put(printer, "#=", ++printer->count);
    va_list arguments;
    va_start(arguments, pattern);
    put_pattern(printer->output, pattern, arguments);
    va_end(arguments);
    return printer->count;
}

void mdsi_step_separate(mdsi_step_printer *printer, size_t index) {
    if (index > 0) {
        mdsi_output_text(printer->output, index % ITEMS_PER_LINE ? "," : ",\n");
    }
}

void mdsi_step_put_list(mdsi_step_printer *printer, const mdsi_ids *list) {
    for (size_t i = 0; i < list->count; i++) {
        mdsi_step_separate(printer, i);
        mdsi_step_put(printer, "#", list->items[i]);
    }
}

int64_t mdsi_step_print_point(mdsi_step_printer *printer, mdsi_vec point) {
    return mdsi_step_start(printer, "CARTESIAN_POINT('',(~,~,~));\n", point.x, point.y, point.z);
}

static int64_t print_direction(mdsi_step_printer *printer, mdsi_vec unit) {
    return mdsi_step_start(printer, "DIRECTION('',(~,~,~));\n", unit.x, unit.y, unit.z);
}

/* Ends that meet are one instance. */
static int64_t print_end(mdsi_step_printer *printer, mdsi_vec point) {
    if (printer->end_id == 0 || !mdsi_equal(point, printer->end)) {
        printer->end = point;
        printer->end_id = mdsi_step_print_point(printer, point);
    }
    return printer->end_id;
}

int64_t mdsi_step_print_frame(mdsi_step_printer *printer, const mdsi_affine *frame) {
    const int64_t origin = mdsi_step_print_point(printer, frame->origin);
    const int64_t z = print_direction(printer, frame->z);
    const int64_t x = print_direction(printer, frame->x);
    return mdsi_step_start(printer, "AXIS2_PLACEMENT_3D('',#,#,#);\n", origin, z, x);
}

/* Readers differ in which trims they trust, so both are given. */
static int64_t print_trimmed(mdsi_step_printer *printer, const mdsi_segment *segment,
                             const char *name, int64_t basis, double from, double to) {
    const int64_t start = print_end(printer, segment->start);
    const int64_t end = print_end(printer, segment->end);
    return mdsi_step_start(
        printer,
        "TRIMMED_CURVE('%',#,(#,PARAMETER_VALUE(~)),(#,PARAMETER_VALUE(~)),.T.,.PARAMETER.);\n",
        name, basis, start, from, end, to);
}

int64_t mdsi_step_print_vector(mdsi_step_printer *printer, mdsi_vec unit) {
    return mdsi_step_start(printer, "VECTOR('',#,1.0);\n", print_direction(printer, unit));
}

static int64_t print_conic(mdsi_step_printer *printer, const mdsi_segment *segment,
                           const char *name) {
    const mdsi_arc *arc = &segment->arc;
    const mdsi_affine frame = mdsi_exchange_frame(arc);
    const int64_t placement = mdsi_step_print_frame(printer, &frame);
    return segment->kind == MDSI_SEGMENT_CIRCLE
               ? mdsi_step_start(printer, "CIRCLE('%',#,~);\n", name, placement, mdsi_norm(arc->u))
               : mdsi_step_start(printer, "ELLIPSE('%',#,~,~);\n", name, placement,
                                 mdsi_norm(arc->u), mdsi_norm(arc->v));
}

/* Prints the multiplicities of the distinct knots, or their values. */
static void put_knots(mdsi_step_printer *printer, bool values) {
    const mdsi_segments *spline = &printer->segments;
    const size_t count = spline->point_count + (size_t)spline->degree + 1;
    for (size_t first = 0, next = 0, index = 0; first < count; first = next) {
        while (next < count && spline->knots[next] == spline->knots[first]) {
            next++;
        }
        mdsi_step_separate(printer, index++);
        if (values) {
            mdsi_output_real(printer->output, spline->knots[first]);
        } else {
            mdsi_output_integer(printer->output, (int64_t)(next - first));
        }
    }
}

static void put_weights(mdsi_step_printer *printer) {
    for (size_t i = 0; i < printer->segments.point_count; i++) {
        mdsi_step_separate(printer, i);
        mdsi_output_real(printer->output, printer->segments.weights[i]);
    }
}

static int64_t print_spline(mdsi_step_printer *printer, const char *name) {
    const mdsi_segments *spline = &printer->segments;
    const size_t last = spline->point_count - 1;
    const int64_t start = print_end(printer, spline->points[0]);
    const int64_t before_inner = printer->count;
    for (size_t i = 1; i < last; i++) {
        mdsi_step_print_point(printer, spline->points[i]);
    }
    const int64_t end = print_end(printer, spline->points[last]);
    const int64_t id = mdsi_step_start(printer,
                                       spline->weights ? "(BOUNDED_CURVE()B_SPLINE_CURVE("
                                                       : "B_SPLINE_CURVE_WITH_KNOTS('%',",
                                       name);
    mdsi_output_integer(printer->output, spline->degree);
    mdsi_step_put(printer, ",(");
    for (size_t i = 0; i <= last; i++) {
        mdsi_step_separate(printer, i);
        mdsi_step_put(printer, "#", i == 0 ? start : i == last ? end : before_inner + (int64_t)i);
    }
    mdsi_step_put(printer, "),.UNSPECIFIED.,%,.U.%(", start == end ? ".T." : ".F.",
                  spline->weights ? ")\nB_SPLINE_CURVE_WITH_KNOTS(" : ",\n");
    put_knots(printer, false);
    mdsi_step_put(printer, "),(");
    put_knots(printer, true);
    mdsi_step_put(printer, "),.UNSPECIFIED.)");
    if (spline->weights) {
        mdsi_step_put(printer, "\nCURVE()GEOMETRIC_REPRESENTATION_ITEM()RATIONAL_B_SPLINE_CURVE((");
        put_weights(printer);
        mdsi_step_put(printer, "))\nREPRESENTATION_ITEM('%'))", name);
    }
    mdsi_step_put(printer, ";\n");
    return id;
}

int64_t mdsi_step_print_basis(mdsi_step_printer *printer, const mdsi_segment *segment,
                              const char *name) {
    const mdsi_segment_kind kind = mdsi_exchange_kind(segment);
    if (kind != MDSI_SEGMENT_LINE) {
        return kind == MDSI_SEGMENT_SPLINE ? print_spline(printer, name)
                                           : print_conic(printer, segment, name);
    }
    const int64_t start = print_end(printer, segment->start);
    const int64_t vector =
        mdsi_step_print_vector(printer, mdsi_normalize(mdsi_sub(segment->end, segment->start)));
    return mdsi_step_start(printer, "LINE('%',#,#);\n", name, start, vector);
}

int64_t mdsi_step_print_segment(mdsi_step_printer *printer, const mdsi_segment *segment,
                                const char *name, bool member) {
    const mdsi_segment_kind kind = mdsi_exchange_kind(segment);
    const bool line = kind == MDSI_SEGMENT_LINE;
    const double turn = 2 * MDSI_PI;
    const double from = line ? 0 : segment->arc.start - turn * floor(segment->arc.start / turn);
    if (kind == MDSI_SEGMENT_SPLINE || (segment->whole && from == 0 && !member)) {
        return mdsi_step_print_basis(printer, segment, name);
    }
    const double range = line ? mdsi_distance(segment->end, segment->start) : segment->arc.sweep;
    return print_trimmed(printer, segment, name, mdsi_step_print_basis(printer, segment, ""), from,
                         from + range);
}

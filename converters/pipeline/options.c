#include "converters/pipeline/options.h"

#include "converters/pipeline/goal.h"
#include "formats/common/io/memory_cap.h"
#include "lib/base/memory.h"

enum { DEFAULT_MAX_INPUT = 1 << 30, MAX_EFFORT = 9, MAX_JOBS = 1024 };

static mds_status check_range(const char *name, double value, double most, mds_error *error) {
    if (!(value >= 0 && value <= most)) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT, "the option %s is %g; it must be 0 to %g", name,
                         value, most);
    }
    return MDS_OK;
}

static mds_status check_ranges(const mds_options *options, mds_error *error) {
    const struct {
        const char *name;
        double value, most;
    } ranges[] = {
        {"input_unit", options->input_unit, MDS_UNIT_PX},
        {"dpi", options->dpi, MDSI_HUGE},
        {"join_tolerance", options->join_tolerance.value, MDSI_HUGE},
        {"form", options->form, MDS_FORM_POLYLINE},
        {"unit", options->unit, MDS_UNIT_PX},
        {"scale", options->scale, MDSI_HUGE},
        {"width", options->width.value, MDSI_HUGE},
        {"height", options->height.value, MDSI_HUGE},
        {"tolerance", options->tolerance.value, MDSI_HUGE},
        {"join_tolerance.unit", options->join_tolerance.unit, MDS_UNIT_PX},
        {"width.unit", options->width.unit, MDS_UNIT_PX},
        {"height.unit", options->height.unit, MDS_UNIT_PX},
        {"tolerance.unit", options->tolerance.unit, MDS_UNIT_PX},
        {"corner_angle", options->corner_angle, 180},
        {"degree", options->degree, MDS_MAX_DEGREE},
        {"max_degree", options->max_degree, MDS_MAX_DEGREE},
        {"fit", options->fit, MDS_FIT_CLOSED},
        {"view", options->view, MDS_VIEW_ISO},
        {"effort", options->effort, MAX_EFFORT},
        {"jobs", options->jobs, MAX_JOBS},
        {"dxf_version", options->dxf_version, MDS_DXF_R2004},
        {"weld", options->weld, MDS_WELD_SHAPE},
        {"strokes", options->strokes, MDS_STROKES_CUT},
        {"expand", options->expand, MDS_EXPAND_ALL},
        {"offset", fabs(options->offset.value), MDSI_HUGE},
        {"offset.unit", options->offset.unit, MDS_UNIT_PX},
        {"extrude", options->extrude.value, MDSI_HUGE},
        {"extrude.unit", options->extrude.unit, MDS_UNIT_PX},
    };
    for (size_t i = 0; i < MDSI_COUNT(ranges); i++) {
        MDSI_CHECK(check_range(ranges[i].name, ranges[i].value, ranges[i].most, error));
    }
    return MDS_OK;
}

static mds_status check_together(const mds_options *options, mds_error *error) {
    const char *fault = NULL;
    if (options->width.percent || options->height.percent) {
        fault = "a width or height is a length, not a percentage: use the scale for that";
    } else if (options->scale > 0 && (options->width.value > 0 || options->height.value > 0)) {
        fault = "give either a scale or a width and height, not both";
    } else if (options->degree > 0 && options->form != MDS_FORM_BSPLINE) {
        fault = "a degree belongs to the form bspline; other forms take a maximum degree";
    } else if (options->max_degree > 0 && options->degree > options->max_degree) {
        fault = "the degree is above the maximum degree";
    } else if (options->fit && !(options->tolerance.value > 0)) {
        fault = "a fit needs a tolerance";
    } else if (options->faces && options->extrude.value > 0) {
        fault = "give either faces or an extrusion, not both";
    }
    return fault ? mdsi_fail(error, MDS_ERROR_ARGUMENT, "%s", fault) : MDS_OK;
}

mds_status mdsi_options_settle(const mds_options *given, mds_options *options, mds_error *error) {
    MDSI_CHECK(mdsi_copy_sized(options, sizeof *options, given, "MDS_OPTIONS_INIT", error));
    if (options->degree > 0 && options->form == MDS_FORM_DEFAULT) {
        options->form = MDS_FORM_BSPLINE;
    }
    if (!options->weld && (options->erase || options->offset.value != 0 || options->faces ||
                           options->extrude.value > 0)) {
        options->weld = MDS_WELD_ALL;
    }
    MDSI_CHECK(check_ranges(options, error));
    MDSI_CHECK(check_together(options, error));
    options->max_input_bytes = options->max_input_bytes ? options->max_input_bytes
                                                        : mdsi_affordable_input(DEFAULT_MAX_INPUT);
    options->max_control_points = options->max_control_points
                                      ? options->max_control_points
                                      : mdsi_affordable_points(MDSI_MAX_POINTS);
    options->effort = options->effort ? options->effort : MDSI_DEFAULT_EFFORT;
    options->jobs = options->jobs ? options->jobs : 1;
    return MDS_OK;
}

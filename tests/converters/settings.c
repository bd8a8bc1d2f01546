/* Options by name. */
#include "tests/support/support.h"

#include <mdspline/mdspline.h>

static mds_settings *settings;

static void create(void) {
    assert_ok(mds_settings_create(&settings, &error));
}

static void destroy(void) {
    mds_settings_free(settings);
}

TestSuite(settings, .init = create, .fini = destroy);

static const mds_options *set(const char *name, const char *text) {
    assert_ok(mds_settings_set(settings, name, text, &error));
    return mds_settings_options(settings);
}

Test(settings, each_kind_of_value_reaches_its_field) {
    cr_assert(set("no-join", NULL)->no_join);
    cr_assert_eq(set("form", "Arcs")->form, MDS_FORM_ARCS);
    cr_assert_eq(set("dxf-version", "r12")->dxf_version, MDS_DXF_R12);
    cr_assert_eq(set("input-units", "feet")->input_unit, MDS_UNIT_FT);
    cr_assert_eq(set("max-input", "3k")->max_input_bytes, 3072);
    cr_assert_eq(set("expand", "text, dashes")->expand, MDS_EXPAND_TEXT | MDS_EXPAND_DASHES);
    cr_assert_eq(set("expand", "all")->expand, MDS_EXPAND_ALL);
    cr_assert_str_eq(set("for", "OpenSCAD")->program, "openscad");
    cr_assert(set("tolerance", "0,1%")->tolerance.percent);
}

Test(settings, a_list_grows_and_other_text_is_replaced) {
    set("layer", "a");
    set("font", "a");
    cr_assert_str_eq(set("layer", "b")->layers, "a,b");
    cr_assert_str_eq(set("font", "b")->font, "b");
}

Test(settings, an_offset_has_either_sign_and_even_zero_implies_a_weld) {
    cr_assert_eq(set("offset", "0")->weld, MDS_WELD_ALL);
    set("weld", "shape");
    const mds_options *options = set("offset", "-250um");
    cr_assert(options->offset.value == -0.25 && options->offset.unit == MDS_UNIT_MM);
    cr_assert_eq(options->weld, MDS_WELD_SHAPE);
}

Test(settings, a_failure_changes_nothing) {
    const mds_options *options = set("width", "2in");
    assert_fails(mds_settings_set(settings, "width", "-1", &error), MDS_ERROR_ARGUMENT, "above 0");
    assert_fails(mds_settings_set(settings, "width", NULL, &error), MDS_ERROR_ARGUMENT, "needs");
    assert_fails(mds_settings_set(settings, "widht", "1", &error), MDS_ERROR_ARGUMENT, "'--width'");
    assert_fails(mds_settings_set(settings, "crop", "no", &error), MDS_ERROR_ARGUMENT, "no value");
    cr_assert(options->width.value == 2 && options->width.unit == MDS_UNIT_IN && !options->crop);
}

static bool cancel(void *context, const char *stage, double done) {
    cr_assert(done >= 0 && done <= 1);
    *(const char **)context = stage;
    return false;
}

Test(settings, progress_is_heard_and_can_cancel_reading) {
    const char *stage = "";
    mds_settings_listen(settings, NULL, cancel, &stage);
    mds_document *document = NULL;
    assert_fails(
        mds_read_file("fixtures/drawing.svg", mds_settings_options(settings), &document, &error),
        MDS_ERROR_CANCELLED, "cancelled");
    cr_assert_str_eq(stage, "reading");
}

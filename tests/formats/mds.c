#include "tests/support/documents.h"

#include <stdio.h>

#define ROOT "<mdspline xmlns='urn:mdspline' version='1'>"
#define LISTS "<breaks>0 1 2</breaks><degrees>2 2</degrees><continuities>1</continuities>"
#define POINTS "<points>0 1 2 3</points>"

Test(mds, every_bit_of_a_document_comes_back_and_is_written_the_same) {
    uint64_t state = 1;
    for (int i = 0; i < 300; i++) {
        mds_document *document = random_document(&state);
        const written first = write_bytes(document, "mds", 0);
        mds_document *again = read_bytes(first);
        assert_same_document(document, again);
        const written second = write_bytes(again, "mds", 0);
        cr_assert_str_eq(first.bytes, second.bytes);
        free(first.bytes);
        free(second.bytes);
        mds_document_free(document);
        mds_document_free(again);
    }
}

/* On [3, 6], the fifth function of the paper's first example has the Bernstein coefficients 0, 0,
 * 1, 5/11 and 2/11. */
Test(mds, the_lists_mean_the_papers_space) {
    mds_document *document =
        read_text(ROOT "<shape><curve dimension='1'><breaks>0 1 3 6 7</breaks>"
                       "<degrees>1 2 4 2</degrees><continuities>0 1 2</continuities>"
                       "<points>0 0 0 0 1 0 0</points></curve></shape></mdspline>",
                  NULL);
    assert_near(point_at(mds_document_curve(document, 0), 4.5).x,
                (6 + 4 * 5.0 / 11 + 2.0 / 11) / 16, 1e-15);
    mds_document_free(document);
}

Test(mds, points_are_cartesian_beside_their_weights) {
    mds_document *document = read_text(
        ROOT "<shape><curve dimension='2'><breaks>0 1</breaks><degrees>2</degrees>"
             "<points>5 0 5 5 0 5</points><weights>1 1 2</weights></curve></shape></mdspline>",
        NULL);
    const mdsi_vec middle = point_at(mds_document_curve(document, 0), 0.5);
    assert_near(middle.x, 3, 1e-15);
    assert_near(middle.y, 4, 1e-15);
    mds_document_free(document);
}

Test(mds, other_spellings_of_the_same_xml_read_the_same) {
    mds_document *plain = read_text(ROOT "<shape><curve dimension='1' closed='true'>" LISTS
                                         "<points>0 1 2 0</points></curve></shape></mdspline>",
                                    NULL);
    mds_document *spelled = read_text(
        "<?xml version='1.0' encoding='ISO-8859-1'?><!-- \xE9 --><m:mdspline version=' 1 ' "
        "xmlns:m='urn:mdspline'><m:shape fill-rule='nonzero' name=''><m:curve closed=' 1 ' "
        "dimension='+1'><m:points>\n0. <![CDATA[+1.0]]> &#50;e0<!-- x --> .0\t</m:points>"
        "<m:degrees>2 02</m:degrees><m:breaks>0 1 20E-1</m:breaks>"
        "<m:continuities>1</m:continuities></m:curve></m:shape></m:mdspline>",
        NULL);
    assert_same_document(plain, spelled);
    mds_document_free(plain);
    mds_document_free(spelled);
}

Test(mds, other_namespaces_are_left_out_with_a_warning) {
    message_log log = {0};
    const mds_options options = logging_options(&log);
    mds_document *document = read_text(
        ROOT "<shape xmlns:x='urn:x' x:id='1'><x:note><curve/>text</x:note></shape></mdspline>",
        &options);
    cr_assert_eq(mds_document_curve_count(document), 0);
    cr_assert(strstr(log.text, "1 x:id attribute") && strstr(log.text, "1 x:note element"), "%s",
              log.text);
    mds_document_free(document);
}

static void assert_refused(const char *text, mds_status status, size_t line, const char *cause) {
    mds_document *document = NULL;
    mds_error error = {0};
    cr_expect_eq(mds_read_memory(text, strlen(text), NULL, &document, &error), status, "%s", text);
    cr_expect(error.line == line && strstr(error.message, cause), "%zu: %s", error.line,
              error.message);
    mds_document_free(document);
}

Test(mds, a_newer_version_is_refused_by_name) {
    assert_refused("<mdspline xmlns='urn:mdspline' version='3' novel='x'/>", MDS_ERROR_UNSUPPORTED,
                   1, "version 3");
}

#define ROOT_2 "<mdspline xmlns='urn:mdspline' version='2'>"

Test(mds, only_stroke_details_make_version_2) {
    mds_document *document = read_text(ROOT_2 "<shape miter-limit='10' dashes=' 1 .5\n0 ' "
                                              "dash-offset='-2' paint-order='stroke'/></mdspline>",
                                       NULL);
    const mds_style *style = mds_document_shape_style(document, 0);
    cr_assert(style->miter_limit == 10 && style->dash_offset == -2 && style->stroke_first);
    cr_assert(style->dash_count == 3 && style->dashes[1] == 0.5);
    mds_document *plain = read_text(ROOT_2 "<shape miter-limit='4' dashes=''/></mdspline>", NULL);
    char *texts[2] = {write_text(document, "mds", NULL), write_text(plain, "mds", NULL)};
    cr_assert(strstr(texts[0], "version=\"2\">\n  <shape miter-limit=\"10\" dashes=\"1 0.5 0\" "
                               "dash-offset=\"-2\" paint-order=\"stroke\">"));
    cr_assert(strstr(texts[1], "version=\"1\">\n  <shape>"));
    mds_free(texts[0]);
    mds_free(texts[1]);
    mds_document_free(document);
    mds_document_free(plain);
}

Test(mds, wrong_stroke_details_are_refused) {
    assert_refused(ROOT "<shape dashes='1'/></mdspline>", MDS_ERROR_INPUT, 1, "needs version");
    assert_refused(ROOT_2 "<shape dashes='1,2'/></mdspline>", MDS_ERROR_INPUT, 1, "with spaces");
    assert_refused(ROOT_2 "<shape dashes='0 0'/></mdspline>", MDS_ERROR_INPUT, 1, "above 0");
    assert_refused(ROOT_2 "<shape miter-limit='.5'/></mdspline>", MDS_ERROR_INPUT, 1, "at least 1");
}

Test(mds, a_fault_is_named_with_its_line) {
    static const char *const faults[][3] = {
        {"", LISTS "<points>0 1 2</points>", "give 4 control points"},
        {"", LISTS "<points>0 1,5 2 3</points>", "decimal point"},
        {"", LISTS "<points>0 NaN 2 3</points>", "'NaN'"},
        {"", LISTS "<points>0 1e101 2 3</points>", "1e+100"},
        {"", LISTS, "<points>"},
        {"", LISTS POINTS POINTS, "second <points>"},
        {"", LISTS POINTS "<weights>1 1</weights>", "one for each control point"},
        {"", LISTS POINTS "<weights>1 0 1 1</weights>", "positive"},
        {"", LISTS POINTS "<knots/>", "cannot hold <knots>"},
        {"", LISTS POINTS "7", "stray text"},
        {"", LISTS POINTS "<connection break='2'>1 0 0 1</connection>", "not a join"},
        {"", LISTS POINTS "<connection break='1'>1 0 1</connection>", "2 by 2"},
        {"", LISTS POINTS "<connection break='1'>1 1 0 1</connection>", "break-point 1"},
        {"", "<breaks>0 0</breaks><degrees>3</degrees>" POINTS, "must rise"},
        {"", "<breaks>0</breaks><degrees>3</degrees>" POINTS, "one more than"},
        {"", "<breaks>0 1</breaks><degrees>2.5</degrees>" POINTS, "whole number"},
        {"", "<breaks>0 1 2</breaks><degrees>2 2</degrees><continuities>2</continuities>" POINTS,
         "must be 0 to 1"},
        {"closed='true'", LISTS POINTS, "marked closed"},
        {"closed='yes'", LISTS POINTS, "closed=\"yes\""},
        {"seam-continuity='1'", LISTS POINTS, "periodic"},
        {"colsed='true'", LISTS POINTS, "unknown attribute 'colsed'"}};
    for (size_t i = 0; i < MDSI_COUNT(faults); i++) {
        char text[512];
        snprintf(text, sizeof text,
                 ROOT "\n<shape>\n<curve dimension='1' %s>%s</curve>\n</shape></mdspline>",
                 faults[i][0], faults[i][1]);
        assert_refused(text, MDS_ERROR_INPUT, 3, faults[i][2]);
    }
}

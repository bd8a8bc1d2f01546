/* The XML layer, as seen through SVG. */
#include "formats/common/text/xml.h"
#include "tests/formats/svg/drawing.h"

#include <stdio.h>

static void assert_name(const char *text, const char *expected) {
    mds_document *document = read_text(text, NULL);
    cr_assert_str_eq(document->shapes[0].style.name, expected);
    mds_document_free(document);
}

#define NAMED(name) PAGE(SQUARE("id='" name "'"))

Test(xml, legacy_encodings_are_read_declared_or_not) {
    assert_name("<?xml version='1.0' encoding='ISO-8859-1'?>" NAMED("t\xFCr"), "tür");
    assert_name("<?xml version='1.0' encoding='windows-1251'?>" NAMED("\xE4\xE0"), "да");
    assert_name("<?xml version='1.0' encoding='Shift_JIS'?>" NAMED("\x89\x7E"), "円");
    assert_name(NAMED("5\x80"), "5€");
}

Test(xml, a_false_declaration_and_blank_lines_before_it_are_forgiven) {
    assert_name("<?xml version='1' standalone='no'?>" NAMED("a"), "a");
    assert_name("\n\n<?xml version='1.0' encoding='UTF-16'?>" NAMED("tür"), "tür");
    assert_name("\xEF\xBB\xBF<?xml version='1.0' encoding='ISO-8859-1'?>" NAMED("tür"), "tür");
}

Test(xml, internal_entities_stand_for_namespaces_values_and_elements) {
    assert_name("<!DOCTYPE svg PUBLIC '-//W3C//DTD SVG 1.1//EN' 'svg11.dtd' [<!ENTITY ns "
                "'http://www.w3.org/2000/svg'><!ENTITY n 'a&amp;b'>"
                "<!ENTITY dot \"<circle r='1' id='&n;&#33;'/>\">]><svg xmlns='&ns;'>&dot;</svg>",
                "a&b!");
}

Test(xml, an_external_entity_is_not_opened) {
    const char *text = "<!DOCTYPE svg [<!ENTITY e SYSTEM 'fixtures/drawing.svg'>]>" PAGE("&e;");
    cr_assert_eq(count_curves(text, NULL), 0);
    assert_says(text, "the entity 'e', which is in another file");
    cr_assert_eq(
        count_curves("<!DOCTYPE svg [<!ENTITY % p SYSTEM 'fixtures/drawing.svg'>%p;]>" NAMED("a"),
                     NULL),
        1);
}

static void assert_laughs_refused(const char *leaf, const char *body) {
    char text[2048];
    FILE *stream = fmemopen(text, sizeof text, "w");
    fprintf(stream, "<!DOCTYPE svg [<!ENTITY a '%s'>", leaf);
    for (int name = 'b'; name <= 'z'; name++) {
        fprintf(stream, "<!ENTITY %c '&%c;&%c;&%c;&%c;'>", name, name - 1, name - 1, name - 1,
                name - 1);
    }
    fprintf(stream, "]>%s", body);
    fclose(stream);
    assert_refused(text, MDS_ERROR_LIMIT, "XML entities");
}

Test(xml, entities_that_multiply_are_refused) {
    assert_laughs_refused("ha", PAGE("<title>&z;</title>"));
    assert_laughs_refused("", NAMED("&z;"));
    assert_laughs_refused("<g/>", PAGE("&z;"));
}

Test(xml, one_large_entity_used_often_is_refused) {
    char *head = repeat_between("<!DOCTYPE svg [<!ENTITY a '", "x", 100000, "'>]><svg><title>");
    char *text = repeat_between(head, "&a;", 10000, "</title></svg>");
    assert_refused(text, MDS_ERROR_LIMIT, "XML entities expand");
    free(text);
    free(head);
}

/* Around `count` repetitions of `format`, which takes the index and the next one. For free(). */
static char *numbered(const char *before, const char *format, int count, const char *after) {
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    fputs(before, stream);
    for (int i = 0; i < count; i++) {
        fprintf(stream, format, i, i + 1);
    }
    fputs(after, stream);
    fclose(stream);
    return text;
}

static void assert_many_refused(const char *before, const char *format, int count,
                                const char *after, const char *expected) {
    char *text = numbered(before, format, count, after);
    assert_refused(text, MDS_ERROR_LIMIT, expected);
    free(text);
}

Test(xml, counts_that_take_the_parser_quadratic_time_are_limited) {
    assert_many_refused("<svg", " a%d=''", 20000, "/>", "more attributes");
    assert_many_refused("<svg>", "<n%d/>", 60000, "</svg>", "different names");
    assert_many_refused("<!DOCTYPE svg [<!ATTLIST g", " a%d (x|y) 'x'", 101, ">]><svg/>",
                        "default attributes");
    assert_name("<!DOCTYPE svg [<!ATTLIST rect id (x|y) 'y'>]>" PAGE(SQUARE("")), "y");
}

/* `most` repetitions are read, with one curve, and one more is refused. */
static void assert_limit(const char *before, const char *format, int most, const char *after,
                         const char *expected) {
    char *text = numbered(before, format, most, after);
    cr_assert_eq(count_curves(text, NULL), 1);
    free(text);
    text = numbered(before, format, most + 1, after);
    assert_refused(text, MDS_ERROR_LIMIT, expected);
    free(text);
}

Test(xml, limits_are_exact_whatever_the_release_of_libxml2) {
    assert_limit("<svg><g", " a%d='>\"'", 2000, "/>" SQUARE("") "</svg>", "more attributes");
    assert_limit("<!DOCTYPE svg [<!ENTITY e \"&#60;g", " a%d=''", 2000,
                 "/>\">]><svg>&e;" SQUARE("") "</svg>", "more attributes");
    assert_limit("<!DOCTYPE svg [", "<!ENTITY e%d '&e%d;'>", 31,
                 "<!ENTITY e31 ''><!ENTITY e32 ''>]><svg id='&e0;'>&e0;" SQUARE("") "</svg>",
                 "limit of 32");
    char *group = numbered("<g", " xmlns:n%d='urn:%d'", 1500, ">");
    char *text = repeat_between("<svg>", group, 3, "</g></g></g></svg>");
    assert_refused(text, MDS_ERROR_LIMIT, "namespaces");
    free(text);
    free(group);
}

Test(xml, a_small_file_may_repeat_an_entity_to_megabytes) {
    char *head = repeat_between("<!DOCTYPE svg [<!ENTITY p 'M0 0h5", " ", 10000, "v4z'>]><svg>");
    char *text = repeat_between(head, "<path d='&p;'/>", 1000, "</svg>");
    cr_assert_eq(count_curves(text, NULL), 1000);
    free(text);
    free(head);
}

Test(xml, nuls_may_follow_the_root_but_not_stand_in_it) {
    static const char after[] = PAGE(SQUARE("")) "\n\0\0";
    static const char inside[] = PAGE("\0" SQUARE(""));
    mds_document *document = NULL;
    assert_fails(mds_read_memory(inside, sizeof inside - 1, NULL, &document, &error),
                 MDS_ERROR_INPUT, "malformed XML");
    assert_ok(mds_read_memory(after, sizeof after, NULL, &document, &error));
    cr_assert_eq(mds_document_curve_count(document), 1);
    mds_document_free(document);
}

Test(xml, an_encoding_that_iconv_lacks_is_a_warning) {
    assert_says("<?xml version='1.0' encoding='CP99'?>" NAMED("\xE4"), "lacks the encoding 'CP99'");
}

Test(xml, an_undeclared_entity_under_an_external_dtd_is_a_warning) {
    assert_says("<!DOCTYPE svg SYSTEM 'svg11.dtd'>" PAGE("&nbsp;"), "'nbsp', which the file does");
}

Test(xml, a_cycle_of_entities_is_named) {
    assert_refused("<!DOCTYPE svg [<!ENTITY a '&b;'><!ENTITY b '&a;'>]>" PAGE("&a;"),
                   MDS_ERROR_LIMIT, "cycle");
    assert_refused("<!DOCTYPE svg [<!ENTITY a '&b;'><!ENTITY b '&a;'>]>" NAMED("&a;"),
                   MDS_ERROR_LIMIT, "cycle");
}

Test(xml, elements_nest_256_deep_and_no_deeper) {
    char *head = repeat_between("<svg>", "<g>", 254, SQUARE(""));
    char *text = repeat_between(head, "</g>", 254, "</svg>");
    cr_assert_eq(count_curves(text, NULL), 1);
    free(text);
    text = repeat_between(head, "<g>", 100000, "");
    assert_refused(text, MDS_ERROR_LIMIT, "256");
    free(text);
    free(head);
}

Test(xml, an_attribute_may_pass_ten_megabytes) {
    char *text = repeat_between("<svg height='9'><path d='M0 0h5", "                ", 700000,
                                "v4z'/></svg>");
    assert_box(text, 0, 5, 5, 9);
    free(text);
}

Test(xml, a_large_file_that_is_cut_anywhere_is_refused_with_its_line) {
    const char *tail = "<g>\n<!-- < --><path d='M0 0H1V1z'/>&amp;</g></svg>";
    for (size_t length = 0; length <= strlen(tail); length++) {
        char *text = repeat_between("<svg>", "<g id='a'/>\r\n", 5000, tail);
        text[strlen(text) - strlen(tail) + length] = '\0';
        mds_document *document = NULL;
        mds_error error;
        const mds_status status = mds_read_memory(text, strlen(text), NULL, &document, &error);
        if (length < strlen(tail)) {
            cr_assert(status == MDS_ERROR_INPUT && error.line >= 5000 && error.line <= 5002 &&
                          !strstr(error.message, "Extra"),
                      "%zu: %s", error.line, error.message);
        } else {
            cr_assert(status == MDS_OK && document->curves.count == 1);
        }
        mds_document_free(document);
        free(text);
    }
}

Test(xml, an_error_has_its_line) {
    const char *text = "\n<svg>\n<g>\n</svg>";
    mds_document *document = NULL;
    mds_error error = {0};
    cr_assert_eq(mds_read_memory(text, strlen(text), NULL, &document, &error), MDS_ERROR_INPUT);
    cr_assert(error.line == 4 && strstr(error.message, "malformed XML"), "%zu: %s", error.line,
              error.message);
}

static bool root_is_svg(const char *text) {
    mdsi_input input;
    assert_ok(mdsi_input_from_memory(text, strlen(text), 1000, &input, &error));
    const bool found = mdsi_xml_root_is(&input, "svg");
    mdsi_input_free(&input);
    return found;
}

Test(xml, the_root_is_found_past_any_prolog) {
    cr_assert(
        root_is_svg("<?xml?><!-- <a> --><!DOCTYPE svg [<!ENTITY e '<b>]>'><!-- ' -->]>\n<p:svg/>"));
    cr_assert_not(root_is_svg("<!-- <svg> --><html><svg/></html>"));
    cr_assert_not(root_is_svg("<svgs/>"));
    cr_assert_not(root_is_svg("<!DOCTYPE svg [<!ENTITY e '<svg>"));
}

Test(xml, markup_is_escaped_and_control_characters_are_replaced) {
    mdsi_output output;
    char *text = NULL;
    size_t size = 0;
    assert_ok(mdsi_output_open(&output, NULL, false, &error));
    cr_assert(mdsi_xml_write_attribute(&output, "a", "<\"&>\n円"));
    cr_assert_not(mdsi_xml_escape(&output, "\x01"));
    assert_ok(mdsi_output_commit(&output, &text, &size, &error));
    cr_assert_str_eq(text, " a=\"&lt;&quot;&amp;&gt;&#10;円\"\xEF\xBF\xBD");
    mdsi_output_free(&output);
    free(text);
}

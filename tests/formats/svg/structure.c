/* Instances, viewports, layers, what is left out, and the limits. */
#include "tests/formats/svg/drawing.h"

#include <stdio.h>

Test(svg_structure, use_takes_either_href_and_may_come_first) {
    assert_points(PAGE("<use href='#a' x='5' transform='scale(2)'/><use xlink:href='#a' "
                       "y='3'/><defs><path id='a' stroke='red' d='M0 0h1'/></defs>"),
                  "10 0 12 0; 0 3 1 3");
}

Test(svg_structure, an_instance_inherits_from_its_use) {
    cr_assert_eq(
        last_style(PAGE("<g fill='blue'>" SQUARE("id='a'") "</g><use href='#a' fill='red'/>")).fill,
        MDS_RGB(0xFF0000));
}

Test(svg_structure, symbols_and_nested_drawings_have_viewports) {
    assert_box(PAGE("<symbol id='s' viewBox='0 0 10 10'>" SQUARE(
                   "") "</symbol><use href='#s' x='5' width='40' height='20'/>"),
               15, 80, 35, 100);
    assert_box(
        PAGE("<svg x='10' y='10' width='50%' height='20'><rect width='50%' height='100%'/></svg>"),
        10, 70, 35, 90);
}

Test(svg_structure, a_switch_draws_its_first_child_that_applies) {
    assert_box(
        PAGE("<switch><foreignObject requiredExtensions='x'/>" SQUARE(
            "systemLanguage='fr'") "<a systemLanguage='de, en-GB'>" SQUARE("x='20'") "</a>" SQUARE("") "</switch>"),
        20, 90, 30, 100);
}

Test(svg_structure, definitions_and_foreign_elements_are_not_drawn) {
    assert_points(
        PAGE("<clipPath>" SQUARE("") "</clipPath><mask>" SQUARE("") "</mask><marker>" SQUARE(
            "") "</marker><symbol>" SQUARE("") "</symbol><g xmlns='urn:other'>" SQUARE("") "</g>"),
        "");
    assert_says(PAGE(""), "warning: the drawing has no outlines");
}

Test(svg_structure, the_namespace_may_be_missing_or_prefixed) {
    cr_assert_eq(count_curves("<svg>" SQUARE("id='a'") "<use xlink:href='#a'/></svg>", NULL), 2);
    cr_assert_eq(
        count_curves("<s:svg xmlns:s='http://www.w3.org/2000/svg'><s:circle r='1'/></s:svg>", NULL),
        1);
}

static void assert_labels(const char *text, const char *expected) {
    mds_document *document = read_text(text, NULL);
    char found[256] = "";
    for (size_t i = 0; i < document->shape_count; i++) {
        const mds_style *style = &document->shapes[i].style;
        snprintf(found + strlen(found), sizeof found - strlen(found), "%s/%s ",
                 style->layer ? style->layer : "", style->name ? style->name : "");
    }
    cr_assert_str_eq(found, expected);
    mds_document_free(document);
}

Test(svg_structure, layers_are_inkscapes_or_else_the_top_groups) {
    assert_labels(PAGE("<g id='top'><g id='inner'>" SQUARE("id='a'") "</g></g>" SQUARE(
                      "id='b' data-name='b 2'") "<use id='copy' href='#a'/>"),
                  "top/a /b 2 /copy ");
    assert_labels(
        PAGE("<g id='top'>" SQUARE("") "<g inkscape:groupmode='layer' inkscape:label='Cut'>" SQUARE(
            "") "</g></g>"),
        "/ Cut/ ");
}

Test(svg_structure, one_warning_counts_all_that_is_left_out) {
    assert_says(PAGE("<text>a<tspan>b</tspan></text><text>c</text><text "
                     "display='none'>d</text><image href='a.png'/>"
                     "<marker id='m'/><path d='M0 0h1v1' marker-end='url(#m)'/>" SQUARE(
                         "clip-path='circle()'") "<use href='other.svg#a'/>"),
                "warning: left out 2 texts, 1 image, 1 marker, 1 CSS or external clip, 1 broken or "
                "external reference: --expand text ");
}

Test(svg_structure, a_cycle_of_instances_is_cut_and_the_rest_is_drawn) {
    const char *texts[] = {
        PAGE("<use id='a' href='#a'/>" SQUARE("")),
        PAGE("<g id='a'><g><use href='#a'/></g>" SQUARE("") "</g>"),
        PAGE("<defs><use id='a' href='#b'/><use id='b' href='#a'/></defs><use href='#a'/>" SQUARE(
            "")),
        PAGE("<defs><g id='g'><g id='a'><use href='#b'/>" SQUARE(
            "") "</g></g><use id='b' href='#g'/></defs><use href='#a'/>")};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        assert_says(texts[i], "warning: a cycle of <use>");
        cr_assert_eq(count_curves(texts[i], NULL), 1);
    }
}

/* Each of `levels` groups holds `copies` instances of the one before, and the last is drawn. */
static void assert_tower_refused(const char *leaf, int levels, int copies, const char *expected) {
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    fprintf(stream, "<svg><defs><g id='g0'>%s</g>", leaf);
    for (int level = 1; level <= levels; level++) {
        fprintf(stream, "<g id='g%d'>", level);
        for (int i = 0; i < copies; i++) {
            fprintf(stream, "<use href='#g%d'/>", level - 1);
        }
        fputs("</g>", stream);
    }
    fprintf(stream, "</defs><use href='#g%d'/></svg>", levels);
    fclose(stream);
    assert_refused(text, MDS_ERROR_LIMIT, expected);
    free(text);
}

Test(svg_limits, instances_that_multiply_are_refused_even_when_empty) {
    assert_tower_refused(SQUARE(""), 9, 10, "<use> elements multiply");
    assert_tower_refused("", 100, 2, "<use> elements multiply");
    char *dense = repeat_between("<path d='M0 0", "h1v1", 3000, "'/>");
    assert_tower_refused(dense, 4, 10, "<use> elements multiply to more control points");
    assert_tower_refused("<path d='M0 0h1v1h-1'/>", 7, 10, "past the limit on copies");
    free(dense);
}

Test(svg_limits, deep_references_are_refused) {
    assert_tower_refused(SQUARE(""), 5000, 1, "256");
}

Test(svg_limits, boxes_that_measure_each_other_are_refused) {
    char *head =
        repeat_between("<svg>", "<g style='transform-box:fill-box;transform:scale(1)'>", 60, "");
    char *text = repeat_between(head, "</g>", 60, "</svg>");
    assert_refused(text, MDS_ERROR_LIMIT, "multiply the work");
    free(text);
    free(head);
}

Test(svg_limits, the_option_lowers_the_limit_on_points) {
    const char *text = PAGE(SQUARE("id='a'") "<use href='#a'/>");
    mds_options options = MDS_OPTIONS_INIT;
    options.max_control_points = 10;
    cr_assert_eq(count_curves(text, &options), 2);
    options.max_control_points = 9;
    mds_document *document = NULL;
    assert_fails(mds_read_memory(text, strlen(text), &options, &document, &error), MDS_ERROR_LIMIT,
                 "control points");
}

/* The cascade and paints. */
#include "tests/formats/svg/drawing.h"

#define RED MDS_RGB(0xFF0000)
#define SHEET(css) \
    PAGE("<g class='outer'><g>" SQUARE( \
        "id='i' class='a b' data-k='en-GB' fill='blue'") "</g></g><style>" css "</style>")

static void assert_fill(const char *text, mds_color fill) {
    const mds_color found = last_style(text).fill;
    cr_assert_eq(found, fill, "%s\nis filled with %08x", text, found);
}

Test(svg_style, every_kind_of_selector_matches_even_from_a_later_sheet) {
    assert_fill(SHEET("rect{fill:red}"), RED);
    assert_fill(SHEET("*{fill:red}"), RED);
    assert_fill(SHEET("circle, .a.b { FILL : red }"), RED);
    assert_fill(SHEET("#i{/* } */fill:red}"), RED);
    assert_fill(SHEET("[data-k|=en][data-k$=\"GB\"][data-k^=e][data-k*='-'][id]{fill:red}"), RED);
    assert_fill(SHEET(":root>.outer rect:first-child{fill:red}"), RED);
    assert_fill(SHEET("<![CDATA[@media screen{g > g > rect{fill:red}}]]>"), RED);
}

Test(svg_style, rules_that_do_not_apply_change_nothing) {
    assert_fill(
        SHEET(".outer>rect,.c,#j,[data-k=en],rect:hover{fill:red}@media print{*{fill:red}}"),
        MDS_RGB(0xFF));
    assert_fill(SHEET("rect{fill:nonsense}"), MDS_RGB(0xFF));
    assert_says(SHEET("@import url(a.css);g+g{fill:red}"),
                "1 linked style sheet, 1 unsupported CSS selector");
}

Test(svg_style, importance_then_specificity_then_order_decide) {
    assert_fill(SHEET("#i{fill:red}.a.b{fill:lime}"), RED);
    assert_fill(SHEET(".b{fill:lime}.a{fill:red}g g rect{fill:lime}"), RED);
    assert_fill(PAGE("<style>#i{fill:lime}</style>" SQUARE("id='i' style='fill:red'")), RED);
    assert_fill(PAGE("<style>*{fill:red!important}</style>" SQUARE("style='fill:lime'")), RED);
}

Test(svg_style, paint_is_inherited_and_the_current_colour_is_the_shapes_own) {
    assert_fill(PAGE(SQUARE("")), MDS_RGB(0));
    assert_fill(PAGE("<g fill='red'>" SQUARE("fill='blue' style='fill:inherit'") "</g>"), RED);
    assert_fill(PAGE("<g fill='currentColor' color='blue'>" SQUARE("color='red'") "</g>"), RED);
}

Test(svg_style, opacities_multiply_into_the_alpha) {
    assert_fill(PAGE("<g opacity='.5'>" SQUARE("fill='red' fill-opacity='40%'") "</g>"),
                0x33FF0000);
}

Test(svg_style, a_stroke_is_scaled_with_its_shape) {
    const mds_style style = last_style(
        PAGE(SQUARE("transform='scale(3)' stroke='red' stroke-width='.1' stroke-linecap='round' "
                    "stroke-linejoin='bevel' fill-rule='evenodd'")));
    cr_assert(style.stroke == RED && style.stroke_width == 0.3 && style.line_cap == MDS_CAP_ROUND &&
              style.line_join == MDS_JOIN_BEVEL && style.fill_rule == MDS_FILL_EVENODD);
}

Test(svg_style, a_gradient_or_a_pattern_becomes_one_colour) {
    assert_fill(
        PAGE(SQUARE(
            "fill='url(#b)'") "<linearGradient id='a'><stop stop-color='#c80000'/><stop offset='1' "
                              "stop-color='#000064'/></linearGradient><radialGradient id='b' "
                              "xlink:href='#a'/>"),
        MDS_RGB(0x640032));
    assert_fill(
        PAGE("<pattern id='p'>" SQUARE("fill='red'") "</pattern>" SQUARE("fill='url(\"#p\")'")),
        RED);
    assert_fill(PAGE(SQUARE("fill='url(#missing) red'")), RED);
    assert_points(
        PAGE("<linearGradient id='a' href='#b'/><linearGradient id='b' href='#a'/>" SQUARE(
            "fill='url(#a)'")),
        "");
}

Test(svg_style, hidden_and_unpainted_shapes_are_read_only_on_request) {
    const char *text = PAGE(
        "<g display='none'>" SQUARE("display='inline'") "</g><g visibility='hidden'>" SQUARE("")
            SQUARE("visibility='visible'") "</g>" SQUARE("fill='none'") SQUARE("opacity='0'")
                SQUARE("fill='none' stroke='red' stroke-width='0'") "<defs>" SQUARE("") "</defs>");
    mds_options options = MDS_OPTIONS_INIT;
    cr_assert_eq(count_curves(text, &options), 1);
    assert_says(text, "note: 5 hidden or unpainted shapes left out");
    options.hidden = true;
    cr_assert_eq(count_curves(text, &options), 6);
}

Test(svg_style, css_sets_the_geometry_of_shapes) {
    assert_box(PAGE("<style>rect{height:20%;width:wide}</style>" SQUARE("x='1' style='x:5px'")), 5,
               80, 15, 100);
}

Test(svg_style, blending_and_animation_are_not_lost_unseen) {
    assert_says(
        PAGE(SQUARE("style='mix-blend-mode:multiply'") SQUARE("style='mix-blend-mode:normal'")),
        "left out 1 blend mode:");
    assert_says(PAGE(SQUARE("style='animation:spin 1s'") "<circle r='4'><set attributeName='r' "
                                                         "to='5'/><animateTransform/></circle>"),
                "left out 3 animations:");
    assert_says(PAGE("<script>go()</script>" SQUARE("")), "left out 1 script:");
}

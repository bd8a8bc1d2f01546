/* The cascade and paints. */
#include "tests/formats/svg/drawing.h"

#include <stdio.h>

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

Test(svg_style, variables_are_inherited_and_resolved_where_they_are_declared) {
    assert_fill(SHEET(":root{--cut:#f00}rect{fill:var(--cut)}"), RED);
    assert_fill(SHEET("rect{fill:VAR( --b , lime)}.outer{--a:red;--b:var(--a)}#i{--a:lime}"), RED);
    assert_fill(SHEET("rect{--g:0!important;fill:rgb(255,var(--g),var(--no,var(--g)));--g:9}"),
                RED);
    assert_fill(SHEET("rect{--a:var(--b);--b:var(--a);--ab:lime;fill:var(--a,red)}"), RED);
    assert_fill(PAGE("<g style='--c:red'>" SQUARE("fill='var(--c)'") "</g>"), RED);
    assert_fill(PAGE(SQUARE("fill='var(--unknown)' color='red'")), RED);
    assert_box(PAGE(SQUARE("style='--x:5px;transform:translate(var(--x));width:var(--x)'")), 5, 90,
               10, 100);
    assert_points(PAGE("<style>*{--d:none}rect{display:var(--d)}</style>" SQUARE("")), "");
}

Test(svg_style, variables_that_multiply_are_refused) {
    char text[4096] = "<svg><path style='fill:var(--0);--40:red";
    for (int i = 0; i < 40; i++) {
        snprintf(text + strlen(text), sizeof text - strlen(text), ";--%d:var(--%d)var(--%d)%s", i,
                 i + 1, i + 1, i < 39 ? "" : "'/></svg>");
    }
    assert_refused(text, MDS_ERROR_LIMIT, "multiply the work");
}

Test(svg_style, selectors_may_be_escaped) {
    assert_fill(PAGE("<style>.\\37 a{fill:red}</style>" SQUARE("class='7a'")), RED);
    assert_fill(PAGE("<style>#a\\:b\\,c\\{{fill:red}</style>" SQUARE("id='a:b,c{'")), RED);
    assert_fill(
        PAGE("<style>r\\65 ct.\\0000e9t\\e9{fill:red}</style>" SQUARE("class='&#xe9;t&#xe9;'")),
        RED);
}

Test(svg_style, the_content_of_a_pattern_is_not_lost_unseen) {
    assert_says(PAGE("<pattern id='p'><image href='a.png'/></pattern>" SQUARE("fill='url(#p)'")),
                "left out 1 pattern");
    assert_says(PAGE("<pattern id='p'>" SQUARE("") "</pattern><pattern id='q' href='#p'/>" SQUARE(
                    "style='stroke:url(#q)'")),
                "left out 1 pattern");
}

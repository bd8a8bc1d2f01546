#include "formats/common/text/text.h"
#include "tests/support/support.h"

Test(color, each_css_spelling_is_read) {
    static const char *const cases[][2] = {
        {"#F80", "#ff8800"},
        {"#f808", "#ff880088"},
        {"#1a7F37", "#1a7f37"},
        {"#1a7f3740", "#1a7f3740"},
        {"aliceblue", "#f0f8ff"},
        {"RebeccaPurple", "#663399"},
        {"yellowgreen", "#9acd32"},
        {"transparent", "#00000000"},
        {"rgb(1, 2 ,3)", "#010203"},
        {"RGB(100%,50%,0%)", "#ff8000"},
        {"rgba(300,-4,0,.5)", "#ff000080"},
        {"rgb( 1 2 3 / 25% )", "#01020340"},
        {"hsl(120,100%,25%)", "#008000"},
        {"hsla(-120deg 100% 50% / 0.2)", "#0000ff33"},
        {"hsl(0.5turn,100%,50%)", "#00ffff"},
    };
    for (size_t i = 0; i < MDSI_COUNT(cases); i++) {
        mds_color color = 1;
        char text[10];
        cr_assert(mdsi_color_parse(cases[i][0], strlen(cases[i][0]), &color), "%s", cases[i][0]);
        mdsi_color_format(color, text);
        cr_assert_str_eq(text, cases[i][1]);
    }
}

Test(color, anything_else_is_refused_and_changes_nothing) {
    static const char *const cases[] = {
        "",         "#",         "#12345",      "#12g", "none",          "rgb",
        "rgb(1,2)", "rgb(1,2,3", "rgb(1,2,3)x", "redd", "rgb(1,2,3,4,5)"};
    for (size_t i = 0; i < MDSI_COUNT(cases); i++) {
        mds_color color = 1;
        cr_assert(!mdsi_color_parse(cases[i], strlen(cases[i]), &color) && color == 1, "%s",
                  cases[i]);
    }
}

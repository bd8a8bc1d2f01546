#include "formats/svg/properties.h"

#include "lib/base/memory.h"

bool mdsi_svg_font_size_parse(const mdsi_svg_styling *styling, const char *text, double *size) {
    static const char *const sizes[] = {"9", "10", "13", "16", "18", "24", "32", "83.3%", "120%"};
    const int place = mdsi_svg_choice(
        text, "xx-small x-small small medium large x-large xx-large smaller larger");
    mdsi_svg_metrics metrics = *styling->metrics;
    metrics.font_size = styling->parent->font_size;
    metrics.viewport.x = styling->parent->font_size;
    mdsi_svg_length length;
    if (!mdsi_svg_length_parse(place < 0 ? text : sizes[place], &length) || length.value < 0) {
        return false;
    }
    *size = mdsi_svg_length_resolve(length, &metrics, SVG_ALONG_X);
    return true;
}

bool mdsi_svg_font_weight_parse(const char *text, int inherited, int *weight) {
    const int bolder = inherited < 350 ? 400 : inherited < 550 ? 700 : 900;
    const int lighter = inherited < 550 ? 100 : inherited < 750 ? 400 : 700;
    const int weights[] = {400, 700, bolder, lighter};
    const int place = mdsi_svg_choice(text, "normal bold bolder lighter");
    mdsi_svg_length number = {place < 0 ? 0 : weights[place], NULL};
    mdsi_svg_length_parse(text, &number);
    if (number.unit || number.value < 1 || number.value > 1000) {
        return false;
    }
    *weight = (int)number.value;
    return true;
}

bool mdsi_svg_font_stretch_parse(const char *text, double *stretch) {
    static const double widths[] = {50, 62.5, 75, 87.5, 100, 112.5, 125, 150, 200};
    const int place =
        mdsi_svg_choice(text, "ultra-condensed extra-condensed condensed semi-condensed normal "
                              "semi-expanded expanded extra-expanded ultra-expanded");
    mdsi_svg_length share = {place < 0 ? 0 : widths[place], NULL};
    if (place < 0 && !(mdsi_svg_length_parse(text, &share) && share.value > 0 &&
                       mdsi_svg_length_is_percentage(share))) {
        return false;
    }
    *stretch = mdsi_min(share.value, 1000);
    return true;
}

static const char *take_word(const char *text, char word[32]) {
    const size_t length = strcspn(text, "/" MDSI_SVG_SPACES);
    mdsi_print(word, 32, "%.*s", length < 32 ? (int)length : 0, text);
    return mdsi_svg_skip_spaces(text + length);
}

static bool take_variant(const char *word, int inherited, mdsi_svg_font *font) {
    const int place = mdsi_svg_choice(word, "normal oblique italic small-caps");
    if (place == 3) {
        font->small_caps = true;
    } else if (place > 0) {
        font->slant = (uint8_t)place;
    }
    return place >= 0 || mdsi_svg_font_weight_parse(word, inherited, &font->weight) ||
           mdsi_svg_font_stretch_parse(word, &font->stretch);
}

/* [style, variant, weight and stretch in any order] size [/ line height] families */
bool mdsi_svg_font_parse(mdsi_svg_styling *styling, const char *text) {
    mdsi_svg_font font = {.weight = 400, .stretch = 100};
    char word[32];
    do {
        text = take_word(text, word);
    } while (!strchr(word, '%') && take_variant(word, styling->parent->font.weight, &font));
    double size = 0;
    if (!mdsi_svg_font_size_parse(styling, word, &size)) {
        return false;
    }
    if (*text == '/') {
        text = take_word(mdsi_svg_skip_spaces(text + 1), word);
        mdsi_svg_length_parse(word, &font.line_height);
    }
    if (*text) {
        font.families = mdsi_svg_keep(styling, text);
        styling->style->font = font;
        styling->style->font_size = size;
    }
    return *text;
}

/* Colours as CSS Color Level 4 spells them in sRGB. */
#include "formats/common/text/text.h"

#include "formats/common/text/number.h"
#include "lib/base/memory.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_COLOR = 160 };

typedef struct named_color {
    char name[sizeof "lightgoldenrodyellow"];
    uint32_t rgb;
} named_color;

/* In alphabetical order. */
static const named_color named_colors[] = {
    {"aliceblue", 0xf0f8ff},
    {"antiquewhite", 0xfaebd7},
    {"aqua", 0x00ffff},
    {"aquamarine", 0x7fffd4},
    {"azure", 0xf0ffff},
    {"beige", 0xf5f5dc},
    {"bisque", 0xffe4c4},
    {"black", 0x000000},
    {"blanchedalmond", 0xffebcd},
    {"blue", 0x0000ff},
    {"blueviolet", 0x8a2be2},
    {"brown", 0xa52a2a},
    {"burlywood", 0xdeb887},
    {"cadetblue", 0x5f9ea0},
    {"chartreuse", 0x7fff00},
    {"chocolate", 0xd2691e},
    {"coral", 0xff7f50},
    {"cornflowerblue", 0x6495ed},
    {"cornsilk", 0xfff8dc},
    {"crimson", 0xdc143c},
    {"cyan", 0x00ffff},
    {"darkblue", 0x00008b},
    {"darkcyan", 0x008b8b},
    {"darkgoldenrod", 0xb8860b},
    {"darkgray", 0xa9a9a9},
    {"darkgreen", 0x006400},
    {"darkgrey", 0xa9a9a9},
    {"darkkhaki", 0xbdb76b},
    {"darkmagenta", 0x8b008b},
    {"darkolivegreen", 0x556b2f},
    {"darkorange", 0xff8c00},
    {"darkorchid", 0x9932cc},
    {"darkred", 0x8b0000},
    {"darksalmon", 0xe9967a},
    {"darkseagreen", 0x8fbc8f},
    {"darkslateblue", 0x483d8b},
    {"darkslategray", 0x2f4f4f},
    {"darkslategrey", 0x2f4f4f},
    {"darkturquoise", 0x00ced1},
    {"darkviolet", 0x9400d3},
    {"deeppink", 0xff1493},
    {"deepskyblue", 0x00bfff},
    {"dimgray", 0x696969},
    {"dimgrey", 0x696969},
    {"dodgerblue", 0x1e90ff},
    {"firebrick", 0xb22222},
    {"floralwhite", 0xfffaf0},
    {"forestgreen", 0x228b22},
    {"fuchsia", 0xff00ff},
    {"gainsboro", 0xdcdcdc},
    {"ghostwhite", 0xf8f8ff},
    {"gold", 0xffd700},
    {"goldenrod", 0xdaa520},
    {"gray", 0x808080},
    {"green", 0x008000},
    {"greenyellow", 0xadff2f},
    {"grey", 0x808080},
    {"honeydew", 0xf0fff0},
    {"hotpink", 0xff69b4},
    {"indianred", 0xcd5c5c},
    {"indigo", 0x4b0082},
    {"ivory", 0xfffff0},
    {"khaki", 0xf0e68c},
    {"lavender", 0xe6e6fa},
    {"lavenderblush", 0xfff0f5},
    {"lawngreen", 0x7cfc00},
    {"lemonchiffon", 0xfffacd},
    {"lightblue", 0xadd8e6},
    {"lightcoral", 0xf08080},
    {"lightcyan", 0xe0ffff},
    {"lightgoldenrodyellow", 0xfafad2},
    {"lightgray", 0xd3d3d3},
    {"lightgreen", 0x90ee90},
    {"lightgrey", 0xd3d3d3},
    {"lightpink", 0xffb6c1},
    {"lightsalmon", 0xffa07a},
    {"lightseagreen", 0x20b2aa},
    {"lightskyblue", 0x87cefa},
    {"lightslategray", 0x778899},
    {"lightslategrey", 0x778899},
    {"lightsteelblue", 0xb0c4de},
    {"lightyellow", 0xffffe0},
    {"lime", 0x00ff00},
    {"limegreen", 0x32cd32},
    {"linen", 0xfaf0e6},
    {"magenta", 0xff00ff},
    {"maroon", 0x800000},
    {"mediumaquamarine", 0x66cdaa},
    {"mediumblue", 0x0000cd},
    {"mediumorchid", 0xba55d3},
    {"mediumpurple", 0x9370db},
    {"mediumseagreen", 0x3cb371},
    {"mediumslateblue", 0x7b68ee},
    {"mediumspringgreen", 0x00fa9a},
    {"mediumturquoise", 0x48d1cc},
    {"mediumvioletred", 0xc71585},
    {"midnightblue", 0x191970},
    {"mintcream", 0xf5fffa},
    {"mistyrose", 0xffe4e1},
    {"moccasin", 0xffe4b5},
    {"navajowhite", 0xffdead},
    {"navy", 0x000080},
    {"oldlace", 0xfdf5e6},
    {"olive", 0x808000},
    {"olivedrab", 0x6b8e23},
    {"orange", 0xffa500},
    {"orangered", 0xff4500},
    {"orchid", 0xda70d6},
    {"palegoldenrod", 0xeee8aa},
    {"palegreen", 0x98fb98},
    {"paleturquoise", 0xafeeee},
    {"palevioletred", 0xdb7093},
    {"papayawhip", 0xffefd5},
    {"peachpuff", 0xffdab9},
    {"peru", 0xcd853f},
    {"pink", 0xffc0cb},
    {"plum", 0xdda0dd},
    {"powderblue", 0xb0e0e6},
    {"purple", 0x800080},
    {"rebeccapurple", 0x663399},
    {"red", 0xff0000},
    {"rosybrown", 0xbc8f8f},
    {"royalblue", 0x4169e1},
    {"saddlebrown", 0x8b4513},
    {"salmon", 0xfa8072},
    {"sandybrown", 0xf4a460},
    {"seagreen", 0x2e8b57},
    {"seashell", 0xfff5ee},
    {"sienna", 0xa0522d},
    {"silver", 0xc0c0c0},
    {"skyblue", 0x87ceeb},
    {"slateblue", 0x6a5acd},
    {"slategray", 0x708090},
    {"slategrey", 0x708090},
    {"snow", 0xfffafa},
    {"springgreen", 0x00ff7f},
    {"steelblue", 0x4682b4},
    {"tan", 0xd2b48c},
    {"teal", 0x008080},
    {"thistle", 0xd8bfd8},
    {"tomato", 0xff6347},
    {"turquoise", 0x40e0d0},
    {"violet", 0xee82ee},
    {"wheat", 0xf5deb3},
    {"white", 0xffffff},
    {"whitesmoke", 0xf5f5f5},
    {"yellow", 0xffff00},
    {"yellowgreen", 0x9acd32},
};

const char *mdsi_color_name(size_t index) {
    return index < MDSI_COUNT(named_colors) ? named_colors[index].name : NULL;
}

static int compare_name(const void *name, const void *color) {
    return strcmp(name, ((const named_color *)color)->name);
}

static bool parse_name(const char *name, mds_color *color) {
    if (strcmp(name, "transparent") == 0) {
        *color = 0;
        return true;
    }
    const named_color *found =
        bsearch(name, named_colors, MDSI_COUNT(named_colors), sizeof *named_colors, compare_name);
    if (found) {
        *color = MDS_RGB(found->rgb);
    }
    return found != NULL;
}

static bool parse_hexadecimal(const char *digits, size_t count, mds_color *color) {
    if (count != 3 && count != 4 && count != 6 && count != 8) {
        return false;
    }
    uint32_t value = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t digit = 0;
        if (!mdsi_hex_parse(digits + i, 1, &digit)) {
            return false;
        }
        value = count <= 4 ? value << 8 | digit * 0x11 : value << 4 | digit;
    }
    *color = count % 3 == 0 ? MDS_RGB(value) : value >> 8 | value << 24;
    return true;
}

static const char *skip_spaces(const char *text) {
    return text + strspn(text, " \t\r\n\f");
}

/* A number and its unit, as a fraction of `whole`, which is what a bare number counts up to. */
static const char *parse_fraction(const char *text, double whole, bool angle, double *fraction) {
    static const struct {
        const char *name;
        double turn;
    } units[] = {{"deg", 360}, {"grad", 400}, {"rad", 2 * M_PI}, {"turn", 1}};
    const char *end = mds_number_parse(skip_spaces(text), fraction);
    if (!end) {
        return NULL;
    }
    if (!angle && *end == '%') {
        whole = 100;
        end++;
    }
    for (size_t i = 0; angle && i < MDSI_COUNT(units); i++) {
        if (strncmp(end, units[i].name, strlen(units[i].name)) == 0) {
            whole = units[i].turn;
            end += strlen(units[i].name);
            break;
        }
    }
    *fraction /= whole;
    *fraction = angle ? *fraction - floor(*fraction) : fmin(fmax(*fraction, 0), 1);
    return skip_spaces(end);
}

static void hsl_to_rgb(double channels[3]) {
    static const double offsets[] = {0, 8, 4};
    const double hue = channels[0];
    const double lightness = channels[2];
    const double swing = channels[1] * fmin(lightness, 1 - lightness);
    for (int i = 0; i < 3; i++) {
        const double hour = fmod(offsets[i] + 12 * hue, 12);
        channels[i] = lightness - swing * fmax(-1, fmin(fmin(hour - 3, 9 - hour), 1));
    }
}

/* `text` follows the three letters of rgb or hsl. */
static bool parse_function(const char *text, bool hsl, mds_color *color) {
    text += *text == 'a';
    if (*text++ != '(') {
        return false;
    }
    double channels[4] = {0, 0, 0, 1};
    for (int i = 0; i < 3 || (i == 3 && *text != ')'); i++) {
        text += (i > 0 && *text == ',') || (i == 3 && *text == '/');
        const bool angle = hsl && i == 0;
        const double whole = i == 3 ? 1 : angle ? 360 : hsl ? 100 : 255;
        text = parse_fraction(text, whole, angle, &channels[i]);
        if (!text) {
            return false;
        }
    }
    if (strcmp(text, ")") != 0) {
        return false;
    }
    if (hsl) {
        hsl_to_rgb(channels);
    }
    *color = 0;
    for (int i = 0; i < 4; i++) {
        *color = *color << 8 | (uint32_t)lround(255 * channels[(i + 3) % 4]);
    }
    return true;
}

bool mdsi_color_parse(const char *text, size_t length, mds_color *color) {
    if (length > 0 && text[0] == '#') {
        return parse_hexadecimal(text + 1, length - 1, color);
    }
    if (length == 0 || length >= LONGEST_COLOR || memchr(text, '\0', length)) {
        return false;
    }
    char lower[LONGEST_COLOR] = {0};
    for (size_t i = 0; i < length; i++) {
        lower[i] = (char)(text[i] >= 'A' && text[i] <= 'Z' ? text[i] + ('a' - 'A') : text[i]);
    }
    const bool hsl = strncmp(lower, "hsl", 3) == 0;
    return hsl || strncmp(lower, "rgb", 3) == 0 ? parse_function(lower + 3, hsl, color)
                                                : parse_name(lower, color);
}

void mdsi_color_format(mds_color color, char text[10]) {
    const uint32_t rgba = color << 8 | color >> 24;
    text[0] = '#';
    for (int i = 0; i < 8; i++) {
        text[i + 1] = "0123456789abcdef"[rgba >> (28 - 4 * i) & 0xF];
    }
    text[color >> 24 == 0xFF ? 7 : 9] = '\0';
}

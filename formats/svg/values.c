#include "formats/svg/values.h"

#include "formats/common/text/number.h"
#include "formats/common/text/text.h"
#include "lib/base/memory.h"

#include <string.h>

typedef enum basis { PIXEL, INCH, FONT, ROOT_FONT, PERCENT, WIDTH, HEIGHT, SMALLER, LARGER } basis;

/* `count` of the unit make one of its basis. With no font at hand, ex, ch, ic and lh take the
 * values that CSS gives for that case. */
static const struct mdsi_svg_unit {
    const char *name;
    double count;
    basis basis;
    mds_unit physical;
} units[] = {{"px", 1, PIXEL, MDS_UNIT_NONE},       {"%", 100, PERCENT, MDS_UNIT_NONE},
             {"mm", 25.4, INCH, MDS_UNIT_MM},       {"cm", 2.54, INCH, MDS_UNIT_CM},
             {"in", 1, INCH, MDS_UNIT_IN},          {"pt", 72, INCH, MDS_UNIT_PT},
             {"pc", 6, INCH, MDS_UNIT_PT},          {"q", 101.6, INCH, MDS_UNIT_MM},
             {"em", 1, FONT, MDS_UNIT_NONE},        {"ex", 2, FONT, MDS_UNIT_NONE},
             {"ch", 2, FONT, MDS_UNIT_NONE},        {"ic", 1, FONT, MDS_UNIT_NONE},
             {"cap", 1 / 0.7, FONT, MDS_UNIT_NONE}, {"lh", 1 / 1.2, FONT, MDS_UNIT_NONE},
             {"rem", 1, ROOT_FONT, MDS_UNIT_NONE},  {"rlh", 1 / 1.2, ROOT_FONT, MDS_UNIT_NONE},
             {"vw", 100, WIDTH, MDS_UNIT_NONE},     {"vi", 100, WIDTH, MDS_UNIT_NONE},
             {"vh", 100, HEIGHT, MDS_UNIT_NONE},    {"vb", 100, HEIGHT, MDS_UNIT_NONE},
             {"vmin", 100, SMALLER, MDS_UNIT_NONE}, {"vmax", 100, LARGER, MDS_UNIT_NONE}};

bool mdsi_svg_is(const char *text, const char *keyword) {
    return text && mdsi_text_is(text, strlen(text), keyword);
}

bool mdsi_svg_starts(const char *text, const char *keyword) {
    return mdsi_text_is(text, strnlen(text, strlen(keyword)), keyword);
}

int mdsi_svg_choice(const char *text, const char *keywords) {
    for (int place = 0; *keywords; place++) {
        size_t i = 0;
        while (keywords[i] > ' ' && text[i] > ' ' && (text[i] | 0x20) == keywords[i]) {
            i++;
        }
        if (!text[i] && keywords[i] <= ' ') {
            return place;
        }
        while (keywords[i] > ' ') {
            i++;
        }
        keywords += i + (keywords[i] == ' ');
    }
    return -1;
}

static size_t word_length(const char *text) {
    size_t length = 0;
    while (((text[length] | 0x20) >= 'a' && (text[length] | 0x20) <= 'z') || text[length] == '%') {
        length++;
    }
    return length;
}

const char *mdsi_svg_length_scan(const char *text, mdsi_svg_length *length) {
    length->unit = NULL;
    text = mds_number_parse(text, &length->value);
    const size_t letters = text ? word_length(text) : 0;
    if (letters == 0) {
        return text;
    }
    for (size_t i = 0; i < MDSI_COUNT(units); i++) {
        if (mdsi_text_is(text, letters, units[i].name)) {
            length->unit = &units[i];
            return text + letters;
        }
    }
    return NULL;
}

bool mdsi_svg_length_parse(const char *text, mdsi_svg_length *length) {
    mdsi_svg_length found;
    const char *end = text ? mdsi_svg_length_scan(text, &found) : NULL;
    if (!end || *end) {
        return false;
    }
    *length = found;
    return true;
}

double mdsi_svg_length_resolve(mdsi_svg_length length, const mdsi_svg_metrics *metrics,
                               mdsi_svg_axis axis) {
    if (!length.unit) {
        return length.value;
    }
    const mdsi_vec root = metrics->root_viewport;
    const double extents[] = {metrics->viewport.x, metrics->viewport.y,
                              mdsi_norm(metrics->viewport) / sqrt(2)};
    const double bases[] = {[PIXEL] = 1,
                            [INCH] = metrics->dpi,
                            [FONT] = metrics->font_size,
                            [ROOT_FONT] = metrics->root_font_size,
                            [PERCENT] = extents[axis],
                            [WIDTH] = root.x,
                            [HEIGHT] = root.y,
                            [SMALLER] = mdsi_min(root.x, root.y),
                            [LARGER] = mdsi_max(root.x, root.y)};
    return length.value * bases[length.unit->basis] / length.unit->count;
}

double mdsi_svg_length_in_font(mdsi_svg_length length, const mdsi_svg_metrics *metrics) {
    return length.unit && length.unit->basis == PERCENT
               ? length.value * metrics->font_size / 100
               : mdsi_svg_length_resolve(length, metrics, SVG_ALONG_X);
}

bool mdsi_svg_length_is_percentage(mdsi_svg_length length) {
    return length.unit && length.unit->basis >= PERCENT;
}

mds_unit mdsi_svg_length_unit(mdsi_svg_length length) {
    return length.unit ? length.unit->physical : MDS_UNIT_NONE;
}

bool mdsi_svg_fraction_parse(const char *text, double *fraction) {
    mdsi_svg_length length;
    if (!mdsi_svg_length_parse(text, &length) || (length.unit && length.unit->basis != PERCENT)) {
        return false;
    }
    *fraction = mdsi_max(0, mdsi_min(1, length.unit ? length.value / 100 : length.value));
    return true;
}

size_t mdsi_svg_numbers_parse(const char *text, double *numbers, size_t count) {
    size_t found = 0;
    while (text && found < count) {
        text = mds_number_parse(found > 0 ? mdsi_svg_skip_separator(text) : text, &numbers[found]);
        found += text != NULL;
    }
    return found;
}

/* Gives radians. */
static const char *scan_angle(const char *text, double *angle) {
    static const struct {
        const char *name;
        double half_turn;
    } angles[] = {{"", 180}, {"deg", 180}, {"rad", MDSI_PI}, {"grad", 200}, {"turn", 0.5}};
    text = mds_number_parse(text, angle);
    for (size_t i = 0; text && i < MDSI_COUNT(angles); i++) {
        if (mdsi_text_is(text, word_length(text), angles[i].name)) {
            *angle = fmod(*angle / angles[i].half_turn, 2) * MDSI_PI;
            return text + word_length(text);
        }
    }
    return NULL;
}

bool mdsi_svg_angle_parse(const char *text, double *angle) {
    double found = 0;
    const char *end = text ? scan_angle(text, &found) : NULL;
    *angle = end && !*end ? found : *angle;
    return end && !*end;
}

typedef enum function {
    MATRIX,
    TRANSLATE,
    TRANSLATE_X,
    TRANSLATE_Y,
    SCALE,
    SCALE_X,
    SCALE_Y,
    ROTATE,
    SKEW,
    SKEW_X,
    SKEW_Y
} function;

/* `arguments` has a letter each: an angle, a number, or a length along x or y. `counts` lists how
 * many may be given. */
static const struct signature {
    const char *name, *arguments, *counts;
    function function;
} signatures[] = {{"matrix", "nnnnnn", "6", MATRIX},
                  {"translate", "xy", "12", TRANSLATE},
                  {"scale", "nn", "12", SCALE},
                  {"rotate", "axy", "13", ROTATE},
                  {"skewx", "a", "1", SKEW_X},
                  {"skewy", "a", "1", SKEW_Y},
                  {"skew", "aa", "12", SKEW},
                  {"translatex", "x", "1", TRANSLATE_X},
                  {"translatey", "y", "1", TRANSLATE_Y},
                  {"translate3d", "xyx", "3", TRANSLATE},
                  {"scalex", "n", "1", SCALE_X},
                  {"scaley", "n", "1", SCALE_Y},
                  {"rotatez", "a", "1", ROTATE}};

/* Arguments that were not given are 0. */
static mdsi_affine function_map(function name, const double v[6], size_t count) {
    switch (name) {
    case MATRIX:
        return mdsi_svg_matrix(v[0], v[1], v[2], v[3], v[4], v[5]);
    case TRANSLATE:
    case TRANSLATE_X:
        return mdsi_svg_matrix(1, 0, 0, 1, v[0], v[1]);
    case TRANSLATE_Y:
        return mdsi_svg_matrix(1, 0, 0, 1, 0, v[0]);
    case SCALE:
        return mdsi_svg_matrix(v[0], 0, 0, v[count - 1], 0, 0);
    case SCALE_X:
        return mdsi_svg_matrix(v[0], 0, 0, 1, 0, 0);
    case SCALE_Y:
        return mdsi_svg_matrix(1, 0, 0, v[0], 0, 0);
    case SKEW:
    case SKEW_X:
        return mdsi_svg_matrix(1, tan(v[1]), tan(v[0]), 1, 0, 0);
    case SKEW_Y:
        return mdsi_svg_matrix(1, tan(v[0]), 0, 1, 0, 0);
    case ROTATE:
        break;
    }
    const mdsi_vec turn = mdsi_direction(v[0]);
    mdsi_affine map = mdsi_svg_matrix(turn.x, turn.y, -turn.y, turn.x, v[1], v[2]);
    mdsi_svg_translate(&map, (mdsi_vec){-v[1], -v[2], 0});
    return map;
}

static const char *scan_argument(const char *text, char kind, const mdsi_svg_metrics *metrics,
                                 double *value) {
    if (kind == 'a') {
        return scan_angle(text, value);
    }
    if (kind == 'n') {
        return mds_number_parse(text, value);
    }
    mdsi_svg_length length;
    text = mdsi_svg_length_scan(text, &length);
    if (text) {
        *value = mdsi_svg_length_resolve(length, metrics, kind == 'x' ? SVG_ALONG_X : SVG_ALONG_Y);
    }
    return text;
}

static const char *scan_function(const char *text, const mdsi_svg_metrics *metrics,
                                 mdsi_affine *map) {
    const size_t length = strcspn(text, "(" MDSI_SVG_SPACES);
    const struct signature *signature = signatures;
    while (!mdsi_text_is(text, length, signature->name)) {
        if (++signature == signatures + MDSI_COUNT(signatures)) {
            return NULL;
        }
    }
    text = mdsi_svg_skip_spaces(text + length);
    if (*text != '(') {
        return NULL;
    }
    double values[6] = {0};
    size_t count = 0;
    for (text = mdsi_svg_skip_spaces(text + 1); *text != ')' && signature->arguments[count];
         count++) {
        text = scan_argument(text, signature->arguments[count], metrics, &values[count]);
        if (!text) {
            return NULL;
        }
        text = mdsi_svg_skip_separator(text);
    }
    if (*text != ')' || count == 0 || !strchr(signature->counts, '0' + (int)count)) {
        return NULL;
    }
    *map = function_map(signature->function, values, count);
    return text + 1;
}

bool mdsi_svg_transform_parse(const char *text, const mdsi_svg_metrics *metrics, mdsi_affine *map) {
    *map = MDSI_IDENTITY;
    if (mdsi_svg_is(text, "none")) {
        return true;
    }
    while (*text) {
        mdsi_affine step;
        text = scan_function(text, metrics, &step);
        if (!text) {
            return false;
        }
        *map = mdsi_compose(map, &step);
        text = mdsi_svg_skip_separator(text);
    }
    return true;
}

/* One word of transform-origin. `*axis` changes only for a keyword that belongs to one. */
static const char *scan_position(const char *text, mdsi_svg_length *position, int *axis) {
    static const struct {
        const char *name, *position;
        int axis;
    } keywords[] = {{"left", "0%", 0},
                    {"right", "100%", 0},
                    {"top", "0%", 1},
                    {"bottom", "100%", 1},
                    {"center", "50%", -1}};
    for (size_t i = 0; i < MDSI_COUNT(keywords); i++) {
        if (mdsi_text_is(text, word_length(text), keywords[i].name)) {
            mdsi_svg_length_scan(keywords[i].position, position);
            *axis = keywords[i].axis < 0 ? *axis : keywords[i].axis;
            return text + word_length(text);
        }
    }
    return mdsi_svg_length_scan(text, position);
}

bool mdsi_svg_origin_parse(const char *text, const mdsi_svg_metrics *metrics, mdsi_vec *origin) {
    mdsi_svg_length positions[2];
    int axes[2] = {0, 1};
    for (int i = 0; i < 2; i++) {
        text = mdsi_svg_skip_spaces(text);
        text = scan_position(i == 1 && !*text ? "center" : text, &positions[i], &axes[i]);
        if (!text) {
            return false;
        }
    }
    const bool swapped = axes[0] == 1 || axes[1] == 0;
    *origin = (mdsi_vec){mdsi_svg_length_resolve(positions[swapped], metrics, SVG_ALONG_X),
                         mdsi_svg_length_resolve(positions[!swapped], metrics, SVG_ALONG_Y), 0};
    return true;
}

bool mdsi_svg_view_box_parse(const char *text, double box[4]) {
    return mdsi_svg_numbers_parse(text, box, 4) == 4 && box[2] > 0 && box[3] > 0;
}

mdsi_affine mdsi_svg_view_box_map(const double box[4], const char *aspect, mdsi_vec size) {
    aspect = aspect ? aspect : "";
    double x_scale = size.x / box[2];
    double y_scale = size.y / box[3];
    if (!strstr(aspect, "none")) {
        x_scale = strstr(aspect, "slice") ? mdsi_max(x_scale, y_scale) : mdsi_min(x_scale, y_scale);
        y_scale = x_scale;
    }
    const double x_share = strstr(aspect, "xMin") ? 0 : strstr(aspect, "xMax") ? 1 : 0.5;
    const double y_share = strstr(aspect, "YMin") ? 0 : strstr(aspect, "YMax") ? 1 : 0.5;
    return mdsi_svg_matrix(x_scale, 0, 0, y_scale,
                           x_share * (size.x - box[2] * x_scale) - box[0] * x_scale,
                           y_share * (size.y - box[3] * y_scale) - box[1] * y_scale);
}

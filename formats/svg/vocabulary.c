#include "formats/svg/vocabulary.h"

#include "lib/base/memory.h"

#define SODIPODI_URI "http://sodipodi.sourceforge.net/DTD/sodipodi-0.dtd"
#define XML_URI "http://www.w3.org/XML/1998/namespace"

typedef struct word {
    char name[28];
    int meaning;
} word;

/* Both tables are in the order of strcmp. */
static const word elements[] = {{"a", SVG_GROUP},
                                {"altGlyph", SVG_SPAN},
                                {"animate", SVG_ANIMATION},
                                {"animateColor", SVG_ANIMATION},
                                {"animateMotion", SVG_ANIMATION},
                                {"animateTransform", SVG_ANIMATION},
                                {"circle", SVG_CIRCLE},
                                {"clipPath", SVG_CLIP_ELEMENT},
                                {"desc", SVG_DESCRIPTION},
                                {"ellipse", SVG_ELLIPSE},
                                {"feColorMatrix", SVG_RECOLORING},
                                {"feComponentTransfer", SVG_RECOLORING},
                                {"flowRoot", SVG_FLOWED_TEXT},
                                {"foreignObject", SVG_FOREIGN_OBJECT},
                                {"g", SVG_GROUP},
                                {"image", SVG_IMAGE},
                                {"line", SVG_LINE},
                                {"linearGradient", SVG_LINEAR_GRADIENT},
                                {"marker", SVG_MARKER_ELEMENT},
                                {"mask", SVG_MASK_ELEMENT},
                                {"path", SVG_PATH},
                                {"pattern", SVG_PATTERN},
                                {"polygon", SVG_POLYGON},
                                {"polyline", SVG_POLYLINE},
                                {"radialGradient", SVG_RADIAL_GRADIENT},
                                {"rect", SVG_RECT},
                                {"script", SVG_SCRIPT},
                                {"set", SVG_ANIMATION},
                                {"stop", SVG_STOP},
                                {"style", SVG_STYLE_SHEET},
                                {"svg", SVG_VIEWPORT},
                                {"switch", SVG_SWITCH},
                                {"symbol", SVG_SYMBOL},
                                {"text", SVG_TEXT},
                                {"textPath", SVG_TEXT_PATH},
                                {"title", SVG_DESCRIPTION},
                                {"tref", SVG_TEXT_REFERENCE},
                                {"tspan", SVG_SPAN},
                                {"use", SVG_USE}};

#define WORD(key, name) {name, key},
static const word keys[] = {MDSI_SVG_KEYS(WORD)};

/* The first eight bytes as a number that sorts as they do. */
static uint64_t head_of(const word *entry) {
    uint64_t head = 0;
    memcpy(&head, entry->name, sizeof head);
#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    head = __builtin_bswap64(head);
#endif
    return head;
}

/* This runs for every tag and attribute, so the search has no branch. */
static int look_up(const word *words, size_t count, const char *text, size_t length, int missing) {
    uint64_t head = 0;
    for (size_t i = 0; i < length && i < 8; i++) {
        head |= (uint64_t)(unsigned char)text[i] << (56 - 8 * i);
    }
    const word *end = words + count;
    for (; count > 1; count -= count / 2) {
        words += head_of(&words[count / 2 - 1]) < head ? count / 2 : 0;
    }
    for (; words < end && head_of(words) == head && length < sizeof words->name; words++) {
        if (length < 8 || (!words->name[length] && memcmp(words->name, text, length) == 0)) {
            return words->meaning;
        }
    }
    return missing;
}

mdsi_svg_kind mdsi_svg_kind_named(const char *name, size_t length) {
    return (mdsi_svg_kind)look_up(elements, MDSI_COUNT(elements), name, length, SVG_UNDRAWN);
}

mdsi_svg_key mdsi_svg_key_named(const char *name, size_t length) {
    return (mdsi_svg_key)look_up(keys, MDSI_COUNT(keys), name, length, SVG_UNKNOWN_KEY);
}

/* The usual prefix is enough: files often leave it undeclared, and Sodipodi had several URIs. */
mdsi_svg_key mdsi_svg_key_of(const mdsi_xml_attribute *attribute) {
    static const struct {
        const char *prefix, *uri, *name;
        mdsi_svg_key key;
    } prefixed[] = {{"xlink", "http://www.w3.org/1999/xlink", "href", SVG_XLINK_HREF},
                    {"inkscape", MDSI_INKSCAPE_URI, "groupmode", SVG_INKSCAPE_GROUPMODE},
                    {"inkscape", MDSI_INKSCAPE_URI, "label", SVG_INKSCAPE_LABEL},
                    {"inkscape", MDSI_INKSCAPE_URI, "version", SVG_INKSCAPE_VERSION},
                    {"sodipodi", SODIPODI_URI, "version", SVG_SODIPODI_VERSION},
                    {"sodipodi", SODIPODI_URI, "role", SVG_SODIPODI_ROLE},
                    {"serif", "http://www.serif.com/", "id", SVG_SERIF_ID},
                    {"xml", XML_URI, "space", SVG_XML_SPACE},
                    {"xml", XML_URI, "lang", SVG_XML_LANG}};
    if (!*attribute->prefix) {
        return mdsi_svg_key_named(attribute->name, strlen(attribute->name));
    }
    for (size_t i = 0; i < MDSI_COUNT(prefixed); i++) {
        if (strcmp(attribute->name, prefixed[i].name) == 0 &&
            (strcmp(attribute->prefix, prefixed[i].prefix) == 0 ||
             strcmp(attribute->uri, prefixed[i].uri) == 0)) {
            return prefixed[i].key;
        }
    }
    return SVG_UNKNOWN_KEY;
}

/* The style of a shape, as its changes from the last one's. */
#include "formats/mdz/codec.h"

#include "lib/base/memory.h"
#include "lib/document/identity.h"

enum { NAME, LAYER };

static int code_color_byte(mdsi_mdz_coder *coder, int channel, const int guesses[2], int byte) {
    int node = 1;
    for (int place = 7; place >= 0; place--) {
        const int features[3] = {
            MDZ_COLOR_BYTE + (channel > 0) * 256 + node,
            MDZ_COLOR_LIKE + channel * 6 + mdsi_mdz_expected_bit(guesses[0], node, place),
            MDZ_COLOR_LIKE + channel * 6 + 3 + mdsi_mdz_expected_bit(guesses[1], node, place)};
        node = 2 * node + mdsi_mdz_bit(coder, features, 3, byte >> place & 1);
    }
    return node & 255;
}

/* Each byte, opacity first, may be like the last colour's, or like the byte before it. */
static mds_color code_new_color(mdsi_mdz_coder *coder, mds_color last, mds_color color) {
    mds_color result = 0;
    for (int channel = 0; channel < 4; channel++) {
        const int shift = 24 - 8 * channel;
        const int guesses[2] = {(int)(last >> shift & 255), (int)(result & 255)};
        result = result << 8 |
                 (mds_color)code_color_byte(coder, channel, guesses, (int)(color >> shift & 255));
    }
    return result;
}

static mds_color code_color(mdsi_mdz_codec *codec, int which, mds_color last, mds_color color) {
    mdsi_mdz_coder *coder = &codec->coder;
    mdsi_mdz_styles *styles = &codec->styles;
    const int context = which * 2 + (last != 0);
    if (!mdsi_mdz_code_flag(coder, MDZ_NEW_COLOR, context, color != last)) {
        return last;
    }
    int index = 0;
    while (index < styles->color_count && styles->colors[index] != color) {
        index++;
    }
    if (mdsi_mdz_code_flag(coder, MDZ_KNOWN_COLOR, styles->color_count > 2,
                           index < styles->color_count)) {
        const uint64_t coded = mdsi_mdz_code_count(coder, MDZ_COLOR_INDEX, (uint64_t)index);
        coder->damaged = coder->damaged || coded >= (uint64_t)styles->color_count;
        index = coder->damaged ? 0 : (int)coded;
        color = styles->colors[index];
    } else {
        color = code_new_color(coder, styles->colors[0], color);
        styles->color_count += styles->color_count < (int)MDSI_COUNT(styles->colors);
        index = styles->color_count - 1;
    }
    memmove(styles->colors + 1, styles->colors, (size_t)index * sizeof color);
    return styles->colors[0] = color;
}

/* `recent` holds the bytes before this one, the latest lowest. */
static int code_text_byte(mdsi_mdz_coder *coder, uint32_t recent, int guess, int run, int byte) {
    int node = 1;
    for (int place = 7; place >= 0; place--) {
        int features[4] = {MDZ_TEXT_BYTE + node, MDZ_TEXT_LIKE + (run * 8 + place) * 3 +
                                                     mdsi_mdz_expected_bit(guess, node, place)};
        for (int order = 1; order <= 2; order++) {
            const uint32_t context = (recent & (order == 1 ? 0xFF : 0xFFFF)) | (uint32_t)order
                                                                                   << 16;
            features[1 + order] =
                MDZ_TEXT_HASH + (int)((context << 8 | (uint32_t)node) * 0x9E3779B1U >> 21);
        }
        node = 2 * node + mdsi_mdz_bit(coder, features, 4, byte >> place & 1);
    }
    return node & 255;
}

/* Spells a text into styles.text, up to its NUL, against the last new one of its kind. */
static mds_status spell(mdsi_mdz_codec *codec, const mdsi_names *known, const char *given,
                        size_t *length) {
    mdsi_mdz_styles *styles = &codec->styles;
    const char *like = known->count > 0 ? known->items[known->count - 1] : "";
    uint32_t recent = 0;
    int run = 2;
    for (*length = 0;; ++*length) {
        const int guess = (unsigned char)*like;
        const int byte = code_text_byte(&codec->coder, recent, guess, run,
                                        given ? (unsigned char)given[*length] : 0);
        if (byte == 0) {
            codec->coder.damaged = codec->coder.damaged || *length == 0;
            return mdsi_mdz_check(codec);
        }
        MDSI_CHECK(mdsi_mdz_charge(codec, 0, 1));
        if (!MDSI_RESERVE(styles->text, styles->text_capacity, *length + 1)) {
            return mdsi_no_memory(codec->error);
        }
        styles->text[*length] = (char)byte;
        recent = recent << 8 | (uint32_t)byte;
        run = byte == guess ? mdsi_mdz_clamp(run + 1, 0, 2) : 0;
        like += guess != 0;
    }
}

/* Known texts count back from the newest, which is 1; 0 is no text. */
static mds_status code_text(mdsi_mdz_codec *codec, int which, const char **text) {
    mdsi_mdz_coder *coder = &codec->coder;
    mdsi_mdz_texts *texts = &codec->styles.texts[which];
    const size_t count = texts->known.count;
    const int context = which * 2 + (texts->last != NULL);
    size_t index = *text ? mdsi_names_find(&texts->known, *text, strlen(*text)) : count;
    const bool same = index == (texts->last ? texts->last_index : count);
    if (!mdsi_mdz_code_flag(coder, MDZ_NEW_TEXT, context, !same)) {
        *text = texts->last;
        return MDS_OK;
    }
    if (mdsi_mdz_code_flag(coder, MDZ_KNOWN_TEXT, context, index != MDSI_NOT_FOUND)) {
        const uint64_t age = mdsi_mdz_code_count(coder, MDZ_TEXT_INDEX, count - index);
        coder->damaged = coder->damaged || age > count;
        MDSI_CHECK(mdsi_mdz_check(codec));
        index = count - (size_t)age;
    } else {
        size_t length = 0;
        MDSI_CHECK(spell(codec, &texts->known, *text, &length));
        index = mdsi_names_add(&texts->known, codec->styles.text, length);
        if (index == MDSI_NOT_FOUND) {
            return mdsi_no_memory(codec->error);
        }
        coder->damaged = coder->damaged || index != count;
    }
    texts->last_index = index;
    *text = texts->last = index < texts->known.count ? texts->known.items[index] : NULL;
    return MDS_OK;
}

/* As the number of places that it has moved on, going round. */
static int code_keyword(mdsi_mdz_coder *coder, int topic, int count, int last, int value) {
    const int row = MDZ_KEYWORD + topic * 8;
    return (last + mdsi_mdz_choice(coder, &row, 1, 8, count - 1, (value - last + count) % count)) %
           count;
}

static bool same_stroke(const mds_style *a, const mds_style *b) {
    return mdsi_mdz_same(a->stroke_width, b->stroke_width) && a->line_cap == b->line_cap &&
           a->line_join == b->line_join;
}

static void code_look(mdsi_mdz_codec *codec, const mds_style *given, mds_style *style) {
    mdsi_mdz_coder *coder = &codec->coder;
    const bool had_stroke = style->stroke != 0;
    style->fill = code_color(codec, 0, style->fill, given->fill);
    style->stroke = code_color(codec, 1, style->stroke, given->stroke);
    style->fill_rule = (mds_fill_rule)code_keyword(coder, MDZ_FILL_RULE, 2, (int)style->fill_rule,
                                                   (int)given->fill_rule);
    if (mdsi_mdz_code_flag(coder, MDZ_NEW_STROKE, had_stroke * 2 + (style->stroke != 0),
                           !same_stroke(style, given))) {
        style->stroke_width = mdsi_mdz_code_plain(coder, &codec->reals, MDZ_REAL_STROKE,
                                                  style->stroke ? 1 : 0, given->stroke_width);
        style->line_cap = (mds_line_cap)code_keyword(coder, MDZ_LINE_CAP, 3, (int)style->line_cap,
                                                     (int)given->line_cap);
        style->line_join = (mds_line_join)code_keyword(
            coder, MDZ_LINE_JOIN, 3, (int)style->line_join, (int)given->line_join);
    }
}

/* The dashes arrive one by one, so a false count costs nothing. */
static mds_status code_details(mdsi_mdz_codec *codec, const mds_style *given, mds_style *style) {
    mdsi_mdz_coder *coder = &codec->coder;
    mdsi_mdz_styles *styles = &codec->styles;
    style->stroke_first = mdsi_mdz_code_flag(coder, MDZ_NEW_DETAILS, 2, given->stroke_first);
    style->miter_limit = mdsi_mdz_code_plain(coder, &codec->reals, MDZ_REAL_STROKE, 0,
                                             mdsi_unusual_miter_limit(given));
    style->dash_offset =
        mdsi_mdz_code_plain(coder, &codec->reals, MDZ_REAL_STROKE, 0, given->dash_offset + 0.0);
    size_t count = 0;
    for (; mdsi_mdz_code_flag(coder, MDZ_NEW_DETAILS, 3, count < given->dash_count); count++) {
        MDSI_CHECK(mdsi_mdz_charge(codec, 0, MDZ_ENTRY_BULK));
        if (!MDSI_RESERVE(styles->dashes, styles->dash_capacity, count + 1)) {
            return mdsi_no_memory(codec->error);
        }
        styles->dashes[count] =
            mdsi_mdz_code_plain(coder, &codec->reals, MDZ_REAL_STROKE, style->stroke_width,
                                count < given->dash_count ? given->dashes[count] : 0);
    }
    style->dashes = styles->dashes;
    style->dash_count = count;
    return MDS_OK;
}

void mdsi_mdz_start_styles(mdsi_mdz_codec *codec) {
    mdsi_mdz_styles *styles = &codec->styles;
    for (int i = 0; i < 2; i++) {
        mdsi_names_free(&styles->texts[i].known);
        styles->texts[i] = (mdsi_mdz_texts){0};
    }
    styles->last = (mds_style)MDS_STYLE_INIT;
    styles->changed = false;
    if (styles->color_count == 0) {
        styles->colors[0] = MDS_RGB(0);
        styles->color_count = 2;
    }
}

mds_status mdsi_mdz_code_style(mdsi_mdz_codec *codec, const mds_style *given) {
    mdsi_mdz_styles *styles = &codec->styles;
    mds_style *style = &styles->last;
    const mds_style wanted = given ? *given : (mds_style)MDS_STYLE_INIT;
    style->name = wanted.name;
    style->layer = wanted.layer;
    MDSI_CHECK(code_text(codec, NAME, &style->name));
    MDSI_CHECK(code_text(codec, LAYER, &style->layer));
    const bool same = wanted.fill == style->fill && wanted.stroke == style->stroke &&
                      wanted.fill_rule == style->fill_rule && same_stroke(&wanted, style);
    const int context = codec->steps.count == 0 ? 2 : styles->changed;
    styles->changed = mdsi_mdz_code_flag(&codec->coder, MDZ_NEW_STYLE, context, !same);
    if (styles->changed) {
        code_look(codec, &wanted, style);
    }
    const bool detailed =
        codec->coder.memory && mdsi_mdz_code_flag(&codec->coder, MDZ_NEW_DETAILS, styles->changed,
                                                  !mdsi_same_stroke_details(&wanted, style));
    MDSI_CHECK(detailed ? code_details(codec, &wanted, style)
                        : mdsi_mdz_charge(codec, 0, (uint64_t)style->dash_count * MDZ_ENTRY_BULK));
    MDSI_CHECK(mdsi_mdz_check(codec));
    if (given) {
        return MDS_OK;
    }
    const mds_status status = mds_document_add_shape(codec->reader->document, style, codec->error);
    return mdsi_locate(codec->error, status, 0, NULL);
}

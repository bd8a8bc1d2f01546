/* The fonts that @font-face rules hold as data. A rule that names a file or an address is passed
 * over, and its family is then looked for among the installed fonts. */
#include "formats/svg/properties.h"
#include "formats/svg/text.h"

#include <stdlib.h>

/* Decodes up to the bracket that ends the URL, skipping white space, quotes and padding. */
static size_t decode_base64(const char *text, unsigned char *bytes) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    size_t size = 0;
    unsigned bits = 0;
    for (unsigned count = 0; *text && *text != ')'; text++) {
        const char *digit = strchr(digits, *text);
        if (digit) {
            bits = (bits << 6 | (unsigned)(digit - digits)) & 0xFFFF;
            count += 6;
        }
        if (count >= 8) {
            count -= 8;
            bytes[size++] = (unsigned char)(bits >> count);
        }
    }
    return size;
}

/* The first source that is data and not WOFF, whose signature starts so; else the last that is. */
static const char *data_of(const char *sources) {
    static const char mark[] = ";base64,";
    const char *data = NULL;
    for (const char *next = strstr(sources, mark); next && (!data || strncmp(data, "d09G", 4) == 0);
         next = strstr(data, mark)) {
        data = next + strlen(mark);
    }
    return data;
}

static mds_status embed(mdsi_svg_file *file, const mdsi_font *font, const char *sources,
                        size_t line) {
    const char *data = font->families ? data_of(sources) : NULL;
    if (!data) {
        return MDS_OK;
    }
    unsigned char *bytes = malloc(strlen(data) + 1);
    if (!bytes) {
        return mdsi_no_memory(file->reader->error);
    }
    const mds_status status =
        mdsi_fonts_embed(file->fonts, font, bytes, decode_base64(data, bytes), line);
    free(bytes);
    return status;
}

mds_status mdsi_svg_embed_fonts(mdsi_svg_file *file, size_t line) {
    const mdsi_svg_store *faces = &file->sheet.faces;
    mdsi_font font = {0};
    const char *sources = "";
    for (size_t i = 0; i < faces->count; i++) {
        const unsigned key = faces->entries[i].key;
        const char *text = mdsi_svg_store_value(faces, i);
        if (key == SVG_FONT_FAMILY) {
            font.families = text;
        } else if (key == SVG_SRC) {
            sources = text;
        } else if (key == SVG_FONT_WEIGHT) {
            mdsi_svg_font_weight_parse(text, 400, &font.weight);
        } else if (key == SVG_FONT_STRETCH) {
            mdsi_svg_font_stretch_parse(text, &font.stretch);
        } else if (key == SVG_FONT_STYLE) {
            font.slant = (mdsi_slant)(1 + mdsi_svg_choice(text, "oblique italic"));
        } else if (key == SVG_UNKNOWN_KEY) {
            MDSI_CHECK(embed(file, &font, sources, line));
            font = (mdsi_font){0};
            sources = "";
        }
    }
    return MDS_OK;
}

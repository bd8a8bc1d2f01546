/* What stands in for the fonts in a build without their libraries. */
#include "formats/font/font.h"

#ifndef MDSI_FONTS

bool mdsi_fonts_available(void) {
    return false;
}

const char *mdsi_text_advice(void) {
    return "--expand text needs a build with HarfBuzz, fontconfig and FriBidi, and this one has "
           "none";
}

mds_status mdsi_fonts_create(mdsi_reader *reader, mdsi_fonts **result) {
    *result = NULL;
    return mdsi_fail(reader->error, MDS_ERROR_UNSUPPORTED, "%s", mdsi_text_advice());
}

/* There are never any fonts to pass to the rest. */
#pragma GCC diagnostic ignored "-Wunused-parameter"

void mdsi_fonts_free(mdsi_fonts *fonts) {}

mds_status mdsi_fonts_embed(mdsi_fonts *fonts, const mdsi_font *font, const void *bytes,
                            size_t size, size_t line) {
    return MDS_ERROR_UNSUPPORTED;
}

mds_status mdsi_fonts_measure(mdsi_fonts *fonts, const mdsi_font *font, size_t line,
                              mdsi_font_metrics *metrics) {
    return MDS_ERROR_UNSUPPORTED;
}

mds_status mdsi_fonts_shape(mdsi_fonts *fonts, const uint32_t *characters,
                            const mdsi_text_span *spans, size_t span_count, mdsi_flow flow,
                            size_t line, mdsi_text_line *result) {
    return MDS_ERROR_UNSUPPORTED;
}

#endif

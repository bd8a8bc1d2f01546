/* Shaping a line: runs of like characters go through HarfBuzz, in the order that they are seen. */
#include "formats/font/font.h"

#ifdef MDSI_FONTS

#include "formats/font/items.h"
#include "lib/base/memory.h"
#include <stdlib.h>
#include <string.h>

/* As in browsers. */
#define SMALL_CAPS_SCALE 0.7

/* HarfBuzz and FriBidi count in ints. */
enum { MAX_CHARACTERS = 1 << 24 };

typedef struct run {
    size_t first, end;
    int level;
} run;

typedef struct shaping {
    mdsi_fonts *fonts;
    const mdsi_text_span *spans;
    mdsi_itemized text;
    run *runs;
    size_t run_count;
    hb_buffer_t *buffer;
    mdsi_text_line *result;
} shaping;

static bool are_alike(const shaping *s, const mdsi_text_item *a, const mdsi_text_item *b) {
    const mdsi_font *first = &s->spans[a->span].font;
    const mdsi_font *second = &s->spans[b->span].font;
    return a->match == b->match && a->face == b->face && a->script == b->script &&
           a->level == b->level && a->shrunk == b->shrunk && first->size == second->size &&
           first->small_caps == second->small_caps && first->no_kerning == second->no_kerning &&
           first->no_ligatures == second->no_ligatures;
}

static void find_runs(shaping *s) {
    const mdsi_text_item *items = s->text.items;
    for (size_t i = 0; i < s->text.count; i++) {
        if (i == 0 || !are_alike(s, &items[i - 1], &items[i])) {
            s->runs[s->run_count++] = (run){.first = i, .level = items[i].level};
        }
        s->runs[s->run_count - 1].end = i + 1;
    }
}

/* Rule L2 of the Unicode bidirectional algorithm. */
static void reorder(run *runs, size_t count) {
    int highest = 0;
    for (size_t i = 0; i < count; i++) {
        highest = runs[i].level > highest ? runs[i].level : highest;
    }
    for (int level = highest; level > 0; level--) {
        for (size_t first = 0, end = 0; first < count; first = end + 1) {
            for (end = first; end < count && runs[end].level >= level;) {
                end++;
            }
            for (size_t a = first, b = end; a + 1 < b; a++, b--) {
                const run swapped = runs[a];
                runs[a] = runs[b - 1];
                runs[b - 1] = swapped;
            }
        }
    }
}

static bool is_cursive(hb_script_t script) {
    return script == HB_SCRIPT_ARABIC || script == HB_SCRIPT_SYRIAC || script == HB_SCRIPT_NKO ||
           script == HB_SCRIPT_MONGOLIAN || script == HB_SCRIPT_MANDAIC ||
           script == HB_SCRIPT_PHAGS_PA || script == HB_SCRIPT_HANIFI_ROHINGYA ||
           script == HB_SCRIPT_ADLAM;
}

static bool call_harfbuzz(shaping *s, run r) {
    const mdsi_text_item *item = &s->text.items[r.first];
    const mdsi_font *font = &s->spans[item->span].font;
    hb_buffer_t *buffer = s->buffer;
    hb_buffer_clear_contents(buffer);
    /* The whole line is context, so that letters join across a change of font. */
    hb_buffer_add_codepoints(buffer, s->text.characters, (int)s->text.count, (unsigned)r.first,
                             (int)(r.end - r.first));
    hb_buffer_set_direction(buffer, r.level % 2 ? HB_DIRECTION_RTL : HB_DIRECTION_LTR);
    hb_buffer_set_script(buffer, item->script);
    hb_buffer_set_language(buffer, item->match->language);
    const struct {
        bool set;
        hb_tag_t tag;
        uint32_t value;
    } switches[] = {{font->no_kerning, HB_TAG('k', 'e', 'r', 'n'), 0},
                    {font->no_ligatures, HB_TAG('l', 'i', 'g', 'a'), 0},
                    {font->no_ligatures, HB_TAG('c', 'l', 'i', 'g'), 0},
                    {font->small_caps, HB_TAG('s', 'm', 'c', 'p'), 1}};
    hb_feature_t features[MDSI_COUNT(switches)];
    unsigned count = 0;
    for (size_t i = 0; i < MDSI_COUNT(switches); i++) {
        features[count] = (hb_feature_t){switches[i].tag, switches[i].value,
                                         HB_FEATURE_GLOBAL_START, HB_FEATURE_GLOBAL_END};
        count += switches[i].set;
    }
    hb_shape(item->face->font, buffer, features, count);
    return hb_buffer_allocation_successful(buffer);
}

/* A cluster ends where the next in reading order starts. */
static void count_characters(mdsi_cluster *clusters, size_t count, run r) {
    size_t end = r.end;
    for (size_t i = 0; i < count; i++) {
        mdsi_cluster *cluster = &clusters[r.level % 2 ? i : count - 1 - i];
        cluster->first = i + 1 == count ? r.first : cluster->first;
        cluster->count = end - cluster->first;
        end = cluster->first;
    }
}

static mds_status shape_run(shaping *s, run r) {
    mds_error *error = s->fonts->reader->error;
    mdsi_text_line *out = s->result;
    const mdsi_text_item *item = &s->text.items[r.first];
    const bool shaped = call_harfbuzz(s, r);
    unsigned count = 0;
    const hb_glyph_info_t *glyphs = hb_buffer_get_glyph_infos(s->buffer, &count);
    const hb_glyph_position_t *places = hb_buffer_get_glyph_positions(s->buffer, NULL);
    if (!shaped ||
        !MDSI_RESERVE(out->clusters, out->cluster_capacity, out->cluster_count + count + 1) ||
        !MDSI_RESERVE(out->glyphs, out->glyph_capacity, out->glyph_count + count)) {
        return mdsi_no_memory(error);
    }
    const double scale = s->spans[item->span].font.size * (item->shrunk ? SMALL_CAPS_SCALE : 1);
    const double unit = scale * item->face->unit;
    const size_t first_cluster = out->cluster_count;
    /* Invisible characters alone may give no glyph, and are a cluster all the same. */
    for (unsigned i = 0; i < count || i == 0; i++) {
        const size_t first = i < count ? glyphs[i].cluster : r.first;
        if (i == 0 || first != glyphs[i - 1].cluster) {
            out->clusters[out->cluster_count++] =
                (mdsi_cluster){.first = first,
                               .span = s->text.items[first].span,
                               .first_glyph = out->glyph_count,
                               .right_to_left = r.level % 2,
                               .cursive = is_cursive(item->script)};
        }
        if (i == count) {
            break;
        }
        mdsi_cluster *cluster = &out->clusters[out->cluster_count - 1];
        mdsi_glyph glyph = {
            .offset = {cluster->advance + unit * places[i].x_offset, unit * places[i].y_offset, 0},
            .scale = scale};
        MDSI_CHECK(mdsi_face_outline(item->face, glyphs[i].codepoint,
                                     item->match->slant && !item->face->slant, &glyph.outline,
                                     error));
        if (glyph.outline->contours.count > 0) {
            out->glyphs[out->glyph_count++] = glyph;
            cluster->glyph_count++;
        }
        cluster->advance += unit * places[i].x_advance;
        out->advance += unit * places[i].x_advance;
    }
    count_characters(out->clusters + first_cluster, out->cluster_count - first_cluster, r);
    return MDS_OK;
}

static mds_status shape_line(shaping *s, const uint32_t *characters, size_t span_count,
                             mdsi_flow flow, size_t line) {
    if (!s->text.characters || !s->text.items || !s->runs) {
        return mdsi_no_memory(s->fonts->reader->error);
    }
    memcpy(s->text.characters, characters, s->text.count * sizeof *characters);
    MDSI_CHECK(mdsi_fonts_itemize(s->fonts, s->spans, span_count, flow, line, &s->text));
    find_runs(s);
    reorder(s->runs, s->run_count);
    for (size_t i = 0; i < s->run_count; i++) {
        MDSI_CHECK(shape_run(s, s->runs[i]));
    }
    return MDS_OK;
}

mds_status mdsi_fonts_shape(mdsi_fonts *fonts, const uint32_t *characters,
                            const mdsi_text_span *spans, size_t span_count, mdsi_flow flow,
                            size_t line, mdsi_text_line *result) {
    result->cluster_count = result->glyph_count = 0;
    result->advance = 0;
    size_t count = 0;
    for (size_t i = 0; i < span_count; i++) {
        count += spans[i].count;
    }
    if (count == 0) {
        return MDS_OK;
    }
    if (count > MAX_CHARACTERS) {
        return mdsi_fail_at(fonts->reader->error, MDS_ERROR_LIMIT, line,
                            "a line of text has more characters than the limit of %d",
                            MAX_CHARACTERS);
    }
    /* Shaping a character costs about as much as parsing this many bytes. */
    MDSI_CHECK(mdsi_reader_visit(fonts->reader, 100 * count, line));
    shaping s = {.fonts = fonts,
                 .spans = spans,
                 .text = {.characters = mdsi_allocate(count, sizeof *s.text.characters),
                          .items = mdsi_allocate(count, sizeof *s.text.items),
                          .count = count},
                 .runs = mdsi_allocate(count, sizeof *s.runs),
                 .buffer = hb_buffer_create(),
                 .result = result};
    const mds_status status = shape_line(&s, characters, span_count, flow, line);
    hb_buffer_destroy(s.buffer);
    free(s.runs);
    free(s.text.items);
    free(s.text.characters);
    return status;
}

#endif

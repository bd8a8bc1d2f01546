/* The keys of the phrases of a drawing: what each is predicted from. */
#include "formats/mdz/codec.h"

#include "formats/mdz/memory.h"

/* Sums up the phrase that ends, as one of this kind begins. */
static void end_phrase(mdsi_mdz_phrases *past, uint32_t trail, mdsi_mdz_phrase_kind kind) {
    const bool was_part = past->kind == MDZ_PART_PHRASE;
    past->part = was_part ? trail : 0;
    past->curve = was_part ? mdsi_mdz_mix(past->curve, trail) : 0;
    if (was_part && kind != MDZ_PART_PHRASE) {
        past->last_curve = past->curve;
    }
    past->drawing = kind == MDZ_FRAME_PHRASE ? 0 : mdsi_mdz_mix(past->drawing, trail);
    past->drawing_count += kind == MDZ_FRAME_PHRASE;
    past->kind = kind;
}

/* The last two steps, roughly: outlines that are alike seldom round alike. */
static uint32_t sketch(const mdsi_mdz_steps *steps) {
    uint32_t hash = mdsi_mdz_recall(steps, 0)->type;
    for (size_t age = 0; age < 2; age++) {
        for (int part = 0; part < 2; part++) {
            const int64_t size = mdsi_mdz_abs(mdsi_mdz_recall(steps, age)->local[part]);
            hash = mdsi_mdz_mix(hash, (uint32_t)((size + 8) >> 4));
        }
    }
    return hash;
}

void mdsi_mdz_phrase(mdsi_mdz_codec *codec, mdsi_mdz_phrase_kind kind) {
    if (!codec->coder.memory) {
        return;
    }
    mdsi_mdz_phrases *past = &codec->phrases;
    end_phrase(past, codec->coder.trail, kind);
    const bool part = kind == MDZ_PART_PHRASE;
    const mds_style *style = &codec->styles.last;
    const uint32_t place = mdsi_mdz_mix((uint32_t)codec->steps.at[0], (uint32_t)codec->steps.at[1]);
    const uint32_t last = part ? past->part : past->last_curve;
    uint32_t keys[MDZ_KEYS] = {last,
                               part ? past->curve : past->drawing,
                               place,
                               mdsi_mdz_mix(place, last),
                               kind == MDZ_STYLE_PHRASE ? mdsi_mdz_mix(style->fill, style->stroke)
                                                        : sketch(&codec->steps),
                               0,
                               past->drawing_count};
    /* Whole numbers mean the same only on the same grid. */
    for (int i = 0; i < MDZ_KEYS; i++) {
        keys[i] = mdsi_mdz_mix(keys[i], (uint32_t)codec->steps.grid.parts);
    }
    mdsi_mdz_begin(&codec->coder, kind, keys);
}

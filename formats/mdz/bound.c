/* How far a drawing is from its source. A percentage gives each drawing another bound, so that is
 * stored as a share of the drawing's extent, and rounded up to one that was used before. */
#include "formats/mdz/codec.h"

/* The diagonal of the box of the corners, among curves that have only those for joins. */
static double extent_of(const mds_document *document) {
    mdsi_box box = MDSI_EMPTY_BOX;
    for (size_t i = 0; i < document->curves.count; i++) {
        const mds_curve *curve = document->curves.items[i];
        const mds_space *space = &curve->space;
        for (size_t j = 0; !space->smooth && !space->periodic && j <= space->piece_count; j++) {
            mdsi_box_add(&box, mdsi_curve_control_point(curve, space->offsets[j]));
        }
    }
    const mdsi_vec size = mdsi_sub(box.max, box.min);
    return size.x >= 0 ? __builtin_sqrt(size.x * size.x + size.y * size.y) : 0;
}

static bool serves(double share, double scale, const mdsi_mdz_drawing *drawing) {
    return share * scale >= drawing->bound && share * scale <= drawing->loosest;
}

/* Prefers the shortest decimal, and the largest of those. NaN if none serves. */
static double choose_share(const mdsi_mdz_codec *codec, double scale,
                           const mdsi_mdz_drawing *drawing) {
    const mdsi_mdz_reals *reals = &codec->reals;
    for (int i = 0; i < reals->counts[MDZ_REAL_OTHER]; i++) {
        if (serves(reals->recent[MDZ_REAL_OTHER][i], scale, drawing)) {
            return reals->recent[MDZ_REAL_OTHER][i];
        }
    }
    const double most = drawing->loosest / scale;
    double share = NAN;
    for (mdsi_decimal cut = mdsi_number_decimal(isfinite(most) ? most : 0); cut.digits > 0;
         cut = (mdsi_decimal){cut.digits / 10, cut.exponent + 1}) {
        share = serves(mdsi_decimal_value(cut), scale, drawing) ? mdsi_decimal_value(cut) : share;
    }
    return share;
}

double mdsi_mdz_code_bound(mdsi_mdz_codec *codec, const mdsi_mdz_drawing *given) {
    mdsi_mdz_coder *coder = &codec->coder;
    mdsi_mdz_phrase(codec, MDZ_BOUND_PHRASE);
    if (!mdsi_mdz_code_flag(coder, MDZ_BOUND, 0, given && given->bound > 0)) {
        return 0;
    }
    const double extent = extent_of(given ? given->document : codec->reader->document);
    double share = given && given->relative ? choose_share(codec, extent, given) : NAN;
    const bool relative = mdsi_mdz_code_flag(coder, MDZ_BOUND, 1, !isnan(share));
    if (given && !relative) {
        share = choose_share(codec, 1, given);
        share = isnan(share) ? given->bound : share;
    }
    const double bound =
        mdsi_mdz_code_plain(coder, &codec->reals, MDZ_REAL_OTHER, 0, given ? share : 0) *
        (relative ? extent : 1);
    coder->damaged = coder->damaged || !(bound > 0 && bound <= DBL_MAX);
    return bound;
}

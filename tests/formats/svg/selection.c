/* --layer and --name on the layers, groups and names that editors save. */
#include "tests/formats/svg/drawing.h"

#define LAYER(label, content) \
    "<g inkscape:groupmode='layer' inkscape:label='" label "'>" content "</g>"
#define GROUP(attributes, content) "<g " attributes ">" content "</g>"
#define BESIDE(attributes) PAGE(GROUP(attributes, SQUARE("")) SQUARE(""))

static void assert_selects(const char *text, const char *item, size_t count) {
    mds_options options = MDS_OPTIONS_INIT;
    options.layers = item;
    cr_assert_eq(count_curves(text, &options), count, "--layer %s in %s", item, text);
    options.layers = NULL;
    options.names = item;
    cr_assert_eq(count_curves(text, &options), count, "--name %s in %s", item, text);
}

Test(svg_selection, a_layer_has_its_sublayers) {
    const char *text =
        PAGE(LAYER("cut", SQUARE("") LAYER("holes", SQUARE("") LAYER("pins", SQUARE(""))))
                 LAYER("mark", SQUARE("")));
    assert_selects(text, "cut", 3);
    assert_selects(text, "holes", 2);
    assert_selects(text, "pins,mark", 2);
}

Test(svg_selection, any_enclosing_group_answers_to_its_id_and_its_label) {
    const char *text = PAGE(GROUP(
        "id='all'", SQUARE("") GROUP("id='g7' inkscape:label='Lid, left'",
                                     GROUP("", SQUARE("id='a'"))) "<use id='copy' href='#a'/>"));
    assert_selects(text, "g7", 1);
    assert_selects(text, "Lid, left", 1);
    assert_selects(text, "copy", 1);
    assert_selects(text, "all", 3);
    assert_selects("<svg id='Layer_1' data-name='Layer 1'>" SQUARE("") "</svg>", "Layer 1", 1);
}

Test(svg_selection, a_shape_answers_to_its_label_as_a_name_only) {
    const char *text = PAGE(LAYER("cut", SQUARE("id='rect1' inkscape:label='cut out'") SQUARE("")));
    mds_options options = MDS_OPTIONS_INIT;
    options.names = "cut out";
    cr_assert_eq(count_curves(text, &options), 1);
    options.names = NULL;
    options.layers = "cut out";
    mds_document *document = NULL;
    assert_fails(mds_read_memory(text, strlen(text), &options, &document, &error), MDS_ERROR_INPUT,
                 "the layers are 'cut'");
}

Test(svg_selection, names_are_those_that_the_editor_shows) {
    assert_selects(BESIDE("id='_x33_mm_ply'"), "3mm ply", 1);
    assert_selects(BESIDE("id='_x33_mm_ply'"), "_x33_mm_ply", 1);
    assert_selects(BESIDE("id='cut_x5F_out_2_'"), "cut_out", 1);
    assert_selects(BESIDE("id='Au_x00DF_en_x0020_1'"),
                   "Au\xC3\x9F"
                   "en 1",
                   1);
    assert_selects(BESIDE("id='Cut-lines' serif:id='Cut lines'"), "Cut lines", 1);
    assert_selects(BESIDE("xmlns:a='http://www.serif.com/' id='_3' a:id='3 mm'"), "3 mm", 1);
    assert_selects(PAGE(SQUARE("id='One-part' serif:id='One part'") SQUARE("")), "One part", 1);
}

Test(svg_selection, a_selection_that_is_hidden_names_the_option_that_reads_it) {
    const char *texts[] = {BESIDE("id='guide' display='none'"), BESIDE("id='guide' fill='none'"),
                           BESIDE("id='guide' style='opacity:0'")};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        mds_options options = MDS_OPTIONS_INIT;
        options.layers = "guide";
        mds_document *document = NULL;
        assert_fails(mds_read_memory(texts[i], strlen(texts[i]), &options, &document, &error),
                     MDS_ERROR_INPUT, "--hidden");
        options.hidden = true;
        cr_assert_eq(count_curves(texts[i], &options), 1);
    }
}

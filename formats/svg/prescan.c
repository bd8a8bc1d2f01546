/* The look at a file's tags that decides how much of it must be held before drawing starts. */
#include "formats/svg/file.h"

#define LARGE_TAG ((size_t)1 << 20)

static void survey_tag(mdsi_svg_survey *survey, const char *name) {
    size_t length = strcspn(name, ":/<>" MDSI_SVG_SPACES);
    if (name[length] == ':') {
        name += length + 1;
        length = strcspn(name, "/<>" MDSI_SVG_SPACES);
    }
    const mdsi_svg_kind kind = mdsi_svg_kind_named(name, length);
    survey->definitions += mdsi_svg_is_definition(kind);
    survey->has_sheets |= kind == SVG_STYLE_SHEET;
    survey->needs_tree |= kind == SVG_USE || kind == SVG_MASK_ELEMENT;
    survey->has_clips |= kind == SVG_CLIP_ELEMENT;
    survey->has_text |= mdsi_svg_is_text(kind);
    survey->recolors |= kind == SVG_RECOLORING;
}

static void survey_markup(mdsi_svg_survey *survey, const char *text) {
    if (strncmp(text, "!--", 3) == 0) {
        survey->from_illustrator |=
            mdsi_svg_starts(mdsi_svg_skip_spaces(text + 3), "generator: adobe illustrator");
    } else if (strncmp(text, "!ENTITY", 7) == 0) {
        /* An entity can hold any element, spelled in a way that no survey sees. */
        survey->needs_tree = true;
        survey->has_sheets = true;
        survey->has_text = true;
    } else if (strncmp(text, "?xml-stylesheet", 15) == 0) {
        survey->linked_sheets++;
    } else if (*text != '/') {
        survey_tag(survey, text);
    }
}

/* Goes by the word's letter at `rare`, one that path data does not have: strchr is several times
 * as fast as strstr. */
static const char *find(const char *text, const char *word, size_t rare) {
    const size_t length = strlen(word);
    for (const char *c = strchr(text, word[rare]); c; c = strchr(c + 1, word[rare])) {
        if ((size_t)(c - text) >= rare && *(c - rare) == *word &&
            strncmp(c - rare, word, length) == 0) {
            return c - rare;
        }
    }
    return NULL;
}

static bool has_layers(const char *text) {
    static const char key[] = ":groupmode";
    for (text = find(text, key, 4); text; text = find(text, key, 4)) {
        text += strlen(key);
        if (strncmp(text + strspn(text, "=\"'" MDSI_SVG_SPACES), "layer", 5) == 0) {
            return true;
        }
    }
    return false;
}

mdsi_svg_survey mdsi_svg_survey_of(const mdsi_input *input) {
    mdsi_svg_survey survey = {.has_layers = has_layers(input->bytes),
                              .needs_tree = find(input->bytes, "transform-box", 10) != NULL};
    for (const char *text = strchr(input->bytes, '<'), *next = NULL; text; text = next) {
        next = strchr(text + 1, '<');
        /* The commonest tag tells nothing. */
        if (text[1] != 'p' || text[2] != 'a' || text[3] != 't' || text[4] != 'h' ||
            text[5] != ' ') {
            survey_markup(&survey, text + 1);
        }
        /* One tag that is most of a file is best drawn when the parser has freed its copies. */
        survey.needs_tree |= next && (size_t)(next - text) > input->size / 2 + LARGE_TAG;
    }
    /* Such units need the box of a group before its children are drawn. */
    survey.needs_tree |= survey.has_clips && find(input->bytes, "objectBoundingBox", 6);
    return survey;
}

#include "formats/csv/units.h"

#include "formats/common/text/text.h"
#include "lib/base/memory.h"

#include <string.h>

/* The last words of the micrometre have the micro sign in UTF-8 and in Latin-1, and the Greek mu.
 * The inch has a double prime, and the quote that editors make of it. */
static const mdsi_csv_unit units[] = {
    {{"mm", "millimetres", "millimeters", "millimetre", "millimeter"}, MDS_UNIT_MM, 1},
    {{"cm", "centimetres", "centimeters", "centimetre", "centimeter"}, MDS_UNIT_CM, 1},
    {{"m", "metres", "meters", "metre", "meter"}, MDS_UNIT_M, 1},
    {{"in", "inch", "inches", "zoll", "\"", "''", "\xE2\x80\xB3", "\xE2\x80\x9D"}, MDS_UNIT_IN, 1},
    {{"ft", "foot", "feet", "'", "\xE2\x80\xB2"}, MDS_UNIT_FT, 1},
    {{"pt"}, MDS_UNIT_PT, 1},
    {{"px", "pixel", "pixels"}, MDS_UNIT_PX, 1},
    {{"nm", "nanometres", "nanometers"}, MDS_UNIT_MM, 1e-6},
    {{"um", "micrometres", "micrometers", "micron", "microns", "\xC2\xB5m", "\xB5m", "\xCE\xBCm"},
     MDS_UNIT_MM,
     1e-3},
    {{"km", "kilometres", "kilometers"}, MDS_UNIT_M, 1e3},
    {{"mil", "mils", "thou"}, MDS_UNIT_IN, 1e-3},
    {{"yd", "yard", "yards"}, MDS_UNIT_FT, 3}};

const mdsi_csv_unit *mdsi_csv_unit_named(const char *text, size_t length) {
    for (size_t i = 0; i < MDSI_COUNT(units); i++) {
        for (const char *const *word = units[i].words; *word; word++) {
            if (length > 0 && (text[0] | ' ') == (**word | ' ') &&
                mdsi_text_is(text, length, *word)) {
                return &units[i];
            }
        }
    }
    return NULL;
}

double mdsi_csv_unit_factor(const mdsi_csv_unit *from, const mdsi_csv_unit *to) {
    return from == to ? 1 : from->size * mds_unit_factor(from->unit, to->unit) / to->size;
}

enum { MAX_TOKENS = 64 };

/* A word, a number, or one mark of punctuation. */
typedef struct token {
    const char *text;
    size_t length;
} token;

/* The tokens of a line, between empty ones that save checking for its ends. */
typedef struct sentence {
    token items[4 + MAX_TOKENS + 2];
    size_t count;
} sentence;

static bool is_letter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (unsigned char)c >= 0x80;
}

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

/* Quotes that come in pairs enclose cells or words, and are dropped; a lone one is an inch mark. */
static const token *cut_up(const char *text, size_t length, sentence *result) {
    size_t quotes = 0;
    for (size_t i = 0; i < length; i++) {
        quotes += text[i] == '"';
    }
    token *tokens = result->items + 4;
    for (size_t i = 0, end = 1; i < length && result->count < MAX_TOKENS; i = end++) {
        while (end < length && (is_letter(text[i]) ? is_letter(text[end])
                                                   : is_digit(text[i]) && is_digit(text[end]))) {
            end++;
        }
        const bool bracketed = i > 0 && (text[i - 1] == '(' || text[i - 1] == '[') &&
                               end < length && (text[end] == ')' || text[end] == ']');
        const bool quote = text[i] == '\'' || (text[i] == '"' && quotes % 2 == 0);
        if (!strchr(" \t_", text[i]) && (bracketed || !quote)) {
            tokens[result->count++] = (token){text + i, end - i};
        }
    }
    return tokens;
}

/* `words` are parted by spaces. */
static bool is_among(token word, const char *words) {
    for (char one[16]; *words; words += strspn(words, " ")) {
        const size_t length = strcspn(words, " ");
        memcpy(one, words, length);
        one[length] = '\0';
        if (word.length == length && mdsi_text_is(word.text, length, one)) {
            return true;
        }
        words += length;
    }
    return false;
}

static bool is_word(token word) {
    return word.length > 0 && is_letter(word.text[0]);
}

static bool is_number(token word) {
    return word.length > 0 && is_digit(word.text[0]);
}

/* As in "Units: mm", "UNIT=MM", "dimensions are in mm" or "coordinates (mm)". */
static bool is_declared(const token *at) {
    for (int back = 1; back <= 4; back++) {
        if (is_among(at[-back], "unit units einheit unit\xC3\xA9 unit\xC3\xA9s insunits dimensions "
                                "coordinates values lengths measurements")) {
            return true;
        }
        if (!is_among(at[-back], ": = , ; | ( [ - are is in of all given length measure")) {
            break;
        }
    }
    return false;
}

/* As in "converted to mm", "inches to mm" or "now mm". */
static bool is_converted_to(const token *at) {
    return is_among(at[-1], "now") ||
           (is_among(at[-1], "to into") && (is_among(at[-2], "converted scaled") ||
                                            mdsi_csv_unit_named(at[-2].text, at[-2].length)));
}

/* As in "Chord (mm): 100", where the unit is that one value's. */
static bool has_value(const token *at, const token *end) {
    while (++at < end && !is_word(*at) && !is_number(*at)) {
    }
    return at < end && is_number(*at);
}

/* Short symbols are also words and initials, so they count only in lower case, and in a place where
 * a unit is expected. */
static bool is_mentioned(const token *at, const token *end, bool only_units) {
    const bool spelled_out =
        is_among(*at, "inches millimetres millimeters centimetres centimeters");
    if ((at->length < 3 && at->text[0] >= 'A' && at->text[0] <= 'Z' && !is_among(*at, "mm in")) ||
        has_value(at, end)) {
        return false;
    }
    const bool ends_title = is_among(at[-1], ", ; -") && at + 1 == end && at->text[0] >= 'a';
    return spelled_out || only_units || ends_title || is_among(at[-1], "in x y z") ||
           (is_among(at[-1], "( [") && is_among(at[1], ") ]"));
}

void mdsi_csv_statement_add(mdsi_csv_statement *found, const char *text, size_t length,
                            size_t line) {
    sentence storage = {0};
    const token *first = cut_up(text, length, &storage);
    const token *end = first + storage.count;
    bool only_units = true;
    for (const token *at = first; at < end; at++) {
        only_units &=
            !is_number(*at) && (!is_word(*at) || mdsi_csv_unit_named(at->text, at->length));
    }
    for (const token *at = first; at < end; at++) {
        const mdsi_csv_unit *unit = mdsi_csv_unit_named(at->text, at->length);
        const bool preposition = is_among(*at, "in") && !only_units && !is_among(at[1], "x y z") &&
                                 (is_word(at[1]) || is_number(at[1]) || is_among(at[1], "( [ % :"));
        if (!unit || preposition || is_number(at[-1]) || is_among(at[1], "/ ^ *") ||
            is_among(at[-1], "from")) {
            continue;
        }
        const bool outright = is_declared(at);
        const bool converted = is_converted_to(at);
        found->contested |= converted && found->line == line && unit != found->unit;
        if (!outright && (found->outright ||
                          !(converted || is_mentioned(at, end, only_units && is_word(*at))))) {
            continue;
        }
        if (!found->unit || outright != found->outright) {
            *found = (mdsi_csv_statement){unit, line, outright, false};
        }
        found->contested |= unit != found->unit;
    }
}

#include "converters/settings/choices.h"

#include "formats/common/text/text.h"
#include "lib/base/error.h"
#include <string.h>

enum { LONGEST_WORD = 40, SHORTEST_ABBREVIATION = 3 };

static const char *next_choice(const char *choice) {
    choice += strcspn(choice, "|");
    return *choice ? choice + 1 : choice;
}

int mdsi_choice_find(const char *word, const char *choices) {
    int index = 0;
    for (const char *choice = choices; *choice; choice = next_choice(choice), index++) {
        if (mdsi_text_is(choice, strcspn(choice, "|"), word)) {
            return index;
        }
    }
    return -1;
}

void mdsi_choice_add(char *choices, size_t size, const char *word) {
    const size_t length = strlen(choices);
    mdsi_print(choices + length, size - length, "%s%s", length ? "|" : "", word);
}

static bool same_letter(char a, char b) {
    const char word[] = {b, '\0'};
    return mdsi_text_is(&a, 1, word);
}

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

/* The fewest insertions, deletions, changes and swaps of neighbours that make one word the other:
 * the optimal string alignment distance. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length) {
    size_t table[LONGEST_WORD + 1][LONGEST_WORD + 1];
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            size_t best = i + j;
            if (i > 0 && j > 0) {
                best = least(least(table[i - 1][j], table[i][j - 1]) + 1,
                             table[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]));
            }
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1])) {
                best = least(best, table[i - 2][j - 2] + 1);
            }
            table[i][j] = best;
        }
    }
    return table[a_length][b_length];
}

/* Lower is likelier, and SIZE_MAX is too far. A slip may touch one letter in three. An abbreviation
 * ranks before one slip, and a word that goes on past the choice ranks after it. */
static size_t slip_rank(const char *word, size_t length, const char *choice, size_t choice_length) {
    if (length > LONGEST_WORD || choice_length > LONGEST_WORD) {
        return SIZE_MAX;
    }
    const size_t shared = least(length, choice_length);
    const size_t distance = edit_distance(word, length, choice, choice_length);
    const bool abbreviates =
        shared >= SHORTEST_ABBREVIATION && edit_distance(word, shared, choice, shared) == 0;
    const bool near = 3 * distance <= length + choice_length - shared;
    return least(near ? 2 * distance : SIZE_MAX,
                 abbreviates ? (length == shared ? 1 : 3) : SIZE_MAX);
}

const char *mds_choice_nearest(const char *word, const char *choices) {
    const char *nearest = NULL;
    size_t best = SIZE_MAX;
    for (const char *choice = choices; *choice; choice = next_choice(choice)) {
        const size_t rank = slip_rank(word, strlen(word), choice, strcspn(choice, "|"));
        if (rank < best) {
            best = rank;
            nearest = choice;
        }
    }
    return nearest;
}

const char *mdsi_choice_hint(const char *word, const char *choices, const char *prefix,
                             char hint[MDSI_HINT_SIZE]) {
    const char *nearest = mds_choice_nearest(word, choices);
    hint[0] = '\0';
    if (nearest) {
        mdsi_print(hint, MDSI_HINT_SIZE, "; did you mean '%s%.*s'?", prefix,
                   (int)strcspn(nearest, "|"), nearest);
    }
    return hint;
}

mds_status mds_choice_parse(const char *name, const char *text, const char *choices, int *index,
                            mds_error *error) {
    const int found = mdsi_choice_find(text, choices);
    if (found < 0) {
        char hint[MDSI_HINT_SIZE];
        return mdsi_fail(error, MDS_ERROR_ARGUMENT, "--%s takes %s, not '%.200s'%s", name, choices,
                         text, mdsi_choice_hint(text, choices, "", hint));
    }
    *index = found;
    return MDS_OK;
}

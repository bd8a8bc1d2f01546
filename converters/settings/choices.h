/* Lists of words, written "a|b|c". */
#ifndef MDSI_SETTINGS_CHOICES_H
#define MDSI_SETTINGS_CHOICES_H

#include <mdspline/settings.h>

enum { MDSI_HINT_SIZE = 96 };

/* The place of `word`, in any letter case; -1 if it is none of them. */
int mdsi_choice_find(const char *word, const char *choices);

/* Appends a word to a list in a buffer of `size` bytes. */
void mdsi_choice_add(char *choices, size_t size, const char *word);

/* "; did you mean 'PREFIXNEAREST'?", or "" if none is near. */
const char *mdsi_choice_hint(const char *word, const char *choices, const char *prefix,
                             char hint[MDSI_HINT_SIZE]);

#endif

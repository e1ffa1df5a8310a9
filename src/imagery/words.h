/* Finding words in file names, band names and tags, in either case. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* A run of letters and digits, or the date that starts one. {text, 0} stands before the first. */
typedef struct {
    const char *start;
    size_t length;
} Word;

/* Moves on to the next word; false if there is none. */
bool word_next(Word *word);

/* Whether `name`, which may be several words such as "band_3", starts at the word. If so, the word
 * is extended over it. */
bool word_take_name(Word *word, const char *name);

/* The same for any of a list of names with spaces between them, which may be NULL. In these, _
 * stands for any separator, # for a digit and ? for a letter or a digit. */
bool word_take_any(Word *word, const char *names);

bool text_has_any(const char *text, const char *names);

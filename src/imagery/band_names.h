/* Recognising bands by the words in file names and band descriptions. */
#pragma once

#include "base/text.h"
#include "imagery/options.h"
#include "imagery/product.h"

/* What a name says besides one of the Band values. A data mask is 0 where there is no data. */
enum { NAMES_DATA_MASK = BANDS, NAMES_OTHER_BAND, NAMES_NO_BAND };

/* Which band a word stands for depends on both. */
typedef struct {
    ProductKind product;
    const ImageryOptions *options;
} Naming;

/* The band that the last such word in `name` stands for. A colour counts only where there is
 * nothing better, since lakes are named after colours too. */
int band_named_in(const char *name, Naming naming);

/* Counts the bands that `name` lists, colours aside, and gives the one at `place`, from 0. */
int bands_listed_in(const char *name, Naming naming, int place, int *band);

/* The number that imagery.green_band or its like gives, or 0 if that is not a number. */
int band_number_setting(Band band, const ImageryOptions *options);

/* Appends the words of a path but those for a band, a resolution and the extension, which leaves
 * the same for all the files of one scene. */
void scene_key_of(const char *path, Naming naming, Text *key);

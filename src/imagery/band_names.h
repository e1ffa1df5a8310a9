/* Recognising bands by the words in file names and band descriptions. */
#pragma once

#include "base/text.h"
#include "imagery/options.h"
#include "imagery/scene.h"

/* What a name says besides one of the Band values. */
enum { NAMES_OTHER_BAND = BANDS, NAMES_NO_BAND };

/* The band that the last such word in `name` stands for. A colour counts only where there is
 * nothing better, since lakes are named after colours too. */
int band_named_in(const char *name, const ImageryOptions *options);

/* The number that imagery.green_band or its like gives, or 0 if that is not a number. */
int band_number_setting(Band band, const ImageryOptions *options);

/* Appends the words of a path but those for a band, a resolution and the extension, which leaves
 * the same for all the files of one scene. */
void scene_key_of(const char *path, const ImageryOptions *options, Text *key);

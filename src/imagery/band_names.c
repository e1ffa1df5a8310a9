#include "imagery/band_names.h"

#include <stdlib.h>
#include <string.h>

#include "imagery/words.h"

static const char *setting_for(Band band, const ImageryOptions *options) {
    const char *const settings[BANDS] = {options->green_band, options->nir_band, options->scl_band};
    return settings[band];
}

int band_number_setting(Band band, const ImageryOptions *options) {
    char *end;
    long number = strtol(setting_for(band, options), &end, 10);
    return !*end && number > 0 && number <= UINT16_MAX ? (int)number : 0;
}

/* Extends the word if a name of several words starts there. */
static int band_of_word(Word *word, Naming naming) {
    const Product *product = &known_products[naming.product];
    bool renamed[BANDS];
    for (Band band = 0; band < BANDS; band++) {
        const char *name = setting_for(band, naming.options);
        renamed[band] = *name && band_number_setting(band, naming.options) == 0;
        if (renamed[band] && word_take_name(word, name))
            return (int)band;
    }
    for (int band = 0; band < BANDS; band++)
        if (word_take_any(word, band == BAND_SCL ? product->sensor->cloud_names
                                                 : product->band_names[band]))
            return renamed[band] ? NAMES_OTHER_BAND : band;
    if (word_take_any(word, "datamask data_mask"))
        return NAMES_DATA_MASK;
    /* A band's spread over time, as in B3_stdDev, is no reflectance. */
    return word_take_any(word, product->sensor->other_names) ||
                   word_take_any(word, "stddev variance")
               ? NAMES_OTHER_BAND
               : NAMES_NO_BAND;
}

static bool is_colour(Word word) {
    size_t length = word.length;
    return word_take_any(&word, "red green blue nir coastal") && word.length == length;
}

int band_named_in(const char *name, Naming naming) {
    int last = NAMES_NO_BAND, last_colour = NAMES_NO_BAND;
    for (Word word = {name, 0}; word_next(&word);) {
        int band = band_of_word(&word, naming);
        if (band != NAMES_NO_BAND)
            *(is_colour(word) ? &last_colour : &last) = band;
    }
    return last != NAMES_NO_BAND ? last : last_colour;
}

int bands_listed_in(const char *name, Naming naming, int place, int *band) {
    int count = 0;
    *band = NAMES_NO_BAND;
    for (Word word = {name, 0}; word_next(&word);) {
        int named = band_of_word(&word, naming);
        if (named != NAMES_NO_BAND && !is_colour(word) && count++ == place)
            *band = named;
    }
    return count;
}

void scene_key_of(const char *path, Naming naming, Text *key) {
    const char *extension = strrchr(path, '.');
    text_add(key, "");
    for (Word word = {path, 0}; word_next(&word) && (!extension || word.start < extension);)
        if (band_of_word(&word, naming) == NAMES_NO_BAND &&
            !word_take_any(&word, "10m 20m 60m r10m r20m r60m boa sr st"))
            text_format(key, "%.*s ", (int)word.length, word.start);
}

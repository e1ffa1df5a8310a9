#include "imagery/band_names.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

/* The last row is for the rest of a Sentinel-2 download, besides B01 to B12. */
static const char *const known_words[BANDS + 1] = {
    " b03 b3 green ", " b08 b8 nir ", " scl ",
    (" b8a red blue coastal nir08 nir09 swir16 swir22 rededge1 rededge2 rededge3 tci pvi aot wvp"
     " visual thumbnail qa60 cldprb snwprb ")};

typedef struct {
    const char *start;
    size_t length;
} Word;

static bool is_letter(char character) {
    return isalnum((unsigned char)character) || (unsigned char)character >= 0x80;
}

/* Moves on to the next word; false if there is none. */
static bool next_word(Word *word) {
    for (word->start += word->length; *word->start && !is_letter(*word->start);)
        word->start++;
    for (word->length = 0; is_letter(word->start[word->length]);)
        word->length++;
    return word->length > 0;
}

static bool is_among(Word word, const char *words) {
    for (Word other = {words, 0}; next_word(&other);)
        if (other.length == word.length && strncasecmp(other.start, word.start, word.length) == 0)
            return true;
    return false;
}

static const char *setting_for(Band band, const ImageryOptions *options) {
    const char *const settings[BANDS] = {options->green_band, options->nir_band, options->scl_band};
    return settings[band];
}

int band_number_setting(Band band, const ImageryOptions *options) {
    char *end;
    long number = strtol(setting_for(band, options), &end, 10);
    return !*end && number > 0 && number <= UINT16_MAX ? (int)number : 0;
}

/* Extends the word if a setting's name of several words, such as "band_3", starts there. */
static int band_of_word(Word *word, const ImageryOptions *options) {
    bool renamed[BANDS + 1] = {false};
    for (Band band = 0; band < BANDS; band++) {
        const char *name = setting_for(band, options);
        size_t length = strlen(name);
        renamed[band] = length > 0 && band_number_setting(band, options) == 0;
        if (renamed[band] && strncasecmp(word->start, name, length) == 0 &&
            !is_letter(word->start[length])) {
            word->length = length;
            return (int)band;
        }
    }
    for (int band = 0; band <= NAMES_OTHER_BAND; band++)
        if (is_among(*word, known_words[band]))
            return renamed[band] ? NAMES_OTHER_BAND : band;
    bool numbered = tolower((unsigned char)*word->start) == 'b' && word->length > 1 &&
                    word->length <= 3 && strspn(word->start + 1, "0123456789") == word->length - 1;
    return numbered ? NAMES_OTHER_BAND : NAMES_NO_BAND;
}

int band_named_in(const char *name, const ImageryOptions *options) {
    int last = NAMES_NO_BAND, last_colour = NAMES_NO_BAND;
    for (Word word = {name, 0}; next_word(&word);) {
        int band = band_of_word(&word, options);
        if (band != NAMES_NO_BAND)
            *(is_among(word, "red green blue nir coastal") ? &last_colour : &last) = band;
    }
    return last != NAMES_NO_BAND ? last : last_colour;
}

void scene_key_of(const char *path, const ImageryOptions *options, Text *key) {
    const char *extension = strrchr(path, '.');
    text_add(key, "");
    for (Word word = {path, 0}; next_word(&word) && (!extension || word.start < extension);)
        if (band_of_word(&word, options) == NAMES_NO_BAND &&
            !is_among(word, "10m 20m 60m r10m r20m r60m"))
            text_format(key, "%.*s ", (int)word.length, word.start);
}

#include "sites/heading.h"

#include <ctype.h>
#include <string.h>

#include "base/array.h"

enum { LONGEST_WORD = 24 };

/* Words are listed between spaces. */
static const struct {
    ColumnKind kind;
    int rank;
    const char *words;
} vocabulary[] = {
    {COLUMN_LON, 4, " lon long lng longitude longitud longitudine länge längengrad laenge "},
    {COLUMN_LAT, 4, " lat latitude latitud latitudine breite breitengrad "},
    {COLUMN_LON, 2, " x xcoord easting "},
    {COLUMN_LAT, 2, " y ycoord northing "},
    {COLUMN_NAME, 6, " name names sitename nom nombre nome naam "},
    {COLUMN_NAME, 4, " site sites station label title waypoint location place target "},
    {COLUMN_NAME, 2, " id ident code point "},
};

/* Words that say how or whose, and leave a heading's rank as it is. So "lat min" ties with
 * "lat deg" and the table is refused, where otherwise it would lose its minutes. */
static const char qualifiers[] =
    " min minutes sec seconds dd dms ddm dm d deg degree degrees dec decimal wgs nad gps coord "
    "coordinate coordinates in "
    "of n s e w north south east west site station point pos position ";

static bool is_letter(char character) {
    return isalpha((unsigned char)character);
}

/* The Latin-1 letters of UTF-8, such as ä, which a degree sign is not. */
static bool is_accented(const char *at) {
    return at[0] == '\xc3' && at[1];
}

/* Copies the next word in lower case, between spaces. "decimalLatitude" is two words. */
static bool next_word(const char **at, char word[LONGEST_WORD + 4]) {
    while (**at && !is_letter(**at) && !is_accented(*at))
        ++*at;
    size_t length = 0;
    word[length++] = ' ';
    while (is_letter(**at) || is_accented(*at)) {
        bool was_lower = islower((unsigned char)**at);
        for (int bytes = is_accented(*at) ? 2 : 1; bytes > 0; bytes--, ++*at)
            if (length <= LONGEST_WORD)
                word[length++] = (char)tolower((unsigned char)**at);
        if (was_lower && isupper((unsigned char)**at))
            break;
    }
    memcpy(word + length, " ", 2);
    return length > 1;
}

/* Whether plain numbers under the heading lie in the hemisphere `named`. They have signs of their
 * own under "Latitude (N/S)" and "Longitude, west negative". */
static bool implies_hemisphere(const char *text, const char *named, const char *opposite) {
    bool implied = false;
    for (char word[LONGEST_WORD + 4]; next_word(&text, word);) {
        if (strstr(opposite, word) || strstr(" negative neg minus ", word))
            return false;
        implied |= strstr(named, word) != NULL;
        if (strncmp(text, "'s", strlen("'s")) == 0 || strncmp(text, "’s", strlen("’s")) == 0)
            next_word(&text, word); /* "Site's latitude" is not south */
    }
    return implied;
}

Heading heading_read(const char *text) {
    Heading heading = {0};
    int other_words = 0;
    bool has_axis[2] = {false};
    const char *rest = text;
    for (char word[LONGEST_WORD + 4]; next_word(&rest, word);) {
        bool known = strstr(qualifiers, word);
        for (int i = 0; i < COUNT_OF(vocabulary); i++) {
            if (!strstr(vocabulary[i].words, word))
                continue;
            known = true;
            if (vocabulary[i].kind != COLUMN_NAME)
                has_axis[vocabulary[i].kind] = true;
            /* An axis outweighs a name: "Site latitude". */
            if (heading.rank == 0 ||
                (vocabulary[i].kind == heading.kind ? vocabulary[i].rank > heading.rank
                                                    : heading.kind == COLUMN_NAME))
                heading = (Heading){vocabulary[i].kind, vocabulary[i].rank, false};
        }
        other_words += !known;
    }
    if (has_axis[COLUMN_LON] && has_axis[COLUMN_LAT])
        return (Heading){0};
    /* "Lake name" yields to "Site", and "Latitude error" to "Latitude". */
    if (other_words > 0 && heading.rank > 0)
        heading.rank = heading.rank > 4 ? 3 : 1;
    heading.negative = heading.kind == COLUMN_LON
                           ? implies_hemisphere(text, " w west ", " e east ")
                           : implies_hemisphere(text, " s south ", " n north ");
    return heading;
}

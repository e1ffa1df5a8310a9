#include "sites/heading.h"

#include <ctype.h>
#include <string.h>

#include "base/array.h"

enum { LONGEST_WORD = 40, SHAPEFILE_HEADING = 10, LEAST_STEM = 5 };

/* A heading means the union of its words. */
enum {
    LON = 1 << 0,
    LAT = 1 << 1,
    X = 1 << 2,
    Y = 1 << 3,
    NAME = 1 << 4,
    LABEL = 1 << 5,
    SITE = 1 << 6,
    POINT = 1 << 7,
    ID = 1 << 8,
    DESCRIPTION = 1 << 9,
    MONITORING = 1 << 10,
    DEGREES = 1 << 11,
    MINUTES = 1 << 12,
    DMS = 1 << 13,
    DECIMAL = 1 << 14,
    STANDARDISED = 1 << 15,
    FILLER = 1 << 16,
    NOT_A_SITE = 1 << 17,
    UNKNOWN = 1 << 18,
};

/* Words are listed between spaces. A word that was cut short is the first that it begins. */
static const struct {
    unsigned meaning;
    const char *words;
} vocabulary[] = {
    {LON, " lon long lng longitude longitud longitudine länge längengrad laenge "},
    {LAT, " lat latitude latitud latitudine breite breitengrad "},
    {X, " x xcoord xcoordinate easting "},
    {Y, " y ycoord ycoordinate northing "},
    {NAME, " name names nm nom nombre nome naam namn navn "},
    {SITE, " site sites station stn waypoint location loc locality place target estacion estación "
           "messstelle "},
    {LABEL, " label title "},
    {POINT, " point pt "},
    {ID, " id ident identifier code cd no num number notation "},
    {DESCRIPTION, " description desc "},
    {MONITORING, " monitoring sampling sample "},
    {DECIMAL, " dec decimal "},
    {DEGREES, " dd d deg degree degrees "},
    {FILLER, " measure value va wgs nad gps geo coord coordinate coordinates pos position ddm dm "
             "in of de du la n s e w north south east west "},
    {MINUTES, " min minutes mm sec seconds ss "},
    {DMS, " dms ddmmss dddmmss "},
    {STANDARDISED, " standardized standardised "},
    {NOT_A_SITE, " organization organisation org agency provider project program programme dataset "
                 "characteristic parameter determinand analyte variable result method unit units "
                 "laboratory lab media type status datum date time country county province "
                 "township operator observer collector "},
};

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

/* Which of the `wanted` meanings a word with these letters has, or one that begins with them. */
static unsigned look_up(const char *letters, size_t length, bool whole, unsigned wanted) {
    char key[LONGEST_WORD + 4] = " ";
    memcpy(key + 1, letters, length);
    key[length + 1] = whole ? ' ' : '\0';
    for (int i = 0; i < COUNT_OF(vocabulary); i++)
        if (vocabulary[i].meaning & wanted && strstr(vocabulary[i].words, key))
            return vocabulary[i].meaning;
    return 0;
}

/* Reads letters as words of ours that run together, as in "DECLAT", or gives 0. The last may be
 * one of `stems`, cut to `least_stem` letters. Short fillers are no parts, or "Latin" would be a
 * latitude. */
static unsigned read_compound(const char *letters, size_t length, size_t least_stem,
                              unsigned stems) {
    unsigned up_to[LONGEST_WORD + 2] = {FILLER};
    for (size_t end = 1; end <= length; end++)
        for (size_t start = 0; start < end && !up_to[end]; start++) {
            size_t count = end - start;
            unsigned part = up_to[start] ? look_up(letters + start, count, true, ~0U) : 0;
            if (count < length && (count < 2 || (count == 2 && part == FILLER)))
                part = 0;
            if (!part && up_to[start] && end == length && count >= least_stem)
                part = look_up(letters + start, count, false, stems);
            up_to[end] = part ? up_to[start] | part : 0;
        }
    return up_to[length];
}

static unsigned read_word(const char *word, bool may_be_cut) {
    size_t length = strlen(word) - 2;
    unsigned meaning = read_compound(word + 1, length, LEAST_STEM, ~0U);
    /* "STATION_NA" and "LATITUDEME". So few letters are not trusted to begin an axis. */
    if (!meaning && may_be_cut)
        meaning = read_compound(word + 1, length, 1, NAME | ID | DESCRIPTION | DEGREES | FILLER);
    if (meaning)
        return meaning;
    return UNKNOWN | (strstr(word, "longitude") ? LON : 0) | (strstr(word, "latitude") ? LAT : 0);
}

static unsigned read_words(const char *text) {
    bool may_be_cut = strlen(text) == SHAPEFILE_HEADING;
    unsigned meaning = 0;
    for (char word[LONGEST_WORD + 4]; next_word(&text, word);)
        meaning |= read_word(word, may_be_cut && !*text);
    return meaning;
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

static AxisRank rank_axis(unsigned meaning) {
    if (meaning & (UNKNOWN | NOT_A_SITE | NAME | ID | DESCRIPTION))
        return AXIS_RANK_MENTIONED;
    if (!(meaning & (LON | LAT)))
        return AXIS_RANK_XY;
    if (meaning & DMS)
        return AXIS_RANK_SEXAGESIMAL;
    if (meaning & STANDARDISED)
        return AXIS_RANK_STANDARDISED;
    return meaning & DECIMAL && !(meaning & MINUTES) ? AXIS_RANK_DECIMAL : AXIS_RANK_PLAIN;
}

static NameRank rank_name(unsigned meaning) {
    bool of_site = meaning & SITE || (meaning & POINT && meaning & (MONITORING | NAME | LABEL));
    if (meaning & NOT_A_SITE)
        return of_site ? NAME_RANK_MENTIONED : NAME_RANK_NONE;
    if (meaning & UNKNOWN || (meaning & MONITORING && !of_site)) {
        if (meaning & NAME)
            return of_site ? NAME_RANK_DESCRIPTION : NAME_RANK_OTHER_NAME;
        return meaning & (SITE | LABEL | POINT | ID | MONITORING) ? NAME_RANK_MENTIONED
                                                                  : NAME_RANK_UNKNOWN;
    }
    if (meaning & NAME || (meaning & LABEL && of_site))
        return NAME_RANK_NAME;
    if (of_site && meaning & (DESCRIPTION | ID))
        return meaning & ID ? NAME_RANK_SITE_ID : NAME_RANK_DESCRIPTION;
    if (of_site || meaning & LABEL)
        return NAME_RANK_SITE;
    return meaning & (ID | POINT) ? NAME_RANK_ID : NAME_RANK_UNKNOWN;
}

Heading heading_read(const char *text) {
    unsigned meaning = read_words(text);
    bool lon = meaning & (LON | X), lat = meaning & (LAT | Y);
    if (lon && lat)
        return (Heading){0};
    /* An axis outweighs a site, as in "Site latitude", but "long_name" is a name. */
    if (!(lon || lat) || meaning & NAME)
        return (Heading){.name_rank = rank_name(meaning)};
    return (Heading){.axis_rank = rank_axis(meaning),
                     .axis = lon ? AXIS_LON : AXIS_LAT,
                     .negative = lon ? implies_hemisphere(text, " w west ", " e east ")
                                     : implies_hemisphere(text, " s south ", " n north "),
                     .sexagesimal = meaning & DMS,
                     .is_part = meaning & MINUTES && !(meaning & (DEGREES | UNKNOWN))};
}

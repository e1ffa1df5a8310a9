#include "imagery/words.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

static bool is_letter(char character) {
    return isalnum((unsigned char)character) || (unsigned char)character >= 0x80;
}

bool word_next(Word *word) {
    for (word->start += word->length; *word->start && !is_letter(*word->start);)
        word->start++;
    word->length = strspn(word->start, "0123456789");
    if (word->length >= strlen("20210614"))
        return true;
    for (; is_letter(word->start[word->length]);)
        word->length++;
    return word->length > 0;
}

bool word_take_name(Word *word, const char *name) {
    size_t length = strlen(name);
    if (length == 0 || strncasecmp(word->start, name, length) != 0 ||
        is_letter(word->start[length]))
        return false;
    word->length = length;
    return true;
}

static bool fits(char character, char pattern) {
    if (pattern == '_')
        return character && !is_letter(character);
    if (pattern == '#')
        return isdigit((unsigned char)character);
    return pattern == '?' ? is_letter(character) : tolower((unsigned char)character) == pattern;
}

bool word_take_any(Word *word, const char *names) {
    while (names && *names) {
        size_t length = strcspn(names, " "), same = 0;
        while (same < length && fits(word->start[same], names[same]))
            same++;
        if (same == length && !is_letter(word->start[length])) {
            word->length = length;
            return true;
        }
        names += length + (names[length] == ' ');
    }
    return false;
}

bool text_has_any(const char *text, const char *names) {
    for (Word word = {text, 0}; word_next(&word);)
        if (word_take_any(&word, names))
            return true;
    return false;
}

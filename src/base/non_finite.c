#include "base/non_finite.h"

#include <string.h>

#include "base/array.h"

static size_t word_length(const char *at, size_t left) {
    static const char *const words[] = {"NaN", "Infinity", "-Infinity"};
    for (int i = 0; i < COUNT_OF(words); i++)
        if (*at == *words[i] && left >= strlen(words[i]) && !memcmp(at, words[i], strlen(words[i])))
            return strlen(words[i]);
    return 0;
}

void non_finite_wrap(const char *json, size_t length, Text *out) {
    size_t copied = 0;
    bool in_string = false;
    for (size_t at = 0; at < length; at++) {
        size_t word = in_string ? 0 : word_length(json + at, length - at);
        if (word > 0) {
            text_add_bytes(out, json + copied, at - copied);
            text_format(out, "{\"" NON_FINITE_KEY "\":\"%.*s\"}", (int)word, json + at);
            copied = at + word;
            at = copied - 1;
        } else if (json[at] == '"') {
            in_string = !in_string;
        } else if (in_string && json[at] == '\\') {
            at++;
        }
    }
    text_add_bytes(out, json + copied, length - copied);
}

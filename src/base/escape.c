#include "base/escape.h"

#include <string.h>

#include "base/encoding.h"

static bool is_control(const char *character) {
    const unsigned char *bytes = (const unsigned char *)character;
    return bytes[0] < ' ' || bytes[0] == 0x7f || (bytes[0] == 0xc2 && bytes[1] < 0xa0);
}

/* Writes replacements[i] for special[i], a space for any other control character, and U+FFFD for a
 * byte that is not UTF-8. */
static void substitute(Text *out, const char *string, const char *special,
                       const char *const *replacements) {
    for (const char *end = string + strlen(string); string < end;) {
        size_t length = utf8_character_length(string, (size_t)(end - string));
        const char *found = strchr(special, *string);
        if (length == 0)
            text_add(out, "\xef\xbf\xbd");
        else if (found)
            text_add(out, replacements[found - special]);
        else if (is_control(string))
            text_add(out, " ");
        else
            text_add_bytes(out, string, length);
        string += length > 0 ? length : 1;
    }
}

void escape_html(Text *out, const char *string) {
    substitute(out, string, "&<>\"'\n",
               (const char *[]){"&amp;", "&lt;", "&gt;", "&quot;", "&#39;", "\n"});
}

void escape_csv(Text *out, const char *string) {
    const char *quote = strpbrk(string, ",;\"\r\n\t") ? "\"" : "";
    text_add(out, quote);
    if (*string && strchr("=+-@\t\r", *string))
        text_add(out, "'");
    substitute(out, string, "\"\r\n\t", (const char *[]){"\"\"", "\r", "\n", "\t"});
    text_add(out, quote);
}

void escape_gnuplot(Text *out, const char *string) {
    text_add(out, "'");
    substitute(out, string, "'", (const char *[]){"''"});
    text_add(out, "'");
}

void escape_dot(Text *out, const char *string) {
    substitute(out, string, "\"\\&", (const char *[]){"\\\"", "\\\\", "&amp;"});
}

void escape_terminal(Text *out, const char *string) {
    substitute(out, string, "\t", (const char *[]){" "});
}

#include "base/escape.h"

#include <string.h>

/* Writes replacements[i] for special[i], and a space for any other control character. */
static void substitute(Text *out, const char *string, const char *special,
                       const char *const *replacements) {
    for (; *string; string++) {
        const char *found = strchr(special, *string);
        if (found)
            text_add(out, replacements[found - special]);
        else
            text_add_bytes(out, (unsigned char)*string < ' ' ? " " : string, 1);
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
    substitute(out, string, "\x7f", (const char *[]){" "});
}

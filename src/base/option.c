#include "base/option.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* The place of `word` in "a|b|c", or -1. */
static int choice_index(const char *choices, const char *word) {
    for (int index = 0;; index++) {
        size_t length = strcspn(choices, "|");
        if (length == strlen(word) && strncasecmp(choices, word, length) == 0)
            return index;
        if (!choices[length])
            return -1;
        choices += length + 1;
    }
}

/* A lone comma is a decimal comma, unless it could be separating thousands. */
static Status accept_decimal_comma(char *number, Error *error) {
    char *comma = strchr(number, ',');
    if (!comma || strchr(comma + 1, ',') || strchr(number, '.'))
        return PCCTP_OK;
    if (strlen(comma + 1) == 3 && strtol(number, NULL, 10) != 0)
        return FAIL(error, PCCTP_BAD_INPUT,
                    "'%s' is ambiguous: drop the comma, or write a decimal point", number);
    *comma = '.';
    return PCCTP_OK;
}

static Status parse_number(const Option *option, char *text, double *number, Error *error) {
    bool whole = option->type != OPTION_REAL;
    if (!whole)
        TRY(accept_decimal_comma(text, error));
    char *end;
    *number = strtod(text, &end);
    if (end == text || *end || !isfinite(*number) || (whole && *number != floor(*number)))
        return FAIL(error, PCCTP_BAD_INPUT, "'%s' is not a %snumber", text, whole ? "whole " : "");
    if (*number < option->least || *number > option->most)
        return FAIL(error, PCCTP_BAD_INPUT, "%s is outside the range %.15g to %.15g", text,
                    option->least, option->most);
    return PCCTP_OK;
}

/* Takes off quotes that enclose the whole text. Inside them, a doubled quote stands for one. */
static char *unquote(char *text) {
    char quote = text[0], *end = text + 1;
    if (quote != '"' && quote != '\'')
        return text;
    while (*end && (*end != quote || end[1] == quote))
        end += *end == quote ? 2 : 1;
    if (!*end || end[1])
        return text;
    char *kept = text;
    for (const char *next = text + 1; next < end; next += *next == quote ? 2 : 1)
        *kept++ = *next;
    *kept = '\0';
    return text;
}

/* Quotes round several plain words mean no more than round any other value. */
static bool is_quoted_word_list(const char *text) {
    return strchr(text, ',') && strpbrk(text + 1, "./=#;\"'") == text + strlen(text) - 1;
}

static Status split_list(char *text, StringList *list, Arena *arena, Error *error) {
    *list = (StringList){.items = ARENA_NEW(arena, const char *, strlen(text) / 2 + 1)};
    if (!list->items)
        return FAIL_NO_MEMORY(error);
    for (bool more = true; more;) {
        char *end = text;
        bool quoted = false;
        for (; *end && (quoted || *end != ','); end++)
            quoted ^= *end == '"';
        if (quoted)
            return FAIL(error, PCCTP_BAD_INPUT, "a quote is not closed in '%s'", text);
        more = *end;
        *end = '\0';
        const char *item = unquote(string_trim(text));
        if (*item)
            list->items[list->count++] = item;
        text = end + 1;
    }
    return PCCTP_OK;
}

/* "7", or "6-9" for all from the one to the other. */
static Status parse_range(const Option *option, char *word, double *first, double *last,
                          Error *error) {
    char *dash = word + strspn(word, "0123456789");
    bool is_range = dash > word && *dash == '-' && isdigit((unsigned char)dash[1]);
    if (is_range)
        *dash = '\0';
    TRY(parse_number(option, word, first, error));
    TRY(parse_number(option, is_range ? dash + 1 : word, last, error));
    if (*last < *first)
        return FAIL(error, PCCTP_BAD_INPUT, "the range %g-%g runs backwards; write it as two",
                    *first, *last);
    return PCCTP_OK;
}

static Status parse_int_list(const Option *option, char *text, IntList *list, Arena *arena,
                             Error *error) {
    enum { MOST_IN_RANGES = 1000 };
    int room = (int)strlen(text) / 2 + 1 + MOST_IN_RANGES;
    *list = (IntList){.items = ARENA_NEW(arena, int, room)};
    if (!list->items)
        return FAIL_NO_MEMORY(error);
    char *rest;
    for (char *word = strtok_r(text, ", \t", &rest); word; word = strtok_r(NULL, ", \t", &rest)) {
        double first, last;
        TRY(parse_range(option, word, &first, &last, error));
        if (last - first >= room - list->count)
            return FAIL(error, PCCTP_OVER_LIMIT, "the ranges hold more than %d numbers",
                        MOST_IN_RANGES);
        for (int i = 0; i <= (int)(last - first); i++)
            list->items[list->count++] = (int)first + i;
    }
    return PCCTP_OK;
}

Status option_parse(const Option *option, const char *text, void *values, Arena *arena,
                    Error *error) {
    void *field = (char *)values + option->offset;
    char *value = arena_format(arena, "%s", text);
    if (!value)
        return FAIL_NO_MEMORY(error);
    value = string_trim(value);
    if (strpbrk(value, "\r\n"))
        return FAIL(error, PCCTP_BAD_INPUT, "the value has a line break");
    if (option->type != OPTION_LIST || is_quoted_word_list(value))
        value = unquote(value);

    int index;
    double number;
    switch (option->type) {
    case OPTION_BOOL:
        index = choice_index("false|true|no|yes|off|on|0|1", value);
        if (index < 0)
            return FAIL(error, PCCTP_BAD_INPUT, "'%s' is neither true nor false", value);
        *(bool *)field = index % 2;
        break;
    case OPTION_INT:
        TRY(parse_number(option, value, &number, error));
        *(int *)field = (int)number;
        break;
    case OPTION_REAL:
        TRY(parse_number(option, value, &number, error));
        *(double *)field = number;
        break;
    case OPTION_CHOICE:
        index = choice_index(option->choices, value);
        if (index < 0)
            return FAIL(error, PCCTP_BAD_INPUT, "'%s' is not one of %s", value, option->choices);
        *(int *)field = index;
        break;
    case OPTION_TEXT:
        *(const char **)field = value;
        break;
    case OPTION_LIST:
        return split_list(value, field, arena, error);
    case OPTION_INT_LIST:
        return parse_int_list(option, value, field, arena, error);
    }
    return PCCTP_OK;
}

Status option_set_number(const Option *option, double number, void *values, Error *error) {
    void *field = (char *)values + option->offset;
    if (!(number >= option->least && number <= option->most))
        return FAIL(error, PCCTP_BAD_USAGE, "%s: %g is outside the range %g to %g", option->key,
                    number, option->least, option->most);
    if (option->type == OPTION_REAL)
        *(double *)field = number;
    else if (option->type == OPTION_INT && number == floor(number))
        *(int *)field = (int)number;
    else
        return FAIL(error, PCCTP_BAD_USAGE, "%s: %g is not a whole number", option->key, number);
    return PCCTP_OK;
}

Status option_defaults(const OptionSection *section, void *values, Arena *arena, Error *error) {
    for (int i = 0; i < section->count; i++)
        TRY(option_parse(&section->options[i], section->options[i].fallback, values, arena, error));
    return PCCTP_OK;
}

static void format_choice(const char *choices, int index, Text *out) {
    for (; index > 0; index--)
        choices += strcspn(choices, "|") + 1;
    text_add_bytes(out, choices, strcspn(choices, "|"));
}

/* Quotes what would otherwise be trimmed, split or taken for a comment. */
static void format_string(const char *string, bool is_item, const char *special, Text *out) {
    size_t length = strlen(string);
    bool padded = length > 0 &&
                  (isspace((unsigned char)string[0]) || isspace((unsigned char)string[length - 1]));
    bool quoted = padded || strpbrk(string, special) ||
                  strpbrk(string, is_item ? "\"#;," : "\"#;") || *string == '\'' ||
                  strstr(string, "\xc2\xa0");
    text_add(out, quoted ? "\"" : "");
    for (; *string; string++)
        text_format(out, *string == '"' ? "\"%c" : "%c", *string);
    text_add(out, quoted ? "\"" : "");
}

void option_format(const Option *option, const void *values, Text *out) {
    option_format_quoting(option, values, "", out);
}

void option_format_quoting(const Option *option, const void *values, const char *special,
                           Text *out) {
    const void *field = (const char *)values + option->offset;
    const StringList *strings = field;
    const IntList *numbers = field;
    switch (option->type) {
    case OPTION_BOOL:
        text_add(out, *(const bool *)field ? "true" : "false");
        break;
    case OPTION_INT:
        text_format(out, "%d", *(const int *)field);
        break;
    case OPTION_REAL:
        text_add_real(out, *(const double *)field);
        break;
    case OPTION_CHOICE:
        format_choice(option->choices, *(const int *)field, out);
        break;
    case OPTION_TEXT:
        format_string(*(const char *const *)field, false, special, out);
        break;
    case OPTION_LIST:
        for (int i = 0; i < strings->count; i++) {
            text_add(out, i > 0 ? ", " : "");
            format_string(strings->items[i], true, special, out);
            text_add(out, strings->count == 1 && strchr(strings->items[i], ',') ? "," : "");
        }
        break;
    case OPTION_INT_LIST:
        for (int i = 0; i < numbers->count; i++)
            text_format(out, "%s%d", i > 0 ? ", " : "", numbers->items[i]);
        break;
    }
}

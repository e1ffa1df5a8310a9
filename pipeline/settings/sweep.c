#include "pipeline/settings/sweep.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

typedef ARRAY(const char *) Values;

static bool is_in_variant(const SweepLine *line, const char *variant) {
    return line->variant && variant ? strcmp(line->variant, variant) == 0
                                    : line->variant == variant;
}

static Status put_line(Settings *settings, SweepLine line, Error *error) {
    for (int i = 0; i < settings->sweep.count; i++) {
        SweepLine *old = &settings->sweep.items[i];
        if (old->setting.option != line.setting.option)
            continue;
        if (is_in_variant(old, line.variant)) {
            *old = line;
            return PCCTP_OK;
        }
        if (!old->variant || !line.variant)
            return FAIL(error, PCCTP_BAD_INPUT, "it is set both in [sweep] and in [variant %s]",
                        old->variant ? old->variant : line.variant);
    }
    return ARRAY_PUSH(&settings->sweep, line) ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

/* Kept as pcctp would write it, so that 0.30 and .3 are one value with one name. */
static Status add_value(Settings *settings, const Option *option, const char *typed, Values *values,
                        Error *error) {
    Settings room; /* for any section */
    TRY(option_parse(option, typed, &room, &settings->strings, error));
    Text text = {0};
    option_format_quoting(option, &room, "|", &text);
    const char *value = text.out_of_memory ? NULL
                                           : arena_format(&settings->strings, "%s",
                                                          text.length > 0 ? text.data : "\"\"");
    text_free(&text);
    if (!value)
        return FAIL_NO_MEMORY(error);
    for (int i = 0; i < values->count; i++)
        if (strcmp(values->items[i], value) == 0)
            return FAIL(error, PCCTP_BAD_INPUT, "%s is listed twice", value);
    if (values->count == MOST_VARIANTS)
        return FAIL(error, PCCTP_OVER_LIMIT, "more than the limit of %d values", MOST_VARIANTS);
    return ARRAY_PUSH(values, value) ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

static Status add_range(Settings *settings, const Option *option, const char *typed, Values *values,
                        Error *error) {
    Option numbers = *option;
    numbers.type = OPTION_INT_LIST;
    numbers.offset = 0;
    IntList range;
    TRY(option_parse(&numbers, typed, &range, &settings->strings, error));
    for (int i = 0; i < range.count; i++) {
        const char *number = arena_format(&settings->strings, "%d", range.items[i]);
        TRY(number ? add_value(settings, option, number, values, error) : FAIL_NO_MEMORY(error));
    }
    return PCCTP_OK;
}

static bool is_range(const Option *option, const char *typed) {
    size_t digits = strspn(typed, "0123456789");
    return option->type == OPTION_INT && digits > 0 && typed[digits] == '-';
}

/* The first bar outside quotes, or the end. An apostrophe quotes only a whole value. */
static char *end_of_value(char *text) {
    while (isspace((unsigned char)*text))
        text++;
    char quote = *text == '\'' ? '\'' : '"';
    for (bool quoted = false; *text && (quoted || *text != '|'); text++)
        quoted ^= *text == quote;
    return text;
}

static Status add_list(Settings *settings, const Option *option, const char *typed, Values *values,
                       Error *error) {
    bool may_hold_commas = option->type == OPTION_TEXT || option->type == OPTION_LIST ||
                           option->type == OPTION_INT_LIST;
    char *rest = arena_format(&settings->strings, "%s", typed);
    if (!rest)
        return FAIL_NO_MEMORY(error);
    /* Or "50,75" would pass for one number with a decimal comma. */
    if (!may_hold_commas && !strchr(rest, '|') && strpbrk(rest, ",;"))
        return FAIL(error, PCCTP_BAD_INPUT, "put | between the values of '%s'", string_trim(rest));
    /* No number or word has a quote in it, so here they mean nothing, wherever they stand. */
    for (char *quote = rest; !may_hold_commas && (quote = strpbrk(quote, "\"'"));)
        *quote = ' ';
    for (bool more = true; more;) {
        char *end = end_of_value(rest);
        more = *end;
        *end = '\0';
        const char *value = string_trim(rest);
        if (!*value)
            return FAIL(error, PCCTP_BAD_INPUT, "a value is missing; write an empty one as \"\"");
        TRY((is_range(option, value) ? add_range : add_value)(settings, option, value, values,
                                                              error));
        rest = end + 1;
    }
    return PCCTP_OK;
}

static Status set_line(Settings *settings, const char *variant, const char *name, const char *typed,
                       Error *error) {
    SweepLine line = {.variant = variant};
    TRY(setting_find(name, &line.setting, error));
    Values values = {0};
    Status status =
        (variant ? add_value : add_list)(settings, line.setting.option, typed, &values, error);
    if (status == PCCTP_OK) {
        size_t size = (size_t)values.count * sizeof *values.items;
        line.values =
            (StringList){arena_copy(&settings->strings, values.items, size), values.count};
        status = line.values.items ? put_line(settings, line, error) : FAIL_NO_MEMORY(error);
    }
    free(values.items);
    if (status != PCCTP_OK)
        error_prefix(error, "%s", setting_name(line.setting).text);
    return status;
}

const char *sweep_listed_name(const char *name) {
    size_t length = strlen(SWEEP_PREFIX);
    return strncasecmp(name, SWEEP_PREFIX, length) == 0 ? name + length : NULL;
}

Status sweep_set_list(Settings *settings, const char *name, const char *values, Error *error) {
    return set_line(settings, NULL, name, values, error);
}

Status sweep_add_variant(Settings *settings, const char *variant, Error *error) {
    return put_line(settings, (SweepLine){.variant = variant}, error);
}

Status sweep_set_in_variant(Settings *settings, const char *variant, const char *name,
                            const char *value, Error *error) {
    return set_line(settings, variant, name, value, error);
}

bool sweep_varies(const Settings *settings, const Option *option) {
    for (int i = 0; i < settings->sweep.count; i++)
        if (settings->sweep.items[i].setting.option == option)
            return true;
    return false;
}

static void write_section(const Settings *settings, const char *variant, Text *out) {
    bool has_heading = variant;
    if (variant)
        text_format(out, "\n[variant %s]\n", variant);
    for (int i = 0; i < settings->sweep.count; i++) {
        const SweepLine *line = &settings->sweep.items[i];
        if (!line->setting.option || !is_in_variant(line, variant))
            continue;
        text_format(out, "%s%s =", has_heading ? "" : "\n[sweep]\n",
                    setting_name(line->setting).text);
        has_heading = true;
        for (int j = 0; j < line->values.count; j++)
            text_format(out, "%s %s", j > 0 ? " |" : "", line->values.items[j]);
        text_add(out, "\n");
    }
}

void sweep_write_ini(const Settings *settings, Text *out) {
    write_section(settings, NULL, out);
    for (int i = 0; i < settings->sweep.count; i++)
        if (!settings->sweep.items[i].setting.option)
            write_section(settings, settings->sweep.items[i].variant, out);
}

#include "pipeline/settings/ini.h"

#include <ctype.h>
#include <ini.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/array.h"
#include "base/file.h"
#include "config.h"
#include "pipeline/settings/sweep.h"

enum { MOST_FILE_BYTES = 1 << 20, MOST_LINE_BYTES = 16384 };

typedef struct {
    const char *part; /* "" for the base, SWEEP_PREFIX, or the name of a variant */
    const Option *option;
    int line;
} Assignment;

typedef struct {
    Settings *settings;
    const char *unread;
    int line;
    Text value;          /* of the current line */
    const char *variant; /* whose section this is, or NULL */
    ARRAY(Assignment) assignments;
    Status status;
    Error *error;
} Reader;

/* inih cuts comments at ';' even inside quotes, and never at '#', so values are cut here. */
static void take_value(const char *line, Text *value) {
    const char *start = line + strcspn(line, "=:");
    start += *start != '\0';
    const char *end = start;
    for (bool quoted = false; *end; end++) {
        quoted ^= *end == '"';
        if (!quoted && strchr(";#", *end) && isspace((unsigned char)end[-1]))
            break;
    }
    text_clear(value);
    text_add_bytes(value, start, (size_t)(end - start));
}

/* Text pasted from a web page has no-break spaces that look like plain ones. */
static void plain_spaces(char *text) {
    char *kept = text;
    for (bool quoted = false; *text; text++) {
        quoted = *text != '\n' && quoted ^ (*text == '"');
        bool no_break = !quoted && text[0] == '\xc2' && text[1] == '\xa0';
        *kept++ = (char)(no_break ? ' ' : *text);
        text += no_break;
    }
    *kept = '\0';
}

/* inih cuts long headings short, and says nothing of a section without keys. */
static Status take_heading(Reader *reader, const char *line) {
    static const char word[] = "variant", padding[] = " \t\v\f\r.:;\"'";
    reader->variant = NULL;
    const char *start = line + 1 + strspn(line + 1, " \t"), *end = strchr(line, ']');
    if (!end || strncasecmp(start, word, strlen(word)) != 0)
        return PCCTP_OK;
    start += strlen(word);
    if (start < end && !strchr(padding, *start))
        return PCCTP_OK;
    start += strspn(start, padding);
    while (end > start && strchr(padding, end[-1]))
        end--;
    if (end == start)
        return FAIL(reader->error, PCCTP_BAD_INPUT, "a variant needs a name, as in [variant calm]");
    reader->variant = arena_format(&reader->settings->strings, "%.*s", (int)(end - start), start);
    return reader->variant ? sweep_add_variant(reader->settings, reader->variant, reader->error)
                           : FAIL_NO_MEMORY(reader->error);
}

/* Hands inih each line without its indentation, which it would take for a continuation. */
static char *next_line(char *buffer, int size, void *context) {
    Reader *reader = context;
    if (reader->status != PCCTP_OK || !*reader->unread)
        return NULL;
    const char *start = reader->unread + strspn(reader->unread, " \t");
    size_t length = strcspn(start, "\n");
    reader->unread = start + length + (start[length] != '\0');
    reader->line++;
    if (length + 3 > (size_t)size) {
        reader->status = FAIL(reader->error, PCCTP_OVER_LIMIT,
                              "the line is longer than the limit of %d bytes", size - 3);
        return NULL;
    }
    snprintf(buffer, (size_t)size, "%.*s\n", (int)length, start);
    take_value(buffer, &reader->value);
    if (*buffer == '[')
        reader->status = take_heading(reader, buffer);
    return buffer;
}

static Status assign(Reader *reader, const char *name) {
    Error *error = reader->error;
    const char *listed = reader->variant ? NULL : sweep_listed_name(name);
    const char *part = reader->variant ? reader->variant : listed ? SWEEP_PREFIX : "";
    Setting setting;
    TRY(setting_find(listed ? listed : name, &setting, error));
    for (int i = 0; i < reader->assignments.count; i++) {
        const Assignment *earlier = &reader->assignments.items[i];
        if (earlier->option == setting.option && strcmp(earlier->part, part) == 0)
            return FAIL(error, PCCTP_BAD_INPUT, "%s is already set on line %d", name,
                        earlier->line);
    }
    if (!ARRAY_PUSH(&reader->assignments, (Assignment){part, setting.option, reader->line}))
        return FAIL_NO_MEMORY(error);
    TRY(text_status(&reader->value, error));
    const char *value = reader->value.data;
    if (reader->variant)
        return sweep_set_in_variant(reader->settings, reader->variant, name, value, error);
    return listed ? sweep_set_list(reader->settings, listed, value, error)
                  : settings_set(reader->settings, name, value, error);
}

static int on_key(void *context, const char *section, const char *key, const char *value) {
    (void)value;
    Reader *reader = context;
    char padded[64], name[256];
    snprintf(padded, sizeof padded, "%s", section);
    snprintf(name, sizeof name, "%s%s%s", string_trim(padded), *section ? "." : "", key);
    reader->status = assign(reader, reader->variant ? key : name);
    return 1;
}

Status settings_parse_ini(Settings *settings, const char *text, const char *origin, Error *error) {
#if PCCTP_INIH_TUNABLE
    ini_use_stack = false;
    ini_max_line = ini_initial_alloc = MOST_LINE_BYTES + 3;
#endif
    Reader reader = {.settings = settings, .unread = text, .error = error};
    int malformed_line = ini_parse_stream(next_line, &reader, on_key, &reader);
    text_free(&reader.value);
    free(reader.assignments.items);
    if (malformed_line < 0)
        return FAIL_NO_MEMORY(error);
    if (malformed_line > 0)
        return FAIL(error, PCCTP_BAD_INPUT, "%s:%d: expected '[section]' or 'key = value'", origin,
                    malformed_line);
    if (reader.status != PCCTP_OK)
        error_prefix(error, "%s:%d", origin, reader.line);
    return reader.status;
}

Status settings_read_ini(Settings *settings, const char *path, Error *error) {
    Text text = {0};
    Status status = file_read_text(path, MOST_FILE_BYTES, &text, error);
    if (status == PCCTP_OK) {
        plain_spaces(text.data);
        status = settings_parse_ini(settings, text.data, path, error);
    }
    text_free(&text);
    return status;
}

static void write_help(const Option *option, Text *out) {
    text_format(out, "# %s", option->help);
    if (option->choices)
        text_format(out, " (%s)", option->choices);
    else if (option->least < option->most)
        text_format(out, " (%.15g to %.15g)", option->least, option->most);
    text_add(out, "\n");
}

void settings_write_ini(const Settings *settings, bool with_help, Text *out) {
    const char *section = NULL;
    Setting setting;
    for (int i = 0; setting_at(i, &setting); i++) {
        if (setting.section != section)
            text_format(out, "%s[%s]\n", section ? "\n" : "", setting.section);
        section = setting.section;
        if (with_help)
            write_help(setting.option, out);
        text_format(out, "%s = ", setting.option->key);
        settings_format(settings, setting, out);
        text_add(out, "\n");
    }
    sweep_write_ini(settings, out);
}

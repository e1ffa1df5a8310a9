#include "json/json.h"

#include <limits.h>
#include <string.h>

#include "base/encoding.h"
#include "base/non_finite.h"

/* A parsed value takes some 100 bytes however short its text, so size alone does not cap memory. */
enum { MOST_VALUES = 4000000 };

static Status check_values(const char *text, size_t length, Error *error) {
    size_t values = 1;
    for (size_t i = 0; i < length; i++)
        values += text[i] == ',' || text[i] == '[' || text[i] == '{';
    if (values > MOST_VALUES)
        return FAIL(error, PCCTP_OVER_LIMIT, "more than the limit of %d JSON values", MOST_VALUES);
    return PCCTP_OK;
}

Status json_check_size(const char *text, size_t length, Error *error) {
    if (length > JSON_MOST_FILE_BYTES)
        return FAIL(error, PCCTP_OVER_LIMIT, "more than the limit of %d MiB",
                    JSON_MOST_FILE_BYTES >> 20);
    return check_values(text, length, error);
}

Status json_parse_with(const char *text, size_t length, size_t flags, json_t **root, Error *error) {
    *root = NULL;
    TRY(check_values(text, length, error));
    json_error_t fault;
    Text wrapped = {0};
    if (memmem(text, length, "NaN", 3) || memmem(text, length, "Infinity", 8))
        non_finite_wrap(text, length, &wrapped);
    Status status = text_status(&wrapped, error);
    if (status == PCCTP_OK)
        *root = wrapped.data ? json_loadb(wrapped.data, wrapped.length, flags, &fault)
                             : json_loadb(text, length, flags, &fault);
    if (status == PCCTP_OK && !*root)
        status = wrapped.length > length
                     ? FAIL(error, PCCTP_BAD_INPUT, "line %d: not valid JSON: %s", fault.line,
                            fault.text)
                     : FAIL(error, PCCTP_BAD_INPUT, "line %d, column %d: not valid JSON: %s",
                            fault.line, fault.column, fault.text);
    text_free(&wrapped);
    return status;
}

/* "NaN" or the like if the value is one or, to that depth, holds one. */
static const char *find_non_finite(json_t *value, int depth) {
    const char *word = json_string_value(json_object_get(value, NON_FINITE_KEY));
    for (size_t i = 0; !word && depth > 0 && i < json_array_size(value); i++)
        word = find_non_finite(json_array_get(value, i), depth - 1);
    for (void *at = json_object_iter(value); !word && depth > 0 && at;
         at = json_object_iter_next(value, at))
        word = find_non_finite(json_object_iter_value(at), depth - 1);
    return word;
}

static Status check_finite(json_t *field, const char *name, int depth, Error *error) {
    const char *word = find_non_finite(field, depth);
    if (word)
        return FAIL(error, PCCTP_BAD_INPUT, "in \"%s\", a number is %.9s, and must be finite", name,
                    word);
    return PCCTP_OK;
}

Status json_check_finite(const json_t *object, const char *const *names, Error *error) {
    for (; *names; names++)
        TRY(check_finite(json_object_get(object, *names), *names, INT_MAX, error));
    return PCCTP_OK;
}

Status json_read_field(const json_t *object, const char *name, const char *code, void *value,
                       Error *error) {
    json_t *field = json_object_get(object, name);
    if (!field)
        return FAIL(error, PCCTP_BAD_INPUT, "'%s' is missing", name);
    TRY(check_finite(field, name, 0, error));
    json_error_t complaint;
    if (json_unpack_ex(field, &complaint, 0, code, value) != 0)
        return FAIL(error, PCCTP_BAD_INPUT, "'%s' is wrong: %s", name, complaint.text);
    return PCCTP_OK;
}

void json_add_string(Text *out, const char *string) {
    text_add(out, "\"");
    for (size_t left = strlen(string); left > 0;) {
        size_t length = utf8_character_length(string, left);
        if (length == 0)
            text_add(out, "\\ufffd");
        else if ((unsigned char)*string < ' ')
            text_format(out, "\\u%04x", *string);
        else if (*string == '"' || *string == '\\')
            text_format(out, "\\%c", *string);
        else
            text_add_bytes(out, string, length);
        length += length == 0;
        string += length;
        left -= length;
    }
    text_add(out, "\"");
}

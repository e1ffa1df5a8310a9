#include "json/json.h"

#include <string.h>

#include "base/encoding.h"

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

Status json_parse(const char *text, size_t length, json_t **root, Error *error) {
    *root = NULL;
    TRY(check_values(text, length, error));
    json_error_t fault;
    *root = json_loadb(text, length, JSON_REJECT_DUPLICATES, &fault);
    if (*root)
        return PCCTP_OK;
    /* Python writes these, although JSON has no such numbers. */
    size_t after = (size_t)fault.position;
    bool infinite = strstr(fault.text, "'Infinity'") || (after < length && text[after] == 'I');
    if (infinite || strstr(fault.text, "'NaN'"))
        return FAIL(error, PCCTP_BAD_INPUT,
                    "line %d, column %d: a number is %s, and must be finite", fault.line,
                    fault.column, infinite ? "Infinity" : "NaN");
    return FAIL(error, PCCTP_BAD_INPUT, "line %d, column %d: not valid JSON: %s", fault.line,
                fault.column, fault.text);
}

Status json_read_field(const json_t *object, const char *name, const char *code, void *value,
                       Error *error) {
    json_t *field = json_object_get(object, name);
    if (!field)
        return FAIL(error, PCCTP_BAD_INPUT, "'%s' is missing", name);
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
